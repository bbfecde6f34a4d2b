/* Finds the few rules that can match a node, so that the others cost nothing. */
#ifndef ASTL_RUNTIME_RULE_INDEX_H
#define ASTL_RUNTIME_RULE_INDEX_H

#include "base/map.h"
#include "base/memory.h"
#include "language/runtime/bytecode.h"

/* A kind of node that a rule can match. */
typedef struct RuleKey {
    String *op;
    String *callee; /* the literal that its first subtree starts with, or NULL for any */
} RuleKey;

typedef struct Rule {
    Code code;
    String *name;        /* of a transformation rule, or NULL */
    const RuleKey *keys; /* NULL if it can match any node */
    size_t key_count;
    const Dict *node_types; /* after `at`; NULL for all */
    uint64_t states;        /* in which a machine's rule can act, as by state_bit */
    int64_t rank;           /* lower runs earlier; equal ones keep their order */
    size_t number;          /* in the order of appearance */
    bool has_varying_arity, has_contexts;
    bool is_optional; /* in a group */
    bool is_quoted;   /* its keys come from C in backticks */
} Rule;

typedef VECTOR(const Rule *) Rules;

/* Empty when zeroed. */
typedef struct RuleIndex {
    Rules all;
    Rules without_tree;
    uint64_t operator_bits; /* spares most nodes the look into `buckets` */
    Map buckets;            /* by operator and key (or 0): each holds every rule to try, in order */
} RuleIndex;

void rule_index_add(AstlVm *vm, RuleIndex *index, Rule *rule);
/* After the last rule is added. */
void rule_index_finish(AstlVm *vm, RuleIndex *index);
/* What a RuleKey's `callee` is compared with, or NULL. */
const String *callee_key(const Tree *tree);
/* `tree` may be NULL. */
const Rules *rules_for(const RuleIndex *index, const Tree *tree);
void rule_index_free(AstlVm *vm, RuleIndex *index);

#endif
