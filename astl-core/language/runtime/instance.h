/* A compiled state machine, and the object that holds the variables of one of its instances. */
#ifndef ASTL_RUNTIME_INSTANCE_H
#define ASTL_RUNTIME_INSTANCE_H

#include "language/runtime/function.h"
#include "language/runtime/rule_index.h"

typedef struct FirstValue {
    const Code *code;
    size_t index;
    bool is_shared;
} FirstValue;

/* Each rule's code takes the node's tree. */
typedef struct Machine {
    String *name;
    const char *title;
    String **states;
    size_t state_count, private_count, shared_count, function_count, first_value_count;
    const Code **functions;
    String **function_names;
    FirstValue *first_values;
    RuleIndex creators, rules, handlers;
    bool tracks_values; /* it runs on the engine in track/ */
} Machine;

/* A machine's variables. The state is kept beside it, so paths can share one until it changes. */
struct Instance {
    Object header;
    const Machine *machine;
    List *shared;
    Value privates[];
};

/* Its private variables are null. Takes `shared`. */
Instance *blank_instance(AstlVm *vm, const Machine *machine, List *shared);
void instance_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void instance_free(AstlVm *vm, void *object);

#endif
