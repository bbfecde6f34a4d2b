/* The builtins that take strings apart and put them together. */
#include "language/runtime/builtins.h"
#include "language/runtime/convert.h"
#include "language/runtime/list.h"
#include "language/runtime/regex.h"
#include "language/runtime/vm.h"

#include <string.h>

static bool is_blank(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static void push_part(AstlVm *vm, List *parts, const String *text, size_t start, size_t end) {
    list_push(vm, parts, object_value(string_new(vm, text->bytes + start, end - start)));
}

/* What lies before, between and behind the spans, which it frees. */
static List *parts_between(AstlVm *vm, const String *text, MatchSpans *spans) {
    List *parts = list_new(vm);
    size_t start = 0;
    for (size_t i = 0; i < spans->count; start = spans->items[i++].end)
        push_part(vm, parts, text, start, spans->items[i].start);
    push_part(vm, parts, text, start, text->length);
    vector_free(vm, spans);
    return parts;
}

/* The first argument, cut at each place where the second stands. */
static List *split_at_text(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]), *wanted = to_string(vm, arguments.values[1]);
    if (wanted->length == 0)
        fail(vm, "'%s' cannot look for an empty string", arguments.callee->native->name);
    MatchSpans spans = {0};
    for (size_t at = 0; at + wanted->length <= text->length;) {
        bool is_here = text->bytes[at] == wanted->bytes[0] &&
                       memcmp(text->bytes + at, wanted->bytes, wanted->length) == 0;
        if (is_here)
            vector_push(vm, &spans, (MatchSpan){at, at + wanted->length});
        at += is_here ? wanted->length : 1;
    }
    List *parts = parts_between(vm, text, &spans);
    drop(vm, text);
    drop(vm, wanted);
    return parts;
}

static List *split_at_blanks(AstlVm *vm, Value value) {
    String *text = to_string(vm, value);
    List *words = list_new(vm);
    for (size_t start = 0, at = 0; at <= text->length; at++) {
        if (at < text->length && !is_blank(text->bytes[at]))
            continue;
        if (at > start)
            push_part(vm, words, text, start, at);
        start = at + 1;
    }
    drop(vm, text);
    return words;
}

static Value builtin_split(AstlVm *vm, Arguments arguments) {
    return object_value(arguments.count > 1 ? split_at_text(vm, arguments)
                                            : split_at_blanks(vm, arguments.values[0]));
}

/* Takes `parts`. */
static Value joined(AstlVm *vm, List *parts, Value separator) {
    Value between = object_value(to_string(vm, separator));
    Buffer text = {0};
    for (size_t i = 0; i < parts->count; i++) {
        Value part = retain(parts->items[i]); /* converting a function may change the list */
        buffer_add_value(vm, &text, i ? between : NULL_VALUE);
        buffer_add_value(vm, &text, part);
        release(vm, part);
    }
    release(vm, between);
    drop(vm, parts);
    return object_value(string_from_buffer(vm, &text));
}

static Value builtin_join(AstlVm *vm, Arguments arguments) {
    return joined(vm, to_list(vm, arguments.values[0]),
                  arguments.count > 1 ? arguments.values[1] : NULL_VALUE);
}

static Value builtin_replace(AstlVm *vm, Arguments arguments) {
    return joined(vm, split_at_text(vm, arguments), arguments.values[2]);
}

static Value builtin_trim(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    size_t start = 0, end = text->length;
    while (start < end && is_blank(text->bytes[start]))
        start++;
    while (start < end && is_blank(text->bytes[end - 1]))
        end--;
    String *trimmed = string_new(vm, text->bytes + start, end - start);
    drop(vm, text);
    return object_value(trimmed);
}

/* A negative position counts from the end. */
static size_t byte_position(AstlVm *vm, const String *text, Value position) {
    int64_t characters = to_word(vm, position);
    if (characters < 0)
        characters += (int64_t)utf8_count(text->bytes, text->length);
    return utf8_offset(text->bytes, text->length, characters < 0 ? 0 : (size_t)characters);
}

static Value builtin_substring(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    size_t start = byte_position(vm, text, arguments.values[1]);
    size_t end = arguments.count > 2 ? byte_position(vm, text, arguments.values[2]) : text->length;
    String *part = string_new(vm, text->bytes + start, end > start ? end - start : 0);
    drop(vm, text);
    return object_value(part);
}

static Value builtin_find_matches(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    MatchSpans spans = {0};
    List *matches = regex_match_all(vm, text, arguments.values[1], &spans);
    vector_free(vm, &spans);
    drop(vm, text);
    return object_value(matches);
}

/* An empty match at either end of the text separates nothing. */
static Value builtin_split_at_matches(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    MatchSpans spans = {0};
    drop(vm, regex_match_all(vm, text, arguments.values[1], &spans));
    size_t kept = 0;
    for (size_t i = 0; i < spans.count; i++)
        if (spans.items[i].end > 0 && spans.items[i].start < text->length)
            spans.items[kept++] = spans.items[i];
    spans.count = kept;
    List *parts = parts_between(vm, text, &spans);
    drop(vm, text);
    return object_value(parts);
}

static Value builtin_replace_matches(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    Value replacement = arguments.values[2];
    MatchSpans spans = {0};
    List *matches = regex_match_all(vm, text, arguments.values[1], &spans);
    List *kept = parts_between(vm, text, &spans), *parts = list_new(vm);
    for (size_t i = 0; i < kept->count; i++) {
        list_push(vm, parts, retain(kept->items[i]));
        if (i < matches->count)
            list_push(vm, parts,
                      replacement.type == TYPE_FUNCTION
                          ? call_function(vm, replacement.function, &matches->items[i], 1)
                          : retain(replacement));
    }
    drop(vm, kept);
    drop(vm, matches);
    drop(vm, text);
    return joined(vm, parts, NULL_VALUE);
}

static Value builtin_quote_regex(AstlVm *vm, Arguments arguments) {
    String *text = to_string(vm, arguments.values[0]);
    Buffer quoted = {0};
    for (size_t i = 0; i < text->length; i++) {
        char c = text->bytes[i];
        if (is_blank(c) || (c && strchr("\\^$.|?*+()[]{}-#", c)))
            buffer_add_char(vm, &quoted, '\\');
        buffer_add_char(vm, &quoted, c);
    }
    drop(vm, text);
    return object_value(string_from_buffer(vm, &quoted));
}

const Native text_builtins[] = {
    {"split", builtin_split, 1, 2},
    {"join", builtin_join, 1, 2},
    {"replace", builtin_replace, 3, 3},
    {"trim", builtin_trim, 1, 1},
    {"substring", builtin_substring, 2, 3},
    {"find_matches", builtin_find_matches, 2, 2},
    {"split_at_matches", builtin_split_at_matches, 2, 2},
    {"replace_matches", builtin_replace_matches, 3, 3},
    {"quote_regex", builtin_quote_regex, 1, 1},
    {0},
};
