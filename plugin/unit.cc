#include "unit.h"

#include "source/definitions.h"

uint32_t TreeNumbers::number(tree key, tree value) {
    bool existed = false;
    uint32_t &number = numbers.get_or_insert(key, &existed);
    if (!existed) {
        values.push_back(value);
        number = values.size();
        if (key != value)
            other_keys.push_back(key);
    }
    return number;
}

void TreeNumbers::mark() const {
    for (const Vector<tree> *trees : {&values, &other_keys})
        for (tree kept : *trees)
            gt_ggc_m_9tree_node(kept);
}

static void describe_site(void *data, AstlSiteId id, AstlSiteInfo *info) {
    Unit &unit = *static_cast<Unit *>(data);
    unit.take_back();
    Vector<const char *> macros;
    for (std::string &name : unit.sites.describe(id, info))
        macros.push_back(unit.lend(std::move(name)));
    info->macros = unit.lend(macros);
    info->macro_count = macros.size();
}

static bool is_system_site(void *data, AstlSiteId id) {
    return in_system_header_at(outside_macros(static_cast<Unit *>(data)->sites.anchor(id)));
}

static const AstlSourceMethods METHODS = {describe_site,   describe_type,      describe_member,
                                          describe_object, describe_attribute, macro_definition};

Unit::Unit(AstlVm *vm) : vm(vm), source(astl_source(vm, &METHODS, this)) {
    astl_set_system_site_test(source, is_system_site);
    AstlTarget target = {static_cast<uint8_t>(POINTER_SIZE_UNITS),
                         static_cast<uint8_t>(size_of(integer_type_node)),
                         !TYPE_UNSIGNED(char_type_node)};
    astl_set_target(source, &target);
}

AstlTypeId Unit::type_id(tree type) {
    return type && TYPE_P(type) ? types.number(type, type) : 0;
}

AstlObjectId Unit::object_id(tree declaration) {
    declaration = as_written(declaration);
    /* In C, an `extern` within a block may get a tree of its own. */
    bool is_linked_by_name = VAR_OR_FUNCTION_DECL_P(declaration) && TREE_PUBLIC(declaration) &&
                             DECL_NAME(declaration) && !is_cplusplus();
    return objects.number(is_linked_by_name ? DECL_NAME(declaration) : declaration, declaration);
}

AstlString *Unit::word(const char *text) {
    bool existed = false;
    AstlString *&interned = words.get_or_insert(text, &existed);
    if (!existed)
        interned = astl_intern(vm, text, strlen(text));
    return interned;
}

AstlString *Unit::numeral(uint64_t value) {
    AstlString *large = nullptr;
    AstlString *&known = value < ARRAY_SIZE(numerals) ? numerals[value] : large;
    if (!known) {
        std::string text = std::to_string(value);
        known = astl_intern(vm, text.data(), text.size());
    }
    return known;
}

static AstlString *&entry(Vector<AstlString *> &table, uint32_t id) {
    if (id >= table.size())
        table.resize(2 * static_cast<size_t>(id) + 1);
    return table[id];
}

AstlString *Unit::spelling_of(tree type) {
    AstlString *&known = entry(spellings, type_id(type));
    if (!known) {
        std::string text = type_spelling(type);
        known = astl_intern(vm, text.data(), text.size());
    }
    return known;
}

AstlTree *Unit::node(const char *op, AstlTree *const *subtrees, size_t count, AstlOrigin origin) {
    return astl_node(source, word(op), subtrees, count, origin);
}

AstlTree *Unit::leaf(const char *op, AstlString *literal, AstlString *text, AstlOrigin origin) {
    return node(op, {astl_token(source, literal, text, {origin.site, origin.type, 0})}, origin);
}

AstlTree *Unit::leaf(const char *op, const std::string &literal, AstlOrigin origin) {
    AstlString *text = astl_intern(vm, literal.data(), literal.size());
    return leaf(op, text, text, origin);
}

AstlTree *Unit::identifier(tree declaration, AstlSiteId site) {
    AstlObjectId object = object_id(declaration);
    AstlString *&known = entry(names, object);
    if (!known) {
        const char *name = name_of(declaration);
        known = name ? astl_intern(vm, name, strlen(name)) : word("");
    }
    return leaf("identifier", known, known, {site, type_id(TREE_TYPE(declaration)), object});
}

const char *Unit::lend(std::string text) {
    lent.push_back(std::move(text));
    return lent.back().c_str();
}

const char *const *Unit::lend(const Vector<const char *> &texts) {
    lent_list = texts;
    return lent_list.data();
}

void Unit::mark() const {
    types.mark();
    objects.mark();
}

bool is_cplusplus() {
    static const bool answer = lang_GNU_CXX();
    return answer;
}

tree as_written(tree declaration) {
    bool is_local = TREE_CODE(declaration) == PARM_DECL || TREE_CODE(declaration) == LABEL_DECL ||
                    (VAR_P(declaration) && !is_global_var(declaration));
    return is_local && is_cplusplus() ? DECL_ORIGIN(declaration) : declaration;
}

/* GCC calls these `__ct_comp `, `__conv_op ` and the like. */
static const char *special_method_name(const_tree method) {
    static std::unordered_set<std::string> names;
    tree owner = DECL_CONTEXT(method);
    tree type_name = owner && TYPE_P(owner) ? TYPE_IDENTIFIER(owner) : NULL_TREE;
    const char *word = type_name ? IDENTIFIER_POINTER(type_name) : "";
    if (DECL_CXX_CONSTRUCTOR_P(method))
        return word;
    if (DECL_CXX_DESTRUCTOR_P(method))
        return names.insert(std::string("~") + word).first->c_str();
    if (id_equal(DECL_NAME(method), "__conv_op "))
        return names.insert("operator " + type_spelling(TREE_TYPE(TREE_TYPE(method))))
            .first->c_str();
    return nullptr;
}

const char *name_of(const_tree declaration) {
    tree name = DECL_NAME(declaration);
    if (name && TREE_CODE(declaration) == FUNCTION_DECL && is_cplusplus())
        if (const char *special = special_method_name(declaration))
            return special;
    return name && TREE_CODE(name) == IDENTIFIER_NODE ? IDENTIFIER_POINTER(name) : nullptr;
}

bool is_temporary(const_tree variable) {
    if (TREE_CODE(variable) == PARM_DECL)
        return false;
    if (!VAR_P(variable))
        return TREE_CODE(variable) == SSA_NAME || TREE_CODE(variable) == RESULT_DECL;
    const char *name = name_of(variable);
    /* __func__ is artificial, but written. */
    return !name || strchr(name, '.') || (DECL_ARTIFICIAL(variable) && !is_global_var(variable));
}

int64_t size_of(const_tree type) {
    if (!type || !TYPE_P(type) || !TYPE_SIZE_UNIT(type) || !tree_fits_shwi_p(TYPE_SIZE_UNIT(type)))
        return -1;
    return tree_to_shwi(TYPE_SIZE_UNIT(type));
}

std::string decimal(const widest_int &value) {
    std::string last_digits;
    widest_int rest = value;
    for (; !wi::fits_shwi_p(rest); rest = wi::sdiv_trunc(rest, 10))
        last_digits.insert(
            0, std::to_string(std::abs(widest_int(wi::smod_trunc(rest, 10)).to_shwi())));
    return std::to_string(rest.to_shwi()) + last_digits;
}
