#include "graph/statics.h"

#include "generic/classes.h"

/* The values of a longer table are left unknown: no path depends on them one by one. */
static const unsigned MAX_ELEMENTS = 64;

uint32_t operand_size(const_tree type) {
    int64_t size = size_of(type);
    return size < 0 || size > UINT32_MAX ? 0 : static_cast<uint32_t>(size);
}

bool is_number_type(const_tree type) {
    const_tree plain = TYPE_MAIN_VARIANT(type);
    return (INTEGRAL_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type)) &&
           TYPE_PRECISION(type) <= TYPE_PRECISION(integer_type_node) &&
           plain != long_integer_type_node && plain != long_unsigned_type_node;
}

int64_t signed_offset(const_tree constant) {
    return sext_hwi(static_cast<HOST_WIDE_INT>(TREE_INT_CST_LOW(constant)),
                    TYPE_PRECISION(sizetype));
}

AstlOperand constant_operand(tree constant) {
    AstlOperand operand = {};
    if (TREE_CODE(constant) != INTEGER_CST || TYPE_PRECISION(TREE_TYPE(constant)) > 64)
        return operand;
    operand.kind = ASTL_CONSTANT;
    operand.offset = static_cast<int64_t>(TREE_INT_CST_LOW(constant));
    operand.size = operand_size(TREE_TYPE(constant));
    return operand;
}

AstlVariableInfo describe_variable(Unit &unit, tree variable) {
    AstlVariableInfo info = {};
    if (DECL_P(variable) && !is_temporary(variable)) {
        info.name = name_of(variable);
        info.object = unit.object_id(variable);
    }
    info.is_function = TREE_CODE(variable) == FUNCTION_DECL;
    info.size = info.is_function ? 0 : operand_size(TREE_TYPE(variable));
    info.is_aggregate = AGGREGATE_TYPE_P(TREE_TYPE(variable));
    info.is_number = is_number_type(TREE_TYPE(variable));
    info.is_read_only = !DECL_P(variable) ? TREE_CODE(variable) == STRING_CST
                                          : !info.is_function && TREE_READONLY(variable);
    info.is_addressed = DECL_P(variable) ? TREE_ADDRESSABLE(variable) : info.is_read_only;
    return info;
}

/* Asking GCC for a name that it has not yet made could change the names that it makes later, so
   we ask only if calls could not be linked otherwise. */
static const char *link_name(tree declaration, bool is_needed) {
    /* The unit that defines both twins knows them by this one; see with_body. */
    if (is_needed && DECL_EXTERNAL(declaration) && base_object_twin(declaration) &&
        !gimple_has_body_p(declaration))
        declaration = base_object_twin(declaration);
    if (is_needed && TREE_PUBLIC(declaration) && VAR_OR_FUNCTION_DECL_P(declaration))
        decl_assembler_name(declaration);
    if (!TREE_PUBLIC(declaration) || !DECL_ASSEMBLER_NAME_SET_P(declaration))
        return nullptr;
    const char *name = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME_RAW(declaration));
    name += *name == '*';
    return name_of(declaration) && strcmp(name, name_of(declaration)) == 0 ? nullptr : name;
}

/* A constructor or destructor is mostly another name for its twin, which has the body. */
static tree with_body(tree declaration) {
    cgraph_node *node =
        TREE_CODE(declaration) == FUNCTION_DECL ? cgraph_node::get(declaration) : nullptr;
    if (!node || !node->alias || !node->cpp_implicit_alias)
        return declaration;
    if (node->analyzed)
        return node->get_alias_target()->decl;
    return node->alias_target && DECL_P(node->alias_target) ? node->alias_target : declaration;
}

AstlVariable *Statics::find_or_make(tree declaration) {
    declaration = with_body(declaration);
    AstlVariableInfo info = describe_variable(unit, declaration);
    if (TREE_CODE(declaration) == STRING_CST) {
        info.storage = ASTL_LITERAL;
        return astl_variable(unit.source, nullptr, &info);
    }
    AstlVariable *&variable = variables[unit.object_id(declaration)];
    if (variable)
        return variable;
    info.storage = TREE_PUBLIC(declaration) ? ASTL_EXTERNAL : ASTL_STATIC;
    info.link_name = link_name(declaration, unit.needs_link_names);
    if (info.is_function)
        info.is_addressed = trees.is_addressed(declaration);
    info.has_initial_value = VAR_P(declaration) && !DECL_EXTERNAL(declaration) &&
                             !DECL_WEAK(declaration) &&
                             DECL_INITIAL(declaration) != error_mark_node &&
                             !lookup_attribute("alias", DECL_ATTRIBUTES(declaration));
    variable = astl_variable(unit.source, nullptr, &info);
    if (info.has_initial_value && DECL_INITIAL(declaration))
        uninitialised.emplace_back(variable, declaration);
    return variable;
}

AstlVariable *Statics::variable(tree declaration) {
    AstlVariable *result = find_or_make(declaration);
    /* A value may hold the address of another static, and so on for a long way. */
    while (!uninitialised.empty()) {
        auto [next, its_declaration] = uninitialised.back();
        uninitialised.pop_back();
        initialise(next, 0, TREE_TYPE(its_declaration), DECL_INITIAL(its_declaration));
    }
    return result;
}

AstlOperand Statics::constant_address(tree value) {
    AstlOperand operand = {};
    int64_t distance = 0;
    if (TREE_CODE(value) == POINTER_PLUS_EXPR && TREE_CODE(TREE_OPERAND(value, 1)) == INTEGER_CST) {
        distance = signed_offset(TREE_OPERAND(value, 1));
        value = tree_strip_nop_conversions(TREE_OPERAND(value, 0));
    }
    poly_int64 offset = 0;
    tree base = TREE_CODE(value) == ADDR_EXPR
                    ? get_addr_base_and_unit_offset(TREE_OPERAND(value, 0), &offset)
                    : NULL_TREE;
    if (!base || (!VAR_OR_FUNCTION_DECL_P(base) && TREE_CODE(base) != STRING_CST) ||
        !offset.is_constant(&operand.offset))
        return operand;
    operand.kind = ASTL_ADDRESS;
    operand.variable = find_or_make(base);
    operand.offset += distance;
    return operand;
}

/* Where an element of an initialiser starts, or -1 if it has no bytes of its own. */
static int64_t element_offset(const constructor_elt &element, unsigned position) {
    tree index = element.index;
    if (index && TREE_CODE(index) == FIELD_DECL)
        return !DECL_BIT_FIELD(index) && tree_fits_shwi_p(DECL_FIELD_OFFSET(index))
                   ? int_byte_position(index)
                   : -1;
    int64_t size = size_of(TREE_TYPE(element.value));
    if (size < 0 || (index && !tree_fits_shwi_p(index)) || TREE_CODE(element.value) == STRING_CST ||
        raw_bytes(element.value).start)
        return -1;
    return (index ? tree_to_shwi(index) : position) * size;
}

static bool has_plain_parts(tree list) {
    if (TREE_CODE(list) != CONSTRUCTOR || CONSTRUCTOR_NELTS(list) > MAX_ELEMENTS)
        return false;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(list); i++)
        if (element_offset(*CONSTRUCTOR_ELT(list, i), i) < 0)
            return false;
    return true;
}

void Statics::initialise_parts(AstlVariable *variable, int64_t offset, tree list) {
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(list); i++) {
        const constructor_elt &element = *CONSTRUCTOR_ELT(list, i);
        bool is_field = element.index && TREE_CODE(element.index) == FIELD_DECL;
        initialise(variable, offset + element_offset(element, i),
                   TREE_TYPE(is_field ? element.index : element.value), element.value);
    }
}

void Statics::initialise(AstlVariable *variable, int64_t offset, tree type, tree value) {
    value = tree_strip_nop_conversions(value);
    if (has_plain_parts(value)) {
        initialise_parts(variable, offset, value);
    } else if (!integer_zerop(value)) {
        AstlOperand operand =
            TREE_CODE(value) == INTEGER_CST ? constant_operand(value) : constant_address(value);
        astl_initial_value(unit.vm, variable, offset, operand_size(type), &operand);
    }
}
