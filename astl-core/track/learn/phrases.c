#include "track/learn/phrases.h"

#include "flow/summaries/body.h"
#include "track/domain/facts.h"
#include "track/domain/forget.h"
#include "track/domain/store.h"

#include <inttypes.h>
#include <string.h>

typedef struct Writer {
    AstlVm *vm;
    State *state;
    const AstlFunction *function;
    const States *outcomes;
    Phrases phrases;
    size_t calls;                  /* that have been written, and so can be referred to */
    VECTOR(const Term *) unknowns; /* by number */
} Writer;

static void say(Writer *writer, Part part, const char *text) {
    text = symbol(writer->vm, text)->bytes;
    Words *words = &writer->phrases.parts[part];
    for (size_t i = 0; part != CALLS && i < words->count; i++)
        if (words->items[i] == text)
            return;
    vector_push(writer->vm, words, text);
}

const char *range_words(AstlVm *vm, const Range *range) {
    Buffer text = {0};
    for (const Span *span = range->spans; span < range->spans + range->count; span++) {
        buffer_add_text(vm, &text, span == range->spans ? "" : ",");
        if (span->low != INT64_MIN || span->high == INT64_MIN)
            buffer_format(vm, &text, "%" PRId64, span->low);
        if (span->high != span->low)
            buffer_add_text(vm, &text, "..");
        if (span->high != span->low && span->high != INT64_MAX)
            buffer_format(vm, &text, "%" PRId64, span->high);
    }
    return intern_buffer(vm, &text);
}

size_t parameter_number(const AstlFunction *function, const Term *root) {
    bool is_value = root->kind == TERM_LOAD;
    const Term *address = is_value ? root->left : root;
    for (size_t i = 0; address->kind == TERM_ADDRESS && i < function->parameters.count; i++)
        if (function->parameters.items[i] == address->variable &&
            address->variable->info.is_aggregate != is_value &&
            (!is_value || (root->number == 0 && root->size == address->variable->info.size)))
            return i + 1;
    return 0;
}

/* ---- Values -----------------------------------------------------------------------------------
 */

static bool has_mark(const Writer *writer, const Term *root, Mark mark) {
    const Roots *roots = &writer->state->domain->roots;
    for (size_t i = 0; i < roots->count; i++)
        if (roots->items[i] == root)
            return writer->state->effects.marks[mark] >> i & 1;
    return false;
}

/* The number of the call that has this value at `position`, or 0. */
static size_t call_with(const Writer *writer, const Term *value, size_t position) {
    for (size_t i = 0; i < writer->calls; i++)
        if (writer->state->effects.acts.items[i].values[position] == value)
            return i + 1;
    return 0;
}

/* A summary lists no stores to statics, so it may speak of what one holds only in the few places
   where that is worth the risk, and only if the function leaves it alone. */
typedef enum Reading { NO_STATICS, STEADY_STATICS } Reading;

static const char *known_words(Writer *writer, const Term *term, Reading reading);

static const char *moved(Writer *writer, const char *base, int64_t distance) {
    return base && distance ? formatted(writer->vm, "(+ %s %" PRId64 ")", base, distance) : base;
}

static const char *output_words(Writer *writer, size_t call) {
    const Act *act = &writer->state->effects.acts.items[call - 1];
    const Term *pointer = act->values[act->output];
    return pointer ? known_words(writer, pointer, STEADY_STATICS)
                   : formatted(writer->vm, "&%%%zu", call);
}

static const char *load_words(Writer *writer, const Term *load, Reading reading) {
    size_t number = parameter_number(writer->function, load);
    if (number)
        return formatted(writer->vm, "$%zu", number);
    size_t call = call_with(writer, load->left, ACT_OUTPUT);
    bool is_static = is_static_address(load->left);
    if (!call &&
        (!load->is_from_entry || load->size > sizeof(int64_t) ||
         (is_static && (reading == NO_STATICS || has_mark(writer, load->left, MAY_WRITE)))))
        return NULL;
    const char *base = call ? output_words(writer, call) : known_words(writer, load->left, reading);
    return base ? formatted(writer->vm, "(%s %u %s)", call ? "reload" : "load", load->size,
                            moved(writer, base, load->number))
                : NULL;
}

static const char *address_words(Writer *writer, const Term *address) {
    size_t number = parameter_number(writer->function, address);
    if (number)
        return formatted(writer->vm, "&$%zu", number);
    const char *name = address->variable->owner || address->variable->info.is_function
                           ? NULL
                           : project_name(writer->vm, address->variable);
    return name ? formatted(writer->vm, "@%s", name) : NULL;
}

/* NULL if a caller cannot name the value. */
static const char *known_words(Writer *writer, const Term *term, Reading reading) {
    AstlVm *vm = writer->vm;
    size_t call = call_with(writer, term, ACT_RESULT);
    if (call)
        return formatted(vm, "%%%zu", call);
    switch (term->kind) {
    case TERM_CONSTANT: return formatted(vm, "%" PRId64, term->number);
    case TERM_ADDRESS: return address_words(writer, term);
    case TERM_OFFSET: return moved(writer, known_words(writer, term->left, reading), term->number);
    case TERM_LOAD: return load_words(writer, term, reading);
    case TERM_OPERATION: break;
    default: return term == writer->state->domain->result_base ? "&result" : NULL;
    }
    const char *left =
        term->number <= OPERATION_TRUNCATE ? known_words(writer, term->left, reading) : NULL;
    const char *right = left ? known_words(writer, term->right, reading) : NULL;
    if (left && !right && term->number == OPERATION_INDEX)
        right = "?";
    return right ? formatted(vm, "(%s %s %s)", SUMMARY_OPERATORS[term->number], left, right) : NULL;
}

/* A value without a name still has one throughout the outcome, as a lock that is then returned. */
static const char *any_words(Writer *writer, const Term *term, Reading reading) {
    const char *known = known_words(writer, term, reading);
    if (known)
        return known;
    const Range *range = range_of(writer->state, term);
    if (range_is_single(range))
        return formatted(writer->vm, "%" PRId64, range_least(range));
    size_t index = 0;
    while (index < writer->unknowns.count && writer->unknowns.items[index] != base_of(term))
        index++;
    if (index == writer->unknowns.count)
        vector_push(writer->vm, &writer->unknowns, base_of(term));
    return moved(writer, formatted(writer->vm, "?%zu", index + 1), distance_of(term));
}

/* ---- What has no words escapes ----------------------------------------------------------------
 */

static bool is_result(const State *state, const Slot *slot) {
    return slot->base == state->domain->result_base && slot->offset == RESULT_OFFSET;
}

/* Whether a statement can say what the slot holds. Its place has a name then. */
static bool is_listed(Writer *writer, const Slot *slot) {
    const Term *base = slot->base;
    return slot->kind != SLOT_ESCAPED && base == object_of(base) && base->kind != TERM_ADDRESS &&
           known_words(writer, base, NO_STATICS) &&
           (!base->is_from_entry ||
            (slot->size != WHOLE_SIZE && sources_of(writer->state, base).same));
}

/* The parts of a new object go with it. A caller releases them through some other function, which
   a summary describes too roughly to show that it has released them all. */
static void drop_parts(State *state) {
    for (size_t i = 0; i < state->slots.count; i++) {
        Slot *slot = &state->slots.items[i];
        const Term *part = object_of(slot->value);
        if (slot->kind != SLOT_SCALAR || !is_made(state, slot->base) || part == slot->base)
            continue;
        for (size_t k = state->effects.acts.count; k-- > 0;) {
            const Act *act = &state->effects.acts.items[k];
            if (k < state->effects.acts.count && act->values[ACT_RESULT] == part &&
                object_of(result_of(state) ? result_of(state) : slot->base) != part)
                blur_act(state, k);
        }
    }
}

static void settle_state(Writer *writer) {
    State *state = writer->state;
    drop_parts(state);
    for (size_t i = state->effects.acts.count; i-- > 0;) {
        const Act *act = &state->effects.acts.items[i];
        writer->calls = i;
        for (size_t k = 1; i < state->effects.acts.count && k < ACT_OUTPUT; k++) {
            if (!is_subject(act, k) || known_words(writer, act->values[k], STEADY_STATICS))
                continue;
            mark_lost_act(state, act);
            if (act->values[k]->is_from_entry && !is_subject(act, ACT_RESULT))
                remove_act(state, i);
            break;
        }
    }
    drop_broken_pairs(state);
    writer->calls = state->effects.acts.count;
    for (size_t i = 0; i < state->slots.count; i++) {
        Slot slot = state->slots.items[i];
        if (slot.kind == SLOT_ESCAPED)
            continue;
        if (!is_listed(writer, &slot) && !call_with(writer, slot.value, ACT_OUTPUT))
            mark_value(state, slot.base, MAY_WRITE);
        if (!is_listed(writer, &slot) || slot.kind == SLOT_FILL || slot.is_vague ||
            !known_words(writer, slot.value, NO_STATICS))
            escape_slot(state, slot);
    }
    writer->calls = 0;
}

/* ---- Statements -------------------------------------------------------------------------------
 */

/* A condition is worth its cost if it rules out 0 or another outcome. Most others are limits on a
   size, or what is left of a test after a join. */
static bool is_telling(const Writer *writer, Fact fact) {
    if (!ranges_overlap(fact.range, ranges_of(writer->state)->zero) || range_is_single(fact.range))
        return writer->outcomes->count > 1 || parameter_number(writer->function, fact.term) ||
               result_of(writer->state);
    for (size_t i = 0; i < writer->outcomes->count; i++)
        if (!ranges_overlap(fact.range, range_of(writer->outcomes->items[i], fact.term)))
            return true;
    return false;
}

/* The closer to the parameters, the likelier a caller knows the value. */
static void say_conditions(Writer *writer) {
    const State *state = writer->state;
    size_t wanted = 0;
    for (unsigned depth = 0; depth <= DEEPEST_MARKED; depth++) {
        for (size_t i = 0; i < state->facts.count; i++) {
            Fact fact = state->facts.items[i];
            if (!fact.term->is_from_entry || has_mark(writer, fact.term, MAY_ASSUME) ||
                (fact.term->depth < DEEPEST_MARKED ? fact.term->depth : DEEPEST_MARKED) != depth)
                continue;
            const char *words = known_words(writer, fact.term, STEADY_STATICS);
            wanted++;
            if (words && is_telling(writer, fact) &&
                writer->phrases.parts[CONDITIONS].count < MOST_CONDITIONS &&
                fact.term->depth <= DEEPEST_MARKED + 1)
                say(writer, CONDITIONS,
                    formatted(writer->vm, "if %s %s", words, range_words(writer->vm, fact.range)));
        }
    }
    size_t said = writer->phrases.parts[CONDITIONS].count;
    writer->phrases.is_guarded = state->has_chosen_by_input && (said == 0 || said < wanted);
}

static void say_call(Writer *writer, const Act *act) {
    AstlVm *vm = writer->vm;
    Ranges *ranges = ranges_of(writer->state);
    Buffer text = {0};
    buffer_format(vm, &text, "call %s %s", act->callee->name,
                  act->written_in ? encoded_word(vm, act->written_in) : "-");
    const char *label = act->label;
    for (size_t i = 1; i <= act->call->info.argument_count; i++) {
        const Term *value = i < ACT_OUTPUT ? act->values[i] : NULL;
        if (!value && i == act->output)
            buffer_format(vm, &text, " &%%%zu", writer->calls + 1);
        else
            buffer_format(vm, &text, " %s", value ? any_words(writer, value, STEADY_STATICS) : "?");
        if (text_argument(act, i - 1))
            buffer_format(vm, &text, " as %s", encoded_word(vm, text_argument(act, i - 1)));
        else if (value && is_subject(act, i) && label && value->kind != TERM_ADDRESS)
            buffer_format(vm, &text, " as %s", encoded_word(vm, label));
        label = value && is_subject(act, i) ? NULL : label;
    }
    say(writer, CALLS, intern_buffer(vm, &text));
    writer->calls++;
    const Term *result = act->values[ACT_RESULT];
    const Range *range = result ? range_of(writer->state, result) : ranges->any;
    const Range *pointers = range_union(ranges, ranges->zero, ranges->addresses);
    if (range != ranges->any && range != pointers)
        say(writer, CALLS,
            formatted(vm, "if %%%zu %s", writer->calls,
                      range_words(vm, range == ranges->addresses ? ranges->nonzero : range)));
}

/* Once all that a parameter holds counts as kept, there is no need to list its members. */
static void fold_members(Writer *writer) {
    State *state = writer->state;
    RootSet *marks = state->effects.marks;
    const Roots *roots = &state->domain->roots;
    for (size_t i = 0; i < roots->count; i++) {
        RootSet own = (RootSet)1 << i, members = 0;
        for (size_t k = 0; k < roots->count; k++)
            if (roots->items[k]->kind == TERM_LOAD && roots->items[k]->left == roots->items[i])
                members |= (RootSet)1 << k;
        RootSet marked =
            members & (marks[MAY_KEEP] | marks[MAY_LEND] | marks[MAY_SPILL] | marks[MAY_WRITE]);
        if (!parameter_number(writer->function, roots->items[i]) || !marked ||
            (__builtin_popcount(marked) <= MOST_MARKED_MEMBERS &&
             !(own & (marks[MAY_KEEP] | marks[MAY_LEND] | marks[MAY_SPILL]))))
            continue;
        marks[MAY_SPILL] |= own & ~marks[MAY_KEEP];
        state->called_out = marks[MAY_WRITE] & members ? REACH_ALL : state->called_out;
        for (Mark mark = MAY_KEEP; mark <= MAY_WRITE; mark++)
            marks[mark] &= ~members;
    }
}

/* What happens to a parameter itself on only some paths stands in the summary's head. */
static void say_marks(Writer *writer) {
    static const struct {
        Mark mark;
        Part part;
        const char *verb;
        bool is_in_head;
    } verbs[] = {{MUST_USE, USES, "use", false},     {MAY_CHANGE, CHANGES, "forget", false},
                 {MAY_KEEP, CHANGES, "keep", false}, {MAY_LEND, CHANGES, "keep", true},
                 {MAY_SPILL, USES, "spill", true},   {MAY_WRITE, CHANGES, "write", true}};
    const Roots *roots = &writer->state->domain->roots;
    for (size_t i = 0; i < roots->count; i++) {
        const Term *root = roots->items[i];
        const char *words = known_words(writer, root, STEADY_STATICS);
        if (words && has_mark(writer, root, MUST_READ))
            say(writer, USES,
                formatted(writer->vm, "read %s %u", known_words(writer, root->left, NO_STATICS),
                          root->size));
        bool is_kept = has_mark(writer, root, MAY_KEEP);
        for (size_t k = 0; words && k < COUNT_OF(verbs); k++) {
            Mark mark = verbs[k].mark;
            bool is_said_otherwise =
                (verbs[k].is_in_head && parameter_number(writer->function, root)) ||
                (mark != MAY_CHANGE && strchr(words, '@')) || (mark == MAY_SPILL && is_kept);
            if (has_mark(writer, root, mark) && !is_said_otherwise)
                say(writer, verbs[k].part, formatted(writer->vm, "%s %s", verbs[k].verb, words));
        }
    }
}

/* Code that gets none of the caller's pointers can reach only globals. */
static void say_reach(Writer *writer) {
    const State *state = writer->state;
    const RootSet *marks = state->effects.marks;
    bool has_pointer = (marks[MAY_KEEP] | marks[MAY_LEND] | marks[MAY_SPILL]) != 0;
    if (state->called_out)
        say(writer, CHANGES,
            state->called_out == REACH_ALL && has_pointer ? "runs all" : "runs globals");
}

/* Unknown code that gets a parameter may write anything behind it. */
static bool is_written_anyway(const Writer *writer, const Slot *slot) {
    const Term *root = slot->base;
    while (root->left && !parameter_number(writer->function, root))
        root = root->left;
    bool is_open = has_mark(writer, root, MAY_KEEP) || has_mark(writer, root, MAY_LEND) ||
                   (root != slot->base && has_mark(writer, root, MAY_SPILL));
    return slot->is_vague && slot->base->is_from_entry &&
           ((is_open && writer->state->called_out == REACH_ALL) ||
            (root == slot->base && has_mark(writer, root, MAY_WRITE) &&
             slot->size < pointer_size(writer->state)));
}

static void say_store(Writer *writer, const Slot *slot) {
    AstlVm *vm = writer->vm;
    const Term *zero = terms_of(writer->state)->zero;
    bool is_whole = slot->size == WHOLE_SIZE;
    const char *place =
        moved(writer, known_words(writer, slot->base, NO_STATICS), is_whole ? 0 : slot->offset);
    if (slot->kind == SLOT_SCALAR && !slot->is_vague)
        say(writer, CHANGES,
            formatted(vm, "set %s %u %s", place, slot->size,
                      any_words(writer, slot->value, NO_STATICS)));
    else if (slot->kind == SLOT_FILL && slot->value == zero && !is_whole)
        say(writer, CHANGES, formatted(vm, "zero %s %u", place, slot->size));
    else if (slot->value != zero || slot->kind == SLOT_SCALAR)
        say(writer, CHANGES, formatted(vm, "blur %s %u", place, is_whole ? 0 : slot->size));
}

static void say_stores(Writer *writer) {
    const State *state = writer->state;
    int64_t result_size = 0;
    for (int kind = SLOT_ESCAPED; kind >= SLOT_SCALAR; kind--) {
        for (const Slot *slot = state->slots.items; slot < state->slots.items + state->slots.count;
             slot++) {
            if (slot->kind != kind || is_result(state, slot) ||
                call_with(writer, slot->value, ACT_OUTPUT))
                continue;
            const char *base = known_words(writer, slot->base, NO_STATICS);
            if (kind == SLOT_ESCAPED && base)
                say(writer, CHANGES, formatted(writer->vm, "keep %s", base));
            else if (is_listed(writer, slot) && !is_written_anyway(writer, slot))
                say_store(writer, slot);
            if (slot->base == state->domain->result_base && slot->size != WHOLE_SIZE &&
                slot->offset + slot->size > result_size)
                result_size = slot->offset + slot->size;
        }
        if (kind == SLOT_ESCAPED)
            say_reach(writer);
    }
    if (result_size)
        writer->phrases.result = formatted(writer->vm, "&result %" PRId64, result_size);
}

static void say_result(Writer *writer, const Term *result) {
    AstlVm *vm = writer->vm;
    size_t unknowns = writer->unknowns.count;
    const char *words = any_words(writer, result, NO_STATICS);
    const Range *range = range_of(writer->state, result);
    if (writer->unknowns.count > unknowns || (range_is_single(range) && words[0] != '%'))
        writer->phrases.range = range;
    else if (range == ranges_of(writer->state)->any ||
             call_with(writer, base_of(result), ACT_RESULT))
        writer->phrases.result = words;
    else
        writer->phrases.result = formatted(vm, "%s %s", words, range_words(vm, range));
}

/* A function that returns null because an allocation has failed passes that failure on. Any other
   null may be one that the caller knows will not come. */
static void pass_on_failure(State *state) {
    FailedAct failure = state->effects.failure;
    const Term *result = result_of(state);
    if (!failure.callee || !result || range_of(state, result) != ranges_of(state)->zero ||
        is_made(state, result))
        return;
    Term *null = new_symbol(terms_of(state));
    null->range = ranges_of(state)->zero;
    store(state, offset_term(terms_of(state), state->domain->result_base, RESULT_OFFSET),
          (Slot){.size = RESULT_SIZE, .value = null});
    vector_push(state->domain->vm, &state->effects.acts,
                (Act){failure.callee, failure.call, .written_in = failure.written_in,
                      .values = {null}, .subjects = 1 << ACT_RESULT});
}

Phrases phrase_outcome(State *state, const Context *context, bool returns_pointer) {
    if (returns_pointer)
        pass_on_failure(state);
    Writer writer = {.vm = state->domain->vm,
                     .state = state,
                     .function = context->function,
                     .outcomes = &context->outcomes};
    settle_state(&writer);
    fold_members(&writer);
    say_conditions(&writer);
    for (size_t i = 0; i < state->effects.acts.count; i++)
        say_call(&writer, &state->effects.acts.items[i]);
    say_marks(&writer);
    say_stores(&writer);
    if (result_of(state))
        say_result(&writer, result_of(state));
    vector_free(writer.vm, &writer.unknowns);
    return writer.phrases;
}

void free_phrases(AstlVm *vm, Phrases *phrases) {
    for (Part part = 0; part < PARTS; part++)
        vector_free(vm, &phrases->parts[part]);
}
