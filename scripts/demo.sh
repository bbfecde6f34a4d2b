#!/bin/bash
# Compiles demo/jobs.c with lock.ast, for `make demo`. Fails unless its fault is found.
set -euo pipefail

plugin=$BUILD/astl.so
command=("$GCC" "-fplugin=$plugin" -fplugin-arg-astl-rules=lock.ast -c demo/jobs.c -o /dev/null)
printf '\n$ %s\n' "${command[*]}"
[[ ! -t 1 ]] || command+=(-fdiagnostics-color=always)

status=0
output=$("${command[@]}" 2>&1) || status=$?
printf '%s\n' "$output"
if ((status != 0)) || [[ $output != *astl:lock-held* ]]; then
    echo "The demo failed: astl should have found the lock that jobs_take keeps." >&2
    exit 1
fi
printf '\nThat warning is the demo: jobs_take returns early and keeps its lock.\n'
