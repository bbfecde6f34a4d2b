#!/bin/bash
# The unit tests of scripts/measuring, one module at a time.
. "$ASTL_TESTLIB"

needs_native_gcc

for module in "$ROOT"/scripts/measuring/tests/test_*.py; do
    name=$(basename "$module" .py)
    check "$name" env PYTHONPATH="$ROOT/scripts" python3 -B -m unittest "measuring.tests.$name"
done
