#!/bin/bash
# Finds out what a job lacks, by trying the tools, headers and libraries themselves.
#
#   packages.sh require GROUP...   say what is missing, and fail. Where there is apt, that is the
#                                  command which installs it.
#   packages.sh install GROUP...   run that command as root or through passwordless sudo;
#                                  where neither is possible, do as `require` does
#   packages.sh unpack-icecream    put the files of Icecream into BUILD/icecream, for its test
#   packages.sh unpack-linux-headers   likewise for the headers of Linux 6.12
#
# The groups are core, plugin, test, deb, kbuild, icecream, m32, cross, torture, fuzz, bench and lint.
# GCC names the compiler that loads the plugin; CC and CXX name those that build it.
set -euo pipefail

here=$(dirname "$0")
GCC=${GCC:-gcc}
CC=${CC:-gcc}
CXX=${CXX:-g++}

# Unless the thing is there, each need_* function prints a line: its Debian package, and what it is.

need_command() {
    command -v "${1%% *}" >/dev/null || echo "$2 the program ${1%% *}"
}

need_file() {
    compgen -G "$1" >/dev/null || echo "$2 the file $1"
}

need_module() {
    /usr/bin/python3 -c "import $1" 2>/dev/null || echo "$2 the Python module $1"
}

# compiles PROGRAM FLAGS
compiles() {
    local flags
    read -ra flags <<<"${CPPFLAGS:-} $2"
    $CC -DPCRE2_CODE_UNIT_WIDTH=8 -x c - "${flags[@]}" -o /dev/null <<<"$1" &>/dev/null
}

# need_header HEADER PACKAGE [FLAGS]
need_header() {
    compiles '' "-E -include $1 ${3:-}" || echo "$2 the header $1"
}

# need_library NAME HEADER PACKAGE, with the name that libraries.sh knows
need_library() {
    need_header "$2" "$3" "$("$here/libraries.sh" cflags)" | grep . ||
        compiles 'int main(void) { return 0; }' "${LDFLAGS:-} $("$here/libraries.sh" libs "$1")" ||
        echo "$3 the library lib$1"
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
        echo "gcc-$(gcc_major)-plugin-dev$(target_suffix) the plugin headers of $GCC (gcc-plugin.h)"
}

missing_in_group() {
    case $1 in
    core)
        need_command make make
        need_command "$CC" "${CC##*/}"
        need_header stdio.h libc6-dev
        need_library gmp gmp.h libgmp-dev
        need_library pcre2-8 pcre2.h libpcre2-dev
        need_library jansson jansson.h libjansson-dev
        ;;
    plugin)
        need_command "$CXX" "${CXX##*/}"
        need_command "$GCC" "${GCC##*/}"
        need_plugin_headers
        ;;
    test)
        need_command runtest dejagnu
        need_command "${GXX:-g++}" "$(basename "${GXX:-g++}")"
        for tool in autoconf automake ccache cmake git jq meson patch pkg-config pre-commit python3 valgrind; do
            need_command "$tool" "$tool"
        done
        need_command dot graphviz
        need_command groff groff-base
        need_command ninja ninja-build
        need_module jsonschema python3-jsonschema
        need_module yaml python3-yaml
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
    m32)
        need_file "/usr/lib/gcc/*/$(gcc_major)/32/libstdc++.a" "g++-$(gcc_major)-multilib"
        ;;
    cross)
        need_command arm-none-eabi-gcc gcc-arm-none-eabi
        need_file /usr/lib/arm-none-eabi/newlib/libc.a libnewlib-arm-none-eabi
        need_file /usr/lib/arm-none-eabi/newlib/libstdc++.a libstdc++-arm-none-eabi-newlib
        need_command powerpc-linux-gnu-g++-12 g++-12-powerpc-linux-gnu
        need_file /usr/powerpc-linux-gnu/include/stdio.h libc6-dev-powerpc-cross
        need_file '/usr/lib/gcc-cross/powerpc-linux-gnu/12/plugin/include' \
            gcc-12-plugin-dev-powerpc-linux-gnu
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
    done | awk '!seen[$0]++'
}

package_names() {
    cut -d ' ' -f 1 | paste -sd ' '
}

require() {
    local lacking sudo='sudo '
    lacking=$(missing "$@")
    [[ -n $lacking ]] || return 0
    [[ $(id -u) != 0 ]] || sudo=
    if command -v apt-get >/dev/null; then
        echo "astl needs more packages. Run: ${sudo}apt-get update &&" \
            "${sudo}apt-get install $(package_names <<<"$lacking")"
    else
        echo "astl cannot find what follows. Install it with this system's package manager."
        cut -d ' ' -f 2- <<<"$lacking" | sed 's/^/  /'
        echo "For a library in a place of its own, set PKG_CONFIG_PATH, or CPPFLAGS and LDFLAGS."
    fi >&2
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
    read -ra packages <<<"$(missing "$@" | package_names)"
    echo "Installing ${packages[*]}"
    "${apt[@]}" install -y --no-install-recommends "${packages[@]}"
}

# unpack PATH PACKAGE...: into PATH.new, for packages that must not be installed.
unpack() {
    local package
    mkdir -p "$1.new"
    (cd "$1.new" && apt-get -q -o APT::Sandbox::User="$(id -un)" download "${@:2}")
    for package in "$1".new/*.deb; do
        dpkg-deb -x "$package" "$1.new"
        rm "$package"
    done
}

# Installing the package would set up a daemon that offers this machine to its network.
unpack_icecream() {
    local target=${BUILD:-build}/icecream
    [[ ! -d $target ]] || return 0
    unpack "$target" icecc
    mv "$target.new" "$target"
}

# Installing them would install that kernel too.
unpack_linux_headers() {
    local target package parts
    target=$(realpath -m "${BUILD:-build}/linux-headers")
    [[ ! -d $target ]] || return 0
    package=$(apt-cache depends "linux-headers-6.12-$(dpkg --print-architecture)" | grep -oP 'Depends: \K.*')
    mapfile -t parts < <(apt-cache depends "$package" | grep -oP 'Depends: \Klinux-(headers|kbuild)-.*')
    unpack "$target" "$package" "${parts[@]}"
    sed -i "s|/usr/src/|$target/usr/src/|" "$target.new/usr/src/$package/Makefile"
    mv "$target.new" "$target"
}

case ${1:-} in
unpack-icecream) unpack_icecream ;;
unpack-linux-headers) unpack_linux_headers ;;
require) require "${@:2}" ;;
install)
    install "${@:2}" || true
    require "${@:2}"
    ;;
*)
    echo "usage: packages.sh require|install GROUP... | unpack-icecream | unpack-linux-headers" >&2
    exit 2
    ;;
esac
