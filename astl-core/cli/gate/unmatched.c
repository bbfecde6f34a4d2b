#include "cli/gate/unmatched.h"

#include "language/runtime/vm.h"

/* Each unit suggests the nearest of its own names, and the nearest of those is kept. */
static void keep_nearer(json_t *sum, const json_t *entry) {
    const char *candidates[] = {text_at(sum, "nearest"), text_at(entry, "nearest")};
    if (*candidates[1] &&
        astl_nearest(text_at(entry, "name"), candidates, COUNT_OF(candidates)) == candidates[1])
        json_object_set(sum, "nearest", value_at(entry, "nearest"));
}

void add_expected_name(Verdict *verdict, const json_t *entry) {
    AstlVm *vm = verdict->job->vm;
    Buffer key = {0};
    buffer_format(vm, &key, "%s\n%s", text_at(entry, "name"), text_at(entry, "text"));
    json_t *sum = json_object_get(verdict->expected, key.items);
    if (!sum)
        json_object_set_new(verdict->expected, key.items, json_deep_copy(entry));
    else if (json_is_true(value_at(entry, "present")))
        json_object_set_new(sum, "present", json_true());
    else
        keep_nearer(sum, entry);
    vector_free(vm, &key);
}

/* Files named beside a database are a part of the project. Without a database, the files named
   are all that we know of it. */
static bool is_part_of_project(const Job *job) {
    return job->selection != NULL;
}

static void warn_of(AstlVm *vm, const json_t *sum) {
    const char *nearest = text_at(sum, "nearest");
    (void)fprintf(stderr, "astl: warning: '%s' %s", escaped(vm, text_at(sum, "name"), true),
                  escaped(vm, text_at(sum, "text"), true));
    if (*nearest)
        (void)fprintf(stderr, "; did you mean '%s'?", escaped(vm, nearest, true));
    (void)fputc('\n', stderr);
}

void warn_of_unmatched_names(const Verdict *verdict) {
    AstlVm *vm = verdict->job->vm;
    if (json_array_size(verdict->problems) || is_part_of_project(verdict->job))
        return;
    Words keys = {0};
    const char *key;
    json_t *sum;
    json_object_foreach(verdict->expected, key, sum) {
        if (!json_is_true(value_at(sum, "present")))
            vector_push(vm, &keys, key);
    }
    sort_words(&keys);
    for (size_t i = 0; i < keys.count; i++)
        warn_of(vm, json_object_get(verdict->expected, keys.items[i]));
    vector_free(vm, &keys);
}
