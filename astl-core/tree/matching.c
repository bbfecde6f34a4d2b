#include "tree/matching.h"

#include "runtime/convert.h"
#include "runtime/list.h"
#include "runtime/regex.h"
#include "runtime/vm.h"

List *subtrees_between(AstlVm *vm, const Tree *tree, size_t skipped_first, size_t skipped_last) {
    List *list = list_new(vm);
    for (size_t i = skipped_first; i + skipped_last < tree->arity; i++)
        list_push(vm, list, object_value(hold(tree->children[i])));
    return list;
}

bool search_token(AstlVm *vm, const Tree *tree, Value pattern, Value *result) {
    if (!tree->is_token)
        return false;
    assign(vm, result, regex_match(vm, object_value(tree->name), pattern));
    return result->type == TYPE_MATCH;
}

bool is_same_tree(AstlVm *vm, const Tree *tree, Value known) {
    if (known.type == TYPE_TREE)
        return trees_equal(vm, tree, known.tree);
    String *text = to_string(vm, known);
    bool is_same = tree->is_token && string_compare(tree->text, text) == 0;
    drop(vm, text);
    return is_same;
}

bool are_same_trees(AstlVm *vm, const List *trees, Value known) {
    List *others = to_list(vm, known);
    size_t same = 0;
    while (same < trees->count && others->count == trees->count &&
           is_same_tree(vm, trees->items[same].tree, others->items[same]))
        same++;
    bool are_same = same == trees->count && same == others->count;
    drop(vm, others);
    return are_same;
}

size_t ancestor_count(const AstlVm *vm) {
    return vm->ancestry->path.count;
}

bool next_ancestor(AstlVm *vm, Value *depth, Value *ancestor) {
    if (depth->integer == 0)
        return false;
    assign(vm, ancestor, object_value(hold(vm->ancestry->path.items[--depth->integer])));
    return true;
}

bool is_ancestor(const AstlVm *vm, const Tree *tree) {
    for (size_t i = ancestor_count(vm); i-- > 0;)
        if (vm->ancestry->path.items[i] == tree)
            return true;
    return false;
}
