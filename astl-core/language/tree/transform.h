/* Transformation rules: the report's chapter 9. */
#ifndef ASTL_TREE_TRANSFORM_H
#define ASTL_TREE_TRANSFORM_H

#include "language/runtime/function.h"
#include "language/runtime/program.h"
#include "language/tree/walk.h"

/* One match of a rule in a group. */
typedef struct Change {
    Walk place; /* a copy, whose trees are held by the Rewrite's own */
    Tree *replacement;
} Change;

/* One pass of a rule set over a tree. */
typedef struct Rewrite {
    Walk walk;        /* stands at the matched node */
    const Rule *rule; /* that matched */
    /* Called for each match, between the rule's two blocks. `replacement` is lent. */
    void (*replace)(struct Rewrite *rewrite, Tree *replacement);
    void *data;
    Tree *kept; /* by for_each_match, until the rule has ended */
    VECTOR(Change)
    changes; /* if the rule is a group: those of its matches that no other contains */
} Rewrite;

/* What print rules know as `location` and `rulename`, through AstlVm.mutation. */
typedef struct Mutation {
    String *location;
    String *rule_name; /* or NULL */
} Mutation;

/* Tries each rule on each node, and changes nothing itself. `replace` is called for each match,
   after both of the rule's blocks. */
void for_each_match(AstlVm *vm, const RuleSet *set, Tree *root, void (*replace)(Rewrite *, Tree *),
                    void *data, bool takes_hidden);
/* Takes `child`. */
void set_child(AstlVm *vm, Tree *parent, size_t position, Tree *child);

/* The natives behind named sets. Their data is the RuleSet. */
Value run_generating_rules(AstlVm *vm, Arguments arguments);
Value run_inplace_rules(AstlVm *vm, Arguments arguments);

/* For the interpreter. */
void replace_match(AstlVm *vm, Value replacement);

#endif
