/* Truth values. GCC compares every condition with zero, moves each `!` inwards until it is gone,
   and puts constants on the right. */
#include "generic/builder.h"
#include "generic/literals.h"
#include "generic/stack.h"
#include "source/definitions.h"

static bool is_and(tree e) {
    return TREE_CODE(e) == TRUTH_ANDIF_EXPR || TREE_CODE(e) == TRUTH_AND_EXPR;
}

/* When optimising, GCC drops the jump of `&&` and `||` if the right side is cheap. */
static bool is_logic(tree e) {
    tree_code code = TREE_CODE(e);
    if (code != TRUTH_AND_EXPR && code != TRUTH_OR_EXPR)
        return code == TRUTH_ANDIF_EXPR || code == TRUTH_ORIF_EXPR;
    Operator written(EXPR_LOCATION(e));
    tree right = TREE_OPERAND(e, 1);
    /* A value that both sides compare is saved, which counts as an effect. */
    bool repeats = COMPARISON_CLASS_P(right) && TREE_CODE(TREE_OPERAND(right, 0)) == SAVE_EXPR &&
                   !TREE_SIDE_EFFECTS(TREE_OPERAND(TREE_OPERAND(right, 0), 0)) &&
                   CONSTANT_CLASS_P(TREE_OPERAND(right, 1));
    return (repeats || !TREE_SIDE_EFFECTS(right)) && !written.is("&") && !written.is("|");
}

static bool is_zero_test(tree e) {
    return (TREE_CODE(e) == EQ_EXPR || TREE_CODE(e) == NE_EXPR) &&
           (integer_zerop(TREE_OPERAND(e, 1)) || real_zerop(TREE_OPERAND(e, 1)));
}

/* The call in `__builtin_expect(...) != 0`, or NULL. */
static tree tested_hint(tree e) {
    tree call = is_zero_test(e) ? without_conversions(TREE_OPERAND(e, 0)) : NULL_TREE;
    return call && TREE_CODE(call) == CALL_EXPR && is_hint(get_callee_fndecl(call)) ? call
                                                                                    : NULL_TREE;
}

static uint32_t test_signature(tree e) {
    while (TREE_CODE(e) == TRUTH_NOT_EXPR)
        e = without_wrappers(TREE_OPERAND(e, 0));
    return COMPARISON_CLASS_P(e) ? signature(TREE_OPERAND(e, 0), TREE_OPERAND(e, 1), nullptr)
                                 : signature(e);
}

/* From GCC 13 on, a test that C converts to bool has the place where its line starts. */
tree TreeBuilder::with_own_place(tree e, const Use &use) {
    location_t location = EXPR_LOCATION(e);
    if (is_cplusplus() || TREE_CODE(TREE_TYPE(e)) != BOOLEAN_TYPE || !is_real(location) ||
        outside_macros(location) != get_pure_location(location) || !tracks_macros() ||
        Operator(location).is_known())
        return e;
    tree copy = copy_node(e);
    SET_EXPR_LOCATION(copy, unit.sites.test_in(use.within));
    return copy;
}

AstlTree *TreeBuilder::truth(tree e, const Use &use, Truth wanted) {
    tree bare = without_conversions(e);
    e = truth_value_p(TREE_CODE(bare)) ? bare : shown(e, use.as_value());
    bool wraps_logic = (TREE_CODE(e) == TRUTH_NOT_EXPR || is_zero_test(e)) &&
                       is_logic(without_conversions(TREE_OPERAND(e, 0)));
    bool is_leaf = !is_logic(e) && !tested_hint(e) && !wraps_logic;
    bool is_marked = is_leaf && std::exchange(wanted.is_tested, false);
    AstlTree *node = nullptr;
    one_level_deeper([&] { node = shown_truth(e, use, wanted); });
    if (is_marked && keeps_marks && !CONSTANT_CLASS_P(e))
        if (Mark *made = mark(Role::TEST, wanted.fork, test_signature(e), node))
            made->is_negated = wanted.is_negated;
    return node;
}

AstlTree *TreeBuilder::shown_truth(tree e, const Use &use, Truth wanted) {
    if (TREE_CODE(e) == TRUTH_NOT_EXPR) {
        wanted.is_negated = !wanted.is_negated;
        if (!wanted.is_negated)
            return truth(TREE_OPERAND(e, 0), use, wanted);
        Frame made = frame(e, use);
        wanted.is_negated = false;
        wanted.is_condition = true;
        return finish(made, "!", {truth(TREE_OPERAND(e, 0), made.operand, wanted)});
    }
    bool is_comparison = COMPARISON_CLASS_P(e);
    if (!is_comparison && !is_logic(e)) {
        if (wanted.is_negated)
            return negation(e, use, wanted, false);
        return truth_value_p(TREE_CODE(e)) ? binary(e, use) : expression(e, use.as_value());
    }
    Operator written = operator_of(e, use);
    if (written.is("!") || written.is("!!"))
        return negation(e, use, wanted, written.is("!!"));
    return is_comparison ? comparison(e, use, wanted) : logic(e, use, wanted);
}

/* `!` over the opposite of what is wanted, or `!!` over the same. */
AstlTree *TreeBuilder::negation(tree e, const Use &use, Truth wanted, bool is_double) {
    Frame made = frame(e, use);
    made.origin.type = unit.type_id(integer_type_node);
    wanted.is_condition = true;
    if (is_double)
        return finish(made, "!",
                      {negation(e, made.operand,
                                {wanted.fork, wanted.is_tested, !wanted.is_negated}, false)});
    wanted.is_negated = !wanted.is_negated;
    return finish(made, "!", {shown_truth(e, made.operand, wanted)});
}

AstlTree *TreeBuilder::logic(tree e, const Use &use, Truth wanted) {
    Frame made = frame(e, use);
    location_t own = EXPR_HAS_LOCATION(e) ? EXPR_LOCATION(e) : wanted.fork;
    Truth first = {wanted.is_tested ? wanted.fork : own, true, wanted.is_negated};
    AstlTree *left = truth(TREE_OPERAND(e, 0), made.operand.at(Slot::BEFORE), first);
    AstlTree *right =
        truth(TREE_OPERAND(e, 1), made.operand.at(Slot::AFTER), {own, true, wanted.is_negated});
    bool has_jump = TREE_CODE(e) == TRUTH_ANDIF_EXPR || TREE_CODE(e) == TRUTH_ORIF_EXPR;
    return finish(made, is_and(e) != wanted.is_negated ? "&&" : "||", {left, right},
                  has_jump ? Role::VALUE : Role::LOGIC);
}

/* `x` or `!x` for a comparison of `x` with zero. */
AstlTree *TreeBuilder::zero_test(tree e, const Use &use, Truth wanted, bool holds_for_zero) {
    if (holds_for_zero)
        return negation(e, use, wanted, false);
    if (is_logic(without_conversions(TREE_OPERAND(e, 0))))
        return truth(TREE_OPERAND(e, 0), use, {wanted.fork, wanted.is_tested});
    tree hint = tested_hint(e);
    if (!hint || !wanted.is_tested)
        return expression(TREE_OPERAND(e, 0), use.as_value());
    Truth argument = {wanted.fork, true};
    return call(hint, use, &argument);
}

static tree_code written_comparison(const Operator &written) {
    for (tree_code code : {LT_EXPR, LE_EXPR, GT_EXPR, GE_EXPR, EQ_EXPR, NE_EXPR})
        if (written.is(operator_name(code)))
            return code;
    return ERROR_MARK;
}

namespace {

/* A way to write a comparison, with a constant on the right that is larger by `delta`. */
struct Form {
    tree_code code;
    int delta;
};

} // namespace

static Vector<Form> equivalent_forms(tree_code code, tree right) {
    Vector<Form> forms = {{code, 0}};
    tree type = TREE_TYPE(right);
    if (TREE_CODE(right) != INTEGER_CST || !INTEGRAL_TYPE_P(type))
        return forms;
    if (TYPE_UNSIGNED(type) && integer_zerop(right) && (code == EQ_EXPR || code == NE_EXPR)) {
        code = code == EQ_EXPR ? LE_EXPR : GT_EXPR;
        forms.push_back({code, 0});
    }
    if (wi::to_wide(right) == wi::max_value(type) && (code == EQ_EXPR || code == NE_EXPR)) {
        code = code == EQ_EXPR ? GE_EXPR : LT_EXPR;
        forms.push_back({code, 0});
    }
    int delta = code == LE_EXPR || code == GT_EXPR ? 1 : -1;
    if (code == EQ_EXPR || code == NE_EXPR ||
        !wi::fits_to_tree_p(wi::to_widest(right) + delta, type))
        return forms;
    tree_code other = code == LE_EXPR   ? LT_EXPR
                      : code == LT_EXPR ? LE_EXPR
                      : code == GT_EXPR ? GE_EXPR
                                        : GT_EXPR;
    forms.push_back({other, delta});
    return forms;
}

AstlTree *TreeBuilder::comparison(tree e, const Use &use, Truth wanted) {
    tree left = TREE_OPERAND(e, 0), right = TREE_OPERAND(e, 1);
    tree_code code = TREE_CODE(e);
    if (wanted.is_negated) {
        bool may_be_nan = TREE_TYPE(left) && HONOR_NANS(left);
        code = may_be_nan && code != EQ_EXPR && code != NE_EXPR
                   ? ERROR_MARK
                   : invert_tree_comparison(code, false);
    }
    if (code == ERROR_MARK)
        return negation(e, use, wanted, false);
    if (!operator_name(code))
        return other(e, use);
    Operator written = operator_of(e, use);
    tree_code as_written = written_comparison(written);
    bool is_bare = as_written == ERROR_MARK || tested_hint(e);
    if (is_zero_test(e) && is_bare && wanted.is_condition)
        return zero_test(e, use, wanted, code == EQ_EXPR);

    Form form = {code, 0};
    bool is_swapped = false;
    for (Form candidate : equivalent_forms(code, right)) {
        if (as_written != candidate.code && as_written != swap_tree_comparison(candidate.code))
            continue;
        form = {as_written, candidate.delta};
        is_swapped = as_written == EQ_EXPR || as_written == NE_EXPR ? is_reversed(e, left, right)
                                                                    : as_written != candidate.code;
        break;
    }
    Frame made = frame(e, use);
    auto [left_use, right_use] = arithmetic_uses(
        TREE_TYPE(left), left, right, made.operand.at(is_swapped ? Slot::AFTER : Slot::BEFORE),
        made.operand.at(is_swapped ? Slot::BEFORE : Slot::AFTER));
    AstlTree *a = expression(left, left_use);
    AstlTree *b = form.delta == 0
                      ? expression(right, right_use)
                      : integer_literal(unit, wi::to_widest(right) + form.delta, TREE_TYPE(right),
                                        right_use.within, right_use.by_value);
    return finish(made, operator_name(form.code), {is_swapped ? b : a, is_swapped ? a : b});
}
