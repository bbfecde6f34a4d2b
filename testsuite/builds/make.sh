#!/bin/bash
# demo/project with Make.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

expect_checked_build make -C src

# Make ignores the failure of $(shell), which must not leave the build unchecked.
echo 'import missing;' >src/team.ast
make_newest src/team.ast
run make -C src
expect_status 2
expect_match "$ERR" "team\.ast:1:[0-9]+: error: cannot find the rule file 'missing\.ast'"
expect_match "$ERR" 'unrecognized .*--astl-flags-failed'
