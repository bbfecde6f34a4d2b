#include "language/runtime/list.h"

#include <string.h>

List *list_new(AstlVm *vm) {
    return object_new(vm, TYPE_LIST, sizeof(List));
}

static void make_room(AstlVm *vm, List *list, size_t more) {
    if (list->count + more <= list->room)
        return;
    size_t room = list->count + max_size(more, list->count);
    Value *start = list->items ? list->items - list->popped : NULL;
    if (start && list->popped)
        memmove(start, list->items, list->count * sizeof(Value));
    list->items = start;
    list->room += list->popped;
    list->popped = 0;
    list->items = mem_resize(vm, start, list->room * sizeof(Value), room * sizeof(Value));
    list->room = room;
}

List *list_of(AstlVm *vm, const Value *items, size_t count) {
    List *list = list_new(vm);
    make_room(vm, list, count);
    for (; list->count < count; list->count++)
        list->items[list->count] = retain(items[list->count]);
    return list;
}

void list_push(AstlVm *vm, List *list, Value item) {
    if (list->count == list->room)
        make_room(vm, list, 4);
    list->items[list->count++] = item;
}

void list_extend(AstlVm *vm, List *list, const List *more) {
    size_t count = more->count;
    make_room(vm, list, count);
    for (size_t i = 0; i < count; i++)
        list->items[list->count++] = retain(more->items[i]);
}

Value list_pop_first(List *list) {
    list->count--;
    list->room--;
    list->popped++;
    return *list->items++;
}

void list_clear(AstlVm *vm, List *list) {
    while (list->count)
        release(vm, list->items[--list->count]);
}

void list_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const List *list = object;
    for (size_t i = 0; i < list->count; i++)
        visit_value(vm, list->items[i], visit, data);
}

void list_free(AstlVm *vm, void *object) {
    List *list = object;
    if (list->items)
        mem_free(vm, list->items - list->popped, (list->popped + list->room) * sizeof(Value));
    mem_free(vm, object, sizeof(List));
}
