#!/bin/bash
# demo/project with Meson, which finds the plugin through pkg-config.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

needs_native_gcc
export PKG_CONFIG_PATH=$BUILD
build meson setup out src
expect_checked_build ninja -C out
check "pkg-config has the version" test "astl $(pkg-config --modversion astl)" = "$("$ASTL" --version)"
