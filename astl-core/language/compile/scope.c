/* Blocks, and what a name means in them. */
#include "language/compile/compiler.h"

static void collect_names(Compiler *compiler, const Syntax *list, bool is_in_closure) {
    for (const Syntax *node = list; node; node = node->next) {
        if (!is_in_closure && !node->has_closures)
            continue;
        if (is_in_closure && (node->kind == SYNTAX_NAME || node->kind == SYNTAX_BIND))
            map_add(compiler->vm, &compiler->captured_names, KEY(node->name), 0);
        bool is_inside =
            is_in_closure || node->kind == SYNTAX_FUNCTION || node->kind == SYNTAX_GROUP;
        collect_names(compiler, node->first, is_inside);
        collect_names(compiler, node->second, is_inside);
        collect_names(compiler, node->third, is_inside);
    }
}

/* A variable needs its cell from the start, before the compiler meets the closure. Going by name
   boxes a few more than it must. */
void find_captured_names(Compiler *compiler, const Syntax *body) {
    Syntax alone = *body;
    alone.next = NULL;
    collect_names(compiler, &alone, false);
}

Scope open_scope(Compiler *compiler, uint32_t offset) {
    Scope scope = {compiler->locals.count, compiler->top, compiler->first_local,
                   compiler->block_offset};
    compiler->first_local = compiler->locals.count;
    compiler->block_offset = offset;
    return scope;
}

void close_scope(Compiler *compiler, Scope scope) {
    compiler->locals.count = scope.local_count;
    compiler->top = scope.top;
    compiler->first_local = scope.outer_first_local;
    compiler->block_offset = scope.outer_offset;
}

Local *declare(Compiler *compiler, String *name, Register where) {
    vector_push(compiler->vm, &compiler->locals, (Local){.name = name, .where = where});
    return &vector_last(&compiler->locals);
}

bool is_captured(const Compiler *compiler, const String *name) {
    return map_get(&compiler->captured_names, KEY(name), 0) != NULL;
}

void box_locals(Compiler *compiler, size_t first) {
    for (size_t i = first; i < compiler->locals.count; i++) {
        Local *local = &compiler->locals.items[i];
        if (!local->is_boxed && is_captured(compiler, local->name)) {
            local->is_boxed = true;
            emit(compiler, OP_BOX, local->where, 0, 0);
        }
    }
}

Local *find_local(const Compiler *compiler, const String *name, size_t first) {
    for (size_t i = compiler->locals.count; i-- > first;)
        if (compiler->locals.items[i].name == name)
            return &compiler->locals.items[i];
    return NULL;
}

void check_declaration(Compiler *compiler, const Syntax *syntax) {
    const char *name = syntax->name->bytes;
    if (find_local(compiler, syntax->name, compiler->first_local))
        fail_in_file(compiler, syntax->offset, "'%s' is already declared in this block", name);
    const Local *hidden = NULL;
    for (const Compiler *owner = compiler; owner && !hidden; owner = owner->outer)
        hidden = find_local(owner, syntax->name, 0);
    if (hidden && !hidden->is_implicit && hidden->last_use > compiler->block_offset) {
        AstlRulePlace place = place_of(position_in(compiler, syntax));
        fail_in_file(compiler, hidden->last_use,
                     "the outer '%s' cannot be used in a block that declares its own, at %s:%d:%d",
                     name, place.file, place.line, place.column);
    }
}

static int32_t add_capture(Compiler *compiler, Capture capture) {
    for (size_t i = 0; i < compiler->captures.count; i++)
        if (compiler->captures.items[i].is_register == capture.is_register &&
            compiler->captures.items[i].index == capture.index)
            return (int32_t)i;
    vector_push(compiler->vm, &compiler->captures, capture);
    return (int32_t)compiler->captures.count - 1;
}

static Variable look_up_outside_code(Compiler *compiler, const String *name) {
    const Global *global = find_global(compiler->globals, VALUES, compiler->file, name);
    for (size_t i = compiler->scope_names ? compiler->scope_names->count : 0; i-- > 0;) {
        const ScopeName *entry = &compiler->scope_names->items[i];
        if (entry->name != name)
            continue;
        /* The report does not list this one, so a program may have given the name to a function. */
        if (!global || entry->variable.kind != IN_CONTEXT ||
            entry->variable.index != CONTEXT_ENDLESS_RECURSION)
            return entry->variable;
    }
    if (!global)
        return (Variable){.kind = UNKNOWN_NAME};
    if (name == compiler->vm->names.root) {
        compiler->vm->program.mentions_root = true;
        return (Variable){.kind = IN_ROOT};
    }
    if (global->value.type == TYPE_DICT && global->value.dict == compiler->vm->graph)
        compiler->vm->program.mentions_graph = true;
    return (Variable){.kind = IN_GLOBAL, .value = global->value};
}

Variable look_up(Compiler *compiler, const Syntax *name) {
    Local *local = find_local(compiler, name->name, 0);
    if (local) {
        local->last_use = name->offset;
        return (Variable){.kind = local->is_boxed ? IN_CELL : IN_REGISTER, .index = local->where};
    }
    if (!compiler->outer)
        return look_up_outside_code(compiler, name->name);
    Variable outer = look_up(compiler->outer, name);
    if (outer.kind != IN_CELL && outer.kind != IN_CAPTURE)
        return outer;
    return (Variable){
        .kind = IN_CAPTURE,
        .index = add_capture(compiler, (Capture){outer.kind == IN_CELL, (uint16_t)outer.index})};
}

Variable resolve(Compiler *compiler, const Syntax *name) {
    Variable variable = look_up(compiler, name);
    if (variable.kind != UNKNOWN_NAME)
        return variable;
    Candidates candidates = {0};
    for (const Compiler *owner = compiler; owner; owner = owner->outer)
        for (size_t i = 0; i < owner->locals.count; i++)
            vector_push(compiler->vm, &candidates, owner->locals.items[i].name->bytes);
    for (size_t i = 0; compiler->scope_names && i < compiler->scope_names->count; i++)
        vector_push(compiler->vm, &candidates, compiler->scope_names->items[i].name->bytes);
    add_global_candidates(compiler->globals, VALUES, &candidates);
    if (compiler->loop) {
        vector_push(compiler->vm, &candidates, "break");
        vector_push(compiler->vm, &candidates, "continue");
    }
    fail_unknown(compiler->globals, position_in(compiler, name), "name", name->name, &candidates);
}

void load_variable(Compiler *compiler, Variable variable, Register to) {
    static const Opcode loads[] = {
        [IN_CELL] = OP_GET_CELL,     [IN_CAPTURE] = OP_GET_CAPTURE, [IN_PRIVATE] = OP_GET_PRIVATE,
        [IN_SHARED] = OP_GET_SHARED, [IN_ROOT] = OP_GET_ROOT,       [IN_CONTEXT] = OP_GET_CONTEXT,
        [IN_METHOD] = OP_METHOD};
    if (variable.kind == IN_GLOBAL)
        emit_load(compiler, to, variable.value);
    else if (variable.kind != IN_REGISTER)
        emit(compiler, loads[variable.kind], to, 0, variable.index);
    else if (variable.index != to)
        emit(compiler, OP_MOVE, to, variable.index, 0);
}

void store_variable(Compiler *compiler, Variable variable, Register from) {
    static const Opcode stores[] = {[IN_CELL] = OP_SET_CELL,
                                    [IN_CAPTURE] = OP_SET_CAPTURE,
                                    [IN_PRIVATE] = OP_SET_PRIVATE,
                                    [IN_SHARED] = OP_SET_SHARED,
                                    [IN_ROOT] = OP_SET_ROOT};
    if (variable.kind != IN_REGISTER)
        emit(compiler, stores[variable.kind], from, 0, variable.index);
    else if (variable.index != from)
        emit(compiler, OP_MOVE, variable.index, from, 0);
}
