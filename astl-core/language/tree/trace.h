/* Why each rule did or did not fire at one line of the code.
 *
 * With a trace, the compiler puts a step before each test of a rule. For the nodes on that line, a
 * rule's furthest step is then the test that it failed. */
#ifndef ASTL_TREE_TRACE_H
#define ASTL_TREE_TRACE_H

#include "language/runtime/error.h"
#include "language/runtime/rule_index.h"

typedef enum TraceKind {
    TRACE_PATTERN,
    TRACE_ARITY,
    TRACE_EQUALITY,
    TRACE_NEGATION,
    TRACE_WITHIN,
    TRACE_CONTEXT,
    TRACE_NEGATED_CONTEXT,
    TRACE_CONDITION,
    TRACE_LABEL,
    TRACE_STATE,
    TRACE_GROUP, /* a rule of the group finds nothing */
    TRACE_FIRED,
} TraceKind;

typedef struct Trace Trace;
typedef struct TracedRule TracedRule;
struct Machine;

/* NULL without a trace. `machine` is NULL for a rule over trees. */
TracedRule *trace_rule(AstlVm *vm, const Rule *rule, const struct Machine *machine,
                       Position position);
/* `progress` counts the tests before it. Returns the operand for OP_TRACE. */
int32_t trace_add_step(AstlVm *vm, TracedRule *rule, TraceKind kind, Position position,
                       unsigned progress);
/* `node` is the rule's, and `subject` what the test looks at. */
void trace_step(AstlVm *vm, int32_t number, Value node, Value subject);
/* Whether the traced line lies in this function's definition. There must be a trace. */
bool holds_traced_line(const AstlVm *vm, const Tree *definition);
/* Adds a line to the end of the trace, unless it is there already. */
void trace_remark(AstlVm *vm, const char *line);
/* Prints the trace, if there is one, to the rules' output. */
void print_trace(AstlVm *vm, Tree *root);
void trace_close(AstlVm *vm);

#endif
