/* Trees for the code that has no node: what GCC makes up, such as cleanups, and the functions of
   system headers. Each temporary gives way to the expression that it holds. */
#include "generic/literals.h"
#include "graph/steps.h"

/* A temporary may be used twice, so its expression is followed only so far. */
static const int MAX_DEPTH = 6;

AstlSiteId Translator::site() {
    return unit.sites.add(Sites::CARET, location, {function_site});
}

AstlTree *Translator::make_up(const char *op, const Vector<AstlTree *> &operands, tree type) {
    return unit.node(op, operands.data(), operands.size(), {site(), unit.type_id(type), 0});
}

static const char *name_for(tree_code code) {
    return operator_name(code) ? operator_name(code) : get_tree_code_name(code);
}

static bool is_plain_pointee(tree reference) {
    return TREE_CODE(reference) == MEM_REF && integer_zerop(TREE_OPERAND(reference, 1));
}

AstlTree *Translator::make_up_reference(tree e, int depth) {
    tree first = TREE_OPERAND(e, 0), type = TREE_TYPE(e);
    switch (TREE_CODE(e)) {
    case ADDR_EXPR:
        if (TREE_CODE(first) == FUNCTION_DECL || TREE_CODE(TREE_TYPE(first)) == ARRAY_TYPE)
            return make_up(first, depth);
        return make_up("address_of", {make_up(first, depth)}, type);
    case COMPONENT_REF:
        if (!name_of(TREE_OPERAND(e, 1)))
            return make_up(first, depth);
        return make_up(is_plain_pointee(first) ? "->" : ".",
                       {make_up(is_plain_pointee(first) ? TREE_OPERAND(first, 0) : first, depth),
                        make_up(TREE_OPERAND(e, 1), depth)},
                       type);
    case ARRAY_REF:
        return make_up("[]", {make_up(first, depth), make_up(TREE_OPERAND(e, 1), depth)}, type);
    case MEM_REF:
        if (is_plain_pointee(e))
            return make_up("pointer_dereference", {make_up(first, depth)}, type);
        return make_up("mem_ref", {make_up(first, depth), make_up(TREE_OPERAND(e, 1), depth)},
                       type);
    default: return make_up(get_tree_code_name(TREE_CODE(e)), {make_up(first, depth)}, type);
    }
}

AstlTree *Translator::make_up(tree value, int depth) {
    if (is_temporary(value)) {
        if (AstlTree **known = names.get(value))
            return *known;
        gimple **definition = definitions.get(value);
        if (definition && *definition && depth < MAX_DEPTH)
            return make_up(*definition, depth + 1);
    } else if (DECL_P(value) && name_of(value)) {
        return unit.identifier(value, site());
    }
    switch (TREE_CODE(value)) {
    case INTEGER_CST:
        return integer_literal(unit, wi::to_widest(value), TREE_TYPE(value), {site()}, true);
    case REAL_CST: return floating_literal(unit, value, {site()});
    case STRING_CST: return string_literal(unit, value, site());
    case CONSTRUCTOR: return make_up("{}", {}, TREE_TYPE(value));
    default: break;
    }
    if (EXPR_P(value) && TREE_OPERAND_LENGTH(value) > 0)
        return make_up_reference(value, depth);
    return make_up("computed_value", {}, TREE_TYPE(value));
}

AstlTree *Translator::make_up_call(gcall *call, int depth) {
    if (is_size_annotation(call))
        return make_up(gimple_call_arg(call, 0), depth);
    if (gimple_call_internal_p(call))
        return make_up("computed_value", {}, gimple_call_return_type(call));
    Vector<AstlTree *> parts = {make_up(gimple_call_fn(call), depth)};
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        parts.push_back(make_up(gimple_call_arg(call, i), depth));
    return make_up("function_call", parts, gimple_call_return_type(call));
}

/* The value that a call or an assignment computes. */
AstlTree *Translator::make_up(gimple *statement, int depth) {
    if (auto *call = dyn_cast<gcall *>(statement))
        return make_up_call(call, depth);
    if (gimple_assign_single_p(statement) || gimple_assign_cast_p(statement))
        return make_up(gimple_assign_rhs1(statement), depth);
    Vector<AstlTree *> operands;
    for (unsigned i = 1; i < gimple_num_ops(statement); i++)
        operands.push_back(make_up(gimple_op(statement, i), depth));
    return make_up(name_for(gimple_assign_rhs_code(statement)), operands,
                   TREE_TYPE(gimple_assign_lhs(statement)));
}

AstlTree *Translator::make_up(Comparison c) {
    if (c.code == NE_EXPR && integer_zerop(c.right))
        return make_up(c.left);
    return make_up(name_for(c.code), {make_up(c.left), make_up(c.right)}, integer_type_node);
}
