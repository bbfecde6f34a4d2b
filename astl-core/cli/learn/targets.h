/* Decides which functions a call through a pointer can reach. */
#ifndef ASTL_CLI_LEARN_TARGETS_H
#define ASTL_CLI_LEARN_TARGETS_H

#include "cli/learn/project.h"

/* For a STORE_LINE. */
void add_store(Project *project, const Sketch *sketch, const char *place, const char *target);

/* `names` is EXACT,GENERAL. The node has no links if the targets are unknown or too many. */
Node *pointer_node(Project *project, const Sketch *sketch, const char *names);

/* Whether the target of a choice is left out, as a placeholder for one that does the work. */
bool is_placeholder(const Node *choice, Link target);

/* Whether a summary of the known targets may stand for all that the pointer can hold. */
bool is_credible(const Node *pointer, const char *summary);

#endif
