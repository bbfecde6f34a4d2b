#include "rewrite/group_patch.h"

#include "language/runtime/vm.h"

#include <stdlib.h>

typedef VECTOR(Patch) Patches;

static int compare_starts(const void *left, const void *right) {
    size_t a = ((const Patch *)left)->start, b = ((const Patch *)right)->start;
    return (a > b) - (a < b);
}

static bool patch_each(Tie *tie, const Rewrite *rewrite, Patches *patches) {
    for (size_t i = 0; i < rewrite->changes.count; i++) {
        const Change *change = &rewrite->changes.items[i];
        Patch patch;
        /* A rule may be there only to require something. */
        if (trees_equal(tie->vm, change->place.node, change->replacement))
            continue;
        if (!make_patch(tie, &change->place, change->replacement, &patch))
            return false;
        vector_push(tie->vm, patches, patch);
    }
    return true;
}

/* The text between the patches stays as it is. */
static bool join_patches(Tie *tie, const Patches *patches, Patch *whole) {
    if (patches->count == 0)
        return refuse(tie, "the rule changes nothing");
    qsort(patches->items, patches->count, sizeof(Patch), compare_starts);
    for (size_t i = 1; i < patches->count; i++)
        if (patches->items[i].start < patches->items[i - 1].end)
            return refuse(tie, "two changes of the group are to the same text");
    const char *original = source_file(tie->vm, tie->file->path)->text;
    Buffer text = {0};
    *whole = patches->items[0];
    whole->end = whole->start;
    for (const Patch *patch = patches->items; patch < patches->items + patches->count; patch++) {
        buffer_add(tie->vm, &text, original + whole->end, patch->start - whole->end);
        buffer_add(tie->vm, &text, patch->text->bytes, patch->text->length);
        whole->end = patch->end;
        if (whole->match_start > patch->match_start)
            whole->match_start = patch->match_start;
        if (whole->match_end < patch->match_end)
            whole->match_end = patch->match_end;
    }
    whole->text = string_from_buffer(tie->vm, &text);
    return true;
}

bool make_whole_patch(Tie *tie, const Rewrite *rewrite, Tree *replacement, Patch *patch) {
    if (rewrite->changes.count == 0)
        return make_patch(tie, &rewrite->walk, replacement, patch);
    Patches patches = {0};
    bool is_made = patch_each(tie, rewrite, &patches) && join_patches(tie, &patches, patch);
    for (size_t i = 0; i < patches.count; i++)
        drop(tie->vm, patches.items[i].text);
    vector_free(tie->vm, &patches);
    return is_made;
}
