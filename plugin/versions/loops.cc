/* A loop has these parts, in this order. All labels are nameless.
 *
 *     goto test;                            only `while` and `for` with a condition
 *     top: BODY
 *     next: STEP                            the label only if there is a `continue`
 *     test: if (CONDITION) goto top; else goto end;       or just `goto top`
 *     end:
 */
#include "versions/loops.h"

#if BUILDING_GCC_VERSION < 11000

#include "predict.h"
#include "unit.h"

namespace {

using Run = Vector<tree>;

/* How many tokens may lie between a loop's keyword and the caret of its first statement. */
const int FARTHEST_KEYWORD = 256;

/* The nameless label that a statement of this kind defines or jumps to, or NULL. */
tree label_of(tree e, tree_code code) {
    tree label = e && TREE_CODE(e) == code ? TREE_OPERAND(e, 0) : NULL_TREE;
    return label && TREE_CODE(label) == LABEL_DECL && !DECL_NAME(label) ? label : NULL_TREE;
}

/* The label to which the statement at a loop's end jumps back, or NULL. */
tree back_jump(tree e) {
    return label_of(TREE_CODE(e) == COND_EXPR ? TREE_OPERAND(e, 1) : e, GOTO_EXPR);
}

location_t first_location(const Run &run, size_t start, size_t end) {
    for (size_t i = start; i < end; i++)
        if (is_real(EXPR_LOCATION(run[i])))
            return get_pure_location(EXPR_LOCATION(run[i]));
    return UNKNOWN_LOCATION;
}

tree list_of(const Run &run, size_t start, size_t end) {
    tree list = alloc_stmt_list();
    for (size_t i = start; i < end; i++)
        append_to_statement_list_force(run[i], &list);
    return list;
}

tree statement(tree_code code, location_t location, std::initializer_list<tree> operands) {
    tree made = make_node(code);
    TREE_TYPE(made) = void_type_node;
    SET_EXPR_LOCATION(made, location);
    int index = 0;
    for (tree operand : operands)
        TREE_OPERAND(made, index++) = operand;
    return made;
}

const line_map_macro *macro_at(location_t location) {
    return linemap_location_from_macro_expansion_p(line_table, location)
               ? linemap_check_macro(linemap_lookup(line_table, location))
               : nullptr;
}

/* Whether a `do` starts a statement that ends in `while (0)`. */
bool is_shell(location_t keyword) {
    if (!is_spelled_at(keyword, "do"))
        return false;
    if (const line_map_macro *macro = macro_at(keyword)) {
        location_t end = MAP_START_LOCATION(macro) + MACRO_MAP_NUM_MACRO_TOKENS(macro) - 3;
        while (end > keyword && !is_spelled_at(end - 1, "while"))
            end--;
        return end > keyword && is_spelled_at(end + 1, "0") && is_spelled_at(end + 2, ")");
    }
    Written at = written_at(keyword), end = {at.text, extent_statement_end(at.text, at.token)};
    return ((end - 2).is("0") || (end - 2).is("false")) && (end - 4).is("while");
}

bool lies_in_shell(location_t location, location_t keyword) {
    if (const line_map_macro *shell = macro_at(keyword)) {
        while (macro_at(location) && macro_at(location) != shell)
            location = expansion_point(macro_at(location));
        return macro_at(location);
    }
    Written start = written_at(keyword), at = written_at(outside_macros(location));
    return at.text == start.text && at.token <= extent_statement_end(start.text, start.token);
}

bool has_condition(location_t for_keyword) {
    Written head = written_at(for_keyword) + 1;
    return head.is("(") && extent_is_known(extent_item(head.text, head.token, ";", 1));
}

/* The step of `for` comes after the body, but is written before it. Returns where it starts. */
size_t start_of_step(const Run &run, size_t body, size_t end, location_t keyword) {
    Written head = written_at(keyword) + 1;
    location_t first = first_location(run, body, end);
    for (; end > body; end--) {
        location_t last = EXPR_LOCATION(run[end - 1]);
        Written at = written_at(outside_macros(last));
        bool is_in_head = head.is("(") && !macro_at(keyword)
                              ? at.text == head.text && at && at.token < head.partner().token
                              : precedes(last, first);
        if (!is_in_head || TREE_CODE(run[end - 1]) == GOTO_EXPR)
            break;
    }
    return end;
}

} // namespace

/* The outermost loop that starts with a statement, and has not been raised. */
location_t LoweredLoops::free_keyword(location_t first_statement) const {
    location_t found = UNKNOWN_LOCATION, location = first_statement;
    for (; macro_at(location); location = expansion_point(macro_at(location))) {
        location_t start = MAP_START_LOCATION(macro_at(location));
        if (!taken.count(start) && (is_spelled_at(start, "do") || is_spelled_at(start, "for") ||
                                    is_spelled_at(start, "while")))
            found = start;
    }
    Written caret = written_at(location), at = caret;
    for (int i = 0; i < FARTHEST_KEYWORD && (at = at - 1) && !at.is(";") && !at.is("}"); i++) {
        if (at.is(")"))
            at = at.partner();
        if (!at.is("do") && !at.is("for") && !at.is("while"))
            continue;
        location_t keyword = location_near(location, text_first_byte(at.text, at.token));
        if (keyword && !taken.count(keyword))
            found = keyword;
    }
    return found;
}

/* Each of these adds the loop that starts at `start`, and returns where the run goes on. If there
   is none, that is `start`. */
size_t LoweredLoops::raise_shell(const Run &run, size_t start, Run &out) {
    bool has_place = is_real(EXPR_LOCATION(run[start])) || label_of(run[start], LABEL_EXPR);
    location_t keyword = has_place ? free_keyword(first_location(run, start, run.size())) : 0;
    if (!keyword || !is_shell(keyword))
        return start;
    size_t end = start;
    for (size_t i = start; i < run.size(); i++) {
        location_t location = get_pure_location(EXPR_LOCATION(run[i]));
        if (is_real(location) && !lies_in_shell(location, keyword))
            break;
        if (is_real(location))
            end = i + 1;
    }
    if (end == start)
        return start;
    taken.insert(keyword);
    out.push_back(statement(DO_STMT, keyword, {integer_zero_node, list_of(run, start, end)}));
    return end;
}

size_t LoweredLoops::raise_loop(const Run &run, size_t start, Run &out) {
    tree entry = label_of(run[start], GOTO_EXPR);
    size_t body = start + 1 + (entry != NULL_TREE), last = body;
    tree top = body <= run.size() ? label_of(run[body - 1], LABEL_EXPR) : NULL_TREE;
    if (!top || EXPR_HAS_LOCATION(run[body - 1]) || DECL_SOURCE_LOCATION(top) != UNKNOWN_LOCATION)
        return start;
    while (last < run.size() && back_jump(run[last]) != top)
        last++;
    if (last == run.size() || (entry && label_of(run[last - 1], LABEL_EXPR) != entry))
        return start;
    bool has_test = TREE_CODE(run[last]) == COND_EXPR;
    tree condition = has_test ? TREE_OPERAND(run[last], 0) : integer_one_node;
    location_t keyword = entry ? get_pure_location(EXPR_LOCATION(run[start]))
                               : free_keyword(first_location(run, body, last + 1));
    if (!keyword)
        keyword = get_pure_location(EXPR_LOCATION(run[last]));
    taken.insert(keyword);
    size_t end = last - (entry != NULL_TREE);
    size_t step = is_spelled_at(keyword, "while") ? end : start_of_step(run, body, end, keyword);
    if (is_spelled_at(keyword, "do") || (has_test && !entry))
        out.push_back(statement(DO_STMT, keyword, {condition, list_of(run, body, end)}));
    else if (is_spelled_at(keyword, "for") || step < end)
        out.push_back(
            statement(FOR_STMT, keyword,
                      {NULL_TREE, has_test || has_condition(keyword) ? condition : NULL_TREE,
                       step + 1 == end ? run[step]
                       : step < end    ? list_of(run, step, end)
                                       : NULL_TREE,
                       list_of(run, body, step)}));
    else
        out.push_back(statement(WHILE_STMT, keyword, {condition, list_of(run, body, end)}));
    return last + 1;
}

/* GCC marks a `continue` as likely to be taken. It gives a jump the place where its line starts. */
tree LoweredLoops::raise_jump(tree jump, tree before) {
    bool continues = before && TREE_CODE(before) == PREDICT_EXPR &&
                     PREDICT_EXPR_PREDICTOR(before) == PRED_CONTINUE;
    location_t location = get_pure_location(EXPR_LOCATION(jump)), keyword = UNKNOWN_LOCATION;
    for (Written at = written_at(location); at && !macro_at(location) && !keyword; at = at + 1) {
        AstlPoint point = text_first_byte(at.text, at.token);
        if (point.line != point_of(location).line)
            break;
        if (at.is(continues ? "continue" : "break"))
            keyword = location_near(location, point);
        if (keyword && !taken.insert(keyword).second)
            keyword = UNKNOWN_LOCATION;
    }
    return statement(continues ? CONTINUE_STMT : BREAK_STMT, keyword ? keyword : location, {});
}

tree LoweredLoops::raise(tree e) {
    if (is_cplusplus())
        return e;
    Run run, out;
    if (TREE_CODE(e) != STATEMENT_LIST)
        run.push_back(e);
    else
        for (tree_stmt_iterator i = tsi_start(e); !tsi_end_p(i); tsi_next(&i))
            if (TREE_CODE(tsi_stmt(i)) != DEBUG_BEGIN_STMT)
                run.push_back(tsi_stmt(i));
    for (size_t i = 0, next = 0; i < run.size(); i = next) {
        if ((next = raise_shell(run, i, out)) > i || (next = raise_loop(run, i, out)) > i)
            continue;
        out.push_back(label_of(run[i], GOTO_EXPR) ? raise_jump(run[i], i ? run[i - 1] : NULL_TREE)
                                                  : run[i]);
        next++;
    }
    return out == run ? e : list_of(out, 0, out.size());
}

#endif
