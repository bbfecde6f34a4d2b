/* language/ is Astl itself, and knows nothing of C. syntax/ parses a rule file, compile/ turns that
 * into bytecode, runtime/ runs it, and tree/ applies rules to syntax trees.
 *
 * This folder, runtime/, has the values, the VM that runs bytecode, and the general builtins. What
 * holds at all times:
 *
 * - Objects are counted, and cycles are collected. Arguments are borrowed and results owned.
 * - The VM holds the language's state only. It calls the other parts through hooks.h, and has just
 *   an opaque pointer to the state of each.
 * - Rules are charged for their steps and their memory (allowance.h), so an endless loop in one
 *   ends in an error, and at the same point on every computer.
 *
 * Read value.h and bytecode.h first, then interpreter.c. */
#ifndef ASTL_RUNTIME_VM_H
#define ASTL_RUNTIME_VM_H

#include "language/runtime/allowance.h"
#include "language/runtime/hooks.h"
#include "language/runtime/program.h"
#include "language/runtime/text.h"

#include <gmp.h>

typedef struct Frame {
    const Code *code;
    const Instruction *next;
    Value *registers;
    Cell *const *cells;
    Instance *instance;
} Frame;

/* Symbols that C code needs often. */
typedef struct Names {
    String *empty, *astnode, *branch, *object, *open, *root;
    String *entry, *exit, *call, *actual_call, *rtn, *return_, *close_block, *varinit_end, *t, *f;
} Names;

struct AstlVm {
    Base base; /* must be the first */
    Hooks hooks;
    Heap heap;
    InternTable interned;
    Names names;

    /* Neither array ever moves, so C code may keep pointers into them across calls. Registers
       above those of the active calls hold no objects. */
    Value *stack;
    Frame *frames; /* the first is not a call */
    Frame *frame;
    unsigned native_depth;
    Allowance allowance;

    Program program;
    AstlHost host;
    bool has_reached_outside;
    Value root;
    bool root_is_fixed;
    Dict *graph;
    Stream *output;
    Stream *streams;
    Map regexes;
    mpz_t big_result;

    VECTOR(AstlSource *) sources;
    Map source_files;    /* by path */
    Map reflections;     /* see reflection.c */
    struct Trace *trace; /* or NULL */
    struct Stats *stats; /* or NULL */

    /* The state of the other parts. host/ owns it, and nothing in language/ looks inside. */
    struct Quotes *quotes; /* NULL unless the program has any */
    struct Graphs *graphs;
    struct Findings *findings;
    struct TrackerSettings *tracker_settings;
    struct Rewrites *rewrites;

    /* What the innermost running rule works on; each is NULL outside its kind of rule. Whoever
       runs rules keeps them current. */
    Trees *ancestry; /* the nodes above the one being matched, the root first */
    struct Activation *activation;
    bool has_read_instance; /* its state or a private variable; for whoever clears this */
    struct Rewrite *rewrite;
    const struct Mutation *mutation;

    int exit_code;
    Failure failure;
    char lost_output[512]; /* the first failure to write, as a message */
};

/* Fills the tables and the findings' descriptions, once. */
void run_initializers(AstlVm *vm);

/* Around C code that calls back into Astl, to bound the use of the C stack. */
void enter_native(AstlVm *vm);

static inline void leave_native(AstlVm *vm) {
    vm->native_depth--;
}

#endif
