/* `astl grep`: the pattern becomes a rule, which the plugin runs. That needs neither a flow graph
 * nor a unit file, so it takes little longer than `gcc -fsyntax-only`. */
#include "base/tokens.h"
#include "c/load.h"
#include "cli/project/database.h"
#include "cli/project/prefilter.h"
#include "cli/project/tasks.h"
#include "findings/finding.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

enum { EXIT_NO_MATCH = 1 };

/* What the rule prints, among whatever GCC does. */
#define SEARCHED "astl-grep-searched\n"
#define FOUND "astl-grep-found "

static const char RULE_FORMAT[] = "attribution rules {\n"
                                  "   `%s` as found_ -> {\n"
                                  "      if (!in_system_header(found_)) {\n"
                                  "         println(\"" FOUND "\", location(as_written(found_)));\n"
                                  "      }\n"
                                  "   }\n"
                                  "}\n"
                                  "sub main { println(\"astl-grep-searched\"); }\n";

typedef struct Hit {
    const char *file;
    long line, column;
} Hit;

typedef struct Grep {
    const char *pattern;
    bool lists_files, is_quiet;
    const char *rule_file;
    Map seen; /* a header's code is in several units, and a macro's argument may be used twice */
    bool has_hits, has_failed;
} Grep;

/* Fails with a caret unless the text is a pattern. Its comments are left out, since a backtick in
   one would end the quote. */
static const char *write_rule(Job *job, const char *pattern, Words *callees) {
    AstlVm *vm = job->vm;
    RuleFile *shown = ARENA_NEW(vm, lasting_arena(vm), RuleFile);
    *shown = (RuleFile){.path = "<pattern>", .text = pattern, .length = strlen(pattern)};
    const Quote *quote = load_pattern(vm, (Position){shown, 0}, pattern, shown->length);
    add_needed_callees(vm, quote->pattern, callees);
    Buffer tokens = {0};
    Text *text = text_of_bytes(vm, pattern, shown->length);
    for (Token token = 0; token <= text_last_token(text); token++) {
        Spelling spelling = text_spelling(text, token);
        buffer_format(vm, &tokens, "%.*s ", (int)spelling.length, spelling.start);
    }
    text_free(text);
    const char *rule = formatted(vm, RULE_FORMAT, tokens.items);
    const char *path = path_from(vm, real_path(vm, job->scratch), "grep.ast");
    write_whole_file(vm, path, &(Bytes){rule, strlen(rule)}, 1);
    return path;
}

static const char *name_of_unit(Job *job, void *data, size_t index) {
    (void)data;
    return job->compilations.items[index].source;
}

static int search_unit(Job *job, void *data, size_t index) {
    AstlVm *vm = job->vm;
    const Grep *grep = data;
    const Compilation *compilation = &job->compilations.items[index];
    Words command = {0};
    Buffer output = {0};
    add_compile_command(vm, compilation, &command);
    vector_push(vm, &command, "-w");
    vector_push(vm, &command, formatted(vm, "-fplugin=%s", vm->host.plugin));
    vector_push(vm, &command, formatted(vm, "-fplugin-arg-astl-rules=%s", grep->rule_file));
    int code = run_program(vm, &command, compilation->directory, &output);
    buffer_add(vm, &output, "", 0);
    if (code == 0 && strstr(output.items, SEARCHED))
        return fputs(output.items, stdout) < 0 ? EXIT_TROUBLE : EXIT_SUCCESS;
    (void)fputs(code ? output.items : "", stderr);
    fail(vm,
         code ? "'%s' does not compile"
              : "GCC did not read '%s'; if it is C or C++, name the language with -x",
         compilation->source);
}

/* Takes `FILE:LINE:COLUMN` apart, in place. */
static bool read_hit(char *location, Hit *hit) {
    long *numbers[] = {&hit->column, &hit->line};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        char *colon = strrchr(location, ':');
        if (!colon)
            return false;
        *numbers[i] = strtol(colon + 1, NULL, 10);
        *colon = '\0';
    }
    hit->file = location;
    return true;
}

static int compare_hits(const void *left, const void *right) {
    const Hit *a = left, *b = right;
    int by_file = strcmp(a->file, b->file);
    long by_place = a->line != b->line ? a->line - b->line : a->column - b->column;
    return by_file ? by_file : (by_place > 0) - (by_place < 0);
}

static bool is_left_out(const Job *job, const char *path) {
    for (size_t i = 0; i < job->excluded.count; i++)
        if (matches_glob(job->vm, job->excluded.items[i], path))
            return true;
    return false;
}

static void print_line(AstlVm *vm, const char *path, const Hit *hit) {
    const SourceFile *file = source_file(vm, path);
    size_t start;
    printf("%s:%ld:%ld:", path, hit->line, hit->column);
    if (offset_of(file, (AstlPoint){(int)hit->line, 1}, &start))
        (void)fwrite(file->text + start, 1, strcspn(file->text + start, "\r\n"), stdout);
    putchar('\n');
}

static void show_hit(Job *job, Grep *grep, const char *directory, const Hit *hit) {
    AstlVm *vm = job->vm;
    const char *real = real_path(vm, directory ? path_from(vm, directory, hit->file) : hit->file);
    const char *path = directory ? short_path(vm, real) : hit->file;
    uint64_t place = grep->lists_files ? 0 : (uint64_t)hit->line << 32 | (uint32_t)hit->column;
    if (is_left_out(job, path) || !map_add(vm, &grep->seen, KEY(symbol(vm, real)), place))
        return;
    grep->has_hits = true;
    if (grep->is_quiet)
        return;
    if (grep->lists_files)
        puts(path);
    else
        print_line(vm, path, hit);
}

static void show_unit(Job *job, void *data, size_t index, const Outcome *outcome) {
    AstlVm *vm = job->vm;
    Grep *grep = data;
    (void)fputs(outcome->errors.start, stderr);
    grep->has_failed |= outcome->code != EXIT_SUCCESS;
    VECTOR(Hit) hits = {0};
    char *rest = NULL, *lines = arena_text(vm, lasting_arena(vm), outcome->output.start);
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        Hit hit;
        if (strncmp(line, FOUND, strlen(FOUND)) == 0 && read_hit(line + strlen(FOUND), &hit))
            vector_push(vm, &hits, hit);
    }
    if (hits.count)
        qsort(hits.items, hits.count, sizeof *hits.items, compare_hits);
    for (size_t i = 0; i < hits.count; i++)
        show_hit(job, grep, job->compilations.items[index].directory, &hits.items[i]);
    vector_free(vm, &hits);
}

static const char *take_pattern(Job *job) {
    Words *operands = &job->operands;
    if (operands->count == 0)
        fail(job->vm, "'astl grep' needs a pattern");
    const char *pattern = operands->items[0];
    memmove(operands->items, operands->items + 1, --operands->count * sizeof *operands->items);
    return pattern;
}

static int search(Job *job, void *data) {
    Grep *grep = data;
    if (job->rules.count)
        fail(job->vm, "'astl grep' takes a pattern, not '--rules'");
    Words callees = {0};
    grep->rule_file = write_rule(job, grep->pattern ? grep->pattern : take_pattern(job), &callees);
    add_inputs(job, "grep");
    if (!job->vm->host.plugin)
        fail(job->vm, "the plugin astl.so was not found");
    leave_out_sources_without(job, &callees);
    run_tasks(job, &(Tasks){job->compilations.count, grep, name_of_unit, search_unit, show_unit});
    if (fflush(stdout) != 0 || ferror(stdout))
        fail(job->vm, "cannot write to standard output");
    if (grep->has_failed && !(grep->is_quiet && grep->has_hits))
        return EXIT_TROUBLE;
    return grep->has_hits ? EXIT_SUCCESS : EXIT_NO_MATCH;
}

static int start(int count, char **words) {
    Grep grep = {0};
    const Option options[] = {{"-e", .value = &grep.pattern},
                              {"-l", .flag = &grep.lists_files},
                              {"-q", .flag = &grep.is_quiet},
                              {0}};
    return run_job(&(JobCommand){.name = "grep",
                                 .options = options,
                                 .run = search,
                                 .data = &grep,
                                 .rules_are_optional = true,
                                 .takes_own_operands = true,
                                 .ignored_keys = "rules disable trace"},
                   count, words);
}

const Command grep_command = {
    .name = "grep",
    .operands = "PATTERN (-p BUILD_DIR [FILE...] | FILE... [-- FLAGS])",
    .summary = "Search for a pattern written as C.",
    .details = "In PATTERN, $name is an expression or a statement, $name... a sequence, and $_\n"
               "anything. Exits with 0 if there is a match, 1 if there is none, 2 on trouble.\n"
               "\n"
               "Options:\n"
               "  -e PATTERN             For a pattern that starts with '-'\n"
               "  -l                     Print only the names of the files\n"
               "  -q                     Print nothing\n"
               "  -p BUILD_DIR           Take sources and flags from its compile_commands.json\n"
               "  --exclude GLOB,...     Leave these files out\n" JOBS_HELP CONF_HELP "\n"
               "Examples:\n"
               "  astl grep 'if ($p) free($p);' src/*.c -- -Iinclude\n"
               "  astl grep 'memset($p, 0, sizeof($p))' -p build\n",
    .run = start,
};
