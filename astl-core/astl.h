/* All that a host of the Astl language may use.
 *
 * A host opens a VM, loads rule files, hands over a syntax tree and a flow graph, runs the
 * rules, and prints the findings that come back:
 *
 *     AstlVm *vm = astl_open(&host);
 *     astl_load(vm, names, count);
 *     ... astl_token, astl_node, astl_function, astl_flow_node ...
 *     astl_run_unit(vm, root, arguments, argument_count);
 *     astl_close(vm);
 *
 * Ownership. Every string and structure passed in is copied, unless its function says otherwise.
 * Everything handed out belongs to the AstlVm and lives until astl_close.
 *
 * Failure. The core never exits or aborts. The first failure is kept for astl_error; after it,
 * every function does nothing and returns NULL or ASTL_FAILED, whatever it is given. A host may
 * therefore build a whole tree and check once.
 *
 * Zero the structures that you pass in: later versions add members at their ends.
 * An AstlVm belongs to one thread at a time. */
#ifndef ASTL_H
#define ASTL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define ASTL_VERSION "0.1.0"

typedef struct AstlVm AstlVm;
typedef struct AstlSource AstlSource;
typedef struct AstlTree AstlTree;
typedef struct AstlFlowNode AstlFlowNode;
typedef struct AstlFunction AstlFunction;
typedef struct AstlVariable AstlVariable;

/* ---- Findings ------------------------------------------------------------------------------ */

typedef enum AstlSeverity {
    ASTL_NOTE, /* belongs to the finding before it, if there is one */
    ASTL_WARNING,
    ASTL_LENIENT_WARNING, /* stays a warning where the host would make warnings errors */
    ASTL_ERROR
} AstlSeverity;

/* One step of the path that leads to a finding. */
typedef struct AstlEvent {
    const AstlTree *where;
    const char *text;
    int depth;   /* of calls; the shallowest step has 0 */
    bool at_end; /* at the last byte of `where`, a closing brace, not at its caret */
} AstlEvent;

/* Lines and columns count from 1, columns in bytes. */
typedef struct AstlPoint {
    int line, column;
} AstlPoint;

/* Replaces the bytes from `first` up to, but without, `end`, within one line. `text` has no line
   end, unless it is a whole line that is inserted at the start of another. */
typedef struct AstlEdit {
    AstlPoint first, end;
    const char *text;
} AstlEdit;

/* What a transformation rule does to a source file: `text` replaces `length` bytes at `offset`. */
typedef struct AstlPatch {
    const char *file;
    const char *original; /* the whole file, as it was read */
    size_t original_length;
    size_t offset, length;
    const char *text;
    /* The bytes that the rule matched. No other patch of the unit touches them. */
    size_t match_offset, match_length;
    /* The same change as fix-its, in order. They leave a line empty where the patch deletes it. */
    const AstlEdit *edits;
    size_t edit_count;
} AstlPatch;

/* Valid during the call of AstlHost.report only. The texts are data, never format strings. */
typedef struct AstlFinding {
    AstlSeverity severity;
    const char *id; /* NULL for a note */
    const char *text;
    int cwe;               /* 0 for none */
    const AstlTree *where; /* NULL for none */
    const AstlEvent *events;
    size_t event_count;
    bool at_end;     /* as in AstlEvent */
    bool is_rewrite; /* a match of a transformation rule. If it has no patch, a note says why. */
    const AstlPatch *patch; /* or NULL */
} AstlFinding;

/* ---- Opening, loading and running ---------------------------------------------------------- */

typedef struct AstlHost {
    void *data;
    /* Gets each finding once, after astl_set_policy and astl_exclude have been applied. Returns
       whether it was shown; if not, its notes are dropped. NULL prints them to standard error. */
    bool (*report)(void *data, const AstlFinding *finding);
    FILE *input;  /* what rules know as `stdin`; NULL for an empty stream */
    FILE *output; /* what rules know as `stdout`; NULL for standard error */
    /* The directory of the shipped rules, with their libraries in lib/. May be NULL. */
    const char *shipped_rules;
    bool checks_leaks; /* makes astl_close slower */
    /* The plugin with which `parse` runs GCC. If NULL, `parse` reads unit files only. */
    const char *plugin;
    bool is_sandboxed; /* see astl_set_sandbox */
    /* No code outside the host's units writes a global that they define. */
    bool has_whole_program;
} AstlHost;

typedef enum AstlStatus {
    ASTL_OK,
    ASTL_FAILED, /* see astl_error */
    ASTL_EXITED  /* a rule called exit(); see astl_exit_code */
} AstlStatus;

/* Returns NULL if there is no memory. */
AstlVm *astl_open(const AstlHost *host);

/* Closes open streams and frees everything. With `checks_leaks`, returns the bytes that nothing
   accounted for, which is 0 unless the core has a leak. */
size_t astl_close(AstlVm *vm);

/* Writes the directory of the shipped rules for the program or plugin at `binary`, in the build
   tree or installed. Returns false if there is none. */
bool astl_find_shipped_rules(const char *binary, char *directory, size_t size);

/* Likewise for the plugin that belongs to the program at `binary`. */
bool astl_find_plugin(const char *binary, char *path, size_t size);

/* One more directory to search for rule files, ahead of ASTL_PATH and the shipped rules. */
void astl_add_library(AstlVm *vm, const char *directory);

/* Reads and compiles rule files, as if one unit imported each. `.ast` may be left out. Call it
   once. */
AstlStatus astl_load(AstlVm *vm, const char *const *names, size_t count);

/* The path of each file that astl_load read, imports included; NULL past the last. */
const char *astl_loaded_file(const AstlVm *vm, size_t index);

/* Whether the loaded rules can see a flow graph. If not, a host need not build one. */
bool astl_needs_graph(const AstlVm *vm);

/* If not, a host may leave out of the tree the functions that are in no flow graph, and the
   declarations at file scope that have no initialiser. */
bool astl_needs_whole_tree(const AstlVm *vm);

/* Whether they can see into the function of this qualified name, from a system header. If not, a
   host may leave its body out. Calls the rules' `needs_system_body`; true if that fails. */
bool astl_needs_system_body(AstlVm *vm, const char *name);

/* The standard order: attribution rules, state machines, `main`, then transformation rules. */
AstlStatus astl_run_unit(AstlVm *vm, AstlTree *root, const char *const *arguments, size_t count);

/* Likewise over several units, whose items become those of one `translation_unit`. */
AstlStatus astl_run_program(AstlVm *vm, AstlTree *const *roots, size_t count);

/* The free-standing order: `main` alone. */
AstlStatus astl_run_script(AstlVm *vm, const char *const *arguments, size_t count);

int astl_exit_code(const AstlVm *vm);

typedef enum AstlPolicy { ASTL_DISABLE, ASTL_MAKE_ERROR, ASTL_KEEP_WARNING } AstlPolicy;

/* `id` may be "all". A policy for one id beats one for "all"; otherwise the last one holds. */
void astl_set_policy(AstlVm *vm, const char *id, AstlPolicy policy);

/* Drops the findings in files whose path, or any part of it between slashes, matches `glob`. */
void astl_exclude(AstlVm *vm, const char *glob);

/* Bounds the steps that a tracking machine takes in one function. A function that needs more is
   skipped, with a note. */
void astl_set_budget(AstlVm *vm, size_t steps);

/* After astl_keep_stats, time and steps are booked to machines, rules and functions, and
   astl_print_stats prints those that cost most. */
void astl_keep_stats(AstlVm *vm);
void astl_print_stats(AstlVm *vm, FILE *to);

/* Keeps rules from opening files, starting programs, and reading the environment or the input. Call
   it before astl_load. */
void astl_set_sandbox(AstlVm *vm);

/* Makes astl_run_unit print, to the rules' output, why each rule did or did not fire at `place`,
   which is FILE:LINE. Call it before astl_load. */
void astl_trace(AstlVm *vm, const char *place);

/* Keeps the findings that a baseline file lists from AstlHost.report. */
void astl_read_baseline(AstlVm *vm, const char *path);

/* Lets tracking machines follow calls into the other units of the project, by the file that
   `astl learn` has written. Call it after astl_load. Fails if the file is damaged, has a newer
   format, or was made with other rules. */
void astl_read_summaries(AstlVm *vm, const char *path);

/* The number of findings of severity ASTL_ERROR so far. */
size_t astl_error_findings(const AstlVm *vm);

/* For AstlHost.report: prints the finding to standard error, as happens without that function. */
void astl_print_finding(AstlVm *vm, const AstlFinding *finding);

/* Makes astl_run_unit write a mutant for each match of a transformation rule, not a finding. */
void astl_make_mutants(AstlVm *vm, const char *directory);

typedef struct AstlMutantCounts {
    size_t matches;
    size_t written, skipped; /* of those that no other unit had listed in the directory */
} AstlMutantCounts;

AstlMutantCounts astl_mutant_counts(const AstlVm *vm);

/* ---- Result files -------------------------------------------------------------------------- */

/* Keeps the findings for astl_write_sarif, be they shown or not. Call it before sources and rules
   are read: one that is edited later counts as changed. */
void astl_record(AstlVm *vm);

typedef struct AstlInput {
    const char *path;
    bool is_system_header;
} AstlInput;

typedef struct AstlCompileInfo {
    const char *source;
    const char *output;      /* the object file without its suffix, or NULL */
    const AstlInput *inputs; /* all that was read, the source included */
    size_t input_count;
    const char *problem; /* why the rules have not run to their end, or NULL */
} AstlCompileInfo;

/* Writes the findings as SARIF, with the digests of the inputs and rules. It works after a failure
   too, which it records, and returns whether the file was written. If `path` is a directory or
   ends in a slash, the file is made there, under a name that no other source or output gets. It
   appears whole or not at all. */
AstlStatus astl_write_sarif(AstlVm *vm, const char *path, const AstlCompileInfo *info);

/* ---- Errors in rules ----------------------------------------------------------------------- */

/* A place in a rule file. */
typedef struct AstlRulePlace {
    const char *file; /* NULL if the error has no place, such as a missing rule file */
    int line;
    int column;      /* as the language counts: code points, and tab stops every 8 */
    int byte_column; /* from 1 */
} AstlRulePlace;

typedef struct AstlCaller {
    AstlRulePlace place;
    const char *text; /* "called from 'main'" */
} AstlCaller;

typedef struct AstlError {
    AstlRulePlace place;
    const char *message;
    const AstlCaller *callers; /* innermost first */
    size_t caller_count;
} AstlError;

/* NULL unless something failed. */
const AstlError *astl_error(const AstlVm *vm);

/* Prints `FILE:LINE:COLUMN: error: TEXT`, the source line and the call stack. */
void astl_print_error(const AstlVm *vm, FILE *to);

/* What in the loaded rules can never match C or C++, such as a misspelt operator. NULL past the
   last. */
const AstlError *astl_rule_warning(const AstlVm *vm, size_t index);
void astl_print_rule_warnings(const AstlVm *vm, FILE *to);

/* The candidate that `word` is most likely a misspelling of, or NULL. */
const char *astl_nearest(const char *word, const char *const *candidates, size_t count);

/* ---- What only the compiler knows ---------------------------------------------------------- */

/* A host numbers its places, types and declarations as it likes, and describes one only when a
   rule asks. 0 means none. Equal numbers mean the same type, or the same declared object. */
typedef uint32_t AstlSiteId;
typedef uint32_t AstlTypeId;
typedef uint32_t AstlObjectId;

/* For a node from a macro: where the outermost macro was used. */
typedef struct AstlSiteInfo {
    const char *file;
    AstlPoint caret;
    AstlPoint first, last; /* the first and last byte of the node's text; zero if not known */
    bool in_system_header;
    const char *const *macros; /* that the node came from, outermost first */
    size_t macro_count;
} AstlSiteInfo;

typedef struct AstlTypeInfo {
    /* "void", "boolean", "integer", "floating", "enum", "pointer", "reference", "array",
       "struct", "union", "function" or "other" */
    const char *kind;
    const char *spelling;     /* as a cast would write it: "const char *" */
    const char *typedef_name; /* or NULL */
    const char *tag;          /* of a struct, union or enum, or NULL */
    AstlTypeId underlying;    /* what the typedef names */
    AstlTypeId target;        /* what is pointed to, an array's element, a function's result */
    int64_t size;             /* in bytes; -1 if incomplete or variable */
    bool is_signed, is_const, is_volatile, is_variadic;
} AstlTypeInfo;

/* A struct's or union's member, an enum's constant, or a function's parameter. */
typedef struct AstlMemberInfo {
    const char *name; /* or NULL */
    AstlTypeId type;
    int64_t value; /* a member's offset in bytes, or a constant's value */
} AstlMemberInfo;

typedef struct AstlObjectInfo {
    const char *name;
    const char *qualified_name; /* "std::mutex::lock"; NULL if it is the name */
    /* "variable", "parameter", "function", "member", "label", "enumerator" or "type" */
    const char *kind;
    const char *storage; /* "auto", "register", "static", "extern", "thread" or "none" */
    AstlTypeId type;
    AstlSiteId site;
    bool is_global;    /* declared outside any function */
    bool is_defined;   /* in this unit */
    const char *value; /* in decimal, if it is an integer constant; else NULL */
} AstlObjectInfo;

typedef struct AstlAttributeInfo {
    const char *name;             /* without underscores around it: "nonnull" */
    const char *const *arguments; /* numbers in decimal, names, and strings without quotes */
    size_t argument_count;
} AstlAttributeInfo;

/* Each method fills a zeroed structure, whose strings must last until the next call of any
   method. `member` and `attribute` return false past the last one. */
typedef struct AstlSourceMethods {
    void (*site)(void *data, AstlSiteId site, AstlSiteInfo *info);
    void (*type)(void *data, AstlTypeId type, AstlTypeInfo *info);
    bool (*member)(void *data, AstlTypeId type, size_t index, AstlMemberInfo *info);
    void (*object)(void *data, AstlObjectId object, AstlObjectInfo *info);
    bool (*attribute)(void *data, AstlObjectId object, size_t index, AstlAttributeInfo *info);
    /* Each definition that a macro had in the unit, as it would follow `#define`; NULL past the
       last. Without any, no patch is made where a name could be a macro. May be NULL. */
    const char *(*macro)(void *data, size_t index);
} AstlSourceMethods;

/* One translation unit. `methods` and `data` must last as long as rules run. */
AstlSource *astl_source(AstlVm *vm, const AstlSourceMethods *methods, void *data);

/* Optional, for a host that can tell that a site is in a system header much faster than it can
   describe the site. The test gets the source's `data`. */
typedef bool AstlSystemSiteTest(void *data, AstlSiteId site);
void astl_set_system_site_test(AstlSource *source, AstlSystemSiteTest *test);

/* The target that a unit is compiled for. Sizes are in bytes. Byte order and alignment need no
   mention: a host gives the place of each operand, and counts bits from the least significant. */
typedef struct AstlTarget {
    uint8_t pointer_size, int_size;
    bool is_char_signed;
} AstlTarget;

/* Without this call, a source has pointers of 8 bytes, an int of 4 and a signed char. */
void astl_set_target(AstlSource *source, const AstlTarget *target);

/* ---- Syntax trees -------------------------------------------------------------------------- */

typedef struct AstlOrigin {
    AstlSiteId site;
    AstlTypeId type;
    AstlObjectId object; /* becomes the node's `object` attribute */
} AstlOrigin;

/* An interned string. Equal texts give equal pointers, so a host can look each up once. */
typedef struct AstlString AstlString;
AstlString *astl_intern(AstlVm *vm, const char *text, size_t length);

/* `literal` is the token as written, `text` its contents; they differ for a string literal. */
AstlTree *astl_token(AstlSource *source, AstlString *literal, AstlString *text, AstlOrigin origin);

AstlTree *astl_node(AstlSource *source, AstlString *op, AstlTree *const *subtrees, size_t count,
                    AstlOrigin origin);

/* NULL for a token. */
const char *astl_tree_operator(const AstlTree *tree);
/* A token's literal; NULL for an operator node. */
const char *astl_tree_literal(const AstlTree *tree);
size_t astl_tree_arity(const AstlTree *tree);
AstlTree *astl_tree_child(const AstlTree *tree, size_t index);
/* All zero for a node that a rule made. */
AstlOrigin astl_tree_origin(const AstlTree *tree);

/* Prints a tree as rules see it, leaving out the root's subtrees from system headers. */
AstlStatus astl_dump_tree(AstlVm *vm, const AstlTree *root, FILE *to);

/* ---- What the code does -------------------------------------------------------------------- */

/* Rules see trees. The engine behind path facts needs more: what each flow node reads, computes
   and stores, temporaries included. A host says that in steps, which no rule ever sees. */

typedef enum AstlStorage {
    ASTL_TEMPORARY, /* made by the compiler */
    ASTL_LOCAL,
    ASTL_PARAMETER,
    ASTL_STATIC,   /* static storage that only this unit can name */
    ASTL_EXTERNAL, /* static storage, linked by name */
    ASTL_LITERAL   /* a string literal */
} AstlStorage;

typedef struct AstlVariableInfo {
    const char *name;      /* NULL for a temporary or a literal */
    const char *link_name; /* what other units know it by; NULL if it is the name */
    AstlObjectId object;
    AstlStorage storage;
    uint32_t size; /* in bytes; 0 if not known */
    bool is_function;
    bool is_aggregate; /* an array, struct or union */
    bool is_read_only;
    bool is_addressed; /* its address is taken somewhere */
    /* For static storage defined here: astl_initial_value gives all that does not start as 0. */
    bool has_initial_value;
    bool is_number; /* as in AstlOperand */
} AstlVariableInfo;

/* One for each declaration, functions too. `owner` is NULL for static storage. A function's
   parameters are those made with ASTL_PARAMETER, in the order made. */
AstlVariable *astl_variable(AstlSource *source, AstlFunction *owner, const AstlVariableInfo *info);

typedef enum AstlOperandKind {
    ASTL_NOTHING,  /* no operand, or one that steps cannot express: its value is unknown */
    ASTL_CONSTANT, /* the integer or pointer in `offset` */
    ASTL_PLACE,    /* what the place holds; as a target, the place itself */
    ASTL_ADDRESS   /* the address of the place */
} AstlOperandKind;

/* A place is `size` bytes at `offset` within `variable` or, if `is_indirect`, within what the
   variable points to. An index that is not constant takes steps of its own, into a temporary. */
typedef struct AstlOperand {
    AstlVariable *variable;
    AstlTree *written; /* the expression in the source, or NULL */
    int64_t offset;
    uint32_t size; /* 0 if not known */
    uint8_t kind;  /* an AstlOperandKind */
    bool is_indirect;
    bool is_volatile;             /* the access happens, but its value is not remembered */
    bool is_aggregate;            /* a struct, union or array as a whole */
    uint8_t first_bit, bit_count; /* of a bit-field within the place; else 0 */
    bool is_number; /* it is taken to hold no pointer, even if it has the size of one */
} AstlOperand;

typedef enum AstlStepKind {
    ASTL_COPY,    /* target = left. An aggregate that gets the constant 0 is filled with zeros. */
    ASTL_CONVERT, /* target = (type)left, between integers and pointers */
    ASTL_ADD,     /* target = left + right; a pointer moves by bytes */
    ASTL_SUBTRACT,
    ASTL_MULTIPLY,
    ASTL_BIT_AND,
    ASTL_BIT_OR,
    ASTL_BIT_XOR,
    ASTL_EQUAL, /* target = left == right. Without a target, it is the test of a fork. */
    ASTL_NOT_EQUAL,
    ASTL_LESS,
    ASTL_LESS_OR_EQUAL,
    ASTL_COMPUTE, /* target = some pure function of left and right, which `variant` tells apart */
    ASTL_CLOBBER, /* target gets an unknown value; left and right are read and escape (asm) */
    ASTL_BEGIN,   /* target's variable begins to live, without a value */
    ASTL_END,     /* target's variable ends its life */
    ASTL_SWITCH,  /* the test of a fork with astl_flow_case edges, on left */
    ASTL_RETURN   /* left, if any, is the function's result */
} AstlStepKind;

typedef struct AstlStep {
    AstlOperand target, left, right;
    AstlTree *written; /* the expression or statement that it comes from, or NULL */
    uint8_t kind;      /* an AstlStepKind */
    /* The type of the result or, for a comparison or switch, of the operands. `bits` is 0 if it is
       neither an integer nor a pointer. Constants are extended to 64 bits by their own sign. */
    uint8_t bits;
    bool is_signed, is_pointer;
    uint16_t variant;
} AstlStep;

/* Part of a static variable's first value: a constant, an address, or ASTL_NOTHING. */
void astl_initial_value(AstlVm *vm, AstlVariable *variable, int64_t offset, uint32_t size,
                        const AstlOperand *value);

/* ---- Flow graphs --------------------------------------------------------------------------- */

/* A host describes each function alone. astl_run_unit and astl_dump_graph link calls to their
   callees, and fill `graph`. */

/* A function with a body. Comes with its `entry` and `exit` nodes, on `definition`. */
AstlFunction *astl_function(AstlSource *source, AstlVariable *symbol, AstlTree *definition);
AstlFlowNode *astl_function_entry(const AstlFunction *function);
AstlFlowNode *astl_function_exit(const AstlFunction *function);
/* The `unwind` node, where an exception leaves the function. Made on first use. */
AstlFlowNode *astl_function_unwind(AstlFunction *function);

/* `tree` becomes the node's `astnode`, and may be NULL. */
AstlFlowNode *astl_flow_node(AstlFunction *function, AstlString *type, AstlTree *tree);

/* What happens on entering `node`, in order, before any rule sees it. At most once for a node. */
void astl_flow_steps(AstlFlowNode *node, const AstlStep *steps, size_t count);

/* `label` may be NULL. Fails if `from` would have both labelled and unlabelled edges, or one
   label twice. */
void astl_flow_connect(AstlFlowNode *from, AstlFlowNode *to, AstlString *label);

/* Says that a switch takes its edge `label` for the values from `low` to `high`. The edge without
   any such range takes the rest. */
void astl_flow_case(AstlFlowNode *fork, AstlString *label, int64_t low, int64_t high);

typedef struct AstlCallInfo {
    AstlOperand callee; /* the address of a function, or a place that holds one */
    AstlOperand result; /* ASTL_NOTHING if it is not used */
    /* The `written` of each is its subtree of the call's tree: that is how rules name it. */
    const AstlOperand *arguments;
    size_t argument_count;
    bool never_returns;
    bool is_pure;       /* writes no memory, and keeps no pointer */
    bool is_const;      /* reads none either: equal arguments give equal results */
    bool returns_twice; /* like setjmp */
    bool throws;        /* starts an exception, as `throw` does */
    bool never_throws;
} AstlCallInfo;

/* Makes the `call`, `actual_call` and `rtn` nodes of one call. Returns the `call` node, whose
   steps come before the call. */
AstlFlowNode *astl_flow_call(AstlFunction *function, AstlTree *tree, const AstlCallInfo *info);
/* The call's `rtn` node, to go on from. It takes no steps. */
AstlFlowNode *astl_call_return(const AstlFlowNode *call);
/* Where an exception from the call goes. Without one, it leaves the function. */
void astl_call_handler(AstlFlowNode *call, AstlFlowNode *handler);

/* Prints the graph as rules see it, leaving out functions from system headers. */
AstlStatus astl_dump_graph(AstlVm *vm, FILE *to);

/* ---- Unit files ---------------------------------------------------------------------------- */

/* Saves all that the host has built and can describe of the one source that `root` belongs to.
   Call it before any rule runs or the graph is printed. `path` and `output` name the file as they
   do for astl_write_sarif. */
AstlStatus astl_write_unit(AstlVm *vm, AstlTree *root, const char *path, const char *output);

/* Adds the source, trees and functions of a unit file, and returns its root. Fails if the file is
   damaged or has another version of the format. */
AstlTree *astl_read_unit(AstlVm *vm, const char *path);

#ifdef __cplusplus
}
#endif

#endif
