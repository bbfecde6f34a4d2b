#include "language/runtime/regex.h"

#include "language/runtime/convert.h"
#include "language/runtime/limits.h"
#include "language/runtime/list.h"
#include "language/runtime/vm.h"

#include <inttypes.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MOST_CACHED = 1024, USES_BEFORE_JIT = 64, MESSAGE_BYTES = 160 };
enum { LONGEST_UNCOUNTED = 1024, MOST_UNCOUNTED_STEPS = 4096 };

typedef struct Regex {
    String *pattern;
    pcre2_code *code;
    pcre2_code *counting; /* with a callout before each item; NULL until it is needed */
    pcre2_match_context *limits;
    pcre2_match_data *offsets;
    unsigned uses;
} Regex;

static void regex_free(AstlVm *vm, Regex *regex) {
    pcre2_match_data_free(regex->offsets);
    pcre2_match_context_free(regex->limits);
    pcre2_code_free(regex->code);
    pcre2_code_free(regex->counting);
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

static pcre2_code *compile(const String *pattern, uint32_t options, int *problem) {
    PCRE2_SIZE offset;
    options |= PCRE2_ALT_BSUX | PCRE2_UCP | PCRE2_UTF | PCRE2_MATCH_INVALID_UTF;
    return pcre2_compile((PCRE2_SPTR)pattern->bytes, pattern->length, options, problem, &offset,
                         NULL);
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
    int problem;
    regex->code = compile(pattern, 0, &problem);
    if (!regex->code)
        fail_with_code(vm, "invalid", pattern, problem);
    regex->offsets = pcre2_match_data_create_from_pattern(regex->code, NULL);
    regex->limits = pcre2_match_context_create(NULL);
    if (!regex->offsets || !regex->limits)
        fail(vm, "out of memory");
    pcre2_set_heap_limit(regex->limits, MAX_REGEX_MEBIBYTES * 1024);
    return regex;
}

/* One search, or all those for the matches in one subject. */
typedef struct Search {
    Regex *regex;
    const String *subject;
    size_t start, position;
    uint32_t options;
    int64_t steps, most_steps;
} Search;

static Search search_in(Regex *regex, const String *subject) {
    return (Search){regex, subject,
                    .most_steps =
                        MAX_REGEX_STEPS + (int64_t)subject->length * REGEX_STEPS_FOR_BYTE};
}

static int run_search(const Search *search, const pcre2_code *code) {
    const Regex *regex = search->regex;
    int found = PCRE2_ERROR_JIT_STACKLIMIT;
    for (uint32_t options = search->options; found == PCRE2_ERROR_JIT_STACKLIMIT;
         options |= PCRE2_NO_JIT)
        found = pcre2_match(code, (PCRE2_SPTR)search->subject->bytes, search->subject->length,
                            search->start, options, regex->offsets, regex->limits);
    return found;
}

static int search_plainly(const Search *search, uint32_t steps_at_each_start) {
    Regex *regex = search->regex;
    if (++regex->uses == USES_BEFORE_JIT)
        pcre2_jit_compile(regex->code, PCRE2_JIT_COMPLETE); /* without it, matching still works */
    pcre2_set_callout(regex->limits, NULL, NULL);
    pcre2_set_match_limit(regex->limits, steps_at_each_start);
    return run_search(search, regex->code);
}

/* One item, such as `a*`, may pass over any number of bytes. */
static int count_step(pcre2_callout_block *item, void *data) {
    Search *search = data;
    if (item->current_position > search->position)
        search->steps += (int64_t)((item->current_position - search->position) / BYTES_OF_STEP);
    search->position = item->current_position;
    return ++search->steps > search->most_steps ? PCRE2_ERROR_MATCHLIMIT : 0;
}

/* PCRE2's own limit begins anew at each start in the subject, and so bounds no search. */
static int search_counting(Search *search) {
    Regex *regex = search->regex;
    int problem;
    if (!regex->counting &&
        (regex->counting = compile(regex->pattern, PCRE2_AUTO_CALLOUT, &problem)))
        pcre2_jit_compile(regex->counting, PCRE2_JIT_COMPLETE);
    if (!regex->counting) /* too long with its callouts */
        return search_plainly(search, MAX_REGEX_STEPS);
    pcre2_set_callout(regex->limits, count_step, search);
    pcre2_set_match_limit(regex->limits, UINT32_MAX);
    return run_search(search, regex->counting);
}

/* Counting is slower, and a short subject can do without it unless it proves hard. */
static bool finds(AstlVm *vm, Search *search) {
    int found = search->subject->length <= LONGEST_UNCOUNTED
                    ? search_plainly(search, MOST_UNCOUNTED_STEPS)
                    : PCRE2_ERROR_MATCHLIMIT;
    int64_t before = search->steps;
    if (found == PCRE2_ERROR_MATCHLIMIT)
        found = search_counting(search);
    vm->allowance.steps_left -= STEPS_OF_BUILTIN + search->steps - before;
    const String *pattern = search->regex->pattern;
    if (found == PCRE2_ERROR_MATCHLIMIT)
        fail(vm, "the regular expression m{%.80s} takes more steps than the limit of %" PRId64,
             pattern->bytes, search->most_steps);
    if (found == PCRE2_ERROR_HEAPLIMIT)
        fail(vm, "the regular expression m{%.80s} needs more memory than the limit of %d MiB",
             pattern->bytes, MAX_REGEX_MEBIBYTES);
    if (found < 0 && found != PCRE2_ERROR_NOMATCH)
        fail_with_code(vm, "gave up on the", pattern, found);
    return found >= 0;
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

static Regex *regex_of(AstlVm *vm, Value pattern) {
    String *source = intern_string(vm, to_string(vm, pattern));
    Regex *regex = compiled(vm, source);
    drop(vm, source);
    return regex;
}

Value regex_match(AstlVm *vm, Value subject, Value pattern) {
    String *text = to_string(vm, subject);
    Regex *regex = regex_of(vm, pattern);
    Search search = search_in(regex, text);
    Match *match = finds(vm, &search) ? match_new(vm, text, regex->offsets) : NULL;
    drop(vm, text);
    return object_value(match);
}

List *regex_match_all(AstlVm *vm, const String *subject, Value pattern, MatchSpans *spans) {
    Regex *regex = regex_of(vm, pattern);
    const PCRE2_SIZE *range = pcre2_get_ovector_pointer(regex->offsets);
    List *matches = list_new(vm);
    for (Search search = search_in(regex, subject); finds(vm, &search); search.start = range[1]) {
        list_push(vm, matches, object_value(match_new(vm, subject, regex->offsets)));
        vector_push(vm, spans, (MatchSpan){range[0], range[1]});
        search.options = range[0] == range[1] ? PCRE2_NOTEMPTY_ATSTART : 0;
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
