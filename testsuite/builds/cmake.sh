#!/bin/bash
# demo/project with CMake and Ninja, and the keywords of astl_check_target.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

mv src "my src" && ln -s "my src" src
configure=(cmake -G Ninja -S "my src" -B out -DAstl_DIR="$BUILD")
build "${configure[@]}"
expect_checked_build ninja -C out
expect_match out/compile_commands.json 'stock\.c'
jq -r '.runs[0].results[].ruleId' out/astl-results/stock/*.sarif | sort >ids
expect_lines ids no-atoi resource-leak

call() {
    sed -i "s|^astl_check_target.*|astl_check_target(stock $1)|" src/CMakeLists.txt
    run "${configure[@]}"
}

mkdir src/house && mv src/team.ast src/house
call 'RULES default team PATH house DISABLE resource-leak ERROR no-atoi BUDGET 5000 SANDBOX'
run ninja -C out
expect_status 1
expect_match "$OUT" 'error: parse .*astl:no-atoi'
expect_no_match "$OUT" 'astl:resource-leak'
call 'WERROR'
run ninja -C out
expect_match "$OUT" 'error: .*astl:resource-leak'
call 'WERROR EXCLUDE "a>b" "sto*.c"'
build ninja -C out

call 'RULES absent.ast'
expect_status 1
expect_match "$ERR" "cannot find the rule file 'absent\.ast'"
call 'default.ast'
expect_match "$ERR" "does not know 'default\.ast'"
call 'RULES'
expect_match "$ERR" 'needs a value for RULES'
sed -i 's/^find_package(Astl/set(CMAKE_C_COMPILER_ID Clang)\n& 0.1/' src/CMakeLists.txt
call ''
expect_match "$ERR" 'plugin for GCC, but the C compiler is Clang'
sed -i 's/Astl 0.1/Astl 999/' src/CMakeLists.txt
call ''
expect_match "$ERR" 'requested version "999"'
