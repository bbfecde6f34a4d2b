/* The builtins on scalars, lists and dictionaries. */
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/dict.h"
#include "language/runtime/flow_node.h"
#include "language/runtime/integer.h"
#include "language/runtime/list.h"
#include "language/runtime/regex.h"
#include "language/runtime/stream.h"
#include "language/runtime/vm.h"

#include <inttypes.h>

static Value builtin_assert(AstlVm *vm, Arguments arguments) {
    if (!to_boolean(vm, arguments.values[0]))
        fail(vm, "assertion failed");
    return NULL_VALUE;
}

static Value builtin_chr(AstlVm *vm, Arguments arguments) {
    int64_t code = to_word(vm, arguments.values[0]);
    if (!is_code_point(code))
        fail(vm, "%.60s is not a Unicode code point", to_string(vm, arguments.values[0])->bytes);
    Buffer text = {0};
    utf8_add(vm, &text, (uint32_t)code);
    return object_value(string_from_buffer(vm, &text));
}

static Value builtin_ord(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    if (text->length == 0)
        fail(vm, "'ord' was given an empty string");
    uint32_t code;
    utf8_decode(text->bytes, text->length, &code);
    drop(vm, text);
    return integer_value(code);
}

static Value builtin_clone(AstlVm *vm, Arguments arguments) {
    Value value = arguments.values[0];
    if (value.type == TYPE_LIST)
        return object_value(list_of(vm, value.list->items, value.list->count));
    return value.type == TYPE_DICT ? object_value(dict_clone(vm, value.dict)) : retain(value);
}

static void copy_match(AstlVm *vm, Match *target, const Match *source) {
    drop(vm, target->text);
    drop(vm, target->captures);
    target->text = hold(source->text);
    target->captures = hold(source->captures);
}

static Value builtin_copy(AstlVm *vm, Arguments arguments) {
    Value target = arguments.values[0];
    if (target.type < TYPE_MATCH || target.type == TYPE_FUNCTION)
        fail(vm, "'copy' cannot change %s; assign to its variable instead",
             type_phrase(target.type));
    Value source = argument_of_type(vm, arguments, 1, target.type);
    if (target.object == source.object)
        return NULL_VALUE;
    switch (target.type) {
    case TYPE_LIST:
        list_clear(vm, target.list);
        list_extend(vm, target.list, source.list);
        break;
    case TYPE_DICT:
        dict_clear(vm, target.dict);
        dict_unite(vm, target.dict, source.dict);
        break;
    case TYPE_TREE: copy_tree(vm, target.tree, source.tree); break;
    case TYPE_MATCH: copy_match(vm, target.match, source.match); break;
    default: copy_flow_node(vm, target.node, source.node); break;
    }
    return NULL_VALUE;
}

static Value builtin_defined(AstlVm *vm, Arguments arguments) {
    (void)vm;
    return boolean_value(arguments.values[0].type != TYPE_NULL);
}

static Value builtin_exit(AstlVm *vm, Arguments arguments) {
    Value code = integer_apply(vm, MODULO, to_integer(vm, arguments.values[0]), integer_value(256));
    streams_flush(vm);
    exit_rules(vm, (int)code.integer);
}

static Value builtin_integer(AstlVm *vm, Arguments arguments) {
    return to_integer(vm, arguments.values[0]);
}

static Value builtin_string(AstlVm *vm, Arguments arguments) {
    return object_value(to_string(vm, arguments.values[0]));
}

static Value builtin_isstring(AstlVm *vm, Arguments arguments) {
    (void)vm;
    return boolean_value(arguments.values[0].type == TYPE_STRING);
}

static size_t length_of(AstlVm *vm, Value value) {
    if (value.type == TYPE_LIST || value.type == TYPE_MATCH)
        return (value.type == TYPE_LIST ? value.list : value.match->captures)->count;
    if (value.type == TYPE_DICT)
        return value.dict->count;
    if (value.type == TYPE_FLOW_NODE)
        return value.node->edge_count;
    if (value.type == TYPE_TREE && !value.tree->is_token)
        return value.tree->arity;
    String *text = to_string(vm, value);
    size_t length = utf8_count(text->bytes, text->length);
    drop(vm, text);
    return length;
}

static Value builtin_len(AstlVm *vm, Arguments arguments) {
    return integer_value((int64_t)length_of(vm, arguments.values[0]));
}

static Value builtin_pop(AstlVm *vm, Arguments arguments) {
    List *list = argument_of_type(vm, arguments, 0, TYPE_LIST).list;
    if (list->count == 0)
        fail(vm, "'pop' was given an empty list");
    return list_pop_first(list);
}

static Value builtin_push(AstlVm *vm, Arguments arguments) {
    List *list = argument_of_type(vm, arguments, 0, TYPE_LIST).list;
    for (size_t i = 1; i < arguments.count; i++)
        list_push(vm, list, retain(arguments.values[i]));
    return NULL_VALUE;
}

static Value builtin_type(AstlVm *vm, Arguments arguments) {
    return object_value(hold(symbol(vm, type_name(arguments.values[0]))));
}

const Native reserved_value_builtins[] = {
    {"assert", builtin_assert, 1, 1},
    {"chr", builtin_chr, 1, 1},
    {"clone", builtin_clone, 1, 1},
    {"copy", builtin_copy, 2, 2},
    {"defined", builtin_defined, 1, 1},
    {"exit", builtin_exit, 1, 1},
    {"integer", builtin_integer, 1, 1},
    {"isstring", builtin_isstring, 1, 1},
    {"len", builtin_len, 1, 1},
    {"ord", builtin_ord, 1, 1},
    {"pop", builtin_pop, 1, 1},
    {"push", builtin_push, 1, ANY_NUMBER},
    {"string", builtin_string, 1, 1},
    {"type", builtin_type, 1, 1},
    {0},
};

static Value builtin_utf8_len(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    Value length = integer_value(text->length);
    drop(vm, text);
    return length;
}

static Value builtin_utf8_byte(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    int64_t index = to_word(vm, arguments.values[1]);
    if ((uint64_t)index >= text->length)
        fail(vm, "index %" PRId64 " is out of range for a string of %u bytes", index, text->length);
    Value byte = integer_value((uint8_t)text->bytes[index]);
    drop(vm, text);
    return byte;
}

const Native value_builtins[] = {
    {"utf8_len", builtin_utf8_len, 1, 1},
    {"utf8_byte", builtin_utf8_byte, 2, 2},
    {0},
};
