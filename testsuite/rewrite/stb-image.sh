#!/bin/bash
# The measurements of docs/rewriting.md. The mutants fill 800 MB, so they are left to the script.
. "$ASTL_TESTLIB"

needs_native_gcc
check "printed and fixed, stb_image.h decodes the same" \
    python3 -B "$ROOT/scripts/measure" rewriting --build "$BUILD" printing fixes
