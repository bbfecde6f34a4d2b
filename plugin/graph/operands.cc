/* GIMPLE's operands as places: a variable, or what one points to, with an offset and a size. */
#include "graph/steps.h"

bool stores_to_temporary(tree target) {
    while (handled_component_p(target) || TREE_CODE(target) == WITH_SIZE_EXPR)
        target = TREE_OPERAND(target, 0);
    return is_temporary(target);
}

AstlVariable *Translator::variable(tree declaration) {
    if (TREE_CODE(declaration) == STRING_CST || TREE_CODE(declaration) == FUNCTION_DECL ||
        (VAR_P(declaration) && is_global_var(declaration)))
        return statics.variable(declaration);
    bool existed = false;
    AstlVariable *&known = locals.get_or_insert(declaration, &existed);
    if (existed)
        return known;
    AstlVariableInfo info = describe_variable(unit, declaration);
    info.storage = TREE_CODE(declaration) == PARM_DECL ? ASTL_PARAMETER
                   : is_temporary(declaration)         ? ASTL_TEMPORARY
                                                       : ASTL_LOCAL;
    if (info.storage == ASTL_LOCAL)
        new_locals.push_back(declaration);
    return known = astl_variable(unit.source, function, &info);
}

static AstlOperand whole(AstlVariable *variable, tree type) {
    AstlOperand operand = {};
    operand.kind = ASTL_PLACE;
    operand.variable = variable;
    operand.size = FUNC_OR_METHOD_TYPE_P(type) ? 0 : operand_size(type);
    operand.is_aggregate = AGGREGATE_TYPE_P(type);
    operand.is_number = is_number_type(type);
    return operand;
}

AstlOperand Translator::temporary(tree type, bool is_addressed) {
    AstlVariableInfo info = {};
    info.is_addressed = is_addressed;
    info.size = operand_size(type);
    info.is_aggregate = AGGREGATE_TYPE_P(type);
    return whole(astl_variable(unit.source, function, &info), type);
}

static AstlOperand number(int64_t value) {
    AstlOperand operand = constant_operand(size_zero_node);
    operand.offset = value;
    return operand;
}

/* The place that lies `bytes` after `base`. */
AstlOperand Translator::displaced(AstlOperand base, const AstlOperand &bytes) {
    AstlOperand pointer = temporary(ptr_type_node);
    base.kind = ASTL_ADDRESS;
    add(ASTL_ADD, ptr_type_node, pointer, base, bytes);
    pointer.is_indirect = true;
    pointer.is_volatile = base.is_volatile;
    return pointer;
}

AstlOperand Translator::member(tree reference) {
    AstlOperand object = place(TREE_OPERAND(reference, 0));
    tree field = TREE_OPERAND(reference, 1);
    if (!DECL_FIELD_OFFSET(field) || !tree_fits_shwi_p(DECL_FIELD_OFFSET(field)))
        return displaced(object, {});
    object.offset += int_byte_position(field);
    if (DECL_BIT_FIELD_TYPE(field)) {
        object.first_bit = TREE_INT_CST_LOW(DECL_FIELD_BIT_OFFSET(field)) % BITS_PER_UNIT;
        object.bit_count = TREE_INT_CST_LOW(DECL_SIZE(field));
        /* There, GCC counts from the most significant bit. */
        if (BYTES_BIG_ENDIAN)
            object.first_bit = -(object.first_bit + object.bit_count) & (BITS_PER_UNIT - 1);
    }
    return object;
}

AstlOperand Translator::element(tree reference) {
    tree array = TREE_OPERAND(reference, 0), index = TREE_OPERAND(reference, 1);
    AstlOperand base = place(array);
    int64_t size = size_of(TREE_TYPE(TREE_TYPE(array)));
    if (size >= 0 && TREE_CODE(index) == INTEGER_CST) {
        base.offset =
            static_cast<int64_t>(base.offset + static_cast<uint64_t>(signed_offset(index)) * size);
        return base;
    }
    AstlOperand wide = temporary(sizetype), bytes = temporary(sizetype);
    add(ASTL_CONVERT, sizetype, wide, operand(index));
    add(ASTL_MULTIPLY, sizetype, bytes, wide, size >= 0 ? number(size) : AstlOperand{});
    if (base.is_indirect)
        base.written = written(array);
    return displaced(base, bytes);
}

AstlOperand Translator::pointee(tree reference) {
    tree pointer = TREE_OPERAND(reference, 0);
    AstlOperand result = {};
    if (TREE_CODE(pointer) == ADDR_EXPR) {
        result = place(TREE_OPERAND(pointer, 0));
    } else {
        if (CONSTANT_CLASS_P(pointer)) {
            result = temporary(TREE_TYPE(pointer));
            add(ASTL_COPY, TREE_TYPE(pointer), result, constant_operand(pointer));
        } else {
            result = whole(variable(pointer), TREE_TYPE(pointer));
        }
        result.is_indirect = true;
    }
    if (TREE_CODE(reference) != INDIRECT_REF)
        result.offset += signed_offset(TREE_OPERAND(reference, 1));
    return result;
}

/* In bytes, from the first to the last that holds any of the bits. */
static uint32_t bits_span(uint64_t first, uint64_t count) {
    return (first % BITS_PER_UNIT + count + BITS_PER_UNIT - 1) / BITS_PER_UNIT;
}

static uint32_t access_size(tree reference) {
    tree second = EXPR_P(reference) && TREE_OPERAND_LENGTH(reference) > 1
                      ? TREE_OPERAND(reference, 1)
                      : nullptr;
    if (TREE_CODE(reference) == COMPONENT_REF && DECL_BIT_FIELD_TYPE(second))
        return bits_span(TREE_INT_CST_LOW(DECL_FIELD_BIT_OFFSET(second)),
                         TREE_INT_CST_LOW(DECL_SIZE(second)));
    return FUNC_OR_METHOD_TYPE_P(TREE_TYPE(reference)) ? 0 : operand_size(TREE_TYPE(reference));
}

AstlOperand Translator::place(tree reference) {
    AstlOperand result = {};
    tree type = TREE_TYPE(reference);
    switch (TREE_CODE(reference)) {
    case VAR_DECL:
    case PARM_DECL:
    case RESULT_DECL:
    case FUNCTION_DECL:
    case SSA_NAME:
    case STRING_CST: result = whole(variable(reference), type); break;
    case COMPONENT_REF: result = member(reference); break;
    case ARRAY_REF:
    case ARRAY_RANGE_REF: result = element(reference); break;
    case MEM_REF:
    case INDIRECT_REF: result = pointee(reference); break;
    case REALPART_EXPR:
    case IMAGPART_EXPR:
    case VIEW_CONVERT_EXPR:
    case WITH_SIZE_EXPR:
        result = place(TREE_OPERAND(reference, 0));
        result.offset += TREE_CODE(reference) == IMAGPART_EXPR ? size_of(type) : 0;
        break;
    case BIT_FIELD_REF:
        result = place(TREE_OPERAND(reference, 0));
        result.offset +=
            static_cast<int64_t>(TREE_INT_CST_LOW(TREE_OPERAND(reference, 2)) / BITS_PER_UNIT);
        result.is_volatile |= TREE_INT_CST_LOW(TREE_OPERAND(reference, 2)) % BITS_PER_UNIT != 0;
        break;
    default:
        /* A label or a constant: a place whose contents are not known. */
        result = temporary(VOID_TYPE_P(type) ? char_type_node : type);
        add(ASTL_CLOBBER, type, result, {});
    }
    result.size = access_size(reference);
    result.is_aggregate = AGGREGATE_TYPE_P(type);
    result.is_number = is_number_type(type);
    /* On a function, the same bit means that it does not return. */
    result.is_volatile |= TREE_THIS_VOLATILE(reference) && TREE_CODE(reference) != FUNCTION_DECL;
    return result;
}

AstlTree *Translator::written_variable(tree variable) {
    AstlObjectId object = unit.object_id(variable);
    for (AstlTree *context : {node, outer})
        if (AstlTree *found = find_identifier(context, object))
            return found;
    return make_up(variable);
}

AstlTree *Translator::written(tree reference) {
    if (is_temporary(reference)) {
        AstlTree **known = names.get(reference);
        return known ? *known : nullptr;
    }
    if (DECL_P(reference))
        return name_of(reference) ? written_variable(reference) : nullptr;
    if (CONSTANT_CLASS_P(reference))
        return nullptr;
    Mark *mark =
        ties.tie(Role::ACCESS, EXPR_HAS_LOCATION(reference) ? EXPR_LOCATION(reference) : location,
                 signature(reference, &definitions));
    return mark ? mark->node : make_up(reference);
}

AstlOperand Translator::operand(tree value) {
    if (!value)
        return {};
    if (TREE_CODE(value) == OBJ_TYPE_REF)
        value = OBJ_TYPE_REF_EXPR(value);
    if (CONSTANT_CLASS_P(value) && TREE_CODE(value) != STRING_CST)
        return constant_operand(value);
    if (TREE_CODE(value) == CONSTRUCTOR) {
        for (unsigned i = 0; i < CONSTRUCTOR_NELTS(value); i++)
            read(CONSTRUCTOR_ELT(value, i)->value);
        return CONSTRUCTOR_NELTS(value) == 0 ? number(0) : AstlOperand{};
    }
    bool is_address = TREE_CODE(value) == ADDR_EXPR;
    tree reference = is_address ? TREE_OPERAND(value, 0) : value;
    AstlOperand result = place(reference);
    result.written = written(reference);
    if (is_address)
        result.kind = ASTL_ADDRESS;
    return result;
}
