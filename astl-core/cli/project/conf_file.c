#include "cli/project/conf_file.h"

#include "base/encoding.h"
#include "language/runtime/error.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

/* All commands share one file, so each must know the keys of the others. */
const ConfKey conf_keys[] = {
    {"build", .kind = PATH_KEY, .option = "-p"},
    {"jobs", .kind = NUMBER_KEY, .option = "-j"},
    {"path", .kind = PATHS_KEY}, /* before the rules, which are looked for there */
    {"rules", .kind = RULES_KEY},
    {"disable", .kind = IDS_KEY},
    {"exclude", .kind = GLOBS_KEY},
    {"sandbox", .kind = SWITCH_KEY},
    {"trace", .kind = TEXT_KEY},
    {"budget", .kind = NUMBER_KEY},
    {"whole-program", .kind = SWITCH_KEY, .group = KNOWLEDGE_GROUP},
    {"learn", .kind = SWITCH_KEY, .group = KNOWLEDGE_GROUP},
    {"summaries", .kind = PATH_KEY, .group = KNOWLEDGE_GROUP},
    {"no-cache", .kind = SWITCH_KEY, .group = CACHE_GROUP},
    {"cache", .kind = PATH_KEY, .group = CACHE_GROUP},
    {"write-baseline", .kind = PATH_KEY, .group = BASELINE_GROUP},
    {"baseline", .kind = PATH_KEY, .group = BASELINE_GROUP},
    {"allow-partial", .kind = SWITCH_KEY},
    {"diff", .kind = TEXT_KEY},
    {"root", .kind = PATH_KEY},
    {"unused-ignores", .kind = SWITCH_KEY},
    {"sarif", .kind = PATH_KEY},
    {"gitlab", .kind = PATH_KEY},
    {"html", .kind = PATH_KEY},
    {"github", .kind = SWITCH_KEY},
    {"error", .kind = IDS_KEY},
    {"werror", .kind = SWITCH_KEY},
    {"dry-run", .kind = SWITCH_KEY},
    {"all", .kind = SWITCH_KEY},
    {"out", .kind = PATH_KEY},
    {"function", .kind = TEXT_KEY},
    {0},
};
enum { KEY_COUNT = COUNT_OF(conf_keys) - 1 };

/* Anyone can leave a file in a directory such as /tmp, and the rules that it names can run
   programs. */
static bool is_planted(const char *directory, const struct stat *file) {
    struct stat status;
    return file->st_uid != geteuid() && stat(directory, &status) == 0 &&
           (status.st_mode & S_IWOTH) && file->st_uid != status.st_uid;
}

const char *find_conf(AstlVm *vm) {
    for (const char *directory = real_path(vm, ".");; directory = parent_of(vm, directory)) {
        const char *path = path_from(vm, directory, CONF_NAME);
        struct stat status;
        if (lstat(path, &status) == 0) {
            if (!is_planted(directory, &status))
                return directory;
            (void)fprintf(stderr,
                          "astl: warning: ignoring '%s', which another user has left in a "
                          "directory that anyone may write to\n",
                          path);
        }
        if (strcmp(parent_of(vm, directory), directory) == 0)
            return NULL;
    }
}

typedef struct Reader {
    AstlVm *vm;
    RuleFile file;
    const char *at;
    Words *settings; /* one for each key */
} Reader;

static Position position_at(const Reader *reader, const char *at) {
    return (Position){&reader->file, (uint32_t)(at - reader->file.text)};
}

/* Text that is copied from a web page may have a no-break space for a blank. */
static size_t blank_length(const char *at) {
    return *at && strchr(" \t\r\f", *at) ? 1 : strncmp(at, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

static void skip_blanks(Reader *reader) {
    while (blank_length(reader->at))
        reader->at += blank_length(reader->at);
}

static bool is_at_end(const Reader *reader) {
    return !*reader->at || *reader->at == '\n' || *reader->at == '#';
}

/* Reads up to one of `stops` or a comment, and leaves out the blanks around it. A `#` within a word
   starts no comment. */
static const char *read_text(Reader *reader, const char *stops) {
    skip_blanks(reader);
    const char *start = reader->at, *end = start;
    for (; !is_at_end(reader) && !strchr(stops, *reader->at); skip_blanks(reader)) {
        while (*reader->at && *reader->at != '\n' && !strchr(stops, *reader->at) &&
               !blank_length(reader->at))
            reader->at++;
        end = reader->at;
    }
    return formatted(reader->vm, "%.*s", (int)(end - start), start);
}

static const char *read_value(Reader *reader, const char *stops) {
    skip_blanks(reader);
    const char *start = reader->at;
    if (*start != '"' && *start != '\'')
        return read_text(reader, stops);
    size_t length = strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
    if (start[1 + length] != *start)
        fail_at(reader->vm, position_at(reader, start), "this quote is not closed");
    reader->at += length + 2;
    skip_blanks(reader);
    if (!is_at_end(reader) && !strchr(stops, *reader->at))
        fail_at(reader->vm, position_at(reader, reader->at), "unexpected text behind the quote");
    return formatted(reader->vm, "%.*s", (int)length, start + 1);
}

static const ConfKey *key_named(const char *name) {
    for (const ConfKey *key = conf_keys; key->name; key++)
        if (strcmp(key->name, name) == 0)
            return key;
    return NULL;
}

static const char *nearest_key(AstlVm *vm, const char *name) {
    const char *names[KEY_COUNT];
    char *bare = arena_text(vm, lasting_arena(vm), name + strspn(name, "-"));
    for (char *at = bare; *at; at++)
        *at = (char)(*at >= 'A' && *at <= 'Z' ? *at - 'A' + 'a' : *at);
    for (size_t i = 0; i < KEY_COUNT; i++) {
        if (conf_keys[i].option && strcmp(conf_keys[i].option + 1, bare) == 0)
            return conf_keys[i].name;
        names[i] = conf_keys[i].name;
    }
    return astl_nearest(bare, names, KEY_COUNT);
}

static const ConfKey *read_key(Reader *reader) {
    AstlVm *vm = reader->vm;
    Position position = position_at(reader, reader->at);
    const char *name = read_text(reader, "=");
    const ConfKey *key = key_named(name);
    if (key && (*reader->at == '=' || key->kind == SWITCH_KEY))
        return key;
    if (key || !*name || (*reader->at != '=' && strpbrk(name, " \t:[")))
        fail_at(vm, position, "expected 'KEY = VALUE'");
    const char *nearest = nearest_key(vm, name);
    if (nearest)
        fail_at(vm, position, "unknown key '%s'; did you mean '%s'?", name, nearest);
    fail_at(vm, position, "unknown key '%s'; keys are named as the long options of the commands",
            name);
}

typedef enum Switch { NO_SWITCH, OFF, ON } Switch;

static Switch switch_of(const char *value) {
    static const char *const words[] = {"off", "on", "false", "true", "no", "yes", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strcasecmp(value, words[i]) == 0)
            return i % 2 ? ON : OFF;
    return NO_SWITCH;
}

/* NULL takes the value away. */
static void set_value(Reader *reader, const ConfKey *key, const char *value) {
    Words *values = &reader->settings[key - conf_keys];
    values->count = 0;
    if (value)
        vector_push(reader->vm, values, value);
}

static void read_single(Reader *reader, const ConfKey *key) {
    AstlVm *vm = reader->vm;
    Position position = position_at(reader, reader->at);
    const char *value = read_value(reader, "");
    Switch state = switch_of(value);
    if (!*value)
        fail_at(vm, position, "'%s' needs a value", key->name);
    if (key->kind == SWITCH_KEY && state == NO_SWITCH)
        fail_at(vm, position, "'%s' takes 'on' or 'off', not '%s'", key->name, value);
    if (key->kind == NUMBER_KEY && (*value == '0' || value[strspn(value, "0123456789")]))
        fail_at(vm, position, "'%s' takes a number above 0, not '%s'", key->name, value);
    /* Nobody who writes `cache = off` wants a directory of that name. */
    if (key == key_named("cache") && state != NO_SWITCH)
        set_value(reader, key_named("no-cache"), state == OFF ? "on" : NULL);
    else
        set_value(reader, key, key->kind == SWITCH_KEY && state == OFF ? NULL : value);
}

/* As on the command line, a comma separates items even within quotes. An id holds no blank, so
   those separate ids too. */
static void read_list(Reader *reader, const ConfKey *key) {
    AstlVm *vm = reader->vm;
    Position position = position_at(reader, reader->at);
    Words *values = &reader->settings[key - conf_keys];
    size_t before = values->count;
    const char *separators = key->kind == IDS_KEY ? ", \t" : ",";
    for (; !is_at_end(reader); reader->at += *reader->at == ',') {
        char *rest = NULL, *text = arena_text(vm, lasting_arena(vm), read_value(reader, ","));
        for (char *item = strtok_r(text, separators, &rest); item;
             item = strtok_r(NULL, separators, &rest))
            vector_push(vm, values, item + strspn(item, " "));
    }
    if (values->count == before)
        fail_at(vm, position, "'%s' needs a value", key->name);
}

static void read_line(Reader *reader) {
    skip_blanks(reader);
    if (is_at_end(reader) || *reader->at == ';' || strncmp(reader->at, "//", 2) == 0)
        return;
    const ConfKey *key = read_key(reader);
    if (*reader->at != '=') {
        set_value(reader, key, "on");
        return;
    }
    reader->at++;
    skip_blanks(reader);
    if (key->kind >= IDS_KEY)
        read_list(reader, key);
    else
        read_single(reader, key);
}

const Words *read_conf(AstlVm *vm, const char *directory) {
    const char *path = short_path(vm, path_from(vm, directory, CONF_NAME));
    Buffer text = {0};
    if (!read_whole_file(vm, path, &text))
        fail(vm, "cannot read '%s': %s", path, strerror(errno));
    if (text.count && (!decode_text(vm, &text) || strlen(text.items) < text.count))
        fail(vm, "'%s' is neither UTF-8 nor UTF-16; save it as UTF-8", path);
    /* An error is printed from the file's text, after this function has been left. */
    Reader *reader = ARENA_NEW(vm, lasting_arena(vm), Reader);
    *reader = (Reader){vm,
                       {.path = path, .text = text.count ? text.items : "", .length = text.count},
                       .settings = arena_alloc(vm, lasting_arena(vm), KEY_COUNT * sizeof(Words))};
    for (reader->at = reader->file.text; *reader->at; reader->at += *reader->at == '\n') {
        read_line(reader);
        reader->at += strcspn(reader->at, "\n");
    }
    return reader->settings;
}

void add_conf_line(AstlVm *vm, Buffer *text, const char *key, const char *value) {
    bool is_plain = !strpbrk(value, "#\"' \t");
    const char *quote = is_plain ? "" : strchr(value, '"') ? "'" : "\"";
    buffer_format(vm, text, "%s = %s%s%s\n", key, quote, value, quote);
}
