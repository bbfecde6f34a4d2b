/* What `stats` prints: the machines, rules and functions that cost most, and how often the
 * tracker met each of its bounds. */
#ifndef ASTL_TREE_STATS_H
#define ASTL_TREE_STATS_H

#include "language/runtime/vm.h"

typedef enum CostKind {
    COST_OF_MACHINE,
    COST_OF_RULE,
    COST_OF_FUNCTION,
    COST_OF_BOUND,
    COST_KINDS
} CostKind;

/* Spans of one kind nest, and an inner one's time is not booked to the outer. */
typedef struct CostSpan {
    double start, inner_before;
} CostSpan;

/* What a cost is booked to. */
typedef struct Account {
    const void *key;
    const char *name;  /* NULL if `key` is a Rule */
    const Tree *place; /* or NULL */
} Account;

/* Both are for when AstlVm.stats is set. */
CostSpan begin_cost(AstlVm *vm, CostKind kind);
void end_cost(AstlVm *vm, CostKind kind, CostSpan span, Account account, size_t steps);

/* Runs a rule's code, and books that as one step. */
Value run_booked(AstlVm *vm, const Rule *rule, Instance *instance, const Value *arguments);

/* Counts one more time that the bound was met, and returns `why`, which says so in words. */
const char *count_bound(AstlVm *vm, const char *why);

void stats_close(AstlVm *vm);

#endif
