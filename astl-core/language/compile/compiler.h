/* compile/: turns parse trees into bytecode. Patterns become bytecode too, so there is no separate
 * matcher. program.c drives it: it first declares the global names of all files (globals.h), so a
 * name may be used before its definition, and then compiles each definition.
 *
 * The files below are one compiler, whose parts call each other as the grammar nests. One Compiler
 * builds one Code. Registers are a stack: parameters, then the variables of the open blocks, then
 * temporaries.
 *
 * Read runtime/bytecode.h first, then statement.c. */
#ifndef ASTL_COMPILE_COMPILER_H
#define ASTL_COMPILE_COMPILER_H

#include "language/compile/globals.h"
#include "language/runtime/vm.h"
#include "language/tree/trace.h"

typedef uint16_t Register;

/* Jumps that wait for their target, chained through their `c`. */
typedef int32_t Jumps;
enum { NO_JUMPS = -1 };

typedef struct Local {
    String *name;
    Register where;
    bool is_boxed;     /* a closure may capture it, so the register holds a cell */
    bool is_implicit;  /* not the user's: a tree expression binds the name afresh */
    uint32_t last_use; /* as an offset in the file */
} Local;

typedef enum VariableKind {
    IN_REGISTER,
    IN_CELL,
    IN_CAPTURE,
    IN_PRIVATE,
    IN_SHARED,
    IN_ROOT,
    /* Read-only from here on. */
    IN_CONTEXT,
    IN_METHOD,
    IN_GLOBAL,
    UNKNOWN_NAME
} VariableKind;

typedef struct Variable {
    VariableKind kind;
    int32_t index;
    Value value;      /* for IN_GLOBAL */
    const Code *code; /* for IN_METHOD */
} Variable;

/* A name that a machine or a kind of rule brings into scope. */
typedef struct ScopeName {
    String *name;
    Variable variable;
} ScopeName;

typedef VECTOR(ScopeName) ScopeNames;

typedef struct Scope {
    size_t local_count;
    Register top;
    size_t outer_first_local;
    uint32_t outer_offset;
} Scope;

/* The register that a condition keeps for a name in one of its `matches`. */
typedef struct MatchSlot {
    const Syntax *match;
    String *name;
    Register where;
    bool is_bound; /* the match gives it a value, and does not just compare it */
} MatchSlot;

typedef struct Loop {
    Jumps breaks, continues;
} Loop;

typedef struct Compiler {
    AstlVm *vm;
    Globals *globals;
    const RuleFile *file;
    struct Compiler *outer;        /* of the enclosing function, for a closure */
    const ScopeNames *scope_names; /* or NULL; later ones hide earlier ones */
    bool is_function;              /* so that it may `return` */

    VECTOR(Instruction) instructions;
    VECTOR(uint32_t) offsets;
    VECTOR(Value) constants;
    VECTOR(const Code *) nested;
    VECTOR(Capture) captures;
    VECTOR(Local) locals;
    VECTOR(MatchSlot) slots;
    Loop *loop;         /* the innermost, or NULL */
    TracedRule *traced; /* NULL except in a rule that is traced */
    unsigned progress;  /* of its steps */
    Map captured_names; /* each name that some closure within mentions */

    uint32_t offset;       /* of the syntax being compiled */
    size_t first_local;    /* of the innermost block */
    uint32_t block_offset; /* where that block starts */
    Register top, register_count;
    Register used_top; /* above the registers that may hold something */
} Compiler;

/* emit.c */
/* `body` is searched for closures. */
Compiler compiler_open(Globals *globals, const RuleFile *file, const ScopeNames *names,
                       const Syntax *body);
/* Adds a `return`, fills `code` and frees the compiler. */
void compiler_close(Compiler *compiler, Code *code, const char *title, uint16_t parameter_count);
Position position_in(const Compiler *compiler, const Syntax *syntax);
Instruction *emit(Compiler *compiler, Opcode opcode, int a, int b, int32_t c);
/* `value` is pinned already. */
int32_t constant(Compiler *compiler, Value value);
/* For an operand of 16 bits. */
uint16_t short_constant(Compiler *compiler, Value value);
void emit_load(Compiler *compiler, Register to, Value value);
Instruction *emit_jump(Compiler *compiler, Jumps *jumps, Opcode opcode, int a, int b);
int32_t next_address(const Compiler *compiler);
void land_at(Compiler *compiler, Jumps jumps, int32_t address);
/* At the next instruction. */
void land(Compiler *compiler, Jumps jumps);
/* Before a test of a rule, if that is traced. */
void emit_trace(Compiler *compiler, TraceKind kind, Position position, Register subject);
Register reserve(Compiler *compiler);
/* Lets go of what the registers above the top hold. */
void clear_unused(Compiler *compiler);

/* scope.c */
void find_captured_names(Compiler *compiler, const Syntax *body);
Scope open_scope(Compiler *compiler, uint32_t offset);
void close_scope(Compiler *compiler, Scope scope);
/* Names a register. It stays unboxed until box_locals, which needs its value in place. */
Local *declare(Compiler *compiler, String *name, Register where);
/* Fails unless the innermost block may declare the name of `syntax`. */
void check_declaration(Compiler *compiler, const Syntax *syntax);
bool is_captured(const Compiler *compiler, const String *name);
void box_locals(Compiler *compiler, size_t first);
Local *find_local(const Compiler *compiler, const String *name, size_t first);
Variable look_up(Compiler *compiler, const Syntax *name);
/* As look_up, but fails for an unknown name. */
Variable resolve(Compiler *compiler, const Syntax *name);
void load_variable(Compiler *compiler, Variable variable, Register to);
void store_variable(Compiler *compiler, Variable variable, Register from);

/* expression.c */
/* `to` is a temporary: it may be written before the operands are read. */
void compile_into(Compiler *compiler, const Syntax *expression, Register to);
/* Into a new register on top. */
Register compile_fresh(Compiler *compiler, const Syntax *expression);
/* Into any register, which may be a variable's own, unless `later` might change that. */
Register compile_operand(Compiler *compiler, const Syntax *expression, const Syntax *later);
/* Jumps if the test comes out as `when`, and goes on otherwise. */
void compile_test(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps);
/* Declares the names that `as` binds in the tree constructors of an expression. */
void declare_bindings(Compiler *compiler, const Syntax *expression);

/* condition.c */
/* As compile_test, for a whole condition. The registers of the names that its matches bind stay
   reserved. */
void compile_condition(Compiler *compiler, const Syntax *test, bool when, Jumps *jumps);
/* Declares the names that are bound once the compiled `test` has come out as `outcome`. */
void reveal_bindings(Compiler *compiler, const Syntax *test, bool outcome);
/* A `where`: jumps if it fails, and declares what it binds. */
void compile_requirement(Compiler *compiler, const Syntax *test, Jumps *failed);
bool is_logical(const Syntax *expression);
bool has_match(const Syntax *test);
void compile_match_test(Compiler *compiler, const Syntax *match, bool when, Jumps *jumps);
void compile_all_matches(Compiler *compiler, const Syntax *match, Register to);

/* assignment.c */
enum { NO_RESULT = -1 };
void compile_assignment(Compiler *compiler, const Syntax *assignment, int to);
void compile_increment(Compiler *compiler, const Syntax *increment, int to);

/* statement.c */
void compile_statements(Compiler *compiler, const Syntax *block);
void compile_block(Compiler *compiler, const Syntax *block);
/* Code that has no instructions yet, but tells how it is called. */
Code *declare_function(AstlVm *vm, const Syntax *function);
void compile_function(Globals *globals, const RuleFile *file, const ScopeNames *names,
                      const Syntax *function, Code *code);
void compile_closure(Compiler *compiler, const Syntax *function, Register to);
/* `code` was compiled with `compiler` as its outer one. */
void emit_closure(Compiler *compiler, const Code *code, Register to);
/* Code without parameters that returns the expression's value. */
const Code *compile_initializer(Globals *globals, const RuleFile *file, const ScopeNames *names,
                                const Syntax *expression, const char *title);

/* pattern.c */
/* Matches register 0 and declares what it binds. Fills in what `rule` can be indexed by. */
void compile_match(Compiler *compiler, const Syntax *match, Rule *rule, Jumps *mismatch);

/* named_pattern.c */
void settle_ambiguous_uses(Globals *globals);
/* Reports the mistakes in a pattern even if nothing uses it. */
void check_named_pattern(Globals *globals, const RuleFile *file, const Syntax *definition);

/* rule_set.c */
void add_scope_name(AstlVm *vm, ScopeNames *names, String *name, VariableKind kind, int32_t index);
void compile_rule_set(Globals *globals, const RuleFile *file, const Syntax *syntax, RuleSet *set);

/* unmade.c */
/* Of a pattern, and of an `at`. */
void note_operators(Globals *globals, const RuleFile *file, const Syntax *terms);
void note_node_types(Globals *globals, const RuleFile *file, const Syntax *names,
                     bool tracks_values);
/* After all code is compiled. */
void warn_of_unmade(Globals *globals);

/* machine.c */
void compile_machine(Globals *globals, const RuleFile *file, const Syntax *syntax);

#endif
