/* Expressions: the dispatch, and those kinds that have no file of their own. */
#include "generic/builder.h"
#include "generic/classes.h"
#include "generic/literals.h"
#include "generic/stack.h"

const char *operator_name(tree_code code) {
    switch (code) {
    case PLUS_EXPR:
    case POINTER_PLUS_EXPR: return "+";
    case MINUS_EXPR:
    case POINTER_DIFF_EXPR: return "-";
    case MULT_EXPR: return "*";
    case TRUNC_DIV_EXPR:
    case EXACT_DIV_EXPR:
    case RDIV_EXPR: return "/";
    case TRUNC_MOD_EXPR: return "%";
    case LSHIFT_EXPR: return "<<";
    case RSHIFT_EXPR: return ">>";
    case BIT_AND_EXPR:
    case TRUTH_AND_EXPR: return "&";
    case BIT_IOR_EXPR:
    case TRUTH_OR_EXPR: return "|";
    case BIT_XOR_EXPR:
    case TRUTH_XOR_EXPR: return "^";
    case LT_EXPR: return "<";
    case LE_EXPR: return "<=";
    case GT_EXPR: return ">";
    case GE_EXPR: return ">=";
    case EQ_EXPR: return "==";
    case NE_EXPR: return "!=";
    case NEGATE_EXPR: return "unary-";
    case BIT_NOT_EXPR: return "~";
    case TRUTH_NOT_EXPR: return "!";
    case PREINCREMENT_EXPR: return "prefix++";
    case PREDECREMENT_EXPR: return "prefix--";
    case POSTINCREMENT_EXPR: return "postfix++";
    case POSTDECREMENT_EXPR: return "postfix--";
    default: return nullptr;
    }
}

TreeBuilder::Frame TreeBuilder::frame(tree e, const Use &use) {
    return frame(e, use, EXPR_LOCATION(e));
}

TreeBuilder::Frame TreeBuilder::frame(tree e, const Use &use, location_t location) {
    /* Folding hands a node's location down to the nodes that it makes. */
    bool is_own = is_real(location) && location != use.parent_location;
    AstlSiteId site = is_own ? unit.sites.add(Sites::EXPRESSION, location, use.within)
                             : unit.sites.add(Sites::PART, UNKNOWN_LOCATION, use.within);
    tree type = CODE_CONTAINS_STRUCT(TREE_CODE(e), TS_TYPED) ? TREE_TYPE(e) : NULL_TREE;
    return {e, {site, unit.type_id(type), 0}, {{site}, is_own ? location : use.parent_location}};
}

AstlTree *TreeBuilder::finish(const Frame &frame, const char *op,
                              std::initializer_list<AstlTree *> operands, Role role) {
    AstlTree *node = unit.node(op, operands, frame.origin);
    if (keeps_marks && (role != Role::VALUE || EXPR_HAS_LOCATION(frame.e)))
        mark(role, EXPR_LOCATION(frame.e), role == Role::ACCESS ? signature(frame.e) : 0, node);
    return node;
}

AstlTree *TreeBuilder::expression(tree e, const Use &use) {
    AstlTree *node = nullptr;
    one_level_deeper([&] {
        tree inner = shown(e, use), bare = e;
        while (!is_conversion(inner) && is_conversion(bare))
            bare = TREE_OPERAND(bare, 0);
        auto temporary = VAR_P(inner) ? saved_in.find(inner) : saved_in.end();
        if (TREE_CODE(bare) == SAVE_EXPR &&
            (bare == e || (TREE_SIDE_EFFECTS(TREE_OPERAND(bare, 0)) && seen_saves.count(bare))))
            node = saved(bare, TREE_OPERAND(bare, 0), use);
        else if (temporary != saved_in.end())
            node = saved(inner, temporary->second, use);
        else
            node = shown_expression(inner, use);
    });
    return node;
}

/* `a, b`. Where `delete` and a call through a member pointer need a value twice, GCC 14 and later
   first put it in a temporary. That is read as the SAVE_EXPR of the versions before. */
AstlTree *TreeBuilder::sequence(tree e, const Use &use) {
    tree first = TREE_OPERAND(e, 0), second = TREE_OPERAND(e, 1);
    if (is_cplusplus() && is_bookkeeping(first))
        return expression(second, use);
    while (is_conversion(first))
        first = TREE_OPERAND(first, 0);
    if (TREE_CODE(first) == TARGET_EXPR && POINTER_TYPE_P(TREE_TYPE(first)) && is_cplusplus()) {
        saved_in[TARGET_EXPR_SLOT(first)] = TARGET_EXPR_INITIAL(first);
        location_t place = EXPR_HAS_LOCATION(second) ? EXPR_LOCATION(second) : EXPR_LOCATION(e);
        return is_delete(second) ? tested_effects("delete", second, use, place)
                                 : expression(second, use);
    }
    Frame made = frame(e, use);
    AstlTree *left = expression(TREE_OPERAND(e, 0), made.operand.at(Slot::BEFORE));
    return finish(made, ",", {left, expression(second, made.operand.at(Slot::AFTER))});
}

/* GCC evaluates a SAVE_EXPR once, however often it stands in the tree. To repeat it would repeat
   its effects, and to repeat those within it would take exponential time. */
AstlTree *TreeBuilder::saved(tree e, tree value, const Use &use) {
    if (seen_saves.insert(e).second)
        return expression(value, use);
    if (is_repeating || TREE_SIDE_EFFECTS(value))
        return unit.node("save_expr", {}, frame(e, use).origin);
    is_repeating = true;
    AstlTree *node = expression(value, use);
    is_repeating = false;
    return node;
}

AstlTree *TreeBuilder::name(tree declaration, const Use &use) {
    const char *word = name_of(declaration);
    if (!word || is_temporary(declaration))
        return unit.node("computed_value", {}, frame(declaration, use).origin);
    return unit.identifier(declaration,
                           unit.sites.add(Sites::NAME, UNKNOWN_LOCATION, use.within, word));
}

AstlTree *TreeBuilder::shown_expression(tree e, const Use &use) {
    if (DECL_P(e))
        return name(e, use);
    if (TYPE_P(e))
        return type_name(unit, e, use.within.parent);
    switch (TREE_CODE(e)) {
    case INTEGER_CST:
        return integer_literal(unit, wi::to_widest(e), TREE_TYPE(e), use.within, use.by_value);
    case REAL_CST: return floating_literal(unit, e, use.within);
    case STRING_CST: return string_literal(unit, e, frame(e, use).origin.site);
    case CONSTRUCTOR: return initialiser_list(e, use);
    default: break;
    }
    if (is_conversion(e) && takes_lowest_bit(e)) {
        Frame made = frame(with_own_place(e, use), use);
        AstlTree *one = integer_literal(unit, 1, integer_type_node, made.operand.within, true);
        return finish(made, "&", {expression(TREE_OPERAND(e, 0), made.operand.as_value()), one});
    }
    if (is_conversion(e))
        return cast(e, TREE_OPERAND(e, 0), use);
    /* A cast that GCC has folded into its operand leaves only its location. */
    if (!is_call(e) && is_written_cast(e, use))
        return cast(e, e, use);
    return operation(e, use);
}

AstlTree *TreeBuilder::operation(tree e, const Use &use) {
    if (is_cplusplus() && is_new(e))
        return effects_node("new", e, e, use);
    switch (TREE_CODE(e)) {
    case CALL_EXPR:
    case AGGR_INIT_EXPR: return call(e, use);
    case THROW_EXPR: return effects_node("throw", e, TREE_OPERAND(e, 0), use);
    case MODIFY_EXPR:
    case INIT_EXPR: return assignment(e, use);
    case COMPONENT_REF: return member(e, use);
    case INDIRECT_REF:
    case ARRAY_REF: return dereference(e, use);
    case ADDR_EXPR: return address(e, use);
    case POINTER_PLUS_EXPR: return pointer_sum(e, use);
    case POINTER_DIFF_EXPR:
    case EXACT_DIV_EXPR: return pointer_difference(e, use);
    case COND_EXPR:
        if (is_delete(e))
            return tested_effects("delete", e, use, EXPR_LOCATION(e));
        return is_class_conversion(e) ? tested_effects("class_conversion", e, use, EXPR_LOCATION(e))
                                      : conditional(e, use);
    case COMPOUND_LITERAL_EXPR: return compound_literal(e, use);
    case BIND_EXPR:
    case STATEMENT_LIST: return statement_expression(e, use);
    case TRUTH_XOR_EXPR: return binary(e, use);
    case COMPOUND_EXPR: return sequence(e, use);
    default: break;
    }
    if (truth_value_p(TREE_CODE(e))) {
        Truth wanted;
        wanted.is_condition = use.converted_to && TREE_CODE(use.converted_to) == BOOLEAN_TYPE;
        return shown_truth(with_own_place(e, use), use, wanted);
    }
    if (!operator_name(TREE_CODE(e)))
        return other(e, use);
    return BINARY_CLASS_P(e) ? binary(e, use) : unary(e, use);
}

AstlTree *TreeBuilder::cast(tree e, tree operand, const Use &use) {
    Frame made = frame(e, use);
    made.operand.parent_location = EXPR_LOCATION(e);
    AstlTree *inner = expression(operand, made.operand.at(Slot::AFTER).as_value(TREE_TYPE(e)));
    return finish(made, "cast_expression",
                  {type_name(unit, TREE_TYPE(e), made.origin.site), inner});
}

static tree function_of(tree call) {
    return TREE_OPERAND(call, 1);
}

enum { FIRST_ARGUMENT = 3 };

static Vector<tree> parameter_types(tree call) {
    Vector<tree> types;
    tree pointer = function_of(call) ? TREE_TYPE(function_of(call)) : NULL_TREE;
    if (!pointer || !POINTER_TYPE_P(pointer) || !FUNC_OR_METHOD_TYPE_P(TREE_TYPE(pointer)))
        return types;
    for (tree p = TYPE_ARG_TYPES(TREE_TYPE(pointer)); p && !VOID_TYPE_P(TREE_VALUE(p));
         p = TREE_CHAIN(p))
        types.push_back(TREE_VALUE(p));
    return types;
}

AstlTree *TreeBuilder::callee(const Frame &call) {
    tree pointer = function_of(call.e);
    if (!pointer)
        return unit.leaf("internal_function", internal_fn_name(CALL_EXPR_IFN(call.e)), call.origin);
    tree function = is_named_virtual_call(pointer) ? virtual_method(pointer) : decayed(pointer, {});
    return expression(function ? function : pointer, call.operand);
}

/* `hinted` is for __builtin_expect in a condition, whose first argument is what is tested. */
AstlTree *TreeBuilder::call(tree e, const Use &use, const Truth *hinted) {
    Frame made = frame(e, use);
    int count = TREE_OPERAND_LENGTH(e) - FIRST_ARGUMENT;
    Vector<tree> types = parameter_types(e);
    Vector<AstlTree *> parts(count + 1);
    location_t location = use.outer_call ? use.outer_call : EXPR_LOCATION(e);
    parts[0] = callee(made);
    for (int step = 0; step < count; step++) {
        int i = PUSH_ARGS_REVERSED ? count - 1 - step : step;
        tree argument = TREE_OPERAND(e, FIRST_ARGUMENT + i);
        Use slot = made.operand.at(Slot::ARGUMENT, i);
        slot = static_cast<size_t>(i) < types.size() ? slot.as_value(types[i])
                                                     : slot.promoting(argument);
        if (TREE_CODE(argument) == CALL_EXPR)
            slot.outer_call = location;
        parts[i + 1] =
            hinted && i == 0 ? truth(argument, slot, *hinted) : expression(argument, slot);
    }
    AstlTree *node = unit.node("function_call", parts.data(), parts.size(), made.origin);
    mark(Role::CALL, location, keeps_marks ? call_signature(function_of(e), count) : 0, node);
    return node;
}

/* GCC negates the condition to put the simpler value last. */
static bool has_swapped_values(tree e) {
    location_t colon = EXPR_LOCATION(e);
    return Operator(colon).is(":") && is_reversed(e, TREE_OPERAND(e, 1), TREE_OPERAND(e, 2));
}

/* `a ?: b` tests and yields one saved value. */
static bool omits_middle(tree e) {
    tree condition = TREE_OPERAND(e, 0), value = TREE_OPERAND(e, 1);
    while (is_conversion(value))
        value = TREE_OPERAND(value, 0);
    return TREE_CODE(value) == SAVE_EXPR && TREE_CODE(condition) == NE_EXPR &&
           TREE_OPERAND(condition, 0) == value && integer_zerop(TREE_OPERAND(condition, 1));
}

AstlTree *TreeBuilder::conditional(tree e, const Use &use) {
    tree first = TREE_OPERAND(e, 1), second = TREE_OPERAND(e, 2);
    if (!first || !second)
        return statement_expression(e, use);
    /* If GCC has folded another operator into the two values, it may have left that one's place. */
    Operator written(EXPR_LOCATION(e));
    bool is_own = !written.is_known() || written.is(":") || written.is("?") || written.is_cast();
    Frame made = frame(e, use, is_own ? EXPR_LOCATION(e) : UNKNOWN_LOCATION);
    bool is_short = omits_middle(e);
    bool is_swapped = !is_short && has_swapped_values(e);
    Use before = made.operand.at(Slot::BEFORE), after = made.operand.at(Slot::AFTER);
    AstlTree *condition = truth(TREE_OPERAND(e, 0), before, {EXPR_LOCATION(e), true, is_swapped});
    auto [first_use, second_use] = arithmetic_uses(
        TREE_TYPE(e), first, second, is_swapped ? after : before, is_swapped ? before : after);
    /* GCC moves the conversion of the result into both values. */
    if (use.converted_to && INTEGRAL_TYPE_P(use.converted_to) &&
        are_alike(use.converted_to, TREE_TYPE(e)) && TREE_CODE(first) == INTEGER_CST &&
        TREE_CODE(second) == INTEGER_CST)
        first_use = first_use.as_value(), second_use = second_use.as_value();
    AstlTree *a = is_short ? empty(made.origin.site) : expression(first, first_use);
    AstlTree *b = expression(second, second_use);
    if (is_swapped)
        std::swap(a, b);
    return finish(made, "conditional_expression", {condition, a, b});
}

static tree next_named_field(tree field) {
    while (field &&
           (TREE_CODE(field) != FIELD_DECL || (!DECL_NAME(field) && DECL_BIT_FIELD_TYPE(field))))
        field = DECL_CHAIN(field);
    return field;
}

/* A value gets a designator only where it does not follow the one before. */
AstlTree *TreeBuilder::initialiser_list(tree e, const Use &use) {
    Frame made = frame(e, use);
    if (std::string bytes; read_embedded_bytes(e, bytes))
        return string_literal(unit, bytes, TREE_TYPE(e), made.origin.site);
    tree type = TREE_TYPE(e);
    bool is_record = type && RECORD_OR_UNION_TYPE_P(type);
    tree next_field = is_record ? next_named_field(TYPE_FIELDS(type)) : NULL_TREE;
    uint64_t next_index = 0;
    Vector<AstlTree *> values;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(e); i++) {
        tree index = CONSTRUCTOR_ELT(e, i)->index, value = CONSTRUCTOR_ELT(e, i)->value;
        bool is_field = index && TREE_CODE(index) == FIELD_DECL;
        bool is_number = index && tree_fits_uhwi_p(index);
        bool follows =
            !index || index == next_field || (is_number && tree_to_uhwi(index) == next_index);
        RawBytes raw = raw_bytes(value);
        auto byte = [&](int at) {
            char c = raw.start[at];
            int number = TYPE_UNSIGNED(TREE_TYPE(value)) ? static_cast<unsigned char>(c)
                                                         : static_cast<signed char>(c);
            return integer_literal(unit, number, TREE_TYPE(value), made.operand.within, true);
        };
        AstlTree *node =
            raw.start ? byte(0) : expression(value, made.operand.as_value(TREE_TYPE(value)));
        if (!follows) {
            Frame designation = frame(value, made.operand);
            AstlTree *key = expression(
                index, made.operand.at(is_field ? Slot::MEMBER : Slot::ANYWHERE).as_value());
            node = unit.node("designation", {key, node}, designation.origin);
        }
        values.push_back(node);
        for (int at = 1; at < raw.count; at++)
            values.push_back(byte(at));
        next_field = is_field ? next_named_field(DECL_CHAIN(index)) : NULL_TREE;
        next_index = is_number ? tree_to_uhwi(index) + std::max(raw.count, 1) : UINT64_MAX;
    }
    return unit.node("{}", values.data(), values.size(), made.origin);
}

AstlTree *TreeBuilder::compound_literal(tree e, const Use &use) {
    Frame made = frame(e, use);
    tree value = DECL_INITIAL(COMPOUND_LITERAL_EXPR_DECL(e));
    AstlTree *list = value ? expression(value, made.operand.as_value(TREE_TYPE(e))) : nullptr;
    if (!value || TREE_CODE(value) != CONSTRUCTOR)
        list = unit.node("{}", &list, value ? 1 : 0, frame(e, made.operand).origin);
    return finish(made, "compound_literal",
                  {type_name(unit, TREE_TYPE(e), made.origin.site), list});
}

static Vector<tree> operands_of(tree e) {
    Vector<tree> operands;
    if (EXPR_P(e))
        for (int i = VL_EXP_CLASS_P(e) ? 1 : 0; i < TREE_OPERAND_LENGTH(e); i++)
            operands.push_back(TREE_OPERAND(e, i));
    if (TREE_CODE(e) == COMPLEX_CST)
        operands = {TREE_REALPART(e), TREE_IMAGPART(e)};
    if (TREE_CODE(e) == VECTOR_CST && VECTOR_CST_NELTS(e).is_constant())
        for (unsigned i = 0; i < vector_cst_encoded_nelts(e); i++)
            operands.push_back(VECTOR_CST_ENCODED_ELT(e, i));
    if (TREE_CODE(e) == TREE_VEC)
        for (int i = 0; i < TREE_VEC_LENGTH(e); i++)
            operands.push_back(TREE_VEC_ELT(e, i));
    for (tree item = e; item && TREE_CODE(item) == TREE_LIST; item = TREE_CHAIN(item))
        operands.insert(operands.end(), {TREE_PURPOSE(item), TREE_VALUE(item)});
    operands.erase(std::remove(operands.begin(), operands.end(), NULL_TREE), operands.end());
    return operands;
}

static bool is_statement(tree e) {
    return TREE_CODE(e) == STATEMENT_LIST || TREE_CODE(e) == BIND_EXPR || STATEMENT_CLASS_P(e) ||
           TREE_CODE(e) == EXPR_STMT;
}

/* A node named after its tree code. */
AstlTree *TreeBuilder::other(tree e, const Use &use) {
    Frame made = frame(e, use);
    Vector<AstlTree *> operands;
    for (tree operand : operands_of(e))
        operands.push_back(
            is_statement(operand) && STATEMENT_CLASS_P(e)
                ? body(operand, made.origin.site, {})
                : expression(operand, CONSTANT_CLASS_P(operand) && REFERENCE_CLASS_P(e)
                                          ? made.operand.as_value()
                                          : made.operand));
    AstlTree *node =
        unit.node(get_tree_code_name(TREE_CODE(e)), operands.data(), operands.size(), made.origin);
    if (EXPR_P(e))
        mark(TREE_CODE(e) == ASM_EXPR ? Role::ASSEMBLY : Role::VALUE, EXPR_LOCATION(e), 0, node);
    return node;
}
