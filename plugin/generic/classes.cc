/* What only C++ has: `new`, `delete`, `throw`, virtual calls, and initialisers that GCC has made
   statements of their own. */
#include "generic/classes.h"

#include "generic/builder.h"

bool is_call(const_tree e) {
    return TREE_CODE(e) == CALL_EXPR || TREE_CODE(e) == AGGR_INIT_EXPR;
}

tree virtual_method(tree reference) {
    tree bases = TYPE_BINFO(class_of_virtual_call(reference));
    tree entry = bases ? BINFO_VIRTUALS(bases) : NULL_TREE;
    for (uint64_t slot = TREE_INT_CST_LOW(OBJ_TYPE_REF_TOKEN(reference)); entry && slot > 0; slot--)
        entry = TREE_CHAIN(entry);
    return entry && TREE_CODE(TREE_VALUE(entry)) == FUNCTION_DECL ? TREE_VALUE(entry) : NULL_TREE;
}

static tree called_function(tree e) {
    tree pointer = TREE_CODE(e) == CALL_EXPR ? CALL_EXPR_FN(e) : NULL_TREE;
    if (pointer && TREE_CODE(pointer) == OBJ_TYPE_REF)
        return is_named_virtual_call(pointer) ? virtual_method(pointer) : NULL_TREE;
    tree function = pointer && TREE_CODE(pointer) == ADDR_EXPR ? TREE_OPERAND(pointer, 0) : nullptr;
    return function && TREE_CODE(function) == FUNCTION_DECL ? function : NULL_TREE;
}

bool is_named_virtual_call(tree pointer) {
    return TREE_CODE(pointer) == OBJ_TYPE_REF &&
           TREE_CODE(OBJ_TYPE_REF_TOKEN(pointer)) == INTEGER_CST && class_of_virtual_call(pointer);
}

bool is_deleting_destructor(tree function) {
    return DECL_CXX_DESTRUCTOR_P(function) && id_equal(DECL_NAME(function), "__dt_del ");
}

bool is_constructor_or_destructor(const_tree function) {
    return function && (DECL_CXX_CONSTRUCTOR_P(function) || DECL_CXX_DESTRUCTOR_P(function));
}

tree cloned_function(tree function) {
    bool is_clone = is_constructor_or_destructor(function);
    return is_clone && !is_deleting_destructor(function) ? DECL_ABSTRACT_ORIGIN(function) : nullptr;
}

/* GCC chains the clones behind their original. With virtual bases, their parameters differ. */
tree base_object_twin(tree function) {
    tree original = TREE_CODE(function) == FUNCTION_DECL ? cloned_function(function) : nullptr;
    for (tree twin = original ? DECL_CHAIN(original) : nullptr;
         twin && TREE_CODE(twin) == FUNCTION_DECL && DECL_ABSTRACT_ORIGIN(twin) == original;
         twin = DECL_CHAIN(twin))
        if ((id_equal(DECL_NAME(twin), "__ct_base ") || id_equal(DECL_NAME(twin), "__dt_base ")) &&
            list_length(TYPE_ARG_TYPES(TREE_TYPE(twin))) ==
                list_length(TYPE_ARG_TYPES(TREE_TYPE(function))))
            return twin;
    return nullptr;
}

static tree core_of(tree e) {
    for (e = without_conversions(e); TREE_CODE(e) == EXPR_STMT && TREE_OPERAND(e, 0);)
        e = without_conversions(TREE_OPERAND(e, 0));
    return e;
}

bool is_new(tree e) {
    tree first = TREE_CODE(e) == COMPOUND_EXPR ? TREE_OPERAND(e, 0) : e;
    if (first != e && TREE_CODE(first) != TARGET_EXPR)
        return false;
    first = core_of(first);
    tree function = called_function(first);
    return function && DECL_IS_OPERATOR_NEW_P(function) && CALL_FROM_NEW_OR_DELETE_P(first);
}

bool is_delete(tree e) {
    if (TREE_CODE(e) != COND_EXPR || !TREE_OPERAND(e, 1) || !is_cplusplus())
        return false;
    tree last = core_of(TREE_OPERAND(e, 1));
    while (TREE_CODE(last) == COMPOUND_EXPR || TREE_CODE(last) == TRY_FINALLY_EXPR)
        last = core_of(TREE_OPERAND(last, 1));
    tree function = called_function(last);
    return function && (is_deleting_destructor(function) ||
                        (DECL_IS_OPERATOR_DELETE_P(function) && CALL_FROM_NEW_OR_DELETE_P(last)));
}

static bool moves_to_other_class(tree e) {
    e = core_of(e);
    tree function = called_function(e);
    if (function)
        return DECL_NAME(function) && id_equal(DECL_NAME(function), "__dynamic_cast");
    tree part = TREE_CODE(e) == ADDR_EXPR ? TREE_OPERAND(e, 0) : NULL_TREE;
    return TREE_CODE(e) == POINTER_PLUS_EXPR ||
           (part && TREE_CODE(part) == COMPONENT_REF && DECL_ARTIFICIAL(TREE_OPERAND(part, 1)));
}

bool is_class_conversion(tree e) {
    tree type = TREE_TYPE(e);
    if (!is_cplusplus() || !type || !POINTER_TYPE_P(type) ||
        !RECORD_OR_UNION_TYPE_P(TREE_TYPE(type)) || !TREE_OPERAND(e, 1) || !TREE_OPERAND(e, 2) ||
        Operator(EXPR_LOCATION(e)).is("?"))
        return false;
    tree test = core_of(TREE_OPERAND(e, 0));
    bool is_not_null = TREE_CODE(test) == NE_EXPR;
    return (is_not_null || TREE_CODE(test) == EQ_EXPR) && integer_zerop(TREE_OPERAND(test, 1)) &&
           POINTER_TYPE_P(TREE_TYPE(TREE_OPERAND(test, 0))) &&
           integer_zerop(core_of(TREE_OPERAND(e, is_not_null ? 2 : 1))) &&
           moves_to_other_class(TREE_OPERAND(e, is_not_null ? 1 : 2));
}

bool is_hidden_parameter(tree parameter) {
    tree name = DECL_NAME(parameter);
    return name && DECL_ARTIFICIAL(parameter) &&
           (id_equal(name, "__in_chrg") || id_equal(name, "__vtt_parm"));
}

bool is_bookkeeping(tree e) {
    e = core_of(e);
    if (TREE_CODE(e) != MODIFY_EXPR && TREE_CODE(e) != INIT_EXPR)
        return false;
    tree target = TREE_OPERAND(e, 0);
    return TREE_CLOBBER_P(TREE_OPERAND(e, 1)) ||
           (TREE_CODE(target) == COMPONENT_REF && DECL_VIRTUAL_P(TREE_OPERAND(target, 1)));
}

tree initialiser_in(tree statement, tree variable) {
    tree e = core_of(statement), function = called_function(e);
    if (TREE_CODE(e) == INIT_EXPR)
        return TREE_OPERAND(e, 0) == variable ? TREE_OPERAND(e, 1) : NULL_TREE;
    if (!function || !DECL_CXX_CONSTRUCTOR_P(function) || call_expr_nargs(e) == 0)
        return NULL_TREE;
    tree object = without_conversions(CALL_EXPR_ARG(e, 0));
    return TREE_CODE(object) == ADDR_EXPR && TREE_OPERAND(object, 0) == variable ? e : NULL_TREE;
}

/* The calls and stores that an expression comes down to, in order. */
void TreeBuilder::add_effects(tree e, const Use &use, Vector<AstlTree *> &effects) {
    e = core_of(e);
    tree_code code = TREE_CODE(e);
    if (code == COMPOUND_EXPR || code == TRY_FINALLY_EXPR || code == TRY_CATCH_EXPR) {
        add_effects(TREE_OPERAND(e, 0), use, effects);
        if (code != TRY_CATCH_EXPR)
            add_effects(TREE_OPERAND(e, 1), use, effects);
    } else if ((code == MODIFY_EXPR || code == INIT_EXPR) && is_temporary(TREE_OPERAND(e, 0))) {
        add_effects(TREE_OPERAND(e, 1), use, effects);
    } else if (is_call(e)) {
        effects.push_back(call(e, use));
    } else if (TREE_SIDE_EFFECTS(e) && !is_bookkeeping(e)) {
        effects.push_back(expression(e, use));
    }
}

AstlTree *TreeBuilder::effects_node(const char *op, tree e, tree effects, const Use &use) {
    Frame made = frame(e, use);
    Vector<AstlTree *> parts;
    /* These calls have no text but the whole expression's. */
    made.operand.parent_location = UNKNOWN_LOCATION;
    add_effects(effects, made.operand, parts);
    return unit.node(op, parts.data(), parts.size(), made.origin);
}

/* The test for null is GCC's, so its fork is tied to the whole expression. */
AstlTree *TreeBuilder::tested_effects(const char *op, tree e, const Use &use, location_t location) {
    Frame made = frame(e, use, location);
    made.operand.parent_location = UNKNOWN_LOCATION;
    Vector<AstlTree *> parts = {
        test(TREE_OPERAND(e, 0), made.operand.at(Slot::ANYWHERE), location)};
    size_t marked = current ? current->marks.size() : 0;
    add_effects(TREE_OPERAND(e, 1), made.operand, parts);
    if (TREE_OPERAND(e, 2))
        add_effects(TREE_OPERAND(e, 2), made.operand, parts);
    AstlTree *node = unit.node(op, parts.data(), parts.size(), made.origin);
    if (marked == 0 || current->marks[marked - 1].role != Role::TEST)
        return node;
    Mark &fork = current->marks[marked - 1];
    fork.node = node;
    tree check = without_conversions(TREE_OPERAND(e, 0));
    auto saved = COMPARISON_CLASS_P(check)
                     ? saved_in.find(without_conversions(TREE_OPERAND(check, 0)))
                     : saved_in.end();
    if (saved != saved_in.end())
        fork.signature = signature(saved->second);
    return node;
}
