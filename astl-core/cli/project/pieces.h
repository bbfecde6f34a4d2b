/* Gets a result file for each unit, from the cache or from a worker. `astl check` and `astl learn`
 * differ only in the Step that a worker takes. */
#ifndef ASTL_CLI_PROJECT_PIECES_H
#define ASTL_CLI_PROJECT_PIECES_H

#include "cli/project/cache.h"

/* What gives one result: a unit, or the whole program. */
typedef struct Piece {
    const char *source;             /* real */
    const Compilation *compilation; /* NULL for the program */
    const char *entry;              /* in the cache */
    const char *fresh;              /* where its worker writes the result */
    UnitResult result;              /* without its inputs */
    uint64_t inputs;                /* a digest of the result's inputs and rules */
    const char *problem;            /* why there is no result */
    const struct Piece *unit;       /* that has written the unit file which this one reads */
} Piece;

typedef VECTOR(Piece *) Pieces;

// clang-format off
#define CACHE_OPTIONS(runs)                        \
    {"--cache", .value = &(runs).cache_directory}, \
    {"--no-cache", .flag = &(runs).has_no_cache}
// clang-format on
#define CACHE_HELP                                                        \
    "  --cache DIR            Keep results there, not in ~/.cache/astl\n" \
    "  --no-cache             Do everything again, and keep nothing\n"

typedef struct Runs {
    const char *cache_directory;
    bool has_no_cache;
    Job *job;
    Cache cache;
    json_t *rules;
    Words settings; /* the plugin's arguments that say which rules to load */
} Runs;

typedef struct Step {
    void *data;
    /* Runs in a worker, and writes Piece.fresh. */
    int (*work)(void *data, const Piece *piece);
    /* Both may be NULL. The first completes a fresh result before it is cached. The second is told
       of each result while that has its inputs, and may reject one from the cache. */
    void (*finish)(void *data, Piece *piece);
    bool (*accepts)(void *data, Piece *piece);
    bool runs_gcc, loads_rules;
} Step;

/* Sets up the rest, once the options are read. */
void open_runs(Runs *runs, Job *job);
/* Returns how many came from the cache. */
size_t get_results(Runs *runs, const Pieces *pieces, const Step *step);

void add_plugin_argument(AstlVm *vm, Words *to, const char *key, const char *value);
/* GCC with the plugin and these arguments for it, which may be NULL. */
Words plugin_command(const Runs *runs, const Compilation *compilation, const Words *arguments);
/* NULL if an earlier compilation in `entries` gives the same command. */
Piece *piece_for(Runs *runs, Map *entries, size_t index, const char *source,
                 const Words *arguments);
/* For Step.work: runs the command, with the arguments that make the plugin write the result. */
int run_plugin(const Runs *runs, const Piece *piece, Words *command);

/* A file of the piece's own in the cache. */
const char *product_of(AstlVm *vm, const Piece *piece, const char *suffix);
/* For Step.finish: the result holds only as long as that file stays as it is. */
void depend_on_product(Job *job, Piece *piece, const char *suffix);

#endif
