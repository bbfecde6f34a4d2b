/* Makes a function's flow nodes and edges.
 *
 * The CFG says which statements follow one another. Between two of them, the outline supplies what
 * lowering has erased: declarations, the edges of scopes, returns and folded calls. A cleanup is
 * walked once for each place that it goes on to, so no path enters it one way and leaves another.
 */
#ifndef PLUGIN_GRAPH_WALKER_H
#define PLUGIN_GRAPH_WALKER_H

#include "graph/cfg.h"

void walk_function(Unit &unit, const Outline &outline, const Cfg &cfg);

#endif
