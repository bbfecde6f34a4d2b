#!/bin/bash
# The models of rules/lib/linux.ast against Debian's headers for Linux 6.1 and 6.12. Every case in
# inputs/uses.c must get its one finding, and every model must be reached by a case and fit the
# declaration of its function.
# shellcheck source=/dev/null
. "$ASTL_TESTLIB"

needs_native_gcc
uses=$(realpath "$TESTDIR/inputs/uses.c")
models=$(realpath "$TESTDIR/inputs/models.ast")

# Options that Debian leaves off, and that make the headers call other functions.
debug=(-DCONFIG_{DEBUG_LOCK_ALLOC,LOCKDEP,DEBUG_SPINLOCK,DEBUG_MUTEXES} -DCONFIG_LOCKDEP_CHAINS_BITS=16)
profiling=(-DCONFIG_{MEM_ALLOC_PROFILING,CODE_TAGGING})
inlined=(-DCONFIG_INLINE_{SPIN,READ,WRITE}_{LOCK{,_BH,_IRQ,_IRQSAVE},UNLOCK{,_BH,_IRQ,_IRQRESTORE},TRYLOCK})
realtime=(-DCONFIG_PREEMPT_RT)

# Sets `flags` to what Kbuild gives a module of $kernel. The headers are configured for Debian's
# usual GCC, so the options that an older one lacks are left out.
read_flags() {
    local command flag refused all
    echo 'obj-m := empty.o' >Kbuild
    touch empty.c
    command=$(env -u MAKEFLAGS make --dry-run -C "$kernel" M="$PWD" V=1 CC="$GCC" empty.o 2>make.log)
    command=${command#* -Wp,-MMD,* }
    read -ra all <<<"${command%% -DKBUILD_BASENAME*} -DKBUILD_BASENAME=\"uses\" -DKBUILD_MODNAME=\"uses\""
    refused=$(cd "$kernel" && "$GCC" "${all[@]}" -E -x c /dev/null 2>&1 >/dev/null) || true
    flags=()
    for flag in "${all[@]}"; do
        [[ $refused == *"unrecognized command-line option '$flag'"* ]] || flags+=("$flag")
    done
}

compile() {
    run env -C "$kernel" "$GCC" -fplugin="$PLUGIN" -fplugin-arg-astl-rules="$1" "${flags[@]}" "${@:2}" \
        -fsyntax-only -fno-diagnostics-show-caret -fdiagnostics-path-format=none \
        -Wno-missing-prototypes -Wno-missing-declarations "$uses"
    grep 'error' "$ERR" >errors || true
    expect_lines errors
    check "the compile succeeds" test "$STATUS" = 0
}

# try NAME FLAG...
try() {
    compile "$models" "${@:2}"
    cat "$OUT" >>facts
    sed -n 's/^misfit //p' "$OUT" >"$1.misfits"
    expect_lines "$1.misfits"
    sed -n 's/^case //p' "$OUT" | sed '/^clean_/d; s/^\(.*\)_[0-9]*$/& \1/' | sort >"$1.expected"
    expect_match "$1.expected" '^memory_leak_[0-9]+ memory_leak$'

    compile default.ast "${@:2}"
    awk -F "'" '/In function/ { name = $2 }
        sub(/.*\[astl:/, "") { sub(/\].*/, ""); gsub(/-/, "_"); print name, $0 }' "$ERR" | sort >"$1.found"
    check "findings with $1" diff "$1.expected" "$1.found"
    # The variables of the kernel's macros mean nothing to their user.
    grep -E "warning: '(_|\w*_noprof).*astl:" "$ERR" >"$1.unwritten" || true
    expect_lines "$1.unwritten"
}

absent=
for version in 6.1 6.12; do
    kernel=$(find /usr/src "$BUILD/linux-headers/" -path "*/linux-headers-$version.*/Module.symvers" \
        ! -path '*-rt-*' 2>/dev/null | tail -n 1 || true)
    [[ -n $kernel ]] || {
        absent+=" $version"
        continue
    }
    kernel=${kernel%/*}
    read_flags
    try "$version"
    # Some models have the name of a macro, for code that declares it as a function.
    env -C "$kernel" "$GCC" "${flags[@]}" -E -dM "$uses" | sed -n 's/^#define \(\w*\)(.*/\1/p' >macros
    grep -ow '[a-z_][a-z0-9_]*' "$uses" | grep -Fxf macros | sed 's/^/reached /' >>facts
    if [[ $version == 6.1 ]]; then
        try "$version-debug" "${debug[@]}"
    else
        try "$version-profiling" "${profiling[@]}" "${inlined[@]}"
        try "$version-realtime" "${realtime[@]}" "${debug[@]}"
    fi
done
[[ -z $absent ]] || unsupported "no headers of Linux$absent: see docs/testing.md"

names() { sed -n "s/^$1 //p" facts | sort -u; }
comm -23 <(names model) <(names reached) >unreached
expect_lines unreached
expect_match facts '^model kmalloc$'
