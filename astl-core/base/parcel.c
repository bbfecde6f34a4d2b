/* A parcel is HEADER, a comment for each item, with its name, real path and bytes, and
   FOOTER. The item without a name has the value of SEARCH_PATH for its path. */
#include "base/parcel.h"

#include "base/files.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const char HEADER[] = "\n/* astl parcel 1 */\n", FOOTER[] = "\n/* end of parcel */";
static const char SEARCH_PATH[] = "ASTL_PATH";

typedef struct ParcelItem {
    const char *name; /* as it was asked for */
    const char *real;
    char *bytes; /* NULL unless it was opened by this name */
    size_t length;
} ParcelItem;

static enum { DIRECT, PACKING, UNPACKED } mode;
static ParcelItem *items;
static size_t item_count;

static ParcelItem *item_named(const char *name) {
    for (size_t i = 0; i < item_count; i++)
        if (strcmp(items[i].name, name) == 0)
            return &items[i];
    return NULL;
}

/* Half a parcel would give wrong findings, and there is no machine to fail on. */
static void *needed(void *memory) {
    if (!memory) {
        (void)fputs("astl: error: out of memory\n", stderr);
        _Exit(EXIT_FAILURE);
    }
    return memory;
}

static ParcelItem *add_item(ParcelItem item) {
    items = needed(realloc(items, (item_count + 1) * sizeof *items));
    items[item_count] = item;
    return &items[item_count++];
}

/* NULL if there is no such file, or nothing is being packed. */
static ParcelItem *note(const char *path) {
    if (mode != PACKING)
        return NULL;
    ParcelItem *item = item_named(path);
    char *real = item ? NULL : realpath(path, NULL);
    return real ? add_item((ParcelItem){.name = needed(strdup(path)), .real = real}) : item;
}

void parcel_start(void) {
    const char *directories = getenv(SEARCH_PATH);
    if (directories)
        add_item((ParcelItem){.name = "", .real = directories});
    mode = PACKING;
}

void parcel_add(const char *path) {
    struct stat status;
    ParcelItem *item = note(path);
    if (!item || item->bytes || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    FILE *stream = fopen(path, "re");
    if (!stream)
        return;
    item->bytes = needed(malloc((size_t)status.st_size + 1));
    item->length = fread(item->bytes, 1, (size_t)status.st_size, stream);
    (void)fclose(stream);
}

/* The item with the file's bytes, whichever name it was opened by. */
static const ParcelItem *contents_of(const char *path) {
    const ParcelItem *named = item_named(path);
    for (size_t i = 0; i < item_count; i++)
        if (items[i].bytes && strcmp(items[i].real, named ? named->real : path) == 0)
            return &items[i];
    errno = ENOENT;
    return NULL;
}

int input_stat(const char *path, struct stat *status) {
    note(path);
    if (mode != UNPACKED)
        return stat(path, status);
    const ParcelItem *item = contents_of(path);
    if (!item)
        return -1;
    *status = (struct stat){
        .st_mode = S_IFREG, .st_ino = (ino_t)(item - items), .st_size = (off_t)item->length};
    return 0;
}

char *input_realpath(const char *path, char *real) {
    note(path);
    if (mode != UNPACKED)
        return realpath(path, real);
    const ParcelItem *item = item_named(path);
    errno = ENOENT;
    return item && snprintf(real, PATH_MAX, "%s", item->real) < PATH_MAX ? real : NULL;
}

FILE *input_open(const char *path) {
    parcel_add(path);
    if (mode != UNPACKED)
        return fopen(path, "re");
    const ParcelItem *item = contents_of(path);
    return item ? fmemopen(item->bytes, item->length, "r") : NULL;
}

uint64_t parcel_digest(void) {
    uint64_t hash = FIRST_DIGEST;
    for (const ParcelItem *item = items; item < items + item_count; item++)
        if (item->bytes)
            hash =
                digest(digest(hash, &item->length, sizeof item->length), item->bytes, item->length);
    return hash;
}

/* A field starts and ends with a bar. Nothing in it can end the comment or the line. */
static void write_field(FILE *to, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte < ' ' || byte > '~' || strchr("%*|?", byte))
            (void)fprintf(to, "%%%02X", byte);
        else
            (void)putc_unlocked(byte, to);
    }
    (void)fputc('|', to);
}

bool parcel_write(const char *path) {
    FILE *to = fopen(path, "we");
    if (!to)
        return false;
    (void)fputs(HEADER, to);
    for (size_t i = 0; i < item_count; i++) {
        (void)fputs("/*|", to);
        write_field(to, items[i].name, strlen(items[i].name));
        write_field(to, items[i].real, strlen(items[i].real));
        if (items[i].bytes)
            write_field(to, items[i].bytes, items[i].length);
        (void)fputs("*/\n", to);
    }
    (void)fprintf(to, "%s\n", FOOTER);
    bool is_written = !ferror(to);
    return fclose(to) == 0 && is_written;
}

/* Decodes the field at `*at` in place, and moves on to the next. NULL if the line has no more. */
static char *take_field(char **at, size_t *length) {
    char *field = *at, *end = field + strcspn(field, "|\n"), *to = field;
    if (*end != '|')
        return NULL;
    for (const char *from = field; from < end; from++) {
        if (*from == '%' && end - from > 2) {
            *to++ = (char)strtoul((char[]){from[1], from[2], '\0'}, NULL, 16);
            from += 2;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    *length = (size_t)(to - field);
    *at = end + 1;
    return field;
}

bool parcel_unpack(char *text) {
    char *start = strstr(text, HEADER);
    char *end = start ? strstr(start, FOOTER) : NULL;
    if (!end)
        return false;
    *end = '\0';
    for (char *at = start; (at = strchr(at, '|'));) {
        ParcelItem item = {0};
        at++;
        item.name = take_field(&at, &item.length);
        item.real = take_field(&at, &item.length);
        item.bytes = take_field(&at, &item.length);
        if (item.real && *item.name)
            add_item(item);
        else if (item.real)
            setenv(SEARCH_PATH, item.real, 1);
    }
    mode = UNPACKED;
    return true;
}
