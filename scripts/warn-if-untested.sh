#!/bin/bash
# Warns if GCC, which the Makefile sets, has a version that astl is not tested with.
set -euo pipefail

readonly OLDEST=10 NEWEST=16
version=$($GCC -dumpversion)
((${version%%.*} >= OLDEST && ${version%%.*} <= NEWEST)) ||
    echo "astl: warning: $GCC is GCC $version, and astl is tested with GCC $OLDEST to $NEWEST only." \
        "The build may fail; if it does not, run 'make check' before you rely on it." >&2
