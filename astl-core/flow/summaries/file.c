#include "flow/summaries/file.h"

#include "base/parcel.h"
#include "flow/summaries/declarations.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static const char MAGIC[] = "astl summaries ";

enum {
    MAGIC_LENGTH = sizeof MAGIC - 1,
    LONGEST_HEAD = 128,
    CHECK_DIGITS = 8,
    CHECKED_WHOLE = 256 * 1024, /* bytes; checking more would slow each compile down */
};

static uint32_t check_of(const char *text, size_t length) {
    return (uint32_t)(digest(FIRST_DIGEST, text, length) >> 16);
}

void add_record(AstlVm *vm, Buffer *lines, const char *key, const char *fields) {
    size_t start = lines->count;
    buffer_format(vm, lines, "%s\t%s\t", key, fields);
    buffer_format(vm, lines, "%0*" PRIx32 "\n", CHECK_DIGITS,
                  check_of(lines->items + start, lines->count - start));
}

/* A shipped file counts by its name alone, so that summaries outlast an upgrade of astl. */
static uint64_t digest_of_rules(const AstlVm *vm) {
    uint64_t sum = 0;
    for (size_t i = 0; i < vm->program.files.count; i++) {
        const RuleFile *file = vm->program.files.items[i];
        const char *name = base_name(file->path);
        if (!file->is_shipped)
            sum += digest(FIRST_DIGEST, file->text, file->length);
        else if (strcmp(base_name(parent_of((AstlVm *)vm, file->path)), "lib") != 0)
            sum += digest(FIRST_DIGEST, name, strlen(name));
    }
    return sum;
}

const char *summaries_head(AstlVm *vm, Bytes lines) {
    return formatted(vm, "%s%d rules %016" PRIx64 " bytes %zu digest %016" PRIx64 "\n", MAGIC,
                     SUMMARIES_FORMAT, digest_of_rules(vm), lines.length,
                     digest(FIRST_DIGEST, lines.start, lines.length));
}

static _Noreturn void refuse(AstlVm *vm, const char *why) {
    fail(vm, "the summaries file '%s' %s", vm->graphs->summaries->path, why);
}

static _Noreturn void refuse_damaged(AstlVm *vm) {
    refuse(vm, "is damaged; run 'astl learn' again");
}

/* The line that holds the byte, without its end. */
static Bytes line_around(Bytes lines, size_t offset) {
    const char *start = lines.start + offset;
    const char *end = memchr(start, '\n', lines.length - offset);
    while (start > lines.start && start[-1] != '\n')
        start--;
    return (Bytes){start, (size_t)(end - start)};
}

static void check_line(AstlVm *vm, Bytes line) {
    char digits[CHECK_DIGITS + 1];
    if (line.length <= CHECK_DIGITS + 1)
        refuse_damaged(vm);
    size_t length = line.length - CHECK_DIGITS;
    (void)snprintf(digits, sizeof digits, "%0*" PRIx32, CHECK_DIGITS, check_of(line.start, length));
    if (memcmp(digits, line.start + length, CHECK_DIGITS) != 0)
        refuse_damaged(vm);
}

static int compare_key(const char *key, Bytes line) {
    const char *tab = memchr(line.start, '\t', line.length);
    size_t length = tab ? (size_t)(tab - line.start) : line.length;
    int order = strncmp(key, line.start, length);
    return order ? order : strlen(key) > length;
}

/* A damaged key can lead the search astray. It then ends beside that line, so checking the two
   lines around the place proves that the key is absent. */
static const char *find_in_file(AstlVm *vm, const char *key) {
    Bytes lines = vm->graphs->summaries->lines;
    size_t low = 0, high = lines.length;
    while (low < high) {
        Bytes line = line_around(lines, low + (high - low) / 2);
        int order = compare_key(key, line);
        if (order == 0) {
            check_line(vm, line);
            size_t frame = strlen(key) + CHECK_DIGITS + 2;
            if (line.length < frame)
                refuse_damaged(vm);
            return interned_text(vm, line.start + strlen(key) + 1, line.length - frame);
        }
        if (order < 0)
            high = (size_t)(line.start - lines.start);
        else
            low = (size_t)(line.start - lines.start) + line.length + 1;
    }
    if (low > 0)
        check_line(vm, line_around(lines, low - 1));
    if (low < lines.length)
        check_line(vm, line_around(lines, low));
    return NULL;
}

/* A pipe, or a file within a parcel, cannot be mapped. */
static void load_bytes(AstlVm *vm, Summaries *summaries) {
    FILE *stream = input_open(summaries->path);
    struct stat status = {0};
    void *start =
        stream && fileno(stream) >= 0 && fstat(fileno(stream), &status) == 0
            ? mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, fileno(stream), 0)
            : MAP_FAILED;
    summaries->is_mapped = start != MAP_FAILED;
    Buffer bytes = {0};
    bool is_read = summaries->is_mapped || (stream && buffer_read(vm, &bytes, stream));
    int cause = errno;
    if (stream)
        (void)fclose(stream);
    if (!is_read)
        fail(vm, "cannot read the summaries file '%s': %s", summaries->path, strerror(cause));
    summaries->file =
        summaries->is_mapped
            ? (Bytes){start, (size_t)status.st_size}
            : (Bytes){arena_copy(vm, lasting_arena(vm), bytes.items, bytes.count), bytes.count};
    vector_free(vm, &bytes);
}

/* Git may check the file out with CRLF. No record holds a carriage return of its own. */
static void restore_line_ends(AstlVm *vm, Summaries *summaries) {
    Bytes file = summaries->file;
    size_t head_length = file.length < LONGEST_HEAD ? file.length : LONGEST_HEAD;
    if (!head_length || !memchr(file.start, '\r', head_length))
        return;
    char *plain = arena_alloc(vm, lasting_arena(vm), file.length);
    size_t length = 0;
    for (size_t i = 0; i < file.length; i++)
        if (file.start[i] != '\r')
            plain[length++] = file.start[i];
    if (summaries->is_mapped)
        munmap((void *)file.start, file.length);
    summaries->is_mapped = false;
    summaries->file = (Bytes){plain, length};
}

/* The number behind `label`, which must stand at `*at`. */
static uint64_t read_field(AstlVm *vm, char **at, const char *label, int base) {
    if (strncmp(*at, label, strlen(label)) != 0)
        refuse_damaged(vm);
    return strtoull(*at + strlen(label), at, base);
}

void open_summaries(AstlVm *vm, const char *path, bool checks_all) {
    Summaries *summaries = vm->graphs->summaries;
    if (summaries->path)
        fail(vm, "only one summaries file can be used, but '%s' follows '%s'", path,
             summaries->path);
    summaries->path = arena_text(vm, lasting_arena(vm), path);
    load_bytes(vm, summaries);
    restore_line_ends(vm, summaries);
    Bytes file = summaries->file;
    char head[LONGEST_HEAD] = "", *at = head;
    if (file.length)
        memcpy(head, file.start, file.length < sizeof head ? file.length : sizeof head - 1);
    if (strncmp(head, MAGIC, MAGIC_LENGTH) != 0)
        refuse(vm, "is damaged, or was not written by 'astl learn'");
    uint64_t format = read_field(vm, &at, MAGIC, 10);
    if (format > SUMMARIES_FORMAT)
        refuse(vm, formatted(vm,
                             "has format %" PRIu64 ", which is newer than the %d that this astl "
                             "reads; run 'astl learn' again",
                             format, SUMMARIES_FORMAT));
    uint64_t rules = read_field(vm, &at, " rules ", 16),
             length = read_field(vm, &at, " bytes ", 10);
    uint64_t sum = read_field(vm, &at, " digest ", 16);
    size_t head_length = (size_t)(at + 1 - head);
    if (format == 0 || *at != '\n' || file.length - head_length != length ||
        file.start[file.length - 1] != '\n')
        refuse_damaged(vm);
    summaries->lines = (Bytes){file.start + head_length, length};
    if ((checks_all || length <= CHECKED_WHOLE) &&
        digest(FIRST_DIGEST, summaries->lines.start, length) != sum)
        refuse_damaged(vm);
    if (rules != digest_of_rules(vm))
        refuse(vm, "was made with other rules; run 'astl learn' with these");
    summaries->find = find_in_file;
}

void astl_read_summaries(AstlVm *vm, const char *path) {
    GUARD_VOID(vm);
    open_summaries(vm, path, false);
}

void summaries_close(AstlVm *vm) {
    Summaries *summaries = vm->graphs->summaries;
    if (summaries->is_mapped)
        munmap((void *)summaries->file.start, summaries->file.length);
    vector_free(vm, &summaries->consulted);
    vector_free(vm, &summaries->calls);
    map_free(vm, &summaries->callees);
    map_free(vm, &summaries->statics);
    map_free(vm, &summaries->followed_calls);
    close_summary_source(vm);
}
