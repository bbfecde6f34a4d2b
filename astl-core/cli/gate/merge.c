#include "cli/gate/merge.h"

#include "findings/fingerprint.h"
#include "findings/sarif.h"

#include <inttypes.h>
#include <string.h>

/* GitHub refuses a file beyond these. Its bound on the size is 10 MB after gzip, which shrinks such
   JSON to less than a tenth. */
enum { MOST_RESULTS = 25000, MOST_STEPS = 10000, MOST_LOCATIONS = 1000, MOST_BYTES = 80000000 };

/* GitHub and GitLab follow a result by this. Equal faults are numbered among all findings, so that
   a baseline or a diff does not change it. */
static void add_line_hashes(Verdict *verdict) {
    AstlVm *vm = verdict->job->vm;
    Map counts = {0};
    for (size_t i = 0; i < verdict->items.count; i++) {
        const Item *item = verdict->items.items[i];
        uint64_t hash = digest(FIRST_DIGEST, item->key.fingerprint, FAULT_DIGITS);
        hash = digest(hash, item->key.path, strlen(item->key.path));
        uint64_t count = KEY(map_get(&counts, hash, 0)) + 1;
        map_put(vm, &counts, hash, 0, key_pointer(count));
        json_object_set_new(value_at(item->result, "partialFingerprints"),
                            "primaryLocationLineHash",
                            json_sprintf("%016" PRIx64 ":%" PRIu64, hash, count));
    }
    map_free(vm, &counts);
}

static json_t *sorted_rules(Verdict *verdict, json_t *indexes) {
    Words ids = {0};
    const char *id;
    json_t *rule, *rules = json_array();
    json_object_foreach(verdict->rules, id, rule) {
        vector_push(verdict->job->vm, &ids, id);
    }
    sort_words(&ids);
    for (size_t i = 0; i < ids.count; i++) {
        json_array_append(rules, json_object_get(verdict->rules, ids.items[i]));
        json_object_set_new(indexes, ids.items[i], json_integer((json_int_t)i));
    }
    return rules;
}

json_t *merged_sarif(Verdict *verdict, const Items *items) {
    Job *job = verdict->job;
    json_t *indexes = keep_json(job, json_object()), *results = json_array();
    json_t *rules = sorted_rules(verdict, indexes);
    add_line_hashes(verdict);
    for (size_t i = 0; i < items->count; i++) {
        const Item *item = items->items[i];
        json_object_set(item->result, "ruleIndex", json_object_get(indexes, item->key.id));
        json_array_append(results, item->result);
    }
    json_t *sarif = keep_json(job, sarif_log(job->vm, MERGED_BASE, verdict->root, rules, results,
                                             json_copy(verdict->problems)));
    if (!sarif || json_array_size(results) != items->count)
        fail(job->vm, "out of memory");
    return sarif;
}

/* Both ends of a path say the most. */
static void cut_middle(json_t *list, size_t most) {
    size_t count = json_array_size(list);
    for (size_t i = most / 2; count > most && i < most; i++)
        json_array_set(list, i, json_array_get(list, count - most + i));
    while (json_array_size(list) > most)
        json_array_remove(list, json_array_size(list) - 1);
}

/* GitHub also refuses a result without a location, so such a one stands at the root. */
static void fit_result(AstlVm *vm, json_t *result) {
    cut_middle(value_at(result, "codeFlows.0.threadFlows.0.locations"), MOST_STEPS);
    cut_middle(value_at(result, "relatedLocations"), MOST_LOCATIONS - 1);
    if (!value_at(result, "locations"))
        json_object_set_new(result, "locations",
                            json_pack("[{s{so}}]", "physicalLocation", "artifactLocation",
                                      sarif_artifact(vm, ".", MERGED_BASE)));
}

/* Errors are the last to go. */
static json_t *results_that_fit(AstlVm *vm, const json_t *all) {
    bool *is_kept = arena_alloc(vm, lasting_arena(vm), json_array_size(all) + 1);
    size_t count = 0, bytes = 0, i;
    json_t *result, *kept = json_array();
    for (int wants_errors = 1; wants_errors >= 0; wants_errors--) {
        json_array_foreach(all, i, result) {
            if ((strcmp(text_at(result, "level"), "error") == 0) != wants_errors)
                continue;
            fit_result(vm, result);
            bytes += json_dumpb(result, NULL, 0, JSON_COMPACT);
            is_kept[i] = ++count <= MOST_RESULTS && bytes <= MOST_BYTES;
        }
    }
    json_array_foreach(all, i, result) {
        if (is_kept[i])
            json_array_append(kept, result);
    }
    return kept;
}

void fit_to_github(Verdict *verdict, json_t *sarif) {
    AstlVm *vm = verdict->job->vm;
    json_t *run = value_at(sarif, "runs.0");
    size_t all = json_array_size(value_at(run, "results"));
    json_object_set_new(run, "results", results_that_fit(vm, value_at(run, "results")));
    size_t kept = json_array_size(value_at(run, "results"));
    if (kept == all)
        return;
    const char *text = formatted(
        vm, "the SARIF holds only %zu of %zu findings, since GitHub takes no more", kept, all);
    json_t *notification = sarif_notification(vm, text);
    json_object_set_new(notification, "level", json_string("warning"));
    json_array_append_new(value_at(run, "invocations.0.toolExecutionNotifications"), notification);
    (void)fprintf(stderr, "astl: warning: %s\n", text);
}
