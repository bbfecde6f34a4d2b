/* The names that all files share.
 *
 * They come in layers, so that what we add never breaks a program: a user's file sees the users'
 * names, then those of the shipped rules, then the builtins. A shipped file sees the last two. */
#ifndef ASTL_COMPILE_GLOBALS_H
#define ASTL_COMPILE_GLOBALS_H

#include "base/map.h"
#include "language/syntax/syntax.h"

typedef enum Namespace { VALUES, OPSETS, MACHINES, PATTERNS } Namespace;

typedef struct Global {
    String *name;
    Namespace space;
    Value value;          /* pinned; for an opset, a set of operators, or null until it is needed */
    const Syntax *syntax; /* NULL for a builtin */
    const RuleFile *file; /* likewise */
    bool is_reserved;     /* by the report's chapter 14 */
    bool is_being_resolved;
    bool is_noted; /* an opset's operators are among the suspects */
} Global;

/* An operator or node type that astl does not make. */
typedef struct Suspect {
    const String *name;
    Position position;
    bool is_node_type;
} Suspect;

typedef struct Globals {
    AstlVm *vm;
    Map by_name;
    VECTOR(Global *) all;
    VECTOR(Suspect) suspects;
    const char *heir; /* the title of the machine whose inherited member is being compiled */
} Globals;

/* Takes `value`. */
void define_builtin(Globals *globals, const char *name, Value value, bool is_reserved);
/* Enters the name of `syntax`. Fails if it is reserved, or taken in the file's layer. */
Global *define_global(Globals *globals, Namespace space, const RuleFile *file,
                      const Syntax *syntax);
/* What `name` means in `file`, or NULL. */
Global *find_global(const Globals *globals, Namespace space, const RuleFile *file,
                    const String *name);

typedef VECTOR(const char *) Candidates;

void add_global_candidates(const Globals *globals, Namespace space, Candidates *candidates);
/* "unknown WHAT 'NAME'; did you mean ...?" */
_Noreturn void fail_unknown(const Globals *globals, Position position, const char *what,
                            const String *name, const Candidates *candidates);
/* As find_global for the name of `syntax`, but fails if there is none. */
Global *require_global(const Globals *globals, Namespace space, const RuleFile *file,
                       const Syntax *syntax, const char *what);

/* The pinned set of the operators that a list of strings and opset names stands for. */
Dict *resolve_operators(Globals *globals, const RuleFile *file, const Syntax *terms);
Dict *resolve_opset(Globals *globals, Global *opset);

void globals_free(Globals *globals);

/* builtins.c: all predefined bindings. */
void define_builtins(Globals *globals);

#endif
