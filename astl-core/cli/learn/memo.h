/* The summaries of the last run, by the key of what each was made from. One file in the cache. */
#ifndef ASTL_CLI_LEARN_MEMO_H
#define ASTL_CLI_LEARN_MEMO_H

#include "cli/project/pieces.h"

typedef struct Memo {
    AstlVm *vm;
    const char *path;
    Map summaries, used;
    Buffer lines; /* of those that this run has used */
    bool has_grown;
} Memo;

/* A file that is missing or damaged counts as empty. */
void open_memo(Memo *memo, const Runs *runs);
/* Writes the file, if there is anything new. */
void close_memo(Memo *memo);

/* NULL if it is not known. */
const char *recall(Memo *memo, uint64_t key);
/* `summary` must last. */
void remember(Memo *memo, uint64_t key, const char *summary);

#endif
