#include "findings/record.h"

#include "base/files.h"
#include "base/uri.h"
#include "findings/ignores.h"
#include "findings/sarif.h"
#include "language/runtime/vm.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

void astl_record(AstlVm *vm) {
    GUARD_VOID(vm);
    ResultRecord *record = &vm->findings->record;
    if (record->results)
        return;
    record->results = json_array(), record->known = json_array(), record->unchecked = json_array();
    if (!record->results || !record->known || !record->unchecked)
        fail(vm, "out of memory");
    clock_gettime(CLOCK_REALTIME, &record->start);
}

static void append(AstlVm *vm, json_t *list, json_t *item) {
    if (json_array_append_new(list, item) != 0)
        fail(vm, "out of memory");
}

void record_finding(AstlVm *vm, const AstlFinding *finding, bool is_on_path, bool is_known) {
    ResultRecord *record = &vm->findings->record;
    if (!record->results)
        return;
    record->last = sarif_result(vm, finding, is_on_path);
    append(vm, is_known ? record->known : record->results, record->last);
}

/* The schema wants the notes of a result to differ, which their numbers see to. */
void record_note(AstlVm *vm, Place place, const char *text) {
    json_t *result = vm->findings->record.last;
    if (!result)
        return;
    if (!json_object_get(result, "relatedLocations"))
        json_object_set_new(result, "relatedLocations", json_array());
    json_t *notes = json_object_get(result, "relatedLocations");
    json_t *note = sarif_location(vm, span_of(vm, place), text);
    json_object_set_new(note, "id", json_integer((json_int_t)json_array_size(notes)));
    append(vm, notes, note);
}

void record_unchecked(AstlVm *vm, Place place, const char *text) {
    if (!vm->findings->record.results)
        return;
    json_t *notification = sarif_notification(vm, text);
    json_object_set_new(notification, "locations",
                        json_pack("[o]", sarif_location(vm, span_of(vm, place), NULL)));
    append(vm, vm->findings->record.unchecked, notification);
}

void record_expected_name(AstlVm *vm, const char *name, const char *text, bool is_present,
                          const char *nearest) {
    ResultRecord *record = &vm->findings->record;
    if (!record->results)
        return;
    if (!record->expected)
        record->expected = json_array();
    append(vm, record->expected,
           json_pack("{so so sb so*}", "name", json_text(vm, name), "text", json_text(vm, text),
                     "present", is_present, "nearest", nearest ? json_text(vm, nearest) : NULL));
}

const char *digest_of_file(AstlVm *vm, const char *path, Buffer *contents) {
    struct stat status;
    contents->count = 0;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) ||
        !read_whole_file(vm, path, contents))
        return NULL;
    return formatted(vm, "%016" PRIx64, digest(FIRST_DIGEST, contents->items, contents->count));
}

static bool is_earlier(struct timespec left, struct timespec right) {
    return left.tv_sec != right.tv_sec ? left.tv_sec < right.tv_sec : left.tv_nsec < right.tv_nsec;
}

/* The findings may be about the file as it was before. A date in the future says nothing. */
static bool was_edited_meanwhile(const ResultRecord *record, const char *path) {
    struct stat status;
    struct timespec now;
    return stat(path, &status) == 0 && clock_gettime(CLOCK_REALTIME, &now) == 0 &&
           is_earlier(record->start, status.st_mtim) && !is_earlier(now, status.st_mtim);
}

static bool add_digest(AstlVm *vm, json_t *files, const char *path, Buffer *contents) {
    const char *uri = uri_of_path(vm, path);
    const char *hash = json_object_get(files, uri) ? NULL : digest_of_file(vm, path, contents);
    if (hash && vm->findings->record.results && was_edited_meanwhile(&vm->findings->record, path))
        hash = "edited";
    return hash && json_object_set_new(files, uri, json_string(hash)) == 0;
}

static json_t *digests_of_rules(AstlVm *vm) {
    json_t *files = json_object();
    Buffer contents = {0};
    for (size_t i = 0; i < vm->program.files.count; i++)
        add_digest(vm, files, vm->program.files.items[i]->path, &contents);
    vector_free(vm, &contents);
    return files;
}

static void add_ignores(AstlVm *vm, json_t *list, const char *path) {
    const char *file = symbol(vm, path)->bytes;
    for (const Ignore *ignore = ignores_of_file(vm, file); ignore; ignore = ignore->next) {
        AstlPoint last = {ignore->point.line, ignore->point.column + (int)strlen(ignore->id) - 1};
        Span span = {file, ignore->point, ignore->point, last};
        append(vm, list,
               json_pack("{so so sb}", "id", json_text(vm, ignore->id), "location",
                         sarif_location(vm, span, NULL), "used", ignore->is_used));
    }
}

static json_t *provenance(AstlVm *vm, const AstlCompileInfo *info) {
    const ResultRecord *record = &vm->findings->record;
    json_t *inputs = json_object(), *ignores = json_array();
    Buffer contents = {0};
    for (size_t i = 0; i < info->input_count; i++) {
        const AstlInput *input = &info->inputs[i];
        if (add_digest(vm, inputs, input->path, &contents) && !input->is_system_header &&
            !info->problem && contents.count && strstr(contents.items, IGNORE_MARK))
            add_ignores(vm, ignores, input->path);
    }
    vector_free(vm, &contents);
    return json_pack("{si ss ss* so so sO so sO* sb}", "format", RECORD_FORMAT, "source",
                     uri_of_path(vm, info->source), "output",
                     info->output ? uri_of_path(vm, info->output) : NULL, "inputs", inputs, "rules",
                     digests_of_rules(vm), "known", record->known, "ignores", ignores, "expected",
                     record->expected, "volatile", vm->has_reached_outside);
}

static void add_rule(AstlVm *vm, json_t *rules, Map *listed, const char *name) {
    const String *id = symbol(vm, name);
    if (map_add(vm, listed, KEY(id), 0))
        append(vm, rules, sarif_rule(vm, id->bytes, summary_of(vm, id), cwe_of(vm, id)));
}

static json_t *rules_of_record(AstlVm *vm) {
    const json_t *lists[] = {vm->findings->record.results, vm->findings->record.known};
    json_t *rules = json_array();
    Map listed = {0};
    List *described = dict_keys(vm, vm->program.descriptions);
    for (size_t i = 0; i < described->count; i++)
        add_rule(vm, rules, &listed, described->items[i].string->bytes);
    drop(vm, described);
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        for (size_t k = 0; k < json_array_size(lists[i]); k++)
            add_rule(vm, rules, &listed, text_at(json_array_get(lists[i], k), "ruleId"));
    map_free(vm, &listed);
    return rules;
}

static bool try_to_write(AstlVm *vm, const char *path, const AstlCompileInfo *info) {
    GUARD(vm, false);
    const ResultRecord *record = &vm->findings->record;
    if (!record->results)
        fail(vm, "the host did not call astl_record");
    const char *file = output_file(vm, path, info->source, info->output, ".sarif");
    json_t *unchecked = json_copy(record->unchecked);
    if (info->problem)
        append(vm, unchecked, sarif_notification(vm, info->problem));
    json_t *log = sarif_log(vm, UNIT_BASE, real_path(vm, "."), rules_of_record(vm),
                            json_incref(record->results), unchecked);
    if (json_object_set_new(value_at(log, "runs.0"), "properties",
                            json_pack("{so}", "astl", provenance(vm, info))) != 0)
        fail(vm, "out of memory");
    write_json(vm, file, log);
    json_decref(log);
    return true;
}

AstlStatus astl_write_sarif(AstlVm *vm, const char *path, const AstlCompileInfo *info) {
    AstlStatus before = vm->base.status;
    Failure first = vm->failure;
    char message[MESSAGE_SIZE];
    memcpy(message, vm->base.message, sizeof message);
    AstlCompileInfo told = *info;
    if (before == ASTL_FAILED && !told.problem)
        told.problem = message;
    vm->base.status = ASTL_OK;
    bool is_written = try_to_write(vm, path, &told);
    if (is_written || before == ASTL_FAILED) {
        vm->base.status = before;
        vm->failure = first;
        memcpy(vm->base.message, message, sizeof message);
    }
    return is_written ? ASTL_OK : ASTL_FAILED;
}

void record_close(AstlVm *vm) {
    json_decref(vm->findings->record.results);
    json_decref(vm->findings->record.known);
    json_decref(vm->findings->record.unchecked);
    json_decref(vm->findings->record.expected);
}
