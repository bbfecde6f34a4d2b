#include "c/written.h"

#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

Quotes *quotes_of(AstlVm *vm) {
    if (!vm->quotes) {
        vm->quotes = ARENA_NEW(vm, lasting_arena(vm), Quotes);
        vm->quotes->vm = vm;
    }
    return vm->quotes;
}

void quotes_close(AstlVm *vm) {
    Quotes *quotes = vm->quotes;
    if (!quotes)
        return;
    for (size_t i = 0; i < quotes->files.count; i++) {
        text_free((Text *)quotes->files.items[i]->text);
        vector_free(vm, &quotes->files.items[i]->anchors);
    }
    for (size_t i = 0; i < quotes->hidden_lists.count; i++)
        vector_free(vm, quotes->hidden_lists.items[i]);
    vector_free(vm, &quotes->hidden_lists);
    vector_free(vm, &quotes->files);
    vector_free(vm, &quotes->anchors);
    vector_free(vm, &quotes->matches);
    map_free(vm, &quotes->files_by_path);
    map_free(vm, &quotes->nodes);
    map_free(vm, &quotes->parsed);
    map_free(vm, &quotes->globals);
}

/* ---- Files ---------------------------------------------------------------------------------- */

CodeFile *new_code_file(Quotes *quotes, const char *bytes, size_t length) {
    CodeFile *file = ARENA_NEW(quotes->vm, lasting_arena(quotes->vm), CodeFile);
    vector_push(quotes->vm, &quotes->files, file);
    file->text = bytes ? text_of_bytes(quotes->vm, bytes, length) : NULL;
    return file;
}

void add_anchor(Quotes *quotes, const String *token) {
    for (size_t i = 0; i < quotes->anchors.count; i++)
        if (quotes->anchors.items[i] == token)
            return;
    vector_push(quotes->vm, &quotes->anchors, token);
}

static void find_anchors(const Quotes *quotes, CodeFile *file) {
    uint64_t lengths[UINT8_MAX + 1] = {0}; /* by first byte, as bits */
    for (size_t i = 0; i < quotes->anchors.count; i++) {
        const String *anchor = quotes->anchors.items[i];
        lengths[(unsigned char)anchor->bytes[0]] |= UINT64_C(1) << anchor->length % 64;
    }
    for (Token token = 0, last = text_last_token(file->text); token <= last; token++) {
        Spelling spelling = text_spelling(file->text, token);
        if (!(lengths[(unsigned char)*spelling.start] >> spelling.length % 64 & 1))
            continue;
        for (size_t i = 0; i < quotes->anchors.count; i++)
            if (text_is(file->text, token, quotes->anchors.items[i]->bytes))
                vector_push(quotes->vm, &file->anchors, token);
    }
}

const CodeFile *code_file(Quotes *quotes, const char *path) {
    const String *name = symbol(quotes->vm, path ? path : "");
    CodeFile *file = map_get(&quotes->files_by_path, KEY(name), 0);
    if (file)
        return file;
    const SourceFile *bytes = source_file(quotes->vm, name->bytes);
    file = new_code_file(quotes, bytes->text, bytes->length);
    file->path = name->bytes;
    map_put(quotes->vm, &quotes->files_by_path, KEY(name), 0, file);
    find_anchors(quotes, file);
    return file;
}

bool has_anchor(const CodeFile *file, Extent extent) {
    size_t low = 0, high = file->anchors.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (file->anchors.items[middle] < extent.first)
            low = middle + 1;
        else
            high = middle;
    }
    return low < file->anchors.count && file->anchors.items[low] <= extent.last;
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

const Written *own_writing(const AstlVm *vm, const Tree *node) {
    const Written *written = vm->quotes ? written_at(vm->quotes, node) : NULL;
    return written && written->tree == node ? written : NULL;
}

static bool has_changed(const Quotes *quotes, const Tree *node) {
    Trees pending = {0};
    while (node && !related(quotes, node, IS_CHANGED)) {
        for (size_t i = 0; i < node->arity; i++)
            vector_push(quotes->vm, &pending, node->children[i]);
        node = pending.count ? vector_pop(&pending) : NULL;
    }
    vector_free(quotes->vm, &pending);
    return node != NULL;
}

const Written *writing_of(const Quotes *quotes, const Tree *node) {
    const Written *written = written_at(quotes, node);
    return written && quotes->has_changes && has_changed(quotes, node) ? NULL : written;
}

Tree *own_text(const Quotes *quotes, Tree *node) {
    const Written *own = writing_of(quotes, node) ? related(quotes, node, OWN_TEXT) : NULL;
    return own ? own->tree : node;
}

/* Only what a host made is pinned, and only that is ever read. */
void quotes_note_change(AstlVm *vm, const Tree *node) {
    if (vm->quotes && node->header.is_pinned) {
        vm->quotes->has_changes = true;
        mark(vm->quotes, node, IS_CHANGED);
    }
}

void quotes_begin_rewrite(AstlVm *vm) {
    if (vm->quotes)
        vm->quotes->matches.count = 0;
}

const Trees *hidden_nodes(const AstlVm *vm, const Tree *node) {
    return node->disguise ? related(vm->quotes, node, HIDES) : NULL;
}

void place_written_node(const AstlVm *vm, const Tree *node, AstlSiteInfo *site) {
    const Written *written = own_writing(vm, node);
    if (!written || !extent_is_known(written->extent))
        return;
    const Text *text = written->file->text;
    *site = (AstlSiteInfo){.file = written->file->path,
                           .caret = text_first_byte(text, written->caret),
                           .first = text_first_byte(text, written->extent.first),
                           .last = text_last_byte(text, written->extent.last),
                           .in_system_header = site->in_system_header};
}
