#include "track/domain/forget.h"

#include "track/domain/store.h"

Slot *escape_mark(const State *state, const Term *object) {
    for (size_t i = 0; object->may_have_escaped && i < state->slots.count; i++)
        if (state->slots.items[i].base == object && state->slots.items[i].kind == SLOT_ESCAPED)
            return &state->slots.items[i];
    return NULL;
}

void escape_slot(State *state, Slot slot) {
    /* An empty list points to itself, which lets nobody else in. */
    if (slot.kind == SLOT_SCALAR && object_of(slot.value) != object_of(slot.base))
        escape(state, slot.value);
    if (slot.kind == SLOT_FILL)
        mark_value(state, slot.value, MAY_SPILL);
    /* Backwards, since an instance may end when it escapes. */
    for (size_t i = slot.kind == SLOT_FILL ? state->tracked.count : 0; i-- > 0;) {
        const Term *value = i < state->tracked.count ? state->tracked.items[i].value : NULL;
        if (value && is_supplied_by(&slot, value))
            escape(state, value);
    }
}

void escape_contents(State *state, const Term *object) {
    mark_value(state, object, MAY_SPILL);
    for (size_t i = 0; i < state->slots.count; i++)
        if (object_of(state->slots.items[i].base) == object)
            escape_slot(state, state->slots.items[i]);
}

/* A summary says that an `int` is kept only if it may be a descriptor. */
static bool is_summarys_parameter(const Term *load) {
    return is_local_address(load->left) && load->left->variable->owner->summary;
}

void escape(State *state, const Term *value) {
    if (value->kind == TERM_CONSTANT || value->kind == TERM_TEST)
        return;
    Tracked *tracked = find_tracked(state, value);
    if (tracked && !tracked->has_escaped) {
        tracked->has_escaped = true;
        state->domain->on_escape(state, value);
    }
    if (state->domain->is_summarising && is_arithmetic(state, value) &&
        !object_of(value)->is_fresh &&
        !(value->right && (value->left->is_fresh || value->right->is_fresh)))
        return;
    if (passes_on_operands(value)) {
        escape(state, value->left);
        if (value->right && value->number != OPERATION_INDEX)
            escape(state, value->right);
        return;
    }
    mark_value(state, value, MAY_KEEP);
    /* What came from the caller may be private there. */
    bool matters_to_caller = value->kind == TERM_LOAD && value->is_from_entry &&
                             !state->domain->is_summarising &&
                             (value->size == pointer_size(state) || is_summarys_parameter(value));
    if (!is_local_address(value) && !value->is_fresh && !matters_to_caller)
        return;
    if (!value->is_fresh && value->depth > DEEPEST_MARKED) {
        count_bound(state->domain->vm, WHY(DEEPEST_MARKED));
        return;
    }
    Slot *mark = escape_mark(state, value);
    if (mark) {
        mark->is_lent = false;
    } else {
        ((Term *)value)->may_have_escaped = true;
        vector_push(state->domain->vm, &state->slots,
                    (Slot){.base = value, .value = terms_of(state)->zero, .kind = SLOT_ESCAPED});
        escape_contents(state, value);
    }
}

void forget_slot(State *state, size_t index) {
    Slot *slot = &state->slots.items[index];
    Slot old = *slot;
    slot->value = new_symbol(terms_of(state));
    slot->is_vague = true;
    state->may_have_garbage = true;
    escape_slot(state, old);
}

void scribble(State *state, const Term *address, uint32_t size) {
    Terms *terms = terms_of(state);
    const Term *object = object_of(address);
    bool is_exact = base_of(address) == object;
    for (size_t i = state->slots.count; i-- > 0;)
        if (state->slots.items[i].base != object && object_of(state->slots.items[i].base) == object)
            remove_slot(state, i);
    /* A variable with one value gets one term, which facts and joins can keep track of. */
    if (is_plain_variable(object) && object->variable->info.size) {
        store(state, object,
              (Slot){.size = object->variable->info.size,
                     .value = new_symbol(terms),
                     .is_vague = true});
        return;
    }
    Slot fill = {.kind = SLOT_FILL,
                 .size = size && is_exact ? size : WHOLE_SIZE,
                 .value = new_symbol(terms),
                 .is_vague = true};
    store(state, is_exact ? address : offset_term(terms, object, WHOLE_OFFSET), fill);
}

void overwrite(State *state, const Term *pointer, uint32_t size) {
    const Term *object = object_of(pointer);
    if (size || !state->domain->traits.has_stable_pointers || is_private(state, object)) {
        scribble(state, pointer, size);
        return;
    }
    mark_value(state, object, MAY_WRITE);
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (object_of(slot->base) == object && slot->kind != SLOT_ESCAPED && !slot->is_vague &&
            (!slot->is_pointer || slot->value->kind == TERM_CONSTANT))
            forget_slot(state, i);
    }
}

void give_away(State *state, const Term *pointer) {
    const Term *object = object_of(pointer);
    bool is_writable_static = is_static_address(object) && !object->variable->info.is_function &&
                              !object->variable->info.is_read_only &&
                              object->variable->info.storage != ASTL_LITERAL;
    bool is_known_object = is_local_address(object) || object->is_fresh || is_writable_static;
    bool is_rewritten =
        state->domain->traits.has_stable_pointers ? is_private(state, object) : is_known_object;
    escape(state, pointer);
    if (is_rewritten)
        scribble(state, offset_term(terms_of(state), object, WHOLE_OFFSET), 0);
}

void sparing_instance(State *state, void (*effect)(State *, const Term *), const Term *pointer) {
    Tracked *tracked = find_tracked(state, object_of(pointer));
    bool is_spared = tracked && !tracked->has_escaped;
    uint32_t id = is_spared ? tracked->id : 0;
    if (is_spared)
        tracked->has_escaped = true;
    effect(state, pointer);
    tracked = is_spared ? tracked_with_id(state, id) : NULL;
    if (tracked)
        tracked->has_escaped = false;
}

static bool is_held_by_variable(const Slot *slot) {
    return slot->is_pointer && slot->kind == SLOT_SCALAR && is_local_address(slot->base) &&
           slot->base->variable->info.storage != ASTL_TEMPORARY;
}

void detach(State *state, const Term *value, const Term *spared_base) {
    Terms *terms = terms_of(state);
    bool is_loaded = value->kind == TERM_LOAD;
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        bool supplies = slot->kind == SLOT_FILL ? is_supplied_by(slot, value)
                                                : slot->is_vague && slot->value == value;
        if (supplies && slot->base != spared_base && !is_private(state, object_of(slot->base)))
            forget_slot(state, i);
    }
    if (!is_loaded || value->left == spared_base || is_private(state, object_of(value->left)))
        return;
    if (is_still_in_place(state, value))
        vector_push(terms->vm, &state->slots,
                    (Slot){.base = value->left,
                           .offset = value->number,
                           .size = value->size,
                           .value = new_symbol(terms),
                           .is_vague = true});
}

void forget_aliases(State *state, const Term *base) {
    if (state->domain->traits.has_stable_pointers)
        return;
    for (size_t i = 0; i < state->tracked.count; i++)
        detach(state, state->tracked.items[i].value, base);
    for (size_t i = 0; i < state->slots.count; i++)
        if (is_held_by_variable(&state->slots.items[i]))
            detach(state, base_of(state->slots.items[i].value), base);
    state->may_have_garbage = true;
}

static bool is_within_reach(const State *state, const Term *base, Reach reach) {
    if (is_private(state, object_of(base)))
        return false;
    while (reach == REACH_GLOBALS && base->left && !base->is_fresh)
        base = base->left;
    if (reach == REACH_ALL || base->kind != TERM_ADDRESS)
        return true;
    const AstlVariableInfo *variable = &base->variable->info;
    return variable->storage == ASTL_EXTERNAL ||
           (variable->is_addressed && variable->storage != ASTL_PARAMETER);
}

void call_out(State *state, Reach reach) {
    bool has_stable_pointers = state->domain->traits.has_stable_pointers;
    if (state->called_out < reach)
        state->called_out = reach;
    for (size_t i = 0; i < state->slots.count; i++)
        if (is_within_reach(state, state->slots.items[i].base, reach))
            escape_slot(state, state->slots.items[i]);
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        bool is_stable = has_stable_pointers && (slot->is_pointer || slot->kind == SLOT_FILL) &&
                         slot->value->kind != TERM_CONSTANT;
        if (!is_stable && slot->kind != SLOT_ESCAPED && !slot->is_vague &&
            is_within_reach(state, slot->base, reach))
            forget_slot(state, i);
    }
    if (reach == REACH_ALL) {
        forget_aliases(state, NULL);
        return;
    }
    for (size_t i = 0; !has_stable_pointers && i < state->tracked.count; i++) {
        const Term *value = state->tracked.items[i].value;
        if (value->kind != TERM_LOAD || is_within_reach(state, value->left, reach))
            detach(state, value, NULL);
    }
}
