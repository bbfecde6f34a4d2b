/* The unit's items: functions and declarations. */
#include "generic/builder.h"

#include "generic/classes.h"

bool is_in_system_header(const_tree declaration) {
    return in_system_header_at(outside_macros(DECL_SOURCE_LOCATION(declaration)));
}

Mark *TreeBuilder::mark(Role role, location_t location, uint32_t signature, AstlTree *node) {
    if (!current || !keeps_marks)
        return nullptr;
    current->marks.push_back({node, get_pure_location(location), signature, role});
    return &current->marks.back();
}

AstlTree *TreeBuilder::declaration(tree declaration, AstlSiteId parent, tree initialiser) {
    location_t location = DECL_SOURCE_LOCATION(declaration);
    Sites::Kind kind = TREE_CODE(declaration) == PARM_DECL ? Sites::DECLARED : Sites::DECLARATION;
    AstlSiteId site = unit.sites.add(kind, location, {parent}, name_of(declaration));
    AstlTree *name = unit.identifier(declaration, unit.sites.of_name(declaration, site));
    AstlOrigin origin = astl_tree_origin(name);
    AstlTree *declarator = unit.node("direct_declarator", {name}, origin);
    origin.site = site;
    if (!initialiser || initialiser == error_mark_node)
        return unit.node("declaration", {declarator}, origin);
    Use use = Use{{site, Slot::VALUE}}.as_value(TREE_TYPE(declaration));
    return unit.node("declaration", {declarator, expression(initialiser, use)}, origin);
}

AstlTree *TreeBuilder::bare_declaration(tree declaration, AstlSiteId parent) {
    return this->declaration(declaration, parent, NULL_TREE);
}

/* `later` is an initialiser that C++ has moved to the next statement. */
AstlTree *TreeBuilder::local_declaration(tree declaration, AstlSiteId parent, tree later) {
    if (TREE_CODE(declaration) == FUNCTION_DECL && DECL_SAVED_TREE(declaration) &&
        decl_function_context(declaration) && !is_cplusplus())
        return function(declaration);
    if (!DECL_P(declaration) || !name_of(declaration) || DECL_ARTIFICIAL(declaration))
        return nullptr;
    if (!VAR_P(declaration) || !current)
        return bare_declaration(declaration, parent);
    size_t index = current->declarations.size();
    current->declarations.push_back(
        {declaration, nullptr, nullptr, static_cast<uint32_t>(current->marks.size())});
    tree initialiser = later ? later : DECL_INITIAL(declaration);
    AstlTree *node = this->declaration(declaration, parent, initialiser);
    current->declarations[index].node = node;
    if (initialiser && !is_global_var(declaration))
        if (Mark *made = mark(Role::STORE, DECL_SOURCE_LOCATION(declaration),
                              signature(declaration), node)) {
            made->is_piecewise = !is_gimple_reg_type(TREE_TYPE(declaration));
            made->is_conditional = !made->is_piecewise && is_conditional(initialiser);
        }
    return node;
}

AstlTree *TreeBuilder::definition(tree function, AstlSiteId site, AstlTree *body) {
    Vector<AstlTree *> parameters;
    for (tree p = DECL_ARGUMENTS(function); p; p = DECL_CHAIN(p))
        if (!is_hidden_parameter(p))
            parameters.push_back(bare_declaration(p, site));
    AstlTree *name = unit.identifier(function, unit.sites.of_name(function, site));
    AstlTree *list = unit.node("parameter_list", parameters.data(), parameters.size(),
                               {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {site}), 0, 0});
    AstlOrigin origin = astl_tree_origin(name);
    origin.site = site;
    return unit.node("function_definition", {name, list, body}, origin);
}

static location_t closing_brace(tree function) {
    struct function *code = DECL_STRUCT_FUNCTION(function);
    return code && is_real(code->function_end_locus) ? code->function_end_locus : input_location;
}

AstlTree *TreeBuilder::function(tree function) {
    FunctionSource source;
    FunctionSource *outer = std::exchange(current, &source);
    source.site = unit.sites.of_function(function);
    if (!decl_function_context(function))
        note_function(DECL_SOURCE_LOCATION(function), closing_brace(function));
    AstlSiteId site = unit.sites.of_body(source.site, closing_brace(function));
    Statements statements;
    statement(DECL_SAVED_TREE(function), site, statements);
    AstlTree *node = definition(function, source.site, compound(statements, site, 0));
    current = outer;
    if (!outer)
        lowered_loops = {};
    source.definition = node;
    if (keeps_marks) {
        source.marks.shrink_to_fit();
        functions[unit.object_id(function)] = std::move(source);
    }
    return node;
}

void TreeBuilder::add_function(tree function, bool keeps_marks) {
    if (is_in_system_header(function) || !DECL_SAVED_TREE(function) || cloned_function(function))
        return;
    this->keeps_marks = keeps_marks;
    if (!needs_all && postponed.add({function, items.size()})) {
        items.push_back(nullptr);
        return;
    }
    items.push_back(this->function(function));
    add_functions_used_by(DECL_SAVED_TREE(function));
}

void TreeBuilder::add_functions_used_by(tree code) {
    seen_saves = {};
    saved_in = {};
    if (needs_all || is_cplusplus())
        return;
    postponed.note_uses(code);
    for (Postponed::Function due = {}; postponed.take(&due); seen_saves = {}) {
        items[due.item] = function(due.declaration);
        postponed.note_uses(DECL_SAVED_TREE(due.declaration));
    }
}

FunctionSource TreeBuilder::take_function(tree function) {
    FunctionSource source;
    tree original = cloned_function(function);
    auto found = functions.find(unit.object_id(original ? original : function));
    if (found != functions.end() && original)
        return found->second;
    if (found != functions.end()) {
        source = std::move(found->second);
        functions.erase(found);
        return source;
    }
    source.site = unit.sites.of_function(function);
    AstlSiteId body = unit.sites.of_body(source.site, closing_brace(function));
    source.definition = definition(function, source.site, compound({}, body, 0));
    return source;
}

static bool is_at_file_scope(tree declaration) {
    tree scope = DECL_CONTEXT(declaration);
    return !current_function_decl && (!scope || TREE_CODE(scope) == TRANSLATION_UNIT_DECL ||
                                      TREE_CODE(scope) == NAMESPACE_DECL);
}

void TreeBuilder::add_declaration(tree declaration) {
    bool is_type = TREE_CODE(declaration) == TYPE_DECL;
    if ((!is_type && !VAR_OR_FUNCTION_DECL_P(declaration)) || !name_of(declaration))
        return;
    if (is_type)
        note_typedef(name_of(declaration));
    if (!is_at_file_scope(declaration) || DECL_ARTIFICIAL(declaration) ||
        (is_cplusplus() && is_in_system_header(declaration)))
        return;
    /* A later declaration of the same variable is the same tree, initialiser and all. */
    tree initialiser = VAR_P(declaration) ? DECL_INITIAL(declaration) : NULL_TREE;
    if (initialiser && (!initialised.insert(unit.object_id(declaration)).second ||
                        (is_cplusplus() && !TREE_CONSTANT(initialiser))))
        initialiser = NULL_TREE;
    if (!initialiser && !needs_all)
        return;
    items.push_back(this->declaration(declaration, 0, initialiser));
    add_functions_used_by(initialiser);
}

static location_t start_of_main_file() {
    for (int i = 0; i < static_cast<int>(LINEMAPS_ORDINARY_USED(line_table)); i++) {
        const line_map_ordinary *map = LINEMAPS_ORDINARY_MAP_AT(line_table, i);
        if (LINEMAP_LINE(map) > 0 && MAIN_FILE_P(map) && LINEMAP_FILE(map)[0] != '<')
            return MAP_START_LOCATION(map);
    }
    return UNKNOWN_LOCATION;
}

AstlTree *TreeBuilder::finish() {
    AstlSiteId site = unit.sites.add(Sites::CARET, start_of_main_file(), {});
    items.erase(std::remove(items.begin(), items.end(), nullptr), items.end());
    return unit.node("translation_unit", items.data(), items.size(), {site, 0, 0});
}
