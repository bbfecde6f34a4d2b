#include "cli/learn/memo.h"

#include "language/runtime/vm.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The first line is the digest of the others. Each of those is a key, a tab and a summary. */
enum { DIGITS = 16 };

void open_memo(Memo *memo, const Runs *runs) {
    const Job *job = runs->job;
    AstlVm *vm = job->vm;
    const char *home = job->build_directory ? real_path(vm, job->build_directory) : NULL;
    *memo =
        (Memo){.vm = vm,
               .path = formatted(vm, "%s.memo", cache_entry(&runs->cache, home, &runs->settings))};
    Buffer file = {0};
    if (!read_whole_file(vm, memo->path, &file) || file.count <= DIGITS ||
        strtoull(file.items, NULL, 16) !=
            digest(FIRST_DIGEST, file.items + DIGITS + 1, file.count - DIGITS - 1))
        return;
    utimensat(AT_FDCWD, memo->path, NULL, 0);
    for (char *line = file.items + DIGITS + 1, *end; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        map_put(vm, &memo->summaries, strtoull(line, NULL, 16), 0, line + DIGITS + 1);
    }
}

/* If this fails, so has the rest of the cache, which has said so. */
void close_memo(Memo *memo) {
    const Buffer *lines = &memo->lines;
    const char *head = formatted(memo->vm, "%0*" PRIx64 "\n", DIGITS,
                                 digest(FIRST_DIGEST, lines->items, lines->count));
    if (memo->has_grown)
        try_to_write_whole_file(memo->vm, memo->path,
                                (Bytes[]){{head, strlen(head)}, {lines->items, lines->count}}, 2);
    vector_free(memo->vm, &memo->lines);
}

const char *recall(Memo *memo, uint64_t key) {
    const char *summary = map_get(&memo->summaries, key, 0);
    if (summary && map_add(memo->vm, &memo->used, key, 0))
        buffer_format(memo->vm, &memo->lines, "%0*" PRIx64 "\t%s\n", DIGITS, key, summary);
    return summary;
}

void remember(Memo *memo, uint64_t key, const char *summary) {
    map_put(memo->vm, &memo->summaries, key, 0, (void *)summary);
    memo->has_grown = true;
}
