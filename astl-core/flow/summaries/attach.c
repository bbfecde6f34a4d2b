/* Gives each call that leaves the unit the summary of its callee, and lets rules ask about that. */
#include "flow/summaries/summaries.h"

#include "flow/summaries/body.h"
#include "flow/summaries/declarations.h"
#include "flow/summaries/pointers.h"
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

const char *find_record(AstlVm *vm, const char *kind, const char *name) {
    Summaries *summaries = vm->graphs->summaries;
    if (!summaries->find)
        return NULL;
    const char *key = formatted(vm, "%s%s", kind, name);
    vector_push(vm, &summaries->consulted, key);
    return summaries->find(vm, key);
}

/* NULL if there is none. `loaded` holds the map itself for a name that has none. */
static AstlFunction *summary_named(AstlVm *vm, Map *loaded, const char *name, bool has_result) {
    void *known = name ? map_get(loaded, KEY(name), has_result) : loaded;
    if (known)
        return known == loaded ? NULL : known;
    const char *fields = find_record(vm, FUNCTION_RECORD, name);
    AstlFunction *function = fields ? summary_body(vm, name, fields, has_result) : NULL;
    map_put(vm, loaded, KEY(name), has_result, function ? (void *)function : loaded);
    if (function) {
        vector_push(vm, &vm->graphs->summarised, function);
        map_put(vm, &vm->graphs->summaries->followed_calls, KEY(function->definition), 0, function);
    }
    return function;
}

static AstlFunction *summary_of_function(AstlVm *vm, Map *loaded, const AstlVariable *function,
                                         bool has_result) {
    bool is_elsewhere =
        function->info.is_function && !function->body && function->info.storage == ASTL_EXTERNAL;
    return summary_named(vm, loaded, is_elsewhere ? project_name(vm, function) : NULL, has_result);
}

bool may_have_summary(const Call *call) {
    const AstlCallInfo *info = &call->info;
    return !info->is_pure && !info->is_const && !info->never_returns && !info->returns_twice;
}

static void attach_to_call(AstlVm *vm, Map *loaded, Call *call) {
    AstlVariable *callee = call->info.callee.variable;
    if (!may_have_summary(call) || direct_callee(call))
        return;
    bool has_result = call->info.result.kind != ASTL_NOTHING;
    if (call->info.callee.kind == ASTL_ADDRESS && callee) {
        call->summary = summary_of_function(vm, loaded, callee, has_result);
    } else {
        PointerNames names = names_of_call(vm, call);
        call->summary = summary_named(vm, loaded, names.exact, has_result);
        if (!call->summary)
            call->summary = summary_named(vm, loaded, names.general, has_result);
    }
    if (call->summary && call->call->tree)
        map_put(vm, &vm->graphs->summaries->followed_calls, KEY(call->call->tree), 0,
                call->summary);
}

void name_unit(AstlVm *vm, const Tree *root) {
    const char *source = root && root->source ? site_of(vm, root).file : NULL;
    vm->graphs->summaries->unit = source ? symbol(vm, base_name(source))->bytes : NULL;
}

void attach_summaries(AstlVm *vm, Tree *root) {
    Graphs *graphs = vm->graphs;
    if (!graphs->summaries->find || !root || graphs->summaries->is_attached)
        return;
    graphs->summaries->is_attached = true;
    name_unit(vm, root);
    Map loaded = {0};
    for (size_t i = 0, count = graphs->variables.count; i < count; i++) {
        AstlVariable *callee = graphs->variables.items[i];
        if (callee->info.is_addressed)
            callee->summary = summary_of_function(vm, &loaded, callee, true);
    }
    for (size_t i = 0; i < graphs->linked.count; i++)
        for (size_t k = 0; k < graphs->linked.items[i]->calls.count; k++)
            attach_to_call(vm, &loaded, graphs->linked.items[i]->calls.items[k]);
    map_free(vm, &loaded);
}

static Value builtin_has_summary(AstlVm *vm, Arguments arguments) {
    const Tree *tree = argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    return boolean_value(map_get(&vm->graphs->summaries->followed_calls, KEY(tree), 0));
}

static Value builtin_calls_in_summary(AstlVm *vm, Arguments arguments) {
    const Tree *tree = argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    const AstlFunction *summary = map_get(&vm->graphs->summaries->followed_calls, KEY(tree), 0);
    List *calls = list_new(vm);
    for (size_t i = 0; summary && i < summary->calls.count; i++)
        list_push(vm, calls, object_value(hold(summary->calls.items[i]->call->tree)));
    return object_value(calls);
}

static Value builtin_is_undone_by_callers(AstlVm *vm, Arguments arguments) {
    const Tree *definition = argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    for (size_t i = 0; vm->graphs->summaries->find && i < vm->graphs->linked.count; i++) {
        const AstlFunction *function = vm->graphs->linked.items[i];
        if (function->definition == definition && function->symbol->info.storage == ASTL_EXTERNAL)
            return boolean_value(
                find_record(vm, UNDONE_RECORD, project_name(vm, function->symbol)));
    }
    return boolean_value(false);
}

/* A field of the record is: ACQUIRER RELEASER ARGUMENT. */
static Value builtin_learnt_pairs(AstlVm *vm, Arguments arguments) {
    (void)arguments;
    Dict *pairs = dict_new(vm);
    const char *record = find_record(vm, PAIRS_RECORD, "");
    Words fields = record ? split_fields(vm, record, '\t') : (Words){0};
    for (size_t i = 0; i < fields.count; i++) {
        Words words = split_fields(vm, fields.items[i], ' ');
        if (words.count != 3)
            fail_on_record(vm, PAIRS_RECORD);
        Dict *pair = dict_new(vm);
        dict_put(vm, pairs, decoded_word(vm, words.items[0]), object_value(pair));
        dict_put(vm, pair, "releaser",
                 object_value(string_of(vm, decoded_word(vm, words.items[1]))));
        dict_put(vm, pair, "argument", integer_value(strtol(words.items[2], NULL, 10)));
        vector_free(vm, &words);
    }
    vector_free(vm, &fields);
    return object_value(pairs);
}

const Native summary_builtins[] = {
    {"calls_in_summary", builtin_calls_in_summary, 1, 1},
    {"has_summary", builtin_has_summary, 1, 1},
    {"is_undone_by_callers", builtin_is_undone_by_callers, 1, 1},
    {"learnt_pairs", builtin_learnt_pairs, 0, 0},
    {0},
};
