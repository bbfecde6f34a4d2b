#include "track/learn/uses.h"

#include "language/runtime/reflection.h"
#include "track/explore/liveness.h"
#include "track/learn/learn.h"

#include <string.h>

typedef struct Local {
    const AstlVariable *copy_of; /* for a temporary: the variable that it is copied from or to */
    bool is_handed_on;
    Buffer last_calls;
} Local;

typedef struct Uses {
    Survey *survey;
    const AstlFunction *function;
    Local *locals; /* by number */
} Uses;

static const AstlVariable *own_variable(const Uses *uses, const AstlOperand *operand) {
    const AstlVariable *variable = operand->variable;
    return operand->kind == ASTL_PLACE && !operand->is_indirect &&
                   variable->owner == uses->function && !variable->info.is_aggregate &&
                   variable->info.size == uses->function->source->target.pointer_size
               ? variable
               : NULL;
}

/* The variable of the source that the operand stands for, or NULL. */
static const AstlVariable *named_variable(const Uses *uses, const AstlOperand *operand) {
    const AstlVariable *variable = own_variable(uses, operand);
    if (variable && variable->info.storage == ASTL_TEMPORARY)
        variable = uses->locals[variable->number].copy_of;
    return variable && !variable->info.is_addressed ? variable : NULL;
}

static void note_copy(const Uses *uses, const AstlStep *step) {
    if (step->kind != ASTL_COPY && step->kind != ASTL_CONVERT && step->kind != ASTL_RETURN)
        return;
    const AstlVariable *from = own_variable(uses, &step->left),
                       *to = own_variable(uses, &step->target);
    const AstlVariable *source = named_variable(uses, &step->left);
    if (from && to && to->info.storage == ASTL_TEMPORARY)
        uses->locals[to->number].copy_of = source;
    else if (source)
        uses->locals[source->number].is_handed_on = true;
    else if (from && to)
        uses->locals[from->number].copy_of = to;
}

static const Answer *foreign_callee(const Uses *uses, const Call *call) {
    const Answer *answer = answer_for_call(uses->survey, call);
    return call->info.callee.kind == ASTL_ADDRESS && !direct_callee(call) && answer->name ? answer
                                                                                          : NULL;
}

static void list_arguments(const Uses *uses, const Call *call, Buffer *index) {
    AstlVm *vm = uses->survey->vm;
    const Answer *callee = foreign_callee(uses, call);
    const Shape *shape = shape_of(vm, &uses->survey->run.shapes, uses->function);
    if (!callee || shape->nodes[call->call->number].rank == NO_RANK)
        return;
    for (size_t i = 0; i < call->info.argument_count; i++) {
        const AstlVariable *variable = named_variable(uses, &call->info.arguments[i]);
        if (!variable || (callee->flags & OVERRIDES_BODY && !callee->role.thing))
            continue;
        bool is_last = !is_needed_after(shape, variable, call->call);
        buffer_format(vm, index, ARGUMENT_LINE "\t%s:%zu\t%d\n", callee->name, i + 1, !is_last);
        if (is_last && call->info.result.kind == ASTL_NOTHING)
            buffer_format(vm, &uses->locals[variable->number].last_calls, "\t%s:%zu", callee->name,
                          i + 1);
    }
}

static void list_result(const Uses *uses, const Call *call, Buffer *index) {
    AstlVm *vm = uses->survey->vm;
    const Answer *callee = foreign_callee(uses, call);
    const AstlVariable *variable = named_variable(uses, &call->info.result);
    if (!callee || callee->flags || strcmp(tree_type(vm, call->call->tree).kind, "pointer") != 0 ||
        !variable || uses->locals[variable->number].is_handed_on)
        return;
    /* In `s = append(s, text)`, the result is nothing new. */
    for (size_t i = 0; i < call->info.argument_count; i++)
        if (named_variable(uses, &call->info.arguments[i]) == variable)
            return;
    const Buffer *last_calls = &uses->locals[variable->number].last_calls;
    buffer_format(vm, index, RESULT_LINE "\t%s%s\n", callee->name,
                  last_calls->count ? last_calls->items : "");
}

void list_uses(Survey *survey, const AstlFunction *function, Buffer *index) {
    AstlVm *vm = survey->vm;
    if (lies_in_system_header(vm, function->definition))
        return;
    size_t size = (function->variables.count + 1) * sizeof(Local);
    Uses uses = {survey, function, mem_zeroed(vm, size)};
    for (size_t i = 0; i < function->nodes.count; i++)
        for (size_t k = 0; k < function->nodes.items[i]->step_count; k++)
            note_copy(&uses, &function->nodes.items[i]->steps[k]);
    for (size_t i = 0; i < function->calls.count; i++)
        list_arguments(&uses, function->calls.items[i], index);
    for (size_t i = 0; i < function->calls.count; i++)
        list_result(&uses, function->calls.items[i], index);
    for (size_t i = 0; i < function->variables.count; i++)
        vector_free(vm, &uses.locals[i].last_calls);
    mem_free(vm, uses.locals, size);
}
