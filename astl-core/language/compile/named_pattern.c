/* Named patterns. A use is compiled as the pattern's body, so that rules stay indexed. The body
 * sees its parameters, the names that it binds, and the globals of its own file. */
#include "language/compile/matcher.h"

#include "language/runtime/function.h"

static Syntax *copy_of(AstlVm *vm, Syntax syntax) {
    return arena_copy(vm, &vm->program.syntax_arena, &syntax, sizeof syntax);
}

/* The node whose parentheses hold `contents`: `"a"`, `a`, or `a(...)` once more. */
static Syntax *node_around(AstlVm *vm, const Syntax *contents) {
    Syntax node = {.kind = SYNTAX_PATTERN, .offset = contents->offset};
    node.first = copy_of(vm, *contents);
    if (contents->kind == SYNTAX_USE) {
        node.first->kind = SYNTAX_NAME;
        node.first->first = NULL;
        node.second = node_around(vm, contents->first);
    }
    return copy_of(vm, node);
}

void settle_ambiguous_uses(Globals *globals) {
    AstlVm *vm = globals->vm;
    for (size_t i = 0; i < vm->program.ambiguous_uses.count; i++) {
        AmbiguousUse ambiguous = vm->program.ambiguous_uses.items[i];
        Syntax *subnode = ambiguous.subnode;
        Syntax use = subnode->kind == SYNTAX_AS ? *subnode->first : *subnode;
        const Syntax *first = use.first;
        bool has_operator = first->kind == SYNTAX_CONSTANT ||
                            find_global(globals, OPSETS, ambiguous.file, first->name);
        if (!has_operator || find_global(globals, PATTERNS, ambiguous.file, use.name))
            continue;
        Syntax *node = node_around(vm, first);
        if (subnode->kind == SYNTAX_AS) {
            subnode->first = node;
            node = copy_of(vm, *subnode);
        }
        node->next = subnode->next;
        *subnode =
            (Syntax){.kind = SYNTAX_NAME, .offset = use.offset, .name = use.name, .next = node};
    }
    vector_free(vm, &vm->program.ambiguous_uses);
}

Expansion expand(const Compiler *compiler, const Syntax *use, const Expansion *caller) {
    Position position = {pattern_file(compiler, caller), use->offset};
    const Global *definition =
        require_global(compiler->globals, PATTERNS, position.file, use, "pattern");
    uint16_t count = (uint16_t)syntax_count(definition->syntax->first);
    check_argument_count(compiler->vm, position, NULL,
                         &(Native){use->name->bytes, NULL, count, count}, syntax_count(use->first));
    for (const Expansion *outer = caller; outer; outer = outer->caller)
        if (outer->definition == definition)
            fail_at(compiler->vm, position,
                    "the pattern '%s' uses itself; call a function in a 'where' instead",
                    use->name->bytes);
    return (Expansion){definition, use, caller};
}

const Syntax *argument_for(const Expansion *expansion, const String *name) {
    if (!expansion)
        return NULL;
    const Syntax *argument = expansion->use->first;
    for (const Syntax *parameter = expansion->definition->syntax->first;
         parameter && parameter->name != name; parameter = parameter->next)
        argument = argument->next;
    return argument;
}

void match_use(Matcher *matcher, const Syntax *use, Register subject) {
    Expansion expansion = expand(matcher->compiler, use, matcher->expansion);
    size_t kept = matcher->bindings.count;
    matcher->expansion = &expansion;
    match_pattern(matcher, expansion.definition->syntax->second, subject);
    matcher->expansion = expansion.caller;
    for (size_t i = kept; i < matcher->bindings.count; i++)
        if (matcher->bindings.items[i].owner != &expansion)
            matcher->bindings.items[kept++] = matcher->bindings.items[i];
    matcher->bindings.count = kept;
}

/* Loads what `name` stands for in a condition, into a new register. A parameter that the body has
   not matched yet stands for its argument, which must then be a value. */
static void load_name(Matcher matcher, const Syntax *name) {
    Compiler *compiler = matcher.compiler;
    const Binding *binding = name->kind == SYNTAX_NAME ? find_binding(&matcher, name->name) : NULL;
    const Syntax *argument =
        name->kind == SYNTAX_NAME ? argument_for(matcher.expansion, name->name) : NULL;
    if (binding) {
        emit(compiler, OP_MOVE, reserve(compiler), binding->where, 0);
    } else if (argument) {
        matcher.expansion = matcher.expansion->caller;
        load_name(matcher, argument);
    } else if (name->kind == SYNTAX_CONSTANT || (name->kind == SYNTAX_NAME && !matcher.expansion)) {
        compile_fresh(compiler, name);
    } else if (name->kind == SYNTAX_NAME) {
        const RuleFile *file = pattern_file(compiler, matcher.expansion);
        emit_load(compiler, reserve(compiler),
                  require_global(compiler->globals, VALUES, file, name, "name")->value);
    } else {
        fail_at(compiler->vm, (Position){pattern_file(compiler, matcher.expansion), name->offset},
                "this argument is used in a condition, so it must be a name, a string or a number");
    }
}

static void pass_if_used(const Matcher *matcher, const Syntax *condition, String *name,
                         Syntax *function) {
    for (const Syntax *passed = function->first; passed; passed = passed->next)
        if (passed->name == name)
            return;
    if (!mentions_name(condition, name))
        return;
    Syntax parameter = {.kind = SYNTAX_NAME, .offset = condition->offset, .name = name};
    load_name(*matcher, &parameter);
    Syntax **last = &function->first;
    while (*last)
        last = &(*last)->next;
    *last = copy_of(matcher->compiler->vm, parameter);
}

/* The condition becomes a function of its own, which keeps the caller's variables out of it, and
   places its errors in the pattern's file. */
void match_named_guard(Matcher *matcher, const Syntax *condition) {
    Compiler *compiler = matcher->compiler;
    AstlVm *vm = compiler->vm;
    const Global *definition = matcher->expansion->definition;
    Syntax statement = {.kind = SYNTAX_RETURN,
                        .offset = condition->offset,
                        .assigns = true,
                        .has_closures = true,
                        .first = (Syntax *)condition};
    Syntax block = statement;
    block.kind = SYNTAX_BLOCK;
    block.first = &statement;
    Syntax function = {.kind = SYNTAX_FUNCTION, .name = definition->name, .second = &block};
    Register result = reserve(compiler);
    for (const Syntax *parameter = definition->syntax->first; parameter;
         parameter = parameter->next)
        pass_if_used(matcher, condition, parameter->name, &function);
    for (size_t i = 0; i < matcher->bindings.count; i++)
        if (matcher->bindings.items[i].owner == matcher->expansion)
            pass_if_used(matcher, condition, matcher->bindings.items[i].name, &function);
    Code *code = declare_function(vm, &function);
    compile_function(compiler->globals, definition->file, NULL, &function, code);
    emit(compiler, OP_CALL_CONSTANT, result, code->parameter_count,
         constant(compiler, object_value(pin(vm, function_new(vm, code, NULL)))));
    emit_check(matcher, OP_JUMP_TRUE, result, 0);
    compiler->top = result;
}

void check_named_pattern(Globals *globals, const RuleFile *file, const Syntax *definition) {
    Syntax use = {.kind = SYNTAX_USE, .offset = definition->offset, .name = definition->name};
    for (const Syntax *parameter = definition->first; parameter; parameter = parameter->next) {
        if (!mentions_name(definition->second, parameter->name))
            fail_at(globals->vm, (Position){file, parameter->offset},
                    "the pattern does not use its parameter '%s'", parameter->name->bytes);
        for (const Syntax *later = parameter->next; later; later = later->next)
            if (later->name == parameter->name)
                fail_at(globals->vm, (Position){file, later->offset},
                        "'%s' is already declared in this list", later->name->bytes);
        use.first = copy_of(globals->vm, (Syntax){.kind = SYNTAX_CONSTANT,
                                                  .offset = parameter->offset,
                                                  .value = object_value(parameter->name),
                                                  .next = use.first});
    }
    Compiler compiler = compiler_open(globals, file, NULL, &use);
    Matcher matcher = matcher_open(&compiler, NO_JUMPS);
    match_pattern(&matcher, &use, reserve(&compiler));
    matcher_close(&matcher);
    compiler_close(&compiler, &(Code){0}, NULL, 1);
}
