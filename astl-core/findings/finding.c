#include "findings/finding.h"

#include "base/files.h"
#include "findings/baseline.h"
#include "findings/fingerprint.h"
#include "findings/ignores.h"
#include "findings/record.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <fnmatch.h>
#include <string.h>

void astl_set_policy(AstlVm *vm, const char *id, AstlPolicy policy) {
    GUARD_VOID(vm);
    map_put(vm, &vm->findings->policies, KEY(symbol(vm, id)), 0,
            arena_copy(vm, lasting_arena(vm), &(AstlPolicy){policy}, sizeof policy));
}

void astl_exclude(AstlVm *vm, const char *glob) {
    GUARD_VOID(vm);
    vector_push(vm, &vm->findings->excluded, arena_text(vm, lasting_arena(vm), glob));
}

size_t astl_error_findings(const AstlVm *vm) {
    return vm->findings->error_count;
}

/* Tries each run of whole components of the path. */
static bool matches_part(const char *glob, char *path) {
    for (const char *start = path; start; start = strchr(start, '/'), start += start != NULL) {
        for (char *end = path + (start - path);; end++) {
            end += strcspn(end, "/");
            char kept = *end;
            *end = '\0';
            bool matches = fnmatch(glob, start, 0) == 0;
            *end = kept;
            if (matches)
                return true;
            if (!kept)
                break;
        }
    }
    return false;
}

bool matches_glob(AstlVm *vm, const char *glob, const char *path) {
    String *pattern = string_of(vm, strncmp(glob, "./", 2) == 0 ? glob + 2 : glob);
    String *parts = string_of(vm, path);
    for (size_t length = pattern->length; length > 1 && pattern->bytes[length - 1] == '/'; length--)
        pattern->bytes[length - 1] = '\0';
    bool matches = matches_part(pattern->bytes, parts->bytes);
    drop(vm, pattern);
    drop(vm, parts);
    return matches;
}

static bool is_excluded(AstlVm *vm, const Tree *tree) {
    AstlSiteInfo site = site_of(vm, tree);
    bool matches = site.in_system_header;
    for (size_t i = 0; site.file && i < vm->findings->excluded.count && !matches; i++)
        matches = matches_glob(vm, vm->findings->excluded.items[i], site.file);
    return matches;
}

/* Without a place in a file, only the very same node makes a repetition. */
static bool is_new(AstlVm *vm, const String *id, Place place, const char *text) {
    AstlSiteInfo site = site_of(vm, place.tree);
    AstlPoint point = place.at_end ? site.last : site.caret;
    Buffer key = {0};
    buffer_format(vm, &key, "%s:%d:%d:%s:%s", site.file ? site.file : "", point.line, point.column,
                  id->bytes, text);
    const Tree *node = site.file || !place.tree ? NULL : pin(vm, hold(place.tree));
    return map_add(vm, &vm->findings->seen, KEY(intern_buffer(vm, &key)), KEY(node));
}

static const Value *described(AstlVm *vm, const String *id, const char *key) {
    const Value *description = dict_find(vm->program.descriptions, id);
    return description ? dict_find(description->dict, symbol(vm, key)) : NULL;
}

const char *summary_of(AstlVm *vm, const String *id) {
    const Value *summary = described(vm, id, "summary");
    return summary && summary->type == TYPE_STRING ? summary->string->bytes : NULL;
}

int cwe_of(AstlVm *vm, const String *id) {
    const Value *cwe = described(vm, id, "cwe");
    return cwe && cwe->type == TYPE_INTEGER && cwe->integer > 0 && cwe->integer <= INT32_MAX
               ? (int)cwe->integer
               : 0;
}

/* Returns false if the id is disabled. */
static bool apply_policy(AstlVm *vm, const String *id, AstlSeverity *severity) {
    const AstlPolicy *policy = map_get(&vm->findings->policies, KEY(id), 0);
    if (!policy)
        policy = map_get(&vm->findings->policies, KEY(symbol(vm, "all")), 0);
    if (policy && *policy != ASTL_DISABLE)
        *severity = *policy == ASTL_MAKE_ERROR ? ASTL_ERROR : ASTL_LENIENT_WARNING;
    return !policy || *policy != ASTL_DISABLE;
}

static void print_line(AstlVm *vm, Place place, const char *kind, const char *text,
                       const char *id) {
    Buffer line = {0};
    if (site_of(vm, place.tree).file)
        add_location(vm, &line, place.tree, place.at_end);
    else
        buffer_add_text(vm, &line, "astl");
    buffer_format(vm, &line, ": %s: %s", kind, text);
    if (id)
        buffer_format(vm, &line, " [astl:%s]", id);
    (void)fflush(vm->host.output);
    (void)fprintf(stderr, "%s\n", line.items);
    vector_free(vm, &line);
}

void astl_print_finding(AstlVm *vm, const AstlFinding *finding) {
    static const char *const kinds[] = {"note", "warning", "warning", "error"};
    print_line(vm, (Place){(Tree *)finding->where, finding->at_end}, kinds[finding->severity],
               finding->text, finding->id);
    for (size_t i = 0; i + 1 < finding->event_count; i++) {
        const AstlEvent *event = &finding->events[i];
        if (site_of(vm, event->where).file)
            print_line(vm, (Place){(Tree *)event->where, event->at_end}, "note", event->text, NULL);
    }
}

static bool hand_on(AstlVm *vm, const AstlFinding *finding) {
    if (!vm->host.report)
        astl_print_finding(vm, finding);
    return !vm->host.report || vm->host.report(vm->host.data, finding);
}

bool is_wanted(AstlVm *vm, const String *id, const Tree *where) {
    AstlSeverity severity;
    return apply_policy(vm, id, &severity) && !is_excluded(vm, where);
}

/* A compile does not know the project's root, nor the findings still to come. */
static bool is_in_baseline(AstlVm *vm, const AstlFinding *finding, Place place) {
    Baseline *baseline = &vm->findings->baseline;
    if (!baseline->count)
        return false;
    const char *file = span_of(vm, place).file;
    BaselineKey key = {file ? real_path(vm, file) : "", finding->id, fingerprint_of(vm, finding)};
    return take_from_baseline(vm, baseline, key, ANY_ROOT | SAME_CONTEXT) ||
           take_from_baseline(vm, baseline, key, ANY_ROOT);
}

static void add_path(AstlVm *vm, AstlFinding *finding, Place place, Events *events) {
    Place last = events->end.tree ? events->end : place;
    add_path_step(vm, events, last, finding->text);
    finding->events = events->steps.items;
    finding->event_count = events->steps.count;
}

/* It does not depend on the finding before it. */
static void report_lone_note(AstlVm *vm, Place place, const char *text) {
    if (!is_excluded(vm, place.tree))
        hand_on(vm, &(AstlFinding){.severity = ASTL_NOTE,
                                   .text = text,
                                   .where = place.tree,
                                   .at_end = place.at_end});
}

static void report_note(AstlVm *vm, const AstlFinding *note, Place place) {
    if (vm->findings->drops_notes)
        return;
    record_note(vm, place, note->text);
    if (!vm->findings->hides_notes)
        hand_on(vm, note);
}

static void report(AstlVm *vm, AstlFinding finding, String *id, Place place, Events *events) {
    Findings *findings = vm->findings;
    const char *text = finding.text;
    finding.where = place.tree;
    finding.at_end = place.at_end;
    if (!id) {
        report_note(vm, &finding, place);
        return;
    }
    findings->drops_notes = findings->hides_notes = true;
    /* Both names in `n * n` have the place of the operator, and each needs its patch. */
    const char *key = finding.patch ? formatted(vm, "%zu:%s", finding.patch->offset, text) : text;
    /* A comment is in use even while its id is disabled. */
    if (is_excluded(vm, place.tree) || is_ignored(vm, id, place) ||
        !apply_policy(vm, id, &finding.severity) || !is_new(vm, id, place, key))
        return;
    finding.id = id->bytes;
    finding.cwe = cwe_of(vm, id);
    if (events && events->steps.count)
        add_path(vm, &finding, place, events);
    bool is_known = is_in_baseline(vm, &finding, place);
    record_finding(vm, &finding, events && (vm->activation || events->end.tree), is_known);
    findings->drops_notes = false;
    if (is_known)
        return;
    findings->error_count += finding.severity == ASTL_ERROR;
    if (events && events->is_further)
        report_lone_note(vm, place, text);
    else
        findings->hides_notes = !hand_on(vm, &finding);
}

void report_finding(AstlVm *vm, AstlSeverity severity, String *id, Place place, const char *text,
                    Events *events) {
    report(vm, (AstlFinding){.severity = severity, .text = text}, id, place, events);
}

bool report_rewrite(AstlVm *vm, String *id, Place place, const char *text, const AstlPatch *patch,
                    const char *reason) {
    AstlFinding finding = {
        .severity = ASTL_WARNING, .text = text, .is_rewrite = true, .patch = patch};
    report(vm, finding, id, place, NULL);
    if (!patch)
        report_finding(vm, ASTL_NOTE, NULL, place, formatted(vm, "no fix is offered: %s", reason),
                       NULL);
    return !vm->findings->hides_notes;
}

void report_unchecked(AstlVm *vm, Place place, const char *text) {
    if (!is_excluded(vm, place.tree))
        record_unchecked(vm, place, text);
    report_lone_note(vm, place, text);
}

void findings_close(AstlVm *vm) {
    map_free(vm, &vm->findings->ignores);
    map_free(vm, &vm->findings->baseline.entries);
    map_free(vm, &vm->findings->policies);
    map_free(vm, &vm->findings->seen);
    vector_free(vm, &vm->findings->excluded);
}
