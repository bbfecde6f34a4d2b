/* What rules can ask about a declared object. */
#include "generic/builder.h"
#include "generic/classes.h"
#include "unit.h"

static const char *kind_of(const_tree declaration) {
    switch (TREE_CODE(declaration)) {
    case PARM_DECL: return "parameter";
    case FUNCTION_DECL: return "function";
    case FIELD_DECL: return "member";
    case LABEL_DECL: return "label";
    case CONST_DECL: return "enumerator";
    case TYPE_DECL: return "type";
    default: return "variable";
    }
}

static const char *storage_of(const_tree declaration) {
    if (TREE_CODE(declaration) == FUNCTION_DECL)
        return TREE_PUBLIC(declaration) ? "extern" : "static";
    if (!VAR_P(declaration) && TREE_CODE(declaration) != PARM_DECL)
        return "none";
    if (VAR_P(declaration) && is_global_var(declaration)) {
        if (DECL_THREAD_LOCAL_P(declaration))
            return "thread";
        return TREE_PUBLIC(declaration) ? "extern" : "static";
    }
    return DECL_REGISTER(declaration) ? "register" : "auto";
}

static bool is_defined(const_tree declaration) {
    if (TREE_CODE(declaration) == FUNCTION_DECL)
        return TREE_STATIC(declaration) && !DECL_EXTERNAL(declaration);
    return !VAR_P(declaration) || !DECL_EXTERNAL(declaration);
}

std::string qualified_name(tree declaration) {
    std::string name = name_of(declaration);
    for (tree scope = DECL_CONTEXT(declaration); scope; scope = DECL_CONTEXT(scope)) {
        if (TYPE_P(scope))
            scope = TYPE_NAME(scope);
        if (!scope || (TREE_CODE(scope) != TYPE_DECL && TREE_CODE(scope) != NAMESPACE_DECL))
            break;
        const char *part = name_of(scope);
        bool is_hidden = !part || (TREE_CODE(scope) == NAMESPACE_DECL &&
                                   (strcmp(part, "::") == 0 || strncmp(part, "__cxx", 5) == 0));
        if (!is_hidden)
            name.insert(0, std::string(part) + "::");
    }
    return name;
}

static tree constant_value(tree declaration) {
    bool is_constant =
        TREE_CODE(declaration) == CONST_DECL ||
        (VAR_P(declaration) && TREE_READONLY(declaration) && !TREE_THIS_VOLATILE(declaration));
    tree value = is_constant ? DECL_INITIAL(declaration) : NULL_TREE;
    return value && TREE_CODE(value) == INTEGER_CST ? value : NULL_TREE;
}

void describe_object(void *data, AstlObjectId id, AstlObjectInfo *info) {
    Unit &unit = *static_cast<Unit *>(data);
    unit.take_back();
    tree declaration = unit.object(id);
    const char *name = name_of(declaration);
    info->name = name ? name : "";
    if (name && is_cplusplus())
        info->qualified_name = unit.lend(qualified_name(declaration));
    info->kind = kind_of(declaration);
    info->storage = storage_of(declaration);
    info->type = unit.type_id(TREE_TYPE(declaration));
    info->site = unit.sites.of_name(declaration, 0);
    info->is_global = TREE_CODE(declaration) != PARM_DECL && TREE_CODE(declaration) != FIELD_DECL &&
                      (TREE_PUBLIC(declaration) || !decl_function_context(declaration));
    info->is_defined = is_defined(declaration);
    if (tree value = constant_value(declaration))
        info->value = unit.lend(decimal(wi::to_widest(value)));
}

static std::string argument_text(tree argument) {
    if (!argument)
        return "";
    STRIP_NOPS(argument);
    if (TREE_CODE(argument) == ADDR_EXPR)
        argument = TREE_OPERAND(argument, 0);
    switch (TREE_CODE(argument)) {
    case INTEGER_CST: return decimal(wi::to_widest(argument));
    case IDENTIFIER_NODE: return IDENTIFIER_POINTER(argument);
    case STRING_CST: return TREE_STRING_POINTER(argument);
    default: return DECL_P(argument) && name_of(argument) ? name_of(argument) : "";
    }
}

/* GCC's own attributes have names that no program can write. */
static bool can_be_written(const char *name) {
    return !strpbrk(name, " *");
}

/* GCC keeps these as bits of the declaration, and may drop the attribute. */
static Vector<const char *> implied_attributes(tree function) {
    Vector<const char *> names;
    const std::pair<const char *, bool> bits[] = {{"noreturn", TREE_THIS_VOLATILE(function) != 0},
                                                  {"const", TREE_READONLY(function) != 0},
                                                  {"pure", DECL_PURE_P(function) != 0},
                                                  {"malloc", DECL_IS_MALLOC(function) != 0},
                                                  {"deleting", is_deleting_destructor(function)}};
    for (auto [name, is_set] : bits)
        if (is_set && !private_lookup_attribute(name, strlen(name), DECL_ATTRIBUTES(function)))
            names.push_back(name);
    return names;
}

using Words = Vector<std::string>; /* an attribute's name, then its arguments */

/* GCC packs all of a function's `access` attributes into a string such as "w1,2r0": a mode, the
   pointer's position from 0, perhaps an array's bounds in brackets, and the size's position. Those
   that it derives from array parameters have the mode `^`. */
static void unpack_access(const char *packed, Vector<Words> &attributes) {
    static const char letters[] = "-rwx";
    static const char *const modes[] = {"none", "read_only", "write_only", "read_write"};
    for (const char *at = packed; *at;) {
        const char *letter = strchr(letters, *at++);
        if (!letter || !ISDIGIT(*at))
            continue;
        char *end = nullptr;
        Words words = {"access", modes[letter - letters],
                       std::to_string(strtoul(at, &end, 10) + 1)};
        at = *end == '[' ? end + strcspn(end, "]") : end;
        at += *at == ']';
        if (at[0] == ',' && ISDIGIT(at[1]))
            words.push_back(std::to_string(strtoul(at + 1, nullptr, 10) + 1));
        if (std::find(attributes.begin(), attributes.end(), words) == attributes.end())
            attributes.push_back(words);
    }
}

static void add_attributes(tree list, Vector<Words> &attributes) {
    for (; list; list = TREE_CHAIN(list)) {
        Words words = {IDENTIFIER_POINTER(get_attribute_name(list))};
        for (tree a = TREE_VALUE(list); a && TREE_CODE(a) == TREE_LIST; a = TREE_CHAIN(a))
            words.push_back(argument_text(TREE_VALUE(a)));
        if (words[0] == "access" && words.size() > 1)
            unpack_access(words[1].c_str(), attributes);
        else if (can_be_written(words[0].c_str()))
            attributes.push_back(words);
    }
}

/* The methods of this name in the table of the class and in those of its bases. A class from a
   system header has overriders that no unit shows, so its methods are left out. */
static void add_overridden(tree method, tree type, Vector<Words> &attributes) {
    tree bases = TYPE_BINFO(type), base = NULL_TREE;
    for (tree entry = bases ? BINFO_VIRTUALS(bases) : NULL_TREE; entry; entry = TREE_CHAIN(entry)) {
        tree other = TREE_VALUE(entry);
        if (TREE_CODE(other) != FUNCTION_DECL || DECL_NAME(other) != DECL_NAME(method) ||
            is_in_system_header(other))
            continue;
        Words words = {"overrides", qualified_name(other)};
        if (std::find(attributes.begin(), attributes.end(), words) == attributes.end())
            attributes.push_back(words);
    }
    for (unsigned i = 0; bases && BINFO_BASE_ITERATE(bases, i, base); i++)
        add_overridden(method, BINFO_TYPE(base), attributes);
}

bool describe_attribute(void *data, AstlObjectId id, size_t index, AstlAttributeInfo *info) {
    Unit &unit = *static_cast<Unit *>(data);
    unit.take_back();
    tree declaration = unit.object(id);
    Vector<Words> attributes;
    add_attributes(DECL_ATTRIBUTES(declaration), attributes);
    if (tree type = TREE_TYPE(declaration); type && TYPE_P(type))
        add_attributes(TYPE_ATTRIBUTES(type), attributes);
    if (TREE_CODE(declaration) == FUNCTION_DECL)
        for (const char *name : implied_attributes(declaration))
            attributes.push_back({name});
    if (TREE_CODE(declaration) == FUNCTION_DECL && DECL_VIRTUAL_P(declaration) &&
        !DECL_CXX_DESTRUCTOR_P(declaration) && TYPE_P(DECL_CONTEXT(declaration)))
        add_overridden(declaration, DECL_CONTEXT(declaration), attributes);
    if (index >= attributes.size())
        return false;
    const Words &words = attributes[index];
    Vector<const char *> arguments;
    for (size_t i = 1; i < words.size(); i++)
        arguments.push_back(unit.lend(words[i]));
    *info = {unit.lend(words[0]), unit.lend(arguments), arguments.size()};
    return true;
}
