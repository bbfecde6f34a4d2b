/* Executes the steps of a node on a state. */
#ifndef ASTL_TRACK_EXPLORE_STEPS_H
#define ASTL_TRACK_EXPLORE_STEPS_H

#include "track/explore/explorer.h"

/* For an aggregate, its address. `near` is the tree to point at if the operand has none. */
/* `load`, with the events that a read raises. */
const Term *read_memory(State *state, const Term *address, uint32_t size, Tree *tree);
const Term *read_operand(State *state, const AstlOperand *operand, Tree *near);
void dereference(State *state, const Term *pointer, Tree *tree);
/* Gives a nameless instance the name of the place where its value is stored. */
void name_by_place(State *state, const Term *value, const Term *address, Tree *written);
/* `value` is an aggregate's address if the target is an aggregate; NULL if it is not known. */
void write_operand(State *state, const AstlOperand *target, const Term *value, bool is_pointer,
                   Tree *near);
/* A null pointer that rules may want to track. */
const Term *null_value(State *state, Tree *tree);
/* The variable comes to life at the node, without a value. */
void begin_variable(State *state, const FlowNode *node, const AstlVariable *variable);
/* Returns the value that a fork tests, or NULL. */
const Term *execute_steps(State *state, FlowNode *node);
/* Returns the value of a step without a target. */
const Term *execute_step(State *state, FlowNode *node, const AstlStep *step);

#endif
