/* The items for conditions and switches.
 *
 * A GIMPLE condition may test a temporary that holds a comparison, a hint, or all of `a & b`. The
 * statements that compute it are still waiting, so they can be taken apart into the forks that
 * the source has. */
#include "graph/outliner.h"

/* How far back among the waiting statements an operand is looked for. */
static const int MAX_LOOK_BACK = 64;

/* Only SSA names will do: GCC's other temporaries may be used again later. */
int Outliner::waiting_for(tree value) const {
    int end = static_cast<int>(waiting.size());
    int first = std::max(static_cast<int>(translated), end - MAX_LOOK_BACK);
    for (int i = end - 1; value && TREE_CODE(value) == SSA_NAME && i >= first; i--)
        if (gimple_get_lhs(waiting[i].statement) == value)
            return i;
    return -1;
}

/* The first of the waiting statements that one depends on. */
int Outliner::earliest(int index) const {
    int first = index;
    gimple *statement = waiting[index].statement;
    for (unsigned i = 1; i < gimple_num_ops(statement); i++)
        if (int operand = waiting_for(gimple_op(statement, i)); operand >= 0 && operand < first)
            first = std::min(first, earliest(operand));
    return first;
}

static Comparison is_nonzero(tree value) {
    return {NE_EXPR, value, integer_zero_node};
}

static bool keeps_zeros_apart(gimple *conversion) {
    tree from = TREE_TYPE(gimple_assign_rhs1(conversion)),
         to = TREE_TYPE(gimple_assign_lhs(conversion));
    return (INTEGRAL_TYPE_P(from) || POINTER_TYPE_P(from)) &&
           (INTEGRAL_TYPE_P(to) || POINTER_TYPE_P(to)) &&
           TYPE_PRECISION(from) <= TYPE_PRECISION(to);
}

/* Replaces a test of a temporary by a test of what it was computed from, if it can. */
bool Outliner::look_behind(Condition &condition) {
    Comparison &c = condition.comparison;
    bool tests_zero = (c.code == EQ_EXPR || c.code == NE_EXPR) && integer_zerop(c.right);
    condition.waiting = tests_zero ? waiting_for(c.left) : -1;
    if (condition.waiting < 0)
        return false;
    gimple *statement = waiting[condition.waiting].statement;
    if (std::exchange(c.code, NE_EXPR) == EQ_EXPR)
        condition.is_negated = !condition.is_negated;
    tree_code code = is_gimple_assign(statement) ? gimple_assign_rhs_code(statement) : ERROR_MARK;
    bool is_not = code == BIT_NOT_EXPR && TREE_CODE(TREE_TYPE(c.left)) == BOOLEAN_TYPE;
    if (gimple_call_builtin_p(statement, BUILT_IN_CONSTANT_P))
        c = is_nonzero(integer_zero_node);
    else if (TREE_CODE_CLASS(code) == tcc_comparison)
        c = {code, gimple_assign_rhs1(statement), gimple_assign_rhs2(statement)};
    else if (is_not || (CONVERT_EXPR_CODE_P(code) && keeps_zeros_apart(statement)))
        c = is_nonzero(gimple_assign_rhs1(statement));
    else
        return false;
    condition.is_negated ^= is_not;
    waiting[condition.waiting].is_consumed = true;
    return true;
}

Outliner::Condition Outliner::see_through(Comparison comparison) {
    Condition condition = {comparison};
    while (look_behind(condition)) {
    }
    return condition;
}

/* -1 unless both sides are constants. */
static int constant_truth(Comparison c) {
    if (TREE_CODE(c.left) != INTEGER_CST || TREE_CODE(c.right) != INTEGER_CST ||
        (c.code != EQ_EXPR && c.code != NE_EXPR))
        return -1;
    return tree_int_cst_equal(c.left, c.right) == (c.code == EQ_EXPR);
}

/* GCC sometimes makes a number of `a || b`, only to test it at once. The two ways that set the
   number can go straight to where the test would send them. */
bool Outliner::bypass_test(const Condition &condition, ItemId yes, ItemId no) {
    Comparison c = condition.comparison;
    if (!VAR_P(c.left) || !is_temporary(c.left) || (c.code != NE_EXPR && c.code != EQ_EXPR) ||
        !integer_zerop(c.right) || outline.items[last].kind != Item::LABEL ||
        first_step != translator.steps.size())
        return false;
    Vector<std::pair<Item *, ItemId>> ways;
    for (size_t i = outline.items.size(); i > 0 && outline.items.size() - i < 8; i--) {
        Item &item = outline.items[i - 1];
        if (item.next != last || item.steps.count == 0)
            continue;
        const AstlStep &step = translator.steps[item.steps.first + item.steps.count - 1];
        bool holds = (step.left.offset != 0) == (c.code == NE_EXPR);
        if (step.kind == ASTL_COPY && step.left.kind == ASTL_CONSTANT &&
            step.target.variable == translator.variable(c.left))
            ways.emplace_back(&item, holds != condition.is_negated ? yes : no);
    }
    if (ways.size() != 2)
        return false;
    for (auto [item, target] : ways) {
        item->next = target;
        item->steps.count--;
    }
    return true;
}

/* A fork for a condition that has no parts. */
void Outliner::test(const Condition &condition, location_t location, ItemId yes, ItemId no,
                    gimple *origin) {
    Comparison c = condition.comparison;
    size_t end = origin ? waiting.size() : std::max(waiting_for(c.left), waiting_for(c.right)) + 1;
    split_values(end);
    if (int truth = constant_truth(c); truth >= 0) {
        translate_waiting(end, nullptr);
        outline.items[add(Item::JUMP)].next = truth != condition.is_negated ? yes : no;
        return;
    }
    if (origin &&
        std::all_of(waiting.begin() + static_cast<std::ptrdiff_t>(translated), waiting.end(),
                    [](const Waiting &w) { return w.is_consumed; }) &&
        bypass_test(condition, yes, no))
        return;
    Mark *mark =
        ties.tie(Role::TEST, location, signature(c.left, c.right, &translator.definitions));
    AstlTree *node = reach(mark);
    translate_waiting(end, node);
    translator.start(location, node);
    bool is_opposite = node ? mark->is_negated : condition.is_negated;
    if (!node)
        translator.start(location, node = translator.make_up(c));
    translator.test(c, is_opposite != condition.is_negated);
    ItemId fork = add(Item::FORK, nullptr, node);
    add_branch(fork, {is_opposite ? no : yes});
    add_branch(fork, {is_opposite ? yes : no});
    if (origin)
        tag(origin, fork);
}

/* The forks for a waiting `&&` or `||`. */
void Outliner::split(int index, location_t location, ItemId yes, ItemId no) {
    gimple *statement = waiting[index].statement;
    waiting[index].is_consumed = true;
    size_t start = earliest(index);
    split_values(start);
    translate_waiting(start, nullptr);
    /* GCC may have reordered the operands, but not the statements that compute them. */
    tree first = gimple_assign_rhs1(statement), second = gimple_assign_rhs2(statement);
    int a = waiting_for(first), b = waiting_for(second);
    if (a >= 0 && b >= 0 ? b < a
        : b < 0          ? ties.is_next_test(signature(second, &translator.definitions))
                         : !ties.is_next_test(signature(first, &translator.definitions)))
        std::swap(first, second);
    bool is_and = gimple_assign_rhs_code(statement) == BIT_AND_EXPR;
    ItemId middle = new_item(Item::LABEL);
    branch(is_nonzero(first), location, is_and ? middle : yes, is_and ? no : middle, nullptr);
    add_label(middle);
    branch(is_nonzero(second), gimple_location(statement), yes, no, nullptr);
}

/* `origin` is the GIMPLE condition, if this is all of it. */
void Outliner::branch(Comparison comparison, location_t location, ItemId yes, ItemId no,
                      gimple *origin) {
    Condition condition = see_through(comparison);
    int index = condition.waiting;
    gimple *source = index >= 0 ? waiting[index].statement : nullptr;
    bool is_hinted = source && is_gimple_call(source) && is_hint(gimple_call_fndecl(source));
    if (!is_hinted && !(source && waiting[index].is_logic)) {
        test(condition, location, yes, no, origin);
        return;
    }
    if (condition.is_negated)
        std::swap(yes, no);
    waiting[index].is_consumed = true;
    if (is_hinted) {
        branch(is_nonzero(gimple_call_arg(source, 0)), location, yes, no, origin);
        return;
    }
    if (origin)
        tag(origin, add(Item::SILENT));
    split(index, location, yes, no);
}

/* Makes forks of each `&&` and `||`, among the first `end` waiting, that is used as a number. */
void Outliner::split_values(size_t end) {
    for (size_t i = translated; i < end; i++) {
        if (!waiting[i].is_logic || waiting[i].is_consumed || waiting[i].is_logic_operand)
            continue;
        gimple *statement = waiting[i].statement;
        ItemId yes = new_item(Item::LABEL), no = new_item(Item::LABEL),
               after = new_item(Item::LABEL);
        split(static_cast<int>(i), gimple_location(statement), yes, no);
        for (ItemId outcome : {yes, no}) {
            add_label(outcome);
            translator.start(gimple_location(statement), nullptr);
            translator.copy(
                gimple_assign_lhs(statement),
                constant_operand(outcome == yes ? boolean_true_node : boolean_false_node));
            outline.items[add(Item::JUMP)].next = after;
        }
        add_label(after);
        translator.definitions.put(gimple_assign_lhs(statement), nullptr);
    }
}

void Outliner::fork(gcond *statement) {
    ItemId yes = label_item(gimple_cond_true_label(statement));
    ItemId no = label_item(gimple_cond_false_label(statement));
    branch({gimple_cond_code(statement), gimple_cond_lhs(statement), gimple_cond_rhs(statement)},
           gimple_location(statement), yes, no, statement);
    waiting.clear();
    translated = 0;
}

void Outliner::switch_statement(gswitch *statement) {
    tree value = gimple_switch_index(statement);
    AstlTree *node = begin(Role::SWITCH, statement, signature(value, &translator.definitions));
    if (!node)
        translator.start(gimple_location(statement), node = translator.make_up(value));
    translator.use(ASTL_SWITCH, value);
    ItemId fork = add(Item::SWITCH, nullptr, node);
    for (unsigned i = 0; i < gimple_switch_num_labels(statement); i++) {
        tree label = gimple_switch_label(statement, i);
        Branch branch = {label_item(CASE_LABEL(label))};
        if (tree low = CASE_LOW(label)) {
            branch.low = static_cast<int64_t>(TREE_INT_CST_LOW(low));
            branch.high =
                static_cast<int64_t>(TREE_INT_CST_LOW(CASE_HIGH(label) ? CASE_HIGH(label) : low));
            branch.is_negative = tree_int_cst_sgn(low) < 0;
        }
        add_branch(fork, branch);
    }
    tag(statement, fork);
}
