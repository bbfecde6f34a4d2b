#include "track/summary/statics.h"

/* The keys of MachineRun.statics are a variable and either a function that names it, or: */
enum { STATIC_IS_WRITTEN = 1, STATIC_FIRST_USER };

typedef struct Survey {
    MachineRun *run;
    const AstlFunction *function;
} Survey;

static void note_static(const AstlOperand *operand, bool is_target, void *data) {
    const Survey *survey = data;
    MachineRun *run = survey->run;
    uint64_t variable = KEY(operand->variable);
    if (operand->variable->owner || operand->variable->info.is_function)
        return;
    if (is_target && !operand->is_indirect)
        map_add(run->vm, &run->statics, variable, STATIC_IS_WRITTEN);
    if (map_add(run->vm, &run->statics, variable, KEY(survey->function)) &&
        !map_get(&run->statics, variable, STATIC_FIRST_USER))
        map_put(run->vm, &run->statics, variable, STATIC_FIRST_USER, (void *)survey->function);
}

void survey_function_statics(MachineRun *run, const AstlFunction *function) {
    for (size_t i = 0; i < function->nodes.count; i++)
        visit_operands(function->nodes.items[i], note_static, &(Survey){run, function});
}

static bool raise_ceiling(Tracker *tracker, const AstlFunction *function) {
    FunctionInfo *info = &tracker->functions[function->number];
    size_t before = info->ceiling;
    for (size_t i = 0; i < function->calls.count; i++) {
        const AstlFunction *callee = followed_callee(function->calls.items[i]);
        if (callee && info->ceiling < tracker->functions[callee->number].ceiling)
            info->ceiling = tracker->functions[callee->number].ceiling;
    }
    return info->ceiling != before;
}

void survey_statics(Tracker *tracker, const Functions *order) {
    bool is_first = map_add(tracker->vm, &tracker->run->statics, 0, 0);
    for (size_t i = 0; i < order->count; i++) {
        const AstlFunction *function = order->items[i];
        FunctionInfo *info = &tracker->functions[function->number];
        info->position = info->ceiling = i;
        if (is_first)
            survey_function_statics(tracker->run, function);
    }
    for (bool goes_on = tracker->domain.traits.follows_statics_into_callees; goes_on;) {
        goes_on = false;
        for (size_t i = 0; i < order->count; i++)
            goes_on |= raise_ceiling(tracker, order->items[i]);
    }
}

bool is_written_in_unit(const MachineRun *run, const AstlVariable *variable) {
    return map_get(&run->statics, KEY(variable), STATIC_IS_WRITTEN);
}

bool is_ever_written(const State *state, const AstlVariable *variable) {
    return is_written_in_unit(state->explorer->tracker->run, variable);
}

bool names_static(const Tracker *tracker, const AstlFunction *function,
                  const AstlVariable *variable) {
    return map_get(&tracker->run->statics, KEY(variable), KEY(function));
}

bool may_name_below(const Tracker *tracker, const AstlFunction *function,
                    const AstlVariable *variable) {
    const AstlFunction *first = map_get(&tracker->run->statics, KEY(variable), STATIC_FIRST_USER);
    return !first || tracker->functions[first->number].position <=
                         tracker->functions[function->number].ceiling;
}
