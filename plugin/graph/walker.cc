#include "graph/walker.h"

#include "graph/wiring.h"

namespace {

/* How many items are followed to see whether the CFG has an edge. */
const int MAX_LOOK_AHEAD = 64;

/* A point on the way through the outline. */
struct Position {
    ItemId item = ENTRY_ITEM;
    uint32_t guard = 0;
    uint32_t resume = 0; /* where the cleanups under way go on to; 0 for none */
};

struct Cursor {
    Position at;
    Joint joint = 0;
    uint32_t scope = 0;
    ItemId last_in_cfg = ENTRY_ITEM;
    bool is_join = false; /* other paths may come to this item, though it is no label */
};

/* The branches of a switch that share a target. */
struct Target {
    ItemId item;
    Vector<const Branch *> cases;
    bool is_default = false;
};

class Walker {
  public:
    Walker(Unit &unit, const Outline &outline, const Cfg &cfg)
        : unit(unit), outline(outline), cfg(cfg), wiring(unit, outline.function) {}
    void walk();

  private:
    bool is_within(uint32_t inner, uint32_t guard) const;
    Position move(Position from, ItemId target);
    Position resumed(Position from);
    bool follows_cfg(ItemId from, Position next);

    AstlFlowNode *arrive(AstlFlowNode *node);
    void add_node(const char *type, AstlTree *tree);
    void add_pending_steps();
    void enter_scope(uint32_t target);
    bool join();
    bool visit(const Item &item);
    bool go_on(ItemId from, ItemId next);
    void go_to(const Vector<ItemId> &targets, Joint joint, AstlTree *tree);
    bool call(const Item &item);
    void end(const Item &item);
    ItemId last_of_labels(ItemId item) const;
    Vector<Target> targets_of(const Item &item) const;
    AstlString *label_of(Item::Kind kind, const Target &target, size_t index);
    void fork(const Item &item);

    Unit &unit;
    const Outline &outline;
    const Cfg &cfg;
    Wiring wiring;
    Cursor cursor;
    Vector<AstlStep> steps; /* for the next node */
    Vector<Cursor> work;
    std::unordered_map<uint64_t, Joint> joins;
    /* Stacks of places to go on to: the place, and the rest of the stack. */
    Vector<std::pair<ItemId, uint32_t>> resumes{1};
    std::map<std::pair<ItemId, uint32_t>, uint32_t> resume_ids;
};

/* ---- Moving through the outline ------------------------------------------------------------- */

bool Walker::is_within(uint32_t inner, uint32_t guard) const {
    while (outline.guards[inner].depth > outline.guards[guard].depth)
        inner = outline.guards[inner].parent;
    return inner == guard;
}

/* To `target`, or to the first cleanup on the way there. */
Position Walker::move(Position from, ItemId target) {
    if (target == NO_ITEM)
        return {NO_ITEM};
    if (is_within(outline.items[target].guard, from.guard))
        return {target, outline.items[target].guard, from.resume};
    auto [known, is_new] = resume_ids.emplace(std::pair(target, from.resume), resumes.size());
    if (is_new)
        resumes.push_back(known->first);
    const Guard &left = outline.guards[from.guard];
    return {left.cleanup, left.parent, known->second};
}

Position Walker::resumed(Position from) {
    auto [target, rest] = resumes[from.resume];
    return move({from.item, from.guard, rest}, target);
}

/* Whether the CFG has the edge that starts with `next`. Where GCC has dropped a fork on the way,
   it cannot say, and the outline is believed. */
bool Walker::follows_cfg(ItemId from, Position next) {
    if (!outline.items[from].is_in_cfg)
        return true;
    for (int i = 0; i < MAX_LOOK_AHEAD && next.item != NO_ITEM; i++) {
        const Item &item = outline.items[next.item];
        if (item.is_in_cfg)
            return cfg.has_edge(from, next.item);
        if (item.kind == Item::FORK || item.kind == Item::SWITCH || item.kind == Item::CHOICE ||
            (item.kind == Item::CALL && outline.calls[item.call].never_returns) ||
            (item.kind == Item::CLEANUP_END && !next.resume))
            return true;
        next = item.kind == Item::CLEANUP_END ? resumed(next) : move(next, item.next);
    }
    return next.item != NO_ITEM;
}

/* ---- Nodes ---------------------------------------------------------------------------------- */

AstlFlowNode *Walker::arrive(AstlFlowNode *node) {
    if (!steps.empty())
        astl_flow_steps(node, steps.data(), steps.size());
    steps.clear();
    wiring.lead(cursor.joint, node);
    return node;
}

void Walker::add_node(const char *type, AstlTree *tree) {
    cursor.joint = wiring.edge(arrive(astl_flow_node(outline.function, unit.word(type), tree)));
}

/* For steps that cannot wait for the next node, because other paths lead there too. */
void Walker::add_pending_steps() {
    if (steps.empty())
        return;
    const AstlStep &step = steps.back();
    add_node("statement",
             step.kind == ASTL_COPY && step.left.written ? step.left.written : step.written);
}

void Walker::enter_scope(uint32_t target) {
    Vector<uint32_t> entered;
    for (uint32_t common = target; cursor.scope != common;) {
        const Scope &left = outline.scopes[cursor.scope];
        if (left.depth < outline.scopes[common].depth) {
            entered.push_back(std::exchange(common, outline.scopes[common].parent));
            continue;
        }
        steps.insert(steps.end(), left.ends.begin(), left.ends.end());
        add_node("close_block", left.block);
        cursor.scope = left.parent;
    }
    for (auto i = entered.rbegin(); i != entered.rend(); ++i)
        add_node("open_block", outline.scopes[*i].block);
    cursor.scope = target;
}

/* Returns whether the way on from here is still to be walked. */
bool Walker::join() {
    add_pending_steps();
    uint64_t key = static_cast<uint64_t>(cursor.at.resume) << 32 | cursor.at.item;
    auto [known, is_new] = joins.emplace(key, cursor.joint);
    if (!is_new && known->second != cursor.joint)
        wiring.lead(cursor.joint, known->second);
    return is_new;
}

/* Straight along edges of the CFG, for which the outline has no way. */
void Walker::go_to(const Vector<ItemId> &targets, Joint joint, AstlTree *tree) {
    AstlFlowNode *fork = nullptr;
    if (targets.size() > 1) {
        fork = astl_flow_node(outline.function, unit.word("conditional_fork"), tree);
        wiring.lead(joint, fork);
    }
    auto is_catch = [&](ItemId target) { return outline.items[target].starts_catch; };
    bool has_one_way_past =
        static_cast<size_t>(std::count_if(targets.begin(), targets.end(), is_catch)) + 1 ==
        targets.size();
    for (size_t i = 0; i < targets.size(); i++) {
        if (fork)
            joint = wiring.edge(fork, has_one_way_past && !is_catch(targets[i])
                                          ? unit.word("uncaught")
                                          : label_of(Item::CHOICE, {}, i));
        work.push_back({{targets[i], outline.items[targets[i]].guard},
                        joint,
                        cursor.scope,
                        cursor.last_in_cfg,
                        true});
    }
}

bool Walker::go_on(ItemId from, ItemId next) {
    cursor.at = move(cursor.at, next);
    if (follows_cfg(from, cursor.at))
        return cursor.at.item != NO_ITEM;
    add_pending_steps();
    go_to(cfg.successors(from, Cfg::NORMAL), cursor.joint, outline.items[from].node);
    return false;
}

bool Walker::call(const Item &item) {
    AstlCallInfo info = outline.calls[item.call];
    info.arguments = outline.arguments.data() + item.parts.first;
    info.argument_count = item.parts.count;
    AstlFlowNode *node = arrive(astl_flow_call(outline.function, item.node, &info));
    if (!info.never_throws) {
        Vector<ItemId> handlers = cfg.successors(cursor.at.item, Cfg::THROWN);
        if (!handlers.empty())
            go_to(handlers, wiring.handler(node), item.node);
    }
    if (info.never_returns)
        return false;
    cursor.joint = wiring.edge(astl_call_return(node));
    return true;
}

void Walker::end(const Item &item) {
    add_pending_steps();
    wiring.lead(cursor.joint, &item == &outline.items[EXIT_ITEM]
                                  ? astl_function_exit(outline.function)
                                  : astl_function_unwind(outline.function));
}

/* ---- Forks ---------------------------------------------------------------------------------- */

/* Of labels in a row, the last stands for all. */
ItemId Walker::last_of_labels(ItemId item) const {
    for (int i = 0; i < 1024; i++) {
        ItemId next = outline.items[item].next;
        if (next == NO_ITEM || outline.items[next].kind != Item::LABEL)
            break;
        item = next;
    }
    return item;
}

Vector<Target> Walker::targets_of(const Item &item) const {
    Vector<Target> targets;
    std::unordered_map<ItemId, size_t> indices;
    for (uint32_t i = 0; i < item.parts.count; i++) {
        const Branch &branch = outline.branches[item.parts.first + i];
        if (item.kind != Item::SWITCH) {
            targets.push_back({branch.target, {}});
            continue;
        }
        auto [known, is_new] = indices.emplace(last_of_labels(branch.target), targets.size());
        if (is_new)
            targets.push_back({known->first, {}, i == 0});
        if (!targets[known->second].is_default)
            targets[known->second].cases.push_back(&branch);
    }
    return targets;
}

AstlString *Walker::label_of(Item::Kind kind, const Target &target, size_t index) {
    if (kind == Item::FORK || target.is_default)
        return unit.word(target.is_default ? "default" : index == 0 ? "t" : "f");
    std::string label = "target_" + std::to_string(index + 1);
    if (kind == Item::SWITCH) {
        auto value = static_cast<uint64_t>(target.cases[0]->low);
        label = target.cases[0]->is_negative ? "case_minus_" + std::to_string(-value)
                                             : "case_" + std::to_string(value);
    }
    return astl_intern(unit.vm, label.data(), label.size());
}

void Walker::fork(const Item &item) {
    AstlFlowNode *node =
        arrive(astl_flow_node(outline.function, unit.word("conditional_fork"), item.node));
    Vector<Target> targets = targets_of(item);
    size_t first = work.size();
    for (size_t i = 0; i < targets.size(); i++) {
        Cursor next = cursor;
        next.at = move(cursor.at, targets[i].item);
        if (!follows_cfg(cursor.at.item, next.at))
            continue;
        AstlString *label = label_of(item.kind, targets[i], i);
        next.joint = wiring.edge(node, label);
        for (const Branch *branch : targets[i].cases)
            astl_flow_case(node, label, branch->low, branch->high);
        work.push_back(next);
    }
    if (work.size() == first)
        go_to(cfg.successors(cursor.at.item, Cfg::NORMAL), wiring.edge(node), item.node);
    /* Nodes are made in the order of the source, as far as that goes. */
    std::reverse(work.begin() + static_cast<ptrdiff_t>(first), work.end());
}

/* ---- The walk ------------------------------------------------------------------------------- */

/* Returns whether the cursor has moved on to another item. */
bool Walker::visit(const Item &item) {
    ItemId id = cursor.at.item;
    enter_scope(item.scope);
    if ((std::exchange(cursor.is_join, false) || item.kind == Item::LABEL) && !join())
        return false;
    if (item.is_in_cfg)
        cursor.last_in_cfg = id;
    const AstlStep *own = outline.steps.data() + item.steps.first;
    steps.insert(steps.end(), own, own + item.steps.count);
    switch (item.kind) {
    case Item::DECLARATION:
        if (item.parts.count > 0)
            steps.push_back(outline.begins[item.parts.first]);
        [[fallthrough]];
    case Item::NODE: add_node(item.type, item.node); break;
    case Item::CALL: return call(item) && go_on(id, item.next);
    case Item::FORK:
    case Item::SWITCH:
    case Item::CHOICE: fork(item); return false;
    case Item::END: end(item); return false;
    case Item::CLEANUP_END:
        if (cursor.at.resume) {
            cursor.at = resumed(cursor.at);
            return cursor.at.item != NO_ITEM;
        }
        add_pending_steps();
        go_to(cfg.successors(cursor.last_in_cfg, Cfg::RETHROWN), cursor.joint, nullptr);
        return false;
    default: break;
    }
    return go_on(id, item.next);
}

void Walker::walk() {
    work.push_back({{}, wiring.edge(astl_function_entry(outline.function))});
    while (!work.empty()) {
        cursor = work.back();
        work.pop_back();
        steps.clear();
        while (visit(outline.items[cursor.at.item])) {
        }
    }
    wiring.connect();
}

} // namespace

void walk_function(Unit &unit, const Outline &outline, const Cfg &cfg) {
    Walker(unit, outline, cfg).walk();
}
