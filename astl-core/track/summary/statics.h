/* Which functions name and write the variables with static storage. */
#ifndef ASTL_TRACK_SUMMARY_STATICS_H
#define ASTL_TRACK_SUMMARY_STATICS_H

#include "track/explore/explorer.h"

/* `order` has callees first. The others hold after this. */
void survey_statics(Tracker *tracker, const Functions *order);
/* The part of that which needs no machine, for one function. */
void survey_function_statics(MachineRun *run, const AstlFunction *function);
bool is_written_in_unit(const MachineRun *run, const AstlVariable *variable);
bool is_ever_written(const State *state, const AstlVariable *variable);
bool names_static(const Tracker *tracker, const AstlFunction *function,
                  const AstlVariable *variable);
/* False only if neither the function nor any below it names the variable. */
bool may_name_below(const Tracker *tracker, const AstlFunction *function,
                    const AstlVariable *variable);

#endif
