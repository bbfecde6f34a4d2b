/* What a function does with the result of a call, whatever the path. */
#ifndef ASTL_FLOW_RESULTS_H
#define ASTL_FLOW_RESULTS_H

#include "flow/graph.h"

/* Whether the function soon branches on the result, or on something computed from it. */
bool is_result_tested(const Call *call);

#endif
