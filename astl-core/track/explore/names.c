#include "track/explore/names.h"

Tree *variable_identifier(AstlVm *vm, const AstlVariable *variable) {
    String *name = symbol(vm, variable->info.name);
    Tree *identifier = tree_new(vm, symbol(vm, "identifier"), 1);
    identifier->children[0] = token_new(vm, name, name);
    identifier->source = variable->source->number;
    identifier->origin.object = variable->info.object;
    return identifier;
}

Tree *element_name(AstlVm *vm, Tree *array, Value index) {
    Tree *element = tree_new(vm, symbol(vm, "[]"), 2);
    element->children[0] = hold(array);
    element->children[1] = token_from_text(vm, index);
    return element;
}

Tree *pointee_name(Tree *pointer) {
    while (has_name(pointer, "cast_expression") && pointer->arity)
        pointer = pointer->children[pointer->arity - 1];
    return has_name(pointer, "address_of") && pointer->arity ? pointer->children[0] : pointer;
}

const Term *named_value(Tracker *tracker, const String *name) {
    AstlVariable *variable = map_get(&tracker->identifiers, 0, KEY(name));
    if (!variable) {
        variable = ARENA_NEW(tracker->vm, &tracker->domain.terms.arena, AstlVariable);
        variable->info.storage = ASTL_STATIC;
        map_put(tracker->vm, &tracker->identifiers, 0, KEY(name), variable);
    }
    return address_term(&tracker->domain.terms, variable);
}

bool is_named_value(const Term *term) {
    return term->kind == TERM_ADDRESS && !term->variable->source;
}
