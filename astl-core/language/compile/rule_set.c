/* Attribution, transformation and print rules. */
#include "language/compile/compiler.h"

#include "language/tree/group.h"

enum { RULE_PARAMETERS = 2 }; /* the node, and `root` */

void add_scope_name(AstlVm *vm, ScopeNames *names, String *name, VariableKind kind, int32_t index) {
    vector_push(vm, names, (ScopeName){name, {.kind = kind, .index = index}});
}

/* The blocks share one scope, so the second sees what the first and the constructor declare. */
static void compile_rewrite(Compiler *compiler, const Syntax *rewrite) {
    Scope scope = open_scope(compiler, rewrite->first ? rewrite->first->offset : rewrite->offset);
    if (rewrite->first)
        compile_statements(compiler, rewrite->first);
    declare_bindings(compiler, rewrite->second);
    Register replacement = compile_fresh(compiler, rewrite->second);
    compiler->offset = rewrite->offset;
    emit(compiler, OP_REPLACE, replacement, 0, 0);
    if (rewrite->third)
        compile_block(compiler, rewrite->third);
    close_scope(compiler, scope);
}

static Register compile_text(Compiler *compiler, const Syntax *text);

static Register compile_piece(Compiler *compiler, const Syntax *piece) {
    if (piece->kind == SYNTAX_CONSTANT)
        return compile_fresh(compiler, piece);
    Register result = reserve(compiler);
    Register value = compile_fresh(compiler, piece->first);
    if (piece->kind == SYNTAX_EMBEDDED) {
        const Global *string =
            find_global(compiler->globals, VALUES, NULL, symbol(compiler->vm, "string"));
        emit(compiler, OP_CALL_CONSTANT, result, 1, constant(compiler, string->value));
        return result;
    }
    emit(compiler, OP_NEW_LIST, result, 0, 0);
    emit(compiler, OP_PUSH, result, value, 0);
    if (piece->second)
        emit(compiler, OP_PUSH, result, compile_text(compiler, piece->second), 0);
    return result;
}

/* Builds the list of pieces that language/tree/print.c describes. */
static Register compile_text(Compiler *compiler, const Syntax *text) {
    Register pieces = reserve(compiler);
    emit(compiler, OP_NEW_LIST, pieces, 0, 0);
    for (const Syntax *piece = text->first; piece; piece = piece->next) {
        emit(compiler, OP_PUSH, pieces, compile_piece(compiler, piece), 0);
        compiler->top = pieces + 1;
    }
    return pieces;
}

static Rule *compile_rule(Compiler compiler, const Syntax *syntax);

/* The rules are closures, so they see what the group's pattern has bound. */
static void compile_group(Compiler *compiler, const Syntax *group, Jumps *mismatch) {
    AstlVm *vm = compiler->vm;
    RuleSet *set = ARENA_NEW(vm, lasting_arena(vm), RuleSet);
    Register result = reserve(compiler), closures = reserve(compiler), closure = reserve(compiler);
    emit(compiler, OP_NEW_LIST, closures, 0, 0);
    int64_t count = 0;
    for (const Syntax *member = group->first; member; member = member->next) {
        Compiler inner = compiler_open(compiler->globals, compiler->file, NULL, member);
        inner.outer = compiler;
        Rule *rule = compile_rule(inner, member);
        rule->rank = count++;
        rule->is_optional = member->token == TOKEN_QUESTION;
        rule_index_add(vm, member->flag ? &set->post : &set->pre, rule);
        emit_closure(compiler, &rule->code, closure);
        emit(compiler, OP_PUSH, closures, closure, 0);
    }
    compiler->offset = group->offset;
    emit_trace(compiler, TRACE_GROUP, position_in(compiler, group), 0);
    emit(compiler, OP_CALL_CONSTANT, result, 1,
         constant(compiler, object_value(pin(vm, native_new(vm, &group_native, set)))));
    emit_jump(compiler, mismatch, OP_IS_PRESENT, result, 0);
    emit(compiler, OP_REPLACE, result, 0, 0);
}

static Rule *compile_rule(Compiler compiler, const Syntax *syntax) {
    AstlVm *vm = compiler.vm;
    Rule *rule = ARENA_NEW(vm, lasting_arena(vm), Rule);
    const Syntax *body = syntax->second;
    rule->name = syntax->name;
    if (body->kind != SYNTAX_TEXT)
        compiler.traced = trace_rule(vm, rule, NULL, position_in(&compiler, syntax));
    reserve(&compiler);
    declare(&compiler, vm->names.root, reserve(&compiler))->is_implicit = true;
    box_locals(&compiler, 0);
    Jumps mismatch = NO_JUMPS;
    compile_match(&compiler, syntax->first, rule, &mismatch);
    if (body->kind == SYNTAX_GROUP)
        compile_group(&compiler, body, &mismatch);
    emit_trace(&compiler, TRACE_FIRED, position_in(&compiler, syntax), 0);
    const char *title = "a transformation rule";
    if (body->kind == SYNTAX_BLOCK) {
        title = "an attribution rule";
        compile_block(&compiler, body);
    } else if (body->kind == SYNTAX_REWRITE) {
        compile_rewrite(&compiler, body);
    } else if (body->kind == SYNTAX_TEXT) {
        title = "a print rule";
        declare_bindings(&compiler, body);
        emit(&compiler, OP_RETURN, compile_text(&compiler, body), 0, 0);
    }
    land(&compiler, mismatch);
    compiler_close(&compiler, &rule->code, title, RULE_PARAMETERS);
    return rule;
}

void compile_rule_set(Globals *globals, const RuleFile *file, const Syntax *syntax, RuleSet *set) {
    AstlVm *vm = globals->vm;
    ScopeNames names = {0};
    if (syntax->token == TOKEN_PRINT) {
        add_scope_name(vm, &names, symbol(vm, "location"), IN_CONTEXT, CONTEXT_LOCATION);
        if (!find_global(globals, VALUES, file, symbol(vm, "rulename")))
            add_scope_name(vm, &names, symbol(vm, "rulename"), IN_CONTEXT, CONTEXT_RULE_NAME);
    }
    for (const Syntax *node = syntax->first; node; node = node->next) {
        Rule *rule = compile_rule(compiler_open(globals, file, &names, node), node);
        bool is_post = node->flag;
        /* Of print rules, the earliest file wins, and within it the last rule (files come in
           order, and the shipped ones give way to all others). Of attribution rules, varying arity
           goes first on the way down and last on the way up. The rest keep their order. */
        if (syntax->token == TOKEN_PRINT)
            rule->rank =
                ((int64_t)file->is_shipped << 62) + ((int64_t)file->number << 32) - node->offset;
        else if (syntax->token == TOKEN_ATTRIBUTION)
            rule->rank = rule->has_varying_arity == is_post;
        rule_index_add(vm, is_post ? &set->post : &set->pre, rule);
    }
    vector_free(vm, &names);
}
