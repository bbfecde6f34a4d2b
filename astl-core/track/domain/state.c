#include "track/domain/state.h"

#include <string.h>

State *state_new(Domain *domain, struct Explorer *explorer) {
    State *state = mem_alloc(domain->vm, sizeof *state);
    *state = (State){.domain = domain, .explorer = explorer};
    return state;
}

/* With room for the next few. */
static void *copy_items(AstlVm *vm, const void *items, size_t count, size_t *room,
                        size_t item_size) {
    *room = count ? count + 2 : 0;
    return count ? memcpy(mem_alloc(vm, *room * item_size), items, count * item_size) : NULL;
}

#define COPY_VECTOR(vm, to, from) \
    ((to).items = copy_items(vm, (from).items, (from).count, &(to).room, sizeof *(from).items))

State *state_copy(const State *state) {
    AstlVm *vm = state->domain->vm;
    State *copy = mem_alloc(vm, sizeof *copy);
    *copy = *state;
    copy->next = NULL;
    COPY_VECTOR(vm, copy->slots, state->slots);
    COPY_VECTOR(vm, copy->facts, state->facts);
    COPY_VECTOR(vm, copy->tracked, state->tracked);
    if (state->effects.acts.items)
        COPY_VECTOR(vm, copy->effects.acts, state->effects.acts);
    for (size_t i = 0; i < state->tracked.count; i++)
        hold(state->tracked.items[i].variables);
    return copy;
}

void state_free(State *state) {
    if (!state)
        return;
    AstlVm *vm = state->domain->vm;
    for (size_t i = 0; i < state->tracked.count; i++)
        drop(vm, state->tracked.items[i].variables);
    vector_free(vm, &state->slots);
    vector_free(vm, &state->facts);
    vector_free(vm, &state->tracked);
    if (state->effects.acts.items)
        vector_free(vm, &state->effects.acts);
    mem_free(vm, state, sizeof *state);
}

void visit_terms(const State *state, void (*visit)(const Term *term)) {
    for (size_t i = 0; i < state->slots.count; i++) {
        visit(state->slots.items[i].base);
        visit(state->slots.items[i].value);
    }
    for (size_t i = 0; i < state->facts.count; i++)
        visit(state->facts.items[i].term);
    for (size_t i = 0; i < state->tracked.count; i++)
        visit(state->tracked.items[i].value);
    for (size_t i = 0; i < state->effects.acts.count * ACT_VALUES; i++)
        if (state->effects.acts.items[i / ACT_VALUES].values[i % ACT_VALUES])
            visit(state->effects.acts.items[i / ACT_VALUES].values[i % ACT_VALUES]);
}

Tracked *tracked_with_id(const State *state, uint32_t id) {
    for (size_t i = 0; i < state->tracked.count; i++)
        if (state->tracked.items[i].id == id)
            return &state->tracked.items[i];
    return NULL;
}

void remove_tracked(State *state, Tracked *tracked) {
    drop(state->domain->vm, tracked->variables);
    size_t behind = --state->tracked.count - (size_t)(tracked - state->tracked.items);
    memmove(tracked, tracked + 1, behind * sizeof *tracked);
}

void give_up_on(const State *state, const Tracked *tracked, const char *why) {
    if (state->domain->vm->trace && tracked && !tracked->is_forgotten)
        state->domain->on_give_up(state, tracked, why);
}

void drop_at_bound(State *state, Tracked *tracked, const char *why) {
    give_up_on(state, tracked, count_bound(state->domain->vm, why));
    remove_tracked(state, tracked);
}

/* A new instance would mistake the next act on the value, such as a release, for the first. */
void forget_tracked(State *state, Tracked *tracked, const char *why) {
    give_up_on(state, tracked, why);
    if (state->domain->traits.ignores_forgotten_values)
        tracked->is_forgotten = true;
    else
        remove_tracked(state, tracked);
}

void remove_slot(State *state, size_t index) {
    Slot *slot = &state->slots.items[index];
    state->may_have_garbage |= slot->value->kind != TERM_CONSTANT;
    memmove(slot, slot + 1, (--state->slots.count - index) * sizeof *slot);
}

static bool are_identical(Value left, Value right) {
    if (left.type != right.type || left.type == TYPE_NULL)
        return left.type == right.type;
    if (left.type == TYPE_STRING)
        return string_compare(left.string, right.string) == 0;
    return is_object(left) ? left.object == right.object : left.integer == right.integer;
}

bool have_equal_variables(const Instance *left, const Instance *right) {
    for (size_t i = 0; left != right && i < left->machine->private_count; i++)
        if (!are_identical(left->privates[i], right->privates[i]))
            return false;
    return true;
}

bool are_alike(const Tracked *kept, const Tracked *added) {
    return kept->state == added->state && kept->input == added->input &&
           kept->signs == added->signs && kept->has_escaped == added->has_escaped &&
           kept->is_forgotten == added->is_forgotten &&
           kept->stays_in_function == added->stays_in_function &&
           have_equal_variables(kept->variables, added->variables);
}

bool has_slot(const State *state, const Slot *like) {
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->base == like->base && slot->offset == like->offset &&
            slot->value == like->value && slot->kind == like->kind)
            return true;
    }
    return false;
}

bool occurs_in_state(const State *state, const Term *term) {
    for (size_t i = 0; i < state->slots.count; i++)
        if (term_mentions(state->slots.items[i].value, term))
            return true;
    return false;
}

const Term *result_of(const State *state) {
    const Term *base = state->domain->result_base;
    for (size_t i = state->slots.count; i-- > 0;)
        if (state->slots.items[i].base == base && state->slots.items[i].offset == RESULT_OFFSET)
            return state->slots.items[i].value;
    return NULL;
}
