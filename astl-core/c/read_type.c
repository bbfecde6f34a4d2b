/* A type is kept as its text. The work is to tell it from an expression. */
#include "c/reader.h"

#include "language/runtime/vm.h"

#include <string.h>

enum { LONGEST_TEMPLATE_ARGUMENTS = 64 };

bool looks_at_type_keyword(const Reader *reader, int ahead) {
    return looks_at(reader, ahead,
                    "int char void unsigned const struct long short float double signed union enum "
                    "volatile static extern register _Bool _Complex _Atomic __int128 typeof "
                    "__typeof__ __typeof");
}

Token past_template_arguments(const Reader *reader, Token open) {
    int depth = 0;
    for (int ahead = open - reader->at; ahead < LONGEST_TEMPLATE_ARGUMENTS; ahead++) {
        depth += looks_at(reader, ahead, "<") - looks_at(reader, ahead, ">") -
                 2 * looks_at(reader, ahead, ">>");
        if (depth <= 0)
            return depth == 0 && reader->at + ahead > open ? reader->at + ahead + 1 : NO_TOKEN;
        if (!looks_at_word(reader, ahead) && !looks_at(reader, ahead, "< > >> :: , * &") &&
            !text_is_literal(reader->file->text, reader->at + ahead))
            break;
    }
    return NO_TOKEN;
}

/* How far ahead the parentheses that open here close; 0 if none do. */
static int closes_ahead(const Reader *reader) {
    Token close = text_partner(reader->file->text, reader->at);
    return looks_at(reader, 0, "(") && close != NO_TOKEN && close <= reader->last
               ? close - reader->at
               : 0;
}

bool opens_type(const Reader *reader) {
    int close = closes_ahead(reader);
    return close && looks_at_word(reader, 1) &&
           (looks_at_type_keyword(reader, 1) || looks_at_type_keyword(reader, 2) ||
            looks_at(reader, close - 1, "* & const restrict __restrict"));
}

/* The tree lacks local typedefs, macros, and C++'s types. Of those, only macros are put in
   parentheses for no reason, and they are in capitals. */
static bool names_type(const Reader *reader, const String *name) {
    const Tree *declared = find_declared(reader->quotes, reader->source, reader->visible, name);
    if (declared)
        return strcmp(describe_object(reader->quotes, declared).kind, "type") == 0;
    return looks_at(reader, 3, "(") ||
           (reader->visible && strpbrk(name->bytes, "abcdefghijklmnopqrstuvwxyz"));
}

/* `(a) - b` depends on what `a` is. A quote has no reason to put a lone name in parentheses, unless
   it is a hole. */
bool opens_cast(const Reader *reader) {
    int close = closes_ahead(reader);
    if (!close || !looks_at_word(reader, 1))
        return false;
    if (opens_type(reader))
        return true;
    for (int ahead = 2; ahead < close; ahead += 2)
        if (!looks_at(reader, ahead, "::"))
            return false;
    Token next = reader->at + close + 1;
    if (looks_at_name(reader, close + 1) || looks_at(reader, close + 1, "sizeof ~ ! {") ||
        (next <= reader->last && text_is_literal(reader->file->text, next)))
        return true;
    if (close != 2 || !looks_at(reader, 3, "( - + * &"))
        return false;
    if (in_quote(reader))
        return !looks_at_hole(reader, 1) || looks_at(reader, 3, "(");
    Reader name = *reader;
    name.at++;
    return names_type(reader, symbol(reader->quotes->vm, current_spelling(&name)));
}

/* With blanks as the compiler's spelling of a type has them. */
static void add_type_token(const Reader *reader, Buffer *text) {
    AstlVm *vm = reader->quotes->vm;
    bool follows_word = looks_at_word(reader, -1) || looks_at(reader, -1, ",");
    if (text->count && follows_word && (looks_at_word(reader, 0) || looks_at(reader, 0, "* & ( [")))
        buffer_add_char(vm, text, ' ');
    buffer_add_text(vm, text, current_spelling(reader));
}

/* type = {token} [hole] {token} */
Tree *read_type(Reader *reader, Token end) {
    AstlVm *vm = reader->quotes->vm;
    Token first = reader->at;
    if (in_quote(reader) && !looks_at_word(reader, 0))
        return give_up(reader, "a type");
    Buffer text = {0};
    Tree *hole = NULL;
    while (reader->at < end && !reader->expected) {
        if (!looks_at_hole(reader, 0)) {
            add_type_token(reader, &text);
            reader->at++;
        } else if (hole || looks_at(reader, 0, "$") || looks_at(reader, -1, "* [ (")) {
            hole = reader->at == first && !looks_at(reader, 0, "$")
                       ? read_name(reader)
                       : give_up(reader, "a type with at most one '$' name, before any '*'");
        } else {
            hole = read_name(reader);
        }
    }
    Spelling spelling = {text.count ? text.items : "", text.count};
    Tree *type = hole ? NODE_FROM(reader, "type_name", first, first, hole,
                                  written_token(vm, spelling, spelling))
                      : leaf_from(reader, "type_name", first, first, spelling, spelling);
    vector_free(vm, &text);
    return type;
}
