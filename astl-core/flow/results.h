/* What a function does with the result of a call, whatever the path. */
#ifndef ASTL_FLOW_RESULTS_H
#define ASTL_FLOW_RESULTS_H

#include "flow/graph.h"

/* Whether a comparison or a switch soon gets the result, or a copy of it. */
bool is_result_tested(const Call *call);

#endif
