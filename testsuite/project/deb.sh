#!/bin/bash
# make deb. The package is unpacked, not installed, and must serve without the source tree.
. "$ASTL_TESTLIB"

"$ROOT/scripts/packages.sh" require deb || unsupported "no dpkg-dev"
dpkg-query -S "$(realpath "$(command -v "$GCC")")" &>/dev/null || unsupported "GCC is no Debian package"
run make -s -C "$ROOT" -o all deb DEB_DIR="$PWD/new"
expect_status 0
dpkg-deb -f new/astl_*.deb >control
expect_match control "^Version: $("$ASTL" --version | cut -d ' ' -f 2)\$"
expect_match control '^Depends: .*gcc-[0-9]+[a-z0-9-]* \(= [^)]+\), .*libjansson'
dpkg-deb -x new/astl_*.deb root
usr=$PWD/root/usr
check "dpkg alone lists the files" test ! -e "$usr/share/astl/manifest"

# The README's command, with the loader sent to where the package's link will be.
cp "$usr/share/doc/astl/demo/jobs.c" .
run env LD_LIBRARY_PATH="$usr/lib/$(gcc -print-multiarch)" \
    "$GCC" -fplugin=astl.so -fplugin-arg-astl-rules=lock.ast -MD -c jobs.c
expect_match "$ERR" 'astl:lock-held'
expect_match jobs.d "$usr/share/astl/rules/lock\.ast"
check "nothing comes from the source tree" test "$(grep -cF "$ROOT/" jobs.d)" = 0

read -ra flags < <(PKG_CONFIG_PATH=$usr/lib/pkgconfig pkg-config --cflags astl)
run "$GCC" -Werror "${flags[@]}" -c jobs.c
expect_status 0
expect_match "$ERR" 'astl:lock-held'
run cmake -G Ninja -S "$usr/share/doc/astl/demo/project" -B out -DCMAKE_PREFIX_PATH="$usr" \
    -DCMAKE_C_COMPILER="$GCC" -DCMAKE_C_COMPILER_LAUNCHER=ccache
expect_match out/compile_commands.json "fplugin=$usr/lib/astl/astl\.so"
expect_match out/CMakeFiles/rules.ninja "$usr/bin/astl launch ccache"
