/* `matches`, and the scope of the names that it binds: wherever the match is known to have
 * succeeded. Their registers are reserved before the whole condition, so they outlast its parts. */
#include "language/compile/matcher.h"

bool is_logical(const Syntax *expression) {
    return expression->kind == SYNTAX_BINARY &&
           (expression->token == TOKEN_BOTH || expression->token == TOKEN_EITHER);
}

static bool is_match(const Syntax *test) {
    return test->kind == SYNTAX_MATCHES && !test->flag;
}

bool has_match(const Syntax *test) {
    if (is_logical(test))
        return has_match(test->second) || has_match(test->first);
    return test->kind == SYNTAX_NOT ? has_match(test->first) : is_match(test);
}

/* With `match` NULL, in any match from slot `first` on. */
static MatchSlot *find_slot(const Compiler *compiler, size_t first, const Syntax *match,
                            const String *name) {
    for (size_t i = compiler->slots.count; i-- > first;) {
        MatchSlot *slot = &compiler->slots.items[i];
        if (slot->name == name && (!match || slot->match == match))
            return slot;
    }
    return NULL;
}

/* The matches of one condition share a name's register, so either side of `||` can bind it. */
static void reserve_slot(Compiler *compiler, size_t first, const Syntax *match, String *name) {
    if (find_slot(compiler, first, match, name))
        return;
    const MatchSlot *shared = find_slot(compiler, first, NULL, name);
    Register where = shared ? shared->where : reserve(compiler);
    if (!shared) {
        emit_load(compiler, where, NULL_VALUE);
        if (is_captured(compiler, name))
            emit(compiler, OP_BOX, where, 0, 0);
    }
    vector_push(compiler->vm, &compiler->slots, (MatchSlot){match, name, where, false});
}

static void reserve_names(Compiler *compiler, size_t first, const Syntax *match,
                          const Syntax *pattern) {
    SyntaxKind kind = pattern->kind;
    if (pattern->name && kind != SYNTAX_USE)
        reserve_slot(compiler, first, match, pattern->name);
    const Syntax *parts =
        kind == SYNTAX_PATTERN || kind == SYNTAX_ITEMS ? pattern->second : pattern->first;
    for (; parts && kind != SYNTAX_UNLESS; parts = parts->next)
        reserve_names(compiler, first, match, parts);
}

static void reserve_slots(Compiler *compiler, size_t first, const Syntax *test) {
    if (is_logical(test) || test->kind == SYNTAX_NOT) {
        reserve_slots(compiler, first, test->first);
        if (test->second)
            reserve_slots(compiler, first, test->second);
    } else if (is_match(test)) {
        /* A named pattern may compile its argument's condition more than once. */
        for (size_t i = 0; i < first; i++)
            compiler->slots.items[i].is_bound &= compiler->slots.items[i].match != test;
        reserve_names(compiler, first, test, test->second);
    }
}

void compile_condition(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps) {
    reserve_slots(compiler, compiler->slots.count, test);
    compile_test(compiler, test, when, jumps);
}

void reveal_bindings(Compiler *compiler, const Syntax *test, bool outcome) {
    if (compiler->slots.count == 0)
        return;
    if (test->kind == SYNTAX_NOT) {
        reveal_bindings(compiler, test->first, !outcome);
    } else if (is_logical(test)) {
        reveal_bindings(compiler, test->first, outcome);
        reveal_bindings(compiler, test->second, outcome);
    }
    for (size_t i = 0; outcome && is_match(test) && i < compiler->slots.count; i++) {
        MatchSlot slot = compiler->slots.items[i];
        if (slot.match == test && slot.is_bound)
            declare(compiler, slot.name, slot.where)->is_boxed = is_captured(compiler, slot.name);
    }
}

void compile_requirement(Compiler *compiler, const Syntax *test, Jumps *failed) {
    declare_bindings(compiler, test);
    compile_condition(compiler, test, false, failed);
    reveal_bindings(compiler, test, true);
}

void compile_match_test(Compiler *compiler, const Syntax *match, bool when, Jumps *jumps) {
    Register subject = compile_fresh(compiler, match->first);
    Matcher matcher = matcher_open(compiler, when ? NO_JUMPS : *jumps);
    match_pattern(&matcher, match->second, subject);
    for (size_t i = 0; i < matcher.bindings.count; i++) {
        Binding binding = matcher.bindings.items[i];
        MatchSlot *slot = find_slot(compiler, 0, match, binding.name);
        slot->is_bound = true;
        VariableKind kind = is_captured(compiler, binding.name) ? IN_CELL : IN_REGISTER;
        store_variable(compiler, (Variable){.kind = kind, .index = slot->where}, binding.where);
    }
    Jumps mismatch = matcher_close(&matcher);
    if (when) {
        emit_jump(compiler, jumps, OP_JUMP, 0, 0);
        land(compiler, mismatch);
    } else {
        *jumps = mismatch;
    }
}

void compile_all_matches(Compiler *compiler, const Syntax *match, Register to) {
    Register subject = compile_fresh(compiler, match->first);
    emit(compiler, OP_NEW_LIST, to, 0, 0);
    Matcher matcher = matcher_open(compiler, NO_JUMPS);
    match_pattern(&matcher, match->second, subject);
    Register names = reserve(compiler);
    emit(compiler, OP_NEW_DICT, names, 0, 0);
    for (size_t i = 0; i < matcher.bindings.count; i++) {
        Binding binding = matcher.bindings.items[i];
        emit(compiler, OP_SET_FIELD, binding.where, names,
             constant(compiler, object_value(binding.name)));
    }
    emit(compiler, OP_PUSH, to, names, 0);
    emit_check(&matcher, OP_JUMP, 0, 0);
    land(compiler, matcher_close(&matcher));
}
