#include "generic/conversions.h"

#include "unit.h"

bool is_conversion(const_tree e) {
    tree_code code = TREE_CODE(e);
    return (CONVERT_EXPR_CODE_P(code) || code == FLOAT_EXPR || code == FIX_TRUNC_EXPR ||
            code == NON_LVALUE_EXPR) &&
           TREE_TYPE(e) && TREE_TYPE(TREE_OPERAND(e, 0));
}

static tree wrapped(tree e) {
    switch (TREE_CODE(e)) {
    case SAVE_EXPR:
    case PAREN_EXPR:
    case EXCESS_PRECISION_EXPR:
    case CLEANUP_POINT_EXPR:
    case ANNOTATE_EXPR: return TREE_OPERAND(e, 0);
    case CALL_EXPR:
        return !CALL_EXPR_FN(e) && is_size_annotation(CALL_EXPR_IFN(e)) ? CALL_EXPR_ARG(e, 0)
                                                                        : NULL_TREE;
    case C_MAYBE_CONST_EXPR:
    case TARGET_EXPR: return TREE_OPERAND(e, 1);
    case COMPOUND_EXPR:
        /* `x += f()` calls first, and then uses the saved result. */
        if (TREE_CODE(TREE_OPERAND(e, 0)) == SAVE_EXPR &&
            TREE_CODE(TREE_OPERAND(e, 1)) == MODIFY_EXPR)
            return TREE_OPERAND(e, 1);
        return NULL_TREE;
    /* The size of `new char[n]`. */
    case MULT_EXPR: return integer_onep(TREE_OPERAND(e, 0)) ? TREE_OPERAND(e, 1) : NULL_TREE;
    /* In C++, parentheses around a name. */
    case VIEW_CONVERT_EXPR:
        if (is_cplusplus() && TREE_TYPE(e) == TREE_TYPE(TREE_OPERAND(e, 0)))
            return TREE_OPERAND(e, 0);
        [[fallthrough]];
    default: return location_wrapper_p(e) ? TREE_OPERAND(e, 0) : NULL_TREE;
    }
}

tree without_wrappers(tree e) {
    while (tree inner = wrapped(e))
        e = inner;
    return e;
}

tree without_conversions(tree e) {
    for (e = without_wrappers(e); is_conversion(e);)
        e = without_wrappers(TREE_OPERAND(e, 0));
    return e;
}

bool is_conditional(tree e) {
    tree_code code = TREE_CODE(without_conversions(e));
    return code == COND_EXPR || code == TRUTH_ANDIF_EXPR || code == TRUTH_ORIF_EXPR;
}

bool takes_lowest_bit(tree conversion) {
    tree operand = without_conversions(conversion);
    return TREE_CODE(TREE_TYPE(conversion)) == BOOLEAN_TYPE && !truth_value_p(TREE_CODE(operand)) &&
           TREE_CODE(TREE_TYPE(TREE_OPERAND(conversion, 0))) == INTEGER_TYPE;
}

static bool share_caret(location_t a, location_t b) {
    return get_pure_location(a) == get_pure_location(b);
}

Operator operator_of(tree e, const Use &use) {
    location_t location = EXPR_LOCATION(e);
    return share_caret(location, use.parent_location) ? Operator() : Operator(location);
}

/* `(T){...}` starts like a cast. */
static bool is_compound_literal(tree e) {
    e = without_conversions(e);
    return TREE_CODE(TREE_CODE(e) == ADDR_EXPR ? TREE_OPERAND(e, 0) : e) == COMPOUND_LITERAL_EXPR;
}

bool is_written_cast(tree e, const Use &use) {
    return EXPR_P(e) && TREE_TYPE(e) && operator_of(e, use).is_cast() && !is_compound_literal(e);
}

static bool is_integer(const_tree type) {
    return TREE_CODE(type) == INTEGER_TYPE || TREE_CODE(type) == ENUMERAL_TYPE ||
           is_bit_precise(type);
}

static bool is_arithmetic(const_tree type) {
    return INTEGRAL_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type);
}

bool are_alike(const_tree a, const_tree b) {
    if (POINTER_TYPE_P(a) && POINTER_TYPE_P(b)) {
        a = TREE_TYPE(a);
        b = TREE_TYPE(b);
    } else if (is_integer(a) && is_integer(b)) {
        return TYPE_PRECISION(a) == TYPE_PRECISION(b) && TYPE_UNSIGNED(a) == TYPE_UNSIGNED(b) &&
               is_bit_precise(a) == is_bit_precise(b);
    }
    a = TYPE_MAIN_VARIANT(a);
    b = TYPE_MAIN_VARIANT(b);
    return a == b || (TYPE_CANONICAL(a) && TYPE_CANONICAL(a) == TYPE_CANONICAL(b));
}

/* C does not promote a _BitInt. */
bool is_narrow(const_tree type) {
    return INTEGRAL_TYPE_P(type) && !is_bit_precise(type) &&
           TYPE_PRECISION(type) < TYPE_PRECISION(integer_type_node);
}

bool truncates_to(const_tree converted_to, const_tree type) {
    return converted_to && is_integer(converted_to) && is_integer(type) &&
           TYPE_PRECISION(converted_to) <= TYPE_PRECISION(type);
}

static bool keeps_value(const_tree from, const_tree to) {
    if (INTEGRAL_TYPE_P(from) && INTEGRAL_TYPE_P(to))
        return TYPE_PRECISION(from) < TYPE_PRECISION(to) &&
               (TYPE_UNSIGNED(from) || !TYPE_UNSIGNED(to));
    if (POINTER_TYPE_P(from) && POINTER_TYPE_P(to))
        return VOID_TYPE_P(TREE_TYPE(from)) || VOID_TYPE_P(TREE_TYPE(to));
    return SCALAR_FLOAT_TYPE_P(from) && SCALAR_FLOAT_TYPE_P(to) &&
           TYPE_PRECISION(from) <= TYPE_PRECISION(to);
}

static tree addressed_array(tree e) {
    e = without_wrappers(e);
    tree object = TREE_CODE(e) == ADDR_EXPR ? TREE_OPERAND(e, 0) : NULL_TREE;
    return object && TREE_TYPE(object) && TREE_CODE(TREE_TYPE(object)) == ARRAY_TYPE ? object
                                                                                     : NULL_TREE;
}

static bool is_implied(tree conversion, const Use &use) {
    tree to = TREE_TYPE(conversion);
    tree from = TREE_TYPE(TREE_OPERAND(conversion, 0));
    /* C++ keeps `sizeof(T)` as a conversion to T of nothing. */
    if (!TYPE_P(from))
        return VOID_TYPE_P(to);
    if (VOID_TYPE_P(to) || are_alike(from, to) || (use.by_value && keeps_value(from, to)))
        return true;
    tree array = addressed_array(TREE_OPERAND(conversion, 0));
    if (array && POINTER_TYPE_P(to) && are_alike(TREE_TYPE(to), TREE_TYPE(TREE_TYPE(array))))
        return true;
    if (!use.converted_to || !is_arithmetic(from) || !is_arithmetic(to) ||
        takes_lowest_bit(conversion))
        return false;
    return are_alike(to, use.converted_to) ||
           (INTEGRAL_TYPE_P(from) && truncates_to(use.converted_to, to));
}

/* An implicit conversion of a cast takes the cast's location. */
static bool is_own_cast(tree conversion, const Use &use) {
    tree inner = without_wrappers(TREE_OPERAND(conversion, 0));
    if (is_conversion(inner) && share_caret(EXPR_LOCATION(inner), EXPR_LOCATION(conversion)) &&
        !VOID_TYPE_P(TREE_TYPE(conversion)) && !addressed_array(TREE_OPERAND(inner, 0)))
        return false;
    return is_written_cast(conversion, use);
}

tree shown(tree e, const Use &use) {
    for (e = without_wrappers(e); is_conversion(e) && is_implied(e, use) && !is_own_cast(e, use);)
        e = without_wrappers(TREE_OPERAND(e, 0));
    return e;
}

Use Use::promoting(tree operand) const {
    tree e = without_wrappers(operand);
    if (TREE_CODE(e) == INTEGER_CST || !is_conversion(e))
        return exactly();
    tree from = TREE_TYPE(TREE_OPERAND(e, 0));
    bool is_promotion =
        (is_narrow(from) && are_alike(TREE_TYPE(e), integer_type_node)) ||
        (are_alike(from, float_type_node) && are_alike(TREE_TYPE(e), double_type_node));
    return is_promotion ? as_value() : exactly();
}

/* The type that the printed operand has after promotion. */
static tree printed_type(tree e, const Use &use) {
    e = shown(e, use);
    tree type = TREE_TYPE(e);
    bool is_plain = use.by_value && TREE_CODE(e) == INTEGER_CST && INTEGRAL_TYPE_P(type) &&
                    int_fits_type_p(e, integer_type_node);
    return !type || is_plain || is_narrow(type) ? integer_type_node : type;
}

/* C's usual arithmetic conversions. */
static tree common_type(tree a, tree b) {
    if (!is_arithmetic(a) || !is_arithmetic(b))
        return is_arithmetic(a) ? b : a;
    if (SCALAR_FLOAT_TYPE_P(a) != SCALAR_FLOAT_TYPE_P(b))
        return SCALAR_FLOAT_TYPE_P(a) ? a : b;
    if (TYPE_PRECISION(a) != TYPE_PRECISION(b))
        return TYPE_PRECISION(a) > TYPE_PRECISION(b) ? a : b;
    return TYPE_UNSIGNED(a) ? a : b;
}

std::pair<Use, Use> arithmetic_uses(tree type, tree left, tree right, const Use &left_use,
                                    const Use &right_use) {
    if (!type || is_narrow(type) || POINTER_TYPE_P(type))
        return {left_use.as_value(), right_use.as_value()};
    Use a = left_use.as_value(type), b = right_use.as_value(type);
    tree left_type = printed_type(left, a), right_type = printed_type(right, b);
    if (are_alike(common_type(left_type, right_type), type))
        return {a, b};
    /* A suffix on a constant reads better than a cast. */
    if (CONSTANT_CLASS_P(right) && are_alike(common_type(left_type, type), type))
        return {a, b.exactly()};
    return {a.exactly(), are_alike(common_type(type, right_type), type) ? b : b.exactly()};
}

tree decayed(tree e, const Use &use) {
    if (TREE_CODE(e) != ADDR_EXPR)
        return NULL_TREE;
    tree object = TREE_OPERAND(e, 0);
    bool decays = addressed_array(e) || TREE_CODE(object) == FUNCTION_DECL;
    return decays && !operator_of(e, use).is("&") ? object : NULL_TREE;
}
