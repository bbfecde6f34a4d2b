/* Where `astl check` keeps results between runs. An entry is a result file, named after how it was
 * made, so each edit replaces it. It holds for as long as its inputs and rules have their digests,
 * and no new file could take the place of a header. */
#ifndef ASTL_CLI_PROJECT_CACHE_H
#define ASTL_CLI_PROJECT_CACHE_H

#include "cli/project/results.h"

typedef struct Cache {
    Job *job;
    const char *directory; /* real */
    uint64_t tools;        /* the digest of the compiler and of astl */
    Map listed, holders;   /* see cache.c */
    bool has_failed;       /* to take an entry, which costs the next run time but no more */
    bool has_grown;
} Cache;

/* `directory` is NULL for the user's. If that cannot be written, Job.scratch stands in. */
Cache open_cache(Job *job, const char *directory);
/* Removes what has long been unused. */
void close_cache(const Cache *cache);

/* The path, without a suffix, of the entry that `words` make in `directory`, which may be NULL. */
const char *cache_entry(const Cache *cache, const char *directory, const Words *words);

/* Returns false unless the entry still holds. `flags` say where headers are searched, and may be
   NULL. */
bool find_in_cache(Cache *cache, const char *entry, const Words *flags, UnitResult *result);
/* Leaves out results that another run might not give. */
void add_to_cache(Cache *cache, const char *entry, const Words *flags, const UnitResult *result);

#endif
