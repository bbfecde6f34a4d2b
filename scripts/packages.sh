#!/bin/bash
# Finds out which Debian packages a job lacks, by trying the tools and headers themselves.
#
#   packages.sh require GROUP...   print the command that installs what is missing, and fail
#   packages.sh install GROUP...   run that command as root or through passwordless sudo;
#                                  where neither is possible, do as `require` does
#   packages.sh unpack-icecream    put the files of Icecream into BUILD/icecream, for its test
#
# The groups are core, plugin, test, deb, kbuild, icecream, torture, fuzz, bench and lint.
# GCC, GXX and CC name the compilers.
set -euo pipefail

GCC=${GCC:-gcc}
GXX=${GXX:-g++}
CC=${CC:-$GCC}

# Each need_* function prints its package unless the thing is there.

need_command() {
    command -v "${1%% *}" >/dev/null || echo "$2"
}

need_file() {
    compgen -G "$1" >/dev/null || echo "$2"
}

need_header() {
    $CC -E -DPCRE2_CODE_UNIT_WIDTH=8 -include "$1" -x c /dev/null &>/dev/null || echo "$2"
}

# The major version of $GCC or, before it is installed, of the one that its package will bring.
gcc_major() {
    local version
    version=$($GCC -dumpversion 2>/dev/null) ||
        version=$(grep -oE '[0-9]+$' <<<"$GCC") ||
        version=$(apt-cache depends gcc 2>/dev/null | grep -m 1 -oP 'Depends: gcc-\K[0-9]+') ||
        version=12
    echo "${version%%.*}"
}

# The name of a cross compiler's package ends in its target.
target_suffix() {
    local target native
    target=$($GCC -dumpmachine 2>/dev/null) && native=$(gcc -dumpmachine 2>/dev/null) || return 0
    [[ ${target%%-*} == "${native%%-*}" ]] || echo "-${target//_/-}"
}

need_plugin_headers() {
    [[ -f $($GCC -print-file-name=plugin 2>/dev/null)/include/gcc-plugin.h ]] ||
        echo "gcc-$(gcc_major)-plugin-dev$(target_suffix)"
}

missing_in_group() {
    case $1 in
    core)
        need_command make make
        need_command "$CC" "${CC##*/}"
        need_header stdio.h libc6-dev
        need_header gmp.h libgmp-dev
        need_header pcre2.h libpcre2-dev
        need_header jansson.h libjansson-dev
        ;;
    plugin)
        need_command "$GXX" "${GXX##*/}"
        need_plugin_headers
        ;;
    test)
        need_command runtest dejagnu
        for tool in autoconf automake ccache cmake git jq meson patch pkg-config pre-commit python3; do
            need_command "$tool" "$tool"
        done
        need_command dot graphviz
        need_command groff groff-base
        need_command ninja ninja-build
        need_file /usr/lib/python3/dist-packages/jsonschema python3-jsonschema
        need_file /usr/lib/python3/dist-packages/yaml python3-yaml
        need_header stb/stb_image.h libstb-dev
        ;;
    deb)
        need_command dpkg-shlibdeps dpkg-dev
        ;;
    kbuild)
        need_file '/usr/src/linux-headers-*/Module.symvers' "linux-headers-$(dpkg --print-architecture)"
        ;;
    icecream)
        need_command file file
        need_command ip iproute2
        need_command objdump binutils
        for library in archive.so.13:libarchive13 cap-ng.so.0:libcap-ng0 lzo2.so.2:liblzo2-2; do
            need_file "/usr/lib/*/lib${library%:*}" "${library#*:}"
        done
        ;;
    torture)
        need_file '/usr/src/gcc-12/gcc-12*.tar.xz' gcc-12-source
        need_command xz xz-utils
        ;;
    fuzz)
        need_command clang clang
        need_file '/usr/lib/llvm-*/lib/clang/*/lib/linux/libclang_rt.fuzzer-*.a' libclang-rt-dev
        ;;
    bench)
        for tool in clang cppcheck lua5.4; do
            need_command "$tool" "$tool"
        done
        need_command spatch coccinelle
        ;;
    lint)
        for tool in clang-format clang-tidy shellcheck flake8 mypy; do
            need_command "$tool" "$tool"
        done
        ;;
    *)
        echo "packages.sh: no group named '$1'" >&2
        return 2
        ;;
    esac
}

missing() {
    for group; do
        missing_in_group "$group" || return
    done | paste -sd ' '
}

require() {
    local packages sudo='sudo '
    packages=$(missing "$@")
    [[ -n $packages ]] || return 0
    [[ $(id -u) != 0 ]] || sudo=
    echo "astl needs more packages. Run: ${sudo}apt-get update && ${sudo}apt-get install $packages" >&2
    return 1
}

install() {
    local packages apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q)
    packages=$(missing "$@")
    [[ -n $packages ]] && command -v apt-get >/dev/null || return 0
    if [[ $(id -u) != 0 ]]; then
        sudo -n true 2>/dev/null || return 0
        apt=(sudo -n "${apt[@]}")
    fi
    # One unreachable source must not stop packages that come from the others.
    "${apt[@]}" update || true
    read -ra packages <<<"$(missing "$@")"
    echo "Installing ${packages[*]}"
    "${apt[@]}" install -y --no-install-recommends "${packages[@]}"
}

# Installing the package would set up a daemon that offers this machine to its network.
unpack_icecream() {
    local target=${BUILD:-build}/icecream
    [[ ! -d $target ]] || return 0
    mkdir -p "$target.new"
    (cd "$target.new" && apt-get -q -o APT::Sandbox::User="$(id -un)" download icecc &&
        dpkg-deb -x icecc_*.deb . && rm icecc_*.deb)
    mv "$target.new" "$target"
}

case ${1:-} in
unpack-icecream) unpack_icecream ;;
require) require "${@:2}" ;;
install)
    install "${@:2}" || true
    require "${@:2}"
    ;;
*)
    echo "usage: packages.sh require|install GROUP... | unpack-icecream" >&2
    exit 2
    ;;
esac
