/* Expressions as messages name them. This is not a printer: it drops casts and cuts off depth. */
#include "c/spelling.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

enum { DEEPEST = 12, LONGEST_AS_WRITTEN = 60 };

typedef enum Binding { LOOSE, PREFIX, POSTFIX } Binding;

typedef struct Form {
    const char *op;
    const char *before, *between, *after;
    Binding binding;
} Form;

static const Form forms[] = {
    {"->", "", "->", "", POSTFIX},        {".", "", ".", "", POSTFIX},
    {"[]", "", "[", "]", POSTFIX},        {"postfix++", "", "", "++", POSTFIX},
    {"postfix--", "", "", "--", POSTFIX}, {"pointer_dereference", "*", "", "", PREFIX},
    {"address_of", "&", "", "", PREFIX},  {"prefix++", "++", "", "", PREFIX},
    {"prefix--", "--", "", "", PREFIX},   {"unary-", "-", "", "", PREFIX},
    {"!", "!", "", "", PREFIX},           {"~", "~", "", "", PREFIX},
};

static const Form *form_of(const Tree *tree) {
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        if (has_name(tree, forms[i].op) && tree->arity > 0)
            return &forms[i];
    return NULL;
}

static bool is_infix(const Tree *tree) {
    return tree->arity == 2 && ispunct((unsigned char)tree->name->bytes[0]);
}

static void rebuild(AstlVm *vm, Buffer *to, const Tree *tree, Binding needed, int depth);

static void rebuild_call(AstlVm *vm, Buffer *to, const Tree *call, int depth) {
    rebuild(vm, to, call->children[0], POSTFIX, depth);
    buffer_add_text(vm, to, "(");
    for (size_t i = 1; i < call->arity; i++) {
        buffer_add_text(vm, to, i > 1 ? ", " : "");
        rebuild(vm, to, call->children[i], LOOSE, depth);
    }
    buffer_add_text(vm, to, ")");
}

static void rebuild(AstlVm *vm, Buffer *to, const Tree *tree, Binding needed, int depth) {
    while (tree->arity > 0 && (has_name(tree, "cast_expression") || tree->children[0]->is_token))
        tree = tree->children[tree->arity - 1];
    const Form *form = form_of(tree);
    if (tree->is_token) {
        buffer_add(vm, to, tree->name->bytes, tree->name->length);
    } else if (depth < DEEPEST && has_name(tree, "function_call") && tree->arity > 0) {
        rebuild_call(vm, to, tree, depth + 1);
    } else if (depth < DEEPEST && (form || is_infix(tree))) {
        bool is_wrapped = (form ? form->binding : LOOSE) < needed;
        buffer_format(vm, to, "%s%s", is_wrapped ? "(" : "", form ? form->before : "");
        rebuild(vm, to, tree->children[0], form ? form->binding : PREFIX, depth + 1);
        buffer_format(vm, to, form ? "%s" : " %s ", form ? form->between : tree->name->bytes);
        if (tree->arity > 1)
            rebuild(vm, to, tree->children[1], form ? LOOSE : PREFIX, depth + 1);
        buffer_format(vm, to, "%s%s", form ? form->after : "", is_wrapped ? ")" : "");
    } else {
        buffer_add_text(vm, to, "...");
    }
}

static bool has_constant(const Tree *tree, int depth) {
    for (size_t i = 0; depth < DEEPEST && i < tree->arity; i++)
        if (has_constant(tree->children[i], depth + 1))
            return true;
    return has_name(tree, "integer_constant");
}

/* The tree has lost only the names of constants, so the file is read only for their sake. */
void add_spelling(AstlVm *vm, Buffer *to, const Tree *tree) {
    bool is_plain = has_constant(tree, 0) && site_of(vm, tree).macro_count == 0;
    String *written = is_plain ? text_as_written(vm, tree) : NULL;
    if (written && written->length <= LONGEST_AS_WRITTEN && !strpbrk(written->bytes, "\r\n"))
        buffer_add(vm, to, written->bytes, written->length);
    else
        rebuild(vm, to, tree, LOOSE, 0);
    drop(vm, written);
}

static Value builtin_spelling(AstlVm *vm, Arguments arguments) {
    Buffer text = {0};
    add_spelling(vm, &text, argument_of_type(vm, arguments, 0, TYPE_TREE).tree);
    return object_value(string_from_buffer(vm, &text));
}

const Native spelling_builtins[] = {{"spelling", builtin_spelling, 1, 1}, {0}};
