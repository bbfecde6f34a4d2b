/* What the tests of track/domain/ share: seeded numbers, and a VM with nothing but memory. */
#include "track/domain/domain.h"

#include <stdlib.h>

static uint64_t seed;

static uint32_t below(uint32_t limit) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (uint32_t)(seed >> 33) % limit;
}

static void charge_nothing(AstlVm *vm, size_t size) {}

static AstlVm bare_vm = {.base.hooks.charge = charge_nothing};
static unsigned bounds_met;

const char *count_bound(AstlVm *vm, const char *why) {
    bounds_met++;
    return why;
}

#define EXPECT(condition) \
    ((condition) ? (void)0 : (printf("round %ld: not so: %s\n", round_number, #condition), exit(1)))
static long round_number;
