#include "language/runtime/matching.h"

#include "language/runtime/convert.h"
#include "language/runtime/operators.h"
#include "language/runtime/regex.h"
#include "language/runtime/vm.h"

Value part_at(AstlVm *vm, Value whole, int64_t index) {
    size_t count = part_count(whole), at = (size_t)index + (index < 0 ? count : 0);
    if (at >= count)
        fail(vm, "a condition has shortened %s while it was being matched",
             type_phrase(whole.type));
    return retain(whole.type == TYPE_TREE ? object_value(whole.tree->children[at])
                                          : whole.list->items[at]);
}

List *parts_between(AstlVm *vm, Value whole, int64_t start, int64_t end) {
    List *list = list_new(vm);
    for (int64_t i = start; i < end; i++)
        list_push(vm, list, part_at(vm, whole, i));
    return list;
}

/* Interned, or NULL. */
static String *literal_of(AstlVm *vm, Value subject) {
    if (subject.type == TYPE_TREE)
        return subject.tree->is_token ? hold(subject.tree->name) : NULL;
    return subject.type == TYPE_STRING || is_integer(subject) ? to_key(vm, subject) : NULL;
}

bool has_literal(AstlVm *vm, Value subject, Value literals) {
    String *literal = literal_of(vm, subject);
    bool is_wanted = literal && is_wanted_name(literal, literals);
    drop(vm, literal);
    return is_wanted;
}

bool search_token(AstlVm *vm, Value subject, Value pattern, Value *result) {
    String *literal = literal_of(vm, subject);
    if (!literal)
        return false;
    assign(vm, result, regex_match(vm, object_value(literal), pattern));
    drop(vm, literal);
    return result->type == TYPE_MATCH;
}

static bool has_text(AstlVm *vm, const String *wanted, Value value) {
    String *text = to_string(vm, value);
    bool is_equal = string_compare(wanted, text) == 0;
    drop(vm, text);
    return is_equal;
}

static bool is_same_tree(AstlVm *vm, const Tree *tree, Value known) {
    if (known.type == TYPE_TREE)
        return trees_equal(vm, tree, known.tree);
    return tree->is_token && has_text(vm, tree->text, known);
}

bool is_same_list(AstlVm *vm, const List *items, Value known) {
    List *others = to_list(vm, known);
    size_t same = 0;
    enter_native(vm);
    while (same < items->count && others->count == items->count &&
           (items == others || is_same(vm, items->items[same], others->items[same])))
        same++;
    leave_native(vm);
    bool are_same = same == items->count && same == others->count;
    drop(vm, others);
    return are_same;
}

bool is_same(AstlVm *vm, Value subject, Value known) {
    if (subject.type == TYPE_TREE)
        return is_same_tree(vm, subject.tree, known);
    if (subject.type == TYPE_LIST)
        return known.type == TYPE_LIST && is_same_list(vm, subject.list, known);
    if (known.type == TYPE_TREE && (subject.type == TYPE_STRING || is_integer(subject)))
        return is_same_tree(vm, known.tree, subject);
    if (subject.type == TYPE_STRING && is_integer(known))
        return has_text(vm, subject.string, known);
    if (known.type == TYPE_STRING && is_integer(subject))
        return has_text(vm, known.string, subject);
    return (subject.type == known.type) && values_equal(vm, subject, known);
}

bool next_within(AstlVm *vm, List *pending, Value *next) {
    if (pending->count == 0)
        return false;
    assign(vm, next, pending->items[--pending->count]);
    for (size_t i = next->type == TYPE_TREE ? next->tree->arity : 0; i-- > 0;)
        list_push(vm, pending, object_value(hold(next->tree->children[i])));
    return true;
}

List *begin_within(AstlVm *vm, Value subject) {
    if (subject.type != TYPE_LIST)
        return list_of(vm, &subject, 1);
    List *pending = list_new(vm);
    for (size_t i = subject.list->count; i-- > 0;)
        list_push(vm, pending, retain(subject.list->items[i]));
    return pending;
}

bool next_ancestor(AstlVm *vm, Value *depth, Value *ancestor) {
    if (depth->integer == 0)
        return false;
    assign(vm, ancestor, object_value(hold(vm->ancestry->items[--depth->integer])));
    return true;
}

bool is_here(const AstlVm *vm, Value subject, const Tree *node) {
    if (subject.type != TYPE_TREE)
        return false;
    for (size_t i = vm->ancestry->count; subject.tree != node && i-- > 0;)
        node = vm->ancestry->items[i];
    return subject.tree == node;
}
