/* Sets of 64-bit integers, as a few spans. Equal sets have one address.
 *
 * Unsigned values as wide as the target's int, or wider, are kept sign-extended, so a cast between
 * signed and unsigned changes nothing, and the large ones are the negative ones here. */
#ifndef ASTL_TRACK_DOMAIN_RANGE_H
#define ASTL_TRACK_DOMAIN_RANGE_H

#include "track/domain/bounds.h"

enum { WORD_BITS = 64 };

typedef struct Span {
    int64_t low, high;
} Span;

typedef struct Range {
    size_t count;
    const struct Range *complement; /* NULL until it is needed */
    Span spans[];                   /* ascending, with gaps between them */
} Range;

typedef struct Ranges {
    AstlVm *vm;
    Arena arena;
    Map known;
    const Range *any, *none, *zero, *nonzero, *one, *boolean;
    const Range *addresses; /* neither null nor among the last, where error pointers lie */
} Ranges;

void ranges_open(Ranges *ranges, AstlVm *vm);
void ranges_close(Ranges *ranges);

const Range *range_span(Ranges *ranges, int64_t low, int64_t high);
/* The values below `limit`, or with `or_equal` up to it. */
const Range *range_below(Ranges *ranges, int64_t limit, bool or_equal, bool is_signed);
/* These may give more than the exact set, where that would take too many spans. */
const Range *range_union(Ranges *ranges, const Range *left, const Range *right);
const Range *range_intersection(Ranges *ranges, const Range *left, const Range *right);
const Range *range_complement(Ranges *ranges, const Range *range);
const Range *range_shift(Ranges *ranges, const Range *range, int64_t distance);
/* Holds both, and reaches a fixed point after a few uses. */
const Range *range_widen(Ranges *ranges, const Range *old, const Range *more);

bool range_includes(const Range *whole, const Range *part);
bool ranges_overlap(const Range *left, const Range *right);

static inline int64_t range_least(const Range *range) {
    return range->spans[0].low;
}

static inline int64_t range_greatest(const Range *range) {
    return range->spans[range->count - 1].high;
}

static inline bool range_is_single(const Range *range) {
    return range->count == 1 && range_least(range) == range_greatest(range);
}

typedef enum Signs { MAY_BE_NEGATIVE = 1, MAY_BE_ZERO = 2, MAY_BE_POSITIVE = 4 } Signs;

unsigned range_signs(const Range *range);

#endif
