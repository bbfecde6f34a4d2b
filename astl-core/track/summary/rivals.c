#include "flow/results.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/explore/events.h"
#include "track/summary/application.h"
#include "track/summary/exits.h"

static bool has_counterpart(const State *outcome, const Tracked *tracked) {
    for (size_t i = 0; i < outcome->tracked.count; i++) {
        const Tracked *other = &outcome->tracked.items[i];
        if (other->state == tracked->state &&
            (other->value == tracked->value ||
             (!other->value->is_from_entry && !tracked->value->is_from_entry)))
            return true;
    }
    return false;
}

/* A constant or an error code in its place misleads nobody, and any result will do if nothing can
   leak. */
static bool is_told_by_result(const Tracker *tracker, const State *outcome, const Tracked *tracked,
                              const State *other) {
    const Term *result = result_of(other);
    if (tracked->value != result_of(outcome) || tracked->value->is_from_entry || !result)
        return false;
    const Range *range = range_of(other, result);
    return range_is_single(range) || range_greatest(range) < 0 ||
           (tracked->value->is_fresh && !hears(tracker, EVENT_LOST, tracked));
}

bool is_ambiguous(const Application *application, const Tracked *tracked) {
    const Tracker *tracker = application->before->explorer->tracker;
    for (size_t i = 0; i < application->rival_count; i++) {
        const State *other = application->rivals[i].outcome;
        if (has_counterpart(other, tracked))
            continue;
        bool is_ignored = tracked->input != NO_INPUT && application->is_trusted &&
                          application->outcome->is_unwinding == other->is_unwinding;
        /* An insertion whose result is ignored is taken to succeed, whatever else it stores. */
        if (is_ignored && !tracker->domain.traits.trusts_input_tests &&
            hears(tracker, EVENT_LOST, tracked))
            return true;
        bool is_told = (!is_ignored && results_differ(application->outcome, other)) ||
                       outputs_differ(application->outcome, other) ||
                       is_told_by_result(tracker, application->outcome, tracked, other) ||
                       (tracker->domain.traits.trusts_input_tests &&
                        inputs_differ(application->outcome, other, false));
        is_told |= tracked->value->is_from_entry &&
                   !ranges_overlap(range_of(application->outcome, tracked->value),
                                   range_of(other, tracked->value));
        if (!is_told)
            return true;
    }
    return false;
}

static void keep_fresh_arguments(State *state, const CallSite *site) {
    for (size_t i = 0; i < site->call->info.argument_count; i++) {
        const Tracked *tracked = find_tracked(state, site->arguments[i]);
        if (tracked && tracked->value->is_fresh && !state->domain->traits.has_stable_pointers &&
            hears(state->explorer->tracker, EVENT_LOST, tracked))
            escape(state, tracked->value);
    }
}

void keep_what_rivals_keep(Application *application) {
    State *state = application->after;
    const Tracker *tracker = state->explorer->tracker;
    bool is_summary = application->context->function->summary;
    for (size_t i = 0; state->tracked.count && i < application->rival_count; i++) {
        const State *rival = application->rivals[i].outcome;
        if (rival == application->outcome ||
            rival->is_unwinding != application->outcome->is_unwinding ||
            (!application->is_trusted &&
             (!is_summary || results_differ(application->outcome, rival))))
            continue;
        if (rival->has_lost_stores && application->is_trusted)
            keep_fresh_arguments(state, application->site);
        for (const Slot *slot = rival->slots.items; slot < rival->slots.items + rival->slots.count;
             slot++) {
            const Term *kept = slot->kind == SLOT_ESCAPED ? slot->base : slot->value;
            const State *entry = application->context->entry;
            if (!kept->is_from_entry || kept->kind != TERM_LOAD || slot->is_lent ||
                slot->base == rival->domain->result_base || (entry && has_slot(entry, slot)))
                continue;
            const Tracked *tracked = find_tracked(state, instantiate(application, kept));
            if (tracked ? hears(tracker, EVENT_LOST, tracked)
                        : instantiate(application, kept)->is_fresh)
                escape(state, instantiate(application, kept));
        }
    }
}

bool is_guessed(const Application *application) {
    const Term *result = result_of(application->outcome);
    for (size_t i = 0; i < application->rival_count; i++) {
        const State *rival = application->rivals[i].outcome;
        bool is_doubtful_null =
            result && !application->outcome->has_run_out &&
            !is_result_tested(application->site->call) &&
            range_of(application->outcome, result) == application->terms->ranges.zero;
        if (!is_doubtful_null && result_of(rival) && result_of(rival)->is_fresh &&
            !inputs_differ(application->outcome, rival, false))
            return false;
    }
    return application->rival_count > 1;
}
