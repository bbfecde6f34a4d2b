/* Unary and binary operations on numbers, and assignments. */
#include "generic/builder.h"
#include "generic/literals.h"

static const char *leaf_name(tree e) {
    if (TREE_CODE(e) == ADDR_EXPR)
        e = TREE_OPERAND(e, 0);
    return DECL_P(e) ? name_of(e) : nullptr;
}

static bool spells(Written token, tree leaf) {
    if (const char *name = leaf_name(leaf))
        return token.is(name);
    if (TREE_CODE(leaf) != INTEGER_CST || !token.is_literal())
        return false;
    std::string spelling = token.spelling();
    return ISDIGIT(spelling[0]) && strtoull(spelling.c_str(), nullptr, 0) == TREE_INT_CST_LOW(leaf);
}

bool is_reversed(tree e, tree left, tree right) {
    location_t caret = get_pure_location(EXPR_LOCATION(e));
    left = without_conversions(left);
    right = without_conversions(right);
    for (tree operand : {left, right}) {
        location_t own = get_pure_location(EXPR_LOCATION(operand));
        if (is_real(own) && own != caret)
            return precedes(own, caret) == (operand == right);
    }
    Written before = written_at(caret) - 1, after = before + 2;
    while (before.is(")"))
        before = before - 1;
    while (after.is("("))
        after = after + 1;
    return (spells(after, left) || spells(before, right)) && !spells(before, left) &&
           !spells(after, right);
}

/* The bits of the result that a narrower type keeps depend only on as many bits of the operands. */
static bool is_modular(tree_code code) {
    return code == PLUS_EXPR || code == MINUS_EXPR || code == MULT_EXPR || code == LSHIFT_EXPR ||
           code == NEGATE_EXPR || code == BIT_NOT_EXPR;
}

static bool is_shift(tree_code code) {
    return code == LSHIFT_EXPR || code == RSHIFT_EXPR;
}

/* GCC does an operation in a narrow type when its result is truncated. C would do it in int. */
static bool needs_truncation(tree e, const Use &use) {
    return is_modular(TREE_CODE(e)) && is_narrow(TREE_TYPE(e)) &&
           !truncates_to(use.converted_to, TREE_TYPE(e));
}

struct TreeBuilder::Binary {
    const char *op;
    tree left, right;
    Use left_use, right_use;
    bool negates_right; /* `x - 1` is `x + -1` to GCC */
};

static bool was_subtraction(tree e, const Operator &written) {
    tree right = TREE_OPERAND(e, 1);
    if (TREE_CODE(e) != PLUS_EXPR || TREE_CODE(right) != INTEGER_CST)
        return false;
    wide_int value = wi::to_wide(right);
    if (wi::only_sign_bit_p(value))
        return is_narrow(TREE_TYPE(right)) && (written.is("-") || written.is("-="));
    return wi::neg_p(value) && !written.is("+") && !written.is("+=");
}

TreeBuilder::Binary TreeBuilder::read_binary(tree e, const Operator &written, const Use &operand) {
    tree type = TREE_TYPE(e);
    Binary b = {operator_name(TREE_CODE(e)), TREE_OPERAND(e, 0),      TREE_OPERAND(e, 1),
                operand.at(Slot::BEFORE),    operand.at(Slot::AFTER), was_subtraction(e, written)};
    if (is_narrow(type) && is_modular(TREE_CODE(e))) {
        b.left_use = b.left_use.as_value(type);
        b.right_use = b.right_use.as_value(is_shift(TREE_CODE(e)) ? NULL_TREE : type);
    } else if (is_shift(TREE_CODE(e))) {
        b.left_use = b.left_use.promoting(b.left);
        b.right_use = b.right_use.as_value(integer_type_node);
    } else {
        /* A negated constant is small again. */
        tree right = b.negates_right ? integer_one_node : b.right;
        std::tie(b.left_use, b.right_use) =
            arithmetic_uses(type, b.left, right, b.left_use, b.right_use);
    }
    if (b.negates_right)
        b.op = "-";
    return b;
}

AstlTree *TreeBuilder::right_operand(const Binary &b) {
    if (!b.negates_right)
        return expression(b.right, b.right_use);
    return integer_literal(unit, -widest_int::from(wi::to_wide(b.right), SIGNED),
                           TREE_TYPE(b.right), b.right_use.within, b.right_use.by_value);
}

AstlTree *TreeBuilder::binary(tree e, const Use &use) {
    if (needs_truncation(e, use))
        return cast(e, e, use);
    Frame made = frame(e, use);
    Operator written = operator_of(e, use);
    Binary b = read_binary(e, written, made.operand);
    bool is_swapped = commutative_tree_code(TREE_CODE(e)) && !b.negates_right && written.is(b.op) &&
                      is_reversed(e, b.left, b.right);
    if (is_swapped)
        std::swap(b.left_use.within, b.right_use.within);
    AstlTree *left = expression(b.left, b.left_use);
    AstlTree *right = right_operand(b);
    return is_swapped ? finish(made, b.op, {right, left}) : finish(made, b.op, {left, right});
}

AstlTree *TreeBuilder::unary(tree e, const Use &use) {
    if (needs_truncation(e, use))
        return cast(e, e, use);
    Frame made = frame(e, use);
    tree operand = TREE_OPERAND(e, 0);
    const char *op = operator_name(TREE_CODE(e));
    if (UNARY_CLASS_P(e)) {
        Use inner = is_narrow(TREE_TYPE(e)) ? made.operand.as_value(TREE_TYPE(e))
                                            : made.operand.promoting(operand);
        return finish(made, op, {expression(operand, inner)});
    }
    AstlTree *node = unit.node(op, {expression(operand, made.operand)}, made.origin);
    mark(Role::STORE, EXPR_LOCATION(e), keeps_marks ? signature(operand) : 0, node);
    return node;
}

/* ---- Assignments ---------------------------------------------------------------------------- */

AstlTree *TreeBuilder::store(const Frame &frame, const char *op, AstlTree *target,
                             AstlTree *value) {
    AstlTree *node = unit.node(op, {target, value}, frame.origin);
    tree place = TREE_OPERAND(frame.e, 0);
    tree_code source = TREE_CODE(without_wrappers(TREE_OPERAND(frame.e, 1)));
    if (Mark *made =
            mark(Role::STORE, EXPR_LOCATION(frame.e), keeps_marks ? signature(place) : 0, node)) {
        made->is_piecewise = source == CONSTRUCTOR || source == COMPOUND_LITERAL_EXPR;
        made->is_conditional = is_conditional(TREE_OPERAND(frame.e, 1));
    }
    return node;
}

static const char *assignment_name(const char *op) {
    static const char *const names[] = {
        "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="};
    for (const char *name : names)
        if (op && strlen(name) == strlen(op) + 1 && strncmp(name, op, strlen(op)) == 0)
            return name;
    return nullptr;
}

/* Whether `operand` reads `place`, converted as a compound assignment would. */
static bool reads(tree operand, tree place) {
    for (operand = without_wrappers(operand); is_conversion(operand);
         operand = without_wrappers(TREE_OPERAND(operand, 0))) {
        tree to = TREE_TYPE(operand), from = TREE_TYPE(TREE_OPERAND(operand, 0));
        if (size_of(to) < size_of(from) || (FLOAT_TYPE_P(from) && !FLOAT_TYPE_P(to)))
            return false;
    }
    place = without_wrappers(place);
    return operand == place || (TREE_CODE(operand) == TREE_CODE(place) && EXPR_P(place) &&
                                operand_equal_p(operand, place, 0));
}

/* `x = x op y` as `x op= y`, or NULL. */
AstlTree *TreeBuilder::compound_assignment(const Frame &frame, const Operator &written) {
    tree place = TREE_OPERAND(frame.e, 0);
    tree value = shown(TREE_OPERAND(frame.e, 1), frame.operand.as_value(TREE_TYPE(place)));
    if (!BINARY_CLASS_P(value) || TREE_CODE(value) == POINTER_DIFF_EXPR)
        return nullptr;
    bool is_first = reads(TREE_OPERAND(value, 0), place);
    if (TREE_CODE(value) == POINTER_PLUS_EXPR)
        return is_first ? pointer_step(frame, value, written) : nullptr;
    if (!is_first &&
        !(commutative_tree_code(TREE_CODE(value)) && reads(TREE_OPERAND(value, 1), place)))
        return nullptr;
    Binary b = read_binary(value, written, frame.operand);
    const char *op = assignment_name(b.op);
    if (!op || (!is_first && b.negates_right))
        return nullptr;
    if (!is_first) {
        std::swap(b.left, b.right);
        std::swap(b.left_use, b.right_use);
    }
    /* The place cannot take a cast, so the other operand must bring the type. */
    bool is_truncated = truncates_to(TREE_TYPE(place), TREE_TYPE(value)) &&
                        (is_modular(TREE_CODE(value)) || commutative_tree_code(TREE_CODE(value)));
    if (is_truncated && !is_shift(TREE_CODE(value)))
        b.right_use = b.right_use.as_value(TREE_TYPE(value));
    else if (is_conversion(shown(b.left, b.left_use)) && !is_truncated) {
        if (is_shift(TREE_CODE(value)) || !written.is_known())
            return nullptr;
        b.right_use = b.right_use.exactly();
    }
    b.right_use = b.right_use.at(written.is(op) ? Slot::VALUE : Slot::ANYWHERE);
    AstlTree *operand = right_operand(b);
    return store(frame, op, expression(place, frame.operand.at(Slot::BEFORE)), operand);
}

AstlTree *TreeBuilder::assignment(tree e, const Use &use) {
    Frame made = frame(e, use);
    Operator written = operator_of(e, use);
    tree place = TREE_OPERAND(e, 0);
    if (AstlTree *node = written.is("=") ? nullptr : compound_assignment(made, written))
        return node;
    Use slot = made.operand.at(written.is("=") ? Slot::VALUE : Slot::ANYWHERE);
    AstlTree *value = expression(TREE_OPERAND(e, 1), slot.as_value(TREE_TYPE(place)));
    return store(made, "=", expression(place, made.operand.at(Slot::BEFORE)), value);
}
