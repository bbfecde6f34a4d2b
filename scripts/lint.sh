#!/bin/bash
# `lint.sh check|format [PATH...]`, for the Makefile, which sets TIDY_C_FLAGS and TIDY_CXX_FLAGS.
# `check` counts each tool that has files to read as one test, and ends with "N passed, N failed".
set -euo pipefail

action=${1:-}
paths=("${@:2}")
((${#paths[@]} > 0)) || paths=(.ci astl-core demo plugin rules scripts testsuite)
all_files=$(find "${paths[@]#./}" -type f | sort)
passed=0
failed=0

# files PATTERN [EXCEPTIONS]
files() {
    grep -E "$1" <<<"$all_files" | grep -Ev "${2:-^$}" || true
}

formatted_files() {
    files '\.(c|cc|h)$' /inputs/
}

# Headers are checked through the files that include them.
tidied_files() {
    files '\.cc?$' '^(demo|rules|testsuite/(plugin|checks|targets))/|/inputs/'
}

python_files() {
    files '\.py$|^scripts/measure$'
}

tidy_file() {
    local flags=$TIDY_C_FLAGS output
    [[ $1 == *.c ]] || flags=$TIDY_CXX_FLAGS
    read -ra flags <<<"$flags"
    output=$(clang-tidy --quiet "$1" -- "${flags[@]}" 2>&1) && return
    grep -v ' generated\.$' <<<"$output"
    return 1
}

tidy() {
    export -f tidy_file
    printf '%s\0' "$@" | xargs -0 -P "$(nproc)" -I {} bash -c "tidy_file \"\$1\"" - {}
}

asks_no_version() {
    ! grep -HnE 'GCC(PLUGIN)?_VERSION' "$@" | sed 's|$|: this belongs in plugin/versions/|' | grep .
}

# tool NAME FILES COMMAND...
tool() {
    local list
    [[ -n $2 ]] || return 0
    mapfile -t list <<<"$2"
    if "${@:3}" "${list[@]}"; then
        echo "PASS: $1 (${#list[@]} files)"
        passed=$((passed + 1))
    else
        echo "FAIL: $1"
        failed=$((failed + 1))
    fi
}

case $action in
format) formatted_files | xargs -r -d '\n' clang-format -i ;;
check)
    tool clang-format "$(formatted_files)" clang-format --dry-run --Werror
    tool versions "$(files '^plugin/' '^plugin/versions/')" asks_no_version
    tool layers "$(files '^(astl-core|plugin)/.*\.(c|cc|h)$')" scripts/layers.sh
    tool shellcheck "$(files '\.sh$|^\.ci/run$|/record-cc$')" shellcheck
    tool flake8 "$(python_files)" flake8
    tool mypy "$(python_files)" mypy --strict --cache-dir=/dev/null
    tool clang-tidy "$(tidied_files)" tidy
    echo "$passed passed, $failed failed"
    ((failed == 0))
    ;;
*)
    echo "usage: lint.sh check|format [PATH...]" >&2
    exit 2
    ;;
esac
