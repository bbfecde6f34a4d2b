#include "track/summary/context.h"

#include "track/domain/facts.h"
#include "track/domain/store.h"
#include "track/explore/names.h"
#include "track/summary/statics.h"

typedef struct Binding {
    const Term *caller, *callee;
} Binding;

typedef struct Translation {
    const State *caller;
    State *entry;
    Terms *terms;
    const AstlFunction *callee;
    VECTOR(Binding) bindings;
    bool has_function_pointer;
} Translation;

static bool is_same_everywhere(const Term *term) {
    return base_of(term)->kind == TERM_CONSTANT || is_static_address(base_of(term));
}

static bool is_function_address(const Term *term) {
    return term->kind == TERM_ADDRESS && term->variable->info.is_function;
}

static const Term *bound(const Translation *translation, const Term *term) {
    for (size_t i = 0; i < translation->bindings.count; i++)
        if (translation->bindings.items[i].caller == term)
            return translation->bindings.items[i].callee;
    return NULL;
}

static void bind(Translation *translation, const Term *caller, const Term *callee) {
    if (!bound(translation, caller) && caller->kind != TERM_CONSTANT)
        vector_push(translation->terms->vm, &translation->bindings, (Binding){caller, callee});
}

/* NULL if the callee has no name for the value. */
static const Term *translate(const Translation *translation, const Term *term) {
    const Term *known = term->kind == TERM_CONSTANT ? term : bound(translation, term);
    if (known || !term->left)
        return known;
    const Term *left = translate(translation, term->left);
    const Term *right = term->right ? translate(translation, term->right) : NULL;
    if (!left || (term->right && !right))
        return NULL;
    if (term->kind == TERM_LOAD && !is_still_in_place(translation->caller, term))
        return NULL;
    return rebuilt_term(translation->terms, term, left, right);
}

/* A new value is known in the callee as the first contents of its place. */
static void pass_value(Translation *translation, const Term *value, const Term *address,
                       Slot slot) {
    Terms *terms = translation->terms;
    const Term *base = base_of(value), *known = base;
    if (base->kind == TERM_TEST)
        known = translate(translation, base);
    else if (!is_same_everywhere(value))
        known = bound(translation, base);
    if (!known && slot.size == pointer_size(translation->caller) &&
        is_private(translation->caller, base))
        known = offset_term(terms, private_load_term(terms, load_term(terms, address, slot.size)),
                            -distance_of(value));
    translation->has_function_pointer |= is_function_address(value);
    bind(translation, base,
         known ? known
               : offset_term(terms, load_term(terms, address, slot.size), -distance_of(value)));
    if (known)
        vector_push(terms->vm, &translation->entry->slots,
                    (Slot){.base = base_of(address),
                           .offset = distance_of(address),
                           .size = slot.size,
                           .value = offset_term(terms, known, distance_of(value)),
                           .is_pointer = slot.is_pointer});
}

/* The caller's scalars within `size` bytes at `from` are the callee's at `to`. */
static void pass_memory(Translation *translation, const Term *from, const Term *to, uint64_t size) {
    for (size_t i = 0; i < translation->caller->slots.count; i++) {
        Slot slot = translation->caller->slots.items[i];
        int64_t distance = slot.offset - distance_of(from);
        if (slot.base == base_of(from) && slot.kind == SLOT_SCALAR &&
            (uint64_t)distance <= size - 1)
            pass_value(translation, slot.value, offset_term(translation->terms, to, distance),
                       slot);
    }
}

typedef enum Scope { IN_CALLEE, BELOW_CALLEE, ANYWHERE } Scope;

/* Returns false for a static that is out of scope. */
static bool pass_static_if_named(Translation *translation, const Term *term, Scope scope) {
    const Tracker *tracker = translation->caller->explorer->tracker;
    while (term->left)
        term = term->left;
    bool is_named = is_static_address(term) &&
                    (scope == ANYWHERE || (scope == BELOW_CALLEE ? may_name_below : names_static)(
                                              tracker, translation->callee, term->variable));
    if (is_named)
        bind(translation, term, term);
    return is_named || !is_static_address(term);
}

/* A forgotten instance hears nothing, so it is not worth an exploration. */
static bool is_passed_on(const State *caller, const Tracked *tracked, bool is_relevant) {
    return !tracked->is_forgotten && (is_relevant || !(caller->explorer->tracker->resting_states &
                                                       state_bit(tracked->state)));
}

static void pass_statics(Translation *translation, bool is_relevant) {
    const State *caller = translation->caller;
    const Tracker *tracker = caller->explorer->tracker;
    for (size_t i = 0; i < caller->slots.count; i++)
        if (!is_local_address(caller->slots.items[i].base))
            pass_static_if_named(translation, caller->slots.items[i].base, IN_CALLEE);
    for (size_t i = 0; i < caller->tracked.count; i++) {
        const Tracked *tracked = &caller->tracked.items[i];
        bool is_global = (tracker->domain.traits.follows_statics_into_callees ||
                          is_named_value(tracked->value)) &&
                         is_passed_on(caller, tracked, is_relevant);
        /* A callee that cannot name the object may still matter, as by taking another lock. */
        bool is_near = tracked->calls < NEAR_CALLS;
        Scope scope = is_near || translation->has_function_pointer ? ANYWHERE : BELOW_CALLEE;
        if (!pass_static_if_named(translation, tracked->value, is_global ? scope : IN_CALLEE) &&
            is_global)
            give_up_on(caller, tracked, count_bound(tracker->vm, WHY(NEAR_CALLS)));
    }
}

/* Tests go second, so that in `f(p != NULL, p)` the callee knows what was tested. */
static void pass_arguments(Translation *translation, const CallSite *site, bool tests) {
    const AstlFunction *callee = translation->callee;
    for (size_t i = 0; i < callee->parameters.count && i < site->call->info.argument_count; i++) {
        const AstlVariableInfo *parameter = &callee->parameters.items[i]->info;
        const Term *address = address_term(translation->terms, callee->parameters.items[i]);
        if (parameter->is_aggregate != site->call->info.arguments[i].is_aggregate ||
            parameter->size == 0 || (site->arguments[i]->kind == TERM_TEST) != tests)
            continue;
        if (parameter->is_aggregate)
            pass_memory(translation, site->arguments[i], address, parameter->size);
        else
            pass_value(translation, site->arguments[i], address,
                       (Slot){.size = parameter->size,
                              .is_pointer = may_hold_pointer(translation->caller, parameter->size,
                                                             parameter->is_number)});
    }
}

/* Also through pointers that the caller has only loaded, as in `a->b->c = p`. */
static void pass_reachable_memory(Translation *translation) {
    const State *caller = translation->caller;
    for (size_t done = 0; done < translation->bindings.count;) {
        for (; done < translation->bindings.count; done++)
            pass_memory(translation, translation->bindings.items[done].caller,
                        translation->bindings.items[done].callee, 0);
        for (size_t i = 0; i < caller->slots.count; i++) {
            const Term *base = caller->slots.items[i].base;
            const Term *known = base->kind == TERM_LOAD ? translate(translation, base) : NULL;
            if (known)
                bind(translation, base, known);
        }
    }
}

static void pass_fact(const Translation *translation, const Term *term) {
    const Term *known = translate(translation, term);
    const Range *range = range_of(translation->caller, term);
    if (known && !is_same_everywhere(known) && range != translation->terms->ranges.any)
        assume(translation->entry, known, range);
}

static void pass_instances(const Translation *translation, Ids *inputs) {
    AstlVm *vm = translation->terms->vm;
    for (size_t i = 0; i < translation->caller->tracked.count; i++) {
        Tracked tracked = translation->caller->tracked.items[i];
        tracked.value = tracked.is_forgotten ? NULL : translate(translation, tracked.value);
        if (!tracked.value || tracked.value->kind == TERM_CONSTANT ||
            find_tracked(translation->entry, tracked.value))
            continue;
        tracked.input = (int32_t)inputs->count;
        tracked.choices = 0;
        tracked.loops_left = 0;
        /* Callers differ only by "none", "one" and "more", so that they share explorations. */
        int count = __builtin_popcount(tracked.assumptions);
        tracked.assumptions = count > 1 ? 3 : (uint32_t)count;
        tracked.is_in_loop = false;
        tracked.calls++;
        vector_push(vm, inputs, tracked.id);
        tracked.id = ++translation->caller->explorer->tracker->last_id;
        hold(tracked.variables);
        vector_push(vm, &translation->entry->tracked, tracked);
    }
}

static bool may_be_special(const State *caller, const CallSite *site, bool is_relevant) {
    for (size_t i = 0; i < site->call->info.argument_count; i++)
        if (is_function_address(site->arguments[i]))
            return true;
    for (size_t i = 0; i < caller->tracked.count; i++)
        if (is_passed_on(caller, &caller->tracked.items[i], is_relevant))
            return true;
    return false;
}

State *entry_state(const State *caller, const CallSite *site, Ids *inputs) {
    Tracker *tracker = caller->explorer->tracker;
    const AstlFunction *callee = site->body;
    bool is_relevant = tracker->functions[callee->number].is_relevant;
    if (!may_be_special(caller, site, is_relevant))
        return NULL;
    Translation translation = {
        caller, state_new(caller->domain, NULL), &tracker->domain.terms, callee, {0}, false};
    pass_arguments(&translation, site, false);
    pass_arguments(&translation, site, true);
    pass_statics(&translation, is_relevant);
    pass_reachable_memory(&translation);
    pass_instances(&translation, inputs);
    bool is_special = inputs->count > 0 || translation.has_function_pointer;
    for (size_t i = 0; is_special && i < translation.bindings.count; i++)
        pass_fact(&translation, translation.bindings.items[i].caller);
    for (size_t i = 0; is_special && i < caller->facts.count; i++)
        pass_fact(&translation, caller->facts.items[i].term);
    vector_free(tracker->vm, &translation.bindings);
    if (is_special)
        return translation.entry;
    state_free(translation.entry);
    return NULL;
}
