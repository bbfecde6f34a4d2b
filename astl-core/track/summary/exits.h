/* How the other ways out of a function differ from the one being taken. */
#ifndef ASTL_TRACK_SUMMARY_EXITS_H
#define ASTL_TRACK_SUMMARY_EXITS_H

#include "track/explore/explorer.h"

/* Whether a caller can tell two ways out of a function apart. */
bool results_differ(const State *left, const State *right);
bool inputs_differ(const State *left, const State *right, bool parameters_only);
bool outputs_differ(const State *left, const State *right);
/* What `other_exits` returns. */
List *describe_other_exits(const Explorer *explorer, const Tracked *tracked);

#endif
