#include "track/summary/exits.h"

#include "track/domain/facts.h"
#include "track/domain/store.h"

static const Tracked *counterpart(const State *state, const Tracked *tracked) {
    const Tracked *same = find_tracked(state, tracked->value);
    /* Another round of a loop has another value under the same name. */
    for (size_t i = 0; (!same || same->state != tracked->state) && i < state->tracked.count; i++) {
        const Tracked *other = &state->tracked.items[i];
        if (other->origin == tracked->origin && (!same || other->state == tracked->state) &&
            (!tracked->value->is_from_entry || other->name == tracked->name))
            same = other;
    }
    return same;
}

bool results_differ(const State *left, const State *right) {
    const Term *a = result_of(left), *b = result_of(right);
    return left->is_unwinding != right->is_unwinding ||
           (a && b && !ranges_overlap(range_of(left, a), range_of(right, b)));
}

static bool is_parameter(const Term *term) {
    while (term->left && term->kind != TERM_LOAD)
        term = term->left;
    return term->left && is_local_address(term->left);
}

bool inputs_differ(const State *left, const State *right, bool parameters_only) {
    for (size_t i = 0; i < left->facts.count; i++) {
        Fact fact = left->facts.items[i];
        if (fact.term->is_from_entry && (!parameters_only || is_parameter(fact.term)) &&
            !ranges_overlap(fact.range, range_of(right, fact.term)))
            return true;
    }
    return false;
}

/* An out-parameter tells the caller as much as a result. */
bool outputs_differ(const State *left, const State *right) {
    for (size_t i = 0; i < left->slots.count; i++) {
        const Slot *slot = &left->slots.items[i];
        bool is_output = slot->kind == SLOT_SCALAR && slot->offset == 0 &&
                         slot->base->kind == TERM_LOAD && is_parameter(slot->base);
        if (is_output &&
            !ranges_overlap(range_of(left, slot->value),
                            range_of(right, value_without_slot(right, slot->base, slot))))
            return true;
    }
    return false;
}

static Dict *describe_exit(const State *own, const State *other, const Tracked *tracked) {
    AstlVm *vm = own->explorer->vm;
    const Tracked *same = counterpart(other, tracked);
    const Term *result = result_of(other);
    Dict *exit = dict_new(vm);
    dict_put(vm, exit, "state",
             object_value(same ? hold(same->is_forgotten
                                          ? vm->names.empty
                                          : own->explorer->tracker->machine->states[same->state])
                               : NULL));
    dict_put(vm, exit, "same_return", boolean_value(own->returned_at == other->returned_at));
    dict_put(vm, exit, "result_differs", boolean_value(results_differ(own, other)));
    dict_put(vm, exit, "outputs_differ", boolean_value(outputs_differ(own, other)));
    dict_put(vm, exit, "parameters_differ", boolean_value(inputs_differ(own, other, true)));
    dict_put(vm, exit, "inputs_differ", boolean_value(inputs_differ(own, other, false)));
    dict_put(vm, exit, "least_result",
             result ? integer_value(range_least(range_of(other, result))) : NULL_VALUE);
    dict_put(vm, exit, "greatest_result",
             result ? integer_value(range_greatest(range_of(other, result))) : NULL_VALUE);
    return exit;
}

List *describe_other_exits(const Explorer *explorer, const Tracked *tracked) {
    List *exits = list_new(explorer->vm);
    for (const State *other = explorer->exits; other; other = other->next)
        if (other != explorer->leaving)
            list_push(explorer->vm, exits,
                      object_value(describe_exit(explorer->leaving, other, tracked)));
    return exits;
}
