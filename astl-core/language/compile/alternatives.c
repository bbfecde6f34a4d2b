/* `a or b`. Each alternative ends in a tail that moves what it has bound to registers that all of
 * them share, and notes which one it was, for a retry to go back into. */
#include "language/compile/matcher.h"

typedef struct Alternative {
    Label *tail, *retry;
    const Binding *bindings; /* the new ones */
    size_t binding_count;
} Alternative;

typedef VECTOR(Alternative) Alternatives;

static bool are_strings(const Syntax *patterns) {
    while (is_constant_of(patterns, TYPE_STRING))
        patterns = patterns->next;
    return !patterns;
}

static const Binding *find_among(const Binding *bindings, size_t count, Binding wanted) {
    while (count-- > 0)
        if (bindings[count].name == wanted.name && bindings[count].owner == wanted.owner)
            return &bindings[count];
    return NULL;
}

static Alternative match_alternative(Matcher *matcher, const Syntax *pattern, Register subject) {
    AstlVm *vm = matcher->compiler->vm;
    size_t first = matcher->bindings.count;
    match_pattern(matcher, pattern, subject);
    Alternative alternative = {label_new(matcher), matcher->retry, NULL,
                               matcher->bindings.count - first};
    if (alternative.binding_count)
        alternative.bindings =
            arena_copy(vm, &vm->program.syntax_arena, matcher->bindings.items + first,
                       alternative.binding_count * sizeof(Binding));
    matcher->bindings.count = first;
    emit_to(matcher, alternative.tail, OP_JUMP, 0, 0);
    return alternative;
}

/* Adds each name that some alternative binds, with a new register. */
static void share_bindings(Matcher *matcher, const Alternatives *alternatives) {
    size_t first = matcher->bindings.count;
    for (size_t i = 0; i < alternatives->count; i++) {
        for (size_t k = 0; k < alternatives->items[i].binding_count; k++) {
            Binding binding = alternatives->items[i].bindings[k];
            size_t shared = matcher->bindings.count - first;
            if (shared && find_among(matcher->bindings.items + first, shared, binding))
                continue;
            binding.where = reserve(matcher->compiler);
            vector_push(matcher->compiler->vm, &matcher->bindings, binding);
        }
    }
}

static void move_bindings(Matcher *matcher, size_t first, const Alternative *alternative) {
    for (size_t i = first; i < matcher->bindings.count; i++) {
        Binding *shared = &matcher->bindings.items[i];
        const Binding *own = find_among(alternative->bindings, alternative->binding_count, *shared);
        shared->is_partial |= !own || own->is_partial;
        if (own)
            emit(matcher->compiler, OP_MOVE, shared->where, own->where, 0);
        else
            emit_load(matcher->compiler, shared->where, NULL_VALUE);
    }
}

static void join(Matcher *matcher, const Alternatives *alternatives) {
    Compiler *compiler = matcher->compiler;
    size_t first = matcher->bindings.count;
    Register taken = reserve(compiler);
    Label *done = label_new(matcher);
    share_bindings(matcher, alternatives);
    for (size_t i = 0; i < alternatives->count; i++) {
        place_label(matcher, alternatives->items[i].tail);
        move_bindings(matcher, first, &alternatives->items[i]);
        emit(compiler, OP_INTEGER, taken, 0, (int32_t)i);
        emit_to(matcher, done, OP_JUMP, 0, 0);
    }
    matcher->retry = label_new(matcher);
    place_label(matcher, matcher->retry);
    emit(compiler, OP_SKIP, taken, 0, 0);
    for (size_t i = 0; i < alternatives->count; i++)
        emit_to(matcher, alternatives->items[i].retry, OP_JUMP, 0, 0);
    place_label(matcher, done);
}

void match_either(Matcher *matcher, const Syntax *patterns, Register subject) {
    Compiler *compiler = matcher->compiler;
    if (are_strings(patterns)) {
        Dict *literals = resolve_operators(compiler->globals, compiler->file, patterns);
        emit_check(matcher, OP_IS_LITERAL, subject,
                   short_constant(compiler, object_value(literals)));
        return;
    }
    Alternatives alternatives = {0};
    Label *retry = matcher->retry;
    Register base = compiler->top, top = base;
    unsigned progress = compiler->progress, furthest = progress;
    for (const Syntax *pattern = patterns; pattern; pattern = pattern->next) {
        Label *next = pattern->next ? label_new(matcher) : retry;
        matcher->retry = next;
        compiler->top = base;
        compiler->progress = progress;
        Alternative alternative = match_alternative(matcher, pattern, subject);
        vector_push(compiler->vm, &alternatives, alternative);
        top = max_size(top, compiler->top);
        furthest = max_size(furthest, compiler->progress);
        if (pattern->next)
            place_label(matcher, next);
    }
    compiler->top = top;
    compiler->progress = furthest;
    join(matcher, &alternatives);
    vector_free(compiler->vm, &alternatives);
}
