#include "report/finding.h"

#include "flow/graph.h"
#include "runtime/dict.h"
#include "runtime/vm.h"
#include "system/files.h"
#include "tree/source_text.h"

#include <fnmatch.h>
#include <string.h>

void astl_set_policy(AstlVm *vm, const char *id, AstlPolicy policy) {
    GUARD_VOID(vm);
    map_put(vm, &vm->findings.policies, KEY(symbol(vm, id)), 0,
            arena_copy(vm, &vm->arena, &(AstlPolicy){policy}, sizeof policy));
}

void astl_exclude(AstlVm *vm, const char *glob) {
    GUARD_VOID(vm);
    char *kept = arena_text(vm, &vm->arena, strncmp(glob, "./", 2) == 0 ? glob + 2 : glob);
    for (size_t length = strlen(kept); length > 1 && kept[length - 1] == '/'; length--)
        kept[length - 1] = '\0';
    vector_push(vm, &vm->findings.excluded, kept);
}

size_t astl_error_findings(const AstlVm *vm) {
    return vm->findings.error_count;
}

Place place_of_node(const AstlVm *vm, const FlowNode *node) {
    Tree *tree = flow_tree(vm, node);
    const AstlFunction *function = node->function;
    if (tree && function && (node == function->exit || node == function->unwind) && tree->arity)
        return (Place){tree->children[tree->arity - 1], true};
    return (Place){tree, node->is_at_end || node->type == vm->names.close_block};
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

static bool is_excluded(AstlVm *vm, const Tree *tree) {
    AstlSiteInfo site = site_of(vm, tree);
    if (!site.file || site.in_system_header)
        return site.in_system_header;
    String *path = string_of(vm, site.file);
    bool matches = false;
    for (size_t i = 0; i < vm->findings.excluded.count && !matches; i++)
        matches = matches_part(vm->findings.excluded.items[i], path->bytes);
    drop(vm, path);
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
    bool is_first = map_add(vm, &vm->findings.seen, KEY(symbol(vm, key.items)), KEY(node));
    vector_free(vm, &key);
    return is_first;
}

static int cwe_of(AstlVm *vm, const String *id) {
    const Value *description = dict_find(vm->program.descriptions, id);
    const Value *cwe = description ? dict_find(description->dict, symbol(vm, "cwe")) : NULL;
    return cwe && cwe->type == TYPE_INTEGER && cwe->integer > 0 && cwe->integer <= INT32_MAX
               ? (int)cwe->integer
               : 0;
}

/* Returns false if the id is disabled. */
static bool apply_policy(AstlVm *vm, const String *id, AstlSeverity *severity) {
    const AstlPolicy *policy = map_get(&vm->findings.policies, KEY(id), 0);
    if (!policy)
        policy = map_get(&vm->findings.policies, KEY(symbol(vm, "all")), 0);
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

static void report(AstlVm *vm, AstlFinding finding, String *id, Place place, Events *events) {
    const char *text = finding.text;
    finding.where = place.tree;
    finding.at_end = place.at_end;
    if (!id) {
        if (!vm->findings.drops_notes)
            hand_on(vm, &finding);
        return;
    }
    vm->findings.drops_notes = true;
    /* Both names in `n * n` have the place of the operator, and each needs its patch. */
    const char *key = finding.patch ? formatted(vm, "%zu:%s", finding.patch->offset, text) : text;
    if (!apply_policy(vm, id, &finding.severity) || is_excluded(vm, place.tree) ||
        !is_new(vm, id, place, key))
        return;
    finding.id = id->bytes;
    finding.cwe = cwe_of(vm, id);
    if (events && events->steps.count) {
        Place last = events->end.tree ? events->end : place;
        if (last.tree)
            vector_push(vm, &events->steps,
                        (AstlEvent){last.tree, text, events->depth, last.at_end});
        finding.events = events->steps.items;
        finding.event_count = events->steps.count;
    }
    vm->findings.error_count += finding.severity == ASTL_ERROR;
    vm->findings.drops_notes = !hand_on(vm, &finding);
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
    return !vm->findings.drops_notes;
}

void report_lone_note(AstlVm *vm, Place place, const char *text) {
    if (!is_excluded(vm, place.tree))
        hand_on(vm, &(AstlFinding){.severity = ASTL_NOTE,
                                   .text = text,
                                   .where = place.tree,
                                   .at_end = place.at_end});
}

void findings_close(AstlVm *vm) {
    map_free(vm, &vm->findings.policies);
    map_free(vm, &vm->findings.seen);
    vector_free(vm, &vm->findings.excluded);
}
