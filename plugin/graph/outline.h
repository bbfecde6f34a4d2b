/* A function's statements, as they stand before GCC lowers them.
 *
 * By the time that there is a CFG, scopes, declarations and `return`s have left no trace, some
 * calls have been folded, and cleanups are shared between the ways out of a scope. The outline
 * keeps all that. Each of its statements that rules can see is tagged with its item, so that it is
 * known again in the CFG. */
#ifndef PLUGIN_GRAPH_OUTLINE_H
#define PLUGIN_GRAPH_OUTLINE_H

#include "graph/statics.h"

using ItemId = uint32_t;
enum : ItemId { ENTRY_ITEM, EXIT_ITEM, UNWIND_ITEM, NO_ITEM = UINT32_MAX };

struct Span {
    uint32_t first = 0, count = 0;
};

struct Item {
    enum Kind : uint8_t {
        SILENT, /* steps, if anything */
        LABEL,
        JUMP,
        NODE, /* a flow node of `type` */
        DECLARATION,
        CALL,
        FORK,   /* its two branches are `t` and `f` */
        SWITCH, /* its branches have values, but for the first */
        CHOICE, /* a fork without a test */
        CLEANUP_END,
        END,
    };
    Kind kind = SILENT;
    bool is_tagged = false;
    bool is_in_cfg = false;
    bool starts_catch = false;
    const char *type = nullptr;
    AstlTree *node = nullptr;
    Span steps;
    Span parts; /* branches, a call's arguments, or a declaration's `begins` */
    uint32_t call = 0;
    ItemId next = NO_ITEM;
    uint32_t scope = 0, guard = 0; /* the innermost that it lies in; 0 for none */
};

struct Branch {
    ItemId target;
    int64_t low = 0, high = 0;
    bool is_negative = false;
};

struct Scope {
    uint32_t parent = 0, depth = 0;
    AstlTree *block = nullptr;
    Vector<AstlStep> ends;
};

/* Statements that cannot be left without running a cleanup. */
struct Guard {
    uint32_t parent = 0, depth = 0;
    ItemId cleanup = NO_ITEM;
};

struct Outline {
    explicit Outline(AstlFunction *function) : function(function) {}

    AstlFunction *function;
    Vector<Item> items;
    Vector<AstlStep> steps, begins;
    Vector<Branch> branches;
    Vector<AstlCallInfo> calls;
    Vector<AstlOperand> arguments;
    Vector<Scope> scopes{1};
    Vector<Guard> guards{1};
};

/* Makes the AstlFunction, and tags the statements in their `uid`. */
Outline make_outline(Unit &unit, TreeBuilder &trees, Statics &statics, function *code);

#endif
