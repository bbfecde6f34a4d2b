/* tree/: applies rules to syntax trees. Attribution rules, transformation rules, print rules and
 * the rules of a state machine each have a module, and so have `trace=` and `stats`, which watch
 * them.
 *
 * Whoever runs a rule points the VM at what the rule works on (its ancestors, its instance, its
 * rewrite), and restores the outer one afterwards. So a rule may start other rules.
 *
 * Read attribution.c first; it is the shortest user of the walk below. That walk is depth-first,
 * does not use the C stack, and survives rules that change the tree. */
#ifndef ASTL_TREE_WALK_H
#define ASTL_TREE_WALK_H

#include "language/runtime/matching.h"
#include "language/runtime/rule_index.h"

typedef struct Walk {
    AstlVm *vm;
    Tree *root;
    Tree *node;          /* the current operator node; tokens are passed over */
    bool is_leaving;     /* after its subtrees, not before */
    Trees ancestry;      /* of `node` */
    Positions positions; /* for each ancestor, which of its subtrees the walk is in */
    Trees *outer_ancestry;
    Tree *start;  /* the first node */
    size_t floor; /* the number of its ancestors */
} Walk;

/* The walk must stay at its address until walk_next has returned false. */
void walk_start(Walk *walk, AstlVm *vm, Tree *root);
/* A walk through the subtree at which `outer` stands, with the same root and ancestors. */
void walk_start_at(Walk *walk, const Walk *outer);
/* Where a walk stands. It holds no trees, and cannot go on. */
Walk walk_copy(const Walk *walk);
void walk_free_copy(Walk *copy);
/* Goes to the next entering or leaving of a node. At the end, frees the walk and returns false. */
bool walk_next(Walk *walk);
/* While entering a node: leaves it without entering its subtrees, or stopping at it again. */
void walk_skip(Walk *walk);
/* Runs a rule of a RuleSet on the current node. */
void walk_apply(const Walk *walk, const Rule *rule);
/* Stands on each written node that the current one hides, as if it were a subtree, and calls
   `apply` for the rules with a quote that could match it. */
void walk_hidden(Walk *walk, const RuleIndex *index, void (*apply)(void *, const Rule *),
                 void *data);

#endif
