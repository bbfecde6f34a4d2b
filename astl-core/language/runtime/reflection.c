#include "language/runtime/reflection.h"

#include "language/runtime/dict.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/vm.h"

#include <string.h>

/* AstlVm.reflections is keyed by a source and an id with its kind, or by a type's dictionary and 0.
 */
typedef enum FactKind { TYPE_FACTS = 1, OBJECT_FACTS, TYPE_INFO } FactKind;

typedef struct TypeOwner {
    const AstlSource *source;
    AstlTypeId id;
    List *members;
} TypeOwner;

static uint64_t fact_key(FactKind kind, uint32_t id) {
    return (uint64_t)kind << 32 | id;
}

/* A host has to spell a type each time that it is asked, and the tracker asks on every path. */
AstlTypeInfo tree_type(AstlVm *vm, const Tree *tree) {
    const AstlSource *source = tree ? source_of(vm, tree) : NULL;
    if (!source || !tree->origin.type)
        return (AstlTypeInfo){.kind = "other"};
    uint64_t key = fact_key(TYPE_INFO, tree->origin.type);
    AstlTypeInfo *type = map_get(&vm->reflections, KEY(source), key);
    if (type)
        return *type;
    type = ARENA_NEW(vm, lasting_arena(vm), AstlTypeInfo);
    type->kind = "other";
    source->methods->type(source->data, tree->origin.type, type);
    const char **texts[] = {&type->kind, &type->spelling, &type->typedef_name, &type->tag};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = *texts[i] ? arena_text(vm, lasting_arena(vm), *texts[i]) : NULL;
    map_put(vm, &vm->reflections, KEY(source), key, type);
    return *type;
}

static Dict *remember(const AstlSource *source, FactKind kind, uint32_t id) {
    enum { USUAL_FACTS = 12 };
    Dict *reflection = pin(source->vm, dict_with_room(source->vm, USUAL_FACTS));
    map_put(source->vm, &source->vm->reflections, KEY(source), fact_key(kind, id), reflection);
    return reflection;
}

static Value text_or_null(AstlVm *vm, const char *text) {
    return text ? object_value(intern(vm, text, strlen(text))) : NULL_VALUE;
}

/* Asks the host again, so the strings of its last answer must have been copied. */
static void put_type(const AstlSource *source, Dict *reflection, const char *key, AstlTypeId type) {
    dict_put(source->vm, reflection, key, object_value(hold(reflect_type(source, type))));
}

Dict *reflect_type(const AstlSource *source, AstlTypeId type) {
    AstlVm *vm = source->vm;
    Dict *reflection = map_get(&vm->reflections, KEY(source), fact_key(TYPE_FACTS, type));
    if (reflection || !type)
        return reflection;
    reflection = remember(source, TYPE_FACTS, type);
    map_put(vm, &vm->reflections, KEY(reflection), 0,
            arena_copy(vm, lasting_arena(vm), &(TypeOwner){source, type, NULL}, sizeof(TypeOwner)));
    AstlTypeInfo info = {0};
    source->methods->type(source->data, type, &info);
    dict_put(vm, reflection, "kind", text_or_null(vm, info.kind));
    dict_put(vm, reflection, "spelling", text_or_null(vm, info.spelling));
    dict_put(vm, reflection, "typedef_name", text_or_null(vm, info.typedef_name));
    dict_put(vm, reflection, "tag", text_or_null(vm, info.tag));
    dict_put(vm, reflection, "size", info.size < 0 ? NULL_VALUE : integer_value(info.size));
    dict_put(vm, reflection, "is_signed", boolean_value(info.is_signed));
    dict_put(vm, reflection, "is_const", boolean_value(info.is_const));
    dict_put(vm, reflection, "is_volatile", boolean_value(info.is_volatile));
    dict_put(vm, reflection, "is_variadic", boolean_value(info.is_variadic));
    put_type(source, reflection, "underlying", info.underlying);
    put_type(source, reflection, "target", info.target);
    return reflection;
}

List *reflect_members(AstlVm *vm, const Dict *type) {
    TypeOwner *owner = map_get(&vm->reflections, KEY(type), 0);
    if (!owner || owner->members)
        return owner ? owner->members : NULL;
    const AstlSource *source = owner->source;
    const Value *kind = dict_find(type, symbol(vm, "kind"));
    bool is_enum = kind && kind->type == TYPE_STRING && strcmp(kind->string->bytes, "enum") == 0;
    owner->members = pin(vm, list_new(vm));
    for (AstlMemberInfo info = {0};
         source->methods->member(source->data, owner->id, owner->members->count, &info);
         info = (AstlMemberInfo){0}) {
        Dict *member = dict_new(vm);
        list_push(vm, owner->members, object_value(member));
        dict_put(vm, member, "name", text_or_null(vm, info.name));
        dict_put(vm, member, is_enum ? "value" : "offset", integer_value(info.value));
        put_type(source, member, "type", info.type);
    }
    return owner->members;
}

/* An attribute that is given twice has the arguments of both. */
static Dict *attribute_facts(const AstlSource *source, AstlObjectId object) {
    AstlVm *vm = source->vm;
    Dict *attributes = dict_new(vm);
    size_t index = 0;
    for (AstlAttributeInfo info = {0};
         source->methods->attribute(source->data, object, index++, &info);
         info = (AstlAttributeInfo){0}) {
        String *name = symbol(vm, info.name);
        if (!dict_find(attributes, name))
            dict_set(vm, attributes, name, object_value(list_new(vm)));
        for (size_t i = 0; i < info.argument_count; i++)
            list_push(vm, dict_find(attributes, name)->list, text_or_null(vm, info.arguments[i]));
    }
    return attributes;
}

/* A token at the declaration, for `location` and for findings. */
static Tree *declared_name(const AstlSource *source, const AstlObjectInfo *info) {
    String *name = symbol(source->vm, info->name ? info->name : "");
    Tree *token = token_new(source->vm, name, name);
    token->source = source->number;
    token->origin.site = info->site;
    return token;
}

Dict *reflect_object(const AstlSource *source, AstlObjectId object) {
    AstlVm *vm = source->vm;
    Dict *reflection = map_get(&vm->reflections, KEY(source), fact_key(OBJECT_FACTS, object));
    if (reflection || !object)
        return reflection;
    reflection = remember(source, OBJECT_FACTS, object);
    AstlObjectInfo info = {0};
    source->methods->object(source->data, object, &info);
    dict_put(vm, reflection, "name", text_or_null(vm, info.name));
    dict_put(vm, reflection, "qualified_name",
             text_or_null(vm, info.qualified_name ? info.qualified_name : info.name));
    dict_put(vm, reflection, "kind", text_or_null(vm, info.kind));
    dict_put(vm, reflection, "storage", text_or_null(vm, info.storage));
    dict_put(vm, reflection, "is_global", boolean_value(info.is_global));
    dict_put(vm, reflection, "is_defined", boolean_value(info.is_defined));
    dict_put(vm, reflection, "value",
             info.value ? integer_parse(vm, info.value, strlen(info.value)) : NULL_VALUE);
    dict_put(vm, reflection, "place", object_value(declared_name(source, &info)));
    put_type(source, reflection, "type", info.type);
    dict_put(vm, reflection, "attributes", object_value(attribute_facts(source, object)));
    return reflection;
}
