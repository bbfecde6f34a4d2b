#include "track/domain/join.h"

#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/pairing.h"
#include "track/domain/store.h"

static const Range *join_ranges(Join *join, const Range *kept, const Range *added, bool is_exact) {
    Ranges *ranges = &join->terms->ranges;
    if (kept == added || kept == ranges->any || range_includes(kept, added))
        return kept;
    join->has_grown = true;
    return (join->widens && !is_exact ? range_widen : range_union)(ranges, kept, added);
}

static const Pair *first_pair_of(const Join *join, const Term *kept) {
    return kept->pair < join->pairs.count && join->pairs.items[kept->pair].kept == kept
               ? &join->pairs.items[kept->pair]
               : NULL;
}

/* Whether the term may stand for any value within its range. */
static bool is_arbitrary(const Term *term) {
    return !term->is_from_entry && (term->kind == TERM_SYMBOL || term->kind == TERM_LOAD);
}

static bool leads_to_instance(const State *state, const Term *term) {
    const Term *object = object_of(term);
    for (size_t i = 0; i < state->tracked.count; i++)
        if (object_of(state->tracked.items[i].value) == object)
            return true;
    return false;
}

static bool points_into_instance(const State *state, const Term *term) {
    return term != object_of(term) &&
           (find_tracked(state, object_of(term)) || is_made(state, object_of(term)));
}

static const Term *new_pair(Join *join, const Term *kept, const Term *added) {
    /* `is_paired_once` would say so in the end. */
    join->has_failed |=
        leads_to_instance(join->kept, kept) != leads_to_instance(join->added, added) ||
        (points_into_instance(join->kept, kept) && join->kept->tracked.count);
    Term *joined = new_symbol(join->terms);
    const Range *old = range_of(join->kept, kept), *more = range_of(join->added, added);
    joined->is_fresh = kept->is_fresh && added->is_fresh;
    joined->is_unwritten = kept->is_unwritten && added->is_unwritten;
    if (join->kept->domain->is_summarising) {
        Sources own = sources_of(join->kept, kept), other = sources_of(join->added, added);
        set_sources(joined, (Sources){own.same | other.same, own.holders | other.holders});
        join->has_grown |= (other.same & ~own.same) || (other.holders & ~own.holders);
    }
    const Range *range = join_ranges(join, old, more, false);
    if (range != join->terms->ranges.any)
        set_fact(join->joined, joined, range);
    join->has_grown |=
        !is_arbitrary(kept) || first_pair_of(join, kept) || kept->is_fresh != joined->is_fresh;
    join->differences += old != more || !is_arbitrary(kept) || !is_arbitrary(added);
    return joined;
}

static const Term *join_values(Join *join, const Term *kept, const Term *added);

/* As `new_inner_pair` makes it. */
static bool is_anywhere_within(const Term *pointer) {
    return is_operation(base_of(pointer), OPERATION_INDEX) && base_of(pointer)->right->is_any_index;
}

/* A pointer that walks through a tracked buffer would else keep each round of its loop apart. */
static const Term *new_inner_pair(Join *join, const Term *kept, const Term *added) {
    const Term *object = join_values(join, object_of(kept), object_of(added));
    Term *index = new_symbol(join->terms);
    index->is_any_index = true;
    join->has_grown |= !is_anywhere_within(kept);
    join->differences += !is_anywhere_within(kept);
    return operation_term(join->terms, OPERATION_INDEX, object, index);
}

/* Two places that held the same such pointer, and now hold different ones. */
static bool parts_inner_pointers(const Join *join) {
    const Pair *pairs = join->pairs.items;
    for (size_t i = 0; i < join->pairs.count; i++)
        for (size_t k = 0; is_anywhere_within(pairs[i].kept) && k < i; k++)
            if (base_of(pairs[k].kept) == base_of(pairs[i].kept))
                return true;
    return false;
}

/* Whether a value that is the same on both paths is built on one that differs. Then `kept` says
   that two places are related, as by being equal, and on the other path they are not. */
static bool parts_related_values(const Join *join) {
    const Pair *pairs = join->pairs.items;
    for (size_t i = 0; i < join->pairs.count; i++)
        for (size_t k = 0; pairs[i].kept != pairs[i].added && k < join->pairs.count; k++)
            if (pairs[k].kept == pairs[k].added && is_arbitrary(pairs[i].kept) &&
                term_mentions(pairs[k].kept, pairs[i].kept))
                return true;
    return false;
}

static const Term *join_values(Join *join, const Term *kept, const Term *added) {
    if (kept == added && (kept->is_from_entry || kept->kind == TERM_ADDRESS) &&
        !join->kept->tracked.count)
        return kept;
    if (kept->kind == TERM_OFFSET && added->kind == TERM_OFFSET && kept->number == added->number)
        return offset_term(join->terms, join_values(join, kept->left, added->left), kept->number);
    const Pair *first = first_pair_of(join, kept);
    for (const Pair *pair = first; pair && pair < join->pairs.items + join->pairs.count; pair++)
        if (pair->kept == kept && pair->added == added)
            return pair->joined;
    const Term *joined = kept;
    if (kept != added)
        joined = (join->widens || join->kept->domain->is_summarising) &&
                         points_into_instance(join->kept, kept) &&
                         points_into_instance(join->added, added)
                     ? new_inner_pair(join, kept, added)
                     : new_pair(join, kept, added);
    if (!first)
        ((Term *)kept)->pair = (uint16_t)join->pairs.count;
    vector_push(join->terms->vm, &join->pairs, (Pair){kept, added, joined});
    return joined;
}

/* `hint` is where the slot is likely to be. */
static const Slot *find_like(const State *state, const Term *base, const Slot *like, size_t hint) {
    size_t count = state->slots.count;
    for (size_t i = 0, at = hint < count ? hint : 0; i < count;
         i++, at = at + 1 < count ? at + 1 : 0) {
        const Slot *slot = &state->slots.items[at];
        if (slot->base == base && slot->kind == like->kind && slot->offset == like->offset &&
            slot->size == like->size)
            return slot;
    }
    return NULL;
}

/* One of `kept` and `added` may be NULL. */
static void join_slot(Join *join, Pair bases, const Slot *kept, const Slot *added) {
    Slot slot = kept ? *kept : *added;
    if (slot.kind == SLOT_ESCAPED) {
        ((Term *)bases.joined)->may_have_escaped = true;
        slot.is_lent &= !added || added->is_lent;
        join->has_grown |= !kept || kept->is_lent != slot.is_lent;
    } else {
        const Term *old = kept ? kept->value : value_without_slot(join->kept, bases.kept, added);
        const Term *more =
            added ? added->value : value_without_slot(join->added, bases.added, kept);
        slot.value = join_values(join, old, more);
        slot.is_vague = old != more || !kept || !added || kept->is_vague || added->is_vague;
    }
    slot.base = bases.joined;
    vector_push(join->terms->vm, &join->joined->slots, slot);
}

static bool is_fixed(const Join *join, const Term *base) {
    return base->is_from_entry || base->kind == TERM_ADDRESS ||
           base == join->kept->domain->result_base;
}

/* `only` is NULL for all the bases that mean the same on both paths. */
static void join_slots(Join *join, const Pair *only) {
    for (size_t i = 0; i < join->kept->slots.count && !join->has_failed; i++) {
        const Slot *slot = &join->kept->slots.items[i];
        if (only ? slot->base != only->kept : !is_fixed(join, slot->base))
            continue;
        Pair bases = only ? *only : (Pair){slot->base, slot->base, slot->base};
        const Slot *other = find_like(join->added, bases.added, slot, i);
        /* A ring on one path would pair up with memory of the other without end. */
        if (!other && join->is_done[0][i])
            continue;
        join->is_done[0][i] = true;
        if (other)
            join->is_done[1][other - join->added->slots.items] = true;
        join_slot(join, bases, slot, other);
    }
    for (size_t i = 0; i < join->added->slots.count && !join->has_failed; i++) {
        const Slot *slot = &join->added->slots.items[i];
        if (join->is_done[1][i] || (only ? slot->base != only->added : !is_fixed(join, slot->base)))
            continue;
        join->is_done[1][i] = true;
        join_slot(join, only ? *only : (Pair){slot->base, slot->base, slot->base}, NULL, slot);
    }
}

Pair counterparts(const Join *join, const Term *term) {
    const Pair *pair = term->is_from_entry ? NULL : first_pair_of(join, term);
    if (pair || !term->left || term->is_from_entry)
        return pair ? *pair : (Pair){term, term, term};
    Pair left = counterparts(join, term->left),
         right = term->right ? counterparts(join, term->right) : (Pair){0};
    return (Pair){term, rebuilt_term(join->terms, term, left.added, right.added),
                  rebuilt_term(join->terms, term, left.joined, right.joined)};
}

static void mark_bases(const State *state, uint32_t mark) {
    for (size_t i = 0; i < state->slots.count; i++)
        ((Term *)state->slots.items[i].base)->mark = mark;
}

static void join_memory(Join *join) {
    uint32_t is_base = ++join->kept->domain->last_mark;
    mark_bases(join->kept, is_base);
    mark_bases(join->added, is_base);
    join_slots(join, NULL);
    for (size_t done = 0, next = 0; !join->has_failed;) {
        for (; done < join->pairs.count; done++) {
            Pair pair = join->pairs.items[done];
            if ((pair.kept->mark == is_base || pair.added->mark == is_base) &&
                !is_fixed(join, pair.joined) &&
                !(is_fixed(join, pair.kept) && is_fixed(join, pair.added)))
                join_slots(join, &pair);
        }
        /* A base that no slot holds, such as `a->b` in `a->b->c`. */
        while (next < join->kept->slots.count && join->is_done[0][next])
            next++;
        if (next == join->kept->slots.count)
            break;
        Pair pair = counterparts(join, join->kept->slots.items[next++].base);
        if (pair.joined == base_of(pair.joined) && pair.joined->kind != TERM_CONSTANT)
            join_slots(join, &pair);
    }
    for (size_t i = 0;
         i < join->added->slots.count && join->added->tracked.count && !join->has_failed; i++) {
        const Slot *slot = &join->added->slots.items[i];
        join->has_failed |=
            !join->is_done[1][i] &&
            (find_tracked(join->added, object_of(slot->value)) ||
             find_tracked(join->added, value_without_slot(join->kept, slot->base, slot)));
    }
}

static void join_facts(Join *join) {
    for (size_t i = 0; i < join->kept->facts.count; i++) {
        Fact fact = join->kept->facts.items[i];
        Pair pair = counterparts(join, fact.term);
        if (pair.joined->kind == TERM_SYMBOL && pair.joined != fact.term)
            continue;
        const Range *more = range_of(join->added, pair.added);
        join->differences += fact.range != more;
        /* A loop changes no input, and callers choose among outcomes by these ranges. */
        bool is_exact = fact.term->is_from_entry && join->kept->domain->is_summarising &&
                        join->kept->widenings < MOST_WIDENINGS / 2;
        if (pair.joined->kind == fact.term->kind)
            set_fact(join->joined, pair.joined, join_ranges(join, fact.range, more, is_exact));
    }
    for (size_t i = 0; i < join->added->facts.count; i++)
        join->differences +=
            range_of(join->kept, join->added->facts.items[i].term) == join->terms->ranges.any &&
            join->added->facts.items[i].term->is_from_entry;
}

bool is_paired_once(const Join *join, Pair values) {
    const Term *kept = object_of(values.kept), *added = object_of(values.added);
    for (size_t i = 0; i < join->pairs.count; i++) {
        Pair pair = join->pairs.items[i];
        if ((object_of(pair.kept) == kept) != (object_of(pair.added) == added) ||
            (object_of(pair.kept) == kept && object_of(pair.joined) != object_of(values.joined)))
            return false;
    }
    return true;
}

/* Two paths that meet have settled the branch at which they parted. */
static uint8_t fewer_choices(const Tracked *kept, const Tracked *added) {
    uint8_t fewest = kept->choices < added->choices ? kept->choices : added->choices;
    return fewest - (fewest > 0);
}

static void join_instances(Join *join) {
    for (size_t i = 0; i < join->kept->tracked.count && !join->has_failed; i++) {
        Tracked tracked = join->kept->tracked.items[i];
        Pair values = counterparts(join, tracked.value);
        const Tracked *other = find_tracked(join->added, values.added);
        join->has_failed = !other || !are_alike(&tracked, other) || !is_paired_once(join, values);
        if (join->has_failed)
            return;
        /* At the head of a loop, the kept path has gone on already. */
        join->has_grown |= tracked.is_guess && !other->is_guess && !join->widens;
        tracked.is_guess = join->widens ? tracked.is_guess || other->is_guess
                                        : tracked.is_guess && other->is_guess;
        tracked.is_in_loop |= other->is_in_loop;
        tracked.choices = fewer_choices(&tracked, other);
        join->has_grown |= !join->widens && tracked.choices < join->kept->tracked.items[i].choices;
        /* The joined path needs only what both paths need. */
        join->has_grown |= !join->widens && (tracked.assumptions & ~other->assumptions ||
                                             tracked.loops_left & ~other->loops_left);
        tracked.assumptions &= other->assumptions;
        tracked.loops_left &= other->loops_left;
        tracked.value = values.joined;
        hold(tracked.variables);
        vector_push(join->terms->vm, &join->joined->tracked, tracked);
    }
}

/* Callers tell outcomes apart by the result, and findings at the exit point at the return. */
static bool end_alike(const State *kept, const State *added) {
    if (kept->is_unwinding != added->is_unwinding || !kept->returned_at != !added->returned_at)
        return false;
    if (kept->tracked.count &&
        (kept->returned_at != added->returned_at || kept->thrown_at != added->thrown_at))
        return false;
    const Term *left = result_of(kept), *right = result_of(added);
    return left && right ? range_signs(range_of(kept, left)) == range_signs(range_of(added, right))
                         : left == right;
}

static Likeness join_paths(Join join, State **joined, unsigned *differences) {
    const State *kept = join.kept, *added = join.added;
    if (!end_alike(kept, added))
        return UNLIKE;
    AstlVm *vm = kept->domain->vm;
    size_t slot_count = kept->slots.count + added->slots.count + 1;
    bool *is_done = mem_zeroed(vm, slot_count);
    join.terms = terms_of(kept);
    join.is_done[0] = is_done;
    join.is_done[1] = is_done + kept->slots.count;
    State *result = join.joined = state_new(kept->domain, kept->explorer);
    result->trail = kept->trail;
    result->returned_at = kept->returned_at;
    result->thrown_at = kept->thrown_at;
    result->widenings = kept->widenings;
    result->is_unwinding = kept->is_unwinding;
    result->has_chosen = kept->has_chosen && added->has_chosen;
    result->has_chosen_by_input = kept->has_chosen_by_input && added->has_chosen_by_input;
    result->called_out =
        kept->called_out > added->called_out ? kept->called_out : added->called_out;
    result->has_lost_stores = kept->has_lost_stores || added->has_lost_stores;
    result->has_run_out = kept->has_run_out || added->has_run_out;
    join.has_grown = (result->has_run_out != kept->has_run_out && kept->returned_at) ||
                     result->called_out != kept->called_out ||
                     result->has_lost_stores != kept->has_lost_stores;
    vector_reserve(vm, &result->slots, kept->slots.count + 2);
    vector_reserve(vm, &result->facts, kept->facts.count + 2);
    vector_reserve(vm, &result->tracked, kept->tracked.count);
    vector_reserve(vm, &join.pairs, slot_count);
    join_memory(&join);
    join.has_grown |= join.widens && parts_inner_pointers(&join);
    join_instances(&join);
    if (!join.has_failed)
        join_facts(&join);
    if (kept->domain->is_summarising)
        join_effects(&join);
    join.has_grown = join.has_failed || join.has_grown || parts_related_values(&join);
    vector_free(vm, &join.pairs);
    mem_free(vm, is_done, slot_count);
    *differences = join.differences;
    if (!join.has_failed && join.has_grown) {
        *joined = result;
        return JOINED;
    }
    state_free(result);
    return join.has_failed ? UNLIKE : COVERED;
}

Likeness join_states(const State *kept, const State *added, bool widens, State **joined,
                     unsigned *differences) {
    return join_paths((Join){kept, added, .widens = widens}, joined, differences);
}

Likeness force_join(const State *kept, const State *added, bool widens, State **joined,
                    unsigned *differences) {
    return join_paths((Join){kept, added, .widens = widens, .is_forced = true}, joined,
                      differences);
}
