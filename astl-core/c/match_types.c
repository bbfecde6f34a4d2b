#include "c/match_types.h"

#include "c/names.h"
#include "c/parser.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { CONST = 1, VOLATILE = 2, MOST_LAYERS = 8, LONGEST_BASE = 256 };

/* A type's text, taken apart: `const char *[]` is a base under two layers. */
typedef struct TypeText {
    char base[LONGEST_BASE];
    size_t base_length;           /* in the text */
    char layers[MOST_LAYERS + 1]; /* '*' or '[', the innermost first, from 1 on */
    uint8_t qualifiers[MOST_LAYERS + 1];
    size_t layer_count;
    bool is_opaque; /* it has parentheses or the like, so only its whole text can be compared */
} TypeText;

/* The words of an integer type may come in any order, and some may be left out. */
typedef struct Specifiers {
    int longs;
    bool is_signed, is_unsigned, is_short;
    Spelling name;
} Specifiers;

static void note_word(Spelling word, Specifiers *specifiers, uint8_t *qualifiers) {
    *qualifiers |= is_among(word, "const") ? CONST : is_among(word, "volatile") ? VOLATILE : 0;
    specifiers->longs += is_among(word, "long");
    specifiers->is_signed |= is_among(word, "signed");
    specifiers->is_unsigned |= is_among(word, "unsigned");
    specifiers->is_short |= is_among(word, "short");
    if (!is_among(word, "const volatile long signed unsigned short int struct union enum static "
                        "extern register restrict __restrict"))
        specifiers->name = is_among(word, "_Bool") ? (Spelling){"bool", 4} : word;
}

static TypeText take_apart(const char *text) {
    TypeText type = {.base_length = strcspn(text, "*["), .is_opaque = strpbrk(text, "(<&")};
    Specifiers words = {.name = {"", 0}};
    for (const char *at = text; *at && !type.is_opaque;) {
        size_t length = strcspn(at, " *[:");
        if (length)
            note_word((Spelling){at, length}, &words, &type.qualifiers[type.layer_count]);
        else if (*at == '*' || *at == '[')
            type.layers[++type.layer_count] = *at;
        type.is_opaque = type.layer_count == MOST_LAYERS;
        at += length ? length : *at == '[' ? strcspn(at, "]") + (strchr(at, ']') != NULL) : 1;
    }
    (void)snprintf(type.base, sizeof type.base, "%d %d %d %d %.*s", words.longs, words.is_short,
                   words.is_unsigned, words.is_signed && is_among(words.name, "char"),
                   (int)words.name.length, words.name.start);
    return type;
}

static const char *text_of(const Tree *type_name) {
    return type_name->children[type_name->arity - 1]->text->bytes;
}

static bool has_hole(const Tree *pattern) {
    return pattern->arity == 2;
}

static bool differ_in_blanks_only(const char *left, const char *right) {
    for (;; left++, right++) {
        left += strspn(left, " ");
        right += strspn(right, " ");
        if (*left != *right || !*left)
            return *left == *right;
    }
}

static Tree *new_type_name(AstlVm *vm, Spelling text, uint16_t source, AstlTypeId type) {
    while (text.length && text.start[text.length - 1] == ' ')
        text.length--;
    Tree *node = tree_over(vm, symbol(vm, "type_name"), hold(written_token(vm, text, text)));
    node->source = source;
    node->origin.type = type;
    return pin(vm, node);
}

static bool has_qualifiers(const AstlTypeInfo *info, uint8_t wanted) {
    return (info->is_const || !(wanted & CONST)) && (info->is_volatile || !(wanted & VOLATILE));
}

static bool has_base(const AstlSource *source, AstlTypeInfo info, const char *text,
                     const TypeText *wanted) {
    for (;; describe_value_type(source, info.underlying, &info)) {
        TypeText own = take_apart(info.spelling);
        if (wanted->is_opaque
                ? differ_in_blanks_only(text, info.spelling)
                : !own.is_opaque && own.layer_count == 0 && strcmp(own.base, wanted->base) == 0)
            return true;
        if (!info.underlying)
            return false;
    }
}

bool has_type(Quotes *quotes, const Tree *pattern, const AstlSource *source, AstlTypeId type,
              Tree **rest) {
    TypeText wanted = take_apart(text_of(pattern));
    AstlTypeInfo info;
    type = describe_value_type(source, type, &info);
    for (size_t layer = wanted.is_opaque ? 0 : wanted.layer_count; layer > 0; layer--) {
        if (strcmp(info.kind, wanted.layers[layer] == '*' ? "pointer" : "array") != 0 ||
            !has_qualifiers(&info, wanted.qualifiers[layer]))
            return false;
        type = describe_value_type(source, info.target, &info);
    }
    if (!source || !type || !has_qualifiers(&info, wanted.qualifiers[0]))
        return false;
    if (!has_hole(pattern))
        return has_base(source, info, text_of(pattern), &wanted);
    for (const char *const *tag = (const char *const[]){"struct", "union", "enum", NULL}; *tag;
         tag++)
        if (strstr(text_of(pattern), *tag) && strcmp(info.kind, *tag) != 0)
            return false;
    *rest = new_type_name(quotes->vm, (Spelling){info.spelling, strlen(info.spelling)},
                          source->number, type);
    return !wanted.is_opaque;
}

static bool reads_as(Quotes *quotes, const Tree *pattern, const char *text, Tree **rest) {
    TypeText wanted = take_apart(text_of(pattern)), own = take_apart(text);
    if (wanted.is_opaque || own.is_opaque)
        return !has_hole(pattern) && differ_in_blanks_only(text_of(pattern), text);
    if (memcmp(wanted.layers, own.layers, sizeof own.layers) != 0)
        return false;
    for (size_t layer = 0; layer <= wanted.layer_count; layer++)
        if (wanted.qualifiers[layer] & ~own.qualifiers[layer])
            return false;
    if (!has_hole(pattern))
        return strcmp(wanted.base, own.base) == 0;
    *rest = new_type_name(quotes->vm, (Spelling){text, own.base_length}, 0, 0);
    return !is_name_among(text_of(pattern), "struct union enum") ||
           strstr(text, text_of(pattern)) != NULL;
}

bool names_same_type(Quotes *quotes, const Tree *pattern, const Tree *name, Tree **rest) {
    if (!leaf_token(name) || !is_name_among(name->name->bytes, "type_name identifier"))
        return false;
    return reads_as(quotes, pattern, text_of(name), rest) ||
           (has_name(name, "type_name") &&
            has_type(quotes, pattern, source_of(quotes->vm, name), name->origin.type, rest));
}

bool has_storage(const Quotes *quotes, const Tree *pattern, const Tree *identifier) {
    static const char *const classes[] = {"static", "extern", "register"};
    AstlObjectInfo object = describe_object(quotes->vm, identifier);
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        if (is_name_among(classes[i], text_of(pattern)) && strcmp(object.storage, classes[i]) != 0)
            return false;
    return is_name_among(object.kind, "variable parameter");
}
