/* cli/learn/: what `astl learn` and `astl check --learn` share. It takes four steps:
 *
 * 1. units.h: GCC turns each source into a unit file, and the rules make a sketch of that.
 * 2. This file reads the sketches' indexes, and links each call to its callee. targets.h does that
 *    for calls through pointers, and pairs.h infers what it can about the callees that are left.
 * 3. schedule.h summarises the functions, callees first, and skips those that have not changed.
 * 4. records.h writes the file, and report.h says what is in it.
 *
 * Only indexes and summaries are in memory at once; workers read the bodies that they need. The
 * result depends on neither the number of workers nor the place of the project. */
#ifndef ASTL_CLI_LEARN_PROJECT_H
#define ASTL_CLI_LEARN_PROJECT_H

#include "cli/project/pieces.h"
#include "track/learn/learn.h"

typedef struct Sketch {
    const char *path;
    size_t bodies; /* where they start in the file */
    AstlTarget target;
} Sketch;

typedef struct Node Node;

/* All that the project knows by one name. */
typedef struct Symbol {
    const char *name;
    const char *declaration; /* or NULL */
    unsigned flags;          /* CalleeFlag */
    size_t calls;
    Node *definition; /* if several programs of the project define it differently, a choice */
} Symbol;

typedef struct Link {
    const Symbol *symbol;
    Node *node; /* NULL if there is no body to follow */
} Link;

typedef VECTOR(Link) Links;

/* A function, or a choice between several: all that one pointer or one name can lead to. */
struct Node {
    const char *name, *shown_name, *file, *result_type, *linkage, *digest;
    const char *callees; /* as FUNCTION_CALLEES; NULL for a choice */
    const Sketch *sketch;
    size_t offset, length;
    Links links;
    bool is_linked;
    bool is_open;   /* a pointer that may also hold functions that we do not know */
    bool is_undone; /* some caller releases what it acquires */
    bool is_hook;   /* a pointer that is one global, or a member of one */
    bool is_unset;  /* a global pointer in which the project stores no function */
    size_t calls;   /* of a pointer: the functions that call through it */

    /* See schedule.c. */
    size_t level;
    bool is_called;
    uint64_t key, summary_digest;
    const char *summary; /* NULL if it has none */
};

typedef VECTOR(Node *) Nodes;
typedef VECTOR(Symbol *) Symbols;

enum { MOST_TARGETS = 4 }; /* of a choice; more would seldom agree on anything */

typedef struct Pair {
    const Symbol *acquirer, *releaser;
    size_t argument, agreeing_calls, calls;
} Pair;

typedef struct Project {
    Runs *runs;
    AstlVm *vm;
    Pieces units;
    size_t sketch_count;
    Symbols symbols;       /* sorted by name, once all are read */
    Nodes exported;        /* those that may get a record */
    Nodes pointer_callers; /* the functions that call through a pointer that has a name */
    Map symbols_by_name, own_definitions, pointers;
    Map stores;    /* see targets.c */
    Map uses;      /* see pairs.c */
    Words results; /* likewise */
    VECTOR(Pair) pairs;
    size_t too_large; /* functions that have no summary for that reason */
    bool has_failed;  /* to summarise some function */
} Project;

/* All four steps but the last. A unit that fails is left out, and its piece says why. */
void learn_project(Project *project, Runs *runs);
bool is_sketched(const Piece *unit);

Symbol *symbol_named(Project *project, const char *name);
/* What a name means in the unit that has this sketch. */
Link link_to(Project *project, const Sketch *sketch, const char *name);
/* Fills in Node.links, if that is still to do. */
void link_node(Project *project, Node *node);
bool is_recorded(Link link);

#endif
