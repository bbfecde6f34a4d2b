/* State machines. A machine is compiled together with all that it inherits, since an abstract
 * machine may use the variables and states of those derived from it. */
#include "language/tree/machine.h"

#include "base/files.h"
#include "language/compile/compiler.h"

typedef struct Member {
    const RuleFile *file;
    const Syntax *syntax;
    const Syntax *owner; /* the machine that declares it */
    int32_t index;       /* of a variable or function */
    Code *code;          /* of a function */
} Member;

typedef struct Builder {
    AstlVm *vm;
    Globals *globals;
    Machine *machine;
    VECTOR(Member) members; /* the inherited ones first */
    ScopeNames names;
} Builder;

static void gather_members(Builder *builder, const RuleFile *file, const Syntax *machine) {
    const Syntax *base_name = machine->third;
    /* The one abstract machine that is built in. */
    if (base_name && base_name->name == symbol(builder->vm, "value_tracker") &&
        !find_global(builder->globals, MACHINES, file, base_name->name)) {
        builder->machine->tracks_values = true;
    } else if (base_name) {
        Global *base =
            require_global(builder->globals, MACHINES, file, base_name, "abstract state machine");
        Position position = {file, base_name->offset};
        if (!base->syntax->flag)
            fail_at(builder->vm, position,
                    "'%s' is not abstract, so nothing can be derived from it", base->name->bytes);
        if (base->is_being_resolved)
            fail_at(builder->vm, position, "'%s' is derived from itself", base->name->bytes);
        base->is_being_resolved = true;
        gather_members(builder, base->file, base->syntax);
        base->is_being_resolved = false;
    }
    for (const Syntax *member = machine->second; member; member = member->next)
        vector_push(builder->vm, &builder->members, (Member){file, member, machine, 0, NULL});
}

static int find_state(const Machine *machine, const String *name) {
    for (size_t i = 0; i < machine->state_count; i++)
        if (machine->states[i] == name)
            return (int)i;
    return -1;
}

static void declare_states(Builder *builder, const RuleFile *file, const Syntax *states) {
    Machine *machine = builder->machine;
    machine->states = arena_alloc(builder->vm, lasting_arena(builder->vm),
                                  syntax_count(states) * sizeof(String *));
    for (const Syntax *state = states; state; state = state->next) {
        if (find_state(machine, state->name) >= 0)
            fail_at(builder->vm, (Position){file, state->offset}, "the state '%s' is listed twice",
                    state->name->bytes);
        machine->states[machine->state_count++] = state->name;
    }
}

static int state_number(const Builder *builder, const Compiler *compiler, const Syntax *name) {
    int number = find_state(builder->machine, name->name);
    if (number >= 0)
        return number;
    Candidates candidates = {0};
    for (size_t i = 0; i < builder->machine->state_count; i++)
        vector_push(builder->vm, &candidates, builder->machine->states[i]->bytes);
    fail_unknown(builder->globals, position_in(compiler, name), "state", name->name, &candidates);
}

/* A name that a derived machine declares again stays one variable or function: the last. */
static void declare_member(Builder *builder, Member *member) {
    Machine *machine = builder->machine;
    const Syntax *syntax = member->syntax;
    for (const Member *earlier = builder->members.items; earlier < member; earlier++)
        if (earlier->owner == member->owner && earlier->syntax->name == syntax->name)
            fail_at(builder->vm, (Position){member->file, syntax->offset},
                    "'%s' is already declared in this machine", syntax->name->bytes);
    VariableKind kind = syntax->token == TOKEN_SHARED ? IN_SHARED : IN_PRIVATE;
    size_t *count = kind == IN_SHARED ? &machine->shared_count : &machine->private_count;
    if (syntax->kind == SYNTAX_FUNCTION) {
        kind = IN_METHOD;
        count = &machine->function_count;
    }
    member->index = (int32_t)(*count)++;
    for (const Member *earlier = builder->members.items; earlier < member; earlier++) {
        if (earlier->syntax->name == syntax->name && earlier->syntax->kind == syntax->kind &&
            earlier->syntax->token == syntax->token) {
            member->index = earlier->index;
            --*count;
            break;
        }
    }
    add_scope_name(builder->vm, &builder->names, syntax->name, kind, member->index);
    if (kind == IN_METHOD)
        vector_last(&builder->names).variable.code = member->code =
            declare_function(builder->vm, syntax);
}

static Dict *set_of_names(AstlVm *vm, const Syntax *names) {
    Dict *set = pin(vm, dict_new(vm));
    for (const Syntax *name = names; name; name = name->next)
        dict_set(vm, set, name->name, boolean_value(true));
    return set;
}

static void compile_action(const Builder *builder, Compiler *compiler, const Syntax *action) {
    static const Action stops[TOKEN_KINDS] = {
        [TOKEN_CLOSE] = ACTION_CLOSE, [TOKEN_CUT] = ACTION_CUT, [TOKEN_RETRACT] = ACTION_RETRACT};
    if (action->second)
        compile_block(compiler, action->second);
    compiler->offset = action->offset;
    if (action->token == TOKEN_IDENTIFIER) {
        emit(compiler, OP_ACT, 0, ACTION_ENTER_STATE, state_number(builder, compiler, action));
    } else if (action->token == TOKEN_CACHE) {
        declare_bindings(compiler, action->first);
        emit(compiler, OP_ACT, compile_fresh(compiler, action->first), ACTION_CACHE, 0);
    } else if (action->token != TOKEN_LEFT_BRACE) {
        emit(compiler, OP_ACT, 0, stops[action->token], 0);
        emit(compiler, OP_RETURN, 0, 0, 0)->flag = true;
    }
}

/* Of the edge's label or the state, unless `names` is NULL. */
static void compile_name_test(Compiler *compiler, Opcode opcode, const Syntax *names, Jumps *skip) {
    if (!names)
        return;
    emit_trace(compiler, opcode == OP_ON_LABEL ? TRACE_LABEL : TRACE_STATE,
               position_in(compiler, names), 0);
    emit_jump(compiler, skip, opcode, 0,
              short_constant(compiler, object_value(set_of_names(compiler->vm, names))));
}

/* Returns the states in which it can act. */
static uint64_t compile_alternative(const Builder *builder, Compiler *compiler,
                                    const Syntax *alternative) {
    Jumps skip = NO_JUMPS;
    unsigned progress = compiler->progress;
    compile_name_test(compiler, OP_ON_LABEL, alternative->first, &skip);
    uint64_t states = alternative->second ? 0 : UINT64_MAX;
    for (const Syntax *state = alternative->second; state; state = state->next)
        states |= state_bit((uint32_t)state_number(builder, compiler, state));
    compile_name_test(compiler, OP_IN_STATE, alternative->second, &skip);
    emit_trace(compiler, TRACE_FIRED, position_in(compiler, alternative->third), 0);
    compiler->progress = progress;
    compile_action(builder, compiler, alternative->third);
    land(compiler, skip);
    return states;
}

/* A closure may outlive the rule, so it keeps `node` and its like as they were. */
static void copy_captured_context(Compiler *compiler) {
    if (compiler->captured_names.count == 0)
        return;
    for (size_t i = 0; i < compiler->scope_names->count; i++) {
        Syntax name = {.kind = SYNTAX_NAME, .name = compiler->scope_names->items[i].name};
        if (!is_captured(compiler, name.name) || look_up(compiler, &name).kind != IN_CONTEXT)
            continue;
        Register copy = reserve(compiler);
        load_variable(compiler, look_up(compiler, &name), copy);
        declare(compiler, name.name, copy)->is_implicit = true;
    }
    box_locals(compiler, 0);
}

/* The condition of a tree expression does not see `node`, which is the first of the names. */
static void compile_tree_condition(Compiler *compiler, const Syntax *match, Rule *rule,
                                   Jumps *mismatch) {
    const ScopeNames *names = compiler->scope_names;
    compiler->scope_names = &(ScopeNames){.items = names->items + 1, .count = names->count - 1};
    compile_match(compiler, match, rule, mismatch);
    compiler->scope_names = names;
}

static void note_misses(Compiler *compiler, Jumps mismatch) {
    emit(compiler, OP_RETURN, 0, 0, 0)->flag = true;
    land(compiler, mismatch);
    emit(compiler, OP_ACT, 0, ACTION_MISS, 0);
}

static void compile_machine_rule(Builder *builder, const Member *member) {
    AstlVm *vm = builder->vm;
    Machine *machine = builder->machine;
    const Syntax *syntax = member->syntax, *at = syntax->second;
    Rule *rule = ARENA_NEW(vm, lasting_arena(vm), Rule);
    Compiler compiler = compiler_open(builder->globals, member->file, &builder->names, syntax);
    Jumps mismatch = NO_JUMPS;
    compiler.traced = trace_rule(vm, rule, machine, position_in(&compiler, syntax));
    reserve(&compiler);
    if (syntax->first)
        compile_tree_condition(&compiler, syntax->first, rule, &mismatch);
    copy_captured_context(&compiler);
    if (at && at->first) {
        rule->node_types = set_of_names(vm, at->first);
        note_node_types(builder->globals, member->file, at->first, machine->tracks_values);
    }
    if (at && at->second) {
        emit_trace(&compiler, TRACE_CONDITION, position_in(&compiler, at->second), 0);
        compile_requirement(&compiler, at->second, &mismatch);
    }
    RuleIndex *index = syntax->token == TOKEN_ON ? &machine->handlers : &machine->rules;
    if (syntax->token == TOKEN_CREATE) {
        index = &machine->creators;
        emit_jump(&compiler, &mismatch, OP_CREATE, 0, 0);
    }
    for (const Syntax *alternative = syntax->third; alternative; alternative = alternative->next)
        rule->states |= compile_alternative(builder, &compiler, alternative);
    if (machine->tracks_values && index == &machine->rules)
        note_misses(&compiler, mismatch);
    else
        land(&compiler, mismatch);
    compiler_close(&compiler, &rule->code, machine->title, 1);
    rule_index_add(vm, index, rule);
}

static void compile_member(Builder *builder, const Member *member) {
    Machine *machine = builder->machine;
    const Syntax *syntax = member->syntax;
    builder->globals->heir = member->owner->flag ? machine->title : NULL;
    if (syntax->kind == SYNTAX_MACHINE_RULE) {
        compile_machine_rule(builder, member);
    } else if (syntax->kind == SYNTAX_FUNCTION) {
        compile_function(builder->globals, member->file, &builder->names, syntax, member->code);
        machine->functions[member->index] = member->code;
        machine->function_names[member->index] = syntax->name;
    } else if (syntax->first) {
        const Code *code = compile_initializer(builder->globals, member->file, &builder->names,
                                               syntax->first, machine->title);
        machine->first_values[machine->first_value_count++] =
            (FirstValue){code, (size_t)member->index, syntax->token == TOKEN_SHARED};
    }
}

static void compile_members(Builder *builder) {
    static const char *const context_names[] = {[CONTEXT_NODE] = "node",
                                                [CONTEXT_LABEL] = "label",
                                                [CONTEXT_STATE] = "current_state",
                                                [CONTEXT_ENDLESS_RECURSION] = "endless_recursion"};
    AstlVm *vm = builder->vm;
    Machine *machine = builder->machine;
    size_t count = builder->members.count;
    for (size_t i = 0; i < COUNT_OF(context_names); i++)
        add_scope_name(vm, &builder->names, symbol(vm, context_names[i]), IN_CONTEXT, (int32_t)i);
    for (size_t i = 0; i < count; i++)
        if (builder->members.items[i].syntax->kind != SYNTAX_MACHINE_RULE)
            declare_member(builder, &builder->members.items[i]);
    machine->functions =
        arena_alloc(vm, lasting_arena(vm), machine->function_count * sizeof(Code *));
    machine->function_names =
        arena_alloc(vm, lasting_arena(vm), machine->function_count * sizeof(String *));
    machine->first_values = arena_alloc(vm, lasting_arena(vm), count * sizeof(FirstValue));
    for (size_t i = 0; i < count; i++)
        compile_member(builder, &builder->members.items[i]);
    builder->globals->heir = NULL;
    vector_push(vm, &vm->program.machines, machine);
}

void compile_machine(Globals *globals, const RuleFile *file, const Syntax *syntax) {
    AstlVm *vm = globals->vm;
    Builder builder = {vm, globals, .machine = ARENA_NEW(vm, lasting_arena(vm), Machine)};
    gather_members(&builder, file, syntax);
    if (!syntax->flag) {
        builder.machine->name = syntax->name;
        builder.machine->title = formatted(vm, "the state machine '%s'", syntax->name->bytes);
        declare_states(&builder, file, syntax->first);
        compile_members(&builder);
    }
    vector_free(vm, &builder.members);
    vector_free(vm, &builder.names);
}
