# shellcheck shell=bash
# A small project with a fault in each of src/a.c, src/b.c and include/shared.h.

# write_database DIR SOURCE...
write_database() {
    local directory=$1 separator='[' source
    shift
    mkdir -p "$directory"
    for source; do
        printf '%s{"directory": "%s", "file": "%s", "arguments": ["%s", "-I%s", "-DBUILT", "-c", "%s"]}\n' \
            "$separator" "$PWD/$directory" "$PWD/$source" "$GCC" "$PWD/include" "$PWD/$source"
        separator=,
    done >"$directory/compile_commands.json"
    echo ']' >>"$directory/compile_commands.json"
}

# make_project DIR: also enters it.
make_project() {
    mkdir -p "$1/src" "$1/include"
    cd "$1" || exit
    cat >include/shared.h <<'END'
#include <stdlib.h>
static inline void shared(int *p) { free(p); free(p); }
END
    cat >src/a.c <<'END'
#include "shared.h"
void a(int *p) { free(p); *p = 0; }
void calls_shared(int *p) { shared(p); }
END
    cat >src/b.c <<'END'
#include <stdlib.h>
#ifdef BUILT
void b(int *p) { free(p); free(p); }
#endif
END
    write_database build src/a.c src/b.c
}

# expect_findings STATUS [FILE:LINE...]: of the last run, without directories.
expect_findings() {
    expect_status "$1"
    shift
    sed -nE 's|^(.*/)?([^/:]+:[0-9]+):[0-9]+: warning: .*|\2|p' "$OUT" >"$OUT.places"
    expect_lines "$OUT.places" "$@"
}
