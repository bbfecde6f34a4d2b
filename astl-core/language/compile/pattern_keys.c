/* What a rule is indexed by: the operators of its pattern, and for each the literals in
 * ("op" ("op" "literal") ...), which in C are a call's callees. */
#include "language/compile/matcher.h"

#include "language/runtime/dict.h"

typedef enum Level { AT_NODE, AT_FIRST_PART, AT_LITERAL } Level;

typedef struct KeyFinder {
    const Compiler *compiler;
    VECTOR(RuleKey) keys;
    VECTOR(String *) callees; /* of the node pattern at hand */
    bool has_varying_arity, is_quoted;
} KeyFinder;

/* Each of these adds all that a subject can have at that level, or returns false if it can have
   anything. */
static bool collect(KeyFinder *finder, const Syntax *pattern, const Expansion *expansion,
                    Level level);

static void add_keys(KeyFinder *finder, String *op) {
    AstlVm *vm = finder->compiler->vm;
    for (size_t i = 0; i < finder->callees.count; i++)
        vector_push(vm, &finder->keys, (RuleKey){op, finder->callees.items[i]});
}

static bool collect_node(KeyFinder *finder, const Syntax *node, const Expansion *expansion) {
    const Compiler *compiler = finder->compiler;
    finder->callees.count = 0;
    if (!node->second || !collect(finder, node->second, expansion, AT_FIRST_PART))
        vector_push(compiler->vm, &finder->callees, NULL);
    for (const Syntax *subnode = node->second; subnode; subnode = subnode->next)
        finder->has_varying_arity |= subnode->kind == SYNTAX_SPLICE;
    if (node->first->kind == SYNTAX_CONSTANT && !node->first->next) {
        add_keys(finder, node->first->value.string);
        return true;
    }
    const Dict *operators =
        resolve_operators(compiler->globals, pattern_file(compiler, expansion), node->first);
    for (uint32_t i = 0; i < operators->room; i++)
        if (operators->entries[i].key)
            add_keys(finder, operators->entries[i].key);
    return true;
}

static bool collect_either(KeyFinder *finder, const Syntax *patterns, const Expansion *expansion,
                           Level level) {
    size_t *count = level == AT_NODE ? &finder->keys.count : &finder->callees.count;
    size_t before = *count;
    while (patterns && collect(finder, patterns, expansion, level))
        patterns = patterns->next;
    if (patterns)
        *count = before;
    return !patterns;
}

static bool collect_argument(KeyFinder *finder, const String *name, const Expansion *expansion,
                             Level level) {
    const Syntax *argument = argument_for(expansion, name);
    return expansion && argument && collect(finder, argument, expansion->caller, level);
}

static bool collect(KeyFinder *finder, const Syntax *pattern, const Expansion *expansion,
                    Level level) {
    const Syntax *inner = pattern->first;
    switch (pattern->kind) {
    case SYNTAX_CONSTANT:
        if (level != AT_LITERAL || pattern->value.type != TYPE_STRING)
            return false;
        vector_push(finder->compiler->vm, &finder->callees, pattern->value.string);
        return true;
    case SYNTAX_PATTERN:
        if (level == AT_NODE)
            return collect_node(finder, pattern, expansion);
        return level == AT_FIRST_PART && pattern->second &&
               collect(finder, pattern->second, expansion, AT_LITERAL);
    case SYNTAX_NAME: return collect_argument(finder, pattern->name, expansion, level);
    case SYNTAX_AS:
    case SYNTAX_GUARD: return collect(finder, inner, expansion, level);
    case SYNTAX_VIEW:
        /* Only at the top does the index know of nodes that stand for other code. */
        finder->is_quoted |= level == AT_NODE;
        return level == AT_NODE && collect(finder, pattern->second, expansion, level);
    case SYNTAX_EITHER: return collect_either(finder, inner, expansion, level);
    case SYNTAX_BOTH:
        while (inner && !collect(finder, inner, expansion, level))
            inner = inner->next;
        return inner != NULL;
    case SYNTAX_USE: {
        Expansion body = expand(finder->compiler, pattern, expansion);
        return collect(finder, body.definition->syntax->second, &body, level);
    }
    default: return false;
    }
}

void find_keys(const Compiler *compiler, const Syntax *pattern, Rule *rule) {
    AstlVm *vm = compiler->vm;
    KeyFinder finder = {.compiler = compiler};
    if (collect(&finder, pattern, NULL, AT_NODE)) {
        rule->key_count = finder.keys.count;
        rule->keys =
            arena_copy(vm, lasting_arena(vm), finder.keys.items, rule->key_count * sizeof(RuleKey));
    }
    rule->has_varying_arity = finder.has_varying_arity || !rule->keys;
    rule->is_quoted = finder.is_quoted;
    vector_free(vm, &finder.keys);
    vector_free(vm, &finder.callees);
}
