#include "cli/project/results.h"

#include "base/uri.h"
#include "findings/fingerprint.h"
#include "findings/record.h"
#include "findings/sarif.h"

#include <string.h>

static bool are_results(const json_t *list) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *result = json_array_get(list, i);
        if (!json_is_string(value_at(result, "ruleId")) ||
            !json_is_array(value_at(result, "properties.scope")) ||
            !is_fingerprint(text_at(result, "partialFingerprints." FINGERPRINT_KEY)))
            return false;
    }
    return json_is_array(list);
}

bool has_failed(const UnitResult *result) {
    return !json_is_true(value_at(result->run, "invocations.0.executionSuccessful"));
}

static bool is_whole(const UnitResult *result) {
    const json_t *notifications = value_at(result->run, "invocations.0.toolExecutionNotifications");
    return result->directory[0] == '/' && json_is_string(value_at(result->properties, "source")) &&
           json_is_object(value_at(result->properties, "inputs")) &&
           json_is_object(value_at(result->properties, "rules")) &&
           are_results(value_at(result->run, "results")) &&
           are_results(value_at(result->properties, "known")) && json_is_array(notifications) &&
           has_failed(result) == (json_array_size(notifications) > 0);
}

const char *read_result(Job *job, const char *path, UnitResult *result) {
    AstlVm *vm = job->vm;
    json_error_t error;
    *result = (UnitResult){.log = json_load_file(path, 0, &error)};
    if (!result->log)
        return error.line > 0 ? formatted(vm, "it is no JSON: line %d: %s", error.line, error.text)
                              : formatted(vm, "%s", error.text);
    result->run = value_at(result->log, "runs.0");
    result->properties = value_at(result->run, "properties.astl");
    result->directory =
        path_of_uri(vm, text_at(result->run, "originalUriBaseIds." UNIT_BASE ".uri"));
    int format = number_at(result->properties, "format");
    const char *problem = NULL;
    if (result->properties && format != RECORD_FORMAT)
        problem = formatted(vm, "it has format %d, and this astl reads format %d; build again",
                            format, RECORD_FORMAT);
    else if (result->properties && !is_whole(result))
        problem = "it is damaged; build again";
    if (problem || !result->properties)
        free_result(result);
    else
        result->source = real_path(
            vm, file_of_uri(job, result->directory, text_at(result->properties, "source")));
    return problem;
}

void free_result(UnitResult *result) {
    json_decref(result->log);
    *result = (UnitResult){0};
}

const char *file_of_uri(Job *job, const char *directory, const char *uri) {
    AstlVm *vm = job->vm;
    const char *path = path_of_uri(vm, uri);
    if (path[0] == '/')
        return path;
    Buffer joined = {0};
    buffer_format(vm, &joined, "%s%s%s", directory, *base_name(directory) ? "/" : "", path);
    path = symbol(vm, joined.items)->bytes;
    vector_free(vm, &joined);
    return path;
}

const char *known_digest(Job *job, const char *path) {
    AstlVm *vm = job->vm;
    uint64_t key = KEY(symbol(vm, path));
    const char *known = map_get(&job->digests, key, 0);
    if (known)
        return known;
    Buffer contents = {0};
    known = digest_of_file(vm, path, &contents);
    known = known ? known : "";
    vector_free(vm, &contents);
    map_put(vm, &job->digests, key, 0, (void *)known);
    return known;
}

void forget_digest(Job *job, const char *path) {
    map_remove(&job->digests, KEY(symbol(job->vm, path)), 0);
}

static const char *changed_among(Job *job, const UnitResult *result, const char *list) {
    const char *uri;
    json_t *recorded;
    json_object_foreach(value_at(result->properties, list), uri, recorded) {
        const char *path = file_of_uri(job, result->directory, uri);
        if (strcmp(known_digest(job, path), text_at(recorded, "")) != 0)
            return path;
    }
    return NULL;
}

const char *changed_input(Job *job, const UnitResult *result) {
    const char *changed = changed_among(job, result, "inputs");
    return changed ? changed : changed_among(job, result, "rules");
}

json_t *digests_of_job_rules(Job *job) {
    AstlVm *vm = job->vm, *rules = open_rules(job, (AstlHost){0});
    json_t *digests = keep_json(job, json_object());
    for (size_t i = 0; astl_loaded_file(rules, i); i++) {
        const char *path = real_path(vm, astl_loaded_file(rules, i));
        json_object_set_new(digests, uri_of_path(vm, path), json_string(known_digest(job, path)));
    }
    close_rules(job, rules);
    return digests;
}

static bool has_value(json_t *object, const json_t *wanted) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        if (json_equal(value, wanted))
            return true;
    }
    return false;
}

const char *missing_rule_file(Job *job, const UnitResult *result, json_t *rules) {
    const char *uri;
    json_t *wanted;
    json_object_foreach(rules, uri, wanted) {
        if (!has_value(value_at(result->properties, "rules"), wanted))
            return path_of_uri(job->vm, uri);
    }
    return NULL;
}
