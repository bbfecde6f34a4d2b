/* `cfg_effects`: what each node of a function reads and writes, told from its steps.
 *
 * Rules never see a temporary. Where one carries a value between nodes, the reader lists the
 * writers as its `inputs`. Where one holds an address within a known variable, as for `a[i]`, an
 * access through it is one to that variable. */
#include "flow/numbering.h"
#include "language/runtime/dict.h"
#include "language/runtime/list.h"
#include "language/runtime/reflection.h"

typedef struct Temporary {
    VECTOR(size_t) writers; /* the nodes' numbers, once for each write */
    const AstlVariable *points_into;
} Temporary;

typedef struct Survey {
    AstlVm *vm;
    Numbering numbering;
    Temporary *temporaries; /* by AstlVariable.number */

    /* Of the current node. */
    size_t number;
    List *reads, *writes, *updates, *exposes, *inputs;
    bool loads, stores;
    Map listed; /* by list and element */
} Survey;

static Temporary *temporary(const Survey *survey, const AstlVariable *variable) {
    bool is_one = variable && variable->info.storage == ASTL_TEMPORARY &&
                  variable->owner == survey->numbering.function;
    return is_one ? &survey->temporaries[variable->number] : NULL;
}

static const AstlVariable *pointee(const Survey *survey, const AstlVariable *pointer) {
    const Temporary *known = temporary(survey, pointer);
    return known ? known->points_into : NULL;
}

/* The variable that the operand's value points into, if that is certain. */
static const AstlVariable *points_into(const Survey *survey, const AstlOperand *operand) {
    if (operand->kind == ASTL_ADDRESS && !operand->is_indirect)
        return operand->variable;
    bool is_loaded = operand->kind == ASTL_PLACE && operand->is_indirect;
    return is_loaded ? NULL : pointee(survey, operand->variable);
}

static const AstlCallInfo *call_at(const FlowNode *node) {
    return node->call && node == node->call->call ? &node->call->info : NULL;
}

static void note_writer(const Survey *survey, const AstlOperand *target, size_t number) {
    Temporary *written = target->is_indirect ? NULL : temporary(survey, target->variable);
    if (written)
        vector_push(survey->vm, &written->writers, number);
}

static void find_writers(const Survey *survey, const FlowNode *node, size_t number) {
    for (size_t i = 0; i < node->step_count; i++)
        if (node->steps[i].kind != ASTL_BEGIN && node->steps[i].kind != ASTL_END)
            note_writer(survey, &node->steps[i].target, number);
    if (call_at(node))
        note_writer(survey, &call_at(node)->result, number);
}

/* Lent; NULL for anything but a variable of the source. */
static Dict *object_of(const AstlVariable *variable) {
    bool is_named = variable && variable->info.name && !variable->info.is_function &&
                    variable->info.storage != ASTL_TEMPORARY;
    return is_named ? reflect_object(variable->source, variable->info.object) : NULL;
}

static void list_variable(Survey *survey, List *list, const AstlVariable *variable) {
    if (map_add(survey->vm, &survey->listed, KEY(list), KEY(variable)) && object_of(variable))
        list_push(survey->vm, list, object_value(hold(object_of(variable))));
}

static void list_input(Survey *survey, size_t number) {
    if (number != survey->number &&
        map_add(survey->vm, &survey->listed, KEY(survey->inputs), number))
        list_push(survey->vm, survey->inputs, integer_value((int64_t)number));
}

/* What the node has just written itself does not come from outside. */
static void read_variable(Survey *survey, const AstlVariable *variable) {
    if (map_get(&survey->listed, KEY(survey->writes), KEY(variable)))
        return;
    list_variable(survey, survey->reads, variable);
    const Temporary *read = temporary(survey, variable);
    for (size_t i = 0; read && i < read->writers.count; i++)
        list_input(survey, read->writers.items[i]);
    survey->loads |= read && variable->info.is_addressed;
}

static void read_operand(Survey *survey, const AstlOperand *operand) {
    if (!operand->variable || (operand->kind == ASTL_ADDRESS && !operand->is_indirect))
        return;
    read_variable(survey, operand->variable);
    if (operand->kind != ASTL_PLACE || !operand->is_indirect)
        return;
    if (pointee(survey, operand->variable))
        read_variable(survey, pointee(survey, operand->variable));
    else
        survey->loads = true;
}

static void write_operand(Survey *survey, const AstlOperand *target) {
    const AstlVariable *variable = target->variable;
    if (!variable)
        return;
    if (target->is_indirect) {
        read_variable(survey, variable);
        variable = pointee(survey, variable);
    }
    survey->stores |= !variable || (temporary(survey, variable) && variable->info.is_addressed);
    if (!variable)
        return;
    bool is_whole = !target->is_indirect && !target->bit_count && !target->offset &&
                    target->size >= variable->info.size;
    list_variable(survey, is_whole ? survey->writes : survey->updates, variable);
}

/* Returns whether the step only moves an address into a temporary that nothing else writes. */
static bool follow_address(const Survey *survey, const AstlStep *step) {
    const AstlVariable *variable = step->target.variable, *base = points_into(survey, &step->left);
    Temporary *target = step->target.is_indirect ? NULL : temporary(survey, variable);
    bool is_move = step->kind == ASTL_COPY || step->kind == ASTL_CONVERT || step->kind == ASTL_ADD;
    if (!is_move || !base || !target || temporary(survey, base) || target->writers.count != 1 ||
        variable->info.is_addressed || variable->info.is_aggregate)
        return false;
    target->points_into = base;
    return true;
}

static void survey_step(Survey *survey, const AstlStep *step) {
    if (step->kind == ASTL_END)
        return;
    read_operand(survey, &step->left);
    read_operand(survey, &step->right);
    bool is_comparison = step->kind >= ASTL_EQUAL && step->kind <= ASTL_LESS_OR_EQUAL;
    if (!is_comparison && !follow_address(survey, step)) {
        list_variable(survey, survey->exposes, points_into(survey, &step->left));
        list_variable(survey, survey->exposes, points_into(survey, &step->right));
    }
    write_operand(survey, &step->target);
}

static List *put_list(AstlVm *vm, Dict *dict, const char *key) {
    List *list = list_new(vm);
    dict_put(vm, dict, key, object_value(list));
    return list;
}

/* A literal does not change, so a pointer to one is as good as a constant. */
static Dict *survey_argument(Survey *survey, const AstlOperand *argument) {
    AstlVm *vm = survey->vm;
    const AstlVariable *base = points_into(survey, argument);
    bool is_constant =
        argument->kind == ASTL_CONSTANT || (base && base->info.storage == ASTL_LITERAL);
    Dict *description = dict_new(vm);
    read_operand(survey, argument);
    if (temporary(survey, base))
        read_variable(survey, base);
    dict_put(vm, description, "tree", object_value(hold(argument->written)));
    dict_put(vm, description, "points_into", object_value(hold(object_of(base))));
    dict_put(vm, description, "is_constant", boolean_value(is_constant));
    return description;
}

static Dict *survey_call(Survey *survey, const AstlCallInfo *call) {
    AstlVm *vm = survey->vm;
    Dict *description = dict_new(vm);
    List *arguments = put_list(vm, description, "arguments");
    read_operand(survey, &call->callee);
    for (size_t i = 0; i < call->argument_count; i++)
        list_push(vm, arguments, object_value(survey_argument(survey, &call->arguments[i])));
    write_operand(survey, &call->result);
    dict_put(vm, description, "is_pure", boolean_value(call->is_pure || call->is_const));
    dict_put(vm, description, "is_const", boolean_value(call->is_const));
    return description;
}

static Dict *survey_node(Survey *survey, const FlowNode *node) {
    AstlVm *vm = survey->vm;
    Dict *description = dict_new(vm);
    survey->number = number_of(&survey->numbering, node);
    survey->reads = put_list(vm, description, "reads");
    survey->writes = put_list(vm, description, "writes");
    survey->updates = put_list(vm, description, "updates");
    survey->exposes = put_list(vm, description, "exposes");
    survey->inputs = put_list(vm, description, "inputs");
    survey->loads = survey->stores = false;
    for (size_t i = 0; i < node->step_count; i++)
        survey_step(survey, &node->steps[i]);
    if (node->call)
        list_input(survey, number_of(&survey->numbering, node->call->call));
    dict_put(vm, description, "call",
             object_value(call_at(node) ? survey_call(survey, call_at(node)) : NULL));
    dict_put(vm, description, "loads", boolean_value(survey->loads));
    dict_put(vm, description, "stores", boolean_value(survey->stores));
    dict_put(vm, description, "node", object_value(hold(node)));
    List *successors = put_list(vm, description, "successors");
    for (size_t i = 0; i < node->edge_count; i++)
        if (stays_in_function(node, node->edges[i].to))
            list_push(vm, successors,
                      integer_value((int64_t)number_of(&survey->numbering, node->edges[i].to)));
    map_free(vm, &survey->listed);
    return description;
}

static Value builtin_cfg_effects(AstlVm *vm, Arguments arguments) {
    const FlowNode *start = argument_of_type(vm, arguments, 0, TYPE_FLOW_NODE).node;
    const AstlFunction *function = start->function;
    if (!function)
        fail(vm, "'cfg_effects' needs a node of a compiled function, which this '%s' node is not",
             start->type->bytes);
    size_t size = (function->variables.count + 1) * sizeof(Temporary);
    Survey survey = {vm, number_nodes(vm, function), .temporaries = mem_zeroed(vm, size)};
    FlowNode *const *nodes = survey.numbering.order.items;
    List *effects = list_new(vm);
    for (size_t i = 0; i < survey.numbering.order.count; i++)
        find_writers(&survey, nodes[i], i + 1);
    for (size_t i = 0; i < survey.numbering.order.count; i++)
        list_push(vm, effects, object_value(survey_node(&survey, nodes[i])));
    for (size_t i = 0; i < function->variables.count; i++)
        vector_free(vm, &survey.temporaries[i].writers);
    mem_free(vm, survey.temporaries, size);
    numbering_free(vm, &survey.numbering);
    return object_value(effects);
}

const Native effect_builtins[] = {{"cfg_effects", builtin_cfg_effects, 1, 1}, {0}};
