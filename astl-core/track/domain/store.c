#include "track/domain/store.h"

#include "track/domain/evict.h"
#include "track/domain/forget.h"

bool is_private(const State *state, const Term *object) {
    return (is_local_address(object) || object->is_fresh || object == state->domain->result_base) &&
           !escape_mark(state, object);
}

static bool overlaps(const Slot *slot, int64_t offset, uint32_t size) {
    return (uint64_t)offset - (uint64_t)slot->offset < slot->size ||
           (uint64_t)slot->offset - (uint64_t)offset < size;
}

static bool lies_within(int64_t offset, uint32_t size, int64_t outer_offset, uint32_t outer_size) {
    uint64_t distance = (uint64_t)offset - (uint64_t)outer_offset;
    return distance < outer_size && distance + size <= outer_size;
}

static bool is_constant(const State *state, const AstlVariable *variable) {
    const AstlVariableInfo *info = &variable->info;
    if (!info->has_initial_value || info->is_read_only)
        return info->has_initial_value;
    bool is_all_here = info->storage == ASTL_STATIC || (info->storage == ASTL_EXTERNAL &&
                                                        state->domain->vm->host.has_whole_program);
    return is_all_here && !info->is_addressed && !state->domain->is_ever_written(state, variable);
}

/* NULL if it is not known. */
static const Term *initial_value(const State *state, const AstlVariable *variable, int64_t offset,
                                 uint32_t size) {
    Terms *terms = terms_of(state);
    size_t searched = 0;
    for (const InitialValue *part = variable->initial_values; part; part = part->next) {
        const AstlOperand *value = &part->value;
        if (++searched > LONGEST_SEARCH)
            count_bound(terms->vm, WHY(LONGEST_SEARCH));
        if (searched > LONGEST_SEARCH || part->size == 0)
            return NULL;
        if (!overlaps(&(Slot){.offset = part->offset, .size = part->size}, offset, size))
            continue;
        if (part->offset != offset || part->size != size || value->kind == ASTL_NOTHING)
            return NULL;
        if (value->kind == ASTL_CONSTANT)
            return constant_term(terms, extended(state, value->offset, size));
        return offset_term(terms, address_term(terms, value->variable), value->offset);
    }
    return lies_within(offset, size, 0, variable->info.size) ? terms->zero : NULL;
}

/* What stood there before this path stored anything. */
static const Term *first_contents(const State *state, const Term *base, int64_t offset,
                                  uint32_t size) {
    const Term *value = NULL;
    if (is_static_address(base) && is_constant(state, base->variable))
        value = initial_value(state, base->variable, offset, size);
    return value ? value : load_term_at(terms_of(state), base, offset, size);
}

const Term *default_target(const State *state, const Term *pointer) {
    if (pointer->kind != TERM_LOAD || !is_static_address(pointer->left) ||
        !pointer->left->variable->info.has_initial_value)
        return pointer;
    const AstlVariable *variable = pointer->left->variable;
    const Term *first = initial_value(state, variable, pointer->number, pointer->size);
    if (!first || first->kind != TERM_ADDRESS || !first->variable->info.is_function)
        return pointer;
    bool stays = !variable->info.is_addressed && !state->domain->is_ever_written(state, variable);
    return stays || !first->variable->body ? first : pointer;
}

/* Where the first contents of the bytes are to be found: 0 if they are all zero. */
static const Term *source_of_bytes(const State *state, const Term *base, int64_t offset,
                                   uint32_t size) {
    const Slot *fill = NULL;
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->base == base && slot->kind == SLOT_FILL &&
            lies_within(offset, size, slot->offset, slot->size) &&
            (!fill || slot->size <= fill->size))
            fill = slot;
    }
    if (!fill)
        return offset_term(terms_of(state), base, offset);
    return fill->value->kind == TERM_CONSTANT
               ? fill->value
               : offset_term(terms_of(state), fill->value, offset - fill->offset);
}

static const Term *load_at(const State *state, const Term *base, int64_t offset, uint32_t size) {
    bool has_fill = false;
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->base != base)
            continue;
        has_fill |= slot->kind == SLOT_FILL;
        if (slot->kind != SLOT_SCALAR || !overlaps(slot, offset, size))
            continue;
        if (slot->offset == offset && slot->size == size)
            return slot->value;
        return slot->value == terms_of(state)->zero &&
                       lies_within(offset, size, slot->offset, slot->size)
                   ? slot->value
                   : new_symbol(terms_of(state));
    }
    if (!has_fill)
        return first_contents(state, base, offset, size);
    const Term *source = source_of_bytes(state, base, offset, size);
    return source->kind == TERM_CONSTANT
               ? source
               : first_contents(state, base_of(source), distance_of(source), size);
}

bool is_still_in_place(const State *state, const Term *loaded) {
    const Term *base = loaded->left;
    if (base->kind == TERM_CONSTANT || loaded->size == 0)
        return false;
    bool is_untouched = !loaded->is_fresh && !is_static_address(base);
    for (size_t i = 0; is_untouched && i < state->slots.count; i++)
        is_untouched = state->slots.items[i].base != base;
    return is_untouched || load_at(state, base, loaded->number, loaded->size) == loaded;
}

const Term *load(const State *state, const Term *address, uint32_t size) {
    if (address->kind == TERM_CONSTANT || size == 0)
        return new_symbol(terms_of(state));
    return load_at(state, base_of(address), distance_of(address), size);
}

const Term *value_without_slot(const State *state, const Term *base, const Slot *slot) {
    if (base->kind == TERM_CONSTANT)
        return new_symbol(terms_of(state));
    int64_t offset = slot->offset + distance_of(base);
    return (slot->kind == SLOT_FILL ? source_of_bytes : load_at)(state, base_of(base), offset,
                                                                 slot->size);
}

/* An index that we do not know may be that of any other element. */
static void forget_other_elements(State *state, const Term *base) {
    const Term *object = object_of(base);
    if (base != object && (is_local_address(object) || object->is_fresh)) {
        scribble(state, base, 0);
        return;
    }
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (slot->base != base && object_of(slot->base) == object && slot->kind != SLOT_ESCAPED &&
            !slot->is_vague)
            forget_slot(state, i);
    }
}

/* A summary lists only stores to the caller's memory whose place is known. */
static void note_store(State *state, const Slot *slot) {
    const Term *object = object_of(slot->base);
    bool is_errno = is_operation(object, OPERATION_APPLY) && slot->size == int_size(state);
    if (object->is_fresh || is_local_address(object) || object == state->domain->result_base ||
        is_errno)
        return;
    Sources sources = sources_of(state, object);
    if (!sources.same && !sources.holders && state->called_out == REACH_NOTHING)
        state->called_out = REACH_GLOBALS;
    if (slot->base != object || !object->is_from_entry || !sources.same) {
        mark_value(state, object, MAY_WRITE);
        escape_slot(state, *slot);
    }
}

void store(State *state, const Term *address, Slot slot) {
    if (address->kind == TERM_CONSTANT) {
        escape(state, slot.value);
        return;
    }
    slot.base = base_of(address);
    slot.offset = distance_of(address);
    const Term *object = object_of(address);
    if (state->domain->is_summarising && !is_plain_variable(slot.base))
        note_store(state, &slot);
    if (!is_plain_variable(slot.base) && slot.size != WHOLE_SIZE) {
        forget_other_elements(state, slot.base);
        if (slot.kind == SLOT_SCALAR && slot.base != object)
            escape(state, slot.value);
        if (slot.is_pointer && object->kind != TERM_ADDRESS && !is_private(state, object))
            forget_aliases(state, slot.base);
        if (state->slots.count >= MOST_SLOTS)
            evict_slots(state, MOST_SLOTS / 2, WHY(MOST_SLOTS));
    }
    for (size_t i = state->slots.count; i-- > 0;) {
        Slot old = state->slots.items[i];
        if (old.base != slot.base || old.kind == SLOT_ESCAPED ||
            !overlaps(&old, slot.offset, slot.size))
            continue;
        bool is_covered = lies_within(old.offset, old.size, slot.offset, slot.size);
        if (old.kind == SLOT_FILL && !is_covered) {
            /* The smallest fill wins, so one that the new fill only overlaps must give way. */
            if (slot.kind == SLOT_FILL &&
                !lies_within(slot.offset, slot.size, old.offset, old.size))
                forget_slot(state, i);
            continue;
        }
        if (!is_covered) {
            /* Its other bytes still hide what lay beneath. */
            forget_slot(state, i);
            state->slots.items[i].kind = SLOT_FILL;
            continue;
        }
        remove_slot(state, i);
        if (slot.is_vague)
            escape_slot(state, old);
    }
    state->may_have_garbage |= !is_plain_variable(slot.base);
    vector_push(state->domain->vm, &state->slots, slot);
}

void copy_memory(State *state, const Term *to, const Term *from, uint32_t size) {
    Terms *terms = terms_of(state);
    const Term *base = base_of(from);
    int64_t offset = distance_of(from);
    VECTOR(Slot) parts = {0};
    vector_push(terms->vm, &parts,
                (Slot){.kind = SLOT_FILL,
                       .offset = offset,
                       .size = size,
                       .value = from->kind == TERM_CONSTANT
                                    ? new_symbol(terms)
                                    : source_of_bytes(state, base, offset, size)});
    for (int kind = SLOT_FILL; kind >= SLOT_SCALAR; kind--) {
        for (size_t i = 0; i < state->slots.count; i++) {
            Slot slot = state->slots.items[i];
            if (slot.base != base || slot.kind != kind || !overlaps(&slot, offset, size))
                continue;
            if (lies_within(slot.offset, slot.size, offset, size))
                vector_push(terms->vm, &parts, slot);
            else if (!lies_within(offset, size, slot.offset, slot.size) || kind == SLOT_SCALAR)
                parts.items[0].value = new_symbol(terms);
        }
    }
    for (size_t i = 0; i < parts.count; i++)
        store(state, offset_term(terms, to, parts.items[i].offset - offset), parts.items[i]);
    vector_free(terms->vm, &parts);
}

void destroy(State *state, const Term *object) {
    for (size_t i = state->slots.count; i-- > 0;)
        if (object_of(state->slots.items[i].base) == object)
            remove_slot(state, i);
}
