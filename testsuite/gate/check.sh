#!/bin/bash
# astl check: its inputs, its output and its cache.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
cat >>src/queue.h <<'EOF'
static inline void twice(struct queue *q) {
	pthread_mutex_unlock(&q->lock);
	pthread_mutex_unlock(&q->lock);
}
#define USE_TWICE void use(struct queue *q) { twice(q); }
EOF
sed -i '2s/^/USE_TWICE/' src/*.c
mkdir build include rules
echo '#include <limit.h>' >>src/size.c
echo '#define LIMIT 1' >build/limit.h
echo 'import lock; sub main { println("ran"); }' >rules/own.ast
echo '-I../include -I. "-DNAME=two words"' >build/flags.rsp
cat >build/compile_commands.json <<'EOF'
[{"directory": ".", "file": "../src/size.c",
  "command": "env A=b ccache clang @flags.rsp -Weverything -Wshadow-all -Werror -fcolor-diagnostics -flto=thin -Xclang -fno-pch-timestamp --target=x86_64-linux-gnu -MD -MF size.d -o size.o -c ../src/size.c"},
 {"directory": "..", "file": "src/queue.c",
  "arguments": ["gcc", "-fplugin=astl.so", "-fplugin-arg-astl-sarif=build/", "-Wall", "-Werror", "-save-temps", "--coverage", "-fcallgraph-info", "-c", "src/queue.c"]},
 {"directory": "..", "file": "start.S", "command": "gcc -c start.S"}]
EOF
sed -i "s|\"gcc\"|\"$GCC\"|" build/compile_commands.json
commit more
check_project() {
    run "$ASTL" check --rules own --path rules -p build "$@"
}
picture() {
    find . -path ./.git -prune -o -printf '%p %s %T@\n' | sort
}

picture >../before
check_project -j2
expect_status 1
expect_lines "$OUT" ran ran \
    "src/queue.c:6:9: warning: 'q->lock' is still held at this return [CWE-667] [astl:lock-held]" \
    '    6 |         return -1;' \
    '      |         ^~~~~~~~~~' \
    "src/queue.c:4:5: note: (1) 'q->lock' is taken here" \
    "src/queue.c:5:18: note: (2) 'q->count == 0' is true" \
    "src/queue.c:6:9: note: (3) 'q->lock' is still held at this return" \
    "src/queue.h:5:9: warning: 'q->lock' is released while it is not held [CWE-832] [astl:lock-unheld]" \
    '    5 |         pthread_mutex_unlock(&q->lock);' \
    '      |         ^~~~~~~~~~~~~~~~~~~~~~~~~~~~~~' \
    "src/queue.h:4:9: note: (1) 'q->lock' is released here" \
    "src/queue.h:5:9: note: (2) 'q->lock' is released while it is not held"
expect_lines "$ERR" \
    "astl: note: checking with '$(<"$BUILD/astl.compiler")' in place of 'clang', which is not GCC and can load no plugin" \
    'astl: note: left out flags that GCC does not take: -Xclang -Weverything -Wshadow-all -fcolor-diagnostics -flto=thin --target=x86_64-linux-gnu' \
    '      1 lock-held' '      1 lock-unheld' 'astl: 2 findings in 2 units'
picture >../after
expect_same ../before ../after
cp "$OUT" ../first
check_project -j 1 --no-cache
expect_same "$OUT" ../first
expect_no_match "$ERR" unchanged

# expect_reused N [OPTION...]
expect_reused() {
    check_project "${@:2}"
    if (($1)); then expect_match "$ERR" "\($1 unchanged\)"; else expect_no_match "$ERR" unchanged; fi
}
touch src/*
expect_reused 2
expect_same "$OUT" ../first
expect_reused 2 --disable lock-held --exclude '*.h'
expect_status 0
echo >>src/size.c
expect_reused 1
echo >>src/queue.h
expect_reused 0
echo >>rules/own.ast
expect_reused 0
sed -i 's/two/three/' build/flags.rsp
expect_reused 1

# New files that hide a header or a rule file.
echo 'this does not compile' >include/limit.h
expect_reused 1
expect_status 2
expect_match "$ERR" 'limit.h:1:.*error'
expect_reused 1
expect_status 2
rm include/limit.h
echo 'sub main {}' >own.ast
expect_reused 0
expect_status 0
echo 'sub main { }' >build/own.ast
echo >>src/size.c
check_project
expect_status 2
expect_match "$ERR" "another rule file hides '.*/own.ast'"
rm build/own.ast own.ast

# The build's precompiled header may be out of date.
echo 'int n;' >early.h
"$GCC" early.h
echo 'broken' >early.h
run "$ASTL" check --rules lock src/queue.c -- -include early.h
expect_status 2

# A damaged entry is made again, and one that nobody has used for long is removed.
for entry in "$XDG_CACHE_HOME"/astl/*; do echo '{' >"$entry"; done
touch -d '40 days ago' "$XDG_CACHE_HOME"/astl/{astl-0123456789abcdef.json,other.json}
expect_reused 0
expect_status 1
check "old entries go" test ! -e "$XDG_CACHE_HOME/astl/astl-0123456789abcdef.json"
check "other files stay" test -e "$XDG_CACHE_HOME/astl/other.json"
XDG_CACHE_HOME=/dev/null check_project
expect_status 1

# Rules that read a file are run every time, and not at all in a sandbox.
echo 'sub main { if (getline(open("switch", "r")) == "on") { warning("on", null, "it is on"); } }' >reads.ast
for state in off on; do
    echo $state >switch
    run "$ASTL" check --rules reads src/queue.c
done
expect_status 1
expect_lines "$OUT" 'astl: warning: it is on [astl:on]'
run "$ASTL" check --rules reads --sandbox src/queue.c
expect_status 2
expect_match "$ERR" "'open' is not available in the sandbox"

# fails RE ARGUMENT...
fails() {
    run "$ASTL" check "${@:2}"
    expect_status 2
    expect_match "$ERR" "$1"
}
fails "'take'.*budget of 2" --rules lock src/queue.c --budget 2
fails "'take'.*budget of 2" --rules lock src/queue.c --budget 2
fails "'missing.c' was not checked" --rules lock missing.c
fails "'switch' was not checked: GCC did not take it for C" --rules lock switch
fails "cannot find the rule file 'missing.ast'" --rules missing src/queue.c
fails "'-j' takes a number above 0" --rules lock -j0 src/queue.c
fails "did you mean '--baseline'" --rules lock --basline x src/queue.c
fails "cannot write 'missing/out'" --rules lock --sarif missing/out src/queue.c
ASTL_GCC=no-such-gcc fails "cannot run 'no-such-gcc'" --rules lock src/queue.c

# A terminal gets a progress line, which is wiped in the end.
run env TERM=xterm python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' "$ASTL" check --rules lock --no-cache src/queue.c </dev/null
expect_match "$OUT" $'\r\\[0/1\\] src/queue.c\e\\[K\r\e\\[K'

# A signal ends the compilers too, and leaves no scratch files.
mkdir ../scratch
mkfifo ../started
cat >../slow-gcc <<EOF
#!/bin/sh
[ "\$1" = --version ] || exec sleep 100 3>'$PWD/../started'
EOF
chmod +x ../slow-gcc
TMPDIR=$PWD/../scratch ASTL_GCC=../slow-gcc "$ASTL" check --rules lock src/queue.c &
exec 4<../started
kill $!
run wait $!
expect_status 143
check "the compiler has ended" timeout 50 cat <&4
check "no scratch is left" rmdir ../scratch
