/* The loaded rule files, compiled. */
#ifndef ASTL_RUNTIME_PROGRAM_H
#define ASTL_RUNTIME_PROGRAM_H

#include "language/runtime/error.h"
#include "language/runtime/rule_index.h"

/* Rules that run together. Each rule's code takes the node and `root`, and returns null if it
   does not match. */
typedef struct RuleSet {
    RuleIndex pre, post; /* print rules are all in `pre`, the strongest first */
} RuleSet;

typedef enum Associativity { ASSOCIATES_LEFT, ASSOCIATES_RIGHT, ASSOCIATES_NOT } Associativity;

typedef struct Priority {
    int level; /* higher binds tighter */
    Associativity associativity;
} Priority;

typedef struct OperatorRules {
    Map priorities;      /* by operator */
    String *parentheses; /* the operator that printing puts around an operand */
} OperatorRules;

/* Code that fills a table, or describes a finding, before any rule runs. */
typedef struct Initializer {
    Dict *target;
    const Code *code;
} Initializer;

/* `a("b")` among subnodes, perhaps under `as`: a named pattern, or a name and then a node. */
typedef struct AmbiguousUse {
    const RuleFile *file;
    struct Syntax *subnode;
} AmbiguousUse;

typedef struct RuleWarning {
    AstlError warning;
    Position position;
} RuleWarning;

typedef struct Program {
    VECTOR(const char *) libraries;
    VECTOR(const char *) admitted; /* see sandbox.h */
    VECTOR(RuleFile *) files;
    VECTOR(const RuleFile *) imports_first; /* the same, each behind all that it imports */
    Arena syntax_arena;                     /* dropped when loading ends */
    VECTOR(AmbiguousUse) ambiguous_uses;

    RuleSet attribution, transformation, printing; /* the regular sets */
    VECTOR(RuleIndex *) indexes;                   /* all, to free them */
    VECTOR(struct Machine *) machines;
    VECTOR(Initializer) initializers;
    VECTOR(RuleWarning) warnings;
    Function *main, *needs_system_body;
    OperatorRules operators;
    OperatorRules c_operators; /* the shipped ones, which a patch needs whatever the program has */
    Dict *descriptions;        /* of findings, by id */
    bool mentions_graph, mentions_root, mentions_open;
} Program;

#endif
