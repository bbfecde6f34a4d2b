/* flow/summaries/: what the functions of other units do, as `astl learn` has written it down.
 *
 * A summary lists a few outcomes of a function. Each says under which conditions it happens, which
 * of the calls that machines listen to it makes, what it keeps and stores, and what it returns. It
 * holds no state of any machine. Instead, it is turned into a tiny body, which the tracker follows
 * like any other, so each machine hears the calls and draws its own conclusions.
 *
 * These hold at all times:
 *
 * - A body in the unit wins over a summary, and a machine's signature wins over both.
 * - A body from a summary is in no graph that rules can see, and gets no findings of its own.
 * - A summaries file is input from outside: a damaged one ends in an error, never in a crash.
 *
 * docs/summaries.md describes the format. file.h finds a record, body.h turns it into a body, and
 * attach.c gives those to the unit's calls. track/learn/ writes the records. */
#ifndef ASTL_FLOW_SUMMARIES_SUMMARIES_H
#define ASTL_FLOW_SUMMARIES_SUMMARIES_H

#include "base/files.h"
#include "flow/graph.h"
#include "language/runtime/tree.h"

/* What a record's key starts with. The name follows. */
#define FUNCTION_RECORD "does "
#define DECLARATION_RECORD "declared "
#define UNDONE_RECORD "undone "
#define PAIRS_RECORD "pairs"
/* In a name, for all that is called through one pointer. See pointers.h. */
#define POINTER_MARK "*"

typedef struct Summaries {
    const char *path; /* for messages; NULL while there is no file */
    Bytes file, lines;
    bool is_mapped, is_attached;
    /* Gives the fields of a record, or NULL. While a project is learnt, it does not use a file. */
    const char *(*find)(AstlVm *vm, const char *key);
    void *data;      /* for `find` */
    Words consulted; /* the keys that were looked up */

    Trees calls; /* within summaries, for the attribution rules */

    const char *unit;                     /* the base name of the unit's source, or NULL */
    struct SummarySource *source;         /* see declarations.c */
    Map callees, statics, followed_calls; /* the first two by name, the last by tree */
} Summaries;

/* For Graphs.attach_summaries. */
void attach_summaries(AstlVm *vm, Tree *root);
/* False if the callee's attributes say more than a summary could. */
bool may_have_summary(const Call *call);
/* Sets Summaries.unit. */
void name_unit(AstlVm *vm, const Tree *root);
/* The fields of the record whose key is `kind` and `name`, or NULL. */
const char *find_record(AstlVm *vm, const char *kind, const char *name);
void summaries_close(AstlVm *vm);

extern const Native summary_builtins[];

/* The interned parts between the separators. The caller frees the list. */
Words split_fields(AstlVm *vm, const char *text, char separator);
/* Percent-encodes what would end a word or a field. `decoded_word` undoes that. */
const char *encoded_word(AstlVm *vm, const char *text);
const char *decoded_word(AstlVm *vm, const char *word);

/* What other units call a function or a variable. A static one has its file in front, as in
   `queue.c:lock`. NULL if it has no name. */
const char *project_name(AstlVm *vm, const AstlVariable *variable);
/* The variable that has this project name: the unit's own, if it is among those. */
AstlVariable *static_named(AstlVm *vm, const char *name);

_Noreturn void fail_on_record(AstlVm *vm, const char *name);

#endif
