/* The steps and the memory that rules may use. Both are counted, so no result depends on the clock,
 * and both grow with the code that the rules are run on.
 *
 * A step is about one instruction. Only what can repeat is charged: a jump backwards for the
 * instructions that it passes, a call, and work in proportion to a size. */
#ifndef ASTL_RUNTIME_ALLOWANCE_H
#define ASTL_RUNTIME_ALLOWANCE_H

#include "astl.h"

enum { STEPS_IN_FULL = 4, STEPS_OF_CALL = 16, STEPS_OF_BUILTIN = 64, BYTES_OF_STEP = 8 };

typedef struct Allowance {
    int64_t steps_left;
    int64_t steps;           /* for each rule that the core starts, with all that it calls */
    size_t bytes;            /* the most that may be live */
    size_t collection_bytes; /* with more, garbage is looked for */
} Allowance;

void allowance_start(AstlVm *vm);
/* A script may run for as long as its user likes, but not in the sandbox. */
void allow_for_script(AstlVm *vm);
/* For a unit that has arrived, of so many containers and bytes, none of which is garbage. */
void allow_for_unit(AstlVm *vm, size_t containers, size_t bytes);

_Noreturn void fail_out_of_steps(AstlVm *vm);
/* For BaseHooks. */
void charge_for_block(AstlVm *vm, size_t size);
/* After a collection. */
void plan_collection_by_size(AstlVm *vm);

#endif
