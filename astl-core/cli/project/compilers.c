#include "cli/project/compilers.h"

#include "base/launch.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

/* What Job.compilers holds for each. */
enum { IS_ASKED, HAS_PLUGIN, VERSION };

/* All that a program prints, or NULL if it fails. */
static const char *output_of(AstlVm *vm, const char **words, size_t count) {
    Buffer output = {0};
    int code = run_program(vm, &(Words){words, count, 0}, NULL, &output);
    return code != 0 ? NULL : output.count ? output.items : "";
}

/* Clang loads any file without complaint, so only the plugin's own answer counts. */
static bool has_plugin(Job *job, const char *compiler) {
    AstlVm *vm = job->vm;
    uint64_t key = KEY(symbol(vm, compiler));
    if (vm->host.plugin && map_add(vm, &job->compilers, key, IS_ASKED)) {
        const char *words[] = {compiler,
                               formatted(vm, "-fplugin=%s", vm->host.plugin),
                               formatted(vm, "-fplugin-arg-astl-launch=%s", LAUNCH_PROBE),
                               "-E",
                               "-xc",
                               "/dev/null"};
        const char *output = output_of(vm, words, COUNT_OF(words));
        if (output && strstr(output, PROBE_ANSWER))
            map_add(vm, &job->compilers, key, HAS_PLUGIN);
    }
    return map_get(&job->compilers, key, HAS_PLUGIN);
}

/* arm-none-eabi-g++ loads the same plugin as arm-none-eabi-gcc. */
static const char *c_driver_of(AstlVm *vm, const char *compiler) {
    const char *pluses = strstr(base_name(compiler), "++");
    if (!pluses || pluses == compiler)
        return compiler;
    const char *ending = strstr(base_name(compiler), "clang") ? "" : pluses[-1] == 'g' ? "cc" : "c";
    return formatted(vm, "%.*s%s%s", (int)(pluses - compiler), compiler, ending, pluses + 2);
}

static void explain_substitute(AstlVm *vm, const char *compiler) {
    const char *version = output_of(vm, (const char *[]){compiler, "--version"}, 2);
    const char *driver = c_driver_of(vm, compiler);
    (void)fprintf(stderr, "astl: note: checking with '%s' in place of '%s', ", default_compiler(vm),
                  driver);
    if (version ? !strstr(version, "Free Software Foundation")
                : !!strstr(base_name(driver), "clang"))
        (void)fputs("which is not GCC and can load no plugin\n", stderr);
    else
        (void)fprintf(stderr,
                      "%s; its target and headers may differ. To build a plugin for it, run "
                      "'make install GCC=%s' in astl's source directory\n",
                      version ? "for which astl has no plugin" : "which cannot be run here",
                      driver);
}

void choose_compilers(Job *job) {
    AstlVm *vm = job->vm;
    const char *forced = getenv("ASTL_GCC");
    Map explained = {0};
    for (size_t i = 0; i < job->compilations.count; i++) {
        const char **compiler = &job->compilations.items[i].compiler;
        bool is_forced = forced && *forced;
        if (!is_forced && has_plugin(job, *compiler))
            continue;
        if (!is_forced && map_add(vm, &explained, KEY(symbol(vm, c_driver_of(vm, *compiler))), 0))
            explain_substitute(vm, *compiler);
        *compiler = NULL;
    }
}

const char *compiler_version(Job *job, const Compilation *compilation) {
    AstlVm *vm = job->vm;
    const char *compiler = compiler_of(vm, compilation);
    uint64_t key = KEY(symbol(vm, compiler));
    if (!map_get(&job->compilers, key, VERSION)) {
        const char *version = output_of(vm, (const char *[]){compiler, "--version"}, 2);
        map_put(vm, &job->compilers, key, VERSION, (void *)(version ? version : ""));
    }
    return map_get(&job->compilers, key, VERSION);
}
