#include "cli/reports/patches.h"

#include "rewrite/patch.h"

void apply_patches(AstlVm *vm, Bytes original, AstlPatch *patches, size_t count, Buffer *to) {
    sort_patches(patches, count);
    size_t copied = 0;
    for (size_t i = 0; i < count; i++) {
        buffer_add(vm, to, original.start + copied, patches[i].offset - copied);
        buffer_add_text(vm, to, patches[i].text);
        copied = patches[i].offset + patches[i].length;
    }
    buffer_add(vm, to, original.start + copied, original.length - copied);
}
