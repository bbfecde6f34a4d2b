#!/bin/bash
# Plugins for two compilers in one installation. scripts/compilers.sh names the other build.
. "$ASTL_TESTLIB"

[[ -n ${OTHER_BUILD:-} ]] || unsupported "no second compiler: run scripts/compilers.sh"
other=$(<"$OTHER_BUILD/astl.compiler")
[[ $("$other" -print-file-name=plugin) != "$("$GCC" -print-file-name=plugin)" ]] ||
    unsupported "the two compilers load the same plugin"
top=$PWD/stage/opt
# install_for COMPILER BUILD [TARGET]
install_for() {
    run make -s -C "$ROOT" -o all DESTDIR="$PWD/stage" PREFIX=/opt GCC="$1" BUILD="$2" "${3:-install}"
    expect_status 0
}
finds_with() {
    run env LD_LIBRARY_PATH="$top/lib/astl" "$1" -fplugin=astl.so -fplugin-arg-astl-rules=memory -MD -c ours.c
    expect_match "$ERR" 'astl:double-free'
}

echo 'void free(void *); void f(char *p) { free(p); free(p); }' >ours.c
# Only the named compiler sees the fault.
major=$("$GCC" -dumpversion | cut -d . -f 1)
minor=$("$GCC" -dumpfullversion | cut -d . -f 2)
size=$("$GCC" -dM -E -x c /dev/null | sed -n 's/^#define __SIZEOF_POINTER__ //p')
{
    echo "#if __GNUC__ == $major && __GNUC_MINOR__ == $minor && __SIZEOF_POINTER__ == $size"
    cat ours.c
    echo '#endif'
} | tee first.c >second.c
for source in first.c second.c; do
    jq -n --arg compiler "$GCC" --arg file $source '{directory: ".", $file, arguments: [$compiler, "-c", $file]}'
done | jq -s . >compile_commands.json

install_for "$other" "$OTHER_BUILD"
run "$GCC" -fplugin="$top/lib/astl/astl.so" -c ours.c
expect_status 1
expect_match "$ERR" "^astl: error: this plugin was built for GCC [0-9.]+ .*, but this is .*GCC $major\."
run "$top/bin/astl" check --rules memory -p .
expect_status 0
grep 'note:' "$ERR" >notes
expect_lines notes "astl: note: checking with '$other' in place of '$GCC', for which astl has no plugin; its target and headers may differ. To build a plugin for it, run 'make install GCC=$GCC' in astl's source directory"

install_for "$GCC" "$BUILD"
expect_match "$OUT" "^Kept the plugin for $other;"
expect_same "$OTHER_BUILD/astl.so" "$top/lib/astl/astl.so"
finds_with "$other"
finds_with "$GCC"
expect_match ours.d 'lib/astl/gcc-[^ ]*/astl\.so'
expect_match ours.d 'opt/share/astl/rules/memory\.ast'
check "-fplugin=astl leads straight to its own" \
    cmp "$BUILD/astl.so" "stage$(readlink "stage$(realpath -ms "$("$GCC" -print-file-name=plugin)")/astl.so")"

run "$top/bin/astl" check --rules memory -p .
expect_status 1
expect_match "$OUT" '^first\.c:.*astl:double-free'
expect_no_match "$ERR" 'note:'
run env ASTL_GCC="$other" "$top/bin/astl" check --rules memory -p .
expect_status 0
expect_no_match "$ERR" 'note:'

# Each can be installed again, and one uninstall removes both.
install_for "$other" "$OTHER_BUILD"
install_for "$GCC" "$BUILD"
check "there are still two" test "$(find "$top" -name astl.so | wc -l)" = 2
finds_with "$GCC"
install_for "$other" "$OTHER_BUILD" uninstall
check "nothing is left" test -z "$(find stage ! -type d)"
