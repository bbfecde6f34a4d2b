/* Turns each function that GCC lowers into a flow graph. docs/graph.md describes the result. */
#ifndef PLUGIN_GRAPH_GRAPH_H
#define PLUGIN_GRAPH_GRAPH_H

#include "graph/outline.h"

class GraphBuilder {
  public:
    GraphBuilder(Unit &unit, TreeBuilder &trees) : unit(unit), trees(trees), statics(unit, trees) {}

    /* Before the function is lowered. */
    void read_statements(function *code);
    /* Once it has its CFG. */
    void read_cfg(function *code);
    /* Adds a global, although no function here may use it. */
    void read_variable(tree declaration) {
        statics.variable(declaration);
    }

  private:
    Unit &unit;
    TreeBuilder &trees;
    Statics statics;
    std::unordered_set<AstlObjectId> seen;
    std::map<function *, Outline> outlines;
};

#endif
