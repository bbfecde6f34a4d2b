/* The reports that GitLab and GitHub read. */
#include "cli/reports/formats.h"

#include "base/files.h"
#include "base/uri.h"
#include "language/runtime/vm.h"

#include <inttypes.h>
#include <string.h>

static const char NOT_CHECKED[] = "not-checked";

Spot spot_of(AstlVm *vm, const json_t *location) {
    const json_t *region = value_at(location, "physicalLocation.region");
    int line = number_at(region, "startLine"), end_line = number_at(region, "endLine");
    int column = number_at(region, "startColumn"),
        caret = number_at(region, "properties.caretColumn");
    return (Spot){
        .path = path_of_uri(vm, text_at(location, "physicalLocation.artifactLocation.uri")),
        .function = text_at(location, "logicalLocations.0.fullyQualifiedName"),
        .text = text_at(location, "message.text"),
        .line = line,
        .column = column,
        .caret_column = caret ? caret : column,
        .end_column = end_line > line ? 0 : number_at(region, "endColumn"),
    };
}

Spot main_spot(AstlVm *vm, const json_t *entry) {
    Spot spot = spot_of(vm, value_at(entry, "locations.0"));
    spot.text = text_at(entry, "message.text");
    return spot;
}

const char *spot_name(AstlVm *vm, Spot spot) {
    return spot.line ? formatted(vm, "%s:%d", spot.path, spot.line) : spot.path;
}

const json_t *rule_of_result(const json_t *sarif, const json_t *result) {
    return json_array_get(value_at(sarif, "runs.0.tool.driver.rules"),
                          (size_t)number_at(result, "ruleIndex"));
}

/* `entry` is a result or a failure. GitLab rejects a report in which one lacks a path or a line. */
static json_t *gitlab_issue(AstlVm *vm, const json_t *entry, const char *id, const char *severity,
                            const char *fingerprint) {
    Spot spot = main_spot(vm, entry);
    return json_pack("{ss ss ss ss ss s{so s{si}}}", "type", "issue", "check_name", id,
                     "description", spot.text, "severity", severity, "fingerprint",
                     formatted(vm, "%s:%s", id, fingerprint), "location", "path",
                     json_text(vm, *spot.path ? spot.path : "."), "lines", "begin",
                     spot.line ? spot.line : 1);
}

void format_gitlab(AstlVm *vm, const json_t *sarif, Buffer *to) {
    size_t i;
    json_t *each, *issues = json_array();
    int status = 0;
    json_array_foreach(value_at(sarif, SARIF_FAILURES), i, each) {
        Spot spot = main_spot(vm, each);
        const char *key = formatted(vm, "%s %s", spot_name(vm, spot), spot.text);
        key = formatted(vm, "%016" PRIx64, digest(FIRST_DIGEST, key, strlen(key)));
        status |=
            json_array_append_new(issues, gitlab_issue(vm, each, NOT_CHECKED, "blocker", key));
    }
    json_array_foreach(value_at(sarif, SARIF_RESULTS), i, each) {
        bool is_error = strcmp(text_at(each, "level"), "error") == 0;
        status |= json_array_append_new(
            issues, gitlab_issue(vm, each, text_at(each, "ruleId"), is_error ? "critical" : "major",
                                 text_at(each, "partialFingerprints.primaryLocationLineHash")));
    }
    if (status != 0)
        fail(vm, "out of memory");
    add_json(vm, to, issues, JSON_INDENT(1));
    json_decref(issues);
}

/* The log shows what is left, so a text can neither start a command nor steer a terminal. */
static void add_command_text(AstlVm *vm, Buffer *to, const char *text, const char *reserved) {
    while (*text) {
        size_t length = strcspn(text, reserved);
        buffer_add_text(vm, to, escaped(vm, formatted(vm, "%.*s", (int)length, text), true));
        text += length;
        if (*text)
            buffer_format(vm, to, "%%%02X", (unsigned char)*text++);
    }
}

static void add_data(AstlVm *vm, Buffer *to, const char *text) {
    add_command_text(vm, to, text, "%\r\n");
}

static void add_property(AstlVm *vm, Buffer *to, const char *start, const char *text) {
    buffer_add_text(vm, to, start);
    add_command_text(vm, to, text, "%\r\n:,");
}

static void add_remark(AstlVm *vm, Buffer *to, const char *label, const json_t *location) {
    Spot spot = spot_of(vm, location);
    add_data(vm, to,
             formatted(vm, "\n%s %s%s%s", label, spot_name(vm, spot), *spot.path ? ": " : "",
                       spot.text));
}

static void add_annotation(AstlVm *vm, Buffer *to, const json_t *entry, const char *id) {
    Spot spot = main_spot(vm, entry);
    buffer_add_text(vm, to,
                    strcmp(text_at(entry, "level"), "error") == 0 ? "::error" : "::warning");
    add_property(vm, to, " title=astl ", id);
    if (*spot.path)
        add_property(vm, to, ",file=", spot.path);
    if (spot.line)
        buffer_format(vm, to, ",line=%d", spot.line);
    if (spot.column && spot.end_column > spot.column)
        buffer_format(vm, to, ",col=%d,endColumn=%d", spot.column, spot.end_column - 1);
    buffer_add_text(vm, to, "::");
    add_data(vm, to, spot.text);
    size_t i;
    json_t *each;
    json_array_foreach(value_at(entry, SARIF_STEPS), i, each) {
        add_remark(vm, to, formatted(vm, "(%zu)", i + 1), value_at(each, "location"));
    }
    json_array_foreach(value_at(entry, "relatedLocations"), i, each) {
        add_remark(vm, to, "note:", each);
    }
    buffer_add_char(vm, to, '\n');
}

/* GitHub shows only the first few, so failures lead. */
void format_github(AstlVm *vm, const json_t *sarif, Buffer *to) {
    size_t i;
    json_t *each;
    json_array_foreach(value_at(sarif, SARIF_FAILURES), i, each) {
        add_annotation(vm, to, each, NOT_CHECKED);
    }
    json_array_foreach(value_at(sarif, SARIF_RESULTS), i, each) {
        add_annotation(vm, to, each, text_at(each, "ruleId"));
    }
}
