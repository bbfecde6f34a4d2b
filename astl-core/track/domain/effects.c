#include "track/domain/effects.h"

#include "track/domain/facts.h"
#include "track/domain/forget.h"

#include <string.h>

static bool is_parameter_storage(const Term *term) {
    return is_local_address(term) && term->variable->info.storage == ASTL_PARAMETER &&
           !term->variable->owner->summary;
}

static bool is_plain_parameter(const Term *term) {
    return term->kind == TERM_LOAD && is_parameter_storage(term->left) &&
           !term->left->variable->info.is_aggregate;
}

/* An `int` counts too, since it can be a descriptor. */
static bool may_be_root(const State *state, const Term *term) {
    if (term->kind == TERM_ADDRESS)
        return is_parameter_storage(term) ? term->variable->info.is_aggregate
                                          : !term->variable->owner && term->variable->info.name &&
                                                !term->variable->info.is_function;
    if (term->kind != TERM_LOAD || !term->is_from_entry)
        return false;
    if (is_plain_parameter(term))
        return !term->left->variable->info.is_number || term->size == int_size(state);
    return term->depth <= DEEPEST_ROOT && may_be_root(state, term->left);
}

RootSet root_bit(const State *state, const Term *value) {
    Roots *roots = &state->domain->roots;
    for (size_t i = 0; i < roots->count; i++)
        if (roots->items[i] == value)
            return (RootSet)1 << i;
    if (!may_be_root(state, value))
        return 0;
    if (roots->count == MOST_ROOTS)
        return 0;
    keep_term(value);
    vector_push(state->domain->vm, roots, value);
    return (RootSet)1 << (roots->count - 1);
}

/* A symbol has no other use for its number. */
void set_sources(Term *symbol, Sources sources) {
    symbol->number = (int64_t)((uint64_t)sources.holders << MOST_ROOTS | sources.same);
}

static bool comes_from_static(const Term *term) {
    while (term->left)
        term = term->left;
    return is_static_address(term);
}

bool is_arithmetic(const State *state, const Term *value) {
    const Term *left = value->left;
    return is_operation(value, OPERATION_ADD) ||
           (passes_on_operands(value) && left->kind == TERM_LOAD &&
            left->size != pointer_size(state));
}

static Sources find_sources(const State *state, const Term *value, bool with_statics) {
    if (value->kind == TERM_SYMBOL)
        return (Sources){(RootSet)value->number, (RootSet)((uint64_t)value->number >> MOST_ROOTS)};
    if (is_arithmetic(state, value))
        return (Sources){0};
    if (passes_on_operands(value)) {
        Sources left = find_sources(state, value->left, with_statics);
        Sources right = value->right && value->number != OPERATION_INDEX
                            ? find_sources(state, value->right, with_statics)
                            : (Sources){0};
        return (Sources){left.same | right.same, left.holders | right.holders};
    }
    if ((value->kind != TERM_LOAD && value->kind != TERM_ADDRESS) ||
        (value->kind == TERM_LOAD && value->size < int_size(state)) ||
        (!with_statics && comes_from_static(value)))
        return (Sources){0};
    RootSet bit = root_bit(state, value);
    if (bit || value->kind == TERM_ADDRESS || value->size != pointer_size(state) ||
        is_plain_parameter(value))
        return (Sources){bit, 0};
    Sources holder = find_sources(state, value->left, with_statics);
    return (Sources){0, holder.same | holder.holders};
}

/* What a static object holds has escaped anyway. */
Sources sources_of(const State *state, const Term *value) {
    return find_sources(state, value, false);
}

void mark_value(State *state, const Term *value, Mark mark) {
    if (!state->domain->is_summarising)
        return;
    RootSet *marks = state->effects.marks;
    if (mark >= MAY_ASSUME) {
        marks[mark] |= comes_from_static(value) ? 0 : root_bit(state, value);
        return;
    }
    bool concerns_statics = mark == MAY_CHANGE || (mark == MAY_WRITE && is_static_address(value));
    Sources sources = find_sources(state, value, concerns_statics);
    marks[mark] |= sources.same;
    marks[mark == MAY_USE ? MAY_USE : MAY_SPILL] |= sources.holders;
    if (mark == MAY_WRITE && sources.holders)
        state->called_out = REACH_ALL;
}

const char *text_argument(const Act *act, size_t index) {
    const AstlCallInfo *call = &act->call->info;
    const Tree *written = index < call->argument_count ? call->arguments[index].written : NULL;
    return written && strcmp(written->name->bytes, "string_literal") == 0
               ? written->children[0]->name->bytes
               : NULL;
}

void remove_act(State *state, size_t index) {
    Act *act = &state->effects.acts.items[index];
    memmove(act, act + 1, (--state->effects.acts.count - index) * sizeof *act);
}

static bool share_subject(const Act *left, const Act *right) {
    for (size_t i = 0; i < ACT_VALUES; i++)
        for (size_t k = 0; is_subject(left, i) && k < ACT_VALUES; k++)
            if (is_subject(right, k) &&
                (left->values[i] == right->values[k] ||
                 (k == ACT_OUTPUT && term_mentions(left->values[i], right->values[k]))))
                return true;
    return false;
}

/* Memory that may have been freed is as good as kept, which is cheaper for callers to learn. */
void mark_lost_act(State *state, const Act *act) {
    bool frees = strpbrk(act->callee->signature, "fr") && act->callee->role.releases > 0;
    for (size_t i = 0; !act->is_balanced && i < ACT_VALUES; i++)
        if (is_subject(act, i))
            mark_value(state, act->values[i], frees ? MAY_KEEP : MAY_CHANGE);
    if (!act->is_balanced && act->output && act->values[act->output])
        mark_value(state, act->values[act->output], MAY_WRITE);
}

bool is_made(const State *state, const Term *value) {
    for (size_t i = 0; i < state->effects.acts.count; i++)
        if (state->effects.acts.items[i].values[ACT_RESULT] == value)
            return true;
    return false;
}

void blur_act(State *state, size_t index) {
    Act act = state->effects.acts.items[index];
    remove_act(state, index);
    for (size_t i = state->effects.acts.count; i-- > 0;)
        if (share_subject(&act, &state->effects.acts.items[i]))
            remove_act(state, i);
    mark_lost_act(state, &act);
}

static const Term *subject_at(const Act *act, int position) {
    return position >= 0 && position < ACT_OUTPUT ? act->values[position] : NULL;
}

/* The act that `release` undoes, if that is the last one on its subject. */
static Act *acquisition_for(const State *state, const Act *release) {
    const Role *role = &release->callee->role;
    if (!role->thing || role->releases == NO_POSITION || role->acquires != NO_POSITION)
        return NULL;
    const Term *subject = subject_at(release, role->releases);
    for (size_t i = state->effects.acts.count; i-- > 0;) {
        Act *act = &state->effects.acts.items[i];
        const Role *other = &act->callee->role;
        if (act->is_balanced || (subject ? !share_subject(release, act) : act->subjects != 0))
            continue;
        bool is_undone = other->thing == role->thing && other->releases == NO_POSITION &&
                         other->acquires != THE_RESULT && !act->output &&
                         subject_at(act, other->acquires) == subject;
        return is_undone ? act : NULL;
    }
    return NULL;
}

static size_t count_balanced(const State *state, const Act *like) {
    size_t count = 0;
    for (size_t i = 0; i < state->effects.acts.count; i++) {
        const Act *act = &state->effects.acts.items[i];
        if (act->is_balanced && share_subject(act, like))
            return SIZE_MAX;
        count += act->is_balanced;
    }
    return count;
}

/* A balanced pair still matters to a caller that holds the same lock, but once is enough. */
void add_act(State *state, Act act) {
    AstlVm *vm = state->domain->vm;
    Act *acquisition = acquisition_for(state, &act);
    if (acquisition && acquisition->outer && acquisition->outer != act.outer)
        map_add(vm, &state->domain->undone_calls, KEY(acquisition->outer), 0);
    if (acquisition && count_balanced(state, &act) >= (size_t)2 * MOST_BALANCED) {
        remove_act(state, (size_t)(acquisition - state->effects.acts.items));
        return;
    }
    if (acquisition)
        acquisition->is_balanced = act.is_balanced = true;
    vector_push(vm, &state->effects.acts, act);
    state->may_have_garbage = true;
    if (state->effects.acts.count > MOST_ACTS)
        blur_act(state, MOST_ACTS / 2);
}

void drop_broken_pairs(State *state) {
    const Effects *effects = &state->effects;
    for (size_t i = effects->acts.count; i-- > 0;) {
        const Act *act = &effects->acts.items[i];
        bool has_partner = !act->is_balanced;
        for (size_t k = 0; !has_partner && k < effects->acts.count; k++) {
            const Act *other = &effects->acts.items[k];
            has_partner = k != i && other->is_balanced &&
                          (share_subject(act, other) || act->subjects + other->subjects == 0);
        }
        if (!has_partner)
            remove_act(state, i);
    }
}

static RootSet pointer_parameters(const State *state) {
    RootSet set = 0;
    const Roots *roots = &state->domain->roots;
    for (size_t i = 0; i < roots->count; i++)
        if (is_plain_parameter(roots->items[i]) && roots->items[i]->size == pointer_size(state))
            set |= (RootSet)1 << i;
    return set;
}

uint64_t effects_digest(const State *state) {
    uint64_t sum = hash_pair(state->effects.marks[MAY_KEEP] & pointer_parameters(state),
                             state->effects.failure.callee && !state->returned_at);
    for (size_t i = 0; i < state->effects.acts.count; i++) {
        const Act *act = &state->effects.acts.items[i];
        uint64_t hash = KEY(act->callee);
        for (size_t k = 0; k < ACT_VALUES; k++)
            if (is_subject(act, k) && act->values[k]->is_from_entry)
                hash = hash_pair(hash, KEY(act->values[k]));
        const Term *result = act->values[ACT_RESULT];
        if (!act->is_balanced)
            sum += hash_pair(hash, result ? range_signs(range_of(state, result)) : 0);
    }
    return sum;
}
