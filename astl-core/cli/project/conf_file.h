/* The file astl.conf: where it is found, which keys it has, and how it is written. conf.h turns
 * what it says into options. */
#ifndef ASTL_CLI_PROJECT_CONF_FILE_H
#define ASTL_CLI_PROJECT_CONF_FILE_H

#include "base/files.h"

#define CONF_NAME "astl.conf"

typedef enum KeyKind {
    SWITCH_KEY,
    NUMBER_KEY,
    TEXT_KEY,
    PATH_KEY,
    /* The rest are lists. */
    IDS_KEY,
    PATHS_KEY,
    GLOBS_KEY,
    RULES_KEY
} KeyKind;

/* Options of one group exclude each other. */
typedef enum KeyGroup { NO_GROUP, KNOWLEDGE_GROUP, BASELINE_GROUP, CACHE_GROUP } KeyGroup;

typedef struct ConfKey {
    const char *name;
    KeyKind kind;
    KeyGroup group;
    const char *option; /* NULL if that is `--NAME` */
} ConfKey;

/* The options of all commands, up to a zeroed one. Within a group, an earlier key wins. */
extern const ConfKey conf_keys[];

/* The real directory that holds the nearest astl.conf, from the current one upward, or NULL. */
const char *find_conf(AstlVm *vm);

/* Returns the values of each of conf_keys, as written: none if the key is absent, or a switch that
   is off. A list gathers all its lines; otherwise the last one counts. Fails at the line of a wrong
   key or value. */
const Words *read_conf(AstlVm *vm, const char *directory);

/* Appends the line `KEY = VALUE`, with quotes where read_conf needs them. */
void add_conf_line(AstlVm *vm, Buffer *text, const char *key, const char *value);

#endif
