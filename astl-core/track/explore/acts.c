#include "track/explore/acts.h"

#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/call.h"
#include "track/explore/steps.h"

#include <ctype.h>
#include <string.h>

static uint8_t position_bit(int position) {
    return position >= 0 && position < ACT_OUTPUT ? (uint8_t)(1U << position) : 0;
}

static bool has_positions(const Role *role) {
    return role->acquires != NO_POSITION || role->releases != NO_POSITION;
}

/* Without a role, the call may be about any of its values. */
static uint8_t subjects_of(const Act *act) {
    const Role *role = &act->callee->role;
    uint8_t subjects = has_positions(role)
                           ? position_bit(role->acquires) | position_bit(role->releases)
                           : (uint8_t)((1U << ACT_OUTPUT) - 1);
    for (int i = 0; i < ACT_OUTPUT; i++) {
        const Term *object = act->values[i] ? object_of(act->values[i]) : NULL;
        if (!object || object->kind == TERM_CONSTANT ||
            (is_static_address(object) && !object->variable->info.name))
            subjects &= (uint8_t)~position_bit(i);
    }
    /* A call without arguments may be about a state of its own, such as that of interrupts. */
    return !has_positions(role) && subjects == position_bit(THE_RESULT) ? 0 : subjects;
}

static const char *label_of(const CallSite *site, const Term *value) {
    for (size_t i = 0; site && i < site->call->info.argument_count; i++) {
        const Tree *written = site->call->info.arguments[i].written;
        if (site->arguments[i] == value && is_label(written) &&
            strpbrk(written->children[0]->name->bytes, ".>["))
            return written->children[0]->name->bytes;
    }
    return NULL;
}

/* The call will be made again in each caller, with all its effects. Here, only what the rest of
   this function sees of them matters. */
static void affect_arguments(State *state, const CallSite *site, Act *act) {
    const Role *role = &act->callee->role;
    for (size_t i = 0; i < site->call->info.argument_count; i++) {
        const Term *value = site->arguments[i];
        char letter = signature_letter(act->callee->signature, i);
        char effect = (char)tolower((unsigned char)letter);
        bool is_recorded = i < MOST_ACT_ARGUMENTS && is_subject(act, i + 1);
        bool is_filled = effect == 'w' || (effect == 'k' && is_local_address(object_of(value)));
        if (is_recorded && is_filled && !act->output && role->releases != (int)i + 1) {
            Term *output = new_symbol(terms_of(state));
            uint32_t size = argument_extent(state->domain->vm, site, i);
            store(state, value,
                  (Slot){.kind = SLOT_FILL, .size = size ? size : OUTPUT_SIZE, .value = output});
            act->output = (uint8_t)(i + 1);
            act->values[ACT_OUTPUT] = output;
            act->subjects |= 1U << ACT_OUTPUT;
            if (is_local_address(object_of(value))) {
                act->values[i + 1] = NULL;
                act->subjects &= (uint8_t)~position_bit((int)i + 1);
            }
        } else if (!is_recorded || effect == 'f' || effect == 'r') {
            use_argument(state, site, i, letter);
            if (effect != 'r' || !value->is_from_entry || !is_recorded)
                affect_argument(state, site, i, letter);
        }
    }
}

const Term *record_call(State *state, const CallSite *site, const Declaration *callee,
                        const CallSite *outer) {
    const Term *result = result_by_signature(state, site, callee->signature);
    /* So that it is noticed when a descriptor escapes. */
    if (result->kind == TERM_SYMBOL && callee->role.acquires == THE_RESULT)
        ((Term *)result)->is_fresh = true;
    Act act = {.callee = callee, .call = site->call, .written_in = site->call->written_in};
    act.outer = outer ? outer->call : NULL;
    if (outer && !act.written_in)
        act.written_in = site->call->call->function->symbol->info.name;
    act.values[ACT_RESULT] = result->kind == TERM_SYMBOL ? result : NULL;
    for (size_t i = 0; i < site->call->info.argument_count && i < MOST_ACT_ARGUMENTS; i++)
        act.values[i + 1] = site->call->info.arguments[i].is_aggregate ? NULL : site->arguments[i];
    act.subjects = subjects_of(&act);
    for (size_t i = 1; i < ACT_OUTPUT; i++) {
        if (is_subject(&act, i) && !act.label)
            act.label = label_of(outer, act.values[i]) ? label_of(outer, act.values[i])
                                                       : label_of(site, act.values[i]);
        if (act.values[i] && !is_subject(&act, i) && act.values[i]->kind != TERM_CONSTANT)
            act.values[i] = NULL;
    }
    affect_arguments(state, site, &act);
    if (callee->signature[0] == '!')
        call_out(state, REACH_GLOBALS);
    const Role *role = &callee->role;
    if (act.subjects || role->acquires == NO_ARGUMENT || role->releases == NO_ARGUMENT ||
        !has_positions(role))
        add_act(state, act);
    return result;
}
