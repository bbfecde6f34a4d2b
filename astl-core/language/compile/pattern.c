/* Patterns, and the heads of rules. */
#include "language/compile/matcher.h"

#include "language/runtime/limits.h"

#include <string.h>

Label *label_new(const Matcher *matcher) {
    AstlVm *vm = matcher->compiler->vm;
    return arena_copy(vm, &vm->program.syntax_arena, &(Label){-1, NO_JUMPS}, sizeof(Label));
}

void place_label(const Matcher *matcher, Label *label) {
    label->address = next_address(matcher->compiler);
    land(matcher->compiler, label->jumps);
}

Instruction *emit_to(const Matcher *matcher, Label *label, Opcode opcode, int a, int b) {
    Compiler *compiler = matcher->compiler;
    if (label->address < 0)
        return emit_jump(compiler, &label->jumps, opcode, a, b);
    return emit(compiler, opcode, a, b, label->address - next_address(compiler) - 1);
}

Instruction *emit_check(const Matcher *matcher, Opcode opcode, int a, int b) {
    return emit_to(matcher, matcher->retry, opcode, a, b);
}

void trace_check(const Matcher *matcher, TraceKind kind, Register subject) {
    if (matcher->is_traced)
        emit_trace(matcher->compiler, kind, matcher->position, subject);
}

/* For a pattern that is tried in many places, or is meant to fail. */
static void match_untraced(Matcher *matcher, const Syntax *pattern, Register subject) {
    bool is_traced = matcher->is_traced;
    matcher->is_traced = false;
    match_pattern(matcher, pattern, subject);
    matcher->is_traced = is_traced;
}

Matcher matcher_open(Compiler *compiler, Jumps mismatch) {
    Matcher matcher = {.compiler = compiler};
    matcher.retry = matcher.mismatch = label_new(&matcher);
    matcher.mismatch->jumps = mismatch;
    return matcher;
}

Jumps matcher_close(Matcher *matcher) {
    vector_free(matcher->compiler->vm, &matcher->bindings);
    return matcher->mismatch->jumps;
}

const RuleFile *pattern_file(const Compiler *compiler, const Expansion *expansion) {
    return expansion ? expansion->definition->file : compiler->file;
}

Binding *find_binding(const Matcher *matcher, const String *name) {
    for (size_t i = matcher->bindings.count; i-- > 0;) {
        Binding *binding = &matcher->bindings.items[i];
        if (binding->name == name && binding->owner == matcher->expansion)
            return binding;
    }
    return NULL;
}

/* A parameter's first place in the body is where its argument is matched. */
static void bind(Matcher *matcher, String *name, Register subject) {
    const Expansion *expansion = matcher->expansion;
    const Syntax *argument = argument_for(expansion, name);
    if (expansion && argument) {
        matcher->expansion = expansion->caller;
        match_pattern(matcher, argument, subject);
        matcher->expansion = expansion;
    }
    vector_push(matcher->compiler->vm, &matcher->bindings,
                (Binding){name, expansion, subject, false});
}

static bool is_sequence(const Matcher *matcher, Register subject) {
    return subject != 0 && subject == matcher->sequence;
}

static void compare(const Matcher *matcher, Register subject, Register known) {
    trace_check(matcher, TRACE_EQUALITY, subject);
    emit_check(matcher, OP_IS_SAME, subject, known)->flag = is_sequence(matcher, subject);
}

static void bind_or_compare(Matcher *matcher, const Syntax *named, Register subject) {
    const Compiler *compiler = matcher->compiler;
    const Binding *earlier = find_binding(matcher, named->name);
    if (earlier && earlier->is_partial)
        fail_at(compiler->vm, (Position){pattern_file(compiler, matcher->expansion), named->offset},
                "'%s' cannot be compared here, since only some of the alternatives before bind it",
                named->name->bytes);
    if (earlier)
        compare(matcher, subject, earlier->where);
    else
        bind(matcher, named->name, subject);
}

static bool names_here(const String *name) {
    return strncmp(name->bytes, "here", 4) == 0 &&
           strspn(name->bytes + 4, "0123456789") == name->length - 4;
}

bool has_value(Compiler *compiler, const Syntax *name) {
    const Local *local = find_local(compiler, name->name, 0);
    if (local)
        return !local->is_implicit;
    bool mentioned_graph = compiler->vm->program.mentions_graph;
    Variable variable = look_up(compiler, name);
    compiler->vm->program.mentions_graph = mentioned_graph;
    return variable.kind <= IN_SHARED;
}

static void match_name(Matcher *matcher, const Syntax *name, Register subject) {
    Compiler *compiler = matcher->compiler;
    if (!matcher->expansion && matcher->is_context && !is_sequence(matcher, subject) &&
        names_here(name->name)) {
        emit_check(matcher, OP_IS_HERE, subject, 0);
        bind(matcher, name->name, subject);
    } else if (!matcher->expansion && !find_binding(matcher, name->name) &&
               has_value(compiler, name)) {
        compare(matcher, subject, compile_operand(compiler, name, NULL));
    } else {
        bind_or_compare(matcher, name, subject);
    }
}

static void match_constant(const Matcher *matcher, Value value, Register subject) {
    Compiler *compiler = matcher->compiler;
    if (value.type == TYPE_STRING) {
        emit_check(matcher, OP_IS_LITERAL, subject, short_constant(compiler, value));
        return;
    }
    Register number = reserve(compiler);
    emit_load(compiler, number, value);
    emit_check(matcher, OP_IS_SAME, subject, number);
}

static void match_regex(Matcher *matcher, const Syntax *regex, Register subject) {
    Register result = reserve(matcher->compiler);
    emit_check(matcher, OP_SEARCH_TOKEN, subject, short_constant(matcher->compiler, regex->value))
        ->d = result;
    if (regex->name)
        bind(matcher, regex->name, result);
}

static void match_node(Matcher *matcher, const Syntax *pattern, Register subject) {
    Compiler *compiler = matcher->compiler;
    const Syntax *terms = pattern->first;
    const RuleFile *file = pattern_file(compiler, matcher->expansion);
    Value operators = terms->kind == SYNTAX_CONSTANT && !terms->next
                          ? terms->value
                          : object_value(resolve_operators(compiler->globals, file, terms));
    note_operators(compiler->globals, file, terms);
    emit_check(matcher, OP_IS_OPERATOR, subject, short_constant(compiler, operators));
    match_parts(matcher, pattern->second, subject);
}

static void match_unless(Matcher *matcher, const Syntax *pattern, Register subject) {
    Label *retry = matcher->retry, *absent = label_new(matcher);
    size_t bound_before = matcher->bindings.count;
    Register top = matcher->compiler->top;
    trace_check(matcher, TRACE_NEGATION, subject);
    matcher->retry = absent;
    match_untraced(matcher, pattern, subject);
    matcher->retry = retry;
    emit_check(matcher, OP_JUMP, 0, 0);
    place_label(matcher, absent);
    matcher->bindings.count = bound_before;
    matcher->compiler->top = top;
}

/* A choice among the values that `opcode` takes from `source`. Returns their register. */
static Register choose(Matcher *matcher, Opcode opcode, Register source) {
    Register chosen = reserve(matcher->compiler);
    Label *next = label_new(matcher);
    place_label(matcher, next);
    emit_check(matcher, opcode, chosen, source);
    matcher->retry = next;
    return chosen;
}

static void match_within(Matcher *matcher, const Syntax *pattern, Register subject) {
    Register search = reserve(matcher->compiler);
    emit(matcher->compiler, OP_BEGIN_WITHIN, search, subject, 0);
    trace_check(matcher, TRACE_WITHIN, subject);
    match_untraced(matcher, pattern, choose(matcher, OP_NEXT_WITHIN, search));
}

/* The variables are copies, so that no assignment can disturb the search. */
static void declare_bound_names(const Matcher *matcher) {
    Compiler *compiler = matcher->compiler;
    size_t first = compiler->locals.count;
    for (size_t i = 0; i < matcher->bindings.count; i++) {
        Binding binding = matcher->bindings.items[i];
        if (binding.owner)
            continue;
        Register copy = reserve(compiler);
        emit(compiler, OP_MOVE, copy, binding.where, 0);
        declare(compiler, binding.name, copy);
    }
    box_locals(compiler, first);
}

static void require(const Matcher *matcher, const Syntax *condition) {
    Label *retry = matcher->retry;
    Jumps failed = NO_JUMPS;
    compile_requirement(matcher->compiler, condition, retry->address < 0 ? &retry->jumps : &failed);
    land_at(matcher->compiler, failed, retry->address);
}

static void match_guard(Matcher *matcher, const Syntax *guard, Register subject) {
    match_pattern(matcher, guard->first, subject);
    matcher->position.offset = guard->second->offset;
    trace_check(matcher, TRACE_CONDITION, 0);
    if (matcher->expansion) {
        match_named_guard(matcher, guard->second);
        return;
    }
    Scope scope = open_scope(matcher->compiler, guard->offset);
    declare_bound_names(matcher);
    require(matcher, guard->second);
    close_scope(matcher->compiler, scope);
}

static void match_view(Matcher *matcher, const Syntax *view, Register subject) {
    Compiler *compiler = matcher->compiler;
    Register result = reserve(compiler);
    emit(compiler, OP_MOVE, reserve(compiler), subject, 0);
    emit(compiler, OP_CALL_CONSTANT, result, 1, constant(compiler, view->value));
    compiler->top--;
    emit_check(matcher, OP_IS_PRESENT, result, 0);
    match_pattern(matcher, view->first, result);
}

static void match_form(Matcher *matcher, const Syntax *pattern, Register subject) {
    switch (pattern->kind) {
    case SYNTAX_CONSTANT: match_constant(matcher, pattern->value, subject); break;
    case SYNTAX_NAME: match_name(matcher, pattern, subject); break;
    case SYNTAX_REGEX: match_regex(matcher, pattern, subject); break;
    case SYNTAX_PATTERN: match_node(matcher, pattern, subject); break;
    case SYNTAX_ITEMS:
        emit_check(matcher, OP_IS_LIST, subject, 0);
        match_parts(matcher, pattern->second, subject);
        break;
    case SYNTAX_AS:
        match_pattern(matcher, pattern->first, subject);
        bind_or_compare(matcher, pattern, subject);
        break;
    case SYNTAX_EITHER: match_either(matcher, pattern->first, subject); break;
    case SYNTAX_BOTH:
        for (const Syntax *part = pattern->first; part; part = part->next)
            match_pattern(matcher, part, subject);
        break;
    case SYNTAX_UNLESS: match_unless(matcher, pattern->first, subject); break;
    case SYNTAX_WITHIN: match_within(matcher, pattern->first, subject); break;
    case SYNTAX_GUARD: match_guard(matcher, pattern, subject); break;
    case SYNTAX_VIEW: match_view(matcher, pattern, subject); break;
    case SYNTAX_USE: match_use(matcher, pattern, subject); break;
    default: break; /* `?` */
    }
}

/* Code has one file, so the instructions of a named pattern stand where it is used. */
void match_pattern(Matcher *matcher, const Syntax *pattern, Register subject) {
    Compiler *compiler = matcher->compiler;
    if (!matcher->expansion)
        compiler->offset = pattern->offset;
    if (++matcher->depth > MAX_SYNTAX_DEPTH || ++matcher->size > MAX_PATTERN_SIZE)
        fail_in_file(compiler, compiler->offset,
                     "with its named patterns, this is past the limit of %d levels or %d parts",
                     MAX_SYNTAX_DEPTH, MAX_PATTERN_SIZE);
    Position outer = matcher->position;
    matcher->position = (Position){pattern_file(compiler, matcher->expansion), pattern->offset};
    trace_check(matcher, TRACE_PATTERN, subject);
    match_form(matcher, pattern, subject);
    matcher->position = outer;
    matcher->depth--;
}

/* Tries the ancestors above `depth`, from the innermost outwards, and keeps to the first. */
static void match_context(Matcher *matcher, const Syntax *context, Register depth) {
    Label *retry = matcher->retry, *absent = label_new(matcher);
    size_t bound_before = matcher->bindings.count;
    if (context->flag)
        matcher->retry = absent;
    emit_trace(matcher->compiler, context->flag ? TRACE_NEGATED_CONTEXT : TRACE_CONTEXT,
               position_in(matcher->compiler, context), 0);
    match_untraced(matcher, context->first, choose(matcher, OP_ANCESTOR, depth));
    matcher->retry = retry;
    if (context->flag) {
        emit_check(matcher, OP_JUMP, 0, 0);
        place_label(matcher, absent);
        emit(matcher->compiler, OP_BEGIN_CONTEXT, depth, 0, 0);
        matcher->bindings.count = bound_before;
    }
}

void compile_match(Compiler *compiler, const Syntax *match, Rule *rule, Jumps *mismatch) {
    Matcher matcher = matcher_open(compiler, *mismatch);
    matcher.is_traced = true;
    /* Even `!` must not match where a flow node has no tree. */
    if (match->first->kind != SYNTAX_PATTERN)
        emit_check(&matcher, OP_IS_OPERATOR, 0, short_constant(compiler, NULL_VALUE));
    match_pattern(&matcher, match->first, 0);
    find_keys(compiler, match->first, rule);
    rule->has_contexts = matcher.is_context = match->second != NULL;
    if (rule->has_contexts) {
        Register depth = reserve(compiler);
        emit(compiler, OP_BEGIN_CONTEXT, depth, 0, 0);
        for (const Syntax *context = match->second; context; context = context->next)
            match_context(&matcher, context, depth);
    }
    declare_bound_names(&matcher);
    if (match->third) {
        emit_trace(compiler, TRACE_CONDITION, position_in(compiler, match->third), 0);
        require(&matcher, match->third);
    }
    *mismatch = matcher_close(&matcher);
}
