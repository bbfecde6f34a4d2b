/* Lists: arrays that grow at the end and shrink at the front. */
#ifndef ASTL_RUNTIME_LIST_H
#define ASTL_RUNTIME_LIST_H

#include "language/runtime/heap.h"

struct List {
    Object header;
    Value *items;
    size_t count;
    size_t room;   /* from `items` on */
    size_t popped; /* unused slots before `items` */
};

List *list_new(AstlVm *vm);
List *list_of(AstlVm *vm, const Value *items, size_t count);
/* Takes `item`. */
void list_push(AstlVm *vm, List *list, Value item);
/* `more` may be `list` itself. */
void list_extend(AstlVm *vm, List *list, const List *more);
/* The list is not empty. */
Value list_pop_first(List *list);
void list_clear(AstlVm *vm, List *list);

void list_visit(AstlVm *vm, void *object, Visitor *visit, void *data);
void list_free(AstlVm *vm, void *object);

#endif
