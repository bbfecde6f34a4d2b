#!/bin/bash
# A real Icecream scheduler and two daemons, on a network that exists only for this test. The test
# starts itself again in new namespaces, where all its processes and mounts end with it.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/spy.sh"

isolated=(unshare --net --mount --pid --fork --kill-child --mount-proc)
if (($# == 0)); then
    [[ -d $BUILD/icecream ]] || unsupported "no Icecream: run scripts/packages.sh unpack-icecream"
    "$ROOT/scripts/packages.sh" require icecream || unsupported "Icecream lacks packages"
    [[ $(id -u) == 0 ]] || unsupported "Icecream's daemon needs root, to call chroot"
    "${isolated[@]}" sh -c 'ip link add type veth && mount -t overlay -o lowerdir=/etc:/usr none /run' ||
        unsupported "no namespaces, virtual network devices or overlays"
    exec "${isolated[@]}" bash "$0" isolated
fi
[[ $(ip -o link show up) == '' ]]

# wait_for FILE RE: the harness ends a test that hangs.
wait_for() {
    until grep -sq "$2" "$1"; do
        sleep 0.1
    done
}

make_network() {
    mount -t overlay -o "lowerdir=$BUILD/icecream/usr:/usr" none /usr
    mount -t tmpfs none /run
    ip netns add node
    ip link add here type veth peer name there netns node
    ip address add 192.0.2.1/24 broadcast + dev here
    ip -n node address add 192.0.2.2/24 broadcast + dev there
    ip link set lo up
    ip link set here up
    ip -n node link set lo up
    ip -n node link set there up
}

# The daemons give up root, so they cannot work in the test's private directory.
start_icecream() {
    local daemon=(iceccd -vvv -u nobody --nice 0 -s 192.0.2.1)
    # The scheduler gives no work to a busy machine. With its counters frozen, this one looks idle.
    cat /proc/stat >/run/stat
    mount --bind /run/stat /proc/stat
    icecc-scheduler -vvv -u nobody &>scheduler.log &
    wait_for scheduler.log 'scheduler ready'
    ICECC_TEST_SOCKET=/run/node.socket ip netns exec node \
        "${daemon[@]}" -N node -m 2 -b /run/node &>node.log &
    "${daemon[@]}" -N client --no-remote -m 1 -b /run/client &>client.log &
    wait_for scheduler.log 'login node'
    wait_for scheduler.log 'login client'
}

export PATH=$PATH:/usr/sbin ICECC_TEST_SOCKET=/run/client.socket ICECC_ENV_COMPRESSION=none
export ICECC_PREFERRED_HOST=node ICECC_REPEAT_RATE=0 ICECC_DEBUG=debug ICECC_LOGFILE=$PWD/icecc.log
make_network
mkdir -m 755 /run/astl
cp "$PLUGIN" /run/astl
cp -r "$ROOT/rules" /run/astl
chmod -R a+rX /run/astl
start_icecream

# compare COMPILER SOURCE FLAG...: Icecream gives the messages and the object of a local compile,
# through $launcher.
compare() {
    local command=("$1" -fplugin=/run/astl/astl.so -O2 -fno-diagnostics-show-caret -c "${@:2}")
    rm -rf icecc.log results
    "${command[@]}" -o local.o 2>local.txt
    rm -rf results
    run "${launcher[@]}" "${command[@]}" -o remote.o
    expect_status 0
    expect_same local.txt "$ERR"
    expect_same local.o remote.o
}

expect_remote() {
    expect_match icecc.log 'Have to use host 192\.0\.2\.2'
    expect_no_match icecc.log 'local build forced|building myself|recompiling locally'
}

launcher=("$ASTL" launch icecc)
export TMPDIR=$PWD/temporary
mkdir house temporary
cp "$ROOT/demo/jobs.c" .
echo 'sub advice { return "100% | */ ??/ é"; }' >house/advice.ast
# Only the source's text tells `+=` from `=`, and has the comment.
echo 'import advice; import lock;
    attribution rules { ("+=" target step) as sum -> { warning("sum", sum, spelling(step), advice()); } }' \
    >lock.ast
cat >sums.c <<'END'
#include "jobs.c"
#define STEP (1 + 1)
int total;
void add(int *steps) {
    total += steps[ STEP ];
    total = total + 3;
    total += 4; // astl-ignore: sum
}
END
export ASTL_PATH=house
rules=-fplugin-arg-astl-rules=lock

compare "$GCC" sums.c $rules -MD -MP
expect_remote
expect_match remote.d 'house/advice\.ast'
check "make finds every dependency" make -f remote.d -q remote.o
check "the header is gone" test -z "$(find temporary -name 'astl-*')"
expect_no_match remote.d 'temporary|^:'
expect_match "$ERR" '^sums\.c:5:11: warning: steps\[ ?STEP ?\]100% '
expect_match "$ERR" '^jobs\.c:26:9: warning: .*astl:lock-held'
expect_no_match "$ERR" '^sums\.c:[67]'

echo 'sub advice { return " is edited"; }' >house/advice.ast
compare "$GCC" "$PWD/sums.c" $rules -fplugin-arg-astl-exclude=jobs.c
expect_remote
expect_match "$ERR" 'is edited'
expect_no_match "$ERR" 'lock-held'

"$ASTL" check --rules lock --disable sum --write-baseline known.txt sums.c &>baseline.log
compare "$GCC" sums.c $rules -fplugin-arg-astl-baseline=known.txt
expect_remote
expect_no_match "$ERR" 'lock-held'

printf '#include <mutex>\nint f(std::mutex &m, int n) { m.lock(); if (n) return -1; m.unlock(); return 0; }\n' >guard.cc
compare "$GXX" guard.cc -fplugin-arg-astl-rules=default
expect_remote
expect_match "$ERR" 'astl:lock-held'

echo 'void free(void *); void drop(void *p) { free(p); }' >drop.c
echo 'void drop(void *); int late(char *p) { drop(p); return *p; }' >late.c
"$ASTL" learn --rules memory --out astl.summaries drop.c >learn.log
compare "$GCC" late.c -fplugin-arg-astl-rules=memory -fplugin-arg-astl-summaries=astl.summaries
expect_remote
expect_match "$ERR" 'astl:use-after-free'

# What only the client can do is done there.
compare "$GCC" sums.c $rules -fplugin-arg-astl-sarif=results/
expect_match results/*.sarif 'lock-held'
echo 'sub main { var file = open("known.txt"); println(stderr, file ? "found" : "lost"); }' >reads.ast
compare "$GCC" sums.c -fplugin-arg-astl-rules=reads
expect_lines "$ERR" found
ICECC_REMOTE_CPP=0 compare "$GCC" sums.c $rules
expect_match "$ERR" 'is edited'

# ccache in front: the miss is compiled on the node.
unset CCACHE_DISABLE # which DejaGnu sets
export CCACHE_CONFIGPATH=/dev/null CCACHE_DIR=$PWD/cache CCACHE_PREFIX=$PWD/send
printf '#!/bin/sh\nexec "%s" launch icecc "$@"\n' "$ASTL" >send && chmod +x send
launcher=("$ASTL" launch ccache)
compare "$GCC" sums.c $rules
expect_remote
CCACHE_STATSLOG=ccache.log compare "$GCC" sums.c $rules
expect_match ccache.log cache_hit

# icecc gets the preprocessed source of a plain run. The spy is no compiler to ship.
environments=(/run/client/native/*.tar*)
export ICECC_VERSION=${environments[0]}
write_spy
launcher=("$ASTL" launch icecc)
compare "$PWD/spy/gcc" sums.c $rules
expect_remote
expect_plain_preprocessing

# Without `astl launch` the node declines.
launcher=(icecc)
compare "$PWD/spy/gcc" sums.c $rules
expect_match icecc.log 'recompiling locally'
expect_match "$ERR" 'is edited'
expect_plain_preprocessing
