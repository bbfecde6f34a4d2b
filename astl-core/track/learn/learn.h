/* track/learn/: the two steps of `astl learn` that need the engine.
 *
 * 1. Each unit gets a *sketch*. It has an index, with what the unit defines, calls and stores in
 *    function pointers, and the steps of each function without their trees. Only this step needs
 * the rules, and it needs nothing from other units.
 * 2. Each function is summarised from its sketch and the summaries of its callees. That takes one
 *    exploration, whatever the machines are, since it records effects (domain/effects.h).
 *
 * The result of either step depends on its inputs alone, so cli/learn/ can cache it and run many at
 * once. Sketches live only in the cache, and have no format that must be kept.
 *
 * Read sketch.c and summarise.c first. flow/summaries/ reads what describe.c writes. */
#ifndef ASTL_TRACK_LEARN_LEARN_H
#define ASTL_TRACK_LEARN_LEARN_H

#include "flow/summaries/summaries.h"

/* The lines of an index. Tabs part the fields, and the first is one of these words. */
#define UNIT_LINE "unit"         /* the sizes of a pointer and an int */
#define FUNCTION_LINE "function" /* see FunctionField */
#define CALLEE_LINE "callee"     /* name, flags, calls, and the fields of its declaration */
#define STORE_LINE "stores"      /* a pointer's name, and a function, a pointer or UNKNOWN_TARGET */
#define RESULT_LINE "result"     /* a callee, and the last calls that get its result, as NAME:N */
#define ARGUMENT_LINE "passes"   /* NAME:N, and whether the variable is needed after that call */
#define UNKNOWN_TARGET "?"

typedef enum FunctionField {
    FUNCTION_NAME = 1,
    FUNCTION_SHOWN_NAME,
    FUNCTION_FILE,
    FUNCTION_RESULT,
    FUNCTION_LINKAGE, /* "static", "inline" or "external" */
    FUNCTION_DIGEST,
    FUNCTION_OFFSET, /* of its steps, within the bodies */
    FUNCTION_LENGTH,
    FUNCTION_CALLEES, /* between blanks; a pointer is EXACT,GENERAL, and either may be empty */
    FUNCTION_FIELDS
} FunctionField;

typedef enum CalleeFlag {
    IS_RECORDED = 1,
    IS_RECORDED_WITHOUT_BODY = 2,
    OVERRIDES_BODY = 4, /* a machine's signature does */
} CalleeFlag;

/* Appends the sketch of a unit that is linked and has its attributes. */
void sketch_unit(AstlVm *vm, Tree *root, Buffer *index, Buffer *bodies);

typedef struct Callee {
    const char *name;
    const char *declaration, *summary; /* the fields of its records; either may be NULL */
    bool is_recorded;
    bool is_unset;  /* see AstlVariable.is_unset */
    bool is_undone; /* set by `summarise`: the function releases what this callee acquires */
} Callee;

typedef struct Draft {
    const char *shown_name, *file, *result_type; /* as words of a record */
    AstlTarget target;
    Bytes body; /* empty for a pointer, which calls any one of the callees */
    Callee *callees;
    size_t callee_count;
} Draft;

/* The fields of the summary's record, or NULL if the function is too large. The VM needs no rules,
   but its Summaries.find must give the declarations of recorded callees. */
const char *summarise(AstlVm *vm, const Draft *draft);

#endif
