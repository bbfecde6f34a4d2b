/* Syntax trees: tokens, and operator nodes over subtrees. */
#ifndef ASTL_RUNTIME_TREE_H
#define ASTL_RUNTIME_TREE_H

#include "language/runtime/heap.h"

struct AstlSource {
    AstlVm *vm;
    const AstlSourceMethods *methods;
    void *data;
    AstlSystemSiteTest *is_system_site; /* or NULL */
    AstlTarget target;
    uint16_t number; /* from 1, in AstlVm.sources */
    bool is_linked;  /* its functions are in the graph */
};

#define DEFAULT_TARGET ((AstlTarget){.pointer_size = 8, .int_size = 4, .is_char_signed = true})

struct AstlTree {
    Object header;
    uint16_t source; /* the number of the AstlSource that `origin` belongs to, or 0 */
    bool is_token;
    String *name; /* the operator, or a token's literal; interned */
    union {
        String *text; /* of a token; interned */
        Tree **children;
    };
    Dict *attributes; /* made on first use */
    /* For quotes: how it is written, if that has another operator or callee; itself, if it only
       hides written nodes; else NULL. See c/quotes.h. */
    const Tree *disguise;
    AstlOrigin origin;
    uint32_t arity;
};

typedef VECTOR(Tree *) Trees;
typedef VECTOR(uint32_t) Positions; /* of subtrees in their parents */

AstlSource *source_new(AstlVm *vm, const AstlSourceMethods *methods, void *data);
/* Takes a new tree as one of the source's, which lives as long as the VM, and lends it. */
Tree *source_adopt(const AstlSource *source, Tree *tree, const AstlOrigin *origin);

Tree *token_new(AstlVm *vm, String *literal, String *text);
Tree *token_from_text(AstlVm *vm, Value text);
/* Its children are NULL, for the caller to fill in. */
Tree *tree_new(AstlVm *vm, String *op, size_t arity);
/* Takes `subtree`. */
Tree *tree_over(AstlVm *vm, String *op, Tree *subtree);
/* `subtrees` holds trees. */
Tree *tree_from_list(AstlVm *vm, String *op, const List *subtrees);
/* Pushes `value` as a tree, or with `is_spliced` each of its elements. */
void push_subtrees(AstlVm *vm, List *subtrees, Value value, bool is_spliced);

/* Lent. */
Dict *tree_attributes(AstlVm *vm, Tree *tree);
/* The node alone, with a copy of its attributes. It shares its children. */
Tree *clone_node(AstlVm *vm, const Tree *tree);
Tree *clone_tree(AstlVm *vm, const Tree *tree);
/* Makes `target` like `source`. Fails if a tree would come to contain itself. */
void copy_tree(AstlVm *vm, Tree *target, const Tree *source);
bool tree_contains(AstlVm *vm, const Tree *tree, const Tree *part);
/* Compares operators and tokens, not attributes. */
bool trees_equal(AstlVm *vm, const Tree *left, const Tree *right);
bool has_name(const Tree *tree, const char *op);

void tree_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void tree_free(AstlVm *vm, void *object);

#endif
