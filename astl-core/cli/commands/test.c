/* `astl test`: runs rules on samples, and compares what they find with what the comments expect. */
#include "cli/project/database.h"
#include "cli/project/sample.h"
#include "cli/project/tasks.h"
#include "cli/reports/patches.h"
#include "language/runtime/source_text.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const source_suffixes[] = {".c", ".cc", ".cpp", ".cxx"};

typedef struct Found {
    const char *place, *id, *text;
    int line; /* 0 outside the sample */
    bool is_expected;
} Found;

/* Of one sample. */
typedef struct Test {
    Job *job;
    AstlVm *rules;
    Sample sample;
    VECTOR(Found) found;
    VECTOR(AstlPatch) patches;
} Test;

typedef struct Suite {
    Words paths;
    size_t passed, failed, broken;
} Suite;

/* ---- One sample ---------------------------------------------------------------------------- */

static bool is_sample(const Test *test, const char *path) {
    AstlVm *vm = test->job->vm;
    return path && strcmp(real_path(vm, path), real_path(vm, test->sample.path)) == 0;
}

static bool collect(void *data, const AstlFinding *finding) {
    Test *test = data;
    AstlVm *vm = test->job->vm;
    if (!finding->id)
        return true;
    Buffer place = {0};
    add_location(test->rules, &place, finding->where, finding->at_end);
    AstlSiteInfo site = site_of(test->rules, finding->where);
    int line = finding->at_end && site.last.line ? site.last.line : site.caret.line;
    Found found = {formatted(vm, "%s", site.file ? place.items : test->sample.path),
                   formatted(vm, "%s", finding->id), formatted(vm, "%s", finding->text),
                   .line = is_sample(test, site.file) ? line : 0};
    vector_push(vm, &test->found, found);
    vector_free(test->rules, &place);
    if (finding->patch && is_sample(test, finding->patch->file)) {
        vector_push(vm, &test->patches, *finding->patch);
        vector_last(&test->patches).text = formatted(vm, "%s", finding->patch->text);
    }
    return true;
}

static void meet(Test *test, Expectation *expected) {
    for (size_t i = 0; i < test->found.count && !expected->is_met; i++) {
        Found *found = &test->found.items[i];
        if (!found->is_expected && found->line == expected->line &&
            strcmp(found->id, expected->id) == 0 && strstr(found->text, expected->text))
            found->is_expected = expected->is_met = true;
    }
}

/* An expectation without a text takes what the others leave. Returns whether all agree. */
static bool compare_findings(Test *test) {
    Sample *sample = &test->sample;
    for (int has_text = 1; has_text >= 0; has_text--)
        for (size_t i = 0; i < sample->expected.count; i++)
            if ((*sample->expected.items[i].text != '\0') == has_text)
                meet(test, &sample->expected.items[i]);
    bool agree = true;
    for (size_t i = 0; i < sample->expected.count; i++) {
        const Expectation *expected = &sample->expected.items[i];
        const char *quote = *expected->text ? "\"" : "";
        if (!expected->is_met)
            (void)printf("%s:%d: missing: %s%s%s%s%s\n", sample->path, expected->line, expected->id,
                         *quote ? " " : "", quote, expected->text, quote);
        agree &= expected->is_met;
    }
    for (size_t i = 0; i < test->found.count; i++) {
        const Found *found = &test->found.items[i];
        if (!found->is_expected)
            (void)printf("%s: unexpected: %s \"%s\"\n", found->place, found->id, found->text);
        agree &= found->is_expected;
    }
    return agree;
}

static void print_line(const char *title, const char *line) {
    (void)printf("    %s%.*s\n", title, (int)strcspn(line, "\r\n"), *line ? line : "(the end)");
}

/* Returns whether the fixes give SAMPLE.fixed, if there is such a file. */
static bool compare_fixes(Test *test) {
    AstlVm *vm = test->job->vm;
    const char *path = formatted(vm, "%s.fixed", test->sample.path);
    if (access(path, F_OK) != 0)
        return true;
    const SourceFile *wanted = source_file(vm, path);
    if (!wanted->text)
        fail(vm, "cannot read '%s'", path);
    Buffer fixed = {0};
    apply_patches(vm, test->sample.text, test->patches.items, test->patches.count, &fixed);
    size_t at = 0, line = 0;
    while (at < fixed.count && at < wanted->length && fixed.items[at] == wanted->text[at])
        at++;
    if (at == fixed.count && at == wanted->length)
        return true;
    while (line + 1 < wanted->line_count && wanted->line_starts[line + 1] <= at)
        line++;
    size_t start = line ? wanted->line_starts[line] : 0;
    (void)printf("%s:%zu: the fixes give other text\n", path, line + 1);
    print_line("expected: ", wanted->text + start);
    print_line("got:      ", fixed.items + start);
    return false;
}

static const char *with_suffix(AstlVm *vm, const char *path, const char *suffix) {
    return formatted(vm, "%.*s%s", (int)(suffix_of(path) - path), path, suffix);
}

/* A rule file beside the sample goes before any other of that name. */
static const char *find_rules(AstlVm *vm, const char *sample, const char *name) {
    const char *beside = formatted(vm, "%.*s%s%s", (int)(base_name(sample) - sample), sample, name,
                                   strcmp(suffix_of(name), ".ast") == 0 ? "" : ".ast");
    return name[0] != '/' && access(beside, F_OK) == 0 ? beside : name;
}

static void choose_rules(Job *job, const Sample *sample) {
    AstlVm *vm = job->vm;
    for (size_t i = 0; i < sample->rules.count; i++) {
        const char *name = find_rules(vm, sample->path, sample->rules.items[i]);
        vector_push(vm, &job->rules, name);
    }
    if (job->rules.count)
        return;
    const char *twin = with_suffix(vm, sample->path, ".ast");
    if (access(twin, F_OK) != 0)
        fail(vm, "'%s' has no rules: write '%s', add a comment 'astl-rules: LIST', or give --rules",
             sample->path, twin);
    vector_push(vm, &job->rules, twin);
}

/* Runs in a process of its own, so it may change the job. */
static int test_sample(Job *job, void *data, size_t index) {
    const Suite *suite = data;
    Test test = {job, .sample = read_sample(job, suite->paths.items[index])};
    choose_rules(job, &test.sample);
    add_words(job->vm, &job->flags, test.sample.flags.items, test.sample.flags.count);
    add_compilation(job, NULL, test.sample.path, &job->flags);
    test.rules = open_rules(job, (AstlHost){.data = &test, .report = collect, .output = stdout});
    bool compiles = run_rules_on(job, test.rules, &vector_last(&job->compilations));
    close_rules(job, test.rules);
    if (!compiles)
        return EXIT_TROUBLE;
    bool findings_agree = compare_findings(&test), fixes_agree = compare_fixes(&test);
    return findings_agree && fixes_agree ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* ---- All samples --------------------------------------------------------------------------- */

static bool is_source(const char *path) {
    for (size_t i = 0; i < COUNT_OF(source_suffixes); i++)
        if (strcmp(suffix_of(path), source_suffixes[i]) == 0)
            return true;
    return false;
}

/* Links to directories are not followed, since they may form a cycle. */
static void add_directory(AstlVm *vm, Words *paths, const char *directory) {
    Words names = list_directory(vm, directory);
    for (size_t i = 0; i < names.count; i++) {
        if (names.items[i][0] == '.')
            continue;
        const char *path = path_from(vm, directory, names.items[i]);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            add_directory(vm, paths, path);
        else if (is_source(path))
            vector_push(vm, paths, path);
    }
}

static void add_samples(AstlVm *vm, Words *paths, const char *operand) {
    size_t before = paths->count;
    if (access(operand, F_OK) != 0)
        fail(vm, "there is no file or directory '%s'", operand);
    if (is_directory(operand)) {
        add_directory(vm, paths, operand);
    } else if (strcmp(suffix_of(operand), ".ast") != 0) {
        vector_push(vm, paths, operand);
    } else {
        for (size_t i = 0; i < COUNT_OF(source_suffixes); i++) {
            const char *twin = with_suffix(vm, operand, source_suffixes[i]);
            if (access(twin, F_OK) == 0)
                vector_push(vm, paths, twin);
        }
    }
    if (paths->count == before)
        fail(vm, "found no sample for '%s', such as '%s'", operand,
             is_directory(operand) ? path_from(vm, operand, "NAME.c")
                                   : with_suffix(vm, operand, ".c"));
}

static const char *sample_name(Job *job, void *data, size_t index) {
    (void)job;
    return ((const Suite *)data)->paths.items[index];
}

static void show_outcome(Job *job, void *data, size_t index, const Outcome *outcome) {
    Suite *suite = data;
    bool is_broken = outcome->code != EXIT_SUCCESS && outcome->code != EXIT_FAILURE;
    suite->passed += outcome->code == EXIT_SUCCESS;
    suite->failed += outcome->code == EXIT_FAILURE;
    suite->broken += is_broken;
    (void)printf("%s %s\n",
                 is_broken       ? "ERROR"
                 : outcome->code ? "FAIL"
                                 : "PASS",
                 sample_name(job, data, index));
    (void)fwrite(outcome->output.start, 1, outcome->output.length, stdout);
    (void)fflush(stdout);
    (void)fwrite(outcome->errors.start, 1, outcome->errors.length, stderr);
}

static int test_all(Job *job, void *data) {
    Suite *suite = data;
    if (!job->operands.count || job->build_directory)
        fail(job->vm, "'astl test' needs samples, rule files or directories, and takes no '-p'");
    for (size_t i = 0; i < job->operands.count; i++)
        add_samples(job->vm, &suite->paths, job->operands.items[i]);
    run_tasks(job, &(Tasks){.count = suite->paths.count,
                            .data = suite,
                            .name = sample_name,
                            .work = test_sample,
                            .done = show_outcome});
    (void)printf("%zu passed, %zu failed", suite->passed, suite->failed);
    if (suite->broken)
        (void)printf(", %zu could not run", suite->broken);
    (void)putchar('\n');
    return suite->broken ? EXIT_TROUBLE : suite->failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int start(int count, char **words) {
    Suite suite = {0};
    return run_job(&(JobCommand){.name = "test",
                                 .run = test_all,
                                 .data = &suite,
                                 .rules_are_optional = true,
                                 .takes_own_operands = true,
                                 .ignored_keys = "rules build disable exclude trace"},
                   count, words);
}

const Command test_command = {
    .name = "test",
    .operands = "[--rules LIST] PATH... [-- FLAGS]",
    .summary = "Test rules on samples whose comments name the expected findings.",
    .details = "A PATH is a sample, a directory of samples, or NAME.ast with NAME.c beside it.\n\n"
               "Comments in a sample:\n"
               "  // astl-expect: ID \"TEXT\", ...   Findings on this line or, alone, on the next\n"
               "  // astl-rules: A,B               Its rules, if they are not in NAME.ast\n"
               "  // astl-flags: FLAGS             Its compiler flags\n"
               "If there is a file SAMPLE.fixed, the rules' fixes must turn the sample into it.\n\n"
               "Options:\n"
               "  --rules A,B            Rule files for every sample\n"
               "  --path DIR,...         More directories of rule files\n" FILTER_HELP JOBS_HELP
                   SANDBOX_HELP CONF_HELP "\nExamples:\n"
               "  astl test cursor.ast\n"
               "  astl test --rules team.ast samples/ -- -Iinclude\n",
    .run = start,
};
