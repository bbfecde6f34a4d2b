/* Bounds that turn a runaway rule into an error. All are far above real use. */
#ifndef ASTL_RUNTIME_LIMITS_H
#define ASTL_RUNTIME_LIMITS_H

enum {
    MAX_SYNTAX_DEPTH = 2000,    /* bounds the recursion of the parser and the compiler */
    MAX_CALL_DEPTH = 200000,    /* Astl calling Astl */
    MAX_REENTRY_DEPTH = 200,    /* Astl calling C calling Astl, which uses the C stack */
    MAX_STACK_VALUES = 1 << 22, /* registers of all active calls */
    MAX_REGISTERS = 60000,      /* of one function */
    MAX_PATTERN_SIZE = 1 << 20, /* the parts of one pattern, with its named patterns in place */
    MAX_PRINT_DEPTH = 1 << 21,  /* of the nodes being printed */
    MAX_STRING_BYTES = 1 << 30,
    MAX_INTEGER_BITS = 1 << 26,
    MAX_STEPS = 500000000,      /* see allowance.h */
    STEPS_FOR_NODE = 10000,     /* more, for each node of the units */
    MAX_MEBIBYTES = 4096,       /* of memory */
    BYTES_FOR_UNIT_BYTE = 8,    /* more, for each byte that the units take */
    MAX_REGEX_STEPS = 20000000, /* of one search */
    REGEX_STEPS_FOR_BYTE = 100, /* more, for each byte that is searched */
    MAX_REGEX_MEBIBYTES = 256,  /* to remember where a search can go back to */
};

#endif
