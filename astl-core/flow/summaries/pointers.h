/* Names for the places in which a project keeps function pointers. A call through such a place
 * goes to the functions that any unit stores there.
 *
 *     *allocate            a global variable
 *     *hooks.lock          the member `lock` of any `struct hooks`
 *     *threads=.lock       that member of the variable `threads` alone
 *     *handlers[]          any element of an array
 *     *virtual:Pool::put/N a virtual method and all that override it; N tells overloads apart */
#ifndef ASTL_FLOW_SUMMARIES_POINTERS_H
#define ASTL_FLOW_SUMMARIES_POINTERS_H

#include "flow/summaries/summaries.h"

/* Either is NULL if there is no such name. */
typedef struct PointerNames {
    const char *exact;   /* of a place within one global variable */
    const char *general; /* of a member in any object of its type */
} PointerNames;

/* For the expression that a call goes through, or that a store writes to. */
PointerNames names_of_place(AstlVm *vm, const Tree *place);
PointerNames names_of_call(AstlVm *vm, const Call *call);

/* Calls `visit` for each function pointer within `size` bytes at `offset` in the variable. */
typedef void PointerVisitor(void *data, PointerNames names);
void visit_pointers(AstlVm *vm, const AstlVariable *variable, int64_t offset, int64_t size,
                    PointerVisitor *visit, void *data);

/* Unlike the host's own answer, its strings last. */
AstlTypeInfo type_with_id(AstlVm *vm, const AstlSource *source, AstlTypeId id);

/* For a method with this qualified name and the type of `method`. */
const char *virtual_name(AstlVm *vm, const AstlSource *source, AstlObjectId method,
                         const char *qualified_name);

#endif
