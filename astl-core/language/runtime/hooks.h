/* What the language needs from the parts that are built on it. It calls them only through this
 * table, which host/vm.c fills in. */
#ifndef ASTL_RUNTIME_HOOKS_H
#define ASTL_RUNTIME_HOOKS_H

#include "language/runtime/bytecode.h"
#include "language/runtime/tree.h"

struct Call;
struct Frame;
struct Parser;

/* The names that the host's trees and graphs can have, so that a misspelt one gets a warning. Each
   is a list of words, with a space before and behind every one. */
typedef struct Vocabulary {
    const char *operators, *rare_operators;
    const char *node_types, *event_types; /* only tracking machines see events */
} Vocabulary;

typedef struct Hooks {
    /* Tables of builtins as in builtins.h, up to a NULL. */
    const struct Native *const *reserved_builtins, *const *builtins;
    const Vocabulary *vocabulary;

    int32_t (*execute_for_rule)(AstlVm *vm, const struct Frame *frame, const Instruction *i);
    int64_t (*call_id)(const struct Call *call);

    /* For code in backticks. c/quotes.h describes each. */
    struct Syntax *(*parse_quoted_pattern)(struct Parser *parser);
    struct Syntax *(*parse_quoted_constructor)(struct Parser *parser);
    const Trees *(*hidden_nodes)(const AstlVm *vm, const Tree *node);
    void (*place_written_node)(const AstlVm *vm, const Tree *node, AstlSiteInfo *site);
    void (*note_change)(AstlVm *vm, const Tree *node);
    void (*begin_rewrite)(AstlVm *vm);
    bool (*is_written_as)(AstlVm *vm, Tree *match, Tree *replacement);
} Hooks;

#endif
