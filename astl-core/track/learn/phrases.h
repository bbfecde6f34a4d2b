/* One outcome of a function, as the statements of a summary. */
#ifndef ASTL_TRACK_LEARN_PHRASES_H
#define ASTL_TRACK_LEARN_PHRASES_H

#include "track/explore/explorer.h"

/* In the order in which they are executed. */
typedef enum Part { CONDITIONS, USES, CALLS, CHANGES, PARTS } Part;

typedef struct Phrases {
    Words parts[PARTS]; /* interned */
    const char *result; /* what follows `return`; NULL if there is none, or only `range` is known */
    const Range *range;
    bool is_guarded; /* it rests on a test of the inputs that no condition gives */
} Phrases;

/* Lets escape what a summary has no words for, and so adds to the state's marks. */
Phrases phrase_outcome(State *state, const Context *context, bool returns_pointer);
void free_phrases(AstlVm *vm, Phrases *phrases);

const char *range_words(AstlVm *vm, const Range *range);
/* The number of the parameter that the root is, from 1; else 0. */
size_t parameter_number(const AstlFunction *function, const Term *root);

#endif
