#!/bin/bash
# Builds the plugin for other compilers and targets, and runs the tests with each.
#
#   compilers.sh [NAME...] [-- PATH...]
#
# A NAME is a version of GCC from 10 to 16, or m32, arm or powerpc; without any, it takes them all.
# Each gets a build in BUILD/compilers/NAME, with the drivers `gcc` and `g++` in bin/ there. PATHs
# choose the tests. The versions come from conda-forge, through micromamba, and are kept in
# ASTL_COMPILERS, or else beside the builds. Ends with "N passed, N failed".
set -euo pipefail
cd "$(dirname "$0")/.."

declare -A RELEASES=([10]=10.4 [11]=11.4 [12]=12.4 [13]=13.4 [14]=14.4 [15]=15.3 [16]=16.2)
main=$(realpath -m "${BUILD:-build}")
store=$(realpath -m "${ASTL_COMPILERS:-$main/compilers}")

die() {
    echo "compilers.sh: $*" >&2
    exit 2
}

# write_drivers PREFIX SUFFIX FLAG...: for the programs PREFIXgccSUFFIX and PREFIXg++SUFFIX
write_drivers() {
    local driver
    mkdir -p "$build/bin"
    for driver in gcc g++; do
        printf '#!/bin/bash\nexec %s"$@"\n' "$(printf '%q ' "$1$driver$2" "${@:3}")" >"$build/bin/$driver"
        chmod +x "$build/bin/$driver"
    done
}

# The compiler has a C library of its own, in place of which the tests use this machine's.
set_up_version() {
    local prefix=$store/gcc-$1 multiarch
    if [[ ! -x $prefix/bin/g++ ]]; then
        command -v micromamba >/dev/null || die "GCC $1 comes from conda-forge, which needs micromamba"
        micromamba create -q -y -p "$prefix" --override-channels -c conda-forge \
            "gcc=${RELEASES[$1]}" "gxx=${RELEASES[$1]}" >/dev/null
    fi
    multiarch=$(gcc -print-multiarch)
    write_drivers "$prefix/bin/" '' --sysroot=/ "-B/usr/lib/$multiarch" -idirafter "/usr/include/$multiarch"
    # The tests are written in C++17, which is the default from GCC 11 on.
    (($1 > 10)) || sed -i 's/"\$@"/-std=gnu++17 &/' "$build/bin/g++"
}

# Sets `tests` to those that the compiler can run: newlib has no threads or sockets, for example.
set_up() {
    tests=(testsuite/{plugin,quotes,checks,targets,units} testsuite/project/side-by-side.sh)
    case $1 in
    m32)
        scripts/packages.sh install m32
        write_drivers '' '' -m32 -idirafter "/usr/include/$(gcc -print-multiarch)"
        ;;
    arm)
        scripts/packages.sh install cross
        write_drivers arm-none-eabi- '' -mcpu=cortex-m4 -mthumb
        tests=(testsuite/{targets,plugin/tree,project/side-by-side.sh})
        ;;
    powerpc)
        scripts/packages.sh install cross
        write_drivers powerpc-linux-gnu- -12
        ;;
    *)
        set_up_version "$1"
        tests=()
        ;;
    esac
}

names=()
while (($# > 0)) && [[ $1 != -- ]]; do
    [[ $1 =~ ^(1[0-6]|m32|arm|powerpc)$ ]] || die "'$1' is none of 10 to 16, m32, arm and powerpc"
    names+=("$1")
    shift
done
chosen=("${@:2}")
((${#names[@]} > 0)) || names=(10 11 12 13 14 15 16 m32 arm powerpc)

make -s -j "$(nproc)" BUILD="$main"
passed=0
failed=0
for name in "${names[@]}"; do
    build=$main/compilers/$name
    set_up "$name"
    ((${#chosen[@]} == 0)) || tests=("${chosen[@]}")
    echo "== $name: $("$build/bin/gcc" --version | head -n 1)"
    for unpacked in linux-headers torture; do
        [[ ! -d $main/$unpacked ]] || ln -sfn "$main/$unpacked" "$build/$unpacked"
    done
    make -s -j "$(nproc)" GCC="$build/bin/gcc" BUILD="$build" CORE_BUILD="$main"
    GCC=$build/bin/gcc GXX=$build/bin/g++ BUILD=$build CORE_BUILD=$main OTHER_BUILD=$main \
        scripts/run-tests.sh "${tests[@]}" | tee "$build/summary" | sed -u "\$s/^/$name: /" || true
    read -r count _ faults _ < <(tail -n 1 "$build/summary")
    passed=$((passed + count))
    failed=$((failed + faults))
done
echo "$passed passed, $failed failed"
((failed == 0))
