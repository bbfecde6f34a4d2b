#include "language/compile/program.h"

#include "language/compile/compiler.h"
#include "language/tree/attribution.h"
#include "language/tree/print.h"
#include "language/tree/transform.h"

#include <string.h>

static Value rule_set_function(AstlVm *vm, const Syntax *syntax) {
    static Value (*const runs[TOKEN_KINDS])(AstlVm *, Arguments) = {
        [TOKEN_ATTRIBUTION] = run_named_attribution,
        [TOKEN_TRANSFORMATION] = run_generating_rules,
        [TOKEN_INPLACE] = run_inplace_rules,
        [TOKEN_PRINT] = run_named_printing};
    Native native = {syntax->name->bytes, runs[syntax->token], 0, 1};
    return object_value(native_new(vm, arena_copy(vm, lasting_arena(vm), &native, sizeof native),
                                   ARENA_NEW(vm, lasting_arena(vm), RuleSet)));
}

static void define_value(Globals *globals, const RuleFile *file, const Syntax *syntax,
                         Value value) {
    pin(globals->vm, value.object);
    define_global(globals, VALUES, file, syntax)->value = value;
}

/* Every name is known before any code is compiled, so their order does not matter. */
static void declare_definition(Globals *globals, const RuleFile *file, const Syntax *syntax) {
    AstlVm *vm = globals->vm;
    if (syntax->kind == SYNTAX_FUNCTION)
        define_value(globals, file, syntax,
                     object_value(function_new(vm, declare_function(vm, syntax), NULL)));
    else if (syntax->kind == SYNTAX_RULE_SET && syntax->name)
        define_value(globals, file, syntax, rule_set_function(vm, syntax));
    else if (syntax->kind == SYNTAX_TABLE && !syntax->flag)
        define_value(globals, file, syntax, object_value(dict_new(vm)));
    else if (syntax->kind == SYNTAX_OPSET)
        define_global(globals, OPSETS, file, syntax);
    else if (syntax->kind == SYNTAX_MACHINE)
        define_global(globals, MACHINES, file, syntax);
    else if (syntax->kind == SYNTAX_NAMED_PATTERN)
        define_global(globals, PATTERNS, file, syntax);
}

static RuleSet *rule_set_of(Globals *globals, const RuleFile *file, const Syntax *syntax) {
    Program *program = &globals->vm->program;
    if (syntax->name)
        return (RuleSet *)find_global(globals, VALUES, file, syntax->name)->value.function->data;
    if (syntax->token == TOKEN_PRINT)
        return &program->printing;
    return syntax->token == TOKEN_ATTRIBUTION ? &program->attribution : &program->transformation;
}

/* A function that the host calls by name. A project's own goes before a shipped one. */
static void offer_hook(Function **hook, const char *name, const RuleFile *file,
                       const Syntax *syntax, Function *function) {
    if (strcmp(syntax->name->bytes, name) == 0 && (!file->is_shipped || !*hook))
        *hook = function;
}

static void compile_definition(Globals *globals, const RuleFile *file, const Syntax *syntax) {
    if (syntax->kind == SYNTAX_FUNCTION) {
        Function *function = find_global(globals, VALUES, file, syntax->name)->value.function;
        compile_function(globals, file, NULL, syntax, (Code *)function->code);
        offer_hook(&globals->vm->program.main, "main", file, syntax, function);
        offer_hook(&globals->vm->program.needs_system_body, "needs_system_body", file, syntax,
                   function);
    } else if (syntax->kind == SYNTAX_RULE_SET) {
        compile_rule_set(globals, file, syntax, rule_set_of(globals, file, syntax));
    } else if (syntax->kind == SYNTAX_MACHINE) {
        compile_machine(globals, file, syntax);
    } else if (syntax->kind == SYNTAX_NAMED_PATTERN && !file->is_shipped) {
        check_named_pattern(globals, file, syntax);
    } else if (syntax->kind == SYNTAX_OPSET) {
        resolve_opset(globals, find_global(globals, OPSETS, file, syntax->name));
    }
}

static void add_initializer(Globals *globals, const RuleFile *file, const Syntax *syntax) {
    AstlVm *vm = globals->vm;
    Dict *target;
    if (syntax->kind == SYNTAX_TABLE) {
        const Global *table = require_global(globals, VALUES, file, syntax, "table");
        if (!table->syntax || table->syntax->kind != SYNTAX_TABLE)
            fail_at(vm, (Position){file, syntax->offset}, "'%s' is not a table",
                    syntax->name->bytes);
        target = table->value.dict;
    } else {
        if (!dict_find(vm->program.descriptions, syntax->name))
            dict_set(vm, vm->program.descriptions, syntax->name, object_value(dict_new(vm)));
        target = dict_find(vm->program.descriptions, syntax->name)->dict;
    }
    const Code *code =
        compile_initializer(globals, file, NULL, syntax->first,
                            syntax->kind == SYNTAX_TABLE ? "a table" : "a finding's description");
    vector_push(vm, &vm->program.initializers, (Initializer){target, code});
}

/* Later entries win, so definitions come before additions, and imports before their importers. */
static void add_initializers(Globals *globals, bool additions) {
    const Program *program = &globals->vm->program;
    for (int shipped = 1; shipped >= 0; shipped--) {
        for (size_t i = 0; i < program->imports_first.count; i++) {
            const RuleFile *file = program->imports_first.items[i];
            for (const Syntax *syntax = file->definitions; syntax && file->is_shipped == shipped;
                 syntax = syntax->next)
                if ((syntax->kind == SYNTAX_TABLE || syntax->kind == SYNTAX_FINDING) &&
                    syntax->flag == additions)
                    add_initializer(globals, file, syntax);
        }
    }
}

static void compile_priorities(Globals *globals, const RuleFile *file, const Syntax *groups,
                               OperatorRules *rules) {
    AstlVm *vm = globals->vm;
    int level = 0;
    rules->parentheses = symbol(vm, "LPAREN");
    for (const Syntax *group = groups; group; group = group->next) {
        Priority *priority = ARENA_NEW(vm, lasting_arena(vm), Priority);
        *priority = (Priority){level++, group->token == TOKEN_LEFT    ? ASSOCIATES_LEFT
                                        : group->token == TOKEN_RIGHT ? ASSOCIATES_RIGHT
                                                                      : ASSOCIATES_NOT};
        const Dict *operators = resolve_operators(globals, file, group->first);
        for (uint32_t i = 0; i < operators->room; i++)
            if (operators->entries[i].key)
                map_put(vm, &rules->priorities, KEY(operators->entries[i].key), 0, priority);
    }
}

static void choose_parentheses(Globals *globals) {
    AstlVm *vm = globals->vm;
    Global *opset = find_global(globals, OPSETS, &(RuleFile){0}, symbol(vm, "parentheses"));
    if (!opset)
        return;
    const Dict *operators = resolve_opset(globals, opset);
    if (operators->count != 1)
        fail_at(vm, (Position){opset->file, opset->syntax->offset},
                "the opset 'parentheses' must have exactly one operator");
    for (uint32_t i = 0; i < operators->room; i++)
        if (operators->entries[i].key)
            vm->program.operators.parentheses = operators->entries[i].key;
}

/* A program has one set of operator rules. Its own take the place of the shipped ones. */
static void compile_operator_rules(Globals *globals) {
    Program *program = &globals->vm->program;
    const RuleFile *chosen_file = NULL;
    const Syntax *chosen = NULL;
    for (size_t i = 0; i < program->files.count; i++) {
        const RuleFile *file = program->files.items[i];
        for (const Syntax *syntax = file->definitions; syntax; syntax = syntax->next) {
            if (syntax->kind == SYNTAX_OPERATORS && file->is_shipped)
                compile_priorities(globals, file, syntax->first, &program->c_operators);
            if (syntax->kind != SYNTAX_OPERATORS || file->is_implied ||
                (chosen && file->is_shipped))
                continue;
            if (chosen && !chosen_file->is_shipped)
                fail_at(globals->vm, (Position){file, syntax->offset},
                        "a program may have only one set of operator rules, and '%s' has one",
                        chosen_file->path);
            chosen_file = file;
            chosen = syntax;
        }
    }
    if (chosen) {
        compile_priorities(globals, chosen_file, chosen->first, &program->operators);
        choose_parentheses(globals);
    }
}

static void for_each_definition(Globals *globals,
                                void (*visit)(Globals *, const RuleFile *, const Syntax *)) {
    const Program *program = &globals->vm->program;
    for (size_t i = 0; i < program->files.count; i++)
        for (const Syntax *syntax = program->files.items[i]->definitions; syntax;
             syntax = syntax->next)
            visit(globals, program->files.items[i], syntax);
}

void compile_program(AstlVm *vm) {
    Program *program = &vm->program;
    Globals globals = {.vm = vm};
    define_builtins(&globals);
    for_each_definition(&globals, declare_definition);
    settle_ambiguous_uses(&globals);
    for_each_definition(&globals, compile_definition);
    add_initializers(&globals, false);
    add_initializers(&globals, true);
    compile_operator_rules(&globals);
    warn_of_unmade(&globals);
    for (size_t i = 0; i < program->indexes.count; i++)
        rule_index_finish(vm, program->indexes.items[i]);
    for (size_t i = 0; i < program->files.count; i++)
        program->files.items[i]->definitions = NULL;
    globals_free(&globals);
    arena_free(vm, &program->syntax_arena);
}

void program_close(AstlVm *vm) {
    Program *program = &vm->program;
    for (size_t i = 0; i < program->indexes.count; i++)
        rule_index_free(vm, program->indexes.items[i]);
    vector_free(vm, &program->indexes);
    vector_free(vm, &program->libraries);
    vector_free(vm, &program->admitted);
    vector_free(vm, &program->files);
    vector_free(vm, &program->imports_first);
    vector_free(vm, &program->machines);
    vector_free(vm, &program->initializers);
    vector_free(vm, &program->warnings);
    map_free(vm, &program->operators.priorities);
    map_free(vm, &program->c_operators.priorities);
}
