#include "c/reader.h"

#include "language/runtime/vm.h"

#include <string.h>

#define MAX_READ_DEPTH 200
#define TEXT_OF(number) #number
#define LIMIT_TEXT(number) "the limit of " TEXT_OF(number)

bool looks_at(const Reader *reader, int ahead, const char *words) {
    Token token = reader->at + ahead;
    return token <= reader->last && is_among(text_spelling(reader->file->text, token), words);
}

bool looks_at_word(const Reader *reader, int ahead) {
    return reader->at + ahead <= reader->last &&
           text_is_word(reader->file->text, reader->at + ahead);
}

bool looks_at_hole(const Reader *reader, int ahead) {
    return in_quote(reader) && looks_at_word(reader, ahead) &&
           *text_spelling(reader->file->text, reader->at + ahead).start == '$';
}

bool looks_at_ellipsis(const Reader *reader, int ahead) {
    return in_quote(reader) && looks_at(reader, ahead, ".") && looks_at(reader, ahead + 1, ".") &&
           looks_at(reader, ahead + 2, ".");
}

bool looks_at_name(const Reader *reader, int ahead) {
    return looks_at_word(reader, ahead) && !looks_at_type_keyword(reader, ahead) &&
           !looks_at(reader, ahead,
                     "if else while do for switch case default goto break continue return sizeof");
}

bool takes(Reader *reader, const char *token) {
    bool is_next = reader->at <= reader->last && text_is(reader->file->text, reader->at, token);
    reader->at += is_next;
    return is_next;
}

void require(Reader *reader, const char *token) {
    if (!takes(reader, token))
        give_up(reader, token);
}

Tree *give_up(Reader *reader, const char *expected) {
    if (!reader->expected) {
        reader->expected = expected;
        reader->failed_at = reader->at;
    }
    reader->at = reader->last + 1;
    return node_from(reader, "empty", reader->at, reader->at, NULL, 0);
}

bool go_deeper(Reader *reader) {
    if (reader->depth == MAX_READ_DEPTH)
        give_up(reader, "code that is nested less deeply than " LIMIT_TEXT(MAX_READ_DEPTH));
    else
        reader->depth++;
    return !reader->expected;
}

Written *written_for(const Reader *reader, const Tree *node) {
    return related(reader->quotes, node, WRITTEN_AS);
}

Tree *node_from(Reader *reader, const char *op, Token first, Token caret, Tree *const *subtrees,
                size_t count) {
    static Tree stand_in;
    if (reader->is_skimming)
        return &stand_in;
    AstlVm *vm = reader->quotes->vm;
    Written *written = ARENA_NEW(vm, lasting_arena(vm), Written);
    *written = (Written){.tree = pin(vm, tree_new(vm, symbol(vm, op), count)),
                         .file = reader->file,
                         .extent = {first, reader->at - 1},
                         .caret = caret};
    map_put(vm, &reader->quotes->nodes, KEY(written->tree), WRITTEN_AS, written);
    if (reader->is_for_patch && !reader->expected)
        map_put(vm, &reader->quotes->parsed, KEY(reader->file), place_key(first, reader->at - 1),
                written);
    for (size_t i = 0; i < count; i++) {
        written->tree->children[i] = hold(subtrees[i]);
        if (!subtrees[i]->is_token)
            written_for(reader, subtrees[i])->parent = written;
    }
    return written->tree;
}

Tree *node_from_list(Reader *reader, const char *op, Token first, Token caret, Trees *subtrees) {
    Tree *node = node_from(reader, op, first, caret, subtrees->items, subtrees->count);
    vector_free(reader->quotes->vm, subtrees);
    return node;
}

Tree *leaf_from(Reader *reader, const char *op, Token first, Token caret, Spelling literal,
                Spelling text) {
    Tree *token = reader->is_skimming ? NULL : written_token(reader->quotes->vm, literal, text);
    return NODE_FROM(reader, op, first, caret, token);
}

Tree *written_token(AstlVm *vm, Spelling literal, Spelling text) {
    return pin(vm, token_new(vm, pin(vm, intern(vm, literal.start, literal.length)),
                             pin(vm, intern(vm, text.start, text.length))));
}

const char *current_spelling(const Reader *reader) {
    AstlVm *vm = reader->quotes->vm;
    Spelling spelling = text_spelling(reader->file->text, reader->at);
    return ((const String *)pin(vm, intern(vm, spelling.start, spelling.length)))->bytes;
}
