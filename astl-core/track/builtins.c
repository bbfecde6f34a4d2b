/* The builtins with which a tracking machine asks about the path and its values.
 *
 * A value is given as an expression of the current event, or as the number that another of these
 * builtins returned. */

#include "c/spelling.h"
#include "flow/summaries/declarations.h"
#include "language/runtime/convert.h"
#include "language/runtime/reflection.h"
#include "track/domain/facts.h"
#include "track/domain/store.h"
#include "track/explore/events.h"
#include "track/explore/findings.h"
#include "track/explore/latent.h"
#include "track/explore/liveness.h"
#include "track/explore/names.h"
#include "track/summary/exits.h"

#include <string.h>

/* NULL while a create rule is tried without a path; the builtin then returns null. */
static Tracking *on_path(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = vm->activation ? vm->activation->tracking : NULL;
    if (!tracking || tracking->postponed)
        fail(vm, "'%s' can be used only in a rule of a machine that derives from 'value_tracker'%s",
             arguments.callee->native->name, tracking ? ", not in 'later'" : "");
    tracking->needs_path = true;
    return tracking->state ? tracking : NULL;
}

static const Term *variable_value(const State *state, const Tree *identifier) {
    const AstlVariable *variable =
        local_variable(state->explorer->function, identifier->origin.object);
    if (!variable)
        return NULL;
    const Term *address = address_term(terms_of(state), variable);
    return variable->info.is_aggregate ? address : load(state, address, variable->info.size);
}

static const Term *call_part(const CallSite *site, const Tree *tree) {
    const AstlCallInfo *call = &site->call->info;
    if (tree == site->tree)
        return site->result;
    for (size_t i = 0; i < call->argument_count; i++)
        if (call->arguments[i].written == tree)
            return site->arguments[i];
    for (size_t i = 0;
         site->tree && site->tree->arity == call->argument_count + 1 && i < call->argument_count;
         i++)
        if (site->tree->children[i + 1] == tree && !call->arguments[i].written)
            return site->arguments[i];
    return NULL;
}

static const Term *term_argument(const Tracking *tracking, Arguments arguments) {
    const State *state = tracking->state;
    AstlVm *vm = tracking->tracker->vm;
    Value value = arguments.values[0];
    const Term *known = value.type == TYPE_INTEGER
                            ? map_get(&tracking->tracker->handles, (uint64_t)value.integer, 0)
                            : NULL;
    if (known)
        return known;
    const Tree *tree =
        value.type == TYPE_NULL ? NULL : argument_of_type(vm, arguments, 0, TYPE_TREE).tree;
    const Term *term =
        tree && state->explorer->site ? call_part(state->explorer->site, tree) : NULL;
    if (!term && tree && has_name(tree, "identifier") && tree->origin.object)
        term = variable_value(state, tree);
    return term ? term : new_symbol(terms_of(state));
}

static Value handle(const Tracking *tracking, const Term *term) {
    if (!term)
        return NULL_VALUE;
    keep_term(term);
    map_put(tracking->tracker->vm, &tracking->tracker->handles, term->id, 0, (void *)term);
    return integer_value(term->id);
}

/* So that an instance which tracks the result is named after the argument. */
static Value derived(Tracking *tracking, Arguments arguments, const Term *term) {
    if (arguments.values[0].type == TYPE_TREE)
        tracking->name = pin(tracking->tracker->vm, hold(pointee_name(arguments.values[0].tree)));
    tracking->named = term;
    return handle(tracking, term);
}

static Value builtin_value_of(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    return tracking ? derived(tracking, arguments, term_argument(tracking, arguments)) : NULL_VALUE;
}

static Value builtin_start_of(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    return tracking ? derived(tracking, arguments, object_of(term_argument(tracking, arguments)))
                    : NULL_VALUE;
}

static Value builtin_offset_of(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Term *term = tracking ? term_argument(tracking, arguments) : NULL;
    return term && base_of(term) == object_of(term) ? integer_value(distance_of(term)) : NULL_VALUE;
}

static uint32_t element_size(const State *state, Value pointer) {
    AstlVm *vm = state->explorer->vm;
    AstlTypeInfo type = tree_type(vm, pointer.type == TYPE_TREE ? pointer.tree : NULL),
                 element = {0};
    if (type.target) {
        const AstlSource *source = source_of(vm, pointer.tree);
        source->methods->type(source->data, type.target, &element);
    }
    return element.size > 0 && element.size <= (int64_t)sizeof(int64_t) ? (uint32_t)element.size
                                                                        : pointer_size(state);
}

static Value builtin_contents(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    if (!tracking)
        return NULL_VALUE;
    uint32_t size = element_size(tracking->state, arguments.values[0]);
    uint64_t index = arguments.count > 1 ? (uint64_t)to_word(vm, arguments.values[1]) : 0;
    const Term *address = offset_term(terms_of(tracking->state), term_argument(tracking, arguments),
                                      (int64_t)(index * size));
    Value result = derived(tracking, arguments, load(tracking->state, address, size));
    if (arguments.count > 1 && strcmp(tree_type(vm, tracking->name).kind, "array") == 0)
        tracking->name = pin(vm, element_name(vm, tracking->name, arguments.values[1]));
    return result;
}

static Value builtin_unwritten(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    if (!tracking)
        return NULL_VALUE;
    Term *contents = new_symbol(terms_of(tracking->state));
    contents->is_unwritten = true;
    store(tracking->state, term_argument(tracking, arguments),
          (Slot){.kind = SLOT_FILL, .size = WHOLE_SIZE, .value = contents});
    return handle(tracking, contents);
}

static Value builtin_current_call(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const CallSite *site = tracking ? tracking->state->explorer->site : NULL;
    return object_value(site ? hold(site->tree) : NULL);
}

static Value builtin_loaded_from(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Term *term = tracking ? object_of(term_argument(tracking, arguments)) : NULL;
    return handle(tracking, term && term->kind == TERM_LOAD ? object_of(term->left) : NULL);
}

static Value builtin_named_value(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return handle(
        tracking,
        tracking ? named_value(tracking->tracker, pin(vm, to_key(vm, arguments.values[0]))) : NULL);
}

static Value builtin_tracked_value(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (!tracking)
        return NULL_VALUE;
    return handle(tracking, tracking->tracked.value ? tracking->tracked.value : tracking->subject);
}

static Value builtin_function_result(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return handle(tracking, tracking ? result_of(tracking->state) : NULL);
}

static Value builtin_track(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    if (!tracking)
        return NULL_VALUE;
    const Term *term = term_argument(tracking, arguments);
    const CallSite *site = tracking->state->explorer->site;
    if (arguments.values[0].type == TYPE_TREE)
        derived(tracking, arguments, term);
    Tree *name = tracking->named == term ? tracking->name : NULL;
    /* Within a summary, most trees stand for nothing that is written. */
    if (site && tracking->state->explorer->function->summary && !is_label(name))
        name = NULL;
    vector_push(vm, &tracking->wanted,
                (Tracked){.value = term,
                          .name = name,
                          .wants_name = !name || (site && name == site->tree)});
    return NULL_VALUE;
}

static Value builtin_tracks(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return boolean_value(tracking && term_argument(tracking, arguments) == tracking->tracked.value);
}

static Value builtin_state_of(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Tracked *tracked =
        tracking ? find_tracked(tracking->state, term_argument(tracking, arguments)) : NULL;
    return tracked ? object_value(hold(tracking->tracker->machine->states[tracked->state]))
                   : NULL_VALUE;
}

static Value builtin_storage_of(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Term *object = tracking ? object_of(term_argument(tracking, arguments)) : NULL;
    if (!object || object->kind != TERM_ADDRESS)
        return object && object->is_fresh ? object_value(string_of(vm, "heap")) : NULL_VALUE;
    const char *storage = object->variable->owner ? "auto" : "static";
    return object_value(
        string_of(vm, object->variable->info.storage == ASTL_LITERAL ? "literal" : storage));
}

/* The values for which `value OPERATOR number` holds. */
static const Range *range_argument(const Tracking *tracking, Arguments arguments) {
    AstlVm *vm = tracking->tracker->vm;
    Ranges *ranges = ranges_of(tracking->state);
    const char *op = argument_of_type(vm, arguments, 1, TYPE_STRING).string->bytes;
    int64_t number = to_word(vm, arguments.values[2]);
    const Range *range;
    if (strcmp(op, "==") == 0 || strcmp(op, "!=") == 0)
        range = range_span(ranges, number, number);
    else if (strcmp(op, "<") == 0 || strcmp(op, ">=") == 0)
        range = range_below(ranges, number, false, true);
    else if (strcmp(op, "<=") == 0 || strcmp(op, ">") == 0)
        range = range_below(ranges, number, true, true);
    else
        fail(vm, "argument 2 of '%s' must be one of == != < <= > >=, not \"%.20s\"",
             arguments.callee->native->name, op);
    return op[0] == '!' || op[0] == '>' ? range_complement(ranges, range) : range;
}

static Value builtin_surely(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return boolean_value(
        tracking && range_includes(range_argument(tracking, arguments),
                                   range_of(tracking->state, term_argument(tracking, arguments))));
}

static Value builtin_assume(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (tracking)
        assume(tracking->state, term_argument(tracking, arguments),
               range_argument(tracking, arguments));
    return NULL_VALUE;
}

static Value builtin_split_path(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (!tracking)
        return NULL_VALUE;
    if (!tracking->forks)
        fail(vm, "'split_path' can be used only at 'call' and 'rtn'");
    State *state = tracking->state;
    const Term *term = term_argument(tracking, arguments);
    const Range *range = range_argument(tracking, arguments), *values = range_of(state, term);
    if (!ranges_overlap(range, values) || range_includes(range, values))
        return boolean_value(ranges_overlap(range, values));
    State *other = state_copy(state);
    assume(other, term, range_complement(ranges_of(state), range));
    /* If the fact cannot be kept, the rules would split the other path again, without end. */
    if (!other->is_impossible &&
        !ranges_overlap(
            range,
            range_of(other, term_argument(&(Tracking){.tracker = tracking->tracker, .state = other},
                                          arguments))))
        vector_push(vm, tracking->forks, other);
    else
        state_free(other);
    assume(state, term, range);
    return boolean_value(true);
}

static Value builtin_result_is_used(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Explorer *explorer = tracking ? tracking->state->explorer : NULL;
    if (!explorer || !explorer->site)
        return boolean_value(false);
    const AstlOperand *result = &explorer->site->call->info.result;
    return boolean_value(result->kind == ASTL_PLACE &&
                         (result->is_indirect ||
                          is_needed_after(explorer->shape, result->variable, explorer->node)));
}

static Value builtin_value_name(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    const Tree *name = tracking && !tracking->tracked.value ? tracking->name : NULL;
    if (tracking && tracking->tracked.value)
        name = tracking->tracked.name;
    if (!name)
        return NULL_VALUE;
    Buffer text = {0};
    add_spelling(vm, &text, name);
    return object_value(string_from_buffer(vm, &text));
}

static Value builtin_value_origin(AstlVm *vm, Arguments arguments) {
    if (vm->activation && vm->activation->tracking && vm->activation->tracking->postponed)
        return object_value(hold(vm->activation->tracking->postponed->origin));
    const Tracking *tracking = on_path(vm, arguments);
    return tracking ? object_value(hold(tracking->tracked.origin)) : NULL_VALUE;
}

static Value builtin_is_guess(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (!tracking || (!tracking->tracked.is_guess && tracking->tracked.choices <= MOST_CHOICES))
        return boolean_value(false);
    give_up_on(tracking->state, &tracking->tracked,
               tracking->tracked.is_guess ? "its path is only a guess"
                                          : count_bound(vm, WHY(MOST_CHOICES)));
    return boolean_value(true);
}

static Value builtin_assumptions(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return integer_value(tracking ? __builtin_popcount(tracking->tracked.assumptions) : 0);
}

static Value builtin_has_missed_its_round(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (!tracking || !has_missed_its_round(tracking->state, &tracking->tracked))
        return boolean_value(false);
    give_up_on(tracking->state, &tracking->tracked, "another round of a loop disposes of it");
    return boolean_value(true);
}

static Value builtin_stay_in_function(AstlVm *vm, Arguments arguments) {
    Tracking *tracking = on_path(vm, arguments);
    if (tracking)
        tracking->tracked.stays_in_function = true;
    return NULL_VALUE;
}

static Value builtin_current_function(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    return tracking ? object_value(hold(tracking->state->explorer->function->definition))
                    : NULL_VALUE;
}

static Value builtin_later(AstlVm *vm, Arguments arguments) {
    Function *function = argument_of_type(vm, arguments, 0, TYPE_FUNCTION).function;
    if (!function->instance)
        fail(vm, "'later' takes a function that is written within the machine");
    if (on_path(vm, arguments))
        add_pending(vm->activation, (Pending){.closure = pin(vm, hold(function))});
    return NULL_VALUE;
}

static Value builtin_other_exits(AstlVm *vm, Arguments arguments) {
    const Tracking *tracking = on_path(vm, arguments);
    if (!tracking || !tracking->state->explorer->leaving || !tracking->tracked.value)
        fail(vm, "'other_exits' can be used only at 'exit'");
    return object_value(describe_other_exits(tracking->state->explorer, &tracking->tracked));
}

const Native tracking_builtins[] = {
    {"assume", builtin_assume, 3, 3},
    {"assumptions", builtin_assumptions, 0, 0},
    {"contents", builtin_contents, 1, 2},
    {"current_call", builtin_current_call, 0, 0},
    {"current_function", builtin_current_function, 0, 0},
    {"function_result", builtin_function_result, 0, 0},
    {"has_missed_its_round", builtin_has_missed_its_round, 0, 0},
    {"is_guess", builtin_is_guess, 0, 0},
    {"later", builtin_later, 1, 1},
    {"loaded_from", builtin_loaded_from, 1, 1},
    {"named_value", builtin_named_value, 1, 1},
    {"offset_of", builtin_offset_of, 1, 1},
    {"other_exits", builtin_other_exits, 0, 0},
    {"result_is_used", builtin_result_is_used, 0, 0},
    {"split_path", builtin_split_path, 3, 3},
    {"start_of", builtin_start_of, 1, 1},
    {"state_of", builtin_state_of, 1, 1},
    {"stay_in_function", builtin_stay_in_function, 0, 0},
    {"storage_of", builtin_storage_of, 1, 1},
    {"surely", builtin_surely, 3, 3},
    {"track", builtin_track, 1, 1},
    {"tracked_value", builtin_tracked_value, 0, 0},
    {"tracks", builtin_tracks, 1, 1},
    {"unwritten", builtin_unwritten, 1, 1},
    {"value_name", builtin_value_name, 0, 0},
    {"value_of", builtin_value_of, 1, 1},
    {"value_origin", builtin_value_origin, 0, 0},
    {0},
};
