#!/bin/bash
# make install and make uninstall, staged under DESTDIR.
. "$ASTL_TESTLIB"

stage="$PWD/staging area"
prefix="/opt/it's astl"
top=$stage$prefix
library_link=$stage/usr/lib/$(gcc -print-multiarch)/astl.so
plugin_link=$stage$(realpath -ms "$("$GCC" -print-file-name=plugin)")/astl.so

# `-o all` keeps make from rebuilding what is being tested.
staged() {
    run make -s -C "$ROOT" -o all DESTDIR="$stage" PREFIX="$prefix" "$@"
}

expect_files() {
    find "$stage" ! -type d | sort >files
    local expected=()
    (($# == 0)) || mapfile -t expected < <(printf '%s\n' "$@" | sort)
    expect_lines files "${expected[@]}"
}

staged install
expect_status 0
for link in "$library_link" "$plugin_link"; do
    check "the link is named" grep -qF "Linked $link" "$OUT"
    check "the link leaves DESTDIR out" test "$(readlink "$link")" = "$prefix/lib/astl/astl.so"
done
expect_match "$OUT" ' -fplugin=astl\.so '

# Both binaries find the installed rules, and not those of the source tree.
echo 'sub origin { return "installed"; }' >"$top/share/astl/rules/lib/probe.ast"
echo 'import probe; sub main { println(origin()); }' >use.ast
echo 'int i;' >unit.c
run "$top/bin/astl" run use.ast
expect_lines "$OUT" installed
echo 'sub main { println(type(parse("unit.c"))); }' >parse.ast
run "$top/bin/astl" run parse.ast
expect_lines "$OUT" tree
mkdir elsewhere
ln -s "$top/lib/astl/astl.so" elsewhere
run env LD_LIBRARY_PATH="$PWD/elsewhere" "$GCC" -fplugin=astl.so \
    -fplugin-arg-astl-rules=use.ast -c unit.c
expect_lines "$OUT" installed

# A second install replaces its own files, and drops those that are no longer shipped.
echo old | tee "$top/share/astl/rules/retired.ast" >"$top/bin/astl"
sum=$(sha256sum <"$top/bin/astl" | cut -d ' ' -f 1)
sed -i "s|^file .* bin/astl\$|file $sum bin/astl\nfile $sum share/astl/rules/retired.ast|" \
    "$top/share/astl/manifest"
staged install
expect_status 0
expect_same "$ASTL" "$top/bin/astl"
check "a retired file is removed" test ! -e "$top/share/astl/rules/retired.ast"

# What the user added or edited stays.
echo '// mine' >>"$top/share/astl/rules/lib/sm.ast"
staged install
expect_status 2
expect_match "$ERR" 'sm\.ast is not a file that astl installed'
staged uninstall
expect_status 0
expect_match "$OUT" '^Kept .*sm\.ast'
expect_files "$top/share/astl/rules/lib/probe.ast" "$top/share/astl/rules/lib/sm.ast"
rm -r "$stage"

# Another program of the same name stops the install before anything is written.
mkdir -p "$top/bin"
echo other >"$top/bin/astl"
staged install
expect_status 2
staged uninstall
expect_files "$top/bin/astl"
expect_lines "$top/bin/astl" other
rm -r "$stage"

# Where a link cannot be made, the flag has the full path.
mkdir -p "${library_link%/*}" "${plugin_link%/*/*}"
ln -s /another/astl.so "$library_link"
touch "${plugin_link%/*}"
staged install
expect_status 0
expect_match "$OUT" '^Left .*astl\.so alone'
expect_match "$OUT" '^May not make the link .*plugin/astl\.so'
check "the flag is quoted for a shell" grep -qF -- "-fplugin=/opt/it\\'s\\ astl/lib/astl/astl.so" "$OUT"
staged uninstall
expect_files "${plugin_link%/*}" "$library_link"
rm -r "$stage"

staged install LINKS=0
check "nothing is outside PREFIX" test ! -e "$stage/usr"
echo 'astl manifest 2' >"$top/share/astl/manifest"
staged uninstall
expect_status 2
expect_match "$ERR" 'manifest is damaged or from a newer version'
rm -r "$stage"

staged install
staged uninstall
expect_files
check "no directory of astl is left" test -z "$(find "$stage" -name astl)"
