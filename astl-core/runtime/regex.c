#include "runtime/regex.h"

#include "runtime/convert.h"
#include "runtime/list.h"
#include "runtime/vm.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_CACHED = 1024, USES_BEFORE_JIT = 64, BYTES_BEFORE_JIT = 4096, MESSAGE_BYTES = 160 };

typedef struct Regex {
    String *pattern;
    pcre2_code *code;
    pcre2_match_data *offsets;
    unsigned uses;
} Regex;

static void regex_free(AstlVm *vm, Regex *regex) {
    pcre2_match_data_free(regex->offsets);
    pcre2_code_free(regex->code);
    drop(vm, regex->pattern);
    mem_free(vm, regex, sizeof *regex);
}

void regex_close(AstlVm *vm) {
    for (size_t i = 0; i < vm->regexes.room; i++)
        if (vm->regexes.entries[i].value)
            regex_free(vm, vm->regexes.entries[i].value);
    map_free(vm, &vm->regexes);
}

static _Noreturn void fail_with_code(AstlVm *vm, const char *what, const String *pattern,
                                     int code) {
    PCRE2_UCHAR message[MESSAGE_BYTES];
    pcre2_get_error_message(code, message, sizeof message);
    fail(vm, "%s regular expression m{%.80s}: %s", what, pattern->bytes, (const char *)message);
}

static Regex *compiled(AstlVm *vm, String *pattern) {
    Regex *regex = map_get(&vm->regexes, KEY(pattern), 0);
    if (regex)
        return regex;
    if (vm->regexes.count >= MOST_CACHED)
        regex_close(vm);
    regex = mem_zeroed(vm, sizeof *regex);
    regex->pattern = hold(pattern);
    map_put(vm, &vm->regexes, KEY(pattern), 0, regex);
    int code;
    PCRE2_SIZE offset;
    regex->code = pcre2_compile((PCRE2_SPTR)pattern->bytes, pattern->length,
                                PCRE2_ALT_BSUX | PCRE2_UCP | PCRE2_UTF | PCRE2_MATCH_INVALID_UTF,
                                &code, &offset, NULL);
    if (!regex->code)
        fail_with_code(vm, "invalid", pattern, code);
    regex->offsets = pcre2_match_data_create_from_pattern(regex->code, NULL);
    if (!regex->offsets)
        fail(vm, "out of memory");
    return regex;
}

static int search(Regex *regex, const String *subject, size_t start, uint32_t options) {
    if (++regex->uses == USES_BEFORE_JIT)
        pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE); /* without it, matching still works */
    PCRE2_SPTR bytes = (PCRE2_SPTR)subject->bytes;
    int found =
        pcre2_match(regex->code, bytes, subject->length, start, options, regex->offsets, NULL);
    if (found == PCRE2_ERROR_JIT_STACKLIMIT)
        found = pcre2_match(regex->code, bytes, subject->length, start, options | PCRE2_NO_JIT,
                            regex->offsets, NULL);
    return found;
}

/* A group that took no part in the match gives the empty string. */
static String *group_text(AstlVm *vm, const String *subject, const PCRE2_SIZE *range) {
    if (range[0] == PCRE2_UNSET || range[1] < range[0])
        return hold(vm->names.empty);
    return string_new(vm, subject->bytes + range[0], range[1] - range[0]);
}

static Match *match_new(AstlVm *vm, const String *subject, pcre2_match_data *offsets) {
    const PCRE2_SIZE *ranges = pcre2_get_ovector_pointer(offsets);
    Match *match = object_new(vm, TYPE_MATCH, sizeof(Match));
    match->text = group_text(vm, subject, ranges);
    match->captures = list_new(vm);
    for (size_t i = 1; i < pcre2_get_ovector_count(offsets); i++)
        list_push(vm, match->captures, object_value(group_text(vm, subject, ranges + 2 * i)));
    return match;
}

static bool finds(AstlVm *vm, Regex *regex, const String *subject, size_t start, uint32_t options) {
    int found = search(regex, subject, start, options);
    if (found < 0 && found != PCRE2_ERROR_NOMATCH)
        fail_with_code(vm, "gave up on the", regex->pattern, found);
    return found >= 0;
}

static Regex *regex_of(AstlVm *vm, Value pattern) {
    String *source = intern_string(vm, to_string(vm, pattern));
    Regex *regex = compiled(vm, source);
    drop(vm, source);
    return regex;
}

Value regex_match(AstlVm *vm, Value subject, Value pattern) {
    String *text = to_string(vm, subject);
    Regex *regex = regex_of(vm, pattern);
    Match *match = finds(vm, regex, text, 0, 0) ? match_new(vm, text, regex->offsets) : NULL;
    drop(vm, text);
    return object_value(match);
}

List *regex_match_all(AstlVm *vm, const String *subject, Value pattern, MatchSpans *spans) {
    Regex *regex = regex_of(vm, pattern);
    /* The interpreter would check the rest of the subject's encoding anew for each match. */
    if (subject->length > BYTES_BEFORE_JIT && regex->uses < USES_BEFORE_JIT)
        regex->uses = USES_BEFORE_JIT - 1;
    const PCRE2_SIZE *range = pcre2_get_ovector_pointer(regex->offsets);
    List *matches = list_new(vm);
    uint32_t options = 0;
    for (size_t start = 0; finds(vm, regex, subject, start, options); start = range[1]) {
        list_push(vm, matches, object_value(match_new(vm, subject, regex->offsets)));
        vector_push(vm, spans, (MatchSpan){range[0], range[1]});
        options = range[0] == range[1] ? PCRE2_NOTEMPTY_ATSTART : 0;
    }
    return matches;
}

void match_visit(AstlVm *vm, void *object, Visitor *visit, void *data) {
    const Match *match = object;
    visit(vm, match->text, data);
    visit(vm, match->captures, data);
}

void match_free(AstlVm *vm, void *object) {
    mem_free(vm, object, sizeof(Match));
}
