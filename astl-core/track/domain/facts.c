#include "track/domain/facts.h"

#include <string.h>

static Fact *find_fact(const State *state, const Term *term) {
    for (size_t i = 0; term->may_have_fact && i < state->facts.count; i++)
        if (state->facts.items[i].term == term)
            return &state->facts.items[i];
    return NULL;
}

static const Range *truth(Ranges *ranges, bool may_be_true, bool may_be_false) {
    if (may_be_true && may_be_false)
        return ranges->boolean;
    return may_be_true ? ranges->one : ranges->zero;
}

/* An object that we know of, or fresh memory against anything that was there before. */
static bool are_distinct(const State *state, const Term *left, const Term *right) {
    const Term *a = object_of(left), *b = object_of(right);
    bool a_is_new = a->is_fresh || is_local_address(a),
         b_is_new = b->is_fresh || is_local_address(b);
    if (a == b ||
        (range_signs(range_of(state, left)) & range_signs(range_of(state, right)) & MAY_BE_ZERO &&
         a->is_fresh == b->is_fresh))
        return false;
    return (a->kind == TERM_ADDRESS && b->kind == TERM_ADDRESS) ||
           (a_is_new && (b_is_new || b->is_from_entry)) || (b_is_new && a->is_from_entry);
}

static bool is_known_true(const State *state, Operation operation, const Term *left,
                          const Term *right) {
    for (size_t i = 0; left->may_be_related && right->may_be_related && i < state->facts.count;
         i++) {
        const Term *term = state->facts.items[i].term;
        if (is_operation(term, operation) &&
            ((term->left == left && term->right == right) ||
             (operation == OPERATION_EQUAL && term->left == right && term->right == left)))
            return state->facts.items[i].range == ranges_of(state)->one;
    }
    return false;
}

static const Range *range_of_equality(const State *state, const Term *term, const Range *left,
                                      const Range *right) {
    bool may_be_equal =
        ranges_overlap(left, right) && !are_distinct(state, term->left, term->right);
    for (Operation order = OPERATION_LESS; may_be_equal && order <= OPERATION_UNSIGNED_LESS;
         order++)
        may_be_equal = !is_known_true(state, order, term->left, term->right) &&
                       !is_known_true(state, order, term->right, term->left);
    return truth(ranges_of(state), may_be_equal, !(left == right && range_is_single(left)));
}

static const Range *range_of_order(const State *state, const Term *term, const Range *left,
                                   const Range *right) {
    Ranges *ranges = ranges_of(state);
    if (is_known_true(state, (Operation)term->number, term->right, term->left) ||
        is_known_true(state, OPERATION_EQUAL, term->left, term->right))
        return ranges->zero;
    if (term->number == OPERATION_UNSIGNED_LESS &&
        (range_least(left) < 0 || range_least(right) < 0))
        return truth(ranges, right != ranges->zero,
                     left != ranges->zero || ranges_overlap(right, ranges->zero));
    return truth(ranges, range_least(left) < range_greatest(right),
                 range_greatest(left) >= range_least(right));
}

static const Range *range_of_bits(Ranges *ranges, const Term *term, const Range *left,
                                  const Range *right) {
    bool left_may_be_zero = ranges_overlap(left, ranges->zero),
         right_may_be_zero = ranges_overlap(right, ranges->zero);
    bool are_boolean =
        range_includes(ranges->boolean, left) && range_includes(ranges->boolean, right);
    if (term->number == OPERATION_OR && are_boolean)
        return truth(ranges, left != ranges->zero || right != ranges->zero,
                     left_may_be_zero && right_may_be_zero);
    if (term->number == OPERATION_OR)
        return left_may_be_zero && right_may_be_zero ? ranges->any : ranges->nonzero;
    if (left == ranges->zero || right == ranges->zero)
        return ranges->zero;
    if (are_boolean)
        return truth(ranges, true, left_may_be_zero || right_may_be_zero);
    return range_least(right) >= 0 ? range_span(ranges, 0, range_greatest(right)) : ranges->any;
}

/* From the tests of the same value under other masks. GCC joins such tests when it optimises. */
static const Range *range_of_masked(const State *state, const Term *term) {
    int64_t mask = term->right->number, ones = 0, zeros = 0;
    for (size_t i = 0; term->left->may_be_related && i < state->facts.count; i++) {
        Fact fact = state->facts.items[i];
        if (!is_operation(fact.term, OPERATION_AND) || fact.term->left != term->left ||
            fact.term->right->kind != TERM_CONSTANT)
            continue;
        int64_t tested = fact.term->right->number;
        if (range_is_single(fact.range)) {
            ones |= range_least(fact.range);
            zeros |= tested & ~range_least(fact.range);
        } else if (tested > 0 && (tested & (tested - 1)) == 0 && range_least(fact.range) > 0) {
            ones |= tested;
        }
    }
    return range_span(ranges_of(state), mask & ones & ~zeros, mask & ~zeros);
}

static const Range *range_of_operation(const State *state, const Term *term) {
    Ranges *ranges = ranges_of(state);
    if (term->number > OPERATION_UNSIGNED_LESS)
        return ranges->any;
    const Range *left = range_of(state, term->left);
    bool needs_both = term->number == OPERATION_ADD || term->number == OPERATION_XOR ||
                      term->number == OPERATION_SUBTRACT || term->number == OPERATION_INDEX;
    const Range *right =
        needs_both && !range_is_single(left) ? ranges->any : range_of(state, term->right);
    if (range_is_single(left) && range_is_single(right)) {
        Terms *terms = terms_of(state);
        const Term *folded =
            operation_term(terms, term->number, constant_term(terms, range_least(left)),
                           constant_term(terms, range_least(right)));
        return range_of(state, folded);
    }
    if (term->number == OPERATION_AND && term->right->kind == TERM_CONSTANT &&
        term->right->number > 0 && !range_includes(ranges->boolean, left))
        return range_of_masked(state, term);
    switch (term->number) {
    case OPERATION_INDEX:
        if (range_includes(ranges->addresses, left))
            return ranges->addresses;
        return ranges_overlap(left, ranges->zero) ? ranges->any : ranges->nonzero;
    case OPERATION_AND:
    case OPERATION_OR: return range_of_bits(ranges, term, left, right);
    case OPERATION_MULTIPLY:
        return left == ranges->zero || right == ranges->zero ? ranges->zero : ranges->any;
    case OPERATION_EQUAL: return range_of_equality(state, term, left, right);
    case OPERATION_LESS:
    case OPERATION_UNSIGNED_LESS: return range_of_order(state, term, left, right);
    default: return ranges->any;
    }
}

const Range *work_out_range(const State *state, const Term *term) {
    Ranges *ranges = ranges_of(state);
    const Range *range = ranges->any;
    switch (term->kind) {
    case TERM_CONSTANT:
        if (!term->range)
            ((Term *)term)->range = range_span(ranges, term->number, term->number);
        return term->range;
    case TERM_ADDRESS: return ranges->addresses;
    case TERM_OFFSET:
        range = range_of(state, term->left);
        if (term->left->is_fresh && term->number > 0 && !ranges_overlap(range, ranges->zero))
            return ranges->addresses;
        return range == ranges->any ? range : range_shift(ranges, range, term->number);
    case TERM_TEST:
        range = range_of(state, term->left);
        return truth(ranges, ranges_overlap(range, term->range),
                     !range_includes(term->range, range));
    case TERM_SYMBOL: range = term->range; break;
    case TERM_OPERATION: range = range_of_operation(state, term); break;
    default: break;
    }
    const Fact *fact = find_fact(state, term);
    if (!fact || range == ranges->any)
        return fact ? fact->range : range;
    /* If later facts contradict this one, the path is impossible, and either answer will do. */
    range = range_intersection(ranges, fact->range, range);
    return range->count ? range : fact->range;
}

void set_fact(State *state, const Term *term, const Range *range) {
    Fact *fact = find_fact(state, term);
    if (fact) {
        fact->range = range;
    } else if (range != ranges_of(state)->any) {
        ((Term *)term)->may_have_fact = true;
        if (term->kind == TERM_OPERATION)
            ((Term *)term->left)->may_be_related = ((Term *)term->right)->may_be_related = true;
        if (state->facts.count == MOST_FACTS) {
            count_bound(state->domain->vm, WHY(MOST_FACTS));
            memmove(state->facts.items, state->facts.items + 1,
                    --state->facts.count * sizeof(Fact));
        }
        vector_push(state->domain->vm, &state->facts, (Fact){term, range});
    }
}

static bool assume_of_both(State *state, const Term *term, const Range *range) {
    return assume(state, term->left, range) && assume(state, term->right, range);
}

/* left < right, or with `or_equal` left <= right. */
static bool assume_order(State *state, const Term *left, const Term *right, bool or_equal,
                         bool is_signed) {
    Ranges *ranges = ranges_of(state);
    const Range *low = range_of(state, left), *high = range_of(state, right);
    int64_t least = is_signed || range_least(low) >= 0 ? range_least(low) : 0;
    bool has_upper_bound =
        range_greatest(high) != INT64_MAX && (is_signed || range_least(high) >= 0);
    if (has_upper_bound &&
        !assume(state, left, range_below(ranges, range_greatest(high), or_equal, is_signed)))
        return false;
    return least == INT64_MIN ||
           assume(state, right,
                  range_complement(ranges, range_below(ranges, least, !or_equal, is_signed)));
}

/* What the result of an operation says about its operands. */
static bool assume_operands(State *state, const Term *term, const Range *range) {
    Ranges *ranges = ranges_of(state);
    bool is_false = range == ranges->zero, is_true = !ranges_overlap(range, ranges->zero);
    if (!is_true && !is_false)
        return true;
    const Term *left = term->left, *right = term->right;
    switch (term->number) {
    case OPERATION_AND: return !is_true || assume_of_both(state, term, ranges->nonzero);
    case OPERATION_OR: return !is_false || assume_of_both(state, term, ranges->zero);
    case OPERATION_EQUAL:
        return !is_true || assume_of_both(state, term,
                                          range_intersection(ranges, range_of(state, left),
                                                             range_of(state, right)));
    case OPERATION_LESS:
    case OPERATION_UNSIGNED_LESS:
        return assume_order(state, is_true ? left : right, is_true ? right : left, is_false,
                            term->number == OPERATION_LESS);
    default: return true;
    }
}

bool assume(State *state, const Term *term, const Range *range) {
    Ranges *ranges = ranges_of(state);
    const Range *old = range_of(state, term), *narrowed = range_intersection(ranges, old, range);
    if (narrowed->count == 0)
        return !(state->is_impossible = true);
    if (narrowed == old)
        return true;
    if (term->kind == TERM_OFFSET)
        return term->number == INT64_MIN ||
               assume(state, term->left, range_shift(ranges, narrowed, -term->number));
    if (term->kind == TERM_TEST)
        return assume(state, term->left,
                      narrowed == ranges->one ? term->range
                                              : range_complement(ranges, term->range));
    state->has_run_out |= term->is_fresh && narrowed == ranges->zero;
    set_fact(state, term, narrowed);
    return term->kind != TERM_OPERATION || assume_operands(state, term, narrowed);
}
