#include "c/macros.h"

#include "c/parser.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { MAX_MACRO_NESTING = 64 };

/* Code, or the definition of a macro. */
typedef struct Expansion {
    const Macros *macros;
    const Text *text;
    Token parameters_end; /* the tokens before it are the macro's parameters */
    int nesting;
} Expansion;

Macros macros_of_source(const AstlSource *source) {
    AstlVm *vm = source->vm;
    Macros macros = {.vm = vm};
    const char *(*next)(void *, size_t) = source->methods->macro;
    const char *definition;
    for (size_t i = 0; next && (definition = next(source->data, i)); i++) {
        size_t length = strcspn(definition, "( ");
        const String *name = symbol_of(vm, definition, length);
        Macro *macro = ARENA_NEW(vm, lasting_arena(vm), Macro);
        macro->earlier = map_get(&macros.by_name, KEY(name), 0);
        macro->definition = arena_text(vm, lasting_arena(vm), definition + length);
        map_put(vm, &macros.by_name, KEY(name), 0, macro);
    }
    return macros;
}

Macro *find_macro(const Macros *macros, Spelling name) {
    String *key = intern(macros->vm, name.start, name.length);
    Macro *macro = map_get(&macros->by_name, KEY(key), 0);
    drop(macros->vm, key);
    return macro;
}

/* ---- Levels --------------------------------------------------------------------------------- */

static Level level_of_macros(const Expansion *expansion, Extent extent);

static Level expanded_level(const Expansion *expansion, Extent extent) {
    CodeFile file = {.path = "", .text = expansion->text};
    CParser parser = {quotes_of(expansion->macros->vm), &file, extent.first, extent.last,
                      .is_skimming = true};
    return extent_is_known(extent) && parse_whole(&parser)
               ? min_size(parser.level, level_of_macros(expansion, extent))
               : LEVEL_BROKEN;
}

/* `do { ... } while (0)` may stand wherever an expression makes a statement, and a lone keyword
   wherever a name may. */
static Level body_level(const Expansion *expansion, Extent body) {
    const Text *text = expansion->text;
    if (text_is(text, body.first, "do") && text_partner(text, body.first + 1) + 1 < body.last &&
        text_partner(text, text_partner(text, body.first + 1) + 2) == body.last)
        return LEVEL_COMMA;
    if (body.first == body.last && text_is_word(text, body.first))
        return level_of_macros(expansion, body);
    return text_is(text, body.first, "{") ? LEVEL_BROKEN : expanded_level(expansion, body);
}

/* `#` would start a directive, and what `##` makes is unknown. Within brackets, neither matters. */
static Level definition_level(const Expansion *outer, const char *definition) {
    AstlVm *vm = outer->macros->vm;
    char *plain = arena_text(vm, lasting_arena(vm), definition);
    for (char *sign = plain; (sign = strchr(sign, '#'));)
        *sign = '@';
    Text *text = text_of_bytes(vm, plain, strlen(plain));
    Token first = plain[0] == '(' ? text_partner(text, 0) + 1 : 0;
    Level level = body_level(&(Expansion){outer->macros, text, first, outer->nesting + 1},
                             (Extent){first, text_last_token(text)});
    text_free(text);
    return level;
}

/* A macro is not expanded within itself. */
static Level macro_level(const Expansion *outer, Macro *macro) {
    if (macro->is_being_read)
        return LEVEL_POSTFIX;
    if (!macro->has_level && outer->nesting < MAX_MACRO_NESTING) {
        macro->is_being_read = true;
        macro->level = LEVEL_POSTFIX;
        for (const Macro *one = macro; one; one = one->earlier)
            macro->level = min_size(definition_level(outer, one->definition), macro->level);
        macro->is_being_read = false;
        macro->has_level = true;
    }
    return macro->level;
}

/* An argument may be any expression but for a comma's. */
static Level word_level(const Expansion *expansion, Token word, bool has_arguments) {
    Spelling name = text_spelling(expansion->text, word);
    if (is_among(name, "__VA_ARGS__"))
        return LEVEL_COMMA;
    for (Token token = 0; token < expansion->parameters_end; token++) {
        Spelling parameter = text_spelling(expansion->text, token);
        if (parameter.length == name.length &&
            memcmp(parameter.start, name.start, name.length) == 0)
            return LEVEL_ASSIGNMENT;
    }
    Macro *macro = find_macro(expansion->macros, name);
    bool is_used = macro && (macro->definition[0] != '(' || has_arguments);
    return is_used ? macro_level(expansion, macro) : LEVEL_POSTFIX;
}

/* The least that a word outside brackets may expand to. */
static Level level_of_macros(const Expansion *expansion, Extent extent) {
    const Text *text = expansion->text;
    Level level = LEVEL_POSTFIX;
    for (Token token = extent.first; token <= extent.last; token++) {
        bool has_arguments = token < extent.last && text_is(text, token + 1, "(");
        if (text_is_word(text, token))
            level = min_size(level, word_level(expansion, token, has_arguments));
        else if (text_partner(text, token) > token)
            token = text_partner(text, token);
    }
    return level;
}

Level level_of(const Macros *macros, const Text *text, Extent extent) {
    return expanded_level(&(Expansion){.macros = macros, .text = text}, extent);
}

bool has_tame_macros(const Macros *macros, const Text *text, Extent extent) {
    return level_of_macros(&(Expansion){.macros = macros, .text = text}, extent) != LEVEL_BROKEN;
}
