#include "flow/summaries/pointers.h"

#include "flow/summaries/declarations.h"
#include "language/runtime/reflection.h"
#include "language/runtime/vm.h"

#include <inttypes.h>
#include <string.h>

enum { DEEPEST_MEMBER = 6 };

static bool is_kind(const AstlTypeInfo *type, const char *kind) {
    return strcmp(type->kind, kind) == 0;
}

AstlTypeInfo type_with_id(AstlVm *vm, const AstlSource *source, AstlTypeId id) {
    return tree_type(vm, &(Tree){.source = source->number, .origin.type = id});
}

static const char *joined(AstlVm *vm, const char *start, const char *separator, const char *end) {
    return start && end ? symbol(vm, formatted(vm, "%s%s%s", start, separator, end))->bytes : NULL;
}

/* A struct without a name is known by the member that holds it. */
static PointerNames member_names(AstlVm *vm, PointerNames outer, const AstlSource *source,
                                 AstlTypeInfo owner, const char *member) {
    while (!owner.tag && owner.underlying &&
           type_with_id(vm, source, owner.underlying).typedef_name)
        owner = type_with_id(vm, source, owner.underlying);
    const char *tag = owner.tag ? owner.tag : owner.typedef_name;
    member = encoded_word(vm, member ? member : "");
    return (PointerNames){
        joined(vm, outer.exact, outer.exact && strchr(outer.exact, '=') ? "." : "=.", member),
        joined(vm, tag ? joined(vm, POINTER_MARK, "", encoded_word(vm, tag)) : outer.general, ".",
               member)};
}

static PointerNames element_names(AstlVm *vm, PointerNames array) {
    return (PointerNames){joined(vm, array.exact, "", "[]"), joined(vm, array.general, "", "[]")};
}

static PointerNames variable_names(AstlVm *vm, const AstlSource *source, AstlObjectId id) {
    AstlObjectInfo object = {0};
    if (source && id)
        source->methods->object(source->data, id, &object);
    if (!object.kind || strcmp(object.kind, "variable") != 0 ||
        strcmp(object.storage, "auto") == 0 || strcmp(object.storage, "register") == 0)
        return (PointerNames){0};
    const char *name = object.qualified_name ? object.qualified_name : object.name;
    const char *unit = vm->graphs->summaries->unit;
    if (strcmp(object.storage, "static") == 0)
        name = joined(vm, unit, ":", name);
    return (PointerNames){name ? joined(vm, POINTER_MARK, "", encoded_word(vm, name)) : NULL, NULL};
}

PointerNames names_of_place(AstlVm *vm, const Tree *place) {
    while (has_name(place, "cast_expression") && place->arity)
        place = place->children[place->arity - 1];
    if (!place)
        return (PointerNames){0};
    const AstlSource *source = source_of(vm, place);
    if (has_name(place, "identifier"))
        return variable_names(vm, source, place->origin.object);
    if (!source || place->is_token || place->arity != 2)
        return (PointerNames){0};
    const Tree *owner = place->children[0], *member = place->children[1];
    if (has_name(place, "[]"))
        return element_names(vm, names_of_place(vm, owner));
    bool is_arrow = has_name(place, "->");
    if ((!is_arrow && !has_name(place, ".")) || !has_name(member, "identifier") || !member->arity)
        return (PointerNames){0};
    AstlTypeInfo type = tree_type(vm, owner);
    return member_names(vm, is_arrow ? (PointerNames){0} : names_of_place(vm, owner), source,
                        is_arrow ? type_with_id(vm, source, type.target) : type,
                        member->children[0]->name->bytes);
}

const char *virtual_name(AstlVm *vm, const AstlSource *source, AstlObjectId method,
                         const char *qualified_name) {
    qualified_name = encoded_word(vm, qualified_name);
    AstlObjectInfo object = {0};
    source->methods->object(source->data, method, &object);
    uint64_t overload = FIRST_DIGEST;
    AstlMemberInfo parameter = {0};
    for (size_t i = 1; source->methods->member(source->data, object.type, i, &parameter); i++) {
        const char *type = type_word(vm, source, parameter.type);
        overload = digest(overload, type, strlen(type));
    }
    /* The last byte of a type hardly changes the upper bits of the digest. */
    return joined(vm, POINTER_MARK "virtual:", qualified_name,
                  formatted(vm, "/%08" PRIx32, (uint32_t)overload));
}

PointerNames names_of_call(AstlVm *vm, const Call *call) {
    const Tree *tree = call->call->tree;
    if (call->info.callee.kind != ASTL_PLACE || !has_name(tree, "function_call") || !tree->arity)
        return (PointerNames){0};
    const Tree *callee = tree->children[0];
    const AstlSource *source = source_of(vm, callee);
    AstlObjectInfo object = {0};
    if (source && callee->origin.object)
        source->methods->object(source->data, callee->origin.object, &object);
    if (object.kind && strcmp(object.kind, "function") == 0 && object.qualified_name)
        return (PointerNames){
            NULL, virtual_name(vm, source, callee->origin.object, object.qualified_name)};
    return names_of_place(vm, callee);
}

typedef struct Search {
    AstlVm *vm;
    const AstlSource *source;
    PointerVisitor *visit;
    void *data;
} Search;

/* `offset` is from the start of the object of this type, and may be negative. */
static void visit_within(const Search *search, AstlTypeId id, PointerNames names, int64_t offset,
                         int64_t size, int depth) {
    AstlVm *vm = search->vm;
    const AstlSource *source = search->source;
    AstlTypeInfo type = type_with_id(vm, source, id),
                 target = type_with_id(vm, source, type.target);
    if (offset + size <= 0 || (type.size >= 0 && offset >= type.size) || depth > DEEPEST_MEMBER)
        return;
    if (is_kind(&type, "pointer") && is_kind(&target, "function"))
        search->visit(search->data, names);
    if (is_kind(&type, "array") && target.size > 0)
        visit_within(search, type.target, element_names(vm, names),
                     offset > 0 && size < target.size ? offset % target.size : 0, size, depth + 1);
    bool has_members = is_kind(&type, "struct") || is_kind(&type, "union");
    AstlMemberInfo member = {0};
    for (size_t i = 0; has_members && source->methods->member(source->data, id, i, &member); i++) {
        const char *name = member.name ? symbol(vm, member.name)->bytes : NULL;
        AstlTypeInfo inner = type_with_id(vm, source, member.type);
        if (member.value < offset + size &&
            (inner.size < 0 || member.value + inner.size > offset) && !is_kind(&inner, "integer"))
            visit_within(search, member.type, member_names(vm, names, source, type, name),
                         offset - member.value, size, depth + 1);
    }
}

void visit_pointers(AstlVm *vm, const AstlVariable *variable, int64_t offset, int64_t size,
                    PointerVisitor *visit, void *data) {
    const AstlSource *source = variable->source;
    AstlObjectInfo object = {0};
    if (variable->info.object)
        source->methods->object(source->data, variable->info.object, &object);
    visit_within(&(Search){vm, source, visit, data}, object.type,
                 variable_names(vm, source, variable->info.object), offset, size, 0);
}
