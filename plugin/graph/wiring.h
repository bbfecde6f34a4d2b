/* Edges whose targets do not exist yet. A joint stands for whichever node comes first after it. */
#ifndef PLUGIN_GRAPH_WIRING_H
#define PLUGIN_GRAPH_WIRING_H

#include "unit.h"

using Joint = uint32_t;

class Wiring {
  public:
    Wiring(Unit &unit, AstlFunction *function) : unit(unit), function(function) {}

    Joint joint();
    /* A joint at the end of a new edge. `label` may be NULL. */
    Joint edge(AstlFlowNode *from, AstlString *label = nullptr);
    Joint handler(AstlFlowNode *call);

    void lead(Joint from, AstlFlowNode *to) {
        joints[from].node = to;
    }
    void lead(Joint from, Joint to) {
        joints[from].next = to;
    }

    /* Hands the edges to the core. */
    void connect();

  private:
    struct Target {
        AstlFlowNode *node = nullptr;
        Joint next = UINT32_MAX;
        bool is_seen = false;
    };
    struct Edge {
        AstlFlowNode *from;
        AstlString *label;
        Joint to;
        bool is_handler;
    };

    AstlFlowNode *resolve(Joint start);

    Unit &unit;
    AstlFunction *function;
    Vector<Target> joints;
    Vector<Edge> edges;
};

#endif
