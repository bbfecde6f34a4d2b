#include "track/explore/steps.h"

#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"
#include "track/explore/events.h"
#include "track/explore/liveness.h"
#include "track/explore/names.h"
#include "track/explore/replay.h"

static const Term *variable_address(const State *state, const AstlVariable *variable) {
    const Explorer *explorer = state->explorer;
    if (variable->owner != explorer->function)
        return address_term(explorer->terms, variable);
    const Term **known = &explorer->addresses[variable->number];
    return *known ? *known : (*known = address_term(explorer->terms, variable));
}

/* What the whole object is filled from, or NULL. */
static const Term *only_fill(const State *state, const Term *object) {
    const Slot *only = NULL;
    for (size_t i = 0; i < state->slots.count; i++) {
        const Slot *slot = &state->slots.items[i];
        if (object_of(slot->base) == object && (only || slot->kind != SLOT_FILL))
            return NULL;
        only = object_of(slot->base) == object ? slot : only;
    }
    return only ? only->value : NULL;
}

/* Only a variable that is passed by its address can be seen to be unwritten. */
static bool is_plain_target(const Term *parameter) {
    return parameter->left->kind == TERM_ADDRESS && parameter->left->variable->points_to_scalar;
}

/* An element of memory that was never written counts as a read of that memory. */
const Term *read_memory(State *state, const Term *address, uint32_t size, Tree *tree) {
    const Term *value = load(state, address, size);
    if (state->domain->is_summarising && value->kind == TERM_LOAD && value->number == 0 &&
        value->depth == 2 && address == value->left && is_plain_target(address))
        mark_value(state, value, MUST_READ);
    if (state->tracked.count == 0 && !state->explorer->tracker->creates_at[EVENT_READ] &&
        !state->domain->is_summarising)
        return value;
    const Term *object = object_of(address);
    const Term *source = value->kind == TERM_LOAD ? value->left : value;
    if (base_of(address) != object && only_fill(state, object))
        source = only_fill(state, object);
    raise_event(state, EVENT_READ, source->is_unwritten ? source : value, tree);
    /* Which element this is, we do not know; so we no longer know who holds the others. */
    if (base_of(address) != object && size >= int_size(state))
        escape_contents(state, object);
    return value;
}

/* A pointer that is used is not null, whatever a later test suggests. The fact is worth its cost
   for a parameter, and where such a test would start an instance. */
static void rule_out_null(State *state, const Term *pointer) {
    const Term *object = object_of(pointer);
    bool is_parameter = object->kind == TERM_LOAD && is_local_address(object->left);
    if ((is_parameter || state->explorer->tracker->creates_at[EVENT_COMPARE]) &&
        !find_tracked(state, object) && range_of(state, object) != ranges_of(state)->zero) {
        if (state->domain->is_summarising && range_signs(range_of(state, object)) & MAY_BE_ZERO)
            mark_value(state, object, MAY_ASSUME);
        assume(state, object, ranges_of(state)->nonzero);
    }
}

/* A pointer that is not null does not become so by advancing. */
static void keep_off_null(State *state, const Term *advanced) {
    if (state->explorer->tracker->creates_at[EVENT_COMPARE] && distance_of(advanced) > 0 &&
        !ranges_overlap(range_of(state, base_of(advanced)), ranges_of(state)->zero))
        assume(state, advanced, ranges_of(state)->nonzero);
}

void dereference(State *state, const Term *pointer, Tree *tree) {
    const Term *object = object_of(pointer);
    if (object->kind == TERM_ADDRESS && !state->tracked.count)
        return;
    raise_event(state, EVENT_DEREFERENCE, object, tree);
    if (state->domain->is_summarising && object->depth <= 1) {
        mark_value(state, object, MAY_USE);
        mark_value(state, object, MUST_USE);
    }
    /* The program does not survive this, so nothing after it matters. */
    state->is_impossible |= range_of(state, object) == ranges_of(state)->zero;
    rule_out_null(state, object);
}

static Tree *tree_of(const AstlOperand *operand, Tree *near) {
    return operand->written ? operand->written : near;
}

static const Term *operand_address(State *state, const AstlOperand *operand, Tree *near) {
    const Term *base = variable_address(state, operand->variable);
    if (operand->is_indirect) {
        base = read_memory(state, base, pointer_size(state), tree_of(operand, near));
        if (operand->kind == ASTL_PLACE)
            dereference(state, base, tree_of(operand, near));
        else
            rule_out_null(state, base);
    }
    return offset_term(terms_of(state), base, operand->offset);
}

static int64_t bit_mask(const AstlOperand *field) {
    uint64_t ones =
        field->bit_count < WORD_BITS ? ((uint64_t)1 << field->bit_count) - 1 : UINT64_MAX;
    return (int64_t)(ones << field->first_bit);
}

/* As a mask on its bytes, which is also what GCC makes of a bit-field when it optimises. */
static const Term *bits_of(Terms *terms, const Term *bytes, const AstlOperand *field) {
    const Term *bits =
        operation_term(terms, OPERATION_AND, bytes, constant_term(terms, bit_mask(field)));
    if (field->bit_count == 1)
        return test_term(terms, bits, terms->ranges.nonzero);
    if (bits->kind == TERM_CONSTANT)
        return constant_term(terms, (int64_t)((uint64_t)bits->number >> field->first_bit));
    return operation_term(terms, OPERATION_TRUNCATE, bits, constant_term(terms, -field->first_bit));
}

static const Term *with_bits(Terms *terms, const Term *bytes, const AstlOperand *field,
                             const Term *value) {
    if (value->kind != TERM_CONSTANT || value->number < 0)
        return new_symbol(terms);
    const Term *others =
        operation_term(terms, OPERATION_AND, bytes, constant_term(terms, ~bit_mask(field)));
    return operation_term(
        terms, OPERATION_OR, others,
        constant_term(terms,
                      (int64_t)((uint64_t)value->number << field->first_bit) & bit_mask(field)));
}

const Term *read_operand(State *state, const AstlOperand *operand, Tree *near) {
    Terms *terms = terms_of(state);
    if (operand->kind == ASTL_CONSTANT)
        return constant_term(terms, extended(state, operand->offset, operand->size));
    if (operand->kind == ASTL_NOTHING || !operand->variable)
        return new_symbol(terms);
    const Term *address = operand_address(state, operand, near);
    if (operand->kind == ASTL_ADDRESS || operand->is_aggregate)
        return address;
    if (operand->variable->info.storage == ASTL_TEMPORARY && !operand->is_indirect)
        return load(state, address, operand->size);
    if (operand->is_volatile)
        return new_symbol(terms);
    const Term *value = read_memory(state, address, operand->size, tree_of(operand, near));
    return operand->bit_count ? bits_of(terms, value, operand) : value;
}

/* An identifier for a variable, for where no expression of the source names it. */
static Tree *identifier_of(Tracker *tracker, const AstlVariable *variable) {
    Tree *identifier = map_get(&tracker->identifiers, KEY(variable), 0);
    if (!identifier) {
        identifier = pin(tracker->vm, variable_identifier(tracker->vm, variable));
        map_put(tracker->vm, &tracker->identifiers, KEY(variable), 0, identifier);
    }
    return identifier;
}

void name_by_place(State *state, const Term *value, const Term *address, Tree *written) {
    Tracked *tracked = find_tracked(state, value);
    bool is_variable = base_of(address)->kind == TERM_ADDRESS;
    const AstlVariable *variable = is_variable ? base_of(address)->variable : NULL;
    if (!tracked || !tracked->wants_name || (variable && !variable->info.name))
        return;
    if (variable && !variable->info.is_aggregate)
        written = identifier_of(state->explorer->tracker, variable);
    if (written)
        tracked->name = written;
    tracked->wants_name = !written;
}

/* We may know the index in a loop's first round, but will not in the loop that cleans up. */
static bool is_varying_element(const Tree *place) {
    while (has_name(place, ".") && place->arity)
        place = place->children[0];
    return has_name(place, "[]") && place->arity == 2 &&
           !has_name(place->children[1], "integer_constant");
}

void write_operand(State *state, const AstlOperand *target, const Term *value, bool is_pointer,
                   Tree *near) {
    Terms *terms = terms_of(state);
    if (target->kind != ASTL_PLACE || !target->variable)
        return;
    const Term *address = operand_address(state, target, near);
    if (target->size == 0 || (target->is_aggregate && !value)) {
        if (value)
            (target->is_aggregate ? escape_contents : escape)(state, object_of(value));
        scribble(state, address, target->size);
    } else if (target->is_aggregate && value == terms->zero) {
        store(state, address, (Slot){.kind = SLOT_FILL, .size = target->size, .value = value});
    } else if (target->is_aggregate) {
        copy_memory(state, address, value, target->size);
    } else {
        if (value && object_of(value) != object_of(address) &&
            (target->is_volatile || is_varying_element(target->written)))
            escape(state, value);
        value = value && !target->is_volatile ? value : new_symbol(terms);
        if (target->bit_count) {
            escape(state, value);
            value = with_bits(terms, load(state, address, target->size), target, value);
        }
        name_by_place(state, value, address, target->written);
        store(state, address,
              (Slot){.size = target->size, .value = value, .is_pointer = is_pointer});
    }
}

const Term *null_value(State *state, Tree *tree) {
    Terms *terms = terms_of(state);
    if (!state->explorer->tracker->creates_at[EVENT_NULL_VALUE])
        return terms->zero;
    Term *null = new_symbol(terms);
    null->range = terms->ranges.zero;
    offer(state, EVENT_NULL_VALUE, null, tree, NULL);
    const Tracked *tracked = find_tracked(state, null);
    if (tracked)
        notify(state, EVENT_NULL_VALUE, tracked->id, tree);
    return find_tracked(state, null) ? null : terms->zero;
}

static int64_t wrapped(int64_t number, unsigned bits, bool is_extended) {
    if (bits == 0 || bits >= WORD_BITS)
        return number;
    uint64_t top = (uint64_t)1 << (bits - 1), kept = (uint64_t)number & (2 * top - 1);
    return (int64_t)(is_extended && (kept & top) ? kept - 2 * top : kept);
}

/* Values are taken to fit an `int` and anything wider, as they do in a correct program. */
static const Term *converted(const State *state, const Term *value, const AstlStep *step) {
    Terms *terms = terms_of(state);
    unsigned int_bits = int_size(state) * CHAR_BIT;
    bool is_extended = step->is_signed || (step->bits >= int_bits && step->bits % int_bits == 0);
    if (value->kind == TERM_CONSTANT)
        return constant_term(terms, wrapped(value->number, step->bits, is_extended));
    if (step->bits == 0 || step->bits >= int_bits)
        return value;
    int64_t count = (int64_t)1 << step->bits, least = step->is_signed ? -count / 2 : 0;
    if (range_includes(range_span(&terms->ranges, least, least + count - 1),
                       range_of(state, value)))
        return value;
    return operation_term(terms, OPERATION_TRUNCATE, value, constant_term(terms, least + count));
}

static const Term *negated(Terms *terms, const Term *truth) {
    return test_term(terms, truth, terms->ranges.zero);
}

static const Term *compare(const State *state, const AstlStep *step, const Term *left,
                           const Term *right) {
    Terms *terms = terms_of(state);
    Operation less = step->is_signed ? OPERATION_LESS : OPERATION_UNSIGNED_LESS;
    if (step->bits == 0)
        return negated(
            terms, operation_term(terms, OPERATION_OTHER + UINT16_MAX + step->kind, left, right));
    if (step->is_pointer && right == terms->zero)
        ((Term *)left)->compared_as = step->left.written;
    /* A null in a variable is a term of its own, so that it can be tracked. */
    if (step->is_pointer && range_of(state, right) == terms->ranges.zero)
        right = terms->zero;
    else if (step->is_pointer && range_of(state, left) == terms->ranges.zero)
        left = terms->zero;
    switch (step->kind) {
    case ASTL_EQUAL: return operation_term(terms, OPERATION_EQUAL, left, right);
    case ASTL_NOT_EQUAL: return negated(terms, operation_term(terms, OPERATION_EQUAL, left, right));
    case ASTL_LESS: return operation_term(terms, less, left, right);
    default: return negated(terms, operation_term(terms, less, right, left));
    }
}

/* After `realloc`, a program may move its pointers by the distance between the two blocks. */
static void forget_if_rebased(State *state, const Term *left, const Term *right) {
    Tracked *tracked = find_tracked(state, object_of(right));
    if (tracked && object_of(left)->is_fresh && object_of(left) != object_of(right))
        forget_tracked(state, tracked, "it is subtracted from fresh memory, as after realloc");
}

static const Term *compute(State *state, const AstlStep *step, const Term *left,
                           const Term *right) {
    static const Operation operations[] = {
        [ASTL_ADD] = OPERATION_ADD,           [ASTL_SUBTRACT] = OPERATION_SUBTRACT,
        [ASTL_MULTIPLY] = OPERATION_MULTIPLY, [ASTL_BIT_AND] = OPERATION_AND,
        [ASTL_BIT_OR] = OPERATION_OR,         [ASTL_BIT_XOR] = OPERATION_XOR};
    Terms *terms = terms_of(state);
    if (step->kind >= ASTL_EQUAL && step->kind <= ASTL_LESS_OR_EQUAL)
        return compare(state, step, left, right);
    if (step->kind == ASTL_COMPUTE || step->bits == 0)
        return operation_term(terms,
                              OPERATION_OTHER + (step->kind == ASTL_COMPUTE
                                                     ? step->variant
                                                     : UINT16_MAX + step->kind),
                              left, right);
    if (step->kind == ASTL_SUBTRACT)
        forget_if_rebased(state, left, right);
    if (step->kind == ASTL_BIT_XOR && step->bits == 1 && right->kind == TERM_CONSTANT &&
        right != terms->zero)
        return negated(terms, left);
    const Term *result = operation_term(
        terms,
        step->kind == ASTL_ADD && step->is_pointer ? OPERATION_INDEX : operations[step->kind], left,
        right);
    return result->kind == TERM_CONSTANT ? converted(state, result, step) : result;
}

static const Term *read_typed(State *state, const AstlStep *step, const AstlOperand *operand,
                              Tree *near) {
    if (operand->kind == ASTL_CONSTANT && step->bits == int_size(state) * CHAR_BIT)
        return constant_term(terms_of(state), extended(state, operand->offset, int_size(state)));
    return read_operand(state, operand, near);
}

/* Whether the place is null by an initialiser for all of a local aggregate, not by a store. */
static bool is_zeroed_member(const State *state, const AstlOperand *place) {
    if (place->kind != ASTL_PLACE || place->is_indirect || !place->variable->owner ||
        !place->variable->info.is_aggregate)
        return false;
    return !has_slot(state, &(Slot){.base = variable_address(state, place->variable),
                                    .offset = place->offset,
                                    .value = terms_of(state)->zero});
}

static const Term *read_copied(State *state, const AstlStep *step, Tree *near) {
    bool is_null = step->is_pointer && step->left.kind == ASTL_CONSTANT && step->left.offset == 0 &&
                   !step->target.is_aggregate;
    /* `int n = n;` is how a program tells the compiler not to warn. */
    if (state->explorer->node->type == state->explorer->vm->names.varinit_end &&
        step->left.kind == ASTL_PLACE && step->left.variable == step->target.variable &&
        !step->left.is_aggregate)
        return new_symbol(terms_of(state));
    const Term *value =
        is_null ? terms_of(state)->zero : read_typed(state, step, &step->left, near);
    if (value == terms_of(state)->zero && step->is_pointer &&
        (is_null || is_zeroed_member(state, &step->left)))
        return null_value(state, near);
    return value;
}

void begin_variable(State *state, const FlowNode *node, const AstlVariable *variable) {
    Explorer *explorer = state->explorer;
    const Term *address = variable_address(state, variable);
    destroy(state, address);
    if (!variable->owner || variable->info.size == 0 ||
        !is_read_after(explorer->shape, variable, node))
        return;
    Term *contents = new_symbol(explorer->terms);
    contents->is_unwritten = variable->info.is_aggregate;
    store(state, address,
          (Slot){.kind = variable->info.is_aggregate ? SLOT_FILL : SLOT_SCALAR,
                 .size = variable->info.size,
                 .value = contents});
    if (!explorer->tracker->creates_at[EVENT_VARDECL] || !variable->info.name)
        return;
    offer(state, EVENT_VARDECL, contents, NULL, identifier_of(explorer->tracker, variable));
    const Tracked *tracked = find_tracked(state, contents);
    if (tracked)
        notify(state, EVENT_VARDECL, tracked->id, NULL);
}

static void execute_return(State *state, const AstlStep *step, Tree *near) {
    const Term *result = state->domain->result_base;
    if (step->left.kind == ASTL_NOTHING)
        return;
    const Term *value = read_copied(state, step, near);
    if (!step->left.is_aggregate)
        raise_event(state, EVENT_RESULT, value, NULL);
    if (!step->left.is_aggregate)
        store(state, offset_term(terms_of(state), result, RESULT_OFFSET),
              (Slot){.size = RESULT_SIZE, .value = value});
    else if (step->left.size)
        copy_memory(state, result, value, step->left.size);
}

/* An `asm` may do anything with its operands, or only look at them. */
static void execute_clobber(State *state, const AstlStep *step, Tree *near) {
    const AstlOperand *inputs[] = {&step->left, &step->right};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (inputs[i]->kind == ASTL_NOTHING)
            continue;
        const Term *value = read_operand(state, inputs[i], near);
        (is_local_address(object_of(value)) ? give_away : escape)(state, value);
    }
    Term *result = step->target.is_aggregate ? NULL : new_symbol(terms_of(state));
    if (result)
        result->is_from_asm = true;
    write_operand(state, &step->target, result, false, near);
}

const Term *execute_step(State *state, FlowNode *node, const AstlStep *step) {
    Tree *near = step->written ? step->written : node->tree;
    const Term *value;
    if (step->kind > ASTL_RETURN) {
        execute_summary_step(state, node, step);
        return NULL;
    }
    switch (step->kind) {
    case ASTL_BEGIN: begin_variable(state, node, step->target.variable); return NULL;
    case ASTL_END: destroy(state, variable_address(state, step->target.variable)); return NULL;
    case ASTL_RETURN: execute_return(state, step, near); return NULL;
    case ASTL_CLOBBER: execute_clobber(state, step, near); return NULL;
    case ASTL_SWITCH: return read_typed(state, step, &step->left, near);
    case ASTL_COPY:
    case ASTL_CONVERT:
        value = read_copied(state, step, near);
        if (step->kind == ASTL_CONVERT)
            value = converted(state, value, step);
        if (step->left.is_aggregate != step->target.is_aggregate &&
            value != terms_of(state)->zero) {
            (step->left.is_aggregate ? escape_contents : escape)(state, object_of(value));
            value = NULL;
        }
        break;
    default:
        value = read_typed(state, step, &step->left, near);
        if (step->kind == ASTL_ADD && step->is_pointer)
            rule_out_null(state, value);
        value = compute(state, step, value,
                        step->right.kind == ASTL_NOTHING && step->kind == ASTL_COMPUTE
                            ? terms_of(state)->zero
                            : read_typed(state, step, &step->right, near));
        if (step->kind == ASTL_ADD && step->is_pointer)
            keep_off_null(state, value);
        if (step->left.kind == ASTL_NOTHING || step->target.is_aggregate)
            value = NULL;
    }
    if (step->target.kind == ASTL_NOTHING)
        return value;
    write_operand(state, &step->target, value, step->is_pointer, near);
    return NULL;
}

/* Running off the end of the body is a return too. */
static bool is_return(const FlowNode *node) {
    const Tree *definition = node->function->definition;
    const Names *names = &node->function->source->vm->names;
    return node->type == names->return_ ||
           (node->type == names->close_block && definition &&
            node->tree == definition->children[definition->arity - 1]);
}

const Term *execute_steps(State *state, FlowNode *node) {
    const Term *tested = NULL;
    for (size_t i = 0; i < node->step_count && !state->is_impossible; i++)
        tested = execute_step(state, node, &node->steps[i]);
    if (!state->returned_at && is_return(node))
        state->returned_at = node;
    return tested;
}
