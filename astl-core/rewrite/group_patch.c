#include "rewrite/group_patch.h"

typedef VECTOR(AstlPatch) Patches;

static bool patch_each(Locator *locator, const Rewrite *rewrite, Patches *patches) {
    for (size_t i = 0; i < rewrite->changes.count; i++) {
        const Change *change = &rewrite->changes.items[i];
        AstlPatch patch;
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
static bool join_patches(Locator *locator, const Patches *patches, AstlPatch *whole) {
    if (patches->count == 0)
        return refuse(locator, "the rule changes nothing");
    sort_patches(patches->items, patches->count);
    for (size_t i = 1; i < patches->count; i++)
        if (patches->items[i].offset < patches->items[i - 1].offset + patches->items[i - 1].length)
            return refuse(locator, "two changes of the group are to the same text");
    *whole = patches->items[0];
    Buffer text = {0};
    size_t end = whole->offset, match_end = 0;
    for (size_t i = 0; i < patches->count; i++) {
        const AstlPatch *patch = &patches->items[i];
        buffer_add(locator->vm, &text, patch->original + end, patch->offset - end);
        buffer_add_text(locator->vm, &text, patch->text);
        end = patch->offset + patch->length;
        whole->match_offset = min_size(whole->match_offset, patch->match_offset);
        match_end = max_size(match_end, patch->match_offset + patch->match_length);
    }
    whole->length = end - whole->offset;
    whole->match_length = match_end - whole->match_offset;
    whole->text = intern_buffer(locator->vm, &text);
    return true;
}

bool make_whole_patch(Locator *locator, const Rewrite *rewrite, Tree *replacement,
                      AstlPatch *patch) {
    if (rewrite->changes.count == 0)
        return make_patch(locator, &rewrite->walk, replacement, patch);
    Patches patches = {0};
    bool is_made = patch_each(locator, rewrite, &patches) && join_patches(locator, &patches, patch);
    vector_free(locator->vm, &patches);
    return is_made;
}
