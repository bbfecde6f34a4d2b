#include "rewrite/group_patch.h"

#include <stdlib.h>

typedef VECTOR(Patch) Patches;

static int compare_starts(const void *left, const void *right) {
    size_t a = ((const Patch *)left)->start, b = ((const Patch *)right)->start;
    return (a > b) - (a < b);
}

static bool patch_each(Locator *locator, const Rewrite *rewrite, Patches *patches) {
    for (size_t i = 0; i < rewrite->changes.count; i++) {
        const Change *change = &rewrite->changes.items[i];
        Patch patch;
        /* A rule may be there only to require something. */
        if (trees_equal(locator->vm, change->place.node, change->replacement))
            continue;
        if (!make_patch(locator, &change->place, change->replacement, &patch))
            return false;
        vector_push(locator->vm, patches, patch);
    }
    return true;
}

/* The text between the patches stays as it is. */
static bool join_patches(Locator *locator, const Patches *patches, Patch *whole) {
    if (patches->count == 0)
        return refuse(locator, "the rule changes nothing");
    qsort(patches->items, patches->count, sizeof(Patch), compare_starts);
    for (size_t i = 1; i < patches->count; i++)
        if (patches->items[i].start < patches->items[i - 1].end)
            return refuse(locator, "two changes of the group are to the same text");
    const char *original = source_file(locator->vm, locator->file->path)->text;
    Buffer text = {0};
    *whole = patches->items[0];
    whole->end = whole->start;
    for (const Patch *patch = patches->items; patch < patches->items + patches->count; patch++) {
        buffer_add(locator->vm, &text, original + whole->end, patch->start - whole->end);
        buffer_add(locator->vm, &text, patch->text->bytes, patch->text->length);
        whole->end = patch->end;
        if (whole->match_start > patch->match_start)
            whole->match_start = patch->match_start;
        if (whole->match_end < patch->match_end)
            whole->match_end = patch->match_end;
    }
    whole->text = string_from_buffer(locator->vm, &text);
    return true;
}

bool make_whole_patch(Locator *locator, const Rewrite *rewrite, Tree *replacement, Patch *patch) {
    if (rewrite->changes.count == 0)
        return make_patch(locator, &rewrite->walk, replacement, patch);
    Patches patches = {0};
    bool is_made = patch_each(locator, rewrite, &patches) && join_patches(locator, &patches, patch);
    for (size_t i = 0; i < patches.count; i++)
        drop(locator->vm, patches.items[i].text);
    vector_free(locator->vm, &patches);
    return is_made;
}
