cmake_minimum_required(VERSION 3.20)
project(stock C)

add_executable(stock stock.c)
target_compile_options(stock PRIVATE -Werror)

find_package(Astl REQUIRED)
astl_check_target(stock RULES default.ast team.ast SARIF)
