/* `joins SEED ROUNDS` makes two paths with a common start, each beside a run with real numbers. A
 * state must cover its own run, and the join of the two must cover both runs. */
#include "domain.h"
#include "track/domain/facts.h"
#include "track/domain/join.h"
#include "track/domain/store.h"

enum { PLACES = 4, SIZE = 8 };

static Domain domain = {.vm = &bare_vm, .target = {8, 4}};
static AstlVariable variables[PLACES];
static Terms *const terms = &domain.terms;

typedef struct Run {
    int64_t first[PLACES], now[PLACES];
} Run;

/* Only instances need these, and no state here has any. */
void object_destroy(AstlVm *vm, Object *object) {
    abort();
}

int string_compare(const String *left, const String *right) {
    abort();
}

static int64_t some_number(void) {
    return (int64_t)below(9) - 4;
}

static const Term *place(int index) {
    return address_term(terms, &variables[index]);
}

static const Term *held(const State *state, int index) {
    return load(state, place(index), SIZE);
}

static bool has(const Range *range, int64_t number) {
    return ranges_overlap(range, range_span(&terms->ranges, number, number));
}

static int64_t computed(int64_t operation, int64_t left, int64_t right) {
    switch (operation) {
    case OPERATION_ADD: return left + right;
    case OPERATION_AND: return left & right;
    case OPERATION_OR: return left | right;
    case OPERATION_XOR: return left ^ right;
    case OPERATION_SUBTRACT: return left - right;
    case OPERATION_MULTIPLY: return left * right;
    case OPERATION_EQUAL: return left == right;
    case OPERATION_LESS: return left < right;
    default: return (uint64_t)left < (uint64_t)right;
    }
}

/* Stores something in a place, or takes the branch of a test that the run takes. */
static void step(State *state, Run *run) {
    int from = below(PLACES), other = below(PLACES), to = below(PLACES);
    int64_t number = some_number();
    const Term *value = constant_term(terms, number);
    unsigned kind = below(8);
    if (kind == 0) {
        value = new_symbol(terms);
    } else if (kind > 1 && below(2)) {
        value = held(state, other);
        number = run->now[other];
    }
    if (kind > 2) {
        Operation least = kind > 4 ? OPERATION_EQUAL : OPERATION_ADD;
        Operation operation = least + below(OPERATION_UNSIGNED_LESS + 1 - least);
        /* The tracker assumes that `n + 1` does not wrap where it is compared with `n`. */
        if (operation == OPERATION_UNSIGNED_LESS && value->kind != TERM_CONSTANT)
            operation = OPERATION_LESS;
        value = operation_term(terms, operation, held(state, from), value);
        number = computed(operation, run->now[from], number);
    }
    if (kind > 4) {
        EXPECT(assume(state, value, number ? terms->ranges.nonzero : terms->ranges.zero));
    } else if (llabs(number) < 1000) {
        store(state, place(to), (Slot){.size = SIZE, .value = value});
        run->now[to] = number;
    }
}

/* The numbers that a run gives to symbols. */
typedef struct Reading {
    const Run *run;
    const Term *symbols[PLACES];
    int64_t numbers[PLACES];
} Reading;

/* Returns false if the term has a symbol that no place holds. */
static bool evaluate(const Reading *reading, const Term *term, int64_t *number) {
    int64_t left = 0, right = 0;
    if (term->kind == TERM_LOAD) {
        *number = reading->run->first[term->left->variable - variables];
        return true;
    }
    for (int i = 0; i < PLACES; i++)
        if (reading->symbols[i] == term) {
            *number = reading->numbers[i];
            return true;
        }
    if (term->kind == TERM_SYMBOL || (term->left && !evaluate(reading, term->left, &left)) ||
        (term->right && !evaluate(reading, term->right, &right)))
        return false;
    *number = term->kind == TERM_OPERATION ? computed(term->number, left, right)
              : term->kind == TERM_TEST    ? has(term->range, left)
                                           : left + term->number;
    return true;
}

static bool covers(const State *state, const Run *run) {
    Reading reading = {run};
    for (int i = 0; i < PLACES; i++) {
        const Term *value = held(state, i);
        reading.symbols[i] = base_of(value)->kind == TERM_SYMBOL ? base_of(value) : NULL;
        reading.numbers[i] = run->now[i] - distance_of(value);
    }
    int64_t number;
    for (int i = 0; i < PLACES; i++)
        if (!has(range_of(state, held(state, i)), run->now[i]) ||
            (evaluate(&reading, held(state, i), &number) && number != run->now[i]))
            return false;
    for (size_t i = 0; i < state->facts.count; i++)
        if (evaluate(&reading, state->facts.items[i].term, &number) &&
            !has(state->facts.items[i].range, number))
            return false;
    return true;
}

/* `start` has the unknown values that both paths hold at first, or NULL. */
static State *some_path(Run *run, const Term *const *start) {
    State *state = state_new(&domain, NULL);
    for (int i = 0; i < PLACES; i++) {
        run->first[i] = run->now[i] = some_number();
        if (start[i]) {
            store(state, place(i), (Slot){.size = SIZE, .value = start[i]});
            run->now[i] = some_number();
        }
    }
    for (uint32_t count = below(7); count > 0; count--)
        step(state, run);
    EXPECT(covers(state, run));
    return state;
}

int main(int count, char **words) {
    long results[JOINED + 1] = {0};
    seed = strtoull(words[1], NULL, 10);
    terms_open(terms, &bare_vm);
    domain.result_base = new_symbol(terms);
    for (int i = 0; i < PLACES; i++)
        variables[i].info = (AstlVariableInfo){.storage = ASTL_STATIC, .size = SIZE};
    for (; round_number < atol(words[2]); round_number++) {
        const Term *start[PLACES];
        for (int i = 0; i < PLACES; i++)
            start[i] = below(2) ? new_symbol(terms) : NULL;
        Run kept_run, added_run;
        State *kept = some_path(&kept_run, start), *added = some_path(&added_run, start);
        State *joined = NULL;
        unsigned differences;
        Likeness likeness = join_states(kept, added, below(2), &joined, &differences);
        results[likeness]++;
        if (likeness == COVERED)
            EXPECT(covers(kept, &added_run));
        if (likeness == JOINED)
            EXPECT(covers(joined, &kept_run) && covers(joined, &added_run));
        state_free(kept);
        state_free(added);
        state_free(joined);
    }
    printf("%ld covered, %ld joined\n", results[COVERED], results[JOINED]);
}
