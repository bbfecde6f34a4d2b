#include "language/compile/globals.h"

#include "language/runtime/dict.h"
#include "language/runtime/vm.h"

typedef enum Layer { BUILTIN_LAYER, SHIPPED_LAYER, USER_LAYER, LAYERS } Layer;

static Layer layer_of(const RuleFile *file) {
    if (!file)
        return BUILTIN_LAYER;
    return file->is_shipped ? SHIPPED_LAYER : USER_LAYER;
}

static Global *find_in_layer(const Globals *globals, Namespace space, int layer,
                             const String *name) {
    return map_get(&globals->by_name, KEY(name), (uint64_t)space * LAYERS + (uint64_t)layer);
}

static Global *enter(Globals *globals, Global global) {
    AstlVm *vm = globals->vm;
    Global *entered = arena_copy(vm, &vm->program.syntax_arena, &global, sizeof global);
    map_put(vm, &globals->by_name, KEY(global.name),
            (uint64_t)global.space * LAYERS + layer_of(global.file), entered);
    vector_push(vm, &globals->all, entered);
    return entered;
}

void define_builtin(Globals *globals, const char *name, Value value, bool is_reserved) {
    if (is_object(value))
        pin(globals->vm, value.object);
    enter(globals,
          (Global){.name = symbol(globals->vm, name), .value = value, .is_reserved = is_reserved});
}

Global *define_global(Globals *globals, Namespace space, const RuleFile *file,
                      const Syntax *syntax) {
    Position position = {file, syntax->offset};
    const Global *builtin = find_in_layer(globals, space, BUILTIN_LAYER, syntax->name);
    if (builtin && builtin->is_reserved)
        fail_at(globals->vm, position, "'%s' is predefined and cannot be redefined",
                syntax->name->bytes);
    const Global *earlier = find_in_layer(globals, space, layer_of(file), syntax->name);
    if (earlier) {
        AstlRulePlace place = place_of((Position){earlier->file, earlier->syntax->offset});
        fail_at(globals->vm, position, "'%s' is already defined, at %s:%d:%d", syntax->name->bytes,
                place.file, place.line, place.column);
    }
    return enter(globals,
                 (Global){.name = syntax->name, .space = space, .syntax = syntax, .file = file});
}

Global *find_global(const Globals *globals, Namespace space, const RuleFile *file,
                    const String *name) {
    Global *global = NULL;
    for (int layer = layer_of(file); !global && layer >= BUILTIN_LAYER; layer--)
        global = find_in_layer(globals, space, layer, name);
    return global;
}

void add_global_candidates(const Globals *globals, Namespace space, Candidates *candidates) {
    for (size_t i = 0; i < globals->all.count; i++)
        if (globals->all.items[i]->space == space)
            vector_push(globals->vm, candidates, globals->all.items[i]->name->bytes);
}

void fail_unknown(const Globals *globals, Position position, const char *what, const String *name,
                  const Candidates *candidates) {
    const char *nearest = astl_nearest(name->bytes, candidates->items, candidates->count);
    const char *in = globals->heir ? " in " : "", *heir = globals->heir ? globals->heir : "";
    if (nearest)
        fail_at(globals->vm, position, "unknown %s '%s'%s%s; did you mean '%s'?", what, name->bytes,
                in, heir, nearest);
    fail_at(globals->vm, position, "unknown %s '%s'%s%s", what, name->bytes, in, heir);
}

Global *require_global(const Globals *globals, Namespace space, const RuleFile *file,
                       const Syntax *syntax, const char *what) {
    Global *global = find_global(globals, space, file, syntax->name);
    if (global)
        return global;
    Candidates candidates = {0};
    add_global_candidates(globals, space, &candidates);
    fail_unknown(globals, (Position){file, syntax->offset}, what, syntax->name, &candidates);
}

Dict *resolve_opset(Globals *globals, Global *opset) {
    if (opset->value.type == TYPE_NULL) {
        if (opset->is_being_resolved)
            fail_at(globals->vm, (Position){opset->file, opset->syntax->offset},
                    "the opset '%s' contains itself", opset->name->bytes);
        opset->is_being_resolved = true;
        opset->value = object_value(resolve_operators(globals, opset->file, opset->syntax->first));
    }
    return opset->value.dict;
}

Dict *resolve_operators(Globals *globals, const RuleFile *file, const Syntax *terms) {
    AstlVm *vm = globals->vm;
    Dict *operators = pin(vm, dict_new(vm));
    for (const Syntax *term = terms; term; term = term->next) {
        if (term->kind == SYNTAX_CONSTANT) {
            dict_set(vm, operators, term->value.string, boolean_value(true));
            continue;
        }
        Global *opset = require_global(globals, OPSETS, file, term, "opset");
        if (opset->file == file && opset->syntax->offset > term->offset)
            fail_at(vm, (Position){file, term->offset},
                    "the opset '%s' is used before its definition", term->name->bytes);
        dict_unite(vm, operators, resolve_opset(globals, opset));
    }
    return operators;
}

void globals_free(Globals *globals) {
    map_free(globals->vm, &globals->by_name);
    vector_free(globals->vm, &globals->all);
    vector_free(globals->vm, &globals->suspects);
}
