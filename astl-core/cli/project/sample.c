#include "cli/project/sample.h"

#include "language/runtime/source_text.h"

#include <string.h>

static const char blanks[] = " \t\r\n";

typedef struct Reader {
    AstlVm *vm;
    Sample *sample;
    int line;
    const char *at;
} Reader;

static _Noreturn void fail_in_comment(const Reader *reader, const char *wanted) {
    fail(reader->vm, "%s:%d: expected %s at '%.*s'", reader->sample->path, reader->line, wanted,
         (int)strcspn(reader->at, "\r\n"), reader->at);
}

static bool accept(Reader *reader, const char *word) {
    reader->at += strspn(reader->at, blanks);
    bool is_there = strncmp(reader->at, word, strlen(word)) == 0;
    reader->at += is_there ? strlen(word) : 0;
    return is_there;
}

static const char *read_word(Reader *reader, const char *what) {
    reader->at += strspn(reader->at, blanks);
    size_t length = strcspn(reader->at, " \t\r\n,\"");
    if (!length)
        fail_in_comment(reader, what);
    reader->at += length;
    return formatted(reader->vm, "%.*s", (int)length, reader->at - length);
}

/* Behind the opening quote. */
static const char *read_quoted(Reader *reader) {
    Buffer text = {0};
    buffer_add_text(reader->vm, &text, "");
    for (; *reader->at != '"'; reader->at++) {
        reader->at += *reader->at == '\\' && (reader->at[1] == '"' || reader->at[1] == '\\');
        if (!*reader->at)
            fail_in_comment(reader, "a closing quote");
        buffer_add_char(reader->vm, &text, *reader->at);
    }
    reader->at++;
    return text.items;
}

/* id [string] {"," id [string]}. They get their line later. */
static void read_expectations(Reader *reader) {
    do {
        Expectation expected = {.id = read_word(reader, "a finding's id")};
        expected.text = accept(reader, "\"") ? read_quoted(reader) : "";
        vector_push(reader->vm, &reader->sample->expected, expected);
    } while (accept(reader, ","));
}

static void read_rules(Reader *reader) {
    do {
        const char *name = read_word(reader, "a rule file");
        vector_push(reader->vm, &reader->sample->rules, name);
    } while (accept(reader, ","));
}

static void read_flags(Reader *reader) {
    if (!split_words(reader->vm, reader->at, &reader->sample->flags))
        fail_in_comment(reader, "a closing quote");
    reader->at += strlen(reader->at);
}

/* Returns false for any other comment. */
static bool read_comment(Reader *reader) {
    static const struct {
        const char *word;
        void (*read)(Reader *reader);
    } kinds[] = {
        {"astl-expect", read_expectations}, {"astl-rules", read_rules}, {"astl-flags", read_flags}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!accept(reader, kinds[i].word))
            continue;
        if (!accept(reader, ":"))
            fail_in_comment(reader, "':'");
        kinds[i].read(reader);
        if (reader->at[strspn(reader->at, blanks)])
            fail_in_comment(reader, "',' or the end of the comment");
        return true;
    }
    return false;
}

static const char *behind_literal(const char *quote) {
    const char *at = quote + 1;
    for (; *at && *at != *quote; at++)
        at += *at == '\\' && at[1];
    return *at ? at + 1 : quote + 1; /* a lone one is a digit separator, or stands in a comment */
}

/* Returns whether the line holds nothing but comments for the test. */
static bool read_line(Reader *reader, const char *at) {
    bool has_comment = false, has_more = false;
    while (*(at += strspn(at, blanks))) {
        if (at[0] != '/' || (at[1] != '/' && at[1] != '*')) {
            at = *at == '"' || *at == '\'' ? behind_literal(at) : at + 1;
            has_more = true;
            continue;
        }
        const char *end = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        size_t length = end ? (size_t)(end - at - 2) : strlen(at + 2);
        reader->at = formatted(reader->vm, "%.*s", (int)length, at + 2);
        bool is_ours = read_comment(reader);
        has_comment |= is_ours;
        at += is_ours ? length + 2 + (end ? 2 : 0) : 2;
    }
    return has_comment && !has_more;
}

Sample read_sample(Job *job, const char *path) {
    AstlVm *vm = job->vm;
    const SourceFile *file = source_file(vm, path);
    if (!file->text)
        fail(vm, "cannot read the sample '%s'", path);
    Sample sample = {.path = path, .text = {file->text, file->length}};
    Reader reader = {.vm = vm, .sample = &sample};
    size_t placed = 0;
    for (size_t i = 0; i < file->line_count; i++) {
        size_t start = file->line_starts[i];
        size_t end = i + 1 < file->line_count ? file->line_starts[i + 1] : file->length;
        reader.line = (int)i + 1;
        bool is_for_next =
            read_line(&reader, formatted(vm, "%.*s", (int)(end - start), file->text + start));
        for (; (!is_for_next || end == file->length) && placed < sample.expected.count; placed++)
            sample.expected.items[placed].line = reader.line;
    }
    return sample;
}
