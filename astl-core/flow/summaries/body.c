/* The grammar of the statements stands in docs/summaries.md. Each value gets a temporary. What
 * memory holds when the function begins is read first of all, before any call can change it. */
#include "flow/summaries/body.h"

#include "flow/summaries/declarations.h"
#include "language/runtime/dict.h"
#include "language/runtime/vm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *const SUMMARY_OPERATORS[] = {"index", "+",  "&", "|",  "^",      "-",
                                         "*",     "==", "<", "u<", "narrow", NULL};

enum { VALUE_SIZE = 8, BUFFER_SIZE = 256, DEEPEST_NESTING = 32 };

typedef VECTOR(AstlStep) Steps;

typedef struct Builder {
    AstlVm *vm;
    const char *name;
    AstlFunction *function;
    Summary *summary;
    const char *where; /* "in 'put' (queue.c)" */
    const char *at;    /* what is left of the statement */
    unsigned depth;
    bool has_result, has_choice;
    Steps at_entry, pending;
    FlowNode *last;
    Map values;     /* by text, and by `outcome` unless they are the same in all */
    size_t outcome; /* from 1; 0 in the common part */
    VECTOR(const Call *) calls;
    Trees trees;      /* of the outcome */
    Buffer condition; /* of the outcome, in words */
} Builder;

/* An operand, and whether it is known when the function begins. */
typedef struct Operand {
    AstlOperand operand;
    bool is_from_entry;
} Operand;

static _Noreturn void reject(const Builder *builder) {
    fail_on_record(builder->vm, builder->name);
}

static const char *next_word(Builder *builder) {
    builder->at += strspn(builder->at, " ");
    size_t length = strcspn(builder->at, " ()");
    length += length == 0 && *builder->at;
    builder->at += length;
    return interned_text(builder->vm, builder->at - length, length);
}

static int64_t number_in(const Builder *builder, const char *word) {
    char *end;
    int64_t number = strtoll(word, &end, 10);
    if (end == word || *end)
        reject(builder);
    return number;
}

static uint32_t size_in(const Builder *builder, const char *word) {
    int64_t size = number_in(builder, word);
    if (size < 0 || size > INT32_MAX)
        reject(builder);
    return (uint32_t)size;
}

static AstlOperand place_of_variable(AstlVariable *variable) {
    return (AstlOperand){.kind = ASTL_PLACE,
                         .variable = variable,
                         .size = variable->info.size,
                         .is_aggregate = variable->info.is_aggregate};
}

static AstlOperand address_of(AstlVariable *variable) {
    return (AstlOperand){.kind = ASTL_ADDRESS, .variable = variable};
}

static AstlVariable *temporary(const Builder *builder, uint32_t size, bool is_aggregate) {
    return add_variable(builder->function->source, builder->function,
                        &(AstlVariableInfo){.size = size, .is_aggregate = is_aggregate});
}

static AstlVariable *parameter(const Builder *builder, const char *number) {
    uint64_t index = (uint64_t)number_in(builder, number) - 1;
    if (index >= builder->function->parameters.count)
        reject(builder);
    return builder->function->parameters.items[index];
}

static AstlVariable *known_value(const Builder *builder, const char *text) {
    AstlVariable *variable = map_get(&builder->values, KEY(text), 0);
    return variable ? variable : map_get(&builder->values, KEY(text), builder->outcome);
}

/* `&result` holds a struct that is returned. Any other word is a buffer that a call fills. */
static AstlVariable *local_object(Builder *builder, const char *word) {
    AstlVariable *variable = known_value(builder, word);
    if (!variable) {
        variable = temporary(builder, BUFFER_SIZE, true);
        map_put(builder->vm, &builder->values, KEY(word), builder->outcome, variable);
    }
    return variable;
}

static Operand computed(Builder *builder, AstlStep step, bool is_from_entry) {
    step.target = place_of_variable(temporary(builder, VALUE_SIZE, false));
    vector_push(builder->vm, is_from_entry ? &builder->at_entry : &builder->pending, step);
    return (Operand){step.target, is_from_entry};
}

static Operand read_value(Builder *builder);

/* compound: `(` ((`load` | `reload`) SIZE value | OPERATOR value value) `)` */
static Operand read_compound(Builder *builder) {
    const char *head = next_word(builder);
    bool is_reload = strcmp(head, "reload") == 0;
    AstlStep step = {.kind = is_reload || strcmp(head, "load") == 0 ? STEP_PEEK : STEP_OPERATE};
    if (step.kind == STEP_PEEK)
        step.right.size = size_in(builder, next_word(builder));
    while (step.kind == STEP_OPERATE && strcmp(SUMMARY_OPERATORS[step.variant], head) != 0)
        if (!SUMMARY_OPERATORS[++step.variant])
            reject(builder);
    if (++builder->depth > DEEPEST_NESTING || step.right.size > VALUE_SIZE)
        reject(builder);
    Operand left = read_value(builder);
    Operand right =
        step.kind == STEP_PEEK ? (Operand){step.right, !is_reload} : read_value(builder);
    if (*next_word(builder) != ')')
        reject(builder);
    builder->depth--;
    step.left = left.operand;
    step.right = right.operand;
    return computed(builder, step, left.is_from_entry && right.is_from_entry);
}

/* `%2` is the result of the second call, and `?2` some value that is not known. */
static Operand read_atom(Builder *builder, const char *word) {
    if (word[0] == '$')
        return (Operand){place_of_variable(parameter(builder, word + 1)), true};
    if (word[0] == '&' && word[1] == '$')
        return (Operand){address_of(parameter(builder, word + 2)), true};
    if (word[0] == '&' && (word[1] == '%' || strcmp(word, "&result") == 0))
        return (Operand){address_of(local_object(builder, word)), false};
    if (word[0] == '@')
        return (Operand){address_of(static_named(builder->vm, word + 1)), true};
    if (word[0] == '%') {
        uint64_t index = (uint64_t)number_in(builder, word + 1) - 1;
        if (index >= builder->calls.count)
            reject(builder);
        return (Operand){builder->calls.items[index]->info.result, false};
    }
    if (word[0] != '?')
        return (Operand){{.kind = ASTL_CONSTANT, .offset = number_in(builder, word)}, true};
    AstlVariable *known = word[1] ? known_value(builder, word) : NULL;
    Operand value = known ? (Operand){place_of_variable(known), false}
                          : computed(builder, (AstlStep){.kind = ASTL_COPY}, false);
    map_put(builder->vm, &builder->values, KEY(word), builder->outcome, value.operand.variable);
    return value;
}

/* A value that is read twice is read once, so that a call in between does not change it. */
static Operand read_value(Builder *builder) {
    const char *word = next_word(builder), *start = builder->at - strlen(word);
    if (*word != '(')
        return read_atom(builder, word);
    const char *end = builder->at;
    for (int open = 1; open && *end; end++)
        open += (*end == '(') - (*end == ')');
    const char *text = interned_text(builder->vm, start, (size_t)(end - start));
    AstlVariable *known = known_value(builder, text);
    if (known) {
        builder->at = end;
        return (Operand){place_of_variable(known), map_get(&builder->values, KEY(known), 0)};
    }
    Operand value = read_compound(builder);
    map_put(builder->vm, &builder->values, KEY(text), value.is_from_entry ? 0 : builder->outcome,
            value.operand.variable);
    if (value.is_from_entry)
        map_add(builder->vm, &builder->values, KEY(value.operand.variable), 0);
    return value;
}

/* ---- Nodes ------------------------------------------------------------------------------------
 */

static Tree *new_tree(Builder *builder, const char *op, Tree *const *parts, size_t count,
                      AstlTypeId type) {
    vector_push(builder->vm, &builder->trees, summary_tree(builder->vm, op, parts, count, type));
    return vector_last(&builder->trees);
}

static void give_steps(AstlVm *vm, FlowNode *node, Steps *steps) {
    node->steps = arena_copy(vm, lasting_arena(vm), steps->items, steps->count * sizeof(AstlStep));
    node->step_count = steps->count;
    steps->count = 0;
}

static void append_node(Builder *builder, FlowNode *node) {
    give_steps(builder->vm, node, &builder->pending);
    flow_connect(builder->vm, builder->last, node, NULL);
    builder->last = node;
}

static void append_plain_node(Builder *builder, String *type) {
    append_node(builder,
                function_node(builder->function, type, new_tree(builder, "return", NULL, 0, 0)));
}

static void add_step(Builder *builder, AstlStep step) {
    vector_push(builder->vm, &builder->pending, step);
}

/* ---- Statements -------------------------------------------------------------------------------
 */

static void add_bounds(Builder *builder, SummaryStep kind, AstlOperand value, int64_t low,
                       int64_t high) {
    add_step(builder,
             (AstlStep){.kind = kind, .left = value, .right.offset = low, .target.offset = high});
}

/* range: span (`,` span)*, where a span is N, or N..M with either end left out */
static void add_range(Builder *builder, AstlOperand value, const char *range) {
    Words spans = split_fields(builder->vm, range, ',');
    int64_t least = 0, high = 0;
    for (size_t i = 0; i < spans.count; i++) {
        const char *span = spans.items[i], *dots = strstr(span, "..");
        int64_t low = dots == span ? INT64_MIN : strtoll(span, NULL, 10);
        if (i > 0 && (low <= high || low - 1 <= high))
            reject(builder);
        if (i > 0)
            add_bounds(builder, STEP_OUTSIDE, value, high + 1, low - 1);
        high = !dots ? low : dots[2] ? number_in(builder, dots + 2) : INT64_MAX;
        least = i == 0 ? low : least;
        if (high < low)
            reject(builder);
    }
    if (least != INT64_MIN || high != INT64_MAX)
        add_bounds(builder, STEP_WITHIN, value, least, high);
    vector_free(builder->vm, &spans);
}

/* Only the simplest conditions are put into words. */
static void add_condition(Builder *builder, const char *subject, const char *verb,
                          const char *range) {
    const char *words = strcmp(range, "..-1,1..") == 0 ? "not 0"
                        : strcmp(range, "..-1") == 0   ? "a negative number"
                        : !strpbrk(range, ".,")        ? range
                                                       : NULL;
    if (words && (words[0] != 'n' || verb[0] == 'i'))
        buffer_format(builder->vm, &builder->condition, "%s%s %s %s",
                      builder->condition.count ? " and " : ", where ", subject, verb, words);
}

static void read_if(Builder *builder) {
    AstlOperand value = read_value(builder).operand;
    const char *range = next_word(builder);
    add_range(builder, value, range);
    if (builder->outcome && value.kind == ASTL_PLACE && value.variable->info.name &&
        strcmp(value.variable->info.name, NO_LABEL) != 0)
        add_condition(builder, formatted(builder->vm, "'%s'", value.variable->info.name), "is",
                      range);
}

/* A plain 0 counts as no null pointer, so no machine follows it.
   return: `return` (`&result` SIZE | value [range]) */
static void read_return(Builder *builder) {
    AstlStep step = {.kind = ASTL_RETURN, .left = read_value(builder).operand};
    const char *rest = next_word(builder);
    if (step.left.kind == ASTL_ADDRESS && step.left.variable->owner) {
        step.left = place_of_variable(step.left.variable);
        step.left.size = size_in(builder, rest);
    } else if (*rest) {
        add_range(builder, step.left, rest);
        add_condition(builder, "it", "returns", rest);
    } else if (step.left.kind == ASTL_CONSTANT) {
        add_condition(builder, "it", "returns",
                      formatted(builder->vm, "%" PRId64, step.left.offset));
    }
    for (size_t i = 0; step.left.variable && i < builder->calls.count; i++)
        if (builder->calls.items[i]->info.result.variable == step.left.variable)
            dict_put(builder->vm, tree_attributes(builder->vm, builder->calls.items[i]->call->tree),
                     "is_returned", boolean_value(true));
    if (builder->has_result)
        add_step(builder, step);
}

/* argument: value [`as` LABEL] */
static AstlOperand read_argument(Builder *builder, AstlTypeId type) {
    AstlOperand value = read_value(builder).operand;
    const char *label = NO_LABEL;
    if (strncmp(builder->at, " as ", strlen(" as ")) == 0) {
        next_word(builder);
        label = decoded_word(builder->vm, next_word(builder));
    } else if (value.kind == ASTL_CONSTANT) {
        label = formatted(builder->vm, "%" PRId64, value.offset);
    } else if (value.variable->info.name) {
        label = value.variable->info.name;
    }
    value.written = label_tree(builder->vm, label, type);
    if (value.kind == ASTL_PLACE && value.variable->info.storage == ASTL_PARAMETER)
        dict_put(builder->vm, tree_attributes(builder->vm, value.written), "parameter",
                 integer_value(value.variable->number + 1));
    value.is_aggregate = false;
    return value;
}

/* call: `call` NAME (`-` | the function that has the call) argument* */
static void read_call(Builder *builder) {
    AstlVm *vm = builder->vm;
    AstlVariable *callee = declared_callee(vm, next_word(builder));
    const Declaration *declaration = callee->declaration;
    const char *caller = next_word(builder);
    VECTOR(AstlOperand) arguments = {0};
    Trees parts = {0};
    vector_push(vm, &parts, function_identifier(vm, declaration));
    for (size_t i = 0; *builder->at; i++) {
        AstlTypeId type = i < declaration->parameters.count ? declaration->parameters.items[i] : 0;
        vector_push(vm, &arguments, read_argument(builder, type));
        vector_push(vm, &parts, vector_last(&arguments).written);
    }
    AstlCallInfo info = {.callee = address_of(callee),
                         .result = place_of_variable(temporary(builder, VALUE_SIZE, false)),
                         .arguments = arguments.items,
                         .argument_count = arguments.count};
    Tree *tree = new_tree(builder, "function_call", parts.items, parts.count, declaration->result);
    append_node(builder, add_call(builder->function, tree, &info));
    vector_push(vm, &vm->graphs->summaries->calls, tree);
    Call *call = builder->last->call;
    call->written_in = strcmp(caller, "-") == 0 ? NULL : decoded_word(vm, caller);
    if (call->written_in)
        map_put(vm, &vm->graphs->elsewhere, KEY(tree), 0,
                (void *)formatted(vm, ", through '%s'", call->written_in));
    vector_push(vm, &builder->calls, call);
    builder->last = call->rtn;
    vector_free(vm, &arguments);
    vector_free(vm, &parts);
}

static void read_statement(Builder *builder, const char *text) {
    static const struct {
        const char *word;
        SummaryStep kind;
        unsigned operands; /* a value, then a size, then another value */
    } plain[] = {{"guarded", STEP_GUARD, 0}, {"use", STEP_USE, 1},     {"keep", STEP_KEEP, 1},
                 {"forget", STEP_FORGET, 1}, {"spill", STEP_SPILL, 1}, {"write", STEP_WRITE, 1},
                 {"read", STEP_READ, 2},     {"blur", STEP_BLUR, 2},   {"zero", STEP_ZERO, 2},
                 {"set", STEP_SET, 3}};
    builder->at = text;
    const char *word = next_word(builder);
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        if (strcmp(word, plain[i].word) != 0)
            continue;
        AstlStep step = {.kind = plain[i].kind};
        if (plain[i].operands > 0)
            step.left = read_value(builder).operand;
        if (plain[i].operands > 1)
            step.target.size = size_in(builder, next_word(builder));
        if (plain[i].operands > 2)
            step.right = read_value(builder).operand;
        builder->summary->needs_callers_memory |=
            step.kind == STEP_FORGET || step.kind == STEP_SPILL ||
            (step.kind == STEP_KEEP && strstr(text, "keep (load 4"));
        builder->summary->may_relink |=
            builder->has_choice && (step.kind == STEP_SET || step.kind == STEP_BLUR) &&
            step.target.size == builder->function->source->target.pointer_size;
        add_step(builder, step);
        return;
    }
    if (strcmp(word, "if") == 0)
        read_if(builder);
    else if (strcmp(word, "call") == 0)
        read_call(builder);
    else if (strcmp(word, "return") == 0)
        read_return(builder);
    else if (strcmp(word, "runs") == 0)
        add_step(builder,
                 (AstlStep){.kind = STEP_RUN, .variant = strcmp(next_word(builder), "all") == 0});
    else if (*word)
        reject(builder);
}

/* Tells a finding's path where each of the part's trees stands. */
static void place_trees(Builder *builder) {
    AstlVm *vm = builder->vm;
    while (builder->trees.count) {
        const Tree *tree = vector_pop(&builder->trees);
        const char *route = map_get(&vm->graphs->elsewhere, KEY(tree), 0);
        map_put(vm, &vm->graphs->elsewhere, KEY(tree), 0,
                (void *)formatted(vm, "%s%s%s", builder->where, route ? route : "",
                                  builder->condition.count ? builder->condition.items : ""));
    }
    builder->condition.count = 0;
}

static void read_part(Builder *builder, const char *text) {
    Words statements = split_fields(builder->vm, text, ';');
    for (size_t i = 0; i < statements.count; i++)
        read_statement(builder, statements.items[i]);
    vector_free(builder->vm, &statements);
    append_plain_node(builder, builder->outcome ? builder->vm->names.return_
                                                : symbol(builder->vm, "summary"));
    place_trees(builder);
}

/* parameter: NAME SIZE word* */
static void read_parameters(Builder *builder, const char *text) {
    AstlVm *vm = builder->vm;
    Words parameters = split_fields(vm, text, ';');
    builder->summary->uses =
        arena_alloc(vm, lasting_arena(vm), parameters.count * sizeof(ParameterUse));
    for (size_t i = 0; *text && i < parameters.count; i++) {
        builder->at = parameters.items[i];
        AstlVariableInfo info = {.name = decoded_word(vm, next_word(builder)),
                                 .storage = ASTL_PARAMETER};
        info.size = size_in(builder, next_word(builder));
        const char *words = builder->at;
        info.is_aggregate = strstr(words, "struct") != NULL;
        info.is_number = strstr(words, "number") != NULL;
        add_variable(builder->function->source, builder->function, &info);
        builder->summary->uses[i] =
            (ParameterUse){strstr(words, MAY_USE_WORD), strstr(words, MAY_LEND_WORD),
                           strstr(words, MAY_SPILL_WORD), strstr(words, MAY_WRITE_WORD)};
    }
    vector_free(vm, &parameters);
}

static void start_function(Builder *builder, const Words *fields) {
    AstlVm *vm = builder->vm;
    const char *name = decoded_word(vm, fields->items[SHOWN_NAME]);
    const char *file = decoded_word(vm, fields->items[FILE_NAME]);
    builder->where = *file ? formatted(vm, "in '%s' (%s)", name, file)
                           : formatted(vm, "in what '%s' points to", name);
    Tree *parts[] = {summarised_identifier(vm, name, fields->items[RETURNED_TYPE]),
                     summary_tree(vm, "parameter_list", NULL, 0, 0),
                     new_tree(builder, "compound_statement", NULL, 0, 0)};
    AstlSource *source = summary_source(vm);
    Tree *definition = new_tree(builder, "function_definition", parts, COUNT_OF(parts), 0);
    AstlVariable *symbol = add_variable(
        source, NULL,
        &(AstlVariableInfo){.name = name, .storage = ASTL_STATIC, .is_function = true});
    builder->function = add_function(source, symbol, definition);
    builder->function->summary = builder->summary = ARENA_NEW(vm, lasting_arena(vm), Summary);
    builder->function->never_returns = fields->count == SUMMARY_FIELDS;
    builder->last = builder->function->entry;
}

AstlFunction *summary_body(AstlVm *vm, const char *name, const char *text, bool has_result) {
    Builder builder = {.vm = vm, .name = name, .has_result = has_result};
    Words fields = split_fields(vm, text, '\t');
    if (fields.count < SUMMARY_FIELDS)
        reject(&builder);
    builder.has_choice = fields.count > SUMMARY_FIELDS + 1;
    start_function(&builder, &fields);
    read_parameters(&builder, fields.items[PARAMETERS]);
    read_part(&builder, fields.items[COMMON_PART]);
    FlowNode *fork = builder.last;
    size_t common_calls = builder.calls.count;
    for (size_t i = SUMMARY_FIELDS; i < fields.count; i++) {
        builder.outcome++;
        builder.last = fork;
        builder.calls.count = common_calls;
        read_part(&builder, fields.items[i]);
        flow_connect(vm, builder.last, builder.function->exit, NULL);
    }
    give_steps(vm, builder.function->entry, &builder.at_entry);
    vector_free(vm, &fields);
    vector_free(vm, &builder.at_entry);
    vector_free(vm, &builder.pending);
    vector_free(vm, &builder.calls);
    vector_free(vm, &builder.trees);
    vector_free(vm, &builder.condition);
    map_free(vm, &builder.values);
    return builder.function;
}
