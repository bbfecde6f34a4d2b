/* Bounds that turn a runaway rule into an error. All are far above real use. */
#ifndef ASTL_LIMITS_H
#define ASTL_LIMITS_H

enum {
    MAX_SYNTAX_DEPTH = 2000,    /* bounds the recursion of the parser and the compiler */
    MAX_CALL_DEPTH = 200000,    /* Astl calling Astl */
    MAX_REENTRY_DEPTH = 200,    /* Astl calling C calling Astl, which uses the C stack */
    MAX_STACK_VALUES = 1 << 22, /* registers of all active calls */
    MAX_REGISTERS = 60000,      /* of one function */
    MAX_PATTERN_SIZE = 1 << 20, /* the parts of one pattern, with its named patterns in place */
    MAX_PRINT_DEPTH = 1 << 21,  /* of the nodes being printed */
    DEFAULT_BUDGET = 200000,    /* steps of a tracking machine in one function */
    MAX_STRING_BYTES = 1 << 30,
    MAX_INTEGER_BITS = 1 << 26,
};

#endif
