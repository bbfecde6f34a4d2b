/* GIMPLE's statements as steps. */
#include "graph/steps.h"

void Translator::start(location_t at, AstlTree *own, AstlTree *enclosing) {
    location = at;
    node = own ? own : ties.node_at(at);
    outer = enclosing;
}

static bool is_scalar(const_tree type) {
    return (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) && TYPE_PRECISION(type) <= 64;
}

void Translator::add(AstlStepKind kind, tree type, const AstlOperand &target,
                     const AstlOperand &left, const AstlOperand &right, unsigned variant) {
    AstlStep step = {};
    step.kind = kind;
    step.target = target;
    step.left = left;
    step.right = right;
    step.written = node ? node : outer ? outer : left.written ? left.written : target.written;
    step.variant = static_cast<uint16_t>(variant);
    if (type && is_scalar(type)) {
        step.bits = TYPE_PRECISION(type);
        step.is_pointer = POINTER_TYPE_P(type);
        step.is_signed = !step.is_pointer && !TYPE_UNSIGNED(type);
    }
    steps.push_back(step);
}

static bool is_assignment_of(const gimple *statement, tree_code code) {
    return statement && is_gimple_assign(statement) && gimple_assign_rhs_code(statement) == code &&
           is_temporary(gimple_assign_lhs(statement));
}

/* Of a part of a struct, or of all of a small one. */
static bool loads_word(const gimple *statement) {
    return is_assignment_of(statement, BIT_FIELD_REF) ||
           (is_assignment_of(statement, VIEW_CONVERT_EXPR) &&
            RECORD_OR_UNION_TYPE_P(TREE_TYPE(TREE_OPERAND(gimple_assign_rhs1(statement), 0))));
}

/* The constant that the statement tests `value` to be equal or unequal to, or NULL. */
static tree compared_constant(const gimple *statement, tree value) {
    if (!statement || !(is_gimple_assign(statement) || gimple_code(statement) == GIMPLE_COND))
        return NULL_TREE;
    tree_code code = gimple_expr_code(statement);
    unsigned first = is_gimple_assign(statement) ? 1 : 0;
    if ((code != EQ_EXPR && code != NE_EXPR) || gimple_op(statement, first) != value)
        return NULL_TREE;
    tree constant = gimple_op(statement, first + 1);
    return tree_fits_uhwi_p(constant) ? constant : NULL_TREE;
}

/* To test neighbouring bit-fields, GCC may load a word, mask it and compare it, where it loads one
   byte to test one of them. The tests are related only if they read the same place, so the three
   statements are read as working on one byte where they can be. Returns its rank, from the least
   significant, or -1. */
static int only_byte_tested(const gimple *masking) {
    if (!is_assignment_of(masking, BIT_AND_EXPR) || !loads_word(masking->prev) ||
        gimple_assign_rhs1(masking) != gimple_assign_lhs(masking->prev))
        return -1;
    tree mask = gimple_assign_rhs2(masking);
    tree wanted = compared_constant(masking->next, gimple_assign_lhs(masking));
    if (!wanted || !tree_fits_uhwi_p(mask) || integer_zerop(mask))
        return -1;
    uint64_t bits = tree_to_uhwi(mask) | tree_to_uhwi(wanted);
    int byte = ctz_hwi(bits) / BITS_PER_UNIT;
    return floor_log2(bits) / BITS_PER_UNIT == byte ? byte : -1;
}

/* The mask or the constant that goes with it, for that byte alone. */
static void narrow_constant(AstlOperand &constant, const gimple *masking) {
    if (int byte = only_byte_tested(masking); byte > 0)
        constant.offset = static_cast<uint8_t>(constant.offset >> (byte * BITS_PER_UNIT));
}

void Translator::compare(const AstlOperand &target, Comparison c) {
    tree type = TREE_TYPE(c.left);
    AstlOperand left = operand(c.left), right = operand(c.right);
    if (gimple **definition = definitions.get(c.left))
        narrow_constant(right, *definition);
    if (c.code == GT_EXPR || c.code == GE_EXPR) {
        std::swap(left, right);
        c.code = swap_tree_comparison(c.code);
    }
    switch (is_scalar(type) ? c.code : ERROR_MARK) {
    case EQ_EXPR: add(ASTL_EQUAL, type, target, left, right); break;
    case NE_EXPR: add(ASTL_NOT_EQUAL, type, target, left, right); break;
    case LT_EXPR: add(ASTL_LESS, type, target, left, right); break;
    case LE_EXPR: add(ASTL_LESS_OR_EQUAL, type, target, left, right); break;
    default: add(ASTL_COMPUTE, boolean_type_node, target, left, right, c.code);
    }
}

void Translator::test(Comparison c, bool is_negated) {
    if (is_scalar(TREE_TYPE(c.left))) {
        compare({}, {is_negated ? invert_tree_comparison(c.code, false) : c.code, c.left, c.right});
        return;
    }
    /* With NaNs, the opposite of `<` is not `>=`. */
    AstlOperand holds = temporary(boolean_type_node);
    compare(holds, c);
    add(is_negated ? ASTL_EQUAL : ASTL_NOT_EQUAL, boolean_type_node, {}, holds,
        constant_operand(boolean_false_node));
}

static AstlStepKind step_kind(tree_code code) {
    switch (code) {
    CASE_CONVERT:
        return ASTL_CONVERT;
    case PLUS_EXPR:
    case POINTER_PLUS_EXPR: return ASTL_ADD;
    case MINUS_EXPR:
    case POINTER_DIFF_EXPR: return ASTL_SUBTRACT;
    case MULT_EXPR: return ASTL_MULTIPLY;
    case BIT_AND_EXPR: return ASTL_BIT_AND;
    case BIT_IOR_EXPR: return ASTL_BIT_OR;
    case BIT_XOR_EXPR: return ASTL_BIT_XOR;
    default: return ASTL_COMPUTE;
    }
}

void Translator::operation(gassign *statement, const AstlOperand &target) {
    tree_code code = gimple_assign_rhs_code(statement);
    tree type = TREE_TYPE(gimple_assign_lhs(statement)), first = gimple_assign_rhs1(statement);
    AstlOperand left = operand(first), right = operand(gimple_assign_rhs2(statement));
    narrow_constant(right, statement);
    if (tree third = gimple_assign_rhs3(statement)) {
        AstlOperand rest = temporary(type);
        add(ASTL_COMPUTE, type, rest, right, operand(third), code);
        right = rest;
    }
    if (!is_scalar(type) || !is_scalar(TREE_TYPE(first)))
        add(ASTL_COMPUTE, type, target, left, right, code);
    else if (code == NEGATE_EXPR)
        add(ASTL_SUBTRACT, type, target, constant_operand(integer_zero_node), left);
    else if (code == BIT_NOT_EXPR && INTEGRAL_TYPE_P(type)) {
        AstlOperand ones = constant_operand(integer_minus_one_node);
        if (TYPE_UNSIGNED(type))
            ones.offset = static_cast<int64_t>(UINT64_MAX >> (64 - TYPE_PRECISION(type)));
        add(ASTL_BIT_XOR, type, target, left, ones);
    } else
        add(step_kind(code), type, target, left, right, step_kind(code) == ASTL_COMPUTE ? code : 0);
}

void Translator::assignment(gassign *statement) {
    tree target = gimple_assign_lhs(statement), first = gimple_assign_rhs1(statement);
    tree_code code = gimple_assign_rhs_code(statement);
    size_t before = steps.size();
    if (gimple_assign_single_p(statement)) {
        AstlOperand value = operand(first);
        if (int byte = only_byte_tested(statement->next); byte >= 0) {
            value.offset += BYTES_BIG_ENDIAN ? value.size - 1 - byte : byte;
            value.size = 1;
        }
        copy(target, value);
    } else if (TREE_CODE_CLASS(code) == tcc_comparison && !VECTOR_TYPE_P(TREE_TYPE(target)))
        compare(operand(target), {code, first, gimple_assign_rhs2(statement)});
    else
        operation(statement, operand(target));
    /* A temporary that is loaded or converted goes by the name of its source. */
    bool is_same_value = gimple_assign_load_p(statement) || gimple_assign_copy_p(statement) ||
                         CONVERT_EXPR_CODE_P(code);
    if (steps.size() > before && is_same_value && is_temporary(target) && definitions.get(target) &&
        *definitions.get(target) == statement && steps.back().left.written &&
        steps.back().left.kind == ASTL_PLACE)
        name(target, steps.back().left.written);
}

void Translator::copy(tree target, const AstlOperand &value) {
    add(ASTL_COPY, TREE_TYPE(target), operand(target), value);
}

void Translator::read(tree value) {
    add(ASTL_COPY, TREE_TYPE(value), temporary(TREE_TYPE(value)), operand(value));
}

void Translator::clobber(tree target) {
    add(ASTL_CLOBBER, TREE_TYPE(target), operand(target), {});
}

void Translator::use(AstlStepKind kind, tree value) {
    add(kind, value ? TREE_TYPE(value) : NULL_TREE, {}, operand(value));
}

void Translator::set_up_result(tree result) {
    if (!result || !DECL_BY_REFERENCE(result) || !POINTER_TYPE_P(TREE_TYPE(result)))
        return;
    built_result = temporary(TREE_TYPE(TREE_TYPE(result)), true);
    AstlOperand address = built_result;
    address.kind = ASTL_ADDRESS;
    copy(result, address);
}

void Translator::return_value(tree value) {
    if (value && built_result.variable)
        add(ASTL_RETURN, NULL_TREE, {}, built_result);
    else
        use(ASTL_RETURN, value);
}

void Translator::silent_call(gcall *call) {
    tree target = gimple_call_lhs(call), callee = gimple_call_fndecl(call);
    if (is_automatic_initialiser(call) || gimple_call_internal_p(call, IFN_ASAN_MARK))
        return;
    bool passes_on = is_hint(callee) || is_size_annotation(call);
    if (passes_on || gimple_call_builtin_p(call, BUILT_IN_CONSTANT_P)) {
        /* Without optimisation GCC takes __builtin_constant_p for 0, so do the same with it. */
        AstlOperand value =
            passes_on ? operand(gimple_call_arg(call, 0)) : constant_operand(integer_zero_node);
        if (target)
            copy(target, value);
        return;
    }
    bool writes = !(gimple_call_flags(call) & (ECF_CONST | ECF_PURE));
    for (unsigned i = 0; i < gimple_call_num_args(call); i++)
        if (AstlOperand argument = operand(gimple_call_arg(call, i)); argument.variable)
            add(writes ? ASTL_CLOBBER : ASTL_COMPUTE, sizetype, temporary(sizetype), argument);
    if (target)
        clobber(target);
}

/* `asm("" : "=r"(to) : "0"(from))` only hides a copy from the optimiser. */
static bool is_hidden_copy(const gasm *statement) {
    if (*gimple_asm_string(statement) || gimple_asm_ninputs(statement) != 1 ||
        gimple_asm_noutputs(statement) != 1 || gimple_asm_nclobbers(statement) != 0)
        return false;
    tree input = gimple_asm_input_op(statement, 0);
    return strcmp(TREE_STRING_POINTER(TREE_VALUE(TREE_PURPOSE(input))), "0") == 0 &&
           is_scalar(TREE_TYPE(TREE_VALUE(input))) &&
           is_scalar(TREE_TYPE(TREE_VALUE(gimple_asm_output_op(statement, 0))));
}

void Translator::assembly(gasm *statement) {
    if (is_hidden_copy(statement)) {
        tree output = TREE_VALUE(gimple_asm_output_op(statement, 0));
        AstlOperand input = operand(TREE_VALUE(gimple_asm_input_op(statement, 0)));
        add(ASTL_CONVERT, TREE_TYPE(output), place(output), input);
        return;
    }
    for (unsigned i = 0; i < gimple_asm_ninputs(statement); i++)
        add(ASTL_CLOBBER, sizetype, temporary(sizetype),
            operand(TREE_VALUE(gimple_asm_input_op(statement, i))));
    for (unsigned i = 0; i < gimple_asm_noutputs(statement); i++)
        clobber(TREE_VALUE(gimple_asm_output_op(statement, i)));
}

AstlStep Translator::lifetime(AstlStepKind kind, tree local, AstlTree *declaration) {
    AstlStep step = {};
    step.kind = kind;
    step.target = place(local);
    step.target.written = find_identifier(declaration, unit.object_id(local));
    step.written = declaration;
    return step;
}
