#!/bin/bash
# The recipes of demo/ci on demo/project: the checking steps of two, and pre-commit itself.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

# step FILE FILTER: runs what jq picks from the recipe.
step() {
    /usr/bin/python3 -c 'import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)' \
        <"$ROOT/demo/ci/$1" | jq -r "$2" >../step.sh
    run sh -e ../step.sh
}

github() {
    step github.yml '.jobs.astl.steps[] | select(.name == "Check").run'
}

gitlab() {
    step gitlab.yml '.astl.script[]'
}

hook() {
    git add -u
    run pre-commit run --config "$ROOT/demo/ci/pre-commit.yaml"
}

export GIT_CONFIG_GLOBAL=/dev/null
cd src || exit
sed -i '/find_package\|astl_check/d' CMakeLists.txt
astl check --rules default,team --write-baseline astl.baseline stock.c &>../log
git init -q
git add .
git -c user.name=test -c user.email=test@example.invalid commit -qm start

echo '/* Unrelated. */' >>stock.c
for recipe in github gitlab hook; do
    $recipe
    expect_status 0
done

echo 'int count(const char *text) { return atoi(text); }' >>stock.c
github
expect_status 1
expect_match "$OUT" "^::warning title=astl no-atoi,file=stock\.c,line=23,.*parse 'text'"
expect_match astl.sarif "parse 'text'"
gitlab
expect_status 1
check "only the new finding is reported" jq -e 'map(.location.lines.begin) == [23]' astl.json
hook
expect_status 1
expect_match "$OUT" "parse 'text'"
expect_no_match "$OUT" "parse 'line'"

echo 'sub main { open("written.txt", "w"); }' >>team.ast
for recipe in github gitlab hook; do
    $recipe
    check "the sandbox refuses" grep -q 'not available in the sandbox' "$OUT" "$ERR"
done
check "the rule wrote nothing" test ! -e written.txt
