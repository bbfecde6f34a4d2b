/* The plugin's arguments: -fplugin-arg-astl-KEY=VALUE. */
#ifndef PLUGIN_OPTIONS_H
#define PLUGIN_OPTIONS_H

#include "astl.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct StringList {
    const char **items;
    size_t count;
} StringList;

typedef struct Options {
    StringList rules;
    StringList arguments; /* for `main` */
    StringList units;     /* paths to write the unit file to */
    StringList results;   /* likewise for SARIF */
    StringList baselines, summaries;
    bool dump_tree, dump_graph, makes_mutants, is_quiet, relays_results;
    bool is_learning; /* the unit file holds only what the rules need, and they do not run */
} Options;

/* Applies one argument to `vm` or `options`. `value` is NULL if there was no `=`. Returns NULL, or
   what is wrong, which lasts until the next call. */
const char *options_apply(Options *options, AstlVm *vm, const char *key, const char *value);

/* The names of all arguments, for --help. */
const char *options_help(void);

void options_free(Options *options);

#ifdef __cplusplus
}
#endif

#endif
