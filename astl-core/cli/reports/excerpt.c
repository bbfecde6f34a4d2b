#include "cli/reports/excerpt.h"

#include "base/files.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { CONTEXT_LINES = 3, LONGEST_LINE = 300, DEEPEST_INDENT = 6 };

typedef struct Remarks {
    const Remark *first, *end;
} Remarks;

/* Controls, and the marks that make a browser show text in another order than GCC reads it. */
static bool is_hidden(uint32_t code) {
    return (code < ' ' && code != '\t' && code != '\n') || (code >= 0x7F && code < 0xA0) ||
           (code >= 0x202A && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/* A byte that is not UTF-8 counts as a character. */
static void add_text(const Page *page, const char *at, const char *end) {
    for (size_t length; at < end; at += length ? length : 1) {
        uint32_t code;
        length = utf8_decode(at, (size_t)(end - at), &code);
        if (!length)
            buffer_format(page->vm, page->to, "\\x%02x", (unsigned char)*at);
        else if (is_hidden(code))
            buffer_format(page->vm, page->to, "\\u%04x", code);
        else if (length == 1 && strchr("&<>\"", *at))
            buffer_format(page->vm, page->to, "&#%u;", code);
        else
            buffer_add(page->vm, page->to, at, length);
    }
}

void add_markup(const Page *page, const char *markup, ...) {
    va_list arguments;
    va_start(arguments, markup);
    for (; *markup; markup++) {
        const char *text = *markup == '$' ? va_arg(arguments, const char *) : NULL;
        if (text)
            add_text(page, text, text + strlen(text));
        else
            buffer_add_char(page->vm, page->to, *markup);
    }
    va_end(arguments);
}

const char *decimal(const Page *page, size_t number) {
    return formatted(page->vm, "%zu", number);
}

static Bytes line_of(const SourceFile *file, int line) {
    size_t start = file->line_starts[line - 1];
    size_t end = (size_t)line < file->line_count ? file->line_starts[line] : file->length;
    while (end > start && (file->text[end - 1] == '\n' || file->text[end - 1] == '\r'))
        end--;
    return (Bytes){file->text + start, end - start};
}

static bool is_marked(Remarks here, int column) {
    for (const Remark *remark = here.first; remark < here.end; remark++)
        if (remark->spot.column && column >= remark->spot.column &&
            (!remark->spot.end_column || column < remark->spot.end_column))
            return true;
    return false;
}

/* Of a generated line, only the part around its first remark is shown. */
static void add_code(const Page *page, Bytes line, Remarks here) {
    const char *at = line.start, *end = at + line.length;
    int start = here.first < here.end ? here.first->spot.column : 1, column = 1;
    for (; start > LONGEST_LINE / 2 && column < start - LONGEST_LINE / 4 && at < end; column++)
        at += utf8_offset(at, (size_t)(end - at), 1);
    add_markup(page, column > 1 ? "…" : "");
    bool is_open = false;
    for (int last = column + LONGEST_LINE; at < end && column < last; column++) {
        if (is_marked(here, column) != is_open)
            add_markup(page, (is_open = !is_open) ? "<mark>" : "</mark>");
        const char *next = at + utf8_offset(at, (size_t)(end - at), 1);
        add_text(page, at, next);
        at = next;
    }
    add_markup(page, is_open ? "</mark>$" : "$", at < end ? "…" : "");
}

static void add_remarks(const Page *page, Remarks here, Bytes line) {
    const char *indent = formatted(page->vm, "%.*s", (int)strspn(line.start, " \t"), line.start);
    for (const Remark *remark = here.first; remark < here.end; remark++)
        add_markup(page, "<tr><th><td class=\"remark $\">$<span><b>$</b> $</span></tr>\n",
                   remark->kind, indent, remark->label, remark->spot.text);
}

static void add_line(const Page *page, const SourceFile *file, int number, Remarks here) {
    Bytes line = line_of(file, number);
    add_markup(page, "<tr class=\"$\"><th>$<td>", here.first < here.end ? here.end[-1].kind : "",
               decimal(page, (size_t)number));
    add_code(page, line, here);
    add_markup(page, "</tr>\n");
    add_remarks(page, here, line);
}

/* Returns the remarks for which the file has no line. */
static Remarks add_lines(const Page *page, const SourceFile *file, Remarks rest) {
    int count = (int)file->line_count, shown_to = 0;
    if (count && file->line_starts[count - 1] == file->length)
        count--;
    if (rest.first->spot.line < 1 || rest.end[-1].spot.line > count)
        return rest;
    int line = rest.first->spot.line > CONTEXT_LINES ? rest.first->spot.line - CONTEXT_LINES : 1;
    for (; line <= count && (rest.first < rest.end || line <= shown_to); line++) {
        if (shown_to && line > shown_to && rest.first->spot.line - line > 2 * CONTEXT_LINES) {
            add_markup(page, "<tr class=gap><th>⋮<td>$ lines</tr>\n",
                       decimal(page, (size_t)(rest.first->spot.line - CONTEXT_LINES - line)));
            line = rest.first->spot.line - CONTEXT_LINES;
        }
        Remarks here = {rest.first, rest.first};
        for (; here.end < rest.end && here.end->spot.line == line; here.end++)
            shown_to = line + CONTEXT_LINES;
        add_line(page, file, line, here);
        rest.first = here.end;
    }
    return rest;
}

static void add_excerpt(const Page *page, Remarks remarks) {
    const Spot *spot = &remarks.first->spot;
    int depth = remarks.first->depth;
    add_markup(page, "<figure style=\"--depth:$\">",
               decimal(page, (size_t)(depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT)));
    if (*spot->path)
        add_markup(page, "<figcaption><b>$</b> $</figcaption>", spot->function,
                   spot_name(page->vm, *spot));
    add_markup(page, "<div><table>\n");
    const SourceFile *file = source_file(page->vm, path_from(page->vm, page->root, spot->path));
    add_remarks(page, add_lines(page, file, remarks), (Bytes){"", 0});
    add_markup(page, "</table></div></figure>\n");
}

static bool continues(const Remark *before, const Remark *next) {
    return strcmp(before->spot.path, next->spot.path) == 0 && before->depth == next->depth &&
           strcmp(before->spot.function, next->spot.function) == 0 &&
           before->spot.line <= next->spot.line;
}

void add_excerpts(const Page *page, const Remark *remarks, size_t count) {
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && continues(&remarks[end - 1], &remarks[end]))
            end++;
        add_excerpt(page, (Remarks){remarks + first, remarks + end});
    }
}
