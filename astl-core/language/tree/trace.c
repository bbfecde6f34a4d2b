#include "language/tree/trace.h"

#include "base/files.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"
#include "language/tree/dump.h"
#include "language/tree/machine.h"
#include "language/tree/walk.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { TREE_WIDTH = 100, MOST_NAMES = 6 };

typedef struct Step {
    TracedRule *rule;
    TraceKind kind;
    Position position;
    unsigned progress;
} Step;

typedef struct Outcome {
    Step step;
    const char *text;
} Outcome;

struct TracedRule {
    const Rule *rule;
    const Machine *machine;
    Position position;
    VECTOR(Outcome) firings;
    Outcome miss; /* the furthest */
};

struct Trace {
    const char *file;
    int line;
    VECTOR(Step) steps;
    VECTOR(TracedRule *) rules;
    VECTOR(const String *) remarks;
    Map fired; /* by step and text; a remark by itself and 0 */
};

void astl_trace(AstlVm *vm, const char *place) {
    GUARD_VOID(vm);
    const char *colon = strrchr(place, ':');
    char *end = NULL;
    long line = colon && colon[1] >= '1' && colon[1] <= '9' ? strtol(colon + 1, &end, 10) : 0;
    if (line == 0 || line > INT_MAX || *end || colon == place)
        fail(vm, "a trace takes FILE:LINE, not '%s'", place);
    if (vm->trace)
        fail(vm, "only one line can be traced at a time");
    vm->trace = ARENA_NEW(vm, lasting_arena(vm), Trace);
    char *file = arena_text(vm, lasting_arena(vm), place);
    file[colon - place] = '\0';
    vm->trace->file = strncmp(file, "./", 2) == 0 ? file + 2 : file;
    vm->trace->line = (int)line;
}

TracedRule *trace_rule(AstlVm *vm, const Rule *rule, const Machine *machine, Position position) {
    if (!vm->trace)
        return NULL;
    TracedRule *traced = ARENA_NEW(vm, lasting_arena(vm), TracedRule);
    *traced = (TracedRule){.rule = rule, .machine = machine, .position = position};
    vector_push(vm, &vm->trace->rules, traced);
    return traced;
}

int32_t trace_add_step(AstlVm *vm, TracedRule *rule, TraceKind kind, Position position,
                       unsigned progress) {
    vector_push(vm, &vm->trace->steps, (Step){rule, kind, position, progress});
    return (int32_t)vm->trace->steps.count - 1;
}

/* The user and the compiler may each have the longer path. */
static bool is_traced_file(const Trace *trace, const char *file) {
    return file && (ends_with_path(file, trace->file) || ends_with_path(trace->file, file));
}

static bool is_on_line(const AstlVm *vm, Place place) {
    AstlSiteInfo site = site_of(vm, place.tree);
    return (place.at_end ? site.last : site.caret).line == vm->trace->line &&
           is_traced_file(vm->trace, site.file);
}

bool holds_traced_line(const AstlVm *vm, const Tree *definition) {
    if (!definition || site_of(vm, definition).caret.line > vm->trace->line)
        return false;
    AstlSiteInfo body = site_of(vm, definition->children[definition->arity - 1]);
    return vm->trace->line <= body.last.line && is_traced_file(vm->trace, body.file);
}

void trace_remark(AstlVm *vm, const char *line) {
    const String *remark = symbol(vm, line);
    if (map_add(vm, &vm->trace->fired, KEY(remark), 0))
        vector_push(vm, &vm->trace->remarks, remark);
}

static void add_reason(AstlVm *vm, Buffer *to, TraceKind kind, Value subject) {
    static const char *const reasons[] = {[TRACE_PATTERN] = "this does not match ",
                                          [TRACE_ARITY] = "the number of subtrees differs in ",
                                          [TRACE_EQUALITY] = "this name has another value than ",
                                          [TRACE_NEGATION] = "what this excludes matches ",
                                          [TRACE_WITHIN] = "this matches nothing within ",
                                          [TRACE_CONTEXT] = "no ancestor matches this context",
                                          [TRACE_NEGATED_CONTEXT] =
                                              "an ancestor matches the context that this excludes",
                                          [TRACE_CONDITION] = "this condition is false",
                                          [TRACE_LABEL] = "the edge has another label",
                                          [TRACE_STATE] = "the machine is in another state",
                                          [TRACE_GROUP] = "a rule of this group matches nothing"};
    buffer_format(vm, to, ": %s", reasons[kind]);
    if (kind <= TRACE_WITHIN && subject.type == TYPE_TREE)
        add_tree_on_one_line(vm, to, subject.tree, TREE_WIDTH);
    else if (kind <= TRACE_WITHIN)
        buffer_add_text(vm, to, type_phrase(subject.type));
}

static void add_situation(AstlVm *vm, Buffer *to, const TracedRule *rule, Place place) {
    const Activation *activation = vm->activation;
    add_location(vm, to, place.tree, place.at_end);
    if (!rule->machine)
        return;
    buffer_format(vm, to, " (at %s", activation->node->type->bytes);
    if (activation->label && activation->label->length)
        buffer_format(vm, to, ", edge '%s'", activation->label->bytes);
    buffer_format(vm, to, ", state '%s')", entry_state_name(activation)->bytes);
}

void trace_step(AstlVm *vm, int32_t number, Value node, Value subject) {
    Step step = vm->trace->steps.items[number];
    TracedRule *rule = step.rule;
    Place place =
        rule->machine ? place_of_node(vm, vm->activation->node) : (Place){node.tree, false};
    bool has_fired = step.kind == TRACE_FIRED;
    if ((!has_fired && rule->miss.text && step.progress <= rule->miss.step.progress) ||
        !is_on_line(vm, place))
        return;
    Buffer text = {0};
    buffer_add_text(vm, &text, has_fired ? "fired at " : "did not fire at ");
    add_situation(vm, &text, rule, place);
    if (!has_fired)
        add_reason(vm, &text, step.kind, subject);
    Outcome outcome = {step, intern_buffer(vm, &text)};
    if (!has_fired)
        rule->miss = outcome;
    else if (map_add(vm, &vm->trace->fired, (uint64_t)number, KEY(outcome.text)))
        vector_push(vm, &rule->firings, outcome);
}

/* ---- Rules that were never tried on the line ------------------------------------------------- */

static bool can_match_any(const Rule *rule, const Trees *nodes) {
    for (size_t i = 0; i < nodes->count; i++)
        for (size_t k = 0; k < rule->key_count; k++)
            if (rule->keys[k].op == nodes->items[i]->name &&
                (!rule->keys[k].callee || rule->keys[k].callee == callee_key(nodes->items[i])))
                return true;
    return !rule->keys;
}

/* Returns whether the item of this index is to be written. */
static bool add_separator(AstlVm *vm, Buffer *to, size_t index) {
    if (index > 0 && index <= MOST_NAMES)
        buffer_add_text(vm, to, index < MOST_NAMES ? " or " : " or others");
    return index < MOST_NAMES;
}

static void add_keys(AstlVm *vm, Buffer *to, const Rule *rule) {
    for (size_t i = 0; i < rule->key_count && add_separator(vm, to, i); i++) {
        buffer_format(vm, to, "'%s'", rule->keys[i].op->bytes);
        if (rule->keys[i].callee)
            buffer_format(vm, to, " of '%s'", rule->keys[i].callee->bytes);
    }
}

static void add_missing_path(AstlVm *vm, Buffer *to, const Rule *rule, const Machine *machine) {
    buffer_add_text(vm, to, "no path brought the machine to a node");
    List *types = rule->node_types ? dict_keys(vm, rule->node_types) : NULL;
    for (size_t i = 0; types && i < types->count && add_separator(vm, to, i); i++)
        buffer_format(vm, to, "%s'%s'", i ? "" : " of the type ", types->items[i].string->bytes);
    drop(vm, types);
    buffer_add_text(vm, to, rule->keys ? " that this can match" : " on this line");
    if (!machine->tracks_values)
        return;
    size_t count = 0;
    for (uint32_t i = 0; rule->states != UINT64_MAX && i < machine->state_count; i++)
        if ((rule->states & state_bit(i)) && add_separator(vm, to, count++))
            buffer_format(vm, to, "%s'%s'", count > 1 ? "" : " in the state ",
                          machine->states[i]->bytes);
}

static const char *why_not_tried(AstlVm *vm, const TracedRule *traced, const Trees *nodes) {
    Buffer text = {0};
    buffer_add_text(vm, &text, "was not tried: ");
    if (!can_match_any(traced->rule, nodes)) {
        buffer_add_text(vm, &text, "the line has no ");
        add_keys(vm, &text, traced->rule);
    } else if (traced->machine) {
        add_missing_path(vm, &text, traced->rule, traced->machine);
    } else {
        buffer_add_text(vm, &text, "its set or group was not run on this line");
    }
    return intern_buffer(vm, &text);
}

/* ---- Printing -------------------------------------------------------------------------------- */

static void print_outcome(AstlVm *vm, const TracedRule *traced, Position position,
                          const char *what) {
    const char *rule = "the rule";
    if (traced->machine)
        rule = formatted(vm, "a rule of '%s'", traced->machine->name->bytes);
    else if (traced->rule->name)
        rule = formatted(vm, "the rule '%s'", traced->rule->name->bytes);
    print_at(position, "trace", formatted(vm, "%s %s", rule, what), vm->host.output);
}

/* Beside a user's own rules, the shipped ones matter only where they act. */
static void print_rules(AstlVm *vm, const Trees *nodes) {
    const Trace *trace = vm->trace;
    bool has_own = false;
    for (size_t i = 0; i < trace->rules.count; i++)
        has_own |= !trace->rules.items[i]->position.file->is_shipped;
    for (size_t i = 0; i < trace->rules.count; i++) {
        const TracedRule *rule = trace->rules.items[i];
        bool is_own = !rule->position.file->is_shipped;
        for (size_t k = 0; k < rule->firings.count; k++)
            print_outcome(vm, rule, rule->firings.items[k].step.position,
                          rule->firings.items[k].text);
        if (!rule->firings.count && rule->miss.text && (is_own || !has_own))
            print_outcome(vm, rule, rule->miss.step.position, rule->miss.text);
        else if (!rule->firings.count && is_own)
            print_outcome(vm, rule, rule->position, why_not_tried(vm, rule, nodes));
    }
}

static void print_node(AstlVm *vm, const Tree *node) {
    Buffer text = {0};
    add_location(vm, &text, node, false);
    buffer_add_text(vm, &text, ": trace: rules see ");
    add_tree_on_one_line(vm, &text, node, TREE_WIDTH);
    (void)fprintf(vm->host.output, "%s\n", intern_buffer(vm, &text));
}

static bool has_outcomes(const Trace *trace) {
    for (size_t i = 0; i < trace->rules.count; i++)
        if (trace->rules.items[i]->miss.text || trace->rules.items[i]->firings.count)
            return true;
    return false;
}

void print_trace(AstlVm *vm, Tree *root) {
    if (!vm->trace)
        return;
    Trees nodes = {0};
    Walk walk;
    for (walk_start(&walk, vm, root); walk_next(&walk);) {
        if (walk.is_leaving || walk.node == root || !is_on_line(vm, (Place){walk.node, false}))
            continue;
        Tree *parent = vector_last(&walk.ancestry);
        if (parent == root || !is_on_line(vm, (Place){parent, false}))
            print_node(vm, walk.node);
        vector_push(vm, &nodes, walk.node);
    }
    if (nodes.count || has_outcomes(vm->trace))
        print_rules(vm, &nodes);
    else
        (void)fprintf(vm->host.output, "%s:%d: trace: this unit has no code on that line\n",
                      vm->trace->file, vm->trace->line);
    for (size_t i = 0; i < vm->trace->remarks.count; i++)
        (void)fprintf(vm->host.output, "%s\n", vm->trace->remarks.items[i]->bytes);
    vector_free(vm, &nodes);
}

void trace_close(AstlVm *vm) {
    Trace *trace = vm->trace;
    if (!trace)
        return;
    for (size_t i = 0; i < trace->rules.count; i++)
        vector_free(vm, &trace->rules.items[i]->firings);
    vector_free(vm, &trace->rules);
    vector_free(vm, &trace->steps);
    vector_free(vm, &trace->remarks);
    map_free(vm, &trace->fired);
}
