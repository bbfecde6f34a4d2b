#include "findings/sarif.h"

#include "base/files.h"
#include "base/tokens.h"
#include "base/uri.h"
#include "findings/fingerprint.h"
#include "language/runtime/source_text.h"

#include <string.h>

static const char SCHEMA[] = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                             "sarif-schema-2.1.0.json";

static json_t *message(AstlVm *vm, const char *text) {
    return json_pack("{so}", "text", json_text(vm, text));
}

json_t *sarif_log(AstlVm *vm, const char *base, const char *directory, json_t *rules,
                  json_t *results, json_t *notifications) {
    const char *uri = uri_of_path(vm, strcmp(directory, "/") ? path_from(vm, directory, "") : "/");
    json_t *tool = json_pack("{s{ss ss so}}", "driver", "name", "astl", "version", ASTL_VERSION,
                             "rules", rules);
    json_t *invocation =
        json_pack("{sb so}", "executionSuccessful", json_array_size(notifications) == 0,
                  "toolExecutionNotifications", notifications);
    json_t *run = json_pack("{so s[o] s{s{ss}} ss so}", "tool", tool, "invocations", invocation,
                            "originalUriBaseIds", base, "uri", uri, "columnKind",
                            "unicodeCodePoints", "results", results);
    return json_pack("{ss ss s[o]}", "$schema", SCHEMA, "version", "2.1.0", "runs", run);
}

/* GitHub shows a CWE by its tag, and wants all three texts. */
json_t *sarif_rule(AstlVm *vm, const char *id, const char *summary, int cwe) {
    const char *text = summary && *summary ? summary : id;
    const char *uri =
        cwe ? formatted(vm, "https://cwe.mitre.org/data/definitions/%d.html", cwe) : NULL;
    json_t *properties =
        cwe ? json_pack("{si s[s]}", "cwe", cwe, "tags", formatted(vm, "external/cwe/cwe-%d", cwe))
            : NULL;
    return json_pack("{so so so so ss* so*}", "id", json_text(vm, id), "shortDescription",
                     message(vm, text), "fullDescription", message(vm, text), "help",
                     message(vm, text), "helpUri", uri, "properties", properties);
}

json_t *sarif_artifact(AstlVm *vm, const char *path, const char *base) {
    return json_pack("{ss ss*}", "uri", uri_of_path(vm, path), "uriBaseId",
                     path[0] == '/' ? NULL : base);
}

/* From bytes to code points. The point may lie just behind its line. */
static int column_of(AstlVm *vm, const char *path, AstlPoint point) {
    const SourceFile *file = source_file(vm, path);
    size_t last, before = (size_t)point.column - 1;
    if (!offset_of(file, (AstlPoint){point.line, point.column - 1}, &last))
        return point.column;
    return (int)utf8_count(file->text + last + 1 - before, before) + 1;
}

static json_t *region(AstlVm *vm, const char *path, AstlPoint first, AstlPoint end) {
    if (first.column < 1)
        return json_pack("{si}", "startLine", first.line);
    return json_pack("{si si si si}", "startLine", first.line, "startColumn",
                     column_of(vm, path, first), "endLine", end.line, "endColumn",
                     column_of(vm, path, end));
}

static json_t *physical_location(AstlVm *vm, const char *path, json_t *part) {
    return json_pack("{so so}", "artifactLocation", sarif_artifact(vm, path, UNIT_BASE), "region",
                     part);
}

/* To mark all of a statement or function would bury the message, so a span of several lines is cut
   down to the token at its caret. */
static json_t *marked_region(AstlVm *vm, Span span) {
    if (span.first.line != span.last.line) {
        const Text *text = tokens_of_file(vm, span.file);
        Token token = text_token_at(text, span.caret);
        span.first = span.caret;
        span.last = token == NO_TOKEN ? span.caret : text_last_byte(text, token);
    }
    json_t *marked =
        region(vm, span.file, span.first, (AstlPoint){span.last.line, span.last.column + 1});
    if (span.caret.column != span.first.column)
        json_object_set_new(marked, "properties",
                            json_pack("{si}", "caretColumn", column_of(vm, span.file, span.caret)));
    return marked;
}

json_t *sarif_location(AstlVm *vm, Span span, const char *text) {
    const Definition *function = definition_around(vm, span);
    json_t *physical = span.file ? physical_location(vm, span.file, marked_region(vm, span)) : NULL;
    json_t *logical = function ? json_pack("[{so ss}]", "fullyQualifiedName",
                                           json_text(vm, function->name), "kind", "function")
                               : NULL;
    return json_pack("{so* so* so*}", "physicalLocation", physical, "logicalLocations", logical,
                     "message", text ? message(vm, text) : NULL);
}

json_t *sarif_notification(AstlVm *vm, const char *text) {
    return json_pack("{ss so}", "level", "error", "message", message(vm, text));
}

static json_t *code_flows(AstlVm *vm, const AstlFinding *finding) {
    json_t *steps = json_array();
    for (size_t i = 0; i < finding->event_count; i++) {
        const AstlEvent *event = &finding->events[i];
        Span span = span_of(vm, (Place){(Tree *)event->where, event->at_end});
        json_array_append_new(steps, json_pack("{so si}", "location",
                                               sarif_location(vm, span, event->text),
                                               "nestingLevel", event->depth));
    }
    return json_pack("[{s[{so}]}]", "threadFlows", "locations", steps);
}

/* NULL if the new text is not UTF-8. */
static json_t *fixes(AstlVm *vm, const AstlFinding *finding) {
    const AstlPatch *patch = finding->patch;
    const SourceFile *file = source_file(vm, patch->file);
    json_t *deleted = region(vm, patch->file, point_at(file, patch->offset),
                             point_at(file, patch->offset + patch->length));
    return json_pack("[{so s[{so s[{so s{ss}}]}]}]", "description", message(vm, finding->text),
                     "artifactChanges", "artifactLocation",
                     sarif_artifact(vm, patch->file, UNIT_BASE), "replacements", "deletedRegion",
                     deleted, "insertedContent", "text", patch->text);
}

static void add_lines(AstlVm *vm, json_t *list, Span span) {
    if (span.file)
        json_array_append_new(list,
                              physical_location(vm, span.file,
                                                json_pack("{si si}", "startLine", span.first.line,
                                                          "endLine", span.last.line)));
}

static json_t *scope_of(AstlVm *vm, const AstlFinding *finding, Span own, bool is_on_path) {
    json_t *scope = json_array();
    Definitions functions = {0};
    add_lines(vm, scope, own);
    if (is_on_path)
        add_path_definitions(vm, finding, &functions);
    for (size_t i = 0; i < functions.count; i++)
        add_lines(vm, scope, functions.items[i]->span);
    vector_free(vm, &functions);
    return scope;
}

json_t *sarif_result(AstlVm *vm, const AstlFinding *finding, bool is_on_path) {
    Span span = span_of(vm, (Place){(Tree *)finding->where, finding->at_end});
    json_t *result = json_pack("{so ss so s{ss} s{so}}", "ruleId", json_text(vm, finding->id),
                               "level", finding->severity == ASTL_ERROR ? "error" : "warning",
                               "message", message(vm, finding->text), "partialFingerprints",
                               FINGERPRINT_KEY, fingerprint_of(vm, finding), "properties", "scope",
                               scope_of(vm, finding, span, is_on_path));
    if (!result)
        fail(vm, "out of memory");
    if (span.file)
        json_object_set_new(result, "locations", json_pack("[o]", sarif_location(vm, span, NULL)));
    if (finding->event_count)
        json_object_set_new(result, "codeFlows", code_flows(vm, finding));
    if (finding->patch)
        json_object_set_new(result, "fixes", fixes(vm, finding));
    return result;
}
