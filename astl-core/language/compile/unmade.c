/* Warnings of operators and node types that a user's rule waits for, and that neither astl nor the
 * program ever makes. */
#include "language/compile/compiler.h"

#include <string.h>

static bool is_listed(const char *words, const String *name) {
    if (name->length == 0 || strcspn(name->bytes, " ") != name->length)
        return false;
    for (const char *at = words; (at = strstr(at + 1, name->bytes));)
        if (at[-1] == ' ' && at[name->length] == ' ')
            return true;
    return false;
}

static void suspect(Globals *globals, Suspect new) {
    for (size_t i = 0; i < globals->suspects.count; i++) {
        Position known = globals->suspects.items[i].position;
        if (known.file == new.position.file && known.offset == new.position.offset)
            return;
    }
    vector_push(globals->vm, &globals->suspects, new);
}

void note_operators(Globals *globals, const RuleFile *file, const Syntax *terms) {
    const Vocabulary *known = globals->vm->hooks.vocabulary;
    for (const Syntax *term = terms; term && !file->is_shipped; term = term->next) {
        if (term->kind != SYNTAX_CONSTANT) {
            Global *opset = find_global(globals, OPSETS, file, term->name);
            if (!opset->is_noted)
                note_operators(globals, opset->file, opset->syntax->first);
            opset->is_noted = true;
        } else if (!is_listed(known->operators, term->value.string) &&
                   !is_listed(known->rare_operators, term->value.string)) {
            suspect(globals, (Suspect){term->value.string, {file, term->offset}, false});
        }
    }
}

void note_node_types(Globals *globals, const RuleFile *file, const Syntax *names,
                     bool tracks_values) {
    const Vocabulary *known = globals->vm->hooks.vocabulary;
    for (const Syntax *type = names; type && !file->is_shipped; type = type->next)
        if (!is_listed(known->node_types, type->name) &&
            !(tracks_values && is_listed(known->event_types, type->name)))
            suspect(globals, (Suspect){type->name, {file, type->offset}, true});
}

/* What the program says about the making of operators, or of node types. */
typedef struct Making {
    AstlVm *vm;
    const String *maker; /* the builtin that takes one as its first argument */
    bool has_constructors;
    Map made, strings;
    bool computes; /* then any of its strings may become one */
} Making;

static void find_made(Making *making, const Syntax *list) {
    for (const Syntax *node = list; node; node = node->next) {
        bool is_plain_call = node->kind == SYNTAX_CALL && node->first->kind == SYNTAX_NAME &&
                             node->first->name == making->maker &&
                             is_constant_of(node->second, TYPE_STRING);
        if (is_plain_call)
            map_add(making->vm, &making->made, KEY(node->second->value.string), 0);
        else if (node->kind == SYNTAX_TREE && making->has_constructors)
            map_add(making->vm, &making->made, KEY(node->name), 0);
        else if (is_constant_of(node, TYPE_STRING) || node->kind == SYNTAX_PAIR)
            map_add(making->vm, &making->strings, KEY(node->name ? node->name : node->value.string),
                    0);
        making->computes |= node->kind == SYNTAX_NAME && node->name == making->maker;
        if (!is_plain_call && node->kind != SYNTAX_PATTERN && node->kind != SYNTAX_OPSET)
            find_made(making, node->first);
        find_made(making, node->second);
        find_made(making, node->third);
    }
}

static void add_words_of(AstlVm *vm, Candidates *candidates, const char *words) {
    char *rest = NULL, *copy = arena_text(vm, &vm->program.syntax_arena, words);
    for (char *word = strtok_r(copy, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        vector_push(vm, candidates, word);
}

static const char *nearest_word(const Making *making, Suspect suspect) {
    AstlVm *vm = making->vm;
    const Vocabulary *known = vm->hooks.vocabulary;
    Candidates candidates = {0};
    add_words_of(vm, &candidates, suspect.is_node_type ? known->node_types : known->operators);
    add_words_of(vm, &candidates,
                 suspect.is_node_type ? known->event_types : known->rare_operators);
    for (size_t i = 0; i < making->made.room; i++)
        if (making->made.entries[i].value)
            vector_push(vm, &candidates,
                        ((const String *)key_pointer(making->made.entries[i].first))->bytes);
    const char *nearest = astl_nearest(suspect.name->bytes, candidates.items, candidates.count);
    vector_free(vm, &candidates);
    return nearest;
}

static void warn_of(const Making *making, Suspect suspect) {
    AstlVm *vm = making->vm;
    const char *name = suspect.name->bytes, *nearest = nearest_word(making, suspect);
    Buffer text = {0};
    if (suspect.is_node_type && is_listed(vm->hooks.vocabulary->event_types, suspect.name))
        buffer_format(vm, &text, "only a tracking machine comes to nodes of the type '%s'", name);
    else
        buffer_format(vm, &text, "no node ever has the %s '%s'%s%s%s",
                      suspect.is_node_type ? "type" : "operator", name,
                      nearest ? "; did you mean '" : "", nearest ? nearest : "",
                      nearest ? "'?" : "");
    AstlError warning = {.place = place_of(suspect.position), .message = intern_buffer(vm, &text)};
    vector_push(vm, &vm->program.warnings, (RuleWarning){warning, suspect.position});
}

static void warn_of_kind(Globals *globals, bool are_node_types) {
    AstlVm *vm = globals->vm;
    Making making = {.vm = vm,
                     .maker = symbol(vm, are_node_types ? "cfg_node" : "make_node"),
                     .has_constructors = !are_node_types};
    for (size_t i = 0; i < vm->program.files.count; i++)
        find_made(&making, vm->program.files.items[i]->definitions);
    if (making.has_constructors && vm->program.operators.parentheses)
        map_add(vm, &making.made, KEY(vm->program.operators.parentheses), 0);
    for (size_t i = 0; i < globals->suspects.count; i++) {
        Suspect each = globals->suspects.items[i];
        if (each.is_node_type == are_node_types && !map_get(&making.made, KEY(each.name), 0) &&
            !(making.computes && map_get(&making.strings, KEY(each.name), 0)))
            warn_of(&making, each);
    }
    map_free(vm, &making.made);
    map_free(vm, &making.strings);
}

void warn_of_unmade(Globals *globals) {
    if (globals->suspects.count == 0)
        return;
    warn_of_kind(globals, false);
    warn_of_kind(globals, true);
}

const AstlError *astl_rule_warning(const AstlVm *vm, size_t index) {
    return index < vm->program.warnings.count ? &vm->program.warnings.items[index].warning : NULL;
}

void astl_print_rule_warnings(const AstlVm *vm, FILE *to) {
    for (size_t i = 0; i < vm->program.warnings.count; i++) {
        const RuleWarning *each = &vm->program.warnings.items[i];
        print_at(each->position, "warning", each->warning.message, to);
    }
}
