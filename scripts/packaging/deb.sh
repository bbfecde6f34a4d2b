#!/bin/bash
# Packs what `make` has built as a Debian package, for the Makefile, which sets BUILD, GCC and
# VERSION. The package goes to DEB_DIR, or else BUILD. DEBFULLNAME and DEBEMAIL name its maintainer.
set -euo pipefail
umask 022

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/astl
architecture=$(dpkg --print-architecture)
maintainer="${DEBFULLNAME:-Local build} <${DEBEMAIL:-astl@example.invalid}>"
package=${DEB_DIR:-$BUILD}/astl_${VERSION}_$architecture.deb
mkdir -p "${package%/*}"

# GCC loads a plugin only if it was built for that very build of GCC.
compiler_dependency() {
    local owner
    if ! owner=$(dpkg-query -S "$(realpath "$(command -v "${GCC##* }")")" 2>/dev/null); then
        echo "astl: $GCC is not from a Debian package, so none can be made for it" >&2
        return 1
    fi
    dpkg-query -W -f '${Package} (= ${Version})' "${owner%%:*}"
}

library_dependencies() {
    touch "$work/debian/control"
    (cd "$work" && dpkg-shlibdeps -O --warnings=0 debian/astl/usr/{bin/astl,lib/astl/astl.so}) |
        sed 's/^shlibs:Depends=//'
}

add_documents() {
    local documents=$root/usr/share/doc/astl
    mkdir -p "$documents"
    cp -r --no-preserve=mode README.md docs demo "$documents"
    cat >"$documents/copyright" <<END
astl is free software under the GNU General Public License, version 3 or later.
Its text is in /usr/share/common-licenses/GPL-3.
END
    printf 'astl (%s) unstable; urgency=medium\n\n  * Built with make deb.\n\n -- %s  %s\n' \
        "$VERSION" "$maintainer" "$(date -R -r "$BUILD/astl")" >"$documents/changelog"
    gzip -9n "$documents/changelog" "$root"/usr/share/man/*/*
}

add_control_files() {
    local compiler libraries
    compiler=$(compiler_dependency)
    mkdir "$root/DEBIAN"
    libraries=$(library_dependencies)
    cat >"$root/DEBIAN/control" <<END
Package: astl
Version: $VERSION
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f 1)
Depends: ${GCC_PACKAGE:+$GCC_PACKAGE, }$compiler, $libraries
Recommends: g++
Suggests: git, graphviz
Section: devel
Priority: optional
Description: GCC plugin that checks C and C++ against your own rules
 Rules are tree patterns and state machines in the Astl language. Findings are
 GCC warnings, with the path that breaks the rule. Checks for locks, memory,
 null pointers, files and uninitialised values are included, and so is a
 command that gates changes on new findings.
END
    (cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
}

# The command runs the compiler by the name that it was built with.
GCC_PACKAGE=
[[ ${GCC##* } != gcc ]] || GCC_PACKAGE=gcc

DESTDIR=$root PREFIX=/usr LINKS=1 scripts/install.sh install >/dev/null
# dpkg keeps the list of files, and `make uninstall` must not remove them.
rm "$root/usr/share/astl/manifest"
find "$root" -type l | while IFS= read -r link; do
    ln -sfr "$root/usr/lib/astl/astl.so" "$link"
done
strip --strip-unneeded --remove-section=.comment "$root"/usr/{bin/astl,lib/astl/astl.so}
add_documents
add_control_files
dpkg-deb --root-owner-group --build "$root" "$package.new" >/dev/null
mv "$package.new" "$package"
echo "Made $package. Install it with: sudo apt-get install $(realpath "$package")"
