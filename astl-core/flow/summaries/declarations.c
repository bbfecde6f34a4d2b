#include "flow/summaries/declarations.h"

#include "language/runtime/reflection.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Rules ask for these. The others would only make the file change more often. */
static const char *const KEPT_ATTRIBUTES[] = {"deleting", "malloc", "returns_nonnull"};

typedef struct KnownType {
    AstlTypeInfo info;
    const Declaration *function; /* whose parameters it has */
} KnownType;

typedef struct KnownObject {
    AstlObjectInfo info;
    const char *attributes; /* between commas */
} KnownObject;

/* An id is an index plus one. */
typedef struct SummarySource {
    AstlSource *source;
    VECTOR(KnownType) types;
    VECTOR(KnownObject) objects;
    Map types_by_word;
} SummarySource;

/* Such code has no place in a file, and no findings of its own. */
static void describe_site(void *data, AstlSiteId site, AstlSiteInfo *info) {
    (void)data, (void)site;
    info->in_system_header = true;
}

static void describe_type(void *data, AstlTypeId type, AstlTypeInfo *info) {
    *info = ((const SummarySource *)data)->types.items[type - 1].info;
}

static bool describe_member(void *data, AstlTypeId type, size_t index, AstlMemberInfo *info) {
    const Declaration *function = ((const SummarySource *)data)->types.items[type - 1].function;
    bool exists = function && index < function->parameters.count;
    info->type = exists ? function->parameters.items[index] : 0;
    return exists;
}

static void describe_object(void *data, AstlObjectId object, AstlObjectInfo *info) {
    *info = ((const SummarySource *)data)->objects.items[object - 1].info;
}

static bool describe_attribute(void *data, AstlObjectId object, size_t index,
                               AstlAttributeInfo *info) {
    const char *listed = ((const SummarySource *)data)->objects.items[object - 1].attributes;
    for (size_t i = 0; i < COUNT_OF(KEPT_ATTRIBUTES); i++) {
        info->name = KEPT_ATTRIBUTES[i];
        if (strstr(listed, info->name) && index-- == 0)
            return true;
    }
    return false;
}

static const AstlSourceMethods METHODS = {describe_site,   describe_type,      describe_member,
                                          describe_object, describe_attribute, NULL};

static SummarySource *known(AstlVm *vm) {
    Summaries *summaries = vm->graphs->summaries;
    if (!summaries->source) {
        summaries->source = ARENA_NEW(vm, lasting_arena(vm), SummarySource);
        summaries->source->source = source_new(vm, &METHODS, summaries->source);
        summaries->source->source->target = vm->sources.items[0]->target;
    }
    return summaries->source;
}

AstlSource *summary_source(AstlVm *vm) {
    return known(vm)->source;
}

bool is_summary_source(const AstlSource *source) {
    return source && source->methods == &METHODS;
}

void close_summary_source(AstlVm *vm) {
    SummarySource *source = vm->graphs->summaries->source;
    if (!source)
        return;
    vector_free(vm, &source->types);
    vector_free(vm, &source->objects);
    map_free(vm, &source->types_by_word);
}

/* ---- Types: a kind, a size, `c` for const, a tag, and what it points to -----------------------
 */

static AstlTypeId add_type_word(AstlVm *vm, Buffer *word, const AstlSource *source, AstlTypeId id) {
    AstlTypeInfo type = {.kind = "other"};
    if (id)
        source->methods->type(source->data, id, &type);
    bool is_scalar = !type.tag && type.size > 0 && type.size <= (int64_t)sizeof(int64_t);
    buffer_format(vm, word, "%s:%" PRId64 "%s", type.kind, is_scalar ? type.size : 0,
                  type.is_const ? "c" : "");
    if (type.tag && !strchr(type.tag, '>'))
        buffer_format(vm, word, ":%s", encoded_word(vm, type.tag));
    return strcmp(type.kind, "pointer") == 0 || strcmp(type.kind, "reference") == 0 ? type.target
                                                                                    : 0;
}

const char *type_word(AstlVm *vm, const AstlSource *source, AstlTypeId type) {
    Buffer word = {0};
    AstlTypeId target = add_type_word(vm, &word, source, type);
    if (target) {
        buffer_add_char(vm, &word, '>');
        add_type_word(vm, &word, source, target);
    }
    return intern_buffer(vm, &word);
}

static AstlTypeId add_type(AstlVm *vm, KnownType type) {
    vector_push(vm, &known(vm)->types, type);
    return (AstlTypeId)known(vm)->types.count;
}

static AstlTypeId type_of_word(AstlVm *vm, const char *word) {
    word = symbol(vm, word)->bytes;
    AstlTypeId id = (AstlTypeId)KEY(map_get(&known(vm)->types_by_word, KEY(word), 0));
    if (id)
        return id;
    Words levels = split_fields(vm, word, '>'), parts = split_fields(vm, levels.items[0], ':');
    const char *size = parts.count > 1 ? parts.items[1] : "";
    AstlTypeInfo info = {.kind = parts.items[0],
                         .spelling = parts.items[0],
                         .tag = parts.count > 2 ? decoded_word(vm, parts.items[2]) : NULL,
                         .target = levels.count > 1 ? type_of_word(vm, levels.items[1]) : 0,
                         .size = size[0] > '0' ? strtol(size, NULL, 10) : -1,
                         .is_const = strchr(size, 'c') != NULL};
    vector_free(vm, &levels);
    vector_free(vm, &parts);
    id = add_type(vm, (KnownType){info, NULL});
    map_put(vm, &known(vm)->types_by_word, KEY(word), 0, key_pointer(id));
    return id;
}

/* ---- Functions --------------------------------------------------------------------------------
 */

static void add_attributes(AstlVm *vm, Buffer *fields, const AstlSource *source, AstlObjectId id) {
    for (size_t i = 0; id && i < COUNT_OF(KEPT_ATTRIBUTES); i++) {
        AstlAttributeInfo attribute = {0};
        bool has_it = false;
        for (size_t k = 0; source->methods->attribute(source->data, id, k, &attribute); k++)
            has_it |= strcmp(attribute.name, KEPT_ATTRIBUTES[i]) == 0;
        if (has_it)
            buffer_format(vm, fields, "%s,", KEPT_ATTRIBUTES[i]);
    }
}

const char *declaration_fields(AstlVm *vm, const Tree *callee, const char *signature, Role role) {
    const AstlSource *source = source_of(vm, callee);
    AstlObjectInfo object = {.name = "", .type = callee->origin.type};
    if (callee->origin.object)
        source->methods->object(source->data, callee->origin.object, &object);
    Buffer fields = {0};
    buffer_format(vm, &fields, "%s\t%s\t%d\t%d\t%s\t", signature,
                  role.thing ? encoded_word(vm, role.thing) : "", role.acquires, role.releases,
                  encoded_word(vm, object.qualified_name ? object.qualified_name : object.name));
    add_attributes(vm, &fields, source, callee->origin.object);
    AstlTypeId id = object.type;
    AstlTypeInfo type = {.kind = "pointer", .target = id};
    while (type.target && strcmp(type.kind, "pointer") == 0) {
        id = type.target;
        type = (AstlTypeInfo){.kind = "other"};
        source->methods->type(source->data, id, &type);
    }
    buffer_format(vm, &fields, "\t%s", type_word(vm, source, type.target));
    AstlMemberInfo parameter = {0};
    for (size_t i = 0; id && source->methods->member(source->data, id, i, &parameter); i++)
        buffer_format(vm, &fields, "\t%s", type_word(vm, source, parameter.type));
    return intern_buffer(vm, &fields);
}

static AstlObjectId add_function_object(AstlVm *vm, const char *qualified_name, AstlTypeId result,
                                        const Declaration *declaration, const char *attributes) {
    const char *last_part = strrchr(qualified_name, ':');
    AstlTypeInfo type = {.kind = "function", .spelling = "function", .target = result, .size = -1};
    AstlObjectInfo info = {.name = last_part ? last_part + 1 : qualified_name,
                           .qualified_name = qualified_name,
                           .kind = "function",
                           .storage = "extern",
                           .type = add_type(vm, (KnownType){type, declaration}),
                           .site = 1,
                           .is_global = true,
                           .is_defined = !declaration};
    vector_push(vm, &known(vm)->objects, (KnownObject){info, attributes});
    return (AstlObjectId)known(vm)->objects.count;
}

Role declared_role(AstlVm *vm, const char *const *fields) {
    return (Role){*fields[DECLARED_THING] ? decoded_word(vm, fields[DECLARED_THING]) : NULL,
                  (int)strtol(fields[DECLARED_ACQUIRES], NULL, 10),
                  (int)strtol(fields[DECLARED_RELEASES], NULL, 10)};
}

AstlVariable *declared_function(AstlVm *vm, const char *name, const char *text) {
    Words fields = split_fields(vm, text, '\t');
    if (fields.count < DECLARED_FIELDS)
        fail_on_record(vm, name);
    const char *const *field = fields.items;
    Declaration *declaration = ARENA_NEW(vm, lasting_arena(vm), Declaration);
    size_t count = fields.count - DECLARED_FIELDS;
    *declaration =
        (Declaration){.name = name,
                      .signature = field[DECLARED_SIGNATURE],
                      .is_recorded = true,
                      .role = declared_role(vm, field),
                      .result = type_of_word(vm, field[DECLARED_RESULT]),
                      .parameters = {.items = arena_alloc(vm, lasting_arena(vm),
                                                          (count + 1) * sizeof(AstlTypeId)),
                                     .count = count}};
    for (size_t i = 0; i < count; i++)
        declaration->parameters.items[i] = type_of_word(vm, field[DECLARED_FIELDS + i]);
    /* A pointer has no name but that of its place. */
    const char *shown = *field[DECLARED_NAME] ? field[DECLARED_NAME] : name;
    declaration->object = add_function_object(vm, decoded_word(vm, shown), declaration->result,
                                              declaration, field[DECLARED_ATTRIBUTES]);
    vector_free(vm, &fields);
    AstlVariable *function = add_variable(
        summary_source(vm), NULL,
        &(AstlVariableInfo){.name = known(vm)->objects.items[declaration->object - 1].info.name,
                            .object = declaration->object,
                            .storage = ASTL_STATIC,
                            .is_function = true});
    function->declaration = declaration;
    return function;
}

AstlVariable *declared_callee(AstlVm *vm, const char *name) {
    Map *callees = &vm->graphs->summaries->callees;
    name = symbol(vm, name)->bytes;
    AstlVariable *callee = map_get(callees, KEY(name), 0);
    if (callee)
        return callee;
    const char *fields = find_record(vm, DECLARATION_RECORD, name);
    if (!fields)
        fail_on_record(vm, name);
    callee = declared_function(vm, name, fields);
    map_put(vm, callees, KEY(name), 0, callee);
    return callee;
}

/* ---- Trees ------------------------------------------------------------------------------------
 */

Tree *summary_tree(AstlVm *vm, const char *op, Tree *const *children, size_t count,
                   AstlTypeId type) {
    Tree *tree = tree_new(vm, symbol(vm, op), count);
    for (size_t i = 0; i < count; i++)
        tree->children[i] = hold(children[i]);
    return source_adopt(summary_source(vm), tree, &(AstlOrigin){.site = 1, .type = type});
}

Tree *label_tree(AstlVm *vm, const char *label, AstlTypeId type) {
    size_t length = strlen(label);
    bool is_text = length > 1 && label[0] == '"';
    bool is_number = isdigit((unsigned char)label[label[0] == '-']);
    String *literal = symbol(vm, label);
    String *text = is_text ? pin(vm, intern(vm, label + 1, length - 2)) : literal;
    Tree *token = source_adopt(summary_source(vm), token_new(vm, literal, text),
                               &(AstlOrigin){.site = 1, .type = type});
    const char *op = is_number ? "integer_constant" : "identifier";
    return summary_tree(vm, is_text ? "string_literal" : op, &token, 1, type);
}

bool is_label(const Tree *tree) {
    return has_name(tree, "identifier") && strcmp(tree->children[0]->name->bytes, NO_LABEL) != 0;
}

static Tree *identifier_of(AstlVm *vm, AstlObjectId object) {
    const AstlObjectInfo *info = &known(vm)->objects.items[object - 1].info;
    Tree *identifier = label_tree(vm, info->name, info->type);
    identifier->origin.object = object;
    return identifier;
}

Tree *function_identifier(AstlVm *vm, const Declaration *declaration) {
    return identifier_of(vm, declaration->object);
}

Tree *summarised_identifier(AstlVm *vm, const char *name, const char *result_type) {
    return identifier_of(vm,
                         add_function_object(vm, name, type_of_word(vm, result_type), NULL, ""));
}
