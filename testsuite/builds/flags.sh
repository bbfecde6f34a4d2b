#!/bin/bash
# astl flags.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

run astl flags
expect_lines "$OUT" \
    "-fplugin=$PLUGIN -fplugin-arg-astl-rules=default.ast -fplugin-arg-astl-no-error=all"

# The flags hold in another directory, for imports too, and are quoted for a shell.
odd="it's \$HOME; *"
mkdir -p "$odd/house" elsewhere
echo 'import team;' >"$odd/house/all.ast"
cp src/team.ast "$odd"
flags=$(cd "$odd" && astl flags --rules house/all --sarif results)
run env -C elsewhere sh -c "$GCC -Werror $flags -c ../src/stock.c"
expect_status 0
expect_match "$ERR" 'warning: .*astl:no-atoi'
check "the results are in a directory" compgen -G '*/results/stock.c-*.sarif'

refused() {
    run astl flags "${@:2}"
    expect_status 2
    expect_match "$ERR" "$1"
    expect_lines "$OUT" --astl-flags-failed
}

refused "cannot find the rule file 'absent\.ast'" --rules absent
refused "cannot read 'absent'" --baseline absent
refused "'--budget' takes a number" --budget many
refused "takes no sources" lock.ast
refused "did you mean '--werror'" --weror
mkdir a,b && cp src/team.ast a,b && cd a,b || exit
refused 'its path has a comma' --rules team
