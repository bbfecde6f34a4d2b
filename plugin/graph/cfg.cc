#include "graph/cfg.h"

#include "tree-eh.h"

Cfg::Cfg(function *code, Outline &outline)
    : firsts(last_basic_block_for_fn(code), NO_ITEM), visits(3 * firsts.size()) {
    Vector<std::pair<ItemId, basic_block>> lasts = {{ENTRY_ITEM, ENTRY_BLOCK_PTR_FOR_FN(code)}};
    basic_block block = nullptr;
    FOR_EACH_BB_FN(block, code) {
        if (ItemId last = read_block(block, outline); last != NO_ITEM)
            lasts.emplace_back(last, block);
    }
    firsts[EXIT_BLOCK] = EXIT_ITEM;
    for (auto [last, its_block] : lasts)
        leave(last, its_block);
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
}

/* Returns the block's last item. */
ItemId Cfg::read_block(basic_block block, Outline &outline) {
    ItemId last = NO_ITEM;
    for (gimple_stmt_iterator i = gsi_start_bb(block); !gsi_end_p(i); gsi_next(&i)) {
        gimple *statement = gsi_stmt(i);
        ItemId id = gimple_uid(statement);
        if (id >= outline.items.size() || !outline.items[id].is_tagged)
            continue;
        gimple_set_uid(statement, 0);
        Item &item = outline.items[id];
        item.is_in_cfg = true;
        /* Within `noexcept`, an exception ends the program. */
        if (item.kind == Item::CALL && lookup_stmt_eh_lp(statement) < 0)
            outline.calls[item.call].never_throws = true;
        if (last == NO_ITEM)
            firsts[block->index] = id;
        else
            edges.emplace_back(last, NORMAL, id);
        last = id;
    }
    return last;
}

static enum gimple_code last_code(basic_block block) {
    if (block->index < NUM_FIXED_BLOCKS)
        return GIMPLE_NOP;
    gimple_stmt_iterator last = gsi_last_nondebug_bb(block);
    return gsi_end_p(last) ? GIMPLE_NOP : gimple_code(gsi_stmt(last));
}

/* Finds the items that come next, through blocks that have none. */
void Cfg::leave(ItemId from, basic_block start) {
    Vector<std::pair<basic_block, Way>> work = {{start, NORMAL}};
    search++;
    while (!work.empty()) {
        auto [block, way] = work.back();
        work.pop_back();
        enum gimple_code code = last_code(block);
        if (code == GIMPLE_RESX && way == NORMAL)
            way = RETHROWN;
        if (code == GIMPLE_RESX && EDGE_COUNT(block->succs) == 0)
            edges.emplace_back(from, way, UNWIND_ITEM);
        edge e = nullptr;
        edge_iterator i;
        FOR_EACH_EDGE(e, i, block->succs) {
            bool is_thrown = (e->flags & EDGE_EH) && code != GIMPLE_RESX;
            /* GCC lets every call reach every setjmp. */
            if ((is_thrown && block != start) ||
                (!is_thrown && code == GIMPLE_CALL && (e->flags & EDGE_ABNORMAL)))
                continue;
            Way next = is_thrown ? THROWN : way;
            if (firsts[e->dest->index] != NO_ITEM)
                edges.emplace_back(from, next, firsts[e->dest->index]);
            else if (std::exchange(visits[3 * e->dest->index + next], search) != search)
                work.emplace_back(e->dest, next);
        }
    }
}

bool Cfg::has_edge(ItemId from, ItemId to) const {
    return std::binary_search(edges.begin(), edges.end(), Edge(from, NORMAL, to));
}

Vector<ItemId> Cfg::successors(ItemId from, Way way) const {
    Vector<ItemId> targets;
    for (auto i = std::lower_bound(edges.begin(), edges.end(), Edge(from, way, 0));
         i != edges.end() && std::get<0>(*i) == from && std::get<1>(*i) == way; ++i)
        targets.push_back(std::get<2>(*i));
    return targets;
}
