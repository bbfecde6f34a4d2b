/* syntax/: from the names of rule files to parse trees. rule_file.h finds and reads a file with all
 * that it imports, lexer.h cuts it into tokens, and parser.h builds the nodes below.
 *
 * The first mistake ends the load, with its place. Every node keeps its offset in the file, for
 * later errors. Parse trees live in one arena, which is dropped when the rules are compiled.
 *
 * The parse_ files are one recursive-descent parser, with each production above its function. Read
 * parse_file.c first. */
#ifndef ASTL_SYNTAX_SYNTAX_H
#define ASTL_SYNTAX_SYNTAX_H

#include "language/syntax/lexer.h"

/* Each line lists what the node uses, its three children in order. A plural is a list through
   `next`, `?` may be NULL, and `-` is a child that is not used. */
typedef enum SyntaxKind {
    SYNTAX_CONSTANT,    /* value */
    SYNTAX_NAME,        /* name */
    SYNTAX_FIELD,       /* name; owner */
    SYNTAX_KEY,         /* owner, key */
    SYNTAX_INDEX,       /* owner, index */
    SYNTAX_CALL,        /* callee, arguments */
    SYNTAX_LIST,        /* items */
    SYNTAX_DICT,        /* pairs */
    SYNTAX_PAIR,        /* name; value */
    SYNTAX_TREE,        /* name is the operator; subnodes */
    SYNTAX_SPLICE,      /* what stands before `...` */
    SYNTAX_BIND,        /* name; what stands before `as` */
    SYNTAX_FUNCTION,    /* name?; flag if it has no parameter list; parameters, block */
    SYNTAX_EXISTS,      /* designator */
    SYNTAX_NOT,         /* operand */
    SYNTAX_NEGATE,      /* operand */
    SYNTAX_BINARY,      /* token; left, right */
    SYNTAX_CONDITIONAL, /* test, then, else */
    SYNTAX_ASSIGN,      /* token; designator, value */
    SYNTAX_INCREMENT,   /* token; flag if postfix; designator */
    SYNTAX_MATCHES,     /* flag for `all`; subject, pattern */

    SYNTAX_BLOCK,   /* statements; an expression is a statement too */
    SYNTAX_VAR,     /* name; in a machine, token is `shared` or `private`; value? */
    SYNTAX_DELETE,  /* designator */
    SYNTAX_IF,      /* branches */
    SYNTAX_BRANCH,  /* test?, block */
    SYNTAX_WHILE,   /* test, block */
    SYNTAX_FOREACH, /* names, collection, block */
    SYNTAX_RETURN,  /* value? */

    /* Patterns. A constant, which matches a token, and a name are patterns too. Among subnodes, so
       is the splice of a name or of SYNTAX_ANY. */
    SYNTAX_PATTERN, /* operators, subnodes */
    SYNTAX_ITEMS,   /* -, subnodes; matches a list */
    SYNTAX_REGEX,   /* value; name? after `as` */
    SYNTAX_ANY,     /* nothing */
    SYNTAX_AS,      /* name; pattern */
    SYNTAX_EITHER,  /* patterns */
    SYNTAX_BOTH,    /* patterns */
    SYNTAX_UNLESS,  /* pattern */
    SYNTAX_WITHIN,  /* pattern */
    SYNTAX_GUARD,   /* pattern, condition */
    SYNTAX_VIEW,    /* value is a function of the subject, and null or false from it a mismatch;
                       a pattern for that result, and one that only indexes the rule */
    SYNTAX_USE,     /* name of a pattern; flag if it could be a name and a node; arguments */
    SYNTAX_CONTEXT, /* flag if negated; pattern */
    SYNTAX_MATCH,   /* pattern, contexts, condition? */

    SYNTAX_RULE,     /* name?; flag for `post`; match, and a block, rewrite, group or text */
    SYNTAX_REWRITE,  /* block?, subnode, block? */
    SYNTAX_GROUP,    /* rules; the token of an optional one is `?` */
    SYNTAX_TEXT,     /* pieces: constants (an integer starts a line at that indentation), and: */
    SYNTAX_EMBEDDED, /* the expression in `${}` */
    SYNTAX_INSERT,   /* the name after `$`, the text before `$...`? */

    SYNTAX_MACHINE_RULE, /* token is `create`, `on` or neither; match?, at?, alternatives */
    SYNTAX_AT,           /* node types, condition? */
    SYNTAX_ALTERNATIVE,  /* labels, states, action */
    SYNTAX_ACTION,       /* token; name? of a state; the argument of `cache`?, block? */

    SYNTAX_IMPORT,        /* name */
    SYNTAX_LIBRARY,       /* name */
    SYNTAX_OPSET,         /* name; operators */
    SYNTAX_OPERATORS,     /* priorities */
    SYNTAX_PRIORITY,      /* token; operators */
    SYNTAX_RULE_SET,      /* name?; token is its first keyword; rules */
    SYNTAX_MACHINE,       /* name; flag if abstract; states, members, the base's name? */
    SYNTAX_FINDING,       /* name; dictionary */
    SYNTAX_TABLE,         /* name; flag for `+=`; value */
    SYNTAX_NAMED_PATTERN, /* name; parameters, pattern */
} SyntaxKind;

typedef struct Syntax {
    SyntaxKind kind;
    TokenKind token;
    uint32_t offset;
    uint16_t height;
    bool flag;
    bool assigns;      /* it or a node below changes a variable */
    bool has_closures; /* it or a node below is a function */
    String *name;
    Value value; /* pinned */
    struct Syntax *first, *second, *third;
    struct Syntax *next;
} Syntax;

/* Returns the file's clauses and definitions, allocated in `arena`. */
Syntax *parse_rule_file(AstlVm *vm, const RuleFile *file, Arena *arena);

/* Whether `name` is used or bound in `syntax` or below it. */
bool mentions_name(const Syntax *syntax, const String *name);

static inline bool is_constant_of(const Syntax *syntax, Type type) {
    return syntax && syntax->kind == SYNTAX_CONSTANT && syntax->value.type == type;
}

static inline size_t syntax_count(const Syntax *list) {
    size_t count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

#endif
