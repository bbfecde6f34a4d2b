/* The first half of a verdict: the findings of many units become one list. */
#include "cli/gate/verdict.h"

#include "cli/gate/unmatched.h"
#include "cli/project/selection.h"
#include "findings/fingerprint.h"
#include "findings/sarif.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const char UNUSED_IGNORE[] = "unused-ignore";

static size_t count_below(const char *directory, const Words *sources) {
    size_t count = 0;
    for (size_t i = 0; i < sources->count; i++)
        count += path_below(directory, sources->items[i]) != NULL;
    return count;
}

static const char *work_tree_around(AstlVm *vm, const char *directory) {
    for (; access(path_from(vm, directory, ".git"), F_OK) != 0;
         directory = parent_of(vm, directory))
        if (strcmp(directory, "/") == 0)
            return NULL;
    return directory;
}

/* With an astl.conf, a baseline must mean the same from every directory of the project. */
static const char *find_root(const Job *job, const Words *sources) {
    AstlVm *vm = job->vm;
    const char *here = job->conf_directory ? job->conf_directory : real_path(vm, ".");
    const char *root = work_tree_around(vm, here);
    if (root && count_below(root, sources) > 0)
        return root;
    for (size_t i = 0; i < sources->count; i++)
        if ((root = work_tree_around(vm, parent_of(vm, sources->items[i]))))
            return root;
    if (count_below(here, sources) == sources->count)
        return here;
    for (root = parent_of(vm, sources->items[0]);
         count_below(root, sources) < sources->count && strcmp(root, "/") != 0;)
        root = parent_of(vm, root);
    return root;
}

/* A file that the user has named is never passed over in silence. */
static void judge_selection(Verdict *verdict, const Selection *selection) {
    AstlVm *vm = verdict->job->vm;
    const char *baseline = verdict->options.new_baseline;
    if (baseline && access(baseline, F_OK) == 0)
        fail(vm, "'%s' would lose the findings of the other files; write it without naming any",
             baseline);
    bool wants_any = false;
    for (size_t i = 0; i < selection->files.count; i++)
        wants_any |= !is_left_out(verdict, selection->files.items[i]);
    if (!wants_any)
        fail(vm, "nothing was checked: '--exclude' or astl.conf excludes every file named");
    for (size_t i = 0; i < selection->strays.count; i++)
        if (!is_left_out(verdict, selection->strays.items[i]))
            add_unchecked(verdict, selection->strays.items[i], stray_reason(verdict->job));
}

void open_verdict(Verdict *verdict, Job *job, const VerdictOptions *options, const Words *sources) {
    AstlVm *vm = job->vm;
    if (options->root && !is_directory(options->root))
        fail(vm, "'--root' needs a directory, which '%s' is not", options->root);
    *verdict =
        (Verdict){.job = job,
                  .options = *options,
                  .root = options->root ? real_path(vm, options->root) : find_root(job, sources),
                  .rules = keep_json(job, json_object()),
                  .expected = keep_json(job, json_object()),
                  .problems = keep_json(job, json_array())};
    if (options->baseline)
        read_baseline(vm, &verdict->baseline, options->baseline);
    if (job->selection)
        judge_selection(verdict, job->selection);
    if (!options->revision)
        return;
    verdict->changes = read_changes(vm, verdict->root, options->revision);
    if (sources->count && count_below(verdict->changes.top, sources) == 0)
        fail(vm, "'--diff' is about '%s', but no source lies there", verdict->changes.top);
}

static const char *from_root(const Verdict *verdict, const char *path) {
    const char *below = path_below(verdict->root, path);
    return below ? below : path;
}

/* What the directories above the root are called must not decide what is checked. */
bool is_left_out(const Verdict *verdict, const char *path) {
    const Words *globs = &verdict->job->excluded;
    for (size_t i = 0; i < globs->count; i++)
        if (matches_glob(verdict->job->vm, globs->items[i],
                         globs->items[i][0] == '/' ? path : from_root(verdict, path)))
            return true;
    return false;
}

static bool is_disabled(const Verdict *verdict, const char *id) {
    const Words *ids = &verdict->job->disabled;
    for (size_t i = 0; i < ids->count; i++)
        if (strcmp(ids->items[i], id) == 0 || strcmp(ids->items[i], "all") == 0)
            return true;
    return false;
}

/* Real; "" if `holder` names none. */
static const char *file_of(const Verdict *verdict, const UnitResult *unit, const json_t *holder) {
    const char *uri = text_at(holder, "artifactLocation.uri");
    return *uri ? real_path(verdict->job->vm, file_of_uri(verdict->job, unit->directory, uri)) : "";
}

static json_t *artifact(const Verdict *verdict, const char *path) {
    return sarif_artifact(verdict->job->vm, from_root(verdict, path), MERGED_BASE);
}

static void move_to_root(const Verdict *verdict, const UnitResult *unit, json_t *value) {
    const char *key, *path = file_of(verdict, unit, value);
    json_t *part;
    if (*path)
        json_object_set_new(value, "artifactLocation", artifact(verdict, path));
    json_object_foreach(value, key, part) {
        move_to_root(verdict, unit, part);
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        move_to_root(verdict, unit, json_array_get(value, i));
}

/* Git cannot say that a finding outside its work tree, or without a place, is old. */
static bool is_touched(const Verdict *verdict, const UnitResult *unit, const json_t *result,
                       const char *path) {
    if (!verdict->options.revision || !path_below(verdict->changes.top, path))
        return true;
    const json_t *scope = value_at(result, "properties.scope");
    for (size_t i = 0; i < json_array_size(scope); i++) {
        const json_t *lines = json_array_get(scope, i);
        if (has_changed(&verdict->changes, file_of(verdict, unit, lines),
                        number_at(lines, "region.startLine"), number_at(lines, "region.endLine")))
            return true;
    }
    return false;
}

static Item *new_item(Verdict *verdict, const UnitResult *unit, const json_t *original,
                      const char *path) {
    AstlVm *vm = verdict->job->vm;
    json_t *result = keep_json(verdict->job, json_deep_copy(original));
    json_object_del(result, "properties");
    move_to_root(verdict, unit, result);
    Item *item = ARENA_NEW(vm, lasting_arena(vm), Item);
    *item = (Item){.result = result,
                   .key = {from_root(verdict, path), text_at(result, "ruleId"),
                           text_at(result, "partialFingerprints." FINGERPRINT_KEY)},
                   .text = text_at(result, "message.text"),
                   .line = number_at(result, "locations.0.physicalLocation.region.startLine"),
                   .column = number_at(result, "locations.0.physicalLocation.region.startColumn"),
                   .number = verdict->items.count};
    vector_push(vm, &verdict->items, item);
    return item;
}

/* A header's finding comes from each unit, maybe with other paths. Returns NULL if it is unwanted.
 */
static Item *add_finding(Verdict *verdict, const UnitResult *unit, const json_t *result) {
    AstlVm *vm = verdict->job->vm;
    const json_t *place = value_at(result, "locations.0.physicalLocation");
    const char *path = file_of(verdict, unit, place), *id = text_at(result, "ruleId");
    if (is_disabled(verdict, id) || (*path && is_left_out(verdict, path)) ||
        !is_asked_for(verdict->job, unit->source, path))
        return NULL;
    Buffer key = {0};
    buffer_format(
        vm, &key, "%s:%d:%d:%d:%d:%s:%s", path, number_at(place, "region.startLine"),
        number_at(place, "region.startColumn"), number_at(place, "region.properties.caretColumn"),
        number_at(result, "fixes.0.artifactChanges.0.replacements.0.deletedRegion.endColumn"), id,
        text_at(result, "message.text"));
    uint64_t name = KEY(symbol(vm, key.items));
    vector_free(vm, &key);
    Item *item = map_get(&verdict->items_by_key, name, 0);
    if (!item)
        map_put(vm, &verdict->items_by_key, name, 0, item = new_item(verdict, unit, result, path));
    item->is_touched = item->is_touched || is_touched(verdict, unit, result, path);
    return item;
}

static void add_ignore(Verdict *verdict, const UnitResult *unit, const json_t *ignore) {
    AstlVm *vm = verdict->job->vm;
    const char *text = formatted(vm, "'astl-ignore: %s' silences nothing", text_at(ignore, "id"));
    const char *fingerprint =
        formatted(vm, "%0*" PRIx64 "-%0*d", FAULT_DIGITS, digest(FIRST_DIGEST, text, strlen(text)),
                  CONTEXT_DIGITS, 0);
    json_t *result =
        json_pack("{ss ss s{ss} s[O] s{ss} s{s[O]}}", "ruleId", UNUSED_IGNORE, "level", "warning",
                  "message", "text", text, "locations", value_at(ignore, "location"),
                  "partialFingerprints", FINGERPRINT_KEY, fingerprint, "properties", "scope",
                  value_at(ignore, "location.physicalLocation"));
    Item *item = result ? add_finding(verdict, unit, result) : NULL;
    if (item)
        item->is_used |= json_is_true(value_at(ignore, "used"));
    json_decref(result);
    if (!json_object_get(verdict->rules, UNUSED_IGNORE))
        json_object_set_new(
            verdict->rules, UNUSED_IGNORE,
            sarif_rule(vm, UNUSED_IGNORE, "An astl-ignore comment silences nothing.", 0));
}

/* Takes `location`. */
static void add_problem(Verdict *verdict, const char *path, const char *reason, json_t *location) {
    AstlVm *vm = verdict->job->vm;
    bool is_part = value_at(location, "physicalLocation.region") != NULL;
    const char *text = formatted(vm, "'%s' was not checked%s: %s", short_path(vm, path),
                                 is_part ? " in full" : "", reason);
    keep_json(verdict->job, location);
    if (!map_add(vm, &verdict->problems_by_text, KEY(symbol(vm, text)), 0))
        return;
    json_t *notification = sarif_notification(vm, text);
    json_object_set_new(notification, "locations", json_pack("[O]", location));
    if (json_array_append_new(verdict->problems, notification) != 0)
        fail(vm, "out of memory");
}

void add_unchecked(Verdict *verdict, const char *path, const char *reason) {
    add_problem(
        verdict, path, reason,
        json_pack("{s{so}}", "physicalLocation", "artifactLocation", artifact(verdict, path)));
}

static void add_notification(Verdict *verdict, const UnitResult *unit, const json_t *notification) {
    const char *reason = text_at(notification, "message.text");
    const char *path =
        file_of(verdict, unit, value_at(notification, "locations.0.physicalLocation"));
    if (!*path) {
        add_unchecked(verdict, unit->source, reason);
    } else if (!is_left_out(verdict, path) && is_asked_for(verdict->job, unit->source, path)) {
        json_t *location = json_deep_copy(value_at(notification, "locations.0"));
        move_to_root(verdict, unit, location);
        add_problem(verdict, path, reason, location);
    }
}

/* A unit whose rules did not run knows their ids, but not their descriptions. */
static void add_rule(Verdict *verdict, json_t *rule) {
    const char *id = text_at(rule, "id");
    if (!json_object_get(verdict->rules, id) || value_at(rule, "properties.cwe") ||
        strcmp(text_at(rule, "shortDescription.text"), id) != 0)
        json_object_set(verdict->rules, id, rule);
}

void add_result(Verdict *verdict, const UnitResult *result) {
    size_t i;
    json_t *each;
    json_array_foreach(value_at(result->run, "tool.driver.rules"), i, each) {
        add_rule(verdict, each);
    }
    json_array_foreach(value_at(result->run, "results"), i, each) {
        add_finding(verdict, result, each);
    }
    json_array_foreach(value_at(result->properties, "known"), i, each) {
        add_finding(verdict, result, each);
    }
    json_array_foreach(value_at(result->properties, "ignores"), i, each) {
        if (verdict->options.lists_unused_ignores)
            add_ignore(verdict, result, each);
    }
    json_array_foreach(value_at(result->properties, "expected"), i, each) {
        add_expected_name(verdict, each);
    }
    json_array_foreach(value_at(result->run, "invocations.0.toolExecutionNotifications"), i, each) {
        add_notification(verdict, result, each);
    }
}
