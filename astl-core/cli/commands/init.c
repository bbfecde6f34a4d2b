/* `astl init`: sets a project up, so that `astl check` needs no options. It runs `astl learn` and
 * `astl check` as a user would, and writes into the project only once those have worked. */
#include "base/uri.h"
#include "cli/gate/verdict.h"
#include "cli/project/conf_file.h"
#include "cli/project/database.h"
#include "cli/project/discovery.h"
#include "cli/project/self.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BASELINE_NAME "astl.baseline"

enum { MOST_LISTED_FILES = 10 };

typedef struct Setup {
    Job *job;
    Words arguments; /* the options, as `astl learn` and `astl check` take them */
    Buffer conf;     /* the same, as astl.conf says them */
    bool keeps_baseline;
    const char *baseline, *report; /* drafts in the scratch directory */
} Setup;

/* A link that leads nowhere is the user's too. */
static bool is_taken(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

static void refuse_second_conf(AstlVm *vm, const char *directory) {
    const char *path = path_from(vm, directory, CONF_NAME);
    if (is_taken(path))
        fail(vm,
             "'%s' exists already, and was left as it is. Run 'astl check', or delete it and '%s' "
             "to start anew",
             short_path(vm, path), BASELINE_NAME);
}

/* Relative paths among the options start from the current directory. */
static void move_to(Job *job, const char *top) {
    AstlVm *vm = job->vm;
    if (top == real_path(vm, "."))
        return;
    if (job->rules.count || job->libraries.count)
        fail(vm, "the project starts at '%s'; run 'astl init' with these options there", top);
    if (chdir(top) != 0)
        fail(vm, "cannot enter '%s': %s", top, strerror(errno));
    printf("The project starts at '%s'.\n", top);
}

static void choose_build(Job *job) {
    AstlVm *vm = job->vm;
    Project project = find_project(vm);
    refuse_second_conf(vm, project.top);
    if (!project.builds.count) {
        (void)fputs("astl: error: found no " DATABASE_NAME
                    ", which tells astl how each source is compiled\n",
                    stderr);
        print_database_advice(vm, project.top, stderr);
        exit_rules(vm, EXIT_TROUBLE);
    }
    move_to(job, project.top);
    job->build_directory = project.builds.items[0];
    if (project.builds.count == 1)
        return;
    printf("Found %zu compilation databases, in", project.builds.count);
    for (size_t i = 0; i < project.builds.count; i++)
        printf("%s '%s'", i ? "," : "", project.builds.items[i]);
    puts(".\nTaking the first; '-p BUILD_DIR', or 'build' in " CONF_NAME ", names another.");
}

/* astl.conf is meant to be committed, so it must hold in a checkout elsewhere. */
static const char *portable(AstlVm *vm, const char *path) {
    return strcmp(path, real_path(vm, ".")) == 0 ? "." : short_path(vm, path);
}

static void add_setting(Setup *setup, const char *key, const char *option, const char *value) {
    AstlVm *vm = setup->job->vm;
    add_words(vm, &setup->arguments, (const char *[]){option, value}, 2);
    add_conf_line(vm, &setup->conf, key, portable(vm, value));
}

static void add_list(Setup *setup, const char *key, const Words *values) {
    for (size_t i = 0; i < values->count; i++)
        add_setting(setup, key, formatted(setup->job->vm, "--%s", key), values->items[i]);
}

static void choose_settings(Setup *setup) {
    Job *job = setup->job;
    AstlVm *vm = job->vm;
    buffer_add_text(vm, &setup->conf,
                    "# Options for astl's commands, named as in 'astl check --help'.\n"
                    "# Paths start from this directory, and the command line wins.\n");
    add_words(vm, &setup->arguments,
              (const char *[]){"--no-config", formatted(vm, "-j%zu", job->workers)}, 2);
    add_list(setup, "rules", &job->rules);
    add_list(setup, "path", &job->libraries);
    add_setting(setup, "build", "-p", job->build_directory);
    add_list(setup, "disable", &job->disabled);
    add_list(setup, "exclude", &job->excluded);
    if (job->is_sandboxed) {
        vector_push(vm, &setup->arguments, "--sandbox");
        add_conf_line(vm, &setup->conf, "sandbox", "on");
    }
    add_conf_line(vm, &setup->conf, "learn", "on");
    add_conf_line(vm, &setup->conf, "baseline", BASELINE_NAME);
}

/* The exit code does not tell one unit that fails from a run that fails. The report does. */
static void run_step(const Setup *setup, const char *const *words, size_t count) {
    Words command = {0};
    add_words(setup->job->vm, &command, words, count);
    add_words(setup->job->vm, &command, setup->arguments.items, setup->arguments.count);
    run_self(setup->job, &command);
}

static void learn_and_check(const Setup *setup) {
    Job *job = setup->job;
    printf("Learning from %s of '%s'.\n", counted(job, job->compilations.count, "entry", "entries"),
           database_file(job->vm, job->build_directory));
    run_step(setup, (const char *[]){"learn"}, 1);
    puts("Checking the project as it is today.");
    const char *check[] = {"check",
                           "--learn",
                           "--allow-partial",
                           "--sarif",
                           setup->report,
                           setup->keeps_baseline ? "--baseline" : "--write-baseline",
                           setup->keeps_baseline ? BASELINE_NAME : setup->baseline};
    run_step(setup, check, COUNT_OF(check));
}

/* Whether the check got through any source. `failed` holds those that it did not. */
static bool has_checked_any(Job *job, const Map *failed) {
    Words sources = real_sources(job);
    Verdict verdict;
    open_verdict(&verdict, job, &(VerdictOptions){0}, &sources);
    for (size_t i = 0; i < sources.count; i++)
        if (!is_left_out(&verdict, sources.items[i]) && !map_get(failed, KEY(sources.items[i]), 0))
            return true;
    return false;
}

/* Returns the files that were not checked, or not in full. Fails if nothing was. */
static Words read_failures(const Setup *setup) {
    Job *job = setup->job;
    AstlVm *vm = job->vm;
    json_t *each, *run = value_at(keep_json(job, json_load_file(setup->report, 0, NULL)), "runs.0");
    const char *root = path_of_uri(vm, text_at(run, "originalUriBaseIds." MERGED_BASE ".uri"));
    Words files = {0};
    Map seen = {0}, failed = {0};
    size_t i;
    json_array_foreach(value_at(run, "invocations.0.toolExecutionNotifications"), i, each) {
        const json_t *place = value_at(each, "locations.0.physicalLocation");
        const char *file =
            real_path(vm, file_of_uri(job, root, text_at(place, "artifactLocation.uri")));
        if (!value_at(place, "region"))
            map_add(vm, &failed, KEY(file), 0);
        if (map_add(vm, &seen, KEY(file), 0))
            vector_push(vm, &files, short_path(vm, file));
    }
    if (!run)
        fail(vm, "the check has failed, so nothing was written");
    if (!has_checked_any(job, &failed))
        fail(vm, "no source could be checked, so nothing was written. If headers are generated, "
                 "build the project first");
    return files;
}

/* Learning takes a while, and the file may have appeared meanwhile. */
static void create_file(AstlVm *vm, const char *path, const Buffer *text) {
    FILE *file = fopen(path, "wx");
    if (!file)
        fail(vm, "cannot write '%s': %s", path, strerror(errno));
    bool is_written = fwrite(text->items, 1, text->count, file) == text->count;
    if (fclose(file) == 0 && is_written)
        return;
    int reason = errno;
    unlink(path);
    fail(vm, "cannot write '%s': %s", path, strerror(reason));
}

static void write_files(const Setup *setup) {
    AstlVm *vm = setup->job->vm;
    if (setup->keeps_baseline) {
        create_file(vm, CONF_NAME, &setup->conf);
        puts("\nWrote " CONF_NAME ". " BASELINE_NAME " was there already, and was left as it is.");
        return;
    }
    Baseline baseline = {0};
    Buffer text = {0};
    read_baseline(vm, &baseline, setup->baseline);
    read_whole_file(vm, setup->baseline, &text);
    create_file(vm, BASELINE_NAME, &text);
    create_file(vm, CONF_NAME, &setup->conf);
    printf("\nWrote " CONF_NAME ", and " BASELINE_NAME " with today's %s.\n",
           counted(setup->job, baseline.count, "finding", "findings"));
}

/* They are not excluded, since a later check would then pass without saying what it has skipped. */
static void print_unchecked(Job *job, const Words *files) {
    printf("\n%s could not be checked, for the reasons above:\n",
           counted(job, files->count, "file", "files"));
    for (size_t i = 0; i < files->count && i < MOST_LISTED_FILES; i++)
        printf("  %s\n", escaped(job->vm, files->items[i], true));
    if (files->count > MOST_LISTED_FILES)
        printf("  and %zu more\n", files->count - MOST_LISTED_FILES);
    puts("Until that is mended, 'astl check' exits with 2. If headers are generated, build the\n"
         "project first. To leave a file out, add 'exclude = FILE' to " CONF_NAME ".");
}

static void print_next_steps(void) {
    puts("\nCommit both files. Then, from any directory of the project:\n"
         "  astl check                 shows the findings that are new\n"
         "  astl check FILE            does so for one source or header\n"
         "  astl check --no-baseline   shows today's findings too");
}

static int set_up(Job *job, void *data) {
    (void)data;
    AstlVm *vm = job->vm;
    if (job->operands.count || job->has_own_flags)
        fail(vm, "'astl init' takes no sources; name a build directory with '-p BUILD_DIR'");
    refuse_second_conf(vm, real_path(vm, "."));
    if (!job->build_directory)
        choose_build(job);
    if (!job->rules.count)
        vector_push(vm, &job->rules, "default");
    /* What is wrong with these is said once, and before the long part. */
    read_database(job, job->build_directory);
    close_rules(job, open_rules(job, (AstlHost){0}));
    if (access(".", W_OK) != 0)
        fail(vm, "cannot write '%s': %s", CONF_NAME, strerror(errno));
    Setup setup = {job, .keeps_baseline = is_taken(BASELINE_NAME),
                   .baseline = path_from(vm, job->scratch, BASELINE_NAME),
                   .report = path_from(vm, job->scratch, "report.sarif")};
    choose_settings(&setup);
    learn_and_check(&setup);
    Words unchecked = read_failures(&setup);
    write_files(&setup);
    if (unchecked.count)
        print_unchecked(job, &unchecked);
    print_next_steps();
    return EXIT_SUCCESS;
}

static int start(int count, char **words) {
    return run_job(&(JobCommand){.name = "init",
                                 .run = set_up,
                                 .rules_are_optional = true,
                                 .takes_own_operands = true,
                                 .reads_no_conf = true},
                   count, words);
}

const Command init_command = {
    .name = "init",
    .operands = "[-p BUILD_DIR] [--rules LIST]",
    .summary = "Set a project up, so that 'astl check' needs no options.",
    .details = "It finds compile_commands.json, learns the project's functions, and writes\n"
               "astl.conf and astl.baseline. It overwrites nothing.\n\n"
               "Options:\n"
               "  -p BUILD_DIR           Take this compile_commands.json, and search for none\n"
               "  --rules A,B            Rule files; default.ast if there is none\n"
               "  --path DIR,...         More directories of rule files\n" FILTER_HELP SANDBOX_HELP
                   JOBS_HELP "\n"
               "Examples:\n"
               "  astl init\n"
               "  astl init -p out/debug --rules default,team.ast --exclude third_party\n",
    .run = start,
};
