// One allocation and one release, under each shape of control flow.
// { dg-rules "memory.ast" }
#include <stdlib.h>

extern int coin(void);
extern void inspect(const void *block);
static const int yes = 1;
static int no, level = 3, verbose;

static int enabled(void) {
    return 1;
}

void set_verbose(int on) {
    verbose = on;
}

void constant_releases(void) {
    long *cell = malloc(8);
    if (yes)
        free(cell);
}

void unwritten_static_never_releases(void) {
    long *cell = malloc(8);
    if (no)
        free(cell);
} // { dg-warning "memory-leak" }

void unwritten_number_releases(void) {
    long *cell = malloc(8);
    if (level != 3)
        inspect(cell);
    else
        free(cell);
}

void written_static_may_not_release(void) {
    long *cell = malloc(8);
    if (!verbose)
        free(cell);
} // { dg-warning "memory-leak" }

void constant_function_releases(void) {
    long *cell = NULL;
    if (enabled())
        cell = malloc(8);
    if (enabled())
        free(cell);
}

void constant_function_releases_again(long *cell) {
    free(cell);
    if (enabled())
        free(cell); // { dg-warning "double-free" }
}

void two_tosses_differ(void) {
    long *cell = NULL;
    if (coin())
        cell = malloc(8);
    if (coin())
        free(cell);
} // { dg-warning "memory-leak" }

void switch_picks_the_release(void) {
    long *cell = malloc(8);
    switch (level) {
    case 3: free(cell); break;
    default: inspect(cell);
    }
}

void switch_falls_through(long *cell, int how) {
    switch (how) {
    case 0: free(cell);
    case 1: inspect(cell); // { dg-warning "use-after-free" }
    }
}

void endless_loops_run_once(void) {
    long *cell;
    while (1) {
        cell = malloc(8);
        break;
    }
    while (1) {
        free(cell);
        break;
    }
}

void counted_loop_runs_once(long *cell) {
    for (int i = 0; i < 1; i++)
        free(cell);
}

void counted_loop_runs_twice(long *cell) {
    for (int i = 0; i < 2; i++)
        free(cell); // { dg-warning "double-free" }
}

void goto_skips_the_release(void) {
    long *cell = malloc(8);
    goto look;
    free(cell);
look:
    inspect(cell);
} // { dg-warning "memory-leak" }

void goto_skips_the_first_release(long *cell) {
    goto last;
    free(cell);
last:
    free(cell);
}

void breaks_out_of_a_single_pass(void) {
    long *cell = NULL;
    do {
        if (coin())
            break;
        cell = malloc(8);
        if (coin())
            break;
        inspect(cell);
    } while (0);
    free(cell);
}
