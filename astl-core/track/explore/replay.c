#include "track/explore/replay.h"

#include "flow/summaries/body.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/call.h"
#include "track/explore/events.h"
#include "track/explore/names.h"
#include "track/explore/steps.h"

/* Rules hear no `read` of a parameter here: the caller has read it to pass it. */
static const Term *value_of_operand(State *state, const AstlOperand *operand) {
    if (operand->kind != ASTL_PLACE)
        return read_operand(state, operand, NULL);
    return load(state, address_term(terms_of(state), operand->variable), operand->size);
}

/* A condition that the caller's facts leave open is a branch, if there is another way to go. */
static void apply_condition(State *state, const FlowNode *node, const Term *value,
                            const Range *range) {
    if (range_includes(range, range_of(state, value)) || !assume(state, value, range))
        return;
    state->has_chosen_by_input |= state->has_chosen && value->is_from_entry;
    raise_comparisons(state, node->tree);
}

static void forget_object(State *state, const Term *pointer) {
    mark_value(state, pointer, MAY_CHANGE);
    for (size_t i = state->effects.acts.count; i-- > 0;)
        for (size_t k = 0; i < state->effects.acts.count && k < ACT_OUTPUT; k++)
            if (is_subject(&state->effects.acts.items[i], k) &&
                object_of(state->effects.acts.items[i].values[k]) == object_of(pointer))
                blur_act(state, i);
    for (size_t i = state->tracked.count; i-- > 0;)
        if (object_of(state->tracked.items[i].value) == object_of(pointer))
            forget_tracked(state, &state->tracked.items[i],
                           "a function in another file may or may not change it");
}

static void store_scalar(State *state, const Term *address, uint32_t size, const Term *value) {
    name_by_place(state, value, address, NULL);
    store(state, address,
          (Slot){.size = size,
                 .value = value,
                 .is_pointer = size == pointer_size(state) && value->kind != TERM_CONSTANT});
}

static void blur_memory(State *state, const Term *address, uint32_t size) {
    if (size == 0 || size > sizeof(int64_t))
        scribble(state, size ? address : offset_term(terms_of(state), address, WHOLE_OFFSET), size);
    else
        store(state, address,
              (Slot){.size = size, .value = new_symbol(terms_of(state)), .is_vague = true});
}

void execute_summary_step(State *state, const FlowNode *node, const AstlStep *step) {
    Terms *terms = terms_of(state);
    const Term *left = value_of_operand(state, &step->left);
    const Range *bounds = step->kind == STEP_WITHIN || step->kind == STEP_OUTSIDE
                              ? range_span(&terms->ranges, step->right.offset, step->target.offset)
                              : NULL;
    uint32_t size = step->target.size;
    switch (step->kind) {
    case STEP_PEEK:
        write_operand(state, &step->target, load(state, left, step->right.size), false, NULL);
        break;
    case STEP_OPERATE:
        write_operand(
            state, &step->target,
            operation_term(terms, step->variant, left, value_of_operand(state, &step->right)),
            false, NULL);
        break;
    case STEP_WITHIN: apply_condition(state, node, left, bounds); break;
    case STEP_OUTSIDE:
        apply_condition(state, node, left, range_complement(&terms->ranges, bounds));
        break;
    case STEP_GUARD: state->has_chosen = state->has_chosen_by_input = true; break;
    case STEP_USE: dereference(state, left, node->tree); break;
    case STEP_READ: read_memory(state, left, size, node->tree); break;
    case STEP_KEEP: escape(state, left); break;
    case STEP_FORGET: forget_object(state, left); break;
    case STEP_SPILL: escape_contents(state, object_of(left)); break;
    case STEP_WRITE: overwrite(state, left, 0); break;
    case STEP_RUN: call_out(state, step->variant ? REACH_ALL : REACH_GLOBALS); break;
    case STEP_SET: store_scalar(state, left, size, value_of_operand(state, &step->right)); break;
    case STEP_BLUR: blur_memory(state, left, size); break;
    case STEP_ZERO:
        store(state, left, (Slot){.kind = SLOT_FILL, .size = size, .value = terms->zero});
        break;
    default: break;
    }
}

void use_summarised_arguments(State *state, const CallSite *site) {
    const AstlFunction *callee = site->body;
    for (size_t i = 0; i < callee->parameters.count && i < site->call->info.argument_count; i++) {
        ParameterUse use = callee->summary->uses[i];
        const Term *value = site->arguments[i];
        if (use.is_used)
            use_argument(state, site, i, 'v');
        if (use.is_lent || use.is_spilled)
            affect_argument(state, site, i, use.is_lent ? 'k' : 'r');
        if (!use.is_written || value->kind == TERM_CONSTANT ||
            site->call->info.arguments[i].is_aggregate)
            continue;
        bool is_stable =
            state->domain->traits.has_stable_pointers && !is_private(state, object_of(value));
        overwrite(state, value, is_stable ? 0 : argument_extent(state->domain->vm, site, i));
    }
    /* A summary knows nothing of variadic arguments, but a `format` attribute may. */
    for (size_t i = callee->parameters.count; i < site->call->info.argument_count; i++) {
        char letter = signature_letter(signature_without_body(state->explorer->tracker, site), i);
        use_argument(state, site, i, letter);
        affect_argument(state, site, i, letter);
    }
}
