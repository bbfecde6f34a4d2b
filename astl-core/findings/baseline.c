#include "findings/baseline.h"

#include "base/encoding.h"
#include "base/files.h"
#include "base/uri.h"
#include "findings/fingerprint.h"
#include "findings/json.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char HEAD[] = "# astl baseline ", NO_PLACE[] = "-", BLANKS[] = " \t\r";

typedef struct Entry {
    struct Entry *next;
    BaselineKey key;
    bool is_taken;
} Entry;

static uint64_t fault_of(const char *fingerprint) {
    return strtoull(fingerprint, NULL, 16);
}

/* Returns false if the line is neither an entry, nor a comment, nor blank. */
static bool read_line(AstlVm *vm, Baseline *baseline, char *line) {
    char *rest = NULL;
    const char *path = strtok_r(line, BLANKS, &rest);
    if (!path || path[0] == '#')
        return true;
    const char *id = strtok_r(NULL, BLANKS, &rest), *fingerprint = strtok_r(NULL, BLANKS, &rest);
    if (!fingerprint || !is_fingerprint(fingerprint))
        return false;
    Entry *entry = ARENA_NEW(vm, lasting_arena(vm), Entry);
    entry->key = (BaselineKey){strcmp(path, NO_PLACE) == 0 ? "" : path_of_uri(vm, path),
                               path_of_uri(vm, id), arena_text(vm, lasting_arena(vm), fingerprint)};
    uint64_t name = KEY(symbol(vm, entry->key.id));
    entry->next = map_get(&baseline->entries, name, fault_of(fingerprint));
    map_put(vm, &baseline->entries, name, fault_of(fingerprint), entry);
    baseline->count++;
    return true;
}

static void check_head(AstlVm *vm, const char *path, const char *text) {
    long format =
        strncmp(text, HEAD, strlen(HEAD)) == 0 ? strtol(text + strlen(HEAD), NULL, 10) : 0;
    if (format < 1)
        fail(vm, "%s:1: this is no baseline, which would start with '%s%d'", path, HEAD,
             BASELINE_FORMAT);
    if (format != BASELINE_FORMAT)
        fail(vm,
             "%s:1: the baseline has format %ld, and this astl reads format %d; use a newer astl, "
             "or write it again with --write-baseline",
             path, format, BASELINE_FORMAT);
}

void read_baseline(AstlVm *vm, Baseline *baseline, const char *path) {
    Buffer text = {0};
    if (!read_whole_file(vm, path, &text))
        fail(vm, "cannot read the baseline '%s': %s", path, strerror(errno));
    if (!decode_text(vm, &text))
        fail(vm, "the baseline '%s' starts like UTF-16 but is not; save it as UTF-8", path);
    check_head(vm, path, text.count ? text.items : "");
    int number = 1;
    for (char *line = text.items, *next; line < text.items + text.count; line = next, number++) {
        size_t length = strcspn(line, "\r\n");
        next = line + length + 1 + (line[length] == '\r' && line[length + 1] == '\n');
        line[length] = '\0';
        if (!read_line(vm, baseline, line))
            fail(vm, "%s:%d: expected a path, an id and a fingerprint in the baseline", path,
                 number);
    }
    vector_free(vm, &text);
}

void astl_read_baseline(AstlVm *vm, const char *path) {
    GUARD_VOID(vm);
    read_baseline(vm, &vm->findings->baseline, path);
}

static bool is_same_path(const char *path, const char *recorded, unsigned how) {
    return how & ANY_ROOT && *recorded ? ends_with_path(path, recorded) : !strcmp(path, recorded);
}

bool take_from_baseline(AstlVm *vm, Baseline *baseline, BaselineKey key, unsigned how) {
    Entry *entry = map_get(&baseline->entries, KEY(symbol(vm, key.id)), fault_of(key.fingerprint));
    for (; entry; entry = entry->next) {
        if (!entry->is_taken && is_same_path(key.path, entry->key.path, how) &&
            (!(how & SAME_CONTEXT) || strcmp(key.fingerprint, entry->key.fingerprint) == 0)) {
            baseline->taken++;
            return entry->is_taken = true;
        }
    }
    return false;
}

const char *baseline_line(AstlVm *vm, BaselineKey key, const char *function, const char *message) {
    return formatted(vm, "%s %s %s %s%s%s", *key.path ? percent_encoded(vm, key.path) : NO_PLACE,
                     *key.id ? percent_encoded(vm, key.id) : "%00", key.fingerprint,
                     escaped(vm, function, true), *function ? ": " : "",
                     escaped(vm, message, true));
}

void write_baseline(AstlVm *vm, const char *path, Words *lines) {
    Buffer text = {0};
    sort_words(lines);
    buffer_format(vm, &text, "%s%d\n", HEAD, BASELINE_FORMAT);
    for (size_t i = 0; i < lines->count; i++)
        buffer_format(vm, &text, "%s\n", lines->items[i]);
    write_whole_file(vm, path, &(Bytes){text.items, text.count}, 1);
    vector_free(vm, &text);
}
