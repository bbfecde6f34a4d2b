/* `ranges SEED ROUNDS` compares each operation on ranges with plain arithmetic on their members. */
#include "domain.h"

static Ranges ranges;

/* Near 0, or near one of the extremes. */
static int64_t some_number(void) {
    switch (below(8)) {
    case 0: return INT64_MIN + below(4);
    case 1: return INT64_MAX - below(4);
    default: return (int64_t)below(81) - 40;
    }
}

static bool has(const Range *range, int64_t number) {
    for (size_t i = 0; i < range->count; i++)
        if (range->spans[i].low <= number && number <= range->spans[i].high)
            return true;
    return false;
}

static const Range *some_range(void) {
    const Range *range = ranges.none;
    for (uint32_t count = below(14); count > 0; count--) {
        int64_t low = some_number();
        int64_t high = below(12) == 0 ? some_number() : low + (low < INT64_MAX && below(2));
        range = range_union(&ranges, range, range_span(&ranges, low, high));
    }
    return range;
}

static void check_form(const Range *range) {
    EXPECT(range->count <= MOST_SPANS);
    for (size_t i = 0; i < range->count; i++) {
        EXPECT(range->spans[i].low <= range->spans[i].high);
        EXPECT(i == 0 || (range->spans[i - 1].high < range->spans[i].low &&
                          range->spans[i - 1].high + 1 < range->spans[i].low));
    }
}

/* Every end of a span lies within 4 of an extreme, or within 50 of 0. So these stand for all. */
static int64_t samples[121];

static void choose_samples(void) {
    size_t count = 0;
    for (int i = 0; i < 10; i++) {
        samples[count++] = INT64_MIN + i;
        samples[count++] = INT64_MAX - i;
    }
    for (int i = -50; i <= 50; i++)
        samples[count++] = i;
}

/* A result may hold too much only if a bound was counted for it. */
#define CHECK_SET(operation, is_member)                                    \
    do {                                                                   \
        bounds_met = 0;                                                    \
        const Range *result = operation;                                   \
        check_form(result);                                                \
        for (size_t i = 0; i < COUNT_OF(samples); i++) {                   \
            int64_t n = samples[i];                                        \
            EXPECT((is_member) ? has(result, n) : bounds_met || !has(result, n)); \
        }                                                                  \
    } while (0)

static void check_sets(const Range *a, const Range *b) {
    CHECK_SET(range_union(&ranges, a, b), has(a, n) || has(b, n));
    CHECK_SET(range_intersection(&ranges, a, b), has(a, n) && has(b, n));
    ((Range *)a)->complement = NULL;
    CHECK_SET(range_complement(&ranges, a), !has(a, n));
    EXPECT(range_union(&ranges, a, b) == range_union(&ranges, b, a));
    int64_t limit = some_number();
    CHECK_SET(range_below(&ranges, limit, false, true), n < limit);
    CHECK_SET(range_below(&ranges, limit, true, true), n <= limit);
    CHECK_SET(range_below(&ranges, limit, false, false), (uint64_t)n < (uint64_t)limit);
    CHECK_SET(range_below(&ranges, limit, true, false), (uint64_t)n <= (uint64_t)limit);
}

static void check_questions(const Range *a, const Range *b) {
    bool overlap = false, includes = true;
    unsigned signs = 0;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        int64_t n = samples[i];
        overlap |= has(a, n) && has(b, n);
        includes &= has(a, n) || !has(b, n);
        if (has(a, n))
            signs |= n < 0 ? MAY_BE_NEGATIVE : n > 0 ? MAY_BE_POSITIVE : MAY_BE_ZERO;
    }
    EXPECT(ranges_overlap(a, b) == overlap);
    EXPECT(range_includes(a, b) == includes);
    EXPECT(range_signs(a) == signs);
}

/* The extremes themselves stand for "no bound", and overflow is taken not to happen. */
static void check_shift(const Range *a) {
    int64_t distance = (int64_t)below(11) - 5, sum;
    const Range *shifted = range_shift(&ranges, a, distance);
    check_form(shifted);
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        int64_t n = samples[i];
        if (n == INT64_MIN || n == INT64_MAX || __builtin_add_overflow(n, distance, &sum))
            continue;
        EXPECT(!has(a, n) || has(shifted, sum));
        EXPECT(llabs(n) > 50 || has(a, n) || !has(shifted, sum));
    }
}

/* A range can grow once for each sign, or a loop's head would not settle. */
static void check_widening(const Range *range) {
    int growths = 0;
    for (int i = 0; i < 8; i++) {
        int64_t number = some_number();
        const Range *more = range_span(&ranges, number, number);
        const Range *wider = range_widen(&ranges, range, more);
        EXPECT(range_includes(wider, range) && has(wider, number));
        growths += !has(range, number);
        range = wider;
    }
    EXPECT(growths <= 3);
}

int main(int count, char **words) {
    seed = strtoull(words[1], NULL, 10);
    ranges_open(&ranges, &bare_vm);
    choose_samples();
    for (; round_number < atol(words[2]); round_number++) {
        const Range *a = some_range(), *b = some_range();
        check_sets(a, b);
        check_questions(a, b);
        check_shift(a);
        check_widening(a);
    }
    printf("%ld\n", round_number);
}
