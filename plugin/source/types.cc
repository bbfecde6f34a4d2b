/* What rules can ask about a type. */
#include "unit.h"

static tree typedef_of(const_tree type) {
    tree name = TYPE_NAME(type);
    return name && TREE_CODE(name) == TYPE_DECL && DECL_ORIGINAL_TYPE(name) ? name : NULL_TREE;
}

static const char *own_name(const_tree type) {
    tree name = TYPE_NAME(TYPE_MAIN_VARIANT(type));
    if (name && TREE_CODE(name) == TYPE_DECL)
        name = DECL_NAME(name);
    return name && !IDENTIFIER_ANON_P(name) ? IDENTIFIER_POINTER(name) : nullptr;
}

static bool has_tag(const_tree type) {
    return RECORD_OR_UNION_TYPE_P(type) || TREE_CODE(type) == ENUMERAL_TYPE;
}

static const char *kind_of(const_tree type) {
    switch (is_bit_precise(type) ? INTEGER_TYPE : TREE_CODE(type)) {
    case VOID_TYPE: return "void";
    case BOOLEAN_TYPE: return "boolean";
    case INTEGER_TYPE: return "integer";
    case REAL_TYPE: return "floating";
    case ENUMERAL_TYPE: return "enum";
    case POINTER_TYPE: return "pointer";
    case REFERENCE_TYPE: return "reference";
    case ARRAY_TYPE: return "array";
    case RECORD_TYPE: return "struct";
    case UNION_TYPE: return "union";
    case FUNCTION_TYPE:
    case METHOD_TYPE: return "function";
    default: return "other";
    }
}

/* ---- Spelling ------------------------------------------------------------------------------- */

static std::string qualifiers(int set) {
    std::string words;
    words += set & TYPE_QUAL_CONST ? "const " : "";
    words += set & TYPE_QUAL_VOLATILE ? "volatile " : "";
    words += set & TYPE_QUAL_ATOMIC ? "_Atomic " : "";
    words += set & TYPE_QUAL_RESTRICT ? "__restrict " : "";
    return words;
}

/* GCC's own names read "long unsigned int", and the types that it makes up have none. */
static std::string integer_name(const_tree type) {
    const struct {
        tree with_sign, without;
        const char *name;
    } standard[] = {{integer_type_node, unsigned_type_node, "int"},
                    {long_integer_type_node, long_unsigned_type_node, "long"},
                    {long_long_integer_type_node, long_long_unsigned_type_node, "long long"},
                    {signed_char_type_node, unsigned_char_type_node, "char"},
                    {short_integer_type_node, short_unsigned_type_node, "short"}};
    tree plain = TYPE_MAIN_VARIANT(type);
    const char *name = nullptr;
    for (const auto &row : standard)
        if (plain == row.with_sign || plain == row.without)
            name = row.name;
    if (!name && own_name(type) && plain != sizetype && plain != ssizetype)
        return own_name(type);
    for (const auto &row : standard)
        if (!name && size_of(type) == size_of(row.with_sign))
            name = row.name;
    name = name ? name : "__int128";
    const char *sign = size_of(type) == 1 ? "signed " : "";
    return (TYPE_UNSIGNED(type) ? "unsigned " : sign) + std::string(name);
}

static std::string base_name(tree type) {
    const char *name = own_name(type);
    if (has_tag(type) && !(name && is_cplusplus()))
        return std::string(kind_of(type)) + " " + (name ? name : "<anonymous>");
    if (is_bit_precise(type))
        return (TYPE_UNSIGNED(type) ? "unsigned _BitInt(" : "_BitInt(") +
               std::to_string(TYPE_PRECISION(type)) + ")";
    switch (TREE_CODE(type)) {
    case BOOLEAN_TYPE: return is_cplusplus() ? "bool" : "_Bool";
    case NULLPTR_TYPE: return is_cplusplus() ? "decltype(nullptr)" : "typeof(nullptr)";
    case INTEGER_TYPE: return integer_name(type);
    case COMPLEX_TYPE: return "_Complex " + type_spelling(TREE_TYPE(type));
    case VECTOR_TYPE:
        return type_spelling(TREE_TYPE(type)) + " __attribute__((vector_size(" +
               std::to_string(size_of(type)) + ")))";
    default: return name ? name : get_tree_code_name(TREE_CODE(type));
    }
}

static std::string array_bound(const_tree type) {
    tree last = TYPE_DOMAIN(type) ? TYPE_MAX_VALUE(TYPE_DOMAIN(type)) : NULL_TREE;
    if (!last)
        return size_of(type) == 0 ? "[0]" : "[]";
    if (TREE_CODE(last) != INTEGER_CST)
        return "[*]";
    return "[" + std::to_string(TREE_INT_CST_LOW(last) + 1) + "]";
}

static std::string parameter_list(const_tree type) {
    std::string list;
    for (tree p = TYPE_ARG_TYPES(type); p && !VOID_TYPE_P(TREE_VALUE(p)); p = TREE_CHAIN(p))
        list += (list.empty() ? "" : ", ") + type_spelling(TREE_VALUE(p));
    if (stdarg_p(type))
        list += ", ...";
    return "(" + (list.empty() && prototype_p(type) ? "void" : list) + ")";
}

std::string type_spelling(tree type) {
    std::string declarator;
    for (; !typedef_of(type); type = TREE_TYPE(type)) {
        if (POINTER_TYPE_P(type)) {
            const char *sign = TREE_CODE(type) == POINTER_TYPE ? "*" : "&";
            declarator.insert(0, sign + qualifiers(TYPE_QUALS(type)));
        } else if (TREE_CODE(type) == ARRAY_TYPE || FUNC_OR_METHOD_TYPE_P(type)) {
            if (declarator[0] == '*' || declarator[0] == '&')
                declarator.insert(0, "(").append(")");
            declarator += TREE_CODE(type) == ARRAY_TYPE ? array_bound(type) : parameter_list(type);
        } else {
            break;
        }
    }
    tree name = typedef_of(type);
    std::string text =
        name && name_of(name)
            ? qualifiers(TYPE_QUALS(type) & ~TYPE_QUALS(TREE_TYPE(name))) + name_of(name)
            : qualifiers(TYPE_QUALS(type)) + base_name(type);
    text += " " + declarator;
    return text.erase(text.find_last_not_of(' ') + 1);
}

/* ---- Methods -------------------------------------------------------------------------------- */

void describe_type(void *data, AstlTypeId id, AstlTypeInfo *info) {
    Unit &unit = *static_cast<Unit *>(data);
    unit.take_back();
    tree type = unit.type(id);
    info->kind = kind_of(type);
    info->spelling = unit.lend(type_spelling(type));
    if (tree name = typedef_of(type)) {
        info->typedef_name = name_of(name);
        info->underlying = unit.type_id(DECL_ORIGINAL_TYPE(name));
    }
    if (has_tag(type))
        info->tag = own_name(type);
    if (POINTER_TYPE_P(type) || TREE_CODE(type) == ARRAY_TYPE || FUNC_OR_METHOD_TYPE_P(type))
        info->target = unit.type_id(TREE_TYPE(type));
    info->size = FUNC_OR_METHOD_TYPE_P(type) ? -1 : size_of(type);
    info->is_signed = (INTEGRAL_TYPE_P(type) || SCALAR_FLOAT_TYPE_P(type)) && !TYPE_UNSIGNED(type);
    info->is_const = TYPE_READONLY(type);
    info->is_volatile = TYPE_VOLATILE(type);
    info->is_variadic = FUNC_OR_METHOD_TYPE_P(type) && stdarg_p(type);
}

static bool describe_field(Unit &unit, tree type, size_t index, AstlMemberInfo *info) {
    for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field)) {
        if (TREE_CODE(field) != FIELD_DECL || index-- > 0)
            continue;
        tree declared = DECL_BIT_FIELD_TYPE(field);
        tree offset = DECL_FIELD_OFFSET(field);
        info->name = name_of(field);
        info->type = unit.type_id(declared ? declared : TREE_TYPE(field));
        info->value = offset && tree_fits_shwi_p(offset) ? int_byte_position(field) : -1;
        return true;
    }
    return false;
}

static tree nth(tree list, size_t index) {
    while (list && index-- > 0)
        list = TREE_CHAIN(list);
    return list;
}

static bool describe_enumerator(Unit &unit, tree type, size_t index, AstlMemberInfo *info) {
    tree entry = nth(TYPE_VALUES(type), index);
    if (!entry)
        return false;
    tree value = TREE_VALUE(entry);
    if (TREE_CODE(value) == CONST_DECL)
        value = DECL_INITIAL(value);
    info->name = IDENTIFIER_POINTER(TREE_PURPOSE(entry));
    info->type = unit.type_id(type);
    if (value && TREE_CODE(value) == INTEGER_CST)
        info->value = static_cast<int64_t>(TREE_INT_CST_LOW(value));
    return true;
}

bool describe_member(void *data, AstlTypeId id, size_t index, AstlMemberInfo *info) {
    Unit &unit = *static_cast<Unit *>(data);
    tree type = TYPE_MAIN_VARIANT(unit.type(id));
    if (RECORD_OR_UNION_TYPE_P(type))
        return describe_field(unit, type, index, info);
    if (TREE_CODE(type) == ENUMERAL_TYPE)
        return describe_enumerator(unit, type, index, info);
    tree parameter = FUNC_OR_METHOD_TYPE_P(type) ? nth(TYPE_ARG_TYPES(type), index) : NULL_TREE;
    if (!parameter || VOID_TYPE_P(TREE_VALUE(parameter)))
        return false;
    info->type = unit.type_id(TREE_VALUE(parameter));
    return true;
}
