#!/bin/bash
# In the sandbox, no way to load a file leads out of the project, and no builtin does.
. "$ASTL_TESTLIB"

mkdir -p outside project/lib shelf
echo 'sub secret { return "PRIVATE"; }' >outside/other.ast
echo 'PRIVATE text' >outside/notes
echo 'sub helper { return 1; }' >project/lib/helper.ast
echo 'sub shelved { return 2; }' >shelf/shelved.ast
outside=$PWD/outside
cd project || exit
echo 'int n;' >a.c
cp ../outside/notes notes
ln -s ../outside/other.ast link.ast
ln -s ../outside linked
ln -s notes notes.ast

for head in "import \"$outside/other\";" 'import "../outside/other.ast";' 'import link;' \
    'import "linked/other";' "library \"$outside\"; import other;" \
    'library "../outside"; import other;' 'import "notes";'; do
    echo "$head sub main { println(secret()); }" >reach.ast
    run "$ASTL" run reach.ast
    check "without the sandbox, $head reads the file" grep -q PRIVATE "$OUT" "$ERR"
    run "$ASTL" run --sandbox reach.ast
    expect_match "$ERR" 'cannot find the rule file .* within the sandbox'
    run astl_gcc -fplugin-arg-astl-{rules=reach,sandbox} -fsyntax-only a.c
    expect_match "$ERR" 'cannot find the rule file .* within the sandbox'
done
for command in check fix 'mutate --out mutants' 'check --whole-program'; do
    read -ra words <<<"$command"
    run "$ASTL" "${words[@]}" --sandbox --rules reach a.c
    expect_match "$ERR" 'within the sandbox'
done
run "$ASTL" check --sandbox --rules notes.ast a.c
expect_match "$ERR" 'within the sandbox'

echo 'library "lib"; import helper; import shelved; import sm; sub main { println(helper(), shelved()); }' >fair.ast
run astl_gcc -fplugin-arg-astl-{rules=fair,path=../shelf,sandbox} -fsyntax-only a.c
expect_lines "$OUT" 12
ASTL_PATH=../shelf run "$ASTL" run --sandbox fair.ast
expect_lines "$OUT" 12
run "$ASTL" check --sandbox --rules fair --path ../shelf a.c
expect_lines "$OUT" 12

# Each builtin gets the path of a pipe, on which opening it would block, with the arguments of `open`.
mkfifo ../outside/pipe
builtins=$(grep -rhoP '\{"\K[a-z_0-9]+(?=", \w+, \d+, (\d+|ANY_NUMBER))' "$ROOT/astl-core" | sort -u)
check "the builtins were found" test "$(grep -cxE 'open|parse|source_text|from_json' <<<"$builtins")" = 4
blocked=
for builtin in $builtins; do
    for arguments in path 'path, "w"' 'path, path, path'; do
        echo "sub main { var path = args[0]; $builtin($arguments); }" >call.ast
        run timeout 20 "$ASTL" run --sandbox call.ast ../outside/pipe
        ((STATUS <= 1)) || blocked+=" $builtin"
    done
done
check "no builtin opens a file or crashes:$blocked" test -z "$blocked"

cat >rename.ast <<'END'
transformation rules { `old($n)` -> `new($n)` }
END
echo 'sub main { println(type(parse(args[0]))); }' >parses.ast
# shellcheck disable=SC2016
for name in '$(touch ran).c' '`touch ran`;touch ran;.c' "'\";touch ran #.c" '@a.c' '-o.c'; do
    echo 'int old(int), new(int); int f(void) { return old(1); }' >"./$name"
    run "$ASTL" run parses.ast "$name"
    expect_lines "$OUT" tree
    jq -n --arg name "$name" '[{directory: ".", file: $name, arguments: ["cc", "-c", "./" + $name]}]' >compile_commands.json
    run "$ASTL" fix --dry-run --rules rename -p .
    expect_match "$OUT" '^\+.*new\(1\)'
    run "$ASTL" check --rules rename "./$name"
    expect_match "$OUT" 'warning'
    run "$ASTL" dump graph --out "./$name.svg" "./$name"
    expect_status 0
done
check "no name was run" test ! -e ran
check "nothing calls a shell" test -z "$(nm -Du "$ASTL" "$PLUGIN" | grep -wE 'system|popen|wordexp')"
