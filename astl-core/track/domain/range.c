#include "track/domain/range.h"

#include <string.h>

enum { FIRST_PAGE_END = 4096 };

typedef struct Spans {
    size_t count;
    Span items[2 * MOST_SPANS + 2];
} Spans;

/* Spans come in ascending order of their low ends. */
static void add_span(Spans *spans, int64_t low, int64_t high) {
    if (low > high)
        return;
    Span *last = spans->count ? &spans->items[spans->count - 1] : NULL;
    /* Unsigned, because GCC 10 and 11 drop the first test before `low - 1 > last->high`. */
    if (!last || (low > last->high && (uint64_t)low - (uint64_t)last->high > 1))
        spans->items[spans->count++] = (Span){low, high};
    else if (high > last->high)
        last->high = high;
}

static uint64_t gap_after(const Spans *spans, size_t index) {
    return (uint64_t)spans->items[index + 1].low - (uint64_t)spans->items[index].high;
}

static void close_smallest_gap(Spans *spans) {
    size_t smallest = 0;
    for (size_t i = 1; i + 1 < spans->count; i++)
        if (gap_after(spans, i) <= gap_after(spans, smallest))
            smallest = i;
    spans->items[smallest + 1].low = spans->items[smallest].low;
    spans->count--;
    memmove(&spans->items[smallest], &spans->items[smallest + 1],
            (spans->count - smallest) * sizeof(Span));
}

static bool has_spans(const Range *range, const Spans *spans) {
    return range->count == spans->count &&
           memcmp(range->spans, spans->items, spans->count * sizeof(Span)) == 0;
}

static const Range *range_of_spans(Ranges *ranges, Spans *spans) {
    while (spans->count > MOST_SPANS) {
        count_bound(ranges->vm, WHY(MOST_SPANS));
        close_smallest_gap(spans);
    }
    uint64_t hash = spans->count, collisions = 0;
    for (size_t i = 0; i < spans->count; i++)
        hash = hash_pair(hash_pair(hash, (uint64_t)spans->items[i].low),
                         (uint64_t)spans->items[i].high);
    for (const Range *known; (known = map_get(&ranges->known, hash, collisions)); collisions++)
        if (has_spans(known, spans))
            return known;
    Range *range =
        arena_alloc(ranges->vm, &ranges->arena, sizeof(Range) + spans->count * sizeof(Span));
    range->count = spans->count;
    memcpy(range->spans, spans->items, spans->count * sizeof(Span));
    map_put(ranges->vm, &ranges->known, hash, collisions, range);
    return range;
}

const Range *range_span(Ranges *ranges, int64_t low, int64_t high) {
    Spans spans;
    spans.count = 0;
    add_span(&spans, low, high);
    return range_of_spans(ranges, &spans);
}

void ranges_open(Ranges *ranges, AstlVm *vm) {
    *ranges = (Ranges){.vm = vm};
    ranges->any = range_span(ranges, INT64_MIN, INT64_MAX);
    ranges->none = range_span(ranges, 1, 0);
    ranges->zero = range_span(ranges, 0, 0);
    ranges->one = range_span(ranges, 1, 1);
    ranges->boolean = range_span(ranges, 0, 1);
    ranges->addresses = range_span(ranges, FIRST_PAGE_END, INT64_MAX);
    ranges->nonzero = range_complement(ranges, ranges->zero);
}

void ranges_close(Ranges *ranges) {
    map_free(ranges->vm, &ranges->known);
    arena_free(ranges->vm, &ranges->arena);
}

const Range *range_below(Ranges *ranges, int64_t limit, bool or_equal, bool is_signed) {
    Spans spans;
    spans.count = 0;
    if (limit != INT64_MIN || or_equal)
        add_span(&spans, is_signed || limit < 0 ? INT64_MIN : 0, limit - !or_equal);
    if (!is_signed && limit < 0)
        add_span(&spans, 0, INT64_MAX);
    return range_of_spans(ranges, &spans);
}

const Range *range_union(Ranges *ranges, const Range *left, const Range *right) {
    if (left == right || left == ranges->any)
        return left;
    if (right == ranges->any)
        return right;
    Spans spans;
    spans.count = 0;
    for (size_t i = 0, k = 0; i < left->count || k < right->count;) {
        bool takes_left =
            k == right->count || (i < left->count && left->spans[i].low < right->spans[k].low);
        Span span = takes_left ? left->spans[i++] : right->spans[k++];
        add_span(&spans, span.low, span.high);
    }
    return range_of_spans(ranges, &spans);
}

static void intersect(const Range *left, const Range *right, Spans *spans) {
    spans->count = 0;
    for (size_t i = 0, k = 0; i < left->count && k < right->count;) {
        Span a = left->spans[i], b = right->spans[k];
        add_span(spans, a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high);
        if (a.high < b.high)
            i++;
        else
            k++;
    }
}

const Range *range_intersection(Ranges *ranges, const Range *left, const Range *right) {
    if (left == right || right == ranges->any || range_includes(right, left))
        return left;
    if (left == ranges->any || range_includes(left, right))
        return right;
    Spans spans;
    intersect(left, right, &spans);
    return range_of_spans(ranges, &spans);
}

bool ranges_overlap(const Range *left, const Range *right) {
    for (size_t i = 0, k = 0; i < left->count && k < right->count;) {
        if (left->spans[i].high < right->spans[k].low)
            i++;
        else if (right->spans[k].high < left->spans[i].low)
            k++;
        else
            return true;
    }
    return false;
}

bool range_includes(const Range *whole, const Range *part) {
    for (size_t i = 0, k = 0; k < part->count; k++) {
        while (i < whole->count && whole->spans[i].high < part->spans[k].high)
            i++;
        if (i == whole->count || whole->spans[i].low > part->spans[k].low)
            return false;
    }
    return true;
}

static const Range *find_complement(Ranges *ranges, const Range *range) {
    Spans spans;
    spans.count = 0;
    int64_t low = INT64_MIN;
    for (size_t i = 0; i < range->count; i++) {
        if (range->spans[i].low != INT64_MIN)
            add_span(&spans, low, range->spans[i].low - 1);
        if (range->spans[i].high == INT64_MAX)
            return range_of_spans(ranges, &spans);
        low = range->spans[i].high + 1;
    }
    add_span(&spans, low, INT64_MAX);
    return range_of_spans(ranges, &spans);
}

const Range *range_complement(Ranges *ranges, const Range *range) {
    if (!range->complement)
        ((Range *)range)->complement = find_complement(ranges, range);
    return range->complement;
}

/* The extremes stand for "no bound", and stay. */
static int64_t shifted(int64_t bound, int64_t distance) {
    int64_t moved;
    if (bound == INT64_MIN || bound == INT64_MAX)
        return bound;
    if (__builtin_add_overflow(bound, distance, &moved))
        return distance < 0 ? INT64_MIN : INT64_MAX;
    return moved;
}

const Range *range_shift(Ranges *ranges, const Range *range, int64_t distance) {
    if (range == ranges->any)
        return range;
    Spans spans;
    spans.count = 0;
    for (size_t i = 0; i < range->count; i++)
        add_span(&spans, shifted(range->spans[i].low, distance),
                 shifted(range->spans[i].high, distance));
    return range_of_spans(ranges, &spans);
}

unsigned range_signs(const Range *range) {
    unsigned signs = 0;
    for (size_t i = 0; i < range->count; i++) {
        Span span = range->spans[i];
        signs |= (span.low < 0 ? MAY_BE_NEGATIVE : 0) | (span.high > 0 ? MAY_BE_POSITIVE : 0) |
                 (span.low <= 0 && span.high >= 0 ? MAY_BE_ZERO : 0);
    }
    return signs;
}

/* Each sign with a new value gets all its values. */
const Range *range_widen(Ranges *ranges, const Range *old, const Range *more) {
    unsigned signs = range_signs(range_intersection(ranges, more, range_complement(ranges, old)));
    Spans spans;
    spans.count = 0;
    if (signs & MAY_BE_NEGATIVE)
        add_span(&spans, INT64_MIN, -1);
    if (signs & MAY_BE_ZERO)
        add_span(&spans, 0, 0);
    if (signs & MAY_BE_POSITIVE)
        add_span(&spans, 1, INT64_MAX);
    return range_union(ranges, old, range_of_spans(ranges, &spans));
}
