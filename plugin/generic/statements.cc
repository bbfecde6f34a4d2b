/* Statements. GENERIC has no braces but those around declarations; the others are read from the
   source. */
#include "generic/builder.h"
#include "generic/classes.h"
#include "generic/stack.h"

static bool has_operator(const AstlTree *node, const char *op) {
    const char *own = node ? astl_tree_operator(node) : nullptr;
    return own && strcmp(own, op) == 0;
}

/* The keyword of a statement, unless it comes from a macro. */
static Written keyword_of(tree e, const char *keyword) {
    location_t location = EXPR_LOCATION(e);
    if (outside_macros(location) != get_pure_location(location))
        return {};
    Written at = written_at(location);
    return at.is(keyword) ? at : (at - 1).is(keyword) ? at - 1 : Written();
}

/* The token after `keyword (...)`. */
static Written after_head(Written keyword) {
    return (keyword + 1).is("(") ? (keyword + 1).partner() + 1 : Written();
}

/* What the front end puts in place of a missing statement. */
static bool is_nothing(tree e) {
    return !e || TREE_CODE(e) == DEBUG_BEGIN_STMT || TREE_CODE(e) == PREDICT_EXPR ||
           TREE_CODE(e) == USING_STMT || e == void_node ||
           (IS_EMPTY_STMT(e) && !Operator(EXPR_LOCATION(e)).is_cast());
}

/* The `return 0` that GCC adds to main. */
static bool is_implicit_return(tree e) {
    return TREE_CODE(e) == RETURN_EXPR && !is_real(EXPR_LOCATION(e));
}

void TreeBuilder::statement(tree e, AstlSiteId parent, Statements &out) {
    if (is_nothing(e) || is_implicit_return(e) || (is_cplusplus() && is_bookkeeping(e)))
        return;
    e = lowered_loops.raise(e);
    one_level_deeper([&] {
        AstlTree *node = nullptr;
        switch (TREE_CODE(e)) {
        case STATEMENT_LIST: statement_list(e, parent, out); break;
        /* The cleanup of a variable is not written where it runs. */
        case TRY_FINALLY_EXPR:
        case CLEANUP_STMT:
        case CLEANUP_POINT_EXPR:
        case MUST_NOT_THROW_EXPR:
        case EH_SPEC_BLOCK:
        case EXPR_STMT: statement(TREE_OPERAND(e, 0), parent, out); break;
        case BIND_EXPR: block(e, parent, out); break;
        case FOR_STMT: node = for_statement(e, parent, out); break;
        default: node = single_statement(e, parent);
        }
        if (node)
            out.push_back({node, unit.sites.anchor(astl_tree_origin(node).site)});
    });
}

/* A local variable that a statement declares without a value, or NULL. */
static tree bare_variable(tree e) {
    e = without_wrappers(e);
    tree variable = TREE_CODE(e) == DECL_EXPR ? DECL_EXPR_DECL(e) : NULL_TREE;
    return variable && VAR_P(variable) && !is_temporary(variable) && !DECL_ARTIFICIAL(variable) &&
                   !DECL_INITIAL(variable)
               ? variable
               : NULL_TREE;
}

void TreeBuilder::statement_list(tree list, AstlSiteId parent, Statements &out) {
    for (tree_stmt_iterator i = tsi_start(list); !tsi_end_p(i); tsi_next(&i)) {
        tree variable = is_cplusplus() && current ? bare_variable(tsi_stmt(i)) : NULL_TREE;
        tree_stmt_iterator next = i;
        do
            tsi_next(&next);
        while (variable && !tsi_end_p(next) && is_nothing(tsi_stmt(next)));
        tree value =
            variable && !tsi_end_p(next) ? initialiser_in(tsi_stmt(next), variable) : NULL_TREE;
        if (!value) {
            statement(tsi_stmt(i), parent, out);
            continue;
        }
        out.push_back({local_declaration(variable, parent, value), DECL_SOURCE_LOCATION(variable)});
        i = next;
    }
}

static bool is_if(tree e) {
    if (is_delete(e))
        return false;
    return TREE_CODE(e) == IF_STMT || (TREE_CODE(e) == COND_EXPR && VOID_TYPE_P(TREE_TYPE(e)) &&
                                       !Operator(EXPR_LOCATION(e)).is(":"));
}

AstlTree *TreeBuilder::single_statement(tree e, AstlSiteId parent) {
    switch (TREE_CODE(e)) {
    case DECL_EXPR: return local_declaration(DECL_EXPR_DECL(e), parent);
    case WHILE_STMT: return while_statement(e, parent);
    case DO_STMT: return do_statement(e, parent);
    case SWITCH_EXPR:
    case SWITCH_STMT: return switch_statement(e, parent);
    case CASE_LABEL_EXPR: return case_label(e, parent);
    case LABEL_EXPR: return label(e, parent);
    case GOTO_EXPR: return goto_statement(e, parent);
    case RETURN_EXPR: return return_statement(e, parent);
    case BREAK_STMT: return jump(e, parent, "break");
    case CONTINUE_STMT: return jump(e, parent, "continue");
    default: break;
    }
    if (is_if(e))
        return if_statement(e, parent);
    if (STATEMENT_CLASS_P(e))
        return other(e, {{parent}});
    return expression_statement(e, parent);
}

AstlTree *TreeBuilder::empty(AstlSiteId parent) {
    return unit.node("empty", {}, {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {parent}), 0, 0});
}

/* Makes a block, and with that the scope of the declarations from `first_declaration` on that
   have none. A block that holds just another block takes its place. */
AstlTree *TreeBuilder::compound(const Statements &statements, AstlSiteId site,
                                size_t first_declaration) {
    Vector<AstlTree *> nodes;
    AstlTree *only = statements.size() == 1 ? statements[0].node : nullptr;
    if (has_operator(only, "compound_statement")) {
        for (size_t i = 0; i < astl_tree_arity(only); i++)
            nodes.push_back(astl_tree_child(only, i));
    } else {
        only = nullptr;
        for (const Statement &statement : statements)
            nodes.push_back(statement.node);
    }
    AstlTree *node = unit.node("compound_statement", nodes.data(), nodes.size(), {site, 0, 0});
    for (size_t i = first_declaration; current && i < current->declarations.size(); i++)
        if (Declared &declared = current->declarations[i];
            declared.block == only || !declared.block)
            declared.block = node;
    return node;
}

void TreeBuilder::block(tree bind, AstlSiteId parent, Statements &out) {
    size_t first = current ? current->declarations.size() : 0;
    location_t location = EXPR_LOCATION(bind);
    AstlSiteId site = is_real(location) ? unit.sites.add(Sites::BLOCK, location, {parent})
                                        : unit.sites.of_block({}, parent);
    Statements inner;
    statement(BIND_EXPR_BODY(bind), site, inner);
    /* C99 gives each loop and `if` a scope of its own. */
    bool declares = std::any_of(inner.begin(), inner.end(), [](const Statement &statement) {
        return has_operator(statement.node, "declaration");
    });
    if (declares || Operator(location).is("{")) {
        out.push_back({compound(inner, site, first), location});
        return;
    }
    for (size_t i = first; current && !inner.empty() && i < current->declarations.size(); i++)
        if (!current->declarations[i].block)
            current->declarations[i].block = inner.back().node;
    out.insert(out.end(), inner.begin(), inner.end());
}

/* The statement that an `if`, a loop or a switch controls. `start` is its first token, if known. */
AstlTree *TreeBuilder::body(tree e, AstlSiteId parent, Written start) {
    bool is_braced = start.is("{");
    size_t first = current ? current->declarations.size() : 0;
    AstlSiteId site = unit.sites.of_block(is_braced ? start : Written(), parent);
    Statements statements;
    statement(e, site, statements);
    if (is_braced || statements.size() > 1)
        return compound(statements, site, first);
    return statements.empty() ? empty(parent) : statements[0].node;
}

TreeBuilder::Frame TreeBuilder::keyword_frame(tree e, AstlSiteId parent, const char *keyword) {
    AstlSiteId site = unit.sites.add(Sites::STATEMENT, EXPR_LOCATION(e), {parent}, keyword);
    return {e, {site, 0, 0}, {{site, Slot::CONDITION}}};
}

AstlTree *TreeBuilder::test(tree e, const Use &use, location_t fork) {
    return e ? truth(e, use, {fork, true}) : empty(use.within.parent);
}

AstlTree *TreeBuilder::if_statement(tree e, AstlSiteId parent) {
    Frame frame = keyword_frame(e, parent, "if");
    AstlSiteId site = frame.origin.site;
    Written start = after_head(keyword_of(e, "if"));
    AstlTree *condition = test(TREE_OPERAND(e, 0), frame.operand, EXPR_LOCATION(e));
    AstlTree *then = body(TREE_OPERAND(e, 1), site, start);
    tree otherwise = TREE_OPERAND(e, 2);
    if (!otherwise)
        return unit.node("if", {condition, then}, frame.origin);
    Written next = Written{start.text, extent_statement_end(start.text, start.token)} + 1;
    return unit.node(
        "if", {condition, then, body(otherwise, site, next.is("else") ? next + 1 : Written())},
        frame.origin);
}

/* GCC puts a loop's test after its body, and gives it the location of the condition. */
static location_t loop_fork(tree loop, tree condition) {
    return condition && EXPR_HAS_LOCATION(condition) ? EXPR_LOCATION(condition)
                                                     : EXPR_LOCATION(loop);
}

static tree inside_block(tree e) {
    return e && TREE_CODE(e) == BIND_EXPR ? BIND_EXPR_BODY(e) : e;
}

/* A loop whose condition declares a variable gets the condition 1, and a body that starts with the
   declaration and `if (!variable) break;`. Up to GCC 14, that is what the front end makes of it. */
AstlTree *TreeBuilder::loop_body(tree loop, tree &condition, tree inner, const Frame &frame,
                                 const char *keyword) {
    Written start = after_head(keyword_of(loop, keyword));
    tree declaration = condition_declaration(loop);
    if (!declaration)
        return body(inner, frame.origin.site, start);
    size_t first = current ? current->declarations.size() : 0;
    AstlSiteId site = unit.sites.of_block(start.is("{") ? start : Written(), frame.origin.site);
    Statements statements;
    statement(inside_block(declaration), site, statements);
    AstlOrigin part = {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {site}), 0, 0};
    AstlTree *fails = truth(condition, {{part.site}}, {loop_fork(loop, condition), true, true});
    statements.push_back(
        {unit.node("if", {fails, unit.node("break", {}, part)}, part), EXPR_LOCATION(loop)});
    statement(inside_block(inner), site, statements);
    condition = boolean_true_node;
    return compound(statements, site, first);
}

AstlTree *TreeBuilder::jump(tree e, AstlSiteId parent, const char *keyword) {
    Frame frame = keyword_frame(e, parent, keyword);
    if (tree label = loop_name(e))
        return finish(frame, keyword, {name(label, frame.operand.at(Slot::ANYWHERE))}, Role::JUMP);
    return finish(frame, keyword, {}, Role::JUMP);
}

AstlTree *TreeBuilder::while_statement(tree e, AstlSiteId parent) {
    Frame frame = keyword_frame(e, parent, "while");
    tree condition = TREE_OPERAND(e, 0);
    mark(Role::JUMP, EXPR_LOCATION(e), 0, nullptr);
    AstlTree *inner = loop_body(e, condition, TREE_OPERAND(e, 1), frame, "while");
    return unit.node("while", {test(condition, frame.operand, loop_fork(e, condition)), inner},
                     frame.origin);
}

AstlTree *TreeBuilder::do_statement(tree e, AstlSiteId parent) {
    Frame frame = keyword_frame(e, parent, "do");
    tree condition = TREE_OPERAND(e, 0);
    AstlTree *inner = body(TREE_OPERAND(e, 1), frame.origin.site, keyword_of(e, "do") + 1);
    return unit.node("do", {inner, test(condition, frame.operand, loop_fork(e, condition))},
                     frame.origin);
}

/* GCC puts the initialiser before the loop, but its location is still after the keyword. Within an
   untracked macro all locations are equal, and only a scope of its own gives it away. */
AstlTree *TreeBuilder::for_initialiser(tree e, const Frame &frame, Statements &before) {
    location_t keyword = EXPR_LOCATION(e);
    auto first = before.end();
    while (first != before.begin() && precedes(keyword, first[-1].location))
        --first;
    if (std::all_of(before.begin(), before.end(), [&](const Statement &statement) {
            return get_pure_location(statement.location) == get_pure_location(keyword) &&
                   has_operator(statement.node, "declaration");
        }))
        first = before.begin();
    Vector<AstlTree *> parts;
    for (auto part = first; part != before.end(); ++part)
        parts.push_back(has_operator(part->node, "expression_statement")
                            ? astl_tree_child(part->node, 0)
                            : part->node);
    before.erase(first, before.end());
    if (parts.size() <= 1)
        return parts.empty() ? empty(frame.origin.site) : parts[0];
    AstlSiteId site =
        unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {frame.origin.site, Slot::CLAUSE});
    return unit.node("declaration_list", parts.data(), parts.size(), {site, 0, 0});
}

AstlTree *TreeBuilder::for_statement(tree e, AstlSiteId parent, Statements &before) {
    Frame frame = keyword_frame(e, parent, "for");
    AstlSiteId site = frame.origin.site;
    tree condition = TREE_OPERAND(e, 1), step = TREE_OPERAND(e, 2);
    statement(TREE_OPERAND(e, 0), site, before);
    AstlTree *initialiser = for_initialiser(e, frame, before);
    mark(Role::JUMP, EXPR_LOCATION(e), 0, nullptr);
    AstlTree *inner = loop_body(e, condition, TREE_OPERAND(e, 3), frame, "for");
    AstlTree *next =
        is_nothing(step) ? empty(site) : expression(step, frame.operand.at(Slot::CLAUSE, 2));
    AstlTree *check = test(condition, frame.operand.at(Slot::CLAUSE, 1), loop_fork(e, condition));
    return unit.node("for", {initialiser, check, next, inner}, frame.origin);
}

AstlTree *TreeBuilder::switch_statement(tree e, AstlSiteId parent) {
    Frame frame = keyword_frame(e, parent, "switch");
    tree value = TREE_OPERAND(e, 0);
    AstlTree *condition = expression(value, frame.operand.promoting(value));
    mark(Role::SWITCH, EXPR_LOCATION(e), signature(value), condition);
    AstlTree *inner =
        body(TREE_OPERAND(e, 1), frame.origin.site, after_head(keyword_of(e, "switch")));
    return unit.node("switch", {condition, inner}, frame.origin);
}

AstlTree *TreeBuilder::case_label(tree e, AstlSiteId parent) {
    const char *keyword = CASE_LOW(e) ? "case" : "default";
    AstlOrigin origin = {unit.sites.add(Sites::LABEL, EXPR_LOCATION(e), {parent}, keyword), 0, 0};
    if (!CASE_LOW(e))
        return unit.node(keyword, {}, origin);
    Use use = Use{{origin.site, CASE_HIGH(e) ? Slot::ANYWHERE : Slot::VALUE}}.as_value();
    AstlTree *low = expression(CASE_LOW(e), use);
    if (!CASE_HIGH(e))
        return unit.node(keyword, {low}, origin);
    return unit.node(keyword, {low, expression(CASE_HIGH(e), use)}, origin);
}

AstlTree *TreeBuilder::label(tree e, AstlSiteId parent) {
    tree declaration = LABEL_EXPR_LABEL(e);
    if (!name_of(declaration))
        return nullptr;
    AstlSiteId site =
        unit.sites.add(Sites::LABEL, EXPR_LOCATION(e), {parent}, name_of(declaration));
    AstlTree *node = unit.node("label", {name(declaration, {{site}})}, {site, 0, 0});
    mark(Role::LABEL, EXPR_LOCATION(e), signature(declaration), node);
    return node;
}

AstlTree *TreeBuilder::goto_statement(tree e, AstlSiteId parent) {
    /* Up to GCC 12, `return` in a destructor is a jump to its end. */
    if (TREE_CODE(GOTO_DESTINATION(e)) == LABEL_DECL && !name_of(GOTO_DESTINATION(e)) &&
        is_constructor_or_destructor(unit.sites.function(parent)))
        return finish(keyword_frame(e, parent, "return"), "return", {}, Role::JUMP);
    Frame frame = keyword_frame(e, parent, "goto");
    Use use = frame.operand.at(Slot::ANYWHERE).as_value();
    AstlTree *target = expression(GOTO_DESTINATION(e), use);
    if (TREE_CODE(GOTO_DESTINATION(e)) != LABEL_DECL)
        target = unit.node("pointer_dereference", {target},
                           {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, use.within), 0, 0});
    return finish(frame, "goto", {target}, Role::JUMP);
}

AstlTree *TreeBuilder::return_statement(tree e, AstlSiteId parent) {
    Frame frame = keyword_frame(e, parent, "return");
    tree value = TREE_OPERAND(e, 0);
    /* On some targets, these give back `this`, also at their closing brace. */
    bool returns_this = value && is_constructor_or_destructor(unit.sites.function(parent));
    if (returns_this && Operator(EXPR_LOCATION(e)).is("}"))
        return nullptr;
    if (!value || returns_this)
        return finish(frame, "return", {}, Role::RETURN);
    Use use = frame.operand.at(Slot::VALUE);
    /* C++ may go on to note that there is a result to destroy, should a cleanup throw. */
    if (TREE_CODE(value) == COMPOUND_EXPR && TREE_CODE(TREE_OPERAND(value, 1)) == MODIFY_EXPR &&
        is_temporary(TREE_OPERAND(TREE_OPERAND(value, 1), 0)) && is_cplusplus() &&
        integer_onep(TREE_OPERAND(TREE_OPERAND(value, 1), 1)))
        value = TREE_OPERAND(value, 0);
    if ((TREE_CODE(value) == MODIFY_EXPR || TREE_CODE(value) == INIT_EXPR) &&
        TREE_CODE(TREE_OPERAND(value, 0)) == RESULT_DECL) {
        use = use.as_value(TREE_TYPE(TREE_OPERAND(value, 0)));
        value = TREE_OPERAND(value, 1);
    }
    AstlTree *node = finish(frame, "return", {expression(value, use)}, Role::RETURN);
    tree call = without_conversions(value);
    if (TREE_CODE(call) != CALL_EXPR || !CALL_EXPR_MUST_TAIL_CALL(call))
        return node;
    return unit.node("musttail", {node},
                     {unit.sites.add(Sites::CARET, EXPR_LOCATION(e), {parent}), 0, 0});
}

AstlTree *TreeBuilder::expression_statement(tree e, AstlSiteId parent) {
    /* The last statement of `({ ... })` is stored in a temporary. */
    if (TREE_CODE(e) == MODIFY_EXPR && is_temporary(TREE_OPERAND(e, 0)))
        e = TREE_OPERAND(e, 1);
    location_t location = EXPR_LOCATION(shown(e, {}));
    AstlSiteId site = unit.sites.add(Sites::EXPRESSION_STATEMENT,
                                     is_real(location) ? location : EXPR_LOCATION(e), {parent});
    return unit.node("expression_statement", {expression(e, {{site, Slot::WHOLE}})}, {site, 0, 0});
}

AstlTree *TreeBuilder::statement_expression(tree e, const Use &use) {
    Frame made = frame(e, use);
    size_t first = current ? current->declarations.size() : 0;
    AstlSiteId site = unit.sites.of_block({}, made.origin.site);
    Statements statements;
    statement(e, site, statements);
    return unit.node("statement_expression", {compound(statements, site, first)}, made.origin);
}
