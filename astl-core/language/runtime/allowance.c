#include "language/runtime/allowance.h"

#include "language/runtime/limits.h"
#include "language/runtime/vm.h"

#include <inttypes.h>

enum { MEBIBYTE = 1 << 20, FEWEST_BYTES_BETWEEN_COLLECTIONS = 32 * MEBIBYTE };

/* Half of the range leaves room for all that units add. */
static const int64_t UNBOUNDED = INT64_MAX / 2;

void allowance_start(AstlVm *vm) {
    vm->allowance = (Allowance){.steps = MAX_STEPS, .bytes = (size_t)MAX_MEBIBYTES * MEBIBYTE};
    plan_collection_by_size(vm);
}

void allow_for_script(AstlVm *vm) {
    if (!vm->host.is_sandboxed)
        vm->allowance.steps = UNBOUNDED;
}

void allow_for_unit(AstlVm *vm, size_t containers, size_t bytes) {
    vm->allowance.steps += (int64_t)containers * STEPS_FOR_NODE;
    vm->allowance.bytes += bytes * BYTES_FOR_UNIT_BYTE;
    vm->heap.next_collection += containers * 2;
    plan_collection_by_size(vm);
}

void fail_out_of_steps(AstlVm *vm) {
    fail(vm, "%s takes more steps than the limit of %" PRId64 ": an endless loop?",
         vm->frames[1].code->title, vm->allowance.steps);
}

void charge_for_block(AstlVm *vm, size_t size) {
    Allowance *allowance = &vm->allowance;
    if (vm->base.allocator.live_bytes > allowance->bytes) {
        size_t limit = allowance->bytes / MEBIBYTE;
        allowance->bytes = SIZE_MAX; /* the result file is still to be written */
        fail(vm, "the rules need more memory than the limit of %zu MiB", limit);
    }
    allowance->steps_left -= (int64_t)(size / BYTES_OF_STEP);
    /* A few dead cycles can hold long strings, so their number alone does not tell. */
    if (vm->base.allocator.live_bytes > allowance->collection_bytes && vm->frame != vm->frames)
        vm->heap.next_collection = 0;
}

void plan_collection_by_size(AstlVm *vm) {
    vm->allowance.collection_bytes =
        vm->base.allocator.live_bytes * 2 + FEWEST_BYTES_BETWEEN_COLLECTIONS;
}
