/* Asks the tracking machines what they make of the functions that a unit calls. */
#ifndef ASTL_TRACK_LEARN_CALLEES_H
#define ASTL_TRACK_LEARN_CALLEES_H

#include "track/explore/explorer.h"

typedef struct Survey {
    AstlVm *vm;
    MachineRun run;
    VECTOR(Tracker *) trackers;
    Map answers; /* by callee, or by call */
    VECTOR(struct Answer *) listed;
} Survey;

typedef struct Answer {
    const char *name; /* within the project */
    const char *signature;
    Role role;
    unsigned flags; /* CalleeFlag */
    size_t calls;
    const Tree *callee;
    bool is_listed;
} Answer;

void open_survey(Survey *survey, AstlVm *vm, Tree *root);
/* Adds a CALLEE_LINE for each function that other units may need to know. */
void close_survey(Survey *survey, Buffer *index);

Answer *answer_for_call(Survey *survey, const Call *call);
/* By the first machine's `call_never_returns`. */
bool never_returns(const Survey *survey, const Call *call);
/* For a function whose address is taken. NULL if it has no name. */
Answer *answer_for_function(Survey *survey, const AstlVariable *function);

#endif
