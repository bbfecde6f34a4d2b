#include "track/domain/term.h"

static inline Term *enter(Terms *terms, Term pattern) {
    Term *term = terms->unused ? terms->unused : ARENA_NEW(terms->vm, &terms->arena, Term);
    terms->unused = (Term *)term->next_user;
    *term = pattern;
    term->id = ++terms->count;
    if (pattern.kind != TERM_CONSTANT)
        vector_push(terms->vm, &terms->recent, term);
    return term;
}

Term *new_symbol(Terms *terms) {
    return enter(terms, (Term){.kind = TERM_SYMBOL, .range = terms->ranges.any});
}

static inline bool is_like(const Term *term, const Term *pattern) {
    return term->number == pattern->number && term->kind == pattern->kind &&
           term->size == pattern->size && term->right == pattern->right &&
           term->range == pattern->range && term->is_fresh == pattern->is_fresh;
}

/* The two words of a term's key in the table hold each field that its kind uses. */
static uint64_t first_key(const Term *term) {
    return (uint64_t)(term->left ? term->left->id : 0) << 32 | (uint64_t)term->is_fresh << 24 |
           (uint64_t)term->size << 8 | term->kind;
}

static uint64_t second_key(const Term *term) {
    if (term->kind == TERM_ADDRESS || term->kind == TERM_TEST)
        return KEY(term->range);
    return term->right ? (uint64_t)term->number << 32 | term->right->id : (uint64_t)term->number;
}

static const Term *find_or_add(Terms *terms, Term *pattern) {
    Term *left = (Term *)pattern->left;
    const Term *known = !left || left->has_users_in_table
                            ? map_get(&terms->known, first_key(pattern), second_key(pattern))
                            : NULL;
    if (known)
        return known;
    const Term *right = pattern->right ? pattern->right : left;
    if (left) {
        pattern->depth = (left->depth > right->depth ? left->depth : right->depth) +
                         (pattern->kind != TERM_OFFSET);
        pattern->is_from_entry |= left->is_from_entry && right->is_from_entry;
    }
    if (pattern->depth > DEEPEST_TERM) {
        count_bound(terms->vm, WHY(DEEPEST_TERM));
        return new_symbol(terms);
    }
    Term *term = enter(terms, *pattern);
    term->is_in_table = !left || left->user_count == MOST_LISTED_USERS;
    if (left && term->is_in_table)
        left->has_users_in_table = true;
    if (term->is_in_table) {
        map_put(terms->vm, &terms->known, first_key(term), second_key(term), term);
    } else {
        term->next_user = left->first_user;
        left->first_user = term;
        left->user_count++;
    }
    return term;
}

/* Most terms have few others built on them, and those are found through it. That spares the one
   large table, whose every use misses the cache. */
static inline __attribute__((always_inline)) const Term *unique(Terms *terms, const Term *pattern) {
    const Term *left = pattern->left;
    for (const Term *term = left ? left->first_user : NULL; term; term = term->next_user)
        if (is_like(term, pattern))
            return term;
    Term copy = *pattern; /* so that the search above needs none in memory */
    return find_or_add(terms, &copy);
}

void keep_term(const Term *term) {
    for (; term && !term->is_lasting; term = term->left) {
        ((Term *)term)->is_lasting = true;
        keep_term(term->right);
    }
}

static void unlist(Terms *terms, const Term *term) {
    Term *left = (Term *)term->left;
    if (term->is_in_table) {
        map_remove(&terms->known, first_key(term), second_key(term));
    } else if (left) {
        const Term **place = &left->first_user;
        while (*place != term)
            place = (const Term **)&(*place)->next_user;
        *place = term->next_user;
        left->user_count--;
    }
}

void spare_term(const Term *term) {
    for (; term && !term->is_lasting && !term->is_spared; term = term->left) {
        ((Term *)term)->is_spared = true;
        spare_term(term->right);
    }
}

/* Backwards, so that a term goes before its operands. */
void sweep_terms(Terms *terms, size_t older) {
    Term **recent = terms->recent.items;
    size_t first_spared = terms->recent.count;
    for (size_t i = terms->recent.count; i-- > older;) {
        Term *term = recent[i];
        if (term->is_spared && !term->is_lasting) {
            recent[--first_spared] = term;
        } else if (!term->is_lasting) {
            unlist(terms, term);
            term->next_user = terms->unused;
            terms->unused = term;
        }
    }
    size_t count = older;
    for (; first_spared < terms->recent.count; count++)
        recent[count] = recent[first_spared++];
    terms->recent.count = count;
}

void stop_sparing(Terms *terms) {
    for (size_t i = 0; i < terms->recent.count; i++)
        terms->recent.items[i]->is_spared = false;
}

void terms_open(Terms *terms, AstlVm *vm) {
    *terms = (Terms){.vm = vm};
    ranges_open(&terms->ranges, vm);
    terms->zero = constant_term(terms, 0);
}

void terms_close(Terms *terms) {
    ranges_close(&terms->ranges);
    map_free(terms->vm, &terms->known);
    vector_free(terms->vm, &terms->recent);
    arena_free(terms->vm, &terms->arena);
}

const Term *constant_term(Terms *terms, int64_t number) {
    bool is_small = (uint64_t)number < SMALL_CONSTANTS;
    if (is_small && terms->small[number])
        return terms->small[number];
    const Term *term = unique(terms, &(Term){.kind = TERM_CONSTANT,
                                             .is_from_entry = true,
                                             .is_lasting = true,
                                             .number = number});
    if (is_small)
        terms->small[number] = term;
    return term;
}

const Term *address_term(Terms *terms, const AstlVariable *variable) {
    return unique(
        terms,
        &(Term){.kind = TERM_ADDRESS, .is_from_entry = !variable->owner, .variable = variable});
}

static int64_t wrapping_sum(int64_t left, int64_t right) {
    return (int64_t)((uint64_t)left + (uint64_t)right);
}

const Term *offset_term(Terms *terms, const Term *term, int64_t distance) {
    if (distance == 0)
        return term;
    if (term->kind == TERM_CONSTANT)
        return constant_term(terms, wrapping_sum(term->number, distance));
    distance = wrapping_sum(distance, distance_of(term));
    if (distance == 0)
        return term->left;
    return unique(terms, &(Term){.kind = TERM_OFFSET, .left = base_of(term), .number = distance});
}

const Term *load_term_at(Terms *terms, const Term *base, int64_t offset, uint32_t size) {
    bool is_parameter =
        base->kind == TERM_ADDRESS && base->variable->info.storage == ASTL_PARAMETER;
    Term load = {.kind = TERM_LOAD,
                 .is_from_entry = is_parameter,
                 .size = (uint16_t)size,
                 .left = base,
                 .number = offset};
    return unique(terms, &load);
}

const Term *private_load_term(Terms *terms, const Term *load) {
    if (load->kind != TERM_LOAD)
        return load;
    Term pattern = {.kind = TERM_LOAD,
                    .is_from_entry = load->is_from_entry,
                    .is_fresh = true,
                    .size = load->size,
                    .left = load->left,
                    .number = load->number};
    return unique(terms, &pattern);
}

static bool fold_constants(int64_t operation, int64_t left, int64_t right, int64_t *result) {
    switch (operation) {
    case OPERATION_AND: *result = left & right; return true;
    case OPERATION_OR: *result = left | right; return true;
    case OPERATION_XOR: *result = left ^ right; return true;
    case OPERATION_MULTIPLY: *result = (int64_t)((uint64_t)left * (uint64_t)right); return true;
    case OPERATION_EQUAL: *result = left == right; return true;
    case OPERATION_LESS: *result = left < right; return true;
    case OPERATION_UNSIGNED_LESS: *result = (uint64_t)left < (uint64_t)right; return true;
    default: return false;
    }
}

static const Term *plain_operation(Terms *terms, int64_t operation, const Term *left,
                                   const Term *right) {
    return unique(
        terms, &(Term){.kind = TERM_OPERATION, .number = operation, .left = left, .right = right});
}

/* Distances move to the outside, where the next one can join them. */
static const Term *sum(Terms *terms, int64_t operation, const Term *left, const Term *right) {
    if (right->kind == TERM_CONSTANT)
        return offset_term(terms, left, right->number);
    if (left->kind == TERM_CONSTANT)
        return offset_term(terms, right, left->number);
    return offset_term(terms, plain_operation(terms, operation, base_of(left), base_of(right)),
                       wrapping_sum(distance_of(left), distance_of(right)));
}

/* So that setting or clearing one flag leaves the others recognisable. */
static const Term *masked(Terms *terms, const Term *term, const Term *mask) {
    bool has_constant = term->kind == TERM_OPERATION && term->right->kind == TERM_CONSTANT;
    if (mask == terms->zero)
        return mask;
    if (has_constant && term->number == OPERATION_AND)
        return masked(terms, term->left, constant_term(terms, term->right->number & mask->number));
    if (has_constant && term->number == OPERATION_OR &&
        (term->right->number & mask->number) == mask->number)
        return mask;
    if (has_constant && term->number == OPERATION_OR)
        return operation_term(terms, OPERATION_OR, masked(terms, term->left, mask),
                              constant_term(terms, term->right->number & mask->number));
    if (term->kind == TERM_CONSTANT)
        return constant_term(terms, term->number & mask->number);
    if (term->kind == TERM_TEST)
        return mask->number & 1 ? term : terms->zero;
    return plain_operation(terms, OPERATION_AND, term, mask);
}

static const Term *comparison_with_constant(Terms *terms, int64_t operation, const Term *left,
                                            const Term *right) {
    Ranges *ranges = &terms->ranges;
    bool is_signed = operation == OPERATION_LESS;
    if (operation == OPERATION_EQUAL)
        return test_term(terms, left,
                         right == terms->zero ? ranges->zero
                                              : range_span(ranges, right->number, right->number));
    if (right->kind == TERM_CONSTANT)
        return test_term(terms, left, range_below(ranges, right->number, false, is_signed));
    return test_term(terms, right,
                     range_complement(ranges, range_below(ranges, left->number, true, is_signed)));
}

static bool commutes(int64_t operation) {
    return (operation >= OPERATION_ADD && operation <= OPERATION_XOR) ||
           operation == OPERATION_MULTIPLY || operation == OPERATION_EQUAL;
}

const Term *operation_term(Terms *terms, int64_t operation, const Term *left, const Term *right) {
    int64_t folded;
    if (commutes(operation) && right->kind != TERM_CONSTANT &&
        (left->kind == TERM_CONSTANT || left->id > right->id))
        return operation_term(terms, operation, right, left);
    bool is_constant = right->kind == TERM_CONSTANT;
    bool is_comparison = operation >= OPERATION_EQUAL && operation <= OPERATION_UNSIGNED_LESS;
    if (is_constant && left->kind == TERM_CONSTANT &&
        fold_constants(operation, left->number, right->number, &folded))
        return constant_term(terms, folded);
    if (operation == OPERATION_ADD || operation == OPERATION_INDEX)
        return sum(terms, operation, left, right);
    if (operation == OPERATION_SUBTRACT && is_constant)
        return offset_term(terms, left, (int64_t)(0 - (uint64_t)right->number));
    if ((operation == OPERATION_SUBTRACT || is_comparison) && base_of(left) == base_of(right))
        return operation_term(
            terms, is_comparison && operation != OPERATION_EQUAL ? OPERATION_LESS : operation,
            constant_term(terms, distance_of(left)), constant_term(terms, distance_of(right)));
    if (is_comparison && (is_constant || left->kind == TERM_CONSTANT))
        return comparison_with_constant(terms, operation, left, right);
    if (operation == OPERATION_AND && is_constant)
        return masked(terms, left, right);
    if (operation == OPERATION_XOR && is_constant && right->number == 1 && left->kind == TERM_TEST)
        return test_term(terms, left, terms->ranges.zero);
    if ((operation == OPERATION_OR || operation == OPERATION_XOR) && right == terms->zero)
        return left;
    return plain_operation(terms, operation, left, right);
}

const Term *test_term(Terms *terms, const Term *term, const Range *range) {
    Ranges *ranges = &terms->ranges;
    if (term->kind == TERM_CONSTANT)
        return constant_term(terms,
                             ranges_overlap(range, range_span(ranges, term->number, term->number)));
    if (term->kind == TERM_OFFSET && term->number != INT64_MIN)
        return test_term(terms, term->left, range_shift(ranges, range, -term->number));
    if (term->kind != TERM_TEST)
        return unique(terms, &(Term){.kind = TERM_TEST, .left = term, .range = range});
    bool takes_true = ranges_overlap(range, ranges->one),
         takes_false = ranges_overlap(range, ranges->zero);
    if (takes_true == takes_false)
        return constant_term(terms, takes_true);
    return takes_true ? term : test_term(terms, term->left, range_complement(ranges, term->range));
}

const Term *rebuilt_term(Terms *terms, const Term *term, const Term *left, const Term *right) {
    if (left == term->left && right == term->right)
        return term;
    switch (term->kind) {
    case TERM_OFFSET: return offset_term(terms, left, term->number);
    case TERM_LOAD: return load_term(terms, offset_term(terms, left, term->number), term->size);
    case TERM_TEST: return test_term(terms, left, term->range);
    default: return operation_term(terms, term->number, left, right);
    }
}

bool term_mentions(const Term *term, const Term *part) {
    return term &&
           (term == part || term_mentions(term->left, part) || term_mentions(term->right, part));
}
