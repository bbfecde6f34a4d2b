#include "c/names.h"

#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

const Tree *find_declared(const Quotes *quotes, uint16_t source, const Visible *visible,
                          const String *name) {
    for (size_t i = visible ? visible->count : 0; i-- > 0;)
        if (name_token(visible->items[i])->name == name)
            return visible->items[i];
    return map_get(&quotes->globals, source, KEY(name));
}

AstlObjectInfo describe_object(const AstlVm *vm, const Tree *node) {
    const AstlSource *source = source_of(vm, node);
    AstlObjectInfo object = {.kind = "", .storage = ""};
    if (source && node->origin.object)
        source->methods->object(source->data, node->origin.object, &object);
    return object;
}

AstlTypeId describe_value_type(const AstlSource *source, AstlTypeId type, AstlTypeInfo *info) {
    *info = (AstlTypeInfo){.kind = "other", .spelling = ""};
    if (source && type)
        source->methods->type(source->data, type, info);
    return strcmp(info->kind, "reference") == 0 ? describe_value_type(source, info->target, info)
                                                : type;
}

/* 0 unless the type has one of these kinds. */
static AstlTypeId target_type(const AstlSource *source, AstlTypeId type, const char *kinds) {
    AstlTypeInfo info;
    describe_value_type(source, type, &info);
    return is_name_among(info.kind, kinds) ? info.target : 0;
}

static AstlTypeId member_type(const AstlSource *source, AstlTypeId type, const String *name) {
    AstlTypeInfo info;
    type = describe_value_type(source, type, &info);
    if (!is_name_among(info.kind, "struct union"))
        return 0;
    AstlTypeId found = 0;
    size_t index = 0;
    for (AstlMemberInfo member = {0};
         !found && source->methods->member(source->data, type, index++, &member);
         member = (AstlMemberInfo){0}) {
        if (!member.name)
            found = member_type(source, member.type, name);
        else if (strcmp(member.name, name->bytes) == 0)
            found = member.type;
    }
    return found;
}

static AstlTypeId derived_type(const AstlSource *source, const Tree *node) {
    AstlTypeId operand = node->arity ? node->children[0]->origin.type : 0;
    const char *op = node->name->bytes;
    if (is_name_among(op, "pointer_dereference []"))
        return target_type(source, operand, "pointer array");
    if (is_name_among(op, ". ->"))
        return member_type(source,
                           *op == '.' ? operand : target_type(source, operand, "pointer array"),
                           name_token(node->children[1])->name);
    if (is_name_among(op, "function_call")) {
        AstlTypeId function = target_type(source, operand, "pointer");
        return target_type(source, function ? function : operand, "function");
    }
    bool keeps_type = binary_level(op) == LEVEL_ASSIGNMENT || strstr(op, "fix++") ||
                      strstr(op, "fix--") ||
                      (is_name_among(op, "+") && target_type(source, operand, "pointer"));
    return keeps_type ? operand : 0;
}

static bool is_member_name(const Quotes *quotes, const Tree *node) {
    const Written *parent = own_writing(quotes->vm, node)->parent;
    return parent && is_name_among(parent->tree->name->bytes, ". ->") &&
           parent->tree->children[1] == node;
}

void derive_origin(const Quotes *quotes, Tree *node, const Visible *visible) {
    const Tree *name = name_token(node);
    if (!name) {
        node->origin.type = derived_type(source_of(quotes->vm, node), node);
        return;
    }
    const Tree *declared = is_member_name(quotes, node)
                               ? NULL
                               : find_declared(quotes, node->source, visible, name->name);
    if (declared) {
        node->origin.type = declared->origin.type;
        node->origin.object = declared->origin.object;
    }
}
