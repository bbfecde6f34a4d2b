#include "cli/reports/patches.h"

#include <stdlib.h>

static int compare_patches(const void *left, const void *right) {
    size_t a = ((const AstlPatch *)left)->offset, b = ((const AstlPatch *)right)->offset;
    return (a > b) - (a < b);
}

void apply_patches(AstlVm *vm, Bytes original, AstlPatch *patches, size_t count, Buffer *to) {
    if (count)
        qsort(patches, count, sizeof *patches, compare_patches);
    size_t copied = 0;
    for (size_t i = 0; i < count; i++) {
        buffer_add(vm, to, original.start + copied, patches[i].offset - copied);
        buffer_add_text(vm, to, patches[i].text);
        copied = patches[i].offset + patches[i].length;
    }
    buffer_add(vm, to, original.start + copied, original.length - copied);
}
