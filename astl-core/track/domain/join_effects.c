#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/pairing.h"

#include <string.h>

/* Whether `added` is the same act on the other path. If so, `joined` gets the joined values. */
static bool join_act(Join *join, const Act *kept, const Act *added, Act *joined) {
    if (kept->callee != added->callee || kept->is_balanced != added->is_balanced ||
        kept->subjects != added->subjects || kept->output != added->output)
        return false;
    *joined = *kept;
    for (size_t i = 0; i < ACT_VALUES; i++) {
        Pair values = kept->values[i] ? counterparts(join, kept->values[i]) : (Pair){0};
        bool is_same = values.added == added->values[i];
        if (is_same && values.kept && !values.kept->is_from_entry && is_subject(kept, i))
            is_same = is_paired_once(join, values);
        if ((!is_same && is_subject(kept, i) && i != ACT_RESULT) ||
            text_argument(kept, i) != text_argument(added, i))
            return false;
        joined->values[i] = is_same ? values.joined : NULL;
    }
    const Term *own = kept->values[ACT_RESULT], *other = added->values[ACT_RESULT];
    if (!own || !other)
        return own == other;
    if (range_signs(range_of(join->kept, own)) != range_signs(range_of(join->added, other)))
        return false;
    if (joined->values[ACT_RESULT])
        return true;
    /* Two results that nothing holds any more still say how the calls went. */
    if (occurs_in_state(join->kept, own) || occurs_in_state(join->added, other))
        return false;
    Term *result = new_symbol(join->terms);
    result->range =
        range_union(&join->terms->ranges, range_of(join->kept, own), range_of(join->added, other));
    joined->values[ACT_RESULT] = result;
    return true;
}

/* It stands among the joined acts only to be blurred there, with those on the same subjects. */
static void lose_act(Join *join, Act act, bool is_kept) {
    join->has_failed |= !act.is_balanced && !join->is_forced;
    if (act.is_balanced || join->has_failed)
        return;
    for (size_t i = 0; i < ACT_VALUES; i++) {
        for (size_t k = 0; is_subject(&act, i) && k < join->pairs.count; k++) {
            Pair pair = join->pairs.items[k];
            if (!act.values[i]->is_from_entry &&
                act.values[i] == (is_kept ? pair.kept : pair.added)) {
                act.values[i] = pair.joined;
                break;
            }
        }
    }
    vector_push(join->terms->vm, &join->joined->effects.acts, act);
    blur_act(join->joined, join->joined->effects.acts.count - 1);
}

/* An object that only one path knows takes its contents with it. */
static void keep_unjoined_contents(Join *join, const State *side, const bool *is_done) {
    for (size_t i = 0; i < side->slots.count; i++)
        if (!is_done[i] && side->slots.items[i].kind != SLOT_ESCAPED)
            escape_slot(join->joined, side->slots.items[i]);
}

void join_effects(Join *join) {
    const Effects *kept = &join->kept->effects, *added = &join->added->effects;
    Effects *joined = &join->joined->effects;
    for (Mark mark = 0; mark < MARKS; mark++)
        joined->marks[mark] = mark < MUST_USE ? kept->marks[mark] | added->marks[mark]
                                              : kept->marks[mark] & added->marks[mark];
    /* Before its return, a path that has failed may still go on as if it had not. */
    bool is_returning = join->kept->returned_at != NULL;
    if (is_returning || (kept->failure.callee && added->failure.callee))
        joined->failure = kept->failure.callee ? kept->failure : added->failure;
    join->has_grown |= !joined->failure.callee != !kept->failure.callee;
    uint32_t is_matched[2] = {0};
    for (size_t i = 0; i < kept->acts.count; i++) {
        Act act;
        for (size_t k = 0; k < added->acts.count && !(is_matched[0] >> i & 1); k++) {
            if (is_matched[1] >> k & 1 ||
                !join_act(join, &kept->acts.items[i], &added->acts.items[k], &act))
                continue;
            is_matched[0] |= 1U << i;
            is_matched[1] |= 1U << k;
            vector_push(join->terms->vm, &joined->acts, act);
        }
    }
    for (size_t side = 0; side < 2; side++) {
        const Effects *effects = side ? added : kept;
        for (size_t i = 0; i < effects->acts.count; i++)
            if (!(is_matched[side] >> i & 1))
                lose_act(join, effects->acts.items[i], side == 0);
    }
    if (join->has_failed)
        return;
    drop_broken_pairs(join->joined);
    keep_unjoined_contents(join, join->kept, join->is_done[0]);
    keep_unjoined_contents(join, join->added, join->is_done[1]);
    join->has_grown |= joined->acts.count != kept->acts.count ||
                       memcmp(joined->marks, kept->marks, sizeof kept->marks) != 0;
}
