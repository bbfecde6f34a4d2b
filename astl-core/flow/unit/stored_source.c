/* What a host knows about sites, types, objects and macros: asked for in full when a unit file is
 * written, and served from memory once it is read. */
#include "base/files.h"
#include "flow/unit/archive.h"
#include "language/runtime/vm.h"

#include <string.h>

typedef struct StoredType {
    AstlTypeInfo info;
    const AstlMemberInfo *members;
    size_t member_count;
} StoredType;

typedef struct StoredObject {
    AstlObjectInfo info;
    const AstlAttributeInfo *attributes;
    size_t attribute_count;
} StoredObject;

/* The id is the index plus one. */
typedef struct StoredAnswers {
    const AstlSiteInfo *sites;
    const StoredType *types;
    const StoredObject *objects;
    const char *const *macros; /* ends in NULL */
} StoredAnswers;

static void stored_site(void *data, AstlSiteId site, AstlSiteInfo *info) {
    *info = ((const StoredAnswers *)data)->sites[site - 1];
}

static void stored_type(void *data, AstlTypeId type, AstlTypeInfo *info) {
    *info = ((const StoredAnswers *)data)->types[type - 1].info;
}

static bool stored_member(void *data, AstlTypeId type, size_t index, AstlMemberInfo *info) {
    const StoredType *stored = &((const StoredAnswers *)data)->types[type - 1];
    if (index < stored->member_count)
        *info = stored->members[index];
    return index < stored->member_count;
}

static void stored_object(void *data, AstlObjectId object, AstlObjectInfo *info) {
    *info = ((const StoredAnswers *)data)->objects[object - 1].info;
}

static bool stored_attribute(void *data, AstlObjectId object, size_t index,
                             AstlAttributeInfo *info) {
    const StoredObject *stored = &((const StoredAnswers *)data)->objects[object - 1];
    if (index < stored->attribute_count)
        *info = stored->attributes[index];
    return index < stored->attribute_count;
}

static const char *stored_macro(void *data, size_t index) {
    return ((const StoredAnswers *)data)->macros[index];
}

AstlSource *stored_source(AstlVm *vm) {
    static const AstlSourceMethods methods = {stored_site,   stored_type,      stored_member,
                                              stored_object, stored_attribute, stored_macro};
    return source_new(vm, &methods, ARENA_NEW(vm, lasting_arena(vm), StoredAnswers));
}

/* Calls a method of the host that is being saved. When reading, there is none: it gives 0. */
#define ASK(archive, method, ...) \
    ((archive)->is_reading        \
         ? 0                      \
         : (archive)->source->methods->method((archive)->source->data, __VA_ARGS__))
#define DESCRIBE(archive, method, ...) \
    ((archive)->is_reading             \
         ? (void)0                     \
         : (archive)->source->methods->method((archive)->source->data, __VA_ARGS__))

/* Frees a vector's items. When reading, returns a copy that lives as long as the VM. */
#define KEEP(archive, vector)                                                 \
    keep(archive, (vector)->items, (vector)->count * sizeof *(vector)->items, \
         (vector)->room * sizeof *(vector)->items)

static const void *keep(const Archive *archive, void *items, size_t size, size_t room) {
    AstlVm *vm = archive->vm;
    const void *kept =
        archive->is_reading && size ? arena_copy(vm, lasting_arena(vm), items, size) : NULL;
    mem_free(vm, items, room);
    return kept;
}

static const char *transfer_name(Archive *archive, const char *name) {
    name = transfer_text(archive, name);
    if (!name)
        archive_fail(archive);
    return name;
}

static const char *const *transfer_names(Archive *archive, const char *const *names,
                                         size_t *count) {
    *count = transfer_count(archive, *count);
    const char **read = transferred_array(archive, NULL, *count, sizeof *read);
    for (size_t i = 0; i < *count; i++) {
        const char *name = transfer_name(archive, names ? names[i] : NULL);
        if (read)
            read[i] = name;
    }
    return read;
}

static StoredObject transfer_object(Archive *archive, AstlObjectId id) {
    AstlObjectInfo info = {0};
    DESCRIBE(archive, object, id, &info);
    info.name = transfer_text(archive, info.name);
    info.qualified_name = transfer_text(archive, info.qualified_name);
    info.kind = transfer_text(archive, info.kind);
    info.storage = transfer_text(archive, info.storage);
    info.type = transfer_id(archive, TYPES, info.type);
    info.site = transfer_id(archive, SITES, info.site);
    info.is_global = transfer_flag(archive, info.is_global);
    info.is_defined = transfer_flag(archive, info.is_defined);
    info.value = transfer_text(archive, info.value);
    VECTOR(AstlAttributeInfo) attributes = {0};
    for (AstlAttributeInfo one = {0};
         transfer_flag(archive, ASK(archive, attribute, id, attributes.count, &one));
         one = (AstlAttributeInfo){0}) {
        one.name = transfer_name(archive, one.name);
        one.arguments = transfer_names(archive, one.arguments, &one.argument_count);
        vector_push(archive->vm, &attributes, one);
    }
    return (StoredObject){info, KEEP(archive, &attributes), attributes.count};
}

static StoredType transfer_type(Archive *archive, AstlTypeId id) {
    AstlTypeInfo info = {0};
    DESCRIBE(archive, type, id, &info);
    info.kind = transfer_text(archive, info.kind);
    info.spelling = transfer_text(archive, info.spelling);
    info.typedef_name = transfer_text(archive, info.typedef_name);
    info.tag = transfer_text(archive, info.tag);
    info.underlying = transfer_id(archive, TYPES, info.underlying);
    info.target = transfer_id(archive, TYPES, info.target);
    info.size = transfer_signed(archive, info.size);
    info.is_signed = transfer_flag(archive, info.is_signed);
    info.is_const = transfer_flag(archive, info.is_const);
    info.is_volatile = transfer_flag(archive, info.is_volatile);
    info.is_variadic = transfer_flag(archive, info.is_variadic);
    VECTOR(AstlMemberInfo) members = {0};
    for (AstlMemberInfo one = {0};
         transfer_flag(archive, ASK(archive, member, id, members.count, &one));
         one = (AstlMemberInfo){0}) {
        one.name = transfer_text(archive, one.name);
        one.type = transfer_id(archive, TYPES, one.type);
        one.value = transfer_signed(archive, one.value);
        vector_push(archive->vm, &members, one);
    }
    return (StoredType){info, KEEP(archive, &members), members.count};
}

static AstlPoint transfer_point(Archive *archive, AstlPoint point) {
    point.line = (int)transfer_signed(archive, point.line);
    point.column = (int)transfer_signed(archive, point.column);
    return point;
}

/* A name like <built-in> is no path. */
static const char *rebased(const Archive *archive, Map *paths, const char *file) {
    AstlVm *vm = archive->vm;
    if (!archive->base || !file || file[0] == '<' || file[0] == '/')
        return file;
    if (!map_get(paths, KEY(file), 0))
        map_put(vm, paths, KEY(file), 0,
                (void *)short_path(vm, real_path(vm, path_from(vm, archive->base, file))));
    return map_get(paths, KEY(file), 0);
}

static AstlSiteInfo transfer_site(Archive *archive, AstlSiteId id, Map *paths) {
    AstlSiteInfo info = {0};
    DESCRIBE(archive, site, id, &info);
    info.file = rebased(archive, paths, transfer_text(archive, info.file));
    info.caret = transfer_point(archive, info.caret);
    info.first = transfer_point(archive, info.first);
    info.last = transfer_point(archive, info.last);
    info.in_system_header = transfer_flag(archive, info.in_system_header);
    info.macros = transfer_names(archive, info.macros, &info.macro_count);
    return info;
}

static const char *const *transfer_macros(Archive *archive) {
    bool has_macros = archive->source->methods->macro != NULL;
    VECTOR(const char *) macros = {0};
    do {
        const char *definition = has_macros ? ASK(archive, macro, macros.count) : NULL;
        vector_push(archive->vm, &macros, transfer_text(archive, definition));
    } while (vector_last(&macros));
    return KEEP(archive, &macros);
}

/* Objects mention types and sites, and types mention more types while they are transferred. */
void transfer_answers(Archive *archive) {
    AstlVm *vm = archive->vm;
    const Numbering *known = archive->known;
    VECTOR(StoredObject) objects = {0};
    VECTOR(StoredType) types = {0};
    VECTOR(AstlSiteInfo) sites = {0};
    Map paths = {0};
    for (size_t i = 0; i < known[OBJECTS].things.count; i++)
        vector_push(vm, &objects,
                    transfer_object(archive, (uint32_t)known[OBJECTS].things.items[i]));
    for (size_t i = 0; i < known[TYPES].things.count; i++)
        vector_push(vm, &types, transfer_type(archive, (uint32_t)known[TYPES].things.items[i]));
    for (size_t i = 0; i < known[SITES].things.count; i++)
        vector_push(vm, &sites,
                    transfer_site(archive, (uint32_t)known[SITES].things.items[i], &paths));
    map_free(vm, &paths);
    StoredAnswers answers = {KEEP(archive, &sites), KEEP(archive, &types), KEEP(archive, &objects),
                             transfer_macros(archive)};
    if (archive->is_reading)
        *(StoredAnswers *)archive->source->data = answers;
}

void infer_target(Archive *archive) {
    AstlTarget *target = &archive->source->target;
    const StoredType *types = ((const StoredAnswers *)archive->source->data)->types;
    for (size_t i = 0; i < archive->known[TYPES].things.count; i++) {
        const AstlTypeInfo *type = &types[i].info;
        if (!type->kind || !type->spelling || type->size < 1 || type->size > LARGEST_SCALAR)
            continue;
        if (strcmp(type->kind, "pointer") == 0)
            target->pointer_size = (uint8_t)type->size;
        else if (strcmp(type->spelling, "int") == 0)
            target->int_size = (uint8_t)type->size;
        else if (strcmp(type->spelling, "char") == 0)
            target->is_char_signed = type->is_signed;
    }
}
