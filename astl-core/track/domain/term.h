/* Terms name the values that a program computes. Equal terms have one address, so a value is
 * recognised however it is spelt, and a condition when it is tested again. */
#ifndef ASTL_TRACK_DOMAIN_TERM_H
#define ASTL_TRACK_DOMAIN_TERM_H

#include "flow/graph.h"
#include "track/domain/range.h"

typedef enum TermKind {
    TERM_CONSTANT,  /* number; `range` caches the set of just that */
    TERM_ADDRESS,   /* of `variable` */
    TERM_SYMBOL,    /* some value within `range` */
    TERM_OFFSET,    /* left + number; `left` is no constant and no offset */
    TERM_LOAD,      /* the `size` bytes that stood at left + number before anything was stored */
    TERM_OPERATION, /* the Operation `number` on left and right */
    TERM_TEST,      /* 1 if left is in `range`, else 0 */
} TermKind;

typedef enum Operation {
    /* The result of these may still lead to an object that an operand points to. */
    OPERATION_INDEX, /* the pointer `left`, moved by `right` */
    OPERATION_ADD,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_XOR,
    /* That of these does not. */
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_EQUAL,
    OPERATION_LESS,
    OPERATION_UNSIGNED_LESS,
    OPERATION_TRUNCATE,
    OPERATION_APPLY, /* a function without effects, to one more argument */
    OPERATION_OTHER, /* plus the step's variant */
} Operation;

typedef struct Term {
    uint8_t kind;
    uint8_t depth;
    bool is_from_entry : 1; /* made of constants, statics and parameters, so a caller can name it */
    bool is_fresh : 1;      /* it points to memory that nothing else did when it arose */
    bool is_unwritten : 1;  /* a symbol for the contents of memory that nothing has written to */
    bool may_have_escaped : 1; /* on some path */
    bool may_have_fact : 1;    /* likewise */
    bool may_be_related : 1;   /* as an operand in a fact; likewise */
    bool is_lasting : 1;       /* see `keep_term` */
    bool is_any_index : 1;     /* see join.c */
    bool is_spared : 1;
    bool is_in_table : 1; /* and not in the list of its `left` */
    bool has_users_in_table : 1;
    bool is_from_asm : 1;   /* such as the result of an atomic operation on a counter */
    uint8_t user_count : 3; /* of the terms in the list at `first_user` */
    uint16_t size;
    uint16_t pair; /* a hint for join.c */
    int64_t number;
    const struct Term *left, *right;
    union {
        const AstlVariable *variable;
        const Range *range;
    };
    const struct Term *first_user, *next_user; /* some that have this one as `left` */
    Tree *compared_as; /* the expression by which it was last compared as a pointer, or NULL */
    uint32_t id;
    uint32_t mark; /* for whoever walks a state */
} Term;

typedef struct Terms {
    AstlVm *vm;
    Arena arena;
    Map known;
    uint32_t count;
    VECTOR(Term *) recent; /* that may yet be swept, oldest first */
    Term *unused;          /* linked by `next_user` */
    Ranges ranges;
    const Term *zero;
    const Term *small[SMALL_CONSTANTS];
} Terms;

void terms_open(Terms *terms, AstlVm *vm);
void terms_close(Terms *terms);

/* The term and its operands survive every sweep, as constants do anyway. */
void keep_term(const Term *term);
/* Likewise, until `stop_sparing`. */
void spare_term(const Term *term);
void stop_sparing(Terms *terms);
/* Frees all other terms for reuse, but for the first `older` of Terms.recent. */
void sweep_terms(Terms *terms, size_t older);

const Term *constant_term(Terms *terms, int64_t number);
const Term *address_term(Terms *terms, const AstlVariable *variable);
Term *new_symbol(Terms *terms);
const Term *offset_term(Terms *terms, const Term *term, int64_t distance);
/* A term that would be very deep becomes a new symbol. */
const Term *load_term_at(Terms *terms, const Term *base, int64_t offset, uint32_t size);
/* The same load, known to point to memory that nothing else can reach. */
const Term *private_load_term(Terms *terms, const Term *load);
const Term *operation_term(Terms *terms, int64_t operation, const Term *left, const Term *right);
const Term *test_term(Terms *terms, const Term *term, const Range *range);
/* The same kind of term over other operands. */
const Term *rebuilt_term(Terms *terms, const Term *term, const Term *left, const Term *right);

/* Whether `part` is the term, or occurs in it. */
bool term_mentions(const Term *term, const Term *part);

static inline const Term *base_of(const Term *term) {
    return term->kind == TERM_OFFSET ? term->left : term;
}

static inline int64_t distance_of(const Term *term) {
    return term->kind == TERM_OFFSET ? term->number : 0;
}

static inline const Term *load_term(Terms *terms, const Term *address, uint32_t size) {
    return load_term_at(terms, base_of(address), distance_of(address), size);
}

static inline bool is_operation(const Term *term, Operation operation) {
    return term->kind == TERM_OPERATION && term->number == operation;
}

/* The start of what a pointer points into. */
static inline const Term *object_of(const Term *term) {
    while (term->kind == TERM_OFFSET || is_operation(term, OPERATION_INDEX))
        term = term->left;
    return term;
}

/* Whether a pointer to an operand's object can be got back from the term. */
static inline bool passes_on_operands(const Term *term) {
    return term->kind == TERM_OFFSET ||
           (term->kind == TERM_OPERATION && term->number <= OPERATION_XOR);
}

static inline bool is_local_address(const Term *term) {
    return term->kind == TERM_ADDRESS && term->variable->owner;
}

static inline bool is_plain_variable(const Term *term) {
    return is_local_address(term) && !term->variable->info.is_aggregate;
}

static inline bool is_static_address(const Term *term) {
    return term->kind == TERM_ADDRESS && !term->variable->owner;
}

#endif
