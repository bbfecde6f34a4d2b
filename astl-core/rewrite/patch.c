#include "rewrite/patch.h"

#include "c/written_match.h"
#include "rewrite/render.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_MATCH_DEPTH = 1000 };

const Kept *find_kept(const Patcher *patcher, const Tree *node) {
    size_t number = KEY(map_get(&patcher->kept_by_node, KEY(node), 0));
    return number ? &patcher->kept.items[number - 1] : NULL;
}

/* The nodes of a tree, parents first. */
static Trees nodes_of(AstlVm *vm, const Tree *root) {
    Trees nodes = {0};
    vector_push(vm, &nodes, (Tree *)root);
    for (size_t next = 0; next < nodes.count; next++)
        for (size_t i = 0; i < nodes.items[next]->arity; i++)
            vector_push(vm, &nodes, nodes.items[next]->children[i]);
    return nodes;
}

/* ---- Narrowing. Where a rule changes one subtree only, the patch is for that subtree. -------- */

static bool uses_siblings(AstlVm *vm, const Tree *replacement, const Tree *parent,
                          size_t position) {
    Map used = {0};
    Trees nodes = nodes_of(vm, replacement);
    for (size_t i = 0; i < nodes.count; i++)
        map_add(vm, &used, KEY(nodes.items[i]), 0);
    vector_free(vm, &nodes);
    bool does = map_get(&used, KEY(parent), 0);
    for (size_t i = 0; i < parent->arity && !does; i++) {
        if (i != position)
            nodes = nodes_of(vm, parent->children[i]);
        for (size_t k = 0; k < nodes.count; k++)
            does |= map_get(&used, KEY(nodes.items[k]), 0) != NULL;
        vector_free(vm, &nodes);
    }
    map_free(vm, &used);
    return does;
}

bool changes_to_type(const Tree *old, const Tree *replacement, size_t position) {
    return has_name(replacement->children[position], "type_name") &&
           !has_name(old->children[position], "type_name");
}

/* The position of the only subtree that differs; else the arity. */
static size_t only_change(AstlVm *vm, const Tree *old, const Tree *replacement) {
    size_t position = old->arity;
    if (replacement->is_token || old->name != replacement->name || old->arity != replacement->arity)
        return position;
    for (size_t i = 0; i < old->arity; i++) {
        if (trees_equal(vm, old->children[i], replacement->children[i]))
            continue;
        if (position != old->arity || old->children[i]->is_token ||
            has_name(old->children[i], "empty") || changes_to_type(old, replacement, i))
            return old->arity;
        position = i;
    }
    return position == old->arity ||
                   uses_siblings(vm, replacement->children[position], old, position)
               ? old->arity
               : position;
}

static Tree *narrow(AstlVm *vm, Lineage *lineage, Tree *replacement) {
    for (;;) {
        const Tree *old = vector_last(&lineage->nodes);
        size_t position = only_change(vm, old, replacement);
        if (position == old->arity)
            return replacement;
        vector_push(vm, &lineage->nodes, old->children[position]);
        vector_push(vm, &lineage->positions, (uint32_t)position);
        replacement = replacement->children[position];
    }
}

/* ---- Kept subtrees -------------------------------------------------------------------------- */

/* A node of the match is known by its address. So that a rule may rebuild a leaf around its token,
   or clone a subtree, it is also known by that token, and by its site. */
static Map index_originals(AstlVm *vm, const Tree *match) {
    Map originals = {0};
    Trees nodes = nodes_of(vm, match);
    for (size_t i = 0; i < nodes.count; i++) {
        Tree *node = nodes.items[i];
        if (node->is_token || has_name(node, "empty"))
            continue;
        map_put(vm, &originals, KEY(node), 0, node);
        if (leaf_token(node))
            map_put(vm, &originals, KEY(leaf_token(node)), KEY(node->name), node);
        if (node->origin.site)
            map_put(vm, &originals, node->origin.site, KEY(node->name), node);
    }
    vector_free(vm, &nodes);
    return originals;
}

static const Tree *original_of(AstlVm *vm, const Map *originals, const Tree *node) {
    const Tree *original = map_get(originals, KEY(node), 0);
    if (!original && leaf_token(node))
        original = map_get(originals, KEY(leaf_token(node)), KEY(node->name));
    if (!original && node->origin.site)
        original = map_get(originals, node->origin.site, KEY(node->name));
    return original && trees_equal(vm, original, node) ? original : NULL;
}

static void keep(Patcher *patcher, const Tree *original, const Tree *use) {
    AstlVm *vm = patcher->locator.vm;
    if (!find_kept(patcher, original)) {
        vector_push(vm, &patcher->kept, (Kept){original, NO_EXTENT});
        map_put(vm, &patcher->kept_by_node, KEY(original), 0, key_pointer(patcher->kept.count));
    }
    map_put(vm, &patcher->kept_by_node, KEY(use), 0,
            map_get(&patcher->kept_by_node, KEY(original), 0));
}

/* The tree has the value of a constant, not its name: one from elsewhere cannot be printed. */
static bool find_kept_subtrees(Patcher *patcher, const Tree *match, Tree *replacement) {
    AstlVm *vm = patcher->locator.vm;
    Map originals = index_originals(vm, match);
    Trees pending = {0};
    bool is_sound = true;
    for (Tree *node = replacement; node; node = pending.count ? vector_pop(&pending) : NULL) {
        const Tree *original = original_of(vm, &originals, node);
        if (original)
            keep(patcher, original, node);
        else if (is_literal_node(node) && leaf_token(node) && leaf_token(node)->source)
            is_sound =
                refuse(&patcher->locator, "the rule copies a constant from outside the match");
        for (size_t i = 0; !original && i < node->arity; i++)
            vector_push(vm, &pending, node->children[i]);
    }
    vector_free(vm, &pending);
    map_free(vm, &originals);
    return is_sound;
}

static bool keeps_a_part(const Patcher *patcher, const Tree *node) {
    Trees nodes = nodes_of(patcher->locator.vm, node);
    bool does = false;
    for (size_t i = 1; i < nodes.count && !does; i++)
        does = find_kept(patcher, nodes.items[i]) != NULL;
    vector_free(patcher->locator.vm, &nodes);
    return does;
}

static bool is_null_pointer(const Locator *locator, const Tree *node, Extent extent) {
    return is_literal_node(node) && extent.first == extent.last &&
           is_among(text_spelling(locator->file->text, extent.first), "NULL nullptr");
}

static bool keep_extent(Patcher *patcher, const Kept *kept, Extent extent) {
    Locator *locator = &patcher->locator;
    patcher->kept.items[kept - patcher->kept.items].extent = extent;
    if (!extent_is_known(extent))
        return refuse(locator, "the extent of a part of the code is not known");
    bool is_tame = is_statement_node(kept->node)
                       ? has_tame_macros(locator->macros, locator->file->text, extent)
                       : has_name(kept->node, "type_name") ||
                             level_of(locator->macros, locator->file->text, extent) != LEVEL_BROKEN;
    return is_tame || refuse(locator, "a part of the code cannot be moved safely");
}

/* A declarator's node says nothing of a storage class, a qualifier or how a length is written. */
static bool place_declared_name(Patcher *patcher, const Tree *declarator, Extent extent) {
    Locator *locator = &patcher->locator;
    const Text *text = locator->file->text;
    for (Token token = extent.first; token <= extent.last; token++) {
        Spelling word = text_spelling(text, token);
        if ((!text_is_word(text, token) && !text_is(text, token, "*")) ||
            is_among(word, "static extern register const volatile _Thread_local __thread") ||
            find_macro(locator->macros, word))
            return refuse(locator, "the declaration says more than a type and a name");
    }
    const Kept *name = find_kept(patcher, declarator->children[0]);
    return !name || keep_extent(patcher, name, (Extent){extent.last, extent.last});
}

/* Finds the text of each kept subtree. All else is about to be lost, so it must say no more than
   the tree does: no macro, no cast and no statement that the rule has not seen. */
static bool place_subtrees(Patcher *patcher, const Tree *node, Extent extent, int depth) {
    Locator *locator = &patcher->locator;
    const Kept *kept = find_kept(patcher, node);
    bool goes_on = keeps_a_part(patcher, node);
    if (kept && !keep_extent(patcher, kept, extent))
        return false;
    if ((kept && !goes_on) || is_absent(node, extent) || is_null_pointer(locator, node, extent))
        return true;
    if (depth > MAX_MATCH_DEPTH)
        return refuse(locator, "the code is nested too deeply");
    if (!kept && has_name(node, "direct_declarator") && node->arity == 1)
        return place_declared_name(patcher, node, extent);
    Form form;
    if (!split(locator, node, extent, &form))
        return false;
    bool is_placed =
        kept || is_statement_node(node) ||
        form.whole.first == extent_without_parentheses(locator->file->text, extent).first ||
        refuse(locator, "the text has a cast that the tree has not");
    goes_on |= depth == 0 || is_statement_node(node);
    for (size_t i = 0; goes_on && is_placed && i < form.part_count; i++)
        if (!kept || find_kept(patcher, node->children[i]) ||
            keeps_a_part(patcher, node->children[i]))
            is_placed =
                place_subtrees(patcher, node->children[i], part_of(locator, &form, i), depth + 1);
    return is_placed;
}

static bool has_placed_all(Patcher *patcher) {
    for (size_t i = 0; i < patcher->kept.count; i++)
        if (!extent_is_known(patcher->kept.items[i].extent))
            return refuse(&patcher->locator, "the extent of a part of the code is not known");
    return true;
}

/* ---- The patch ------------------------------------------------------------------------------ */

/* What an expression needs to stand in the place of the last node. */
static Level needed_level(Locator *locator, const Lineage *lineage, Extent extent) {
    const Text *text = locator->file->text;
    size_t depth = lineage->positions.count;
    Level needed = level_of(locator->macros, locator->file->text, extent);
    if (is_among(text_spelling(text, extent.first - 1), "( [ { , ;") &&
        is_among(text_spelling(text, extent.last + 1), ") ] } , ;") && needed > LEVEL_ASSIGNMENT)
        needed = LEVEL_ASSIGNMENT;
    Extent outer;
    Form form;
    if (depth == 0 || !locate(locator, lineage, depth - 1, &outer) ||
        !split(locator, lineage->nodes.items[depth - 1], outer, &form))
        return needed;
    size_t position = vector_last(&lineage->positions);
    return extents_equal(part_of(locator, &form, position), extent)
               ? operand_level(form.node->name->bytes, position)
               : needed;
}

/* The text to replace: the node's own, unless the replacement keeps the node whole. */
static bool find_place(Patcher *patcher, const Lineage *lineage, size_t depth, Extent *extent) {
    Locator *locator = &patcher->locator;
    const Tree *node = lineage->nodes.items[depth];
    if (!locate(locator, lineage, depth, extent))
        return false;
    if (find_kept(patcher, node))
        return true;
    Form form;
    if (!split(locator, node, *extent, &form))
        return false;
    *extent = form.whole;
    return true;
}

static size_t end_of(const Text *text, Token token) {
    return text_offset(text, token) + text_spelling(text, token).length;
}

/* The expressions between the match and the changed node must be what the rule took them for. */
static bool check_path(Patcher *patcher, const Lineage *lineage, size_t depth, AstlPatch *patch) {
    const Text *text = patcher->locator.file->text;
    for (; depth + 1 < lineage->nodes.count; depth++) {
        const Tree *node = lineage->nodes.items[depth];
        bool is_expression =
            !is_statement_node(node) &&
            !is_name_among(node->name->bytes,
                           "translation_unit function_definition parameter_list direct_declarator");
        Extent extent;
        if (!find_place(patcher, lineage, depth, &extent)) {
            if (is_expression)
                return false;
        } else if (extent_is_known(extent) && patch->match_length == 0) {
            patch->match_offset = text_offset(text, extent.first);
            patch->match_length = end_of(text, extent.last) - patch->match_offset;
        }
    }
    return true;
}

static const char *line_end_at(const Text *text, Token token) {
    const char *at = text_spelling(text, token).start;
    const char *end = at + strcspn(at, "\r\n");
    if (!*end) {
        at -= text_offset(text, token);
        end = at + strcspn(at, "\r\n");
    }
    return *end != '\r' ? "\n" : end[1] == '\n' ? "\r\n" : "\r";
}

static void finish_patch(Patcher *patcher, Extent extent, AstlPatch *patch) {
    AstlVm *vm = patcher->locator.vm;
    const Text *text = patcher->locator.file->text;
    patch->offset = text_offset(text, extent.first);
    patch->length = end_of(text, extent.last) - patch->offset;
    if (patch->match_length == 0) {
        patch->match_offset = patch->offset;
        patch->match_length = patch->length;
    }
    const char *old = text_spelling(text, extent.first).start;
    Buffer whole = {0};
    buffer_add_text(vm, &whole,
                    patch->offset && would_join(old[-1], patcher->text.items[0]) ? " " : "");
    buffer_add(vm, &whole, patcher->text.items, patcher->text.count);
    if (would_join(vector_last(&whole), old[patch->length]))
        buffer_add_char(vm, &whole, ' ');
    patch->text = intern_buffer(vm, &whole);
}

static bool patch_lineage(Patcher *patcher, Lineage *lineage, Tree *replacement, AstlPatch *patch) {
    Locator *locator = &patcher->locator;
    size_t match_depth = lineage->positions.count;
    replacement = narrow(locator->vm, lineage, replacement);
    const Tree *old = vector_last(&lineage->nodes);
    Extent extent;
    if (!check_surroundings(locator, old, lineage->nodes.items[match_depth]) ||
        !check_path(patcher, lineage, match_depth, patch) ||
        !find_kept_subtrees(patcher, old, replacement) ||
        !find_place(patcher, lineage, lineage->positions.count, &extent) ||
        !check_extent(locator, extent))
        return false;
    if (has_name(old, "declaration") && !text_is(locator->file->text, extent.last, ";"))
        return refuse(locator, "the declaration shares its text with others");
    patcher->line_end = line_end_at(locator->file->text, extent.first);
    if (!place_subtrees(patcher, old, extent, 0) || !has_placed_all(patcher) ||
        !render(patcher, old, extent, replacement,
                is_statement_node(old) ? LEVEL_BROKEN : needed_level(locator, lineage, extent)))
        return false;
    finish_patch(patcher, extent, patch);
    return true;
}

static bool patch_match(Locator *locator, const Walk *walk, Tree *match, Tree *replacement,
                        AstlPatch *patch) {
    AstlVm *vm = locator->vm;
    if (trees_equal(vm, match, replacement))
        return refuse(locator, "the rule changes nothing");
    Walk place = walk_copy(walk);
    Lineage lineage = {place.ancestry, place.positions};
    vector_push(vm, &lineage.nodes, match);
    Patcher patcher = {.locator = *locator};
    const SourceFile *file = source_file(vm, locator->file->path);
    *patch = (AstlPatch){
        .file = locator->file->path, .original = file->text, .original_length = file->length};
    bool is_made = patch_lineage(&patcher, &lineage, replacement, patch);
    locator->reason = patcher.locator.reason;
    vector_free(vm, &lineage.nodes);
    vector_free(vm, &lineage.positions);
    vector_free(vm, &patcher.kept);
    vector_free(vm, &patcher.text);
    map_free(vm, &patcher.kept_by_node);
    return is_made;
}

bool make_patch(Locator *locator, const Walk *walk, Tree *replacement, AstlPatch *patch) {
    Tree *match = walk->node;
    const char *objection = spell_out(locator->vm, &match, &replacement);
    bool is_made = objection ? refuse(locator, objection)
                             : patch_match(locator, walk, match, replacement, patch);
    drop(locator->vm, match);
    drop(locator->vm, replacement);
    return is_made;
}

static int compare_patches(const void *left, const void *right) {
    size_t a = ((const AstlPatch *)left)->offset, b = ((const AstlPatch *)right)->offset;
    return (a > b) - (a < b);
}

void sort_patches(AstlPatch *patches, size_t count) {
    if (count)
        qsort(patches, count, sizeof *patches, compare_patches);
}
