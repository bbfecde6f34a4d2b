#include "language/runtime/operators.h"

#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/limits.h"
#include "language/runtime/list.h"
#include "language/runtime/reflection.h"
#include "language/runtime/regex.h"
#include "language/runtime/vm.h"

#include <string.h>

static Dict *apply_to_sets(AstlVm *vm, Arithmetic operation, const Dict *left, const Dict *right) {
    if (operation == MULTIPLY)
        return dict_intersection(vm, left, right);
    Dict *result = dict_clone(vm, left);
    if (operation == SUBTRACT)
        dict_subtract(vm, result, right);
    else
        dict_unite(vm, result, right);
    if (operation == POWER) {
        Dict *both = dict_intersection(vm, left, right);
        dict_subtract(vm, result, both);
        drop(vm, both);
    }
    return result;
}

Value apply_arithmetic(AstlVm *vm, Arithmetic operation, Value left, Value right) {
    if (left.type == TYPE_DICT && right.type == TYPE_DICT && operation != DIVIDE &&
        operation != MODULO)
        return object_value(apply_to_sets(vm, operation, left.dict, right.dict));
    Value a = to_integer(vm, left);
    Value b = to_integer(vm, right);
    Value result = integer_apply(vm, operation, a, b);
    release(vm, a);
    release(vm, b);
    return result;
}

Value update_arithmetic(AstlVm *vm, Arithmetic operation, Value old, Value right,
                        uint32_t holders) {
    if (old.type != TYPE_DICT)
        return apply_arithmetic(vm, operation, old, right);
    Dict *other = to_dict(vm, right);
    Dict *result = old.object->references == holders ? hold(old.dict) : dict_clone(vm, old.dict);
    if (operation == ADD)
        dict_unite(vm, result, other);
    else
        dict_subtract(vm, result, other);
    drop(vm, other);
    return object_value(result);
}

static void extend_by(AstlVm *vm, List *list, Value value) {
    List *more = to_list(vm, value);
    list_extend(vm, list, more);
    drop(vm, more);
}

/* A value as text. An integer needs no string for that. */
typedef struct Piece {
    const char *bytes;
    size_t length;
    String *owned; /* or NULL */
    char digits[WORD_DIGITS];
} Piece;

static inline void piece_open(AstlVm *vm, Piece *piece, Value value) {
    if (value.type == TYPE_INTEGER) {
        piece->owned = NULL;
        piece->bytes = word_to_digits(value.integer, piece->digits);
        piece->length = (size_t)(piece->digits + WORD_DIGITS - piece->bytes);
    } else {
        piece->owned = value.type == TYPE_STRING ? hold(value.string) : to_string(vm, value);
        piece->bytes = piece->owned->bytes;
        piece->length = piece->owned->length;
    }
}

Value concatenate(AstlVm *vm, Value left, Value right, size_t spare) {
    if (left.type == TYPE_LIST || right.type == TYPE_LIST) {
        List *list = list_new(vm);
        extend_by(vm, list, left);
        extend_by(vm, list, right);
        return object_value(list);
    }
    Piece head, tail;
    piece_open(vm, &head, left);
    piece_open(vm, &tail, right);
    String *joined =
        string_with_room(vm, head.length + tail.length, head.length + tail.length + spare);
    memcpy(joined->bytes, head.bytes, head.length);
    memcpy(joined->bytes + head.length, tail.bytes, tail.length);
    drop(vm, head.owned);
    drop(vm, tail.owned);
    return object_value(joined);
}

/* Converting a function runs code, which may change who holds the string. */
static bool may_extend(Value old, Value right, uint32_t holders) {
    return old.type == TYPE_STRING && old.object->references == holders &&
           right.type != TYPE_LIST && right.type != TYPE_FUNCTION;
}

void append_to(AstlVm *vm, Value *old, Value right, uint32_t holders) {
    if (old->type == TYPE_LIST) {
        extend_by(vm, old->list, right);
        return;
    }
    if (!may_extend(*old, right, holders)) {
        assign(vm, old, concatenate(vm, *old, right, 0));
        return;
    }
    String *text = old->string;
    Piece tail;
    piece_open(vm, &tail, right);
    size_t start = text->length, length = start + tail.length;
    if (text->header.is_interned || length > text->room || length > MAX_STRING_BYTES) {
        assign(vm, old, concatenate(vm, *old, right, length / 2));
    } else {
        text->length = (uint32_t)length;
        text->bytes[length] = '\0';
        memcpy(text->bytes + start, tail.bytes, tail.length);
    }
    drop(vm, tail.owned);
}

Value repeat(AstlVm *vm, Value text, Value times) {
    String *piece = to_string(vm, text);
    int64_t count = to_word(vm, times);
    if (count < 0 || piece->length == 0)
        count = 0;
    if (count > MAX_STRING_BYTES)
        count = MAX_STRING_BYTES + 1;
    String *whole = string_blank(vm, (size_t)count * piece->length);
    for (size_t at = 0; at < whole->length; at += piece->length)
        memcpy(whole->bytes + at, piece->bytes, piece->length);
    drop(vm, piece);
    return object_value(whole);
}

int values_compare(AstlVm *vm, Value left, Value right) {
    bool as_integers = is_integer(left) || is_integer(right);
    Value a = as_integers ? to_integer(vm, left) : object_value(to_string(vm, left));
    Value b = as_integers ? to_integer(vm, right) : object_value(to_string(vm, right));
    int order = as_integers ? integer_compare(a, b) : string_compare(a.string, b.string);
    release(vm, a);
    release(vm, b);
    return order;
}

bool values_equal(AstlVm *vm, Value left, Value right) {
    if (left.type == TYPE_NULL || right.type == TYPE_NULL)
        return left.type == right.type;
    if (left.type > TYPE_STRING && right.type > TYPE_STRING)
        return left.object == right.object;
    if (left.type == TYPE_STRING && right.type == TYPE_STRING && left.object->is_interned &&
        right.object->is_interned)
        return left.object == right.object;
    return values_compare(vm, left, right) == 0;
}

static Dict *keys_of(AstlVm *vm, Value owner, const String *key) {
    switch (owner.type) {
    case TYPE_DICT: return owner.dict;
    case TYPE_TREE: return tree_attributes(vm, owner.tree);
    case TYPE_FLOW_NODE: return flow_attributes(vm, owner.node);
    default: fail(vm, "cannot select the key '%.60s' of %s", key->bytes, type_phrase(owner.type));
    }
}

/* Reading must not give every node a dictionary of its own. */
static bool is_object_key(const AstlVm *vm, Value owner, const String *key) {
    return owner.type == TYPE_TREE && key == vm->names.object && !owner.tree->attributes &&
           owner.tree->origin.object;
}

static Value *find_key(AstlVm *vm, Value owner, const String *key) {
    if (owner.type == TYPE_TREE && !owner.tree->attributes)
        return NULL;
    return dict_find(keys_of(vm, owner, key), key);
}

Value get_key(AstlVm *vm, Value owner, String *key) {
    if (owner.type == TYPE_FLOW_NODE && key == vm->names.astnode && !owner.node->attributes &&
        owner.node->tree)
        return object_value(hold(owner.node->tree));
    if (is_object_key(vm, owner, key))
        return object_value(
            hold(reflect_object(source_of(vm, owner.tree), owner.tree->origin.object)));
    const Value *found = find_key(vm, owner, key);
    if (!found)
        fail(vm, "no key '%.60s' in %s", key->bytes, type_phrase(owner.type));
    return retain(*found);
}

bool has_key(AstlVm *vm, Value owner, String *key) {
    return is_object_key(vm, owner, key) || find_key(vm, owner, key) != NULL;
}

void set_key(AstlVm *vm, Value owner, String *key, Value value) {
    dict_set(vm, keys_of(vm, owner, key), key, value);
}

void delete_key(AstlVm *vm, Value owner, String *key) {
    dict_remove(vm, keys_of(vm, owner, key), key);
}

static size_t element_count(AstlVm *vm, Value owner) {
    if (owner.type == TYPE_LIST)
        return owner.list->count;
    if (owner.type == TYPE_MATCH)
        return owner.match->captures->count;
    if (owner.type != TYPE_TREE)
        fail(vm, "cannot index %s%s", type_phrase(owner.type),
             owner.type == TYPE_DICT ? "; keys go in braces" : "");
    if (owner.tree->is_token)
        fail(vm, "cannot index a token");
    return owner.tree->arity;
}

static size_t checked_index(AstlVm *vm, Value owner, Value index) {
    int64_t at = to_word(vm, index);
    size_t count = element_count(vm, owner);
    if ((uint64_t)at >= count)
        fail(vm, "index %.60s is out of range for %s of length %zu",
             to_string(vm, is_integer(index) ? index : integer_value(at))->bytes,
             type_phrase(owner.type), count);
    return (size_t)at;
}

Value get_index(AstlVm *vm, Value owner, Value index) {
    size_t at = checked_index(vm, owner, index);
    if (owner.type == TYPE_TREE)
        return object_value(hold(owner.tree->children[at]));
    return retain((owner.type == TYPE_LIST ? owner.list : owner.match->captures)->items[at]);
}

bool has_index(AstlVm *vm, Value owner, Value index) {
    int64_t at = to_word(vm, index);
    return (uint64_t)at < element_count(vm, owner);
}

void set_index(AstlVm *vm, Value owner, Value index, Value value) {
    size_t at = checked_index(vm, owner, index);
    if (owner.type != TYPE_LIST)
        fail(vm, "the elements of %s cannot be assigned to", type_phrase(owner.type));
    assign(vm, &owner.list->items[at], value);
}
