#include "generic/stack.h"

#include <stdlib.h>
#include <ucontext.h>

/* Only the pages that are touched take memory. The room to spare is for GCC's own functions, some
   of which recurse through a whole expression. */
enum { STACK_BYTES = 16 << 20 };

/* makecontext passes only integers. */
static struct {
    void (*function)(void *);
    void *data;
} starting;

static void start(void) {
    starting.function(starting.data);
}

static bool switch_to(void *stack) {
    ucontext_t caller, callee;
    if (getcontext(&callee) != 0)
        return false;
    callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = STACK_BYTES};
    callee.uc_link = &caller;
    makecontext(&callee, start, 0);
    return swapcontext(&caller, &callee) == 0;
}

void stack_call_on_new(void (*function)(void *), void *data) {
    void *stack = malloc(STACK_BYTES);
    starting.function = function;
    starting.data = data;
    if (!stack || !switch_to(stack))
        function(data);
    free(stack);
}
