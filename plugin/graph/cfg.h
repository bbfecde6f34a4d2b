/* GCC's CFG, as edges between the tagged items of an outline. */
#ifndef PLUGIN_GRAPH_CFG_H
#define PLUGIN_GRAPH_CFG_H

#include "graph/outline.h"

class Cfg {
  public:
    enum Way : uint8_t {
        NORMAL,
        THROWN,   /* by an exception from the item */
        RETHROWN, /* by an exception that was under way, and goes on after the item */
    };

    /* Sets `is_in_cfg` on the items that GCC has kept, and takes the tags off the statements. */
    Cfg(function *code, Outline &outline);

    bool has_edge(ItemId from, ItemId to) const;
    Vector<ItemId> successors(ItemId from, Way way) const;

  private:
    using Edge = std::tuple<ItemId, Way, ItemId>;

    ItemId read_block(basic_block block, Outline &outline);
    void leave(ItemId from, basic_block start);

    Vector<Edge> edges;    /* sorted */
    Vector<ItemId> firsts; /* by block */
    Vector<uint32_t> visits;
    uint32_t search = 0;
};

#endif
