#!/bin/bash
# demo/project with Autoconf and Automake, built outside its sources.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

needs_native_gcc
autoreconf --install src 2>log
mkdir out
build env -C out ../src/configure --enable-astl
expect_checked_build make -C out
