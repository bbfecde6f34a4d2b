/* Regular expressions, on PCRE2, and their results. */
#ifndef ASTL_RUNTIME_REGEX_H
#define ASTL_RUNTIME_REGEX_H

#include "language/runtime/heap.h"

struct Match {
    Object header;
    String *text;
    List *captures;
};

/* A match result, or null. Fails if `pattern` is not valid. */
Value regex_match(AstlVm *vm, Value subject, Value pattern);

typedef struct MatchSpan {
    size_t start, end; /* in bytes */
} MatchSpan;
typedef VECTOR(MatchSpan) MatchSpans;

/* The matches that do not overlap, from left to right. Appends where each stands to `spans`. */
List *regex_match_all(AstlVm *vm, const String *subject, Value pattern, MatchSpans *spans);

/* Frees what PCRE2 holds. */
void regex_close(AstlVm *vm);

void match_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void match_free(AstlVm *vm, void *object);

#endif
