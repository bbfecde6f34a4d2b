#include "graph/ties.h"

/* How many marks a search looks at, ahead of the cursor and behind it. */
static const uint32_t AHEAD = 512, NEAR = 96;

Ties::Ties(Vector<Mark> given) : marks(std::move(given)) {
    by_location.reserve(marks.size());
    for (uint32_t i = 0; i < marks.size(); i++)
        by_location.emplace_back(marks[i].location, i);
    std::sort(by_location.begin(), by_location.end());
}

template <typename Fits> Mark *Ties::at(location_t location, Fits fits) {
    if (location <= BUILTINS_LOCATION)
        return nullptr;
    auto recent = std::lower_bound(by_location.begin(), by_location.end(),
                                   std::pair(location, cursor - std::min(cursor, NEAR)));
    auto is_there = [&](const auto &entry) { return entry.first == location; };
    for (auto i = recent; i != by_location.end() && is_there(*i) && i - recent < AHEAD; ++i)
        if (Mark &mark = marks[i->second]; fits(mark))
            return &mark;
    for (auto i = recent; i != by_location.begin() && is_there(i[-1]) && recent - i < AHEAD; --i)
        if (Mark &mark = marks[i[-1].second]; fits(mark))
            return &mark;
    return nullptr;
}

template <typename Fits> Mark *Ties::nearby(Fits fits) {
    for (uint32_t i = cursor; i < marks.size() && i - cursor < NEAR; i++)
        if (fits(marks[i]))
            return &marks[i];
    return behind(fits);
}

template <typename Fits> Mark *Ties::behind(Fits fits) {
    for (uint32_t i = cursor; i > 0 && cursor - i < NEAR; i--)
        if (fits(marks[i - 1]))
            return &marks[i - 1];
    return nullptr;
}

Mark *Ties::use(Mark *mark) {
    if (!mark)
        return nullptr;
    mark->is_used = true;
    if (mark->role != Role::ACCESS && mark->role != Role::LOGIC)
        cursor = position(mark);
    return mark;
}

Mark *Ties::tie(Role role, location_t location, uint32_t signature) {
    location = get_pure_location(location);
    auto is_free = [&](const Mark &mark) { return mark.role == role && !mark.is_used; };
    auto is_same = [&](const Mark &mark) {
        return mark.role == role && mark.signature == signature;
    };
    auto is_exact = [&](const Mark &mark) { return is_same(mark) && !mark.is_used; };
    Mark *mark = at(location, is_exact);
    /* A place that is read and written, as in `p->n++`, has one mark. */
    if (!mark && role == Role::ACCESS) {
        mark = at(location, is_same);
        /* An operand is translated once its statement is tied, so it lies behind the cursor. */
        mark = mark ? mark : behind(is_exact);
    }
    if (!mark && role != Role::CALL)
        mark = at(location, is_free);
    /* These have no signature, and the jumps that GCC makes up would pass for them. */
    if (!mark && role != Role::JUMP && role != Role::RETURN)
        mark = nearby(is_exact);
    return use(mark);
}

Mark *Ties::tie_store(location_t location, uint32_t signature, const Vector<uint32_t> &enclosing) {
    location = get_pure_location(location);
    auto fits = [&](const Mark &mark) {
        if (mark.role != Role::STORE)
            return false;
        if (mark.signature == signature && !mark.is_used)
            return true;
        /* The stores of one initialiser follow each other. */
        return mark.is_piecewise && (!mark.is_used || position(&mark) >= cursor) &&
               std::count(enclosing.begin(), enclosing.end(), mark.signature) > 0;
    };
    auto is_free = [](const Mark &mark) { return mark.role == Role::STORE && !mark.is_used; };
    Mark *mark = at(location, fits);
    if (!mark)
        mark = nearby(fits);
    return use(mark ? mark : at(location, is_free));
}

bool Ties::is_next_test(uint32_t signature) const {
    for (uint32_t i = cursor; i < marks.size() && i - cursor < NEAR; i++)
        if (marks[i].role == Role::TEST && !marks[i].is_used)
            return marks[i].signature == signature;
    return false;
}

AstlTree *Ties::node_at(location_t location) const {
    const Mark *mark = const_cast<Ties *>(this)->at(get_pure_location(location),
                                                    [](const Mark &m) { return m.node; });
    return mark ? mark->node : nullptr;
}

AstlTree *find_identifier(AstlTree *node, AstlObjectId object) {
    /* Breadth first, since an operand is right below its operation. */
    AstlTree *queue[48] = {node};
    size_t count = node ? 1 : 0;
    for (size_t i = 0; i < count; i++) {
        if (astl_tree_origin(queue[i]).object == object &&
            strcmp(astl_tree_operator(queue[i]), "identifier") == 0)
            return queue[i];
        size_t arity = astl_tree_arity(queue[i]);
        for (size_t child = 0; child < arity && count < ARRAY_SIZE(queue); child++)
            if (AstlTree *next = astl_tree_child(queue[i], child); astl_tree_operator(next))
                queue[count++] = next;
    }
    return nullptr;
}
