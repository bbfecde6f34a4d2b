# shellcheck shell=bash
# A small project under git, with one old finding: 'take' in src/queue.c keeps its lock.

export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null

commit() {
    git add -A
    git -c user.name=test -c user.email=test@example.invalid commit -qm "$1"
}

make_project() {
    mkdir -p "$1/src"
    cd "$1" || return
    cat >src/queue.h <<'EOF'
#include <pthread.h>
struct queue { pthread_mutex_t lock; int count; };
EOF
    cat >src/queue.c <<'EOF'
#include "queue.h"

int take(struct queue *q) {
    pthread_mutex_lock(&q->lock);
    if (q->count == 0)
        return -1;
    q->count--;
    pthread_mutex_unlock(&q->lock);
    return 0;
}

int put(struct queue *q) {
    pthread_mutex_lock(&q->lock);
    if (q->count == 100) {
        pthread_mutex_unlock(&q->lock); /* full */
        return -1;
    }
    q->count++;
    pthread_mutex_unlock(&q->lock);
    return 0;
}
EOF
    cat >src/size.c <<'EOF'
#include "queue.h"

int size(struct queue *q) {
    return q->count;
}
EOF
    echo /build >.gitignore
    git init -q -b main
    commit start
}

# database DIRECTORY SOURCE...: writes build/compile_commands.json.
database() {
    mkdir -p build
    jq -n --arg directory "$1" '$ARGS.positional | map({$directory, file: ., arguments: ["cc", "-c", .]})' \
        --args "${@:2}" >build/compile_commands.json
}

# expect_findings [FILE:LINE:ID...]: all that the last command printed, in order.
expect_findings() {
    sed -nE 's/^([^ ].*:[0-9]+):[0-9]+: (warning|error): .*\[astl:(.*)\]$/\1:\3/p' "$OUT" >"$ASTL_SCRATCH/findings"
    expect_lines "$ASTL_SCRATCH/findings" "$@"
}
