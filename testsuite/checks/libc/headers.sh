#!/bin/bash
# The models of the C library against the system's headers. Each must name a function that exists, and
# fit its parameters: see inputs/models.ast.
# shellcheck source=/dev/null
. "$ASTL_TESTLIB"

needs_native_gcc
flags=(-w -O2 -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2 -include "$TESTDIR/inputs/headers.h")
"$GCC" "${flags[@]}" -E -dD -x c /dev/null >headers.i || unsupported "needs the headers of glibc"
minor=$(sed -n 's/^#define __GLIBC_MINOR__ //p' headers.i)
[ "${minor:-0}" -ge 36 ] || unsupported "needs glibc 2.36 or later"

compile() {
    run astl_gcc -fplugin-arg-astl-rules="$TESTDIR/inputs/models.ast" -fsyntax-only "$@"
    expect_status 0
}

touch empty.c
compile empty.c
sed -n 's/^model //p' "$OUT" | sort >models
sed -n 's/^builtin //p' "$OUT" >builtins

# glibc has had strlcpy and strlcat only since 2.38.
grep -v '^#' headers.i | grep -oE '\w+' | sort -u >words
comm -23 models words | sed '/^strlc\(py\|at\)$/d' >unknown
expect_lines unknown

comm -12 models words >declared
{
    sed 's/^/#undef /' declared
    echo 'void use(void (*)(void)); void all(void) {'
    sed 's/.*/use((void (*)(void))&);/' declared
    echo '}'
} >uses.c
compile "${flags[@]}" uses.c
sed -n 's/^checked //p' "$OUT" | sort >checked
expect_same declared checked
sed -n 's/^misfit //p' "$OUT" >misfits
expect_lines misfits

# The address of a builtin cannot be taken, so builtins.c tests what they do.
sed -E '/^(ia32_|clear_padding|dynamic_object_size)/d; s/_n$/_4/; /^__/! s/^/__builtin_/' builtins |
    sed 's/.*/#if !__has_builtin(&)\n&\n#endif/' >builtins.c
run "$GCC" -E -P builtins.c
expect_no_match "$OUT" '\w'
