/* What the parts of the pattern compiler share.
 *
 * A pattern becomes straight code that takes its subject apart. Where it can match in several ways,
 * it leaves a label at which the next way is tried, and a later mismatch jumps to the latest such
 * label. All that it needs to go on stays in registers, so there is no stack of choices. */
#ifndef ASTL_COMPILE_MATCHER_H
#define ASTL_COMPILE_MATCHER_H

#include "language/compile/compiler.h"

typedef struct Label {
    int32_t address; /* negative until it is placed */
    Jumps jumps;     /* that wait for it */
} Label;

/* One use of a named pattern, whose body is compiled in its place. */
typedef struct Expansion {
    const Global *definition;
    const Syntax *use;
    const struct Expansion *caller; /* in whose body the use stands, or NULL */
} Expansion;

typedef struct Binding {
    String *name;
    const Expansion *owner; /* whose body has the name, or NULL */
    Register where;
    bool is_partial; /* null after some alternatives */
} Binding;

typedef struct Matcher {
    Compiler *compiler;
    Label *mismatch; /* when no way is left */
    Label *retry;
    VECTOR(Binding) bindings;
    const Expansion *expansion; /* whose body is being compiled, or NULL */
    unsigned depth;
    size_t size;       /* the patterns compiled so far, each use counted anew */
    Register sequence; /* the subject while that is a sequence, and else 0 */
    Position position; /* of the innermost pattern */
    bool is_traced;    /* its mismatch is the reason why the rule does not fire */
    bool is_context;
} Matcher;

/* pattern.c */
/* Takes over the jumps that wait for a mismatch; matcher_close returns them with its own. */
Matcher matcher_open(Compiler *compiler, Jumps mismatch);
Jumps matcher_close(Matcher *matcher);
Label *label_new(const Matcher *matcher);
void place_label(const Matcher *matcher, Label *label);
Instruction *emit_to(const Matcher *matcher, Label *label, Opcode opcode, int a, int b);
/* An instruction that jumps on a mismatch. */
Instruction *emit_check(const Matcher *matcher, Opcode opcode, int a, int b);
/* Before a check of the innermost pattern. */
void trace_check(const Matcher *matcher, TraceKind kind, Register subject);
/* The file that the pattern being compiled stands in. */
const RuleFile *pattern_file(const Compiler *compiler, const Expansion *expansion);
Binding *find_binding(const Matcher *matcher, const String *name);
void match_pattern(Matcher *matcher, const Syntax *pattern, Register subject);

/* sequence.c */
/* The subnodes of a node or a list pattern, against the parts of `subject`. */
void match_parts(Matcher *matcher, const Syntax *subnodes, Register subject);

/* alternatives.c */
void match_either(Matcher *matcher, const Syntax *patterns, Register subject);

/* named_pattern.c */
/* Fails if the pattern is unknown, takes other arguments, or uses itself. */
Expansion expand(const Compiler *compiler, const Syntax *use, const Expansion *caller);
/* What a use passes for `name`, or NULL if that is no parameter or `expansion` is NULL. */
const Syntax *argument_for(const Expansion *expansion, const String *name);
void match_use(Matcher *matcher, const Syntax *use, Register subject);
/* A `where` in the body of a named pattern. */
void match_named_guard(Matcher *matcher, const Syntax *condition);
/* Whether `name` is a variable that a pattern compares with, and does not bind. */
bool has_value(Compiler *compiler, const Syntax *name);

/* pattern_keys.c */
/* Fills in what `rule` can be indexed by. `pattern` has been compiled, so it has no mistakes. */
void find_keys(const Compiler *compiler, const Syntax *pattern, Rule *rule);

#endif
