#include "generic/postponed.h"

#include "unit.h"

static const int MOST_NODES = 10000;

bool is_inline_of_header(tree function) {
    return !is_cplusplus() && DECL_DECLARED_INLINE_P(function) && !TREE_PUBLIC(function) &&
           strcmp(DECL_SOURCE_FILE(function), main_input_filename) != 0;
}

static bool has_nested_function(tree function) {
    cgraph_node *node = cgraph_node::get(function);
    return node && first_nested_function(node);
}

/* GCC turns loops and switches into jumps as soon as a function has been parsed. A macro's
   `do { } while (0)` merely loses its shell. The walk is bounded, since subtrees may be shared. */
static bool stays_as_parsed(tree function) {
    auto visit = [](tree *place, int *, void *nodes_left) {
        tree e = *place;
        if (--*static_cast<int *>(nodes_left) == 0)
            return e;
        if (TREE_CODE(e) == DO_STMT)
            return integer_zerop(TREE_OPERAND(e, 0)) ? NULL_TREE : e;
        bool is_lowered = TREE_CODE(e) == FOR_STMT || TREE_CODE(e) == WHILE_STMT ||
                          TREE_CODE(e) == SWITCH_STMT || TREE_CODE(e) == BREAK_STMT ||
                          TREE_CODE(e) == CONTINUE_STMT;
        return is_lowered ? e : NULL_TREE;
    };
    int nodes_left = MOST_NODES;
    return !has_nested_function(function) &&
           !walk_tree(&DECL_SAVED_TREE(function), visit, &nodes_left, nullptr);
}

bool Postponed::add(Function function) {
    tree declaration = function.declaration;
    if (!is_inline_of_header(declaration) || items.get(declaration) ||
        DECL_PRESERVE_P(declaration) || flag_keep_inline_functions || flag_sanitize ||
        !stays_as_parsed(declaration))
        return false;
    items.put(declaration, function.item);
    return true;
}

void Postponed::note_use(tree function) {
    bool is_known = false;
    size_t &item = items.get_or_insert(function, &is_known);
    if (is_known && item != NAMED)
        due.push_back({function, item});
    item = NAMED;
}

/* To remember what has been seen is slow, and worth it only where subtrees are much shared. */
void Postponed::note_uses(tree code) {
    struct Search {
        Postponed *self;
        int64_t nodes_left;
    } search = {this, MOST_NODES};
    auto visit = [](tree *place, int *, void *data) {
        Search &search = *static_cast<Search *>(data);
        if (TREE_CODE(*place) == FUNCTION_DECL)
            search.self->note_use(*place);
        return --search.nodes_left == 0 ? *place : NULL_TREE;
    };
    if (walk_tree(&code, visit, &search, nullptr))
        walk_tree_without_duplicates(&code, visit, &search);
}

bool Postponed::take(Function *next) {
    if (due.empty())
        return false;
    *next = due.back();
    due.pop_back();
    return true;
}
