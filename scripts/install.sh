#!/bin/bash
# `install.sh install|uninstall`, for the Makefile, which sets BUILD, PREFIX, DESTDIR, LINKS and GCC.
#
# A manifest lists what was installed: `file CHECKSUM PATH`, relative to PREFIX, and `link - PATH`.
# Only what it lists, unchanged since, is ever replaced or removed.
#
# The first plugin goes into lib/astl. One for a further compiler goes into a folder below that, where
# the first finds it (plugin/builds.cc), and leaves the others alone.
set -euo pipefail
umask 022

readonly MANIFEST_HEADER='astl manifest 1'
: "${PREFIX=/usr/local}"
prefix=$(realpath -ms -- "${PREFIX/#\~/${HOME:-}}/")
prefix=${prefix%/}
destdir=${DESTDIR:+$(realpath -ms -- "$DESTDIR")}
top=$destdir$prefix
manifest=$top/share/astl/manifest
plugin=$prefix/lib/astl/astl.so

declare -A installed=() # checksums from the manifest, by path
declare -A sources=()   # what to install, by path
declare -A links=()     # our links, as keys
declare -A others=()    # the files of other compilers' plugins, as keys
home=lib/astl           # of this compiler's plugin

die() {
    echo "astl: $*" >&2
    exit 1
}

exists() {
    [[ -e $1 || -L $1 ]]
}

checksum() {
    sha256sum <"$1" | cut -d ' ' -f 1
}

read_manifest() {
    local header kind sum path
    exists "$manifest" || return 0
    {
        read -r header || true
        [[ $header == "$MANIFEST_HEADER" ]] ||
            die "$manifest is damaged or from a newer version; nothing was changed"
        while read -r kind sum path; do
            case $kind in
            file) installed[$path]=$sum ;;
            link) links[$path]=1 ;;
            esac
        done
    } <"$manifest"
}

write_manifest() {
    local path
    {
        echo "$MANIFEST_HEADER"
        {
            for path in "${!sources[@]}"; do
                echo "file $(checksum "$top/$path") $path"
            done
            for path in "${!others[@]}"; do
                echo "file ${installed[$path]} $path"
            done
            for path in "${!links[@]}"; do
                echo "link - $path"
            done
        } | sort -k 3
    } >"$manifest.$$"
    mv -f "$manifest.$$" "$manifest"
}

# It stays the same when a compiler is updated, and whichever of its names is used.
headers_of() {
    realpath -e -- "$($1 -print-file-name=plugin 2>/dev/null)" 2>/dev/null
}

# The first place is free unless it serves another compiler that still exists.
choose_home() {
    local first=$top/lib/astl/astl.compiler ours theirs version path
    ours=$(headers_of "$GCC")
    version=$($GCC -dumpversion)
    if [[ -f $first ]] && theirs=$(headers_of "$(<"$first")") && [[ $theirs != "$ours" ]]; then
        home+=/gcc-${version%%.*}-$($GCC -dumpmachine)-$(sha256sum <<<"$ours" | cut -c 1-8)
    fi
    for path in "${!installed[@]}"; do
        if [[ $path == lib/astl/* && ${path%/*} != "$home" ]] &&
            theirs=$(headers_of "$(cat "$top/${path%/*}/astl.compiler" 2>/dev/null)") &&
            [[ $theirs != "$ours" ]]; then
            others[$path]=1
        fi
    done
}

list_sources() {
    local path
    sources=([bin/astl]=$BUILD/astl [$home/astl.so]=$BUILD/astl.so [$home/astl.compiler]=$BUILD/astl.compiler
        [lib/pkgconfig/astl.pc]=$BUILD/install/astl.pc)
    for path in "$BUILD"/AstlConfig*.cmake; do
        sources[lib/cmake/astl/${path##*/}]=$path
    done
    for path in "$BUILD"/install/man/*; do
        sources[share/man/man${path##*.}/${path##*/}]=$path
    done
    while IFS= read -r path; do
        sources[share/astl/$path]=$path
    done < <(find rules -type f)
}

is_our_file() {
    [[ -f $top/$1 && ! -L $top/$1 && $(checksum "$top/$1") == "${installed[$1]:-}" ]]
}

is_our_link() {
    [[ $(readlink "$destdir$1") == "$prefix"/lib/astl/*astl.so ]]
}

is_writable_place() {
    local directory
    directory=$(dirname "$1")
    until exists "$directory"; do
        directory=$(dirname "$directory")
    done
    [[ -d $directory && -w $directory ]]
}

# A file that already equals the new one is fine: an interrupted install leaves those.
refuse_conflicts() {
    local path
    for path in "${!sources[@]}"; do
        is_writable_place "$top/$path" ||
            die "cannot write $top/$path; use sudo, or choose another PREFIX"
        ! exists "$top/$path" || is_our_file "$path" || cmp -s "${sources[$path]}" "$top/$path" ||
            die "$top/$path is not a file that astl installed, or was edited since;" \
                "move it away first. Nothing was changed."
    done
}

# Renames into place, so that a compile which is running never sees half a file.
copy_file() {
    local mode=644
    [[ ! -x ${sources[$1]} ]] || mode=755
    install -D -m "$mode" "${sources[$1]}" "$top/$1.$$"
    mv -f "$top/$1.$$" "$top/$1"
}

# Also removes astl's own directories once they are empty.
remove_file() {
    local directory=${1%/*}
    if is_our_file "$1"; then
        rm "$top/$1"
    elif exists "$top/$1"; then
        echo "Kept $top/$1, which was edited after it was installed"
    fi
    while [[ $directory == */astl* ]] && rmdir "$top/$directory" 2>/dev/null; do
        directory=${directory%/*}
    done
}

# make_link DIRECTORY FLAG TARGET: lets GCC find the plugin by FLAG. Fails if it may not.
make_link() {
    local link=$1/astl.so
    [[ $1 != /* ]] || link=$(realpath -ms -- "$link")
    if [[ $1 != /* ]]; then
        echo "Made no link for $2: $GCC names no directory for it"
    elif exists "$destdir$link" && ! is_our_link "$link"; then
        echo "Left $destdir$link alone: it is not from this installation"
    elif [[ $(readlink "$destdir$link") == "$3" ]] ||
        { mkdir -p "$destdir${link%/*}" && ln -sfn "$3" "$destdir$link"; } 2>/dev/null; then
        links[$link]=1
        echo "Linked $destdir$link -> $3, for $2"
        return 0
    else
        echo "May not make the link $destdir$link, for $2"
    fi
    return 1
}

make_links() {
    local status=0 multiarch
    multiarch=$(${CC:-gcc} -print-multiarch)
    make_link "/usr/lib${multiarch:+/$multiarch}" -fplugin=astl.so "$plugin" || status=1
    make_link "$($GCC -print-file-name=plugin)" -fplugin=astl "$prefix/$home/astl.so" || status=1
    return $status
}

install_all() {
    local path flag=-fplugin=astl.so
    choose_home
    list_sources
    refuse_conflicts
    for path in "${!sources[@]}"; do
        copy_file "$path"
    done
    for path in "${!installed[@]}"; do
        [[ -n ${sources[$path]:-}${others[$path]:-} ]] || remove_file "$path"
    done
    echo "Installed $top/bin/astl, $top/$home/astl.so and $top/share/astl/rules"
    for path in "${!others[@]}"; do
        [[ $path != *.compiler ]] ||
            echo "Kept the plugin for $(<"$top/$path"); after an upgrade of astl, install that again too"
    done
    if [[ ${LINKS:-1} == 0 ]] || ! make_links; then
        flag=-fplugin=$(printf %q "$plugin")
    fi
    write_manifest
    echo "Use it with: $GCC $flag -fplugin-arg-astl-rules=lock.ast -c file.c"
}

uninstall_all() {
    local path
    if ! exists "$manifest"; then
        echo "astl is not installed in ${top:-/}"
        return 0
    fi
    is_writable_place "$manifest" || die "cannot remove $manifest; use sudo"
    for path in "${!links[@]}"; do
        if is_our_link "$path"; then
            rm "$destdir$path" || die "cannot remove the link $destdir$path; use sudo"
            echo "Removed the link $destdir$path"
        fi
    done
    for path in "${!installed[@]}"; do
        remove_file "$path"
    done
    rm "$manifest"
    rmdir --ignore-fail-on-non-empty "${manifest%/*}"
    echo "Removed astl from ${top:-/}"
}

read_manifest
case ${1:-} in
install) install_all ;;
uninstall) uninstall_all ;;
*) die "usage: install.sh install|uninstall" ;;
esac
