#!/bin/bash
# Which findings --diff keeps.
. "$ASTL_TESTLIB"
# shellcheck source=/dev/null
. "$TESTDIR/inputs/project.sh"

make_project project
odd=$'src/a "b" é\t.c'
cat >"$odd" <<'EOF'
void old(int, int);
void calls(void) {
    int unused;
    old(1,
        2);
}
EOF
cat >old.ast <<'EOF'
attribution rules {
   ("function_call" ("identifier" "old") *) as call -> { warning("old", call, "an old call"); }
}
EOF
cat >src/helper.c <<'EOF'
#include "queue.h"
static void leave(struct queue *q) {
    q->count = 0;
    pthread_mutex_unlock(&q->lock); /* leave */
}
static void elsewhere(struct queue *q) {
    q->count = 1;
}
int clear(struct queue *q) {
    pthread_mutex_lock(&q->lock);
    if (q->count < 0) {
        leave(q);
        return -1;
    }
    elsewhere(q);
    pthread_mutex_unlock(&q->lock);
    return 0;
}
EOF
commit more

# after FILE SED_SCRIPT [FINDING...]
after() {
    sed -i "$2" "$1"
    run "$ASTL" check --rules lock,old src/*.c --diff HEAD
    expect_status $(($# > 2))
    expect_findings "${@:3}"
    git checkout -q .
}

# On a path: any line of its functions.
after src/queue.c ''
expect_match "$ERR" '2 outside the diff'
after src/queue.c 's/count++/count += 1/'
after src/queue.c '2d;11d'
after src/queue.c '/count--/d' src/queue.c:6:lock-held
after src/queue.c 's/count--/count -= 1/' src/queue.c:6:lock-held
after src/queue.c '/full/d' src/queue.c:15:lock-held

# The path has no step in a callee that no longer does anything to the lock.
after src/helper.c '/\* leave/d' src/helper.c:12:lock-held
sed -i '/\* leave/d' src/helper.c
commit fault
after src/helper.c 's/count = 1/count = 2/'

# Any other finding: its own lines.
after "$odd" '/unused/d'
after "$odd" 's/2);/3);/' "$odd:4:old"

# No setting of git, nor text that looks like a diff, hides a change.
echo '* -diff' >.gitattributes
git config diff.noprefix true
git config diff.interHunkContext 50
git config color.ui always
GIT_DIFF_OPTS=-u5 after src/queue.c '/full/d; 1i/*\n++ b/x\n*/' src/queue.c:18:lock-held

# A new file is all new, added or not. A renamed one is not.
cp src/queue.c src/new.c
after src/size.c '' src/new.c:6:lock-held
rm src/new.c
git mv src/queue.c src/moved.c
after src/size.c ''
commit move

# What the other branch has done since is not this change.
git checkout -q -b topic
git checkout -q main
sed -i 's/count--/count -= 1/' src/moved.c
commit later
git checkout -q topic
run "$ASTL" check --rules lock src/moved.c --diff main
expect_status 0

for revision in missing --output=file; do
    run "$ASTL" check --rules lock src/moved.c --diff="$revision"
    expect_status 2
    expect_match "$ERR" "git knows no commit '$revision'"
done
rm -rf .git
run env GIT_CEILING_DIRECTORIES="${PWD%/*}" "$ASTL" check --rules lock src/moved.c --root . --diff HEAD
expect_status 2
expect_match "$ERR" 'not a git repository'
