/* The functions that summaries call, such as `free`, and the trees by which rules see those calls.
 * The unit may never have declared them, so each has a record of its own. */
#ifndef ASTL_FLOW_SUMMARIES_DECLARATIONS_H
#define ASTL_FLOW_SUMMARIES_DECLARATIONS_H

#include "flow/summaries/summaries.h"
#include "language/runtime/tree.h"

/* A position in a call is an argument's number, from 1, or one of these. */
enum { NO_POSITION = -2, NO_ARGUMENT = -1, THE_RESULT = 0 };

/* What a machine's `role` says of a call. */
typedef struct Role {
    const char *thing; /* "memory", "lock"; NULL if it does not say */
    int acquires, releases;
} Role;

/* The fields of the record. The type of each parameter follows. */
enum {
    DECLARED_SIGNATURE,
    DECLARED_THING,
    DECLARED_ACQUIRES,
    DECLARED_RELEASES,
    DECLARED_NAME,
    DECLARED_ATTRIBUTES,
    DECLARED_RESULT,
    DECLARED_FIELDS
};

typedef struct Declaration {
    const char *name; /* within the project */
    const char *signature;
    bool is_recorded; /* some machine listens to its calls, so summaries list them */
    Role role;
    AstlObjectId object;
    AstlTypeId result;
    VECTOR(AstlTypeId) parameters;
} Declaration;

/* The fields of a declaration's record. `callee` is the first subtree of a call. */
const char *declaration_fields(AstlVm *vm, const Tree *callee, const char *signature, Role role);
Role declared_role(AstlVm *vm, const char *const *fields);
/* A variable for the function that the fields describe, with its `declaration`. */
AstlVariable *declared_function(AstlVm *vm, const char *name, const char *text);

/* Likewise from its record, and the same variable each time. */
AstlVariable *declared_callee(AstlVm *vm, const char *name);

/* The source that all trees and functions from summaries belong to. Made on first use. */
AstlSource *summary_source(AstlVm *vm);
bool is_summary_source(const AstlSource *source);
void close_summary_source(AstlVm *vm);

/* These trees last as long as the VM. `children` may be NULL if `count` is 0. */
Tree *summary_tree(AstlVm *vm, const char *op, Tree *const *children, size_t count,
                   AstlTypeId type);
/* An expression that is known only by its spelling. */
Tree *label_tree(AstlVm *vm, const char *label, AstlTypeId type);
#define NO_LABEL "..."
/* Whether the tree is a label, and not NO_LABEL. */
bool is_label(const Tree *tree);
Tree *function_identifier(AstlVm *vm, const Declaration *declaration);
/* The identifier in the definition of a function that has a summary. */
Tree *summarised_identifier(AstlVm *vm, const char *name, const char *result_type);
/* A type as one word, such as `pointer:8>integer:1c`. */
const char *type_word(AstlVm *vm, const AstlSource *source, AstlTypeId type);

#endif
