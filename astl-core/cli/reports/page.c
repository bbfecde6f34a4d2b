/* The HTML report. All of it is there without its script, which only adds the filters. */
#include "base/files.h"
#include "cli/reports/excerpt.h"
#include "cli/reports/listing.h"

#include <string.h>

/* C11 has no #embed. The Makefile knows that this file depends on the two. */
#define EMBED(name, file)                                                                   \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"" file "\"\n.byte 0\n.popsection"); \
    extern const char name[] __attribute__((visibility("hidden"))) // NOLINT: a name, no expression

EMBED(page_style, "astl-core/cli/reports/page.css");
EMBED(page_script, "astl-core/cli/reports/page.js");

typedef VECTOR(Remark) RemarkList;

static void add_failures(const Page *page, const json_t *failures) {
    if (!json_array_size(failures))
        return;
    add_markup(page, "<section class=unchecked><h2>Not everything was checked</h2><ul>\n");
    size_t i;
    json_t *failure;
    json_array_foreach(failures, i, failure) {
        Spot spot = main_spot(page->vm, failure);
        add_markup(page, "<li><code>$</code> $</li>\n", spot.line ? spot_name(page->vm, spot) : "",
                   spot.text);
    }
    add_markup(page, "</ul></section>\n");
}

/* A path mostly ends in the finding itself, which is then not said twice. */
static void add_path(const Page *page, const json_t *result) {
    AstlVm *vm = page->vm;
    RemarkList remarks = {0};
    size_t i;
    json_t *each;
    json_array_foreach(value_at(result, SARIF_STEPS), i, each) {
        vector_push(vm, &remarks,
                    (Remark){spot_of(vm, value_at(each, "location")), decimal(page, i + 1), "step",
                             number_at(each, "nestingLevel")});
    }
    Spot spot = main_spot(page->vm, result);
    Remark *last = remarks.count ? &vector_last(&remarks) : NULL;
    if (last && last->spot.line == spot.line && strcmp(last->spot.path, spot.path) == 0)
        last->kind = "fault";
    else
        vector_push(vm, &remarks, (Remark){spot, text_at(result, "level"), "fault", 0});
    json_array_foreach(value_at(result, "relatedLocations"), i, each) {
        vector_push(vm, &remarks, (Remark){spot_of(vm, each), "note", "note", 0});
    }
    add_excerpts(page, remarks.items, remarks.count);
    vector_free(vm, &remarks);
}

static void add_fix(const Page *page, const json_t *replacement) {
    const char *text = text_at(replacement, "insertedContent.text");
    if (replacement)
        add_markup(page,
                   *text ? "<p class=fix>The fix writes <code>$</code>\n"
                         : "<p class=fix>The fix deletes this.\n",
                   text);
}

static void add_finding(const Page *page, const json_t *result, const json_t *rule, bool is_open) {
    Spot spot = main_spot(page->vm, result);
    const char *id = text_at(result, "ruleId"), *level = text_at(result, "level");
    const char *summary = text_at(rule, "shortDescription.text");
    const char *anchor = text_at(result, "partialFingerprints.primaryLocationLineHash");
    add_markup(page, "<details id=\"$\" data-check=\"$\" data-file=\"$\" data-level=\"$\"$>\n",
               anchor, id, spot.path, level, is_open ? " open" : "");
    add_markup(page,
               "<summary><span class=check>$</span> <span class=message>$</span> "
               "<span class=place>$$$</span></summary>\n",
               id, spot.text, spot_name(page->vm, spot), *spot.function ? " in " : "",
               spot.function);
    add_markup(page, "<p class=about><span>$$$</span>", level, strcmp(summary, id) ? ": " : "",
               strcmp(summary, id) ? summary : "");
    const char *cwe = decimal(page, (size_t)number_at(rule, "properties.cwe"));
    if (strcmp(cwe, "0") != 0)
        add_markup(page,
                   " <a rel=noreferrer href=\"https://cwe.mitre.org/data/definitions/$.html\">"
                   "CWE-$</a>",
                   cwe, cwe);
    add_markup(page, " <a href=\"#$\">Link</a></p>\n", anchor);
    add_path(page, result);
    add_fix(page, value_at(result, "fixes.0.artifactChanges.0.replacements.0"));
    add_markup(page, "</details>\n");
}

static const char FILTERS[] =
    "<form hidden role=search>\n"
    "<input type=search name=text placeholder=\"Search messages, files and functions\" "
    "aria-label=Search>\n"
    "<select name=check aria-label=Check><option value=\"\">All checks</select>\n"
    "<select name=file aria-label=File><option value=\"\">All files</select>\n"
    "<select name=level aria-label=Level><option value=\"\">All levels</select>\n"
    "<button type=button name=clear>Clear</button>\n"
    "<button type=button name=expand>Expand all</button>\n"
    "<output name=count></output></form>\n";

static void add_head(const Page *page, const char *title) {
    add_markup(page,
               "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n"
               "<meta name=viewport content=\"width=device-width, initial-scale=1\">\n"
               "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
               "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
               "<title>astl: $</title>\n",
               title);
    buffer_format(page->vm, page->to, "<style>\n%s</style>\n", page_style);
    add_markup(page, "<header><h1>$</h1><p>astl " ASTL_VERSION " on <b>$</b></header>\n", title,
               base_name(page->root));
}

void format_html(AstlVm *vm, const json_t *sarif, Buffer *to) {
    enum { MOST_OPEN = 5 };
    Page page = {vm, root_of_run(vm, sarif), to};
    const json_t *results = value_at(sarif, SARIF_RESULTS);
    const json_t *failures = value_at(sarif, SARIF_FAILURES);
    size_t i, count = json_array_size(results);
    add_head(&page, formatted(vm, "%s finding%s%s", count ? decimal(&page, count) : "No",
                              count == 1 ? "" : "s",
                              json_array_size(failures) ? " in what was checked" : ""));
    add_failures(&page, failures);
    add_markup(&page, count ? FILTERS : "");
    add_markup(&page, "<main>\n");
    json_t *result;
    json_array_foreach(results, i, result) {
        add_finding(&page, result, rule_of_result(sarif, result), count <= MOST_OPEN);
    }
    add_markup(&page, "</main>\n");
    if (count)
        buffer_format(vm, to, "<script>\n%s</script>\n", page_script);
}
