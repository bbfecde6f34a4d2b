/* The instruction set of the VM, which works on registers.
 *
 * R[x] is a register and K[x] a constant. A jump goes `c` instructions on from the next one.
 * "on flag" means that it jumps if the test's result equals `flag`; "or jump" that it jumps if
 * the test fails. */
#ifndef ASTL_RUNTIME_BYTECODE_H
#define ASTL_RUNTIME_BYTECODE_H

#include "language/runtime/value.h"

typedef enum Opcode {
    OP_MOVE,    /* R[a] = R[b] */
    OP_TAKE,    /* R[a] = R[b], which becomes null */
    OP_CLEAR,   /* b registers from R[a] on let go of their objects */
    OP_LOAD,    /* R[a] = K[c] */
    OP_INTEGER, /* R[a] = c */

    OP_BOX,         /* R[a] = a new cell that holds R[a] */
    OP_GET_CELL,    /* R[a] = what the cell R[c] holds */
    OP_SET_CELL,    /* the reverse */
    OP_GET_CAPTURE, /* R[a] = what the closure's cell c holds */
    OP_SET_CAPTURE, /* the reverse */
    OP_GET_PRIVATE, /* R[a] = the instance's private variable c */
    OP_SET_PRIVATE, /* the reverse */
    OP_GET_SHARED,  /* R[a] = the instance's shared variable c */
    OP_SET_SHARED,  /* the reverse */
    OP_GET_ROOT,    /* R[a] = root */
    OP_SET_ROOT,    /* the reverse */
    OP_GET_CONTEXT, /* R[a] = the ContextName c of the running rule */

    OP_ADD,               /* R[a] = R[b] + R[c]; with flag, nothing reads R[b] again */
    OP_SUBTRACT,          /* R[a] = R[b] - R[c] */
    OP_MULTIPLY,          /* R[a] = R[b] * R[c] */
    OP_DIVIDE,            /* R[a] = R[b] div R[c] */
    OP_MODULO,            /* R[a] = R[b] mod R[c] */
    OP_POWER,             /* R[a] = R[b] ^ R[c] */
    OP_ADD_CONSTANT,      /* R[a] = R[b] + c */
    OP_MULTIPLY_CONSTANT, /* R[a] = R[b] * c */
    OP_DIVIDE_CONSTANT,   /* R[a] = R[b] div c, where c > 0 */
    OP_MODULO_CONSTANT,   /* R[a] = R[b] mod c, likewise */
    OP_NEGATE,            /* R[a] = -R[b] */
    OP_REPEAT,            /* R[a] = R[b] x R[c] */
    OP_CONCATENATE,       /* R[a] = R[b] & R[c], with room for d more bytes */
    OP_SEARCH,            /* R[a] = R[b] =~ R[c] */
    OP_ADD_UPDATE,        /* R[a] += R[b]; c references to R[a] are about to be replaced */
    OP_SUBTRACT_UPDATE,   /* R[a] -= R[b]; likewise */
    OP_APPEND_UPDATE,     /* R[a] &= R[b]; likewise */

    OP_JUMP,
    OP_SKIP,           /* jumps over R[a] instructions */
    OP_JUMP_TRUE,      /* on flag: R[a] */
    OP_JUMP_NULL,      /* on flag: R[a] == null */
    OP_JUMP_EQUAL,     /* on flag: R[a] == R[b] */
    OP_JUMP_LESS,      /* on flag: R[a] < R[b] */
    OP_JUMP_EQUAL_TO,  /* on flag: R[a] == b */
    OP_JUMP_LESS_THAN, /* on flag: R[a] < b */
    OP_JUMP_HAS_KEY,   /* on flag: exists R[a]{R[b]} */
    OP_JUMP_HAS_INDEX, /* on flag: exists R[a][R[b]] */
    OP_BEGIN_ITEMS,    /* R[a] = R[a] as a list; R[a+1] = 0 */
    OP_BEGIN_ENTRIES,  /* R[a] = the sorted keys of R[a], each followed by its value; R[a+1] = 0 */
    OP_NEXT,           /* if R[a] has b more items: put them in R[a+2]..., and jump */

    OP_GET_FIELD,  /* R[a] = R[b]{K[c]} */
    OP_SET_FIELD,  /* the reverse */
    OP_GET_KEY,    /* R[a] = R[b]{R[c]} */
    OP_SET_KEY,    /* the reverse */
    OP_GET_INDEX,  /* R[a] = R[b][R[c]] */
    OP_SET_INDEX,  /* the reverse */
    OP_DELETE_KEY, /* delete R[a]{R[b]} */

    OP_NEW_LIST,     /* R[a] = [] */
    OP_PUSH,         /* push(R[a], R[b]) */
    OP_NEW_DICT,     /* R[a] = {}, with room for b entries */
    OP_ADD_FIELD,    /* as OP_SET_FIELD, where R[b] is such a new dictionary */
    OP_PUSH_SUBTREE, /* pushes R[b] as a tree onto R[a]; with flag, each of its elements */
    OP_NEW_TREE,     /* R[a] = a node with the operator K[c] over the list R[a] */

    OP_CLOSURE,       /* R[a] = a closure of the nested code c */
    OP_METHOD,        /* R[a] = the machine's function c, on the running instance */
    OP_CALL,          /* R[a] = R[a](b arguments from R[a+1] on) */
    OP_CALL_CONSTANT, /* R[a] = K[c](likewise) */
    OP_CALL_KNOWN,    /* the same, where K[c] is a global function with b parameters */
    OP_RETURN,        /* returns R[a]; with flag, null */

    /* The parts of a tree are its subtrees, and those of a list its items. */
    OP_IS_OPERATOR,   /* R[a] has the operator K[b], one in that set, or (for null) any, or jump */
    OP_IS_LIST,       /* R[a] is a list, or jump */
    OP_HAS_PARTS,     /* R[a] has b parts (with flag, at least b), or jump */
    OP_COUNT_PARTS,   /* R[a] = the number of R[b]'s parts, plus c */
    OP_PART,          /* R[a] = part c (with flag, R[d] + c) of R[b]; -1 is the last */
    OP_PARTS,         /* R[a] = a list of R[b]'s parts from R[d] on and before R[c] */
    OP_IS_LITERAL,    /* R[a] has the literal K[b], or one in that set, or jump */
    OP_SEARCH_TOKEN,  /* R[a] has a literal, and R[d] = that =~ K[b] is a match, or jump */
    OP_IS_SAME,       /* R[a] (with flag, a sequence) equals the variable R[b], or jump */
    OP_IS_PRESENT,    /* R[a] is neither null nor false, or jump */
    OP_BEGIN_WITHIN,  /* R[a] = a search through R[b] and all below it */
    OP_NEXT_WITHIN,   /* R[a] = the next value of the search R[b], or jump */
    OP_BEGIN_CONTEXT, /* R[a] = the number of the matched node's ancestors */
    OP_ANCESTOR,      /* R[a] = the ancestor at depth --R[b], or jump */
    OP_IS_HERE,       /* R[a] is the matched node R[0] or one of its ancestors, or jump */

    OP_ON_LABEL, /* the edge's label is in the set K[b], or jump */
    OP_IN_STATE, /* the machine's state is in the set K[b], or jump */
    OP_CREATE,   /* the machine creates an instance, or jump */
    OP_ACT,      /* the machine takes the Action b, to the state c or with the node R[a] */
    OP_REPLACE,  /* the matched node is replaced by R[a] */
    OP_TRACE,    /* the rule has come to step c of the trace, which looks at R[a] */
    OPCODES
} Opcode;

typedef struct Instruction {
    uint8_t opcode;
    bool flag;
    uint16_t a, b, d;
    int32_t c;
} Instruction;

/* The names that mean something only while a rule of a machine or a print rule runs. */
typedef enum ContextName {
    CONTEXT_NODE,
    CONTEXT_LABEL,
    CONTEXT_STATE,
    CONTEXT_ENDLESS_RECURSION,
    CONTEXT_LOCATION,
    CONTEXT_RULE_NAME,
} ContextName;

/* Where a closure finds a cell when it is made: in a register or a cell of the enclosing call. */
typedef struct Capture {
    bool is_register;
    uint16_t index;
} Capture;

/* A compiled function or rule. It lives as long as the VM, and its constants are pinned. */
typedef struct Code {
    const Instruction *instructions;
    const uint32_t *offsets; /* of each instruction's source in the unit's text */
    const Value *constants;
    const struct Code **nested;
    const Capture *captures;
    const struct RuleFile *file;
    const char *title; /* for call stacks: "'main'", "an attribution rule" */
    uint16_t capture_count, parameter_count, register_count;
    bool is_variadic; /* then its one parameter is `args` */
} Code;

#endif
