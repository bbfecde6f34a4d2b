/* What the tree's builder leaves for the graph's: GCC destroys a function's GENERIC as it makes
   GIMPLE of it, so each node that a statement may stem from is marked with what survives. */
#ifndef PLUGIN_GENERIC_MARKS_H
#define PLUGIN_GENERIC_MARKS_H

#include "gcc.h"

enum class Role : uint8_t {
    CALL,
    STORE,
    TEST,  /* a condition with no `&&` or `||` in it */
    LOGIC, /* `&&` or `||` that GCC evaluates without a jump */
    SWITCH,
    RETURN,
    JUMP, /* a loop or goto */
    LABEL,
    ASSEMBLY,
    ACCESS, /* a member, an element, or what a pointer points to */
    VALUE,  /* any other operation */
};

struct Mark {
    AstlTree *node;
    location_t location; /* that the statement should have; pure */
    uint32_t signature;
    Role role;
    bool is_negated = false;     /* a TEST's node is the opposite of what GCC tests */
    bool is_piecewise = false;   /* a STORE takes several statements */
    bool is_conditional = false; /* a STORE of `c ? a : b`, which GCC may make in each arm */
    bool is_used = false;
};

struct Declared {
    tree variable;
    AstlTree *node;
    AstlTree *block;
    uint32_t position; /* the number of marks before it */
};

struct FunctionSource {
    AstlTree *definition = nullptr;
    AstlSiteId site = 0;
    Vector<Mark> marks; /* in the order of GIMPLE's statements */
    Vector<Declared> declarations;
};

/* The statement that last set each temporary. */
using Definitions = hash_map<tree, gimple *>;

/* A hash of the variables, members and callees at the top of an expression. It ignores what
   folding and gimplifying change: conversions, operators, constants, order and temporaries. */
uint32_t signature(tree expression, Definitions *definitions = nullptr);
uint32_t signature(tree left, tree right, Definitions *definitions);

/* `callee` is the pointer that is called. */
uint32_t call_signature(tree callee, unsigned arguments, Definitions *definitions = nullptr);

/* __builtin_expect and its like, which return their first argument. */
bool is_hint(const_tree function);

#endif
