#!/bin/bash
# demo/project as a kernel module, with the Kbuild of Debian's headers.
# shellcheck source=/dev/null
. "$(dirname "$0")/inputs/project.sh"

needs_native_gcc
kernel=$(compgen -G '/usr/src/linux-headers-*/Module.symvers' | tail -n 1) ||
    unsupported "no kernel headers: run scripts/packages.sh install kbuild"
kbuild=(make -C "${kernel%/*}" M="$PWD/src" CC="$GCC" driver.o)
# The headers are configured for Debian's usual GCC, and an older one lacks these options.
"$GCC" -ftrivial-auto-var-init=zero -E -x c /dev/null &>/dev/null || kbuild+=(CONFIG_INIT_STACK_ALL_ZERO=)
"$GCC" -mharden-sls=all -E -x c /dev/null &>/dev/null || kbuild+=(CONFIG_SLS= CONFIG_MITIGATION_SLS=)
same='-Werror -gno-record-gcc-switches'
echo 'import lock;' >mine.ast

build "${kbuild[@]}" KCFLAGS="$same"
cp src/driver.o plain.o
kbuild+=(KCFLAGS="$same $(astl flags --rules mine)")
build "${kbuild[@]}"
expect_match log 'driver\.c:13:9: warning: .*stock_lock.*\[astl:lock-held\]'
expect_same plain.o src/driver.o

build "${kbuild[@]}"
expect_no_match log 'astl:'
make_newest mine.ast
build "${kbuild[@]}"
expect_match log 'astl:lock-held'
