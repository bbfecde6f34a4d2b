#include "track/summary/outcome.h"

#include "flow/results.h"
#include "flow/summaries/body.h"
#include "language/runtime/source_text.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/call.h"
#include "track/explore/events.h"
#include "track/explore/findings.h"
#include "track/explore/latent.h"
#include "track/explore/names.h"
#include "track/explore/steps.h"
#include "track/summary/application.h"

#include <string.h>

static const char unclear_call[] = "the callee may or may not change it, and does not say which";

/* NULL if the variable is no parameter that the call gives a value. */
static const Term *argument_for(const Application *application, const Term *address) {
    const AstlFunction *callee = application->context->function;
    const AstlCallInfo *call = &application->site->call->info;
    for (size_t i = 0;
         address->kind == TERM_ADDRESS && i < callee->parameters.count && i < call->argument_count;
         i++)
        if (callee->parameters.items[i] == address->variable &&
            address->variable->info.is_aggregate == call->arguments[i].is_aggregate)
            return application->site->arguments[i];
    return NULL;
}

static const Term *instantiate_load(Application *application, const Term *term) {
    Terms *terms = application->terms;
    const Term *argument = argument_for(application, term->left);
    if (argument && !term->left->variable->info.is_aggregate)
        return term->number == 0 && term->size == term->left->variable->info.size
                   ? argument
                   : new_symbol(terms);
    const Term *address = offset_term(
        terms, argument ? argument : instantiate(application, term->left), term->number);
    return term->is_from_entry || address->kind == TERM_CONSTANT
               ? load(application->before, address, term->size)
               : load_term(terms, address, term->size);
}

const Term *instantiate(Application *application, const Term *term) {
    Terms *terms = application->terms;
    if (term->is_from_entry && !term->left)
        return term;
    const Term *known = map_get(&application->known, KEY(term), 0);
    if (known)
        return known;
    if (term->kind == TERM_LOAD) {
        known = instantiate_load(application, term);
    } else if (term->left) {
        const Term *left = instantiate(application, term->left);
        known = rebuilt_term(terms, term, left,
                             term->right ? instantiate(application, term->right) : NULL);
    } else {
        Term *symbol = new_symbol(terms);
        symbol->range = term->kind == TERM_SYMBOL ? term->range : terms->ranges.nonzero;
        symbol->is_from_asm = term->is_from_asm;
        symbol->is_fresh = term->is_fresh || term == application->before->domain->result_base;
        known = symbol;
    }
    map_put(terms->vm, &application->known, KEY(term), 0, (void *)known);
    return known;
}

static bool assume_facts(Application *application) {
    const State *outcome = application->outcome;
    for (size_t i = 0; i < outcome->facts.count; i++)
        if (!assume(application->after, instantiate(application, outcome->facts.items[i].term),
                    outcome->facts.items[i].range))
            return false;
    return true;
}

/* A destructor walks through the parts of an object, and we do not know how many rounds it takes.
 */
static bool is_lost_in_loop(const Application *application, const Tracked *tracked,
                            const Tracked *changed) {
    return tracked && changed->is_guess && changed->is_in_loop &&
           hears(application->before->explorer->tracker, EVENT_LOST, changed) &&
           !passes_object(application->site, tracked->value);
}

/* In `node = list->head; list_remove(list, node);`, the caller knows that the callee will replace
   the head. We know only that some of its outcomes do. */
static void unlink_arguments(const Application *application) {
    State *state = application->after;
    const Summary *summary = application->context->function->summary;
    if (!summary || !summary->may_relink || state->domain->traits.has_stable_pointers)
        return;
    for (size_t k = 0; k < application->site->call->info.argument_count; k++) {
        const Term *value = application->site->arguments[k];
        const Tracked *before = find_tracked(application->before, value);
        const Tracked *after = find_tracked(state, value);
        if (!after || (before && before->state == after->state))
            continue;
        for (size_t i = 0; i < state->slots.count; i++) {
            const Slot *slot = &state->slots.items[i];
            bool holds =
                slot->kind == SLOT_FILL ? is_supplied_by(slot, value) : slot->value == value;
            if (holds && !is_plain_variable(slot->base))
                forget_slot(state, i);
        }
    }
    forget_aliases(state, NULL);
}

static void update_inputs(const Application *application, const Ids *inputs) {
    State *state = application->after;
    for (size_t input = 0; input < inputs->count; input++) {
        Tracked *tracked = tracked_with_id(state, inputs->items[input]);
        const Tracked *changed = tracked_with_id(
            application->outcome, application->context->entry->tracked.items[input].id);
        const char *why = changed ? unclear_call : "it is not followed to the end of the callee";
        if (changed && is_lost_in_loop(application, tracked, changed)) {
            why = "a loop in the callee may have released it";
            changed = NULL;
        }
        if (changed &&
            (application->outcome->has_chosen_by_input || application->context->function->summary ||
             application->is_trusted || state->domain->traits.forgets_at_unclear_calls ||
             changed->state != application->context->entry->tracked.items[input].state) &&
            is_ambiguous(application, changed))
            changed = NULL;
        if (tracked && (!changed || changed->has_escaped || changed->state != tracked->state))
            note_disposal(state, tracked);
        if (tracked && !changed)
            forget_tracked(state, tracked, why);
        if (!tracked || !changed)
            continue;
        if (changed->is_forgotten || (changed->has_escaped && !tracked->has_escaped &&
                                      hears(state->explorer->tracker, EVENT_LOST, changed)))
            give_up_on(state, tracked, "it escapes or is forgotten in the callee");
        hold(changed->variables);
        drop(application->terms->vm, tracked->variables);
        tracked->variables = changed->variables;
        tracked->state = changed->state;
        tracked->signs = changed->signs;
        tracked->is_forgotten = changed->is_forgotten;
        bool is_unsaid = application->is_trusted && (application->context->function->summary ||
                                                     application->outcome->has_chosen_by_input);
        tracked->is_guess |= application->rival_count > 1 && (changed->is_guess || is_unsaid);
        tracked->has_escaped = changed->has_escaped;
        state->trail =
            splice_trail(state, application->outcome->trail, changed->id, tracked->id, true);
    }
}

static Tree *argument_named(const CallSite *site, const Term *value) {
    for (size_t i = 0; i < site->call->info.argument_count; i++)
        if (site->arguments[i] == value && site->call->info.arguments[i].written)
            return pointee_name(site->call->info.arguments[i].written);
    return NULL;
}

static void adopt_instances(Application *application, bool is_guess, Ids *adopted) {
    State *state = application->after;
    for (size_t i = 0; i < application->outcome->tracked.count; i++) {
        Tracked tracked = application->outcome->tracked.items[i];
        uint32_t subject = tracked.id;
        const State *entry = application->context->entry;
        if (tracked.input != NO_INPUT || tracked.stays_in_function ||
            (entry && find_tracked(entry, tracked.value)))
            continue;
        bool is_unclear = is_ambiguous(application, &tracked);
        bool is_result = tracked.value == result_of(application->outcome);
        if (application->outcome->has_lost_stores && !is_result) {
            give_up_on(state, &tracked, "the callee stores more than its summary holds");
            tracked.has_escaped = true;
        }
        tracked.wants_name = !tracked.value->is_from_entry;
        tracked.value = instantiate(application, tracked.value);
        tracked.is_guess |= is_guess;
        tracked.choices = 0;
        tracked.loops_left = 0;
        /* That the callee ends this way is an assumption, unless memory has run out. */
        tracked.assumptions = state->domain->traits.counts_assumptions &&
                              application->rival_count > 1 && !application->outcome->has_run_out;
        tracked.returns += tracked.returns < UINT8_MAX;
        /* A library's own names mean nothing to its user. */
        bool is_foreign =
            tracked.name && lies_in_system_header(application->terms->vm, tracked.name);
        Tree *name = is_foreign || has_name(tracked.name, "identifier")
                         ? argument_named(application->site, tracked.value)
                         : NULL;
        is_foreign &= !application->context->function->summary;
        /* A lock that is the first member of an argument is not that argument. */
        if (application->context->function->summary && tracked.name && is_label(tracked.name) &&
            has_name(name, "identifier") && strchr(tracked.name->children[0]->name->bytes, '>') &&
            distance_of(tracked.value) == 0 && tracked.value->kind != TERM_ADDRESS)
            name = NULL;
        tracked.name = name || is_foreign ? name : tracked.name;
        if (!tracked.name && is_result && application->context->function->summary)
            tracked.name = application->site->tree;
        /* An instance that the callee was not told of: the two stories cannot be joined. */
        Tracked *unseen = find_tracked(state, tracked.value);
        if (unseen)
            forget_tracked(state, unseen, "the callee starts another instance on it");
        if (unseen || tracked.value->kind == TERM_CONSTANT)
            continue;
        uint32_t id = add_tracked(state, tracked)->id;
        if (is_unclear)
            forget_tracked(state, tracked_with_id(state, id), unclear_call);
        vector_push(application->terms->vm, adopted, id);
        state->trail = splice_trail(state, application->outcome->trail, subject, id, true);
    }
}

static void apply_slot(Application *application, Slot slot) {
    State *state = application->after;
    Terms *terms = application->terms;
    const Term *address = offset_term(terms, instantiate(application, slot.base), slot.offset);
    if (slot.kind == SLOT_ESCAPED) {
        void (*effect)(State *, const Term *) =
            slot.base->is_from_entry && application->outcome->called_out ? give_away : escape;
        const Tracked *followed = find_tracked(application->outcome, slot.base);
        if (followed && !followed->has_escaped)
            sparing_instance(state, effect, address);
        else if (slot.is_lent && effect == give_away)
            hand_over(state, address);
        else
            effect(state, address);
        return;
    }
    const Term *copied =
        slot.kind == SLOT_FILL ? argument_for(application, base_of(slot.value)) : NULL;
    slot.value = copied ? offset_term(terms, copied, distance_of(slot.value))
                        : instantiate(application, slot.value);
    if (slot.kind == SLOT_FILL && slot.value->kind != TERM_CONSTANT && !slot.is_vague) {
        copy_memory(state, address, slot.value, slot.size);
    } else if (slot.kind == SLOT_FILL && base_of(address) != object_of(address)) {
        scribble(state, address, 0);
    } else {
        /* Setting up on first use looks like overwriting, if we do not know what marks it done. */
        if (slot.kind == SLOT_SCALAR && state->tracked.count && slot.value->is_fresh &&
            !is_private(state, object_of(address)))
            escape(state, load(state, address, slot.size));
        name_by_place(state, slot.value, address, NULL);
        store(state, address, slot);
    }
}

/* Escapes come first and scalars last, since each would undo the next. */
static void apply_memory(Application *application, const Ids *inputs) {
    const State *outcome = application->outcome, *entry = application->context->entry;
    if (outcome->has_lost_stores)
        give_arguments_away(application->after, application->site, inputs);
    for (int kind = SLOT_ESCAPED; kind >= SLOT_SCALAR; kind--) {
        for (size_t i = 0; i < outcome->slots.count; i++) {
            const Slot *slot = &outcome->slots.items[i];
            bool is_scalar_result =
                slot->base == outcome->domain->result_base && slot->offset == RESULT_OFFSET;
            if (slot->kind == kind && !is_scalar_result && !(entry && has_slot(entry, slot)))
                apply_slot(application, *slot);
        }
        if (kind == SLOT_ESCAPED && outcome->called_out)
            call_out(application->after, outcome->called_out);
    }
}

static void finish(Application *application, const Ids *inputs, bool is_guess) {
    State *state = application->after;
    const CallSite *site = application->site;
    const Term *result = site->call->info.result.is_aggregate ? state->domain->result_base
                                                              : result_of(application->outcome);
    Ids adopted = {0};
    state->has_run_out |= application->outcome->has_run_out;
    update_inputs(application, inputs);
    adopt_instances(application, is_guess, &adopted);
    result = result ? instantiate(application, result) : NULL;
    if (result && application->is_question &&
        (application->rival_count > 1 || result->kind == TERM_SYMBOL)) {
        const Term *answer = answer_term(application->terms, site);
        assume(state, answer, range_of(state, result));
        result = result->kind == TERM_SYMBOL ? answer : result;
    }
    /* Unwritten memory is not passed in, so we cannot tell the outcomes that should fill it. */
    for (size_t i = 0; application->rival_count > 1 && i < state->tracked.count; i++)
        state->tracked.items[i].is_guess |= state->tracked.items[i].value->is_unwritten;
    apply_memory(application, inputs);
    keep_what_rivals_keep(application);
    unlink_arguments(application);
    if (result && application->outcome->has_lost_stores &&
        !state->domain->traits.has_stable_pointers)
        detach(state, base_of(result), NULL);
    for (size_t i = 0; i < adopted.count; i++)
        notify(state, EVENT_RETURNED, adopted.items[i], site->tree);
    vector_free(application->terms->vm, &adopted);
    state->may_have_garbage = true;
    if (application->outcome->is_unwinding)
        throw_from_call(state, site);
    else
        return_from_call(state, site, result);
}

/* Whether the callee only looks at what its arguments lead to. Its outcomes have lost some of
   what it saw there, so asking twice might else get two answers. */
static bool is_repeatable(const State *state, const CallSite *site, const Context *context) {
    const Explorer *explorer = state->explorer;
    if (!site->callee || explorer->shape->nodes[explorer->node->number].loop)
        return false;
    if (context->function->summary && strstr(signature_without_body(explorer->tracker, site), ">="))
        return true;
    for (size_t i = 0; i < context->outcomes.count; i++) {
        const State *outcome = context->outcomes.items[i];
        if (outcome->called_out || outcome->slots.count != 1 || !result_of(outcome) ||
            !range_includes(explorer->terms->ranges.boolean, range_of(outcome, result_of(outcome))))
            return false;
    }
    return site->call->info.argument_count > 0;
}

void apply_context(State *state, const CallSite *site, const Context *context, const Ids *inputs) {
    AstlVm *vm = state->explorer->vm;
    VECTOR(Application) possible = {0};
    blame_caller(state, context, inputs);

    for (size_t i = 0; i < context->outcomes.count; i++) {
        const State *outcome = context->outcomes.items[i];
        Application application = {state, state_copy(state), outcome,
                                   site,  context,           .terms = terms_of(state)};
        if (assume_facts(&application)) {
            vector_push(vm, &possible, application);
        } else {
            state_free(application.after);
            map_free(vm, &application.known);
        }
    }
    bool is_question = is_repeatable(state, site, context);
    bool is_trusted = possible.count > 1 && state->tracked.count > 0 &&
                      (context->function->summary ? !is_result_tested(site->call)
                                                  : site->call->info.result.kind == ASTL_NOTHING &&
                                                        result_of(possible.items[0].outcome));
    for (size_t i = 0; i < possible.count; i++) {
        possible.items[i].is_question = is_question;
        possible.items[i].is_trusted = is_trusted;
        possible.items[i].rivals = possible.items;
        possible.items[i].rival_count = possible.count;
        finish(&possible.items[i], inputs, is_guessed(&possible.items[i]));
        map_free(vm, &possible.items[i].known);
    }
    vector_free(vm, &possible);
    state_free(state);
}
