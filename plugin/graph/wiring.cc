#include "graph/wiring.h"

Joint Wiring::joint() {
    joints.emplace_back();
    return joints.size() - 1;
}

Joint Wiring::edge(AstlFlowNode *from, AstlString *label) {
    edges.push_back({from, label, joint(), false});
    return edges.back().to;
}

Joint Wiring::handler(AstlFlowNode *call) {
    edges.push_back({call, nullptr, joint(), true});
    return edges.back().to;
}

/* A joint that leads nowhere is code that cannot be reached, or that never ends. It gets a node
   that goes round for ever, since one without edges would pass for the end of a path. */
AstlFlowNode *Wiring::resolve(Joint start) {
    Joint end = start;
    while (!joints[end].node && joints[end].next != UINT32_MAX &&
           !std::exchange(joints[end].is_seen, true))
        end = joints[end].next;
    AstlFlowNode *node = joints[end].node;
    if (!node) {
        node = astl_flow_node(function, unit.word("statement"), nullptr);
        astl_flow_connect(node, node, nullptr);
    }
    for (Joint joint = start; joint != UINT32_MAX && !joints[joint].node;
         joint = joints[joint].next)
        joints[joint].node = node;
    return node;
}

void Wiring::connect() {
    for (const Edge &edge : edges) {
        if (edge.is_handler)
            astl_call_handler(edge.from, resolve(edge.to));
        else
            astl_flow_connect(edge.from, resolve(edge.to), edge.label);
    }
}
