#include "track/explore/call.h"

#include "language/runtime/reflection.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/acts.h"
#include "track/explore/events.h"
#include "track/explore/names.h"
#include "track/explore/steps.h"

#include <ctype.h>
#include <string.h>

enum { LAST_ERROR_CODE = -4095 };

static const char unknown_signature[] = "!k*";

static bool is_valid_signature(const char *text) {
    text += *text == '!';
    size_t letters = strspn(text, "-vVrRwWzZkKf");
    text += letters + (letters && text[letters] == '*');
    return !*text || (text[0] == '>' && strspn(text + 1, "+-=#0123456789") == 1 && !text[2]);
}

static const char *ask_signature(Tracker *tracker, const CallSite *site, bool has_body) {
    AstlVm *vm = tracker->vm;
    const void *key = site->callee ? (const void *)site->callee : site->call;
    const char *signature = map_get(&tracker->signatures, KEY(key), has_body);
    if (signature)
        return signature;
    Value arguments[] = {object_value(site->tree), boolean_value(has_body)};
    Value answer =
        site->tree ? ask_machine(tracker, "signature", arguments, COUNT_OF(arguments)) : NULL_VALUE;
    if (answer.type != TYPE_NULL &&
        (answer.type != TYPE_STRING || !is_valid_signature(answer.string->bytes)))
        fail(vm, "%s has no valid signature for '%s': \"%.60s\"", tracker->machine->title,
             site->callee ? site->callee->info.name : "a call through a pointer",
             answer.type == TYPE_STRING ? answer.string->bytes : type_name(answer));
    signature =
        answer.type == TYPE_STRING ? ((String *)pin(vm, answer.string))->bytes : unknown_signature;
    map_put(vm, &tracker->signatures, KEY(key), has_body, (void *)signature);
    return signature;
}

const char *signature_without_body(Tracker *tracker, const CallSite *site) {
    return tracker->known_signature ? tracker->known_signature(site)
                                    : ask_signature(tracker, site, false);
}

const char *signature_despite_body(Tracker *tracker, const CallSite *site) {
    const char *signature =
        tracker->known_signature ? unknown_signature : ask_signature(tracker, site, true);
    return signature == unknown_signature ? NULL : signature;
}

char signature_letter(const char *signature, size_t index) {
    signature += *signature == '!';
    size_t count = strcspn(signature, "*>");
    if (index < count)
        return signature[index];
    if (signature[count] == '*')
        return signature[count - 1];
    return 'v';
}

uint32_t argument_extent(AstlVm *vm, const CallSite *site, size_t index) {
    if (site->call->extents)
        return site->call->extents[index];
    const Tree *argument = site->call->info.arguments[index].written;
    while (has_name(argument, "cast_expression") && argument->arity)
        argument = argument->children[argument->arity - 1];
    bool is_address = has_name(argument, "address_of") && argument->arity &&
                      !has_name(argument->children[0], "[]");
    AstlTypeInfo type = tree_type(vm, is_address ? argument->children[0] : argument);
    return (is_address || strcmp(type.kind, "array") == 0) && type.size > 0 &&
                   type.size < WHOLE_SIZE
               ? (uint32_t)type.size
               : 0;
}

bool passes_object(const CallSite *site, const Term *object) {
    for (size_t i = 0; i < site->call->info.argument_count; i++)
        if (object_of(site->arguments[i]) == object)
            return true;
    return false;
}

static Tree *argument_tree(const CallSite *site, size_t index) {
    Tree *written = site->call->info.arguments[index].written;
    return written ? written : site->tree;
}

void use_argument(State *state, const CallSite *site, size_t index, char letter) {
    const Term *value = site->arguments[index];
    const AstlOperand *operand = &site->call->info.arguments[index];
    if (operand->is_aggregate || letter == '-' || letter == 'f')
        return;
    /* `p + 1` points into `p`, but `fd + 1` is another descriptor. */
    bool is_whole =
        find_tracked(state, value) || (operand->kind != ASTL_ADDRESS &&
                                       !may_hold_pointer(state, operand->size, operand->is_number));
    if (state->tracked.count || state->explorer->tracker->creates_at[EVENT_ARGUMENT])
        raise_event(state, EVENT_ARGUMENT, is_whole ? value : object_of(value),
                    argument_tree(site, index));
    mark_value(state, value, MAY_USE);
    /* With a size of 0, null does no harm to the likes of memcpy, and a caller may know that. */
    if (isupper((unsigned char)letter) && (letter == 'V' || !state->domain->is_summarising))
        dereference(state, value, argument_tree(site, index));
}

/* The next two arguments are the byte to fill with, and the number of bytes. */
static void fill_argument(State *state, const CallSite *site, size_t index) {
    const Term *zero = terms_of(state)->zero, *address = site->arguments[index];
    const Term *size =
        index + 2 < site->call->info.argument_count ? site->arguments[index + 2] : zero;
    bool has_size = size->kind == TERM_CONSTANT && size->number > 0 && size->number < WHOLE_SIZE;
    if (has_size && site->arguments[index + 1] == zero && base_of(address) == object_of(address))
        store(state, address,
              (Slot){.kind = SLOT_FILL, .size = (uint32_t)size->number, .value = zero});
    else
        (state->domain->is_summarising ? overwrite : scribble)(
            state, address, has_size ? (uint32_t)size->number : 0);
}

void hand_over(State *state, const Term *pointer) {
    const Term *object = object_of(pointer);
    if (state->domain->is_summarising && !object->is_fresh && !is_local_address(object)) {
        mark_value(state, pointer, MAY_LEND);
        return;
    }
    const Tracked *tracked = find_tracked(state, object);
    Slot *mark = escape_mark(state, object);
    bool is_lent = !mark || mark->is_lent;
    if (tracked && !tracked->has_escaped &&
        hears(state->explorer->tracker, EVENT_HANDOVER, tracked)) {
        notify(state, EVENT_HANDOVER, tracked->id, state->explorer->site->tree);
        sparing_instance(state, give_away, pointer);
    } else {
        give_away(state, pointer);
    }
    mark = escape_mark(state, object);
    if (mark)
        mark->is_lent = is_lent;
}

void affect_argument(State *state, const CallSite *site, size_t index, char letter) {
    const Term *value = site->arguments[index];
    const AstlOperand *operand = &site->call->info.arguments[index];
    if (value->kind == TERM_CONSTANT)
        return;
    switch (operand->is_aggregate && letter != '-' ? 'r' : tolower((unsigned char)letter)) {
    case 'r': escape_contents(state, object_of(value)); break;
    case 'z': fill_argument(state, site, index); break;
    case 'w':
        (state->domain->is_summarising ? overwrite : scribble)(
            state, value, argument_extent(state->explorer->vm, site, index));
        break;
    case 'k': hand_over(state, value); break;
    case 'f': destroy(state, object_of(value)); break;
    default: break;
    }
}

/* errno, which a function without effects points to, is set by almost any call. */
static void forget_errno(State *state) {
    for (size_t i = 0; i < state->slots.count; i++)
        if (is_operation(state->slots.items[i].base, OPERATION_APPLY) &&
            state->slots.items[i].kind == SLOT_SCALAR &&
            state->slots.items[i].size == int_size(state))
            forget_slot(state, i);
}

static Reach reach_of(const State *state, const CallSite *site, const char *signature) {
    for (size_t i = 0; i < site->call->info.argument_count; i++) {
        const Term *object = object_of(site->arguments[i]);
        bool is_text =
            object->kind == TERM_ADDRESS && object->variable->info.storage == ASTL_LITERAL;
        const AstlOperand *argument = &site->call->info.arguments[i];
        if (object->kind != TERM_CONSTANT && !is_text &&
            ((argument->size >= pointer_size(state) && !argument->is_number) ||
             argument->kind == ASTL_ADDRESS) &&
            tolower((unsigned char)signature_letter(signature, i)) != 'r')
            return REACH_ALL;
    }
    return site->callee ? REACH_GLOBALS : REACH_ALL;
}

static void apply_signature(State *state, const CallSite *site, const char *signature) {
    const AstlCallInfo *info = &site->call->info;
    for (size_t i = 0; i < info->argument_count; i++)
        use_argument(state, site, i, signature_letter(signature, i));
    if (info->is_pure || info->is_const)
        return;
    for (size_t i = 0; i < info->argument_count; i++)
        affect_argument(state, site, i, signature_letter(signature, i));
    forget_errno(state);
    if (signature[0] == '!')
        call_out(state, reach_of(state, site, signature));
    /* A later jump back here finds other values than this first pass. */
    for (size_t i = 0; info->returns_twice && i < state->tracked.count; i++) {
        give_up_on(state, &state->tracked.items[i], "the callee may return twice, as setjmp does");
        state->tracked.items[i].is_guess = state->tracked.items[i].has_escaped = true;
    }
}

static bool is_among(const Tracked *tracked, const Ids *ids) {
    for (size_t i = 0; tracked && i < ids->count; i++)
        if (ids->items[i] == tracked->id)
            return true;
    return false;
}

void give_arguments_away(State *state, const CallSite *site, const Ids *followed) {
    for (size_t i = 0; i < site->call->info.argument_count; i++) {
        if (is_among(find_tracked(state, object_of(site->arguments[i])), followed))
            sparing_instance(state, give_away, site->arguments[i]);
        else
            affect_argument(state, site, i, 'k');
    }
    call_out(state, REACH_ALL);
}

const Term *answer_term(Terms *terms, const CallSite *site) {
    const Term *term =
        operation_term(terms, OPERATION_APPLY, address_term(terms, site->callee), terms->zero);
    for (size_t i = 0; i < site->call->info.argument_count; i++)
        term = operation_term(terms, OPERATION_APPLY, term, site->arguments[i]);
    return term;
}

const Term *result_by_signature(State *state, const CallSite *site, const char *signature) {
    Terms *terms = terms_of(state);
    const AstlCallInfo *info = &site->call->info;
    const char *result = strchr(signature, '>');
    if (result && isdigit((unsigned char)result[1]) &&
        (size_t)(result[1] - '1') < info->argument_count)
        return site->arguments[result[1] - '1'];
    if (result && result[1] == '-' && info->argument_count > 0) {
        assume(state, site->arguments[0], range_span(&terms->ranges, LAST_ERROR_CODE, 0));
        return site->arguments[0];
    }
    if (result && result[1] == '#' && site->callee)
        return answer_term(terms, site);
    /* In a loop, a question is asked again because its answer changes. */
    bool is_steady =
        result && result[1] == '=' && !state->explorer->shape->nodes[site->call->call->number].loop;
    if (site->callee && (is_steady || ((info->is_const || info->is_pure) && !result))) {
        if (info->is_const || !may_hold_pointer(state, info->result.size, info->result.is_number))
            return answer_term(terms, site);
    }
    Term *symbol = new_symbol(terms);
    symbol->is_fresh = result && (result[1] == '+' || result[1] == '0');
    if (result && result[1] == '0')
        store(state, symbol, (Slot){.kind = SLOT_FILL, .size = WHOLE_SIZE, .value = terms->zero});
    if (symbol->is_fresh)
        symbol->range = range_union(&terms->ranges, terms->ranges.zero, terms->ranges.addresses);
    return symbol;
}

void return_from_call(State *state, const CallSite *site, const Term *result) {
    Explorer *explorer = state->explorer;
    const AstlOperand *target = &site->call->info.result;
    if (state->is_impossible || !call_returns(site->call)) {
        state_free(state);
        return;
    }
    CallSite returned = *site;
    returned.result = result ? result : new_symbol(explorer->terms);
    explorer->site = &returned;
    States paths = {0};
    raise_call_event(state, EVENT_RTN, &paths);
    explorer->site = site;
    for (size_t i = 0; i < paths.count; i++) {
        raise_comparisons(paths.items[i], site->tree);
        write_operand(paths.items[i], target, target->is_aggregate ? result : returned.result,
                      may_hold_pointer(paths.items[i], target->size, target->is_number),
                      site->tree);
        send(paths.items[i], site->call->rtn);
    }
    vector_free(explorer->vm, &paths);
}

void throw_from_call(State *state, const CallSite *site) {
    FlowNode *handler = successor(site->call->call, 1);
    if (!handler) {
        state_free(state);
        return;
    }
    state->thrown_at = site->call->call;
    state->returned_at = NULL;
    send(state, handler);
}

/* Rules see a call through a pointer as a call of its target. */
static Tree *tree_with_callee(Tracker *tracker, Tree *call, const AstlVariable *callee) {
    AstlVm *vm = tracker->vm;
    Tree *tree = map_get(&tracker->identifiers, KEY(callee), KEY(call));
    if (tree || !call || call->arity == 0 || !callee->info.name)
        return tree ? tree : call;
    tree = pin(vm, clone_node(vm, call));
    drop(vm, tree->children[0]);
    tree->children[0] = variable_identifier(vm, callee);
    map_put(vm, &tracker->identifiers, KEY(callee), KEY(call), tree);
    return tree;
}

static void evaluate_callee(State *state, CallSite *site) {
    const AstlOperand *operand = &site->call->info.callee;
    if (operand->kind == ASTL_ADDRESS && !operand->is_indirect) {
        site->callee = operand->variable;
        site->body = followed_callee(site->call);
        return;
    }
    const Term *target = read_operand(state, operand, site->tree);
    /* An optional hook that only a library's users could set is taken to be unset. */
    state->is_impossible |= site->call->pointee && site->call->pointee->is_unset &&
                            !(range_signs(range_of(state, target)) & MAY_BE_ZERO);
    dereference(state, target, site->tree);
    if (!site->call->summary && !site->call->pointee)
        target = default_target(state, target);
    if (target->kind == TERM_ADDRESS && target->variable->info.is_function) {
        site->callee = target->variable;
        site->tree = tree_with_callee(state->explorer->tracker, site->tree, site->callee);
        site->body = site->callee->body ? site->callee->body : site->callee->summary;
    } else {
        site->body = site->call->summary;
    }
}

static const Term *evaluate_argument(State *state, const CallSite *site, size_t index,
                                     const char *signature) {
    const AstlOperand *operand = &site->call->info.arguments[index];
    bool may_matter = state->explorer->tracker->creates_at[EVENT_NULL_VALUE] &&
                      (!signature || isupper((unsigned char)signature_letter(signature, index)));
    if (may_matter && operand->kind == ASTL_CONSTANT && operand->offset == 0 &&
        strcmp(tree_type(state->explorer->vm, operand->written).kind, "pointer") == 0)
        return null_value(state, site->tree);
    return read_operand(state, operand, site->tree);
}

static const Declaration *recorded_callee(const State *state, const CallSite *site) {
    const AstlVariable *callee = site->callee ? site->callee : site->call->pointee;
    return state->domain->is_summarising && callee && callee->declaration &&
                   callee->declaration->is_recorded
               ? callee->declaration
               : NULL;
}

static void make_call(State *state, const CallSite *site, const char *signature) {
    if (state->is_impossible) {
        state_free(state);
    } else if (recorded_callee(state, site)) {
        return_from_call(state, site, record_call(state, site, recorded_callee(state, site), NULL));
    } else if (!signature) {
        state->explorer->tracker->follow_body(state, site);
    } else {
        apply_signature(state, site, signature);
        if (site->call->info.throws)
            throw_from_call(state, site);
        else
            return_from_call(state, site,
                             site->call->info.result.is_aggregate ? NULL : site->result);
    }
}

void execute_call(State *state, FlowNode *node) {
    Explorer *explorer = state->explorer;
    AstlVm *vm = explorer->vm;
    size_t count = node->call->info.argument_count;
    CallSite site = {.call = node->call,
                     .tree = node->tree,
                     .arguments = mem_alloc(vm, (count + 1) * sizeof(Term *))};
    evaluate_callee(state, &site);
    const char *signature =
        (site.body ? signature_despite_body : signature_without_body)(explorer->tracker, &site);
    for (size_t i = 0; i < count; i++)
        site.arguments[i] = evaluate_argument(state, &site, i, signature);
    site.result = signature ? result_by_signature(state, &site, signature) : NULL;
    explorer->site = &site;
    States paths = {0};
    raise_call_event(state, EVENT_CALL, &paths);
    for (size_t i = 0; i < paths.count; i++)
        make_call(paths.items[i], &site, signature);
    explorer->site = NULL;
    vector_free(vm, &paths);
    mem_free(vm, site.arguments, (count + 1) * sizeof(Term *));
}
