#!/bin/bash
# `libraries.sh cflags|libs [NAME...]` prints the flags for the libraries that astl uses. They come
# from pkg-config where it knows the library; otherwise the compiler's own search has to find it.
set -euo pipefail

names=("${@:2}")
((${#names[@]} > 0)) || names=(gmp pcre2-8 jansson)

for name in "${names[@]}"; do
    ${PKG_CONFIG:-pkg-config} "--$1" "${name/#pcre2/libpcre2}" 2>/dev/null ||
        [[ $1 != libs ]] || echo "-l$name"
done |
    # A library outside the usual places must be found again when GCC loads the plugin.
    sed -E 's/(^| )-L([^ ]+)/& -Wl,-rpath,\2/g' | xargs
