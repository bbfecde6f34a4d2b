/* Tree expressions become straight code that takes the node apart and jumps away on a mismatch.
 * A bound name is simply the register that holds its subtree. */
#include "compile/compiler.h"

#include "runtime/dict.h"

#include <string.h>

typedef struct Matcher {
    Compiler *compiler;
    size_t first_local; /* of those that the tree expression binds */
    Jumps *mismatch;
    bool is_context;
} Matcher;

static bool is_here(const String *name) {
    return strncmp(name->bytes, "here", 4) == 0 &&
           strspn(name->bytes + 4, "0123456789") == name->length - 4;
}

static void emit_same(const Matcher *matcher, Register subject, Register known, bool is_list) {
    emit_jump(matcher->compiler, matcher->mismatch, OP_IS_SAME, subject, known)->flag = is_list;
}

/* After `as`: only a name that this tree expression has bound already is compared. */
static void bind_or_compare(const Matcher *matcher, String *name, Register subject, bool is_tree) {
    const Local *earlier = find_local(matcher->compiler, name, matcher->first_local);
    if (earlier && is_tree)
        emit_same(matcher, subject, earlier->where, false);
    else
        declare(matcher->compiler, name, subject);
}

static void match_name(const Matcher *matcher, const Syntax *name, Register subject, bool is_list) {
    Compiler *compiler = matcher->compiler;
    if (matcher->is_context && !is_list && is_here(name->name)) {
        emit_jump(compiler, matcher->mismatch, OP_IS_HERE, subject, 0);
        declare(compiler, name->name, subject);
        return;
    }
    const Local *local = find_local(compiler, name->name, 0);
    bool mentioned_graph = compiler->vm->program.mentions_graph;
    Variable variable = look_up(compiler, name);
    compiler->vm->program.mentions_graph = mentioned_graph;
    if (local ? local->is_implicit : variable.kind > IN_SHARED)
        declare(compiler, name->name, subject);
    else
        emit_same(matcher, subject, compile_operand(compiler, name, NULL), is_list);
}

static void match_pattern(const Matcher *matcher, const Syntax *pattern, Register subject);

static void match_subnode(const Matcher *matcher, const Syntax *subnode, Register subject) {
    Compiler *compiler = matcher->compiler;
    if (subnode->kind == SYNTAX_PATTERN) {
        match_pattern(matcher, subnode, subject);
    } else if (subnode->kind == SYNTAX_NAME) {
        match_name(matcher, subnode, subject, false);
    } else if (subnode->kind == SYNTAX_CONSTANT) {
        emit_jump(compiler, matcher->mismatch, OP_IS_LITERAL, subject,
                  short_constant(compiler, subnode->value));
    } else {
        Register result = reserve(compiler);
        emit_jump(compiler, matcher->mismatch, OP_SEARCH_TOKEN, subject,
                  short_constant(compiler, subnode->value))
            ->d = result;
        if (subnode->name)
            bind_or_compare(matcher, subnode->name, result, false);
    }
}

static bool has_sequence(const Syntax *pattern) {
    for (const Syntax *subnode = pattern->second; subnode; subnode = subnode->next)
        if (subnode->kind == SYNTAX_SPLICE)
            return true;
    return false;
}

static void match_pattern(const Matcher *matcher, const Syntax *pattern, Register subject) {
    Compiler *compiler = matcher->compiler;
    const Syntax *terms = pattern->first;
    Value operators =
        terms->kind == SYNTAX_CONSTANT && !terms->next
            ? terms->value
            : object_value(resolve_operators(compiler->globals, compiler->file, terms));
    int count = (int)syntax_count(pattern->second);
    bool is_sequence = has_sequence(pattern);
    compiler->offset = pattern->offset;
    emit_jump(compiler, matcher->mismatch, OP_IS_OPERATOR, subject,
              short_constant(compiler, operators));
    if (count > 0 || !pattern->flag)
        emit_jump(compiler, matcher->mismatch, OP_HAS_ARITY, subject, count - is_sequence)->flag =
            is_sequence || pattern->flag;
    int index = 0;
    for (const Syntax *subnode = pattern->second; subnode; subnode = subnode->next, index++) {
        Register part = reserve(compiler);
        compiler->offset = subnode->offset;
        if (subnode->kind == SYNTAX_SPLICE) {
            emit(compiler, OP_SUBTREES, part, subject, count - index - 1)->d = (uint16_t)index;
            match_name(matcher, subnode->first, part, true);
            index -= count; /* the rest count from the end */
        } else {
            emit(compiler, OP_SUBTREE, part, subject, index);
            match_subnode(matcher, subnode, part);
        }
    }
    if (pattern->name)
        bind_or_compare(matcher, pattern->name, subject, true);
}

/* Tries the ancestors above `depth`, from the innermost outwards. */
static void match_context(const Matcher *outer, const Syntax *context, Register depth) {
    Compiler *compiler = outer->compiler;
    bool is_negated = context->flag;
    size_t bound_before = compiler->locals.count;
    Jumps next = NO_JUMPS, absent = NO_JUMPS;
    Register ancestor = reserve(compiler);
    int32_t loop = next_address(compiler);
    emit_jump(compiler, is_negated ? &absent : outer->mismatch, OP_ANCESTOR, ancestor, depth);
    match_pattern(&(Matcher){compiler, outer->first_local, &next, true}, context->first, ancestor);
    land_at(compiler, next, loop);
    if (is_negated) {
        emit_jump(compiler, outer->mismatch, OP_JUMP, 0, 0);
        land(compiler, absent);
        emit(compiler, OP_BEGIN_CONTEXT, depth, 0, 0);
        compiler->locals.count = bound_before;
    }
}

/* The literal in ("op" ("op" "literal") ...), which in C is a call's callee. */
static String *index_key(const Syntax *pattern) {
    const Syntax *first = pattern->second;
    if (!first || first->kind != SYNTAX_PATTERN || !first->second ||
        first->second->kind != SYNTAX_CONSTANT)
        return NULL;
    return first->second->value.string;
}

void compile_match(Compiler *compiler, const Syntax *match, Rule *rule, Jumps *mismatch) {
    const Syntax *pattern = match->first;
    rule->operators = resolve_operators(compiler->globals, compiler->file, pattern->first);
    rule->key = index_key(pattern);
    rule->has_varying_arity = pattern->flag || has_sequence(pattern);
    rule->has_contexts = match->second != NULL;

    Matcher matcher = {compiler, compiler->locals.count, mismatch, false};
    /* Register 0 keeps the node even if the name after `as` is assigned to. */
    Register subject = pattern->name ? reserve(compiler) : 0;
    if (pattern->name)
        emit(compiler, OP_MOVE, subject, 0, 0);
    match_pattern(&matcher, pattern, subject);
    if (match->second) {
        Register depth = reserve(compiler);
        emit(compiler, OP_BEGIN_CONTEXT, depth, 0, 0);
        for (const Syntax *context = match->second; context; context = context->next)
            match_context(&matcher, context, depth);
    }
    box_locals(compiler, matcher.first_local);
    if (match->third) {
        declare_bindings(compiler, match->third);
        compile_test(compiler, match->third, false, mismatch);
    }
}
