#include "language/runtime/convert.h"

#include "language/runtime/dict.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/function.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/regex.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

/* A function may return a function, so the conversion counts as a level of re-entry. */
static String *function_to_string(AstlVm *vm, Function *function) {
    if (!function->code || !function->code->is_variadic)
        fail(vm, "a function with a parameter list cannot be converted");
    enter_native(vm);
    Value result = call_implicitly(vm, function);
    String *string = to_string(vm, result);
    release(vm, result);
    leave_native(vm);
    return string;
}

String *to_string(AstlVm *vm, Value value) {
    switch (value.type) {
    case TYPE_STRING: return hold(value.string);
    case TYPE_BOOLEAN: return integer_to_string(vm, integer_value(value.integer));
    case TYPE_INTEGER:
    case TYPE_BIG_INTEGER: return integer_to_string(vm, value);
    case TYPE_ISTREAM:
    case TYPE_OSTREAM: return hold(value.stream->name);
    case TYPE_MATCH: return hold(value.match->text);
    case TYPE_LIST: return integer_to_string(vm, integer_value((int64_t)value.list->count));
    case TYPE_DICT: return integer_to_string(vm, integer_value(value.dict->count));
    case TYPE_FUNCTION: return function_to_string(vm, value.function);
    case TYPE_TREE: return hold(value.tree->is_token ? value.tree->text : value.tree->name);
    case TYPE_FLOW_NODE: return hold(value.node->type);
    default: return hold(vm->names.empty);
    }
}

String *to_key(AstlVm *vm, Value value) {
    if (value.type == TYPE_NULL)
        fail(vm, "null cannot be a key");
    return intern_string(vm, to_string(vm, value));
}

Value to_integer(AstlVm *vm, Value value) {
    switch (value.type) {
    case TYPE_NULL: return integer_value(0);
    case TYPE_BOOLEAN: return integer_value(value.integer);
    case TYPE_INTEGER:
    case TYPE_BIG_INTEGER: return retain(value);
    case TYPE_ISTREAM:
    case TYPE_OSTREAM: return integer_value(value.stream->is_good);
    default: break;
    }
    String *text = to_string(vm, value);
    Value integer = integer_parse(vm, text->bytes, text->length);
    if (integer.type == TYPE_NULL)
        fail(vm, "\"%.60s\" is not an integer", text->bytes);
    drop(vm, text);
    return integer;
}

int64_t to_word(AstlVm *vm, Value value) {
    Value integer = to_integer(vm, value);
    int64_t word = integer_clamp(integer);
    release(vm, integer);
    return word;
}

bool to_boolean(AstlVm *vm, Value value) {
    switch (value.type) {
    case TYPE_NULL: return false;
    case TYPE_BOOLEAN:
    case TYPE_INTEGER: return value.integer != 0;
    case TYPE_ISTREAM:
    case TYPE_OSTREAM: return value.stream->is_good;
    case TYPE_LIST: return value.list->count != 0;
    case TYPE_DICT: return value.dict->count != 0;
    case TYPE_STRING:
    case TYPE_FUNCTION: break;
    default: return true;
    }
    String *text = to_string(vm, value);
    bool is_true = text->length > 1 || (text->length == 1 && text->bytes[0] != '0');
    drop(vm, text);
    return is_true;
}

List *to_list(AstlVm *vm, Value value) {
    if (value.type == TYPE_LIST)
        return hold(value.list);
    if (value.type == TYPE_DICT)
        return dict_keys(vm, value.dict);
    List *list = list_new(vm);
    if (value.type == TYPE_MATCH) {
        list_extend(vm, list, value.match->captures);
    } else if (value.type == TYPE_FLOW_NODE) {
        for (size_t i = 0; i < value.node->edge_count; i++)
            list_push(vm, list, object_value(hold(value.node->edges[i].to)));
    } else if (value.type == TYPE_TREE && !value.tree->is_token) {
        for (size_t i = 0; i < value.tree->arity; i++)
            list_push(vm, list, object_value(hold(value.tree->children[i])));
    } else if (value.type != TYPE_NULL) {
        list_push(vm, list, object_value(to_string(vm, value)));
    }
    return list;
}

Dict *to_dict(AstlVm *vm, Value value) {
    if (value.type == TYPE_DICT)
        return hold(value.dict);
    if (value.type == TYPE_TREE)
        return hold(tree_attributes(vm, value.tree));
    List *keys = to_list(vm, value);
    Dict *dict = dict_new(vm);
    for (size_t i = 0; i < keys->count; i++) {
        String *key = intern_string(vm, to_string(vm, keys->items[i]));
        dict_set(vm, dict, key, boolean_value(true));
        drop(vm, key);
    }
    drop(vm, keys);
    return dict;
}

Tree *to_tree(AstlVm *vm, Value value) {
    if (value.type == TYPE_TREE)
        return hold(value.tree);
    return token_from_text(vm, value);
}

void buffer_add_value(AstlVm *vm, Buffer *buffer, Value value) {
    String *text = to_string(vm, value);
    check_string_length(vm, buffer->count + text->length);
    buffer_add(vm, buffer, text->bytes, text->length);
    drop(vm, text);
}

void buffer_add_values(AstlVm *vm, Buffer *buffer, const Value *values, size_t count) {
    buffer_add(vm, buffer, "", 0);
    for (size_t i = 0; i < count; i++) {
        if (values[i].type != TYPE_LIST)
            buffer_add_value(vm, buffer, values[i]);
        else
            for (size_t k = 0; k < values[i].list->count; k++)
                buffer_add_value(vm, buffer, values[i].list->items[k]);
    }
}
