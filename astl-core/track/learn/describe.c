#include "track/learn/describe.h"

#include "flow/summaries/body.h"
#include "track/domain/facts.h"
#include "track/learn/phrases.h"

#include <string.h>

typedef VECTOR(Phrases) Outcomes;

typedef struct Describer {
    AstlVm *vm;
    Ranges *ranges;
    const Context *context;
    const AstlFunction *function;
    bool returns_pointer;
    Outcomes outcomes;
    Phrases common;
    RootSet marks[MARKS]; /* of any outcome */
    RootSet subjects;     /* of any act */
} Describer;

static const Term *parameter_root(Terms *terms, const AstlVariable *parameter) {
    const Term *address = address_term(terms, parameter);
    return parameter->info.is_aggregate ? address : load_term(terms, address, parameter->info.size);
}

void find_parameter_roots(Domain *domain, const AstlFunction *function) {
    for (size_t i = 0; i < function->parameters.count; i++)
        root_bit(&(State){.domain = domain},
                 parameter_root(&domain->terms, function->parameters.items[i]));
}

static bool are_same_words(const Words *left, const Words *right) {
    return left->count == right->count &&
           (left->count == 0 ||
            memcmp(left->items, right->items, left->count * sizeof(char *)) == 0);
}

/* Outcomes that differ only in a plain result need no paths of their own. */
static bool absorbs(const Describer *describer, Phrases *kept, const Phrases *added) {
    for (Part part = 0; part < PARTS; part++)
        if (!are_same_words(&kept->parts[part], &added->parts[part]))
            return false;
    if (kept->range && added->range)
        kept->range = range_union(describer->ranges, kept->range, added->range);
    else if (kept->range || added->range || !kept->result != !added->result ||
             (kept->result && strcmp(kept->result, added->result) != 0))
        return false;
    kept->is_guarded &= added->is_guarded;
    return true;
}

static RootSet subjects_in(const State *state) {
    RootSet subjects = 0;
    for (size_t i = 0; i < state->effects.acts.count; i++) {
        const Act *act = &state->effects.acts.items[i];
        for (size_t k = 1; !act->is_balanced && k < ACT_OUTPUT; k++)
            if (is_subject(act, k))
                subjects |= sources_of(state, act->values[k]).same;
    }
    return subjects;
}

/* That an argument was lent no longer matters once the callee has released it. */
static void add_outcome(Describer *describer, State *state) {
    Phrases phrases = phrase_outcome(state, describer->context, describer->returns_pointer);
    RootSet subjects = subjects_in(state);
    describer->subjects |= subjects | state->effects.marks[MAY_CHANGE];
    for (Mark mark = 0; mark < MARKS; mark++)
        describer->marks[mark] |= state->effects.marks[mark] & ~(mark == MAY_LEND ? subjects : 0);
    for (size_t i = 0; i < describer->outcomes.count; i++) {
        if (absorbs(describer, &describer->outcomes.items[i], &phrases)) {
            free_phrases(describer->vm, &phrases);
            return;
        }
    }
    vector_push(describer->vm, &describer->outcomes, phrases);
}

/* A caller can tell "is this so" from its inputs only if each answer has an outcome of its own. */
static void add_outcomes(Describer *describer, State *state) {
    const Term *result = result_of(state);
    if (result && result->kind == TERM_TEST &&
        (result->is_from_entry || is_made(state, result->left)) &&
        range_of(state, result) == describer->ranges->boolean) {
        State *other = state_copy(state);
        other->has_chosen_by_input = state->has_chosen_by_input |= result->is_from_entry;
        if (assume(other, result, describer->ranges->zero))
            add_outcome(describer, other);
        state_free(other);
        assume(state, result, describer->ranges->one);
    }
    if (!state->is_impossible)
        add_outcome(describer, state);
}

static size_t position_of(const Words *words, const char *word) {
    size_t position = 0;
    while (position < words->count && words->items[position] != word)
        position++;
    return position;
}

/* A caller is blamed for what all outcomes do, even if it cannot tell which one it gets. Calls keep
   their order, so only those at the start can move. */
static void find_common(Describer *describer, Part part) {
    Outcomes *outcomes = &describer->outcomes;
    const Words *first = &outcomes->items[0].parts[part];
    for (size_t next = 0; next < first->count;) {
        const char *word = first->items[next];
        bool is_common = true;
        for (size_t i = 0; i < outcomes->count; i++) {
            const Words *words = &outcomes->items[i].parts[part];
            size_t position = position_of(words, word);
            is_common &= position < words->count && (part != CALLS || position == 0);
        }
        if (!is_common) {
            next = part == CALLS ? first->count : next + 1;
            continue;
        }
        vector_push(describer->vm, &describer->common.parts[part], word);
        for (size_t i = 0; i < outcomes->count; i++) {
            Words *words = &outcomes->items[i].parts[part];
            size_t position = position_of(words, word);
            memmove(words->items + position, words->items + position + 1,
                    (--words->count - position) * sizeof word);
        }
    }
}

static void add_statement(AstlVm *vm, Buffer *to, const char *statement) {
    buffer_format(vm, to, "%s%s", vector_last(to) == '\t' ? "" : "; ", statement);
}

static void add_field(const Describer *describer, Buffer *to, const Phrases *phrases) {
    AstlVm *vm = describer->vm;
    buffer_add_char(vm, to, '\t');
    if (phrases->is_guarded && describer->outcomes.count > 1)
        add_statement(vm, to, "guarded");
    for (Part part = 0; part < PARTS; part++)
        for (size_t i = 0; i < phrases->parts[part].count; i++)
            add_statement(vm, to, phrases->parts[part].items[i]);
    const Range *range = phrases->range;
    if (phrases->result)
        add_statement(vm, to, formatted(vm, "return %s", phrases->result));
    else if (range == describer->ranges->any)
        add_statement(vm, to, "return ?");
    else if (range)
        add_statement(vm, to,
                      formatted(vm, "return %s%s", range_is_single(range) ? "" : "? ",
                                range_words(vm, range)));
}

static void add_parameters(const Describer *describer, Domain *domain, Buffer *to) {
    AstlVm *vm = describer->vm;
    static const struct {
        Mark mark;
        const char *word;
    } words[] = {{MAY_USE, MAY_USE_WORD},
                 {MAY_LEND, MAY_LEND_WORD},
                 {MAY_SPILL, MAY_SPILL_WORD},
                 {MAY_WRITE, MAY_WRITE_WORD}};
    buffer_add_char(vm, to, '\t');
    for (size_t i = 0; i < describer->function->parameters.count; i++) {
        const AstlVariable *parameter = describer->function->parameters.items[i];
        const AstlVariableInfo *info = &parameter->info;
        add_statement(vm, to,
                      formatted(vm, "%s %u%s%s",
                                info->name ? encoded_word(vm, info->name) : NO_LABEL, info->size,
                                info->is_aggregate ? " struct" : "",
                                info->is_number ? " number" : ""));
        RootSet bit =
            root_bit(&(State){.domain = domain}, parameter_root(&domain->terms, parameter));
        const Words *uses = &describer->common.parts[USES];
        const char *use = symbol(vm, formatted(vm, "use $%zu", i + 1))->bytes;
        bool has_better_use = describer->subjects & bit || position_of(uses, use) < uses->count;
        for (size_t k = 0; k < COUNT_OF(words); k++)
            if (bit ? describer->marks[words[k].mark] & bit && !(k == 0 && has_better_use)
                    : words[k].mark == MAY_LEND && !info->is_number)
                buffer_format(vm, to, " %s", words[k].word);
    }
}

const char *describe_summary(Tracker *tracker, const Context *context, const Draft *draft) {
    AstlVm *vm = tracker->vm;
    Describer describer = {.vm = vm,
                           .ranges = &tracker->domain.terms.ranges,
                           .context = context,
                           .returns_pointer =
                               strncmp(draft->result_type, "pointer", strlen("pointer")) == 0,
                           .function = context->function};
    for (size_t i = 0; i < context->outcomes.count; i++)
        if (!context->outcomes.items[i]->is_unwinding)
            add_outcomes(&describer, context->outcomes.items[i]);
    for (Part part = 0; describer.outcomes.count && part < CHANGES; part++)
        find_common(&describer, part);
    Buffer fields = {0};
    buffer_format(vm, &fields, "%s\t%s\t%s", draft->shown_name, draft->file, draft->result_type);
    add_parameters(&describer, &tracker->domain, &fields);
    add_field(&describer, &fields, &describer.common);
    for (size_t i = 0; i < describer.outcomes.count; i++) {
        add_field(&describer, &fields, &describer.outcomes.items[i]);
        free_phrases(vm, &describer.outcomes.items[i]);
    }
    free_phrases(vm, &describer.common);
    vector_free(vm, &describer.outcomes);
    return intern_buffer(vm, &fields);
}
