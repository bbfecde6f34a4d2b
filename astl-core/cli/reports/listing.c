/* Findings as text, in the form that editors know from GCC. */
#include "cli/reports/listing.h"

#include "base/files.h"
#include "base/uri.h"
#include "cli/reports/formats.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>

enum { LONGEST_SHOWN_LINE = 400 };

typedef struct Listing {
    AstlVm *vm;
    const char *root;
    FILE *to;
} Listing;

/* Empty if the file has no such line. */
static Bytes line_of(const Listing *listing, Spot spot) {
    AstlVm *vm = listing->vm;
    const SourceFile *file = source_file(vm, path_from(vm, listing->root, spot.path));
    size_t offset;
    if (!offset_of(file, (AstlPoint){spot.line, 1}, &offset))
        return (Bytes){"", 0};
    return (Bytes){file->text + offset, strcspn(file->text + offset, "\r\n")};
}

/* As GCC counts it, in whatever locale the user has: 2 for a wide character, 0 for an accent. */
static int width_of(uint32_t code) {
    static locale_t unicode;
    if (!unicode)
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t outer = uselocale(unicode);
    int width = wcwidth((wchar_t)code);
    uselocale(outer);
    return width < 0 ? 1 : width;
}

/* Drops the first character, which is shown behind `width` columns. Returns the width with it. */
static int pass_character(Bytes *rest, int width) {
    uint32_t code;
    size_t length = utf8_decode(rest->start, rest->length, &code);
    *rest = (Bytes){rest->start + (length ? length : 1), rest->length - (length ? length : 1)};
    return width + (!length ? 1 : code == '\t' ? TAB_WIDTH - width % TAB_WIDTH : width_of(code));
}

/* From SARIF's code points to what a terminal shows. */
static int shown_column(Bytes line, int column) {
    int width = 0;
    for (; column > 1 && line.length; column--)
        width = pass_character(&line, width);
    return width + column;
}

static void print_head(const Listing *listing, Spot spot, const char *kind) {
    AstlVm *vm = listing->vm;
    if (spot.line)
        (void)fprintf(listing->to, "%s:%d:%d",
                      escaped(vm, short_path(vm, path_from(vm, listing->root, spot.path)), true),
                      spot.line, shown_column(line_of(listing, spot), spot.caret_column));
    (void)fprintf(listing->to, "%s: %s: %s\n", spot.line ? "" : "astl", kind,
                  escaped(vm, spot.text, true));
}

static void print_source(const Listing *listing, Spot spot, int end_column) {
    AstlVm *vm = listing->vm;
    Bytes line = line_of(listing, spot);
    if (!line.length || line.length > LONGEST_SHOWN_LINE)
        return;
    Buffer text = {0};
    Bytes rest = line;
    for (int width = 0, before = 0; rest.length; before = width) {
        const char *character = rest.start;
        width = pass_character(&rest, width);
        if (*character == '\t')
            buffer_format(vm, &text, "%*s", width - before, "");
        else
            buffer_add(vm, &text, character, (size_t)(rest.start - character));
    }
    int first = shown_column(line, spot.column);
    int end = shown_column(line, end_column);
    int caret = shown_column(line, spot.caret_column);
    (void)fprintf(listing->to, "%5d | %s\n      | ", spot.line, escaped(vm, text.items, true));
    for (int column = 1; column < end && column < LONGEST_SHOWN_LINE * TAB_WIDTH; column++)
        (void)fputc(column == caret ? '^' : column < first ? ' ' : '~', listing->to);
    (void)fputc('\n', listing->to);
    vector_free(vm, &text);
}

static void print_result(const Listing *listing, const json_t *result, const json_t *rule) {
    AstlVm *vm = listing->vm;
    Spot spot = main_spot(vm, result);
    int cwe = number_at(rule, "properties.cwe");
    spot.text = formatted(vm, "%s%s [astl:%s]", spot.text,
                          cwe ? formatted(vm, " [CWE-%d]", cwe) : "", text_at(result, "ruleId"));
    print_head(listing, spot, text_at(result, "level"));
    print_source(listing, spot, number_at(result, "locations.0.physicalLocation.region.endColumn"));

    size_t i;
    json_t *each;
    json_array_foreach(value_at(result, SARIF_STEPS), i, each) {
        Spot step = spot_of(vm, value_at(each, "location"));
        step.text = formatted(vm, "(%zu) %s", i + 1, step.text);
        print_head(listing, step, "note");
    }
    json_array_foreach(value_at(result, "relatedLocations"), i, each) {
        print_head(listing, spot_of(vm, each), "note");
    }
}

const char *root_of_run(AstlVm *vm, const json_t *sarif) {
    const char *root = text_at(sarif, "runs.0.originalUriBaseIds." MERGED_BASE ".uri");
    return real_path(vm, path_of_uri(vm, root));
}

void print_results(AstlVm *vm, const json_t *sarif, FILE *to) {
    Listing listing = {vm, root_of_run(vm, sarif), to};
    size_t i;
    json_t *result;
    json_array_foreach(value_at(sarif, SARIF_RESULTS), i, result) {
        print_result(&listing, result, rule_of_result(sarif, result));
    }
}

void print_failures(AstlVm *vm, const json_t *sarif, FILE *to) {
    Listing listing = {vm, root_of_run(vm, sarif), to};
    size_t i;
    json_t *each;
    json_array_foreach(value_at(sarif, SARIF_FAILURES), i, each) {
        print_head(&listing, main_spot(vm, each), "error");
    }
}
