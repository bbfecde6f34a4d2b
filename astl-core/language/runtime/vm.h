/* The state of one machine. */
#ifndef ASTL_VM_H
#define ASTL_VM_H

#include "language/runtime/program.h"
#include "findings/finding.h"
#include "rewrite/rewrites.h"
#include "language/runtime/allowance.h"
#include "language/runtime/bytecode.h"
#include "language/runtime/error.h"
#include "language/runtime/heap.h"
#include "base/map.h"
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
    Allocator allocator;
    Heap heap;
    InternTable interned;
    Arena arena; /* for what lives as long as the VM */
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
    const struct Admitted *admitted; /* see language/runtime/sandbox.c */
    Value root;
    bool root_is_fixed;
    Dict *graph;
    Stream *output;
    Stream *streams;
    Map regexes;
    mpz_t big_result;

    VECTOR(AstlSource *) sources;
    VECTOR(AstlFunction *) all_functions; /* with a flow graph from a host */
    VECTOR(AstlFunction *) functions;     /* those of them that link_graph has joined */
    VECTOR(AstlVariable *) variables;     /* that no function owns */
    FlowNode *unit_node;
    int64_t call_count;
    Map linked_variables; /* by link name */
    Map source_files;     /* by path */
    Map facts;            /* see language/runtime/reflection.c */
    Findings findings;
    Rewrites rewrites;
    struct Quotes *quotes; /* NULL unless the program has any */
    size_t budget;
    struct Trace *trace; /* or NULL */
    struct Stats *stats; /* or NULL */

    /* What the innermost running rule works on; each is NULL outside its kind of rule. */
    struct Ancestry *ancestry;
    struct Activation *activation;
    bool has_read_instance; /* its state or a private variable; for whoever clears this */
    struct Rewrite *rewrite;
    const struct Mutation *mutation;

    AstlStatus status;
    int exit_code;
    jmp_buf on_failure;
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
