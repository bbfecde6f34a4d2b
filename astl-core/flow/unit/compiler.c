/* Getting a unit from GCC. */
#include "flow/unit/unit.h"
#include "language/runtime/vm.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool astl_find_plugin(const char *binary, char *path, size_t size) {
    static const char *const places[] = {"astl.so", "../lib/astl/astl.so"};
    char real[PATH_MAX];
    if (!realpath(binary, real))
        return false;
    int length = (int)(base_name(real) - real);
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if ((size_t)snprintf(path, size, "%.*s%s", length, real, places[i]) < size &&
            access(path, R_OK) == 0)
            return true;
    return false;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* How many words to leave out, from this one on. */
static size_t unwanted_words(const char *flag) {
    static const char *const with_value[] = {"-o", "-MF", "-MT", "-MQ", "-MJ", "-aux-info"};
    static const char *const alone[] = {"-c", "-S", "-E", "-M", "-MM", "-MD", "-MMD", "-MG", "-MP"};
    static const char *const starts[] = {"-fplugin-arg-astl-",
                                         "-Wp,-MD,",
                                         "-Wp,-MMD,",
                                         "-save-temps",
                                         "-fdump-",
                                         "--coverage",
                                         "-ftest-coverage",
                                         "-fstack-usage",
                                         "-fcallgraph-info",
                                         "-fopt-info",
                                         "-fsave-optimization-record",
                                         "-fdiagnostics-format="};
    for (size_t i = 0; i < COUNT_OF(with_value); i++)
        if (starts_with(flag, with_value[i]))
            return strcmp(flag, with_value[i]) == 0 ? 2 : 1;
    for (size_t i = 0; i < COUNT_OF(alone); i++)
        if (strcmp(flag, alone[i]) == 0)
            return 1;
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (starts_with(flag, starts[i]))
            return 1;
    if (!starts_with(flag, "-fplugin="))
        return 0;
    const char *plugin = base_name(flag + strlen("-fplugin="));
    return strcmp(plugin, "astl") == 0 || strcmp(plugin, "astl.so") == 0;
}

void add_reading_flags(AstlVm *vm, Words *to, const char *const *flags, size_t count) {
    for (size_t i = 0; i < count;) {
        size_t unwanted = unwanted_words(flags[i]);
        if (!unwanted)
            vector_push(vm, to, flags[i]);
        i += unwanted ? unwanted : 1;
    }
}

/* `make` leaves the name in a file beside the plugin. */
const char *default_compiler(AstlVm *vm) {
    const char *compiler = getenv("ASTL_GCC");
    if (compiler && *compiler)
        return compiler;
    Buffer text = {0};
    if (vm->host.plugin)
        read_whole_file(vm, path_from(vm, parent_of(vm, vm->host.plugin), "astl.compiler"), &text);
    compiler =
        text.count ? formatted(vm, "%.*s", (int)strcspn(text.items, "\n"), text.items) : "gcc";
    vector_free(vm, &text);
    return compiler;
}

const char *compiler_of(AstlVm *vm, const Compilation *compilation) {
    return compilation->compiler ? compilation->compiler : default_compiler(vm);
}

void add_compile_command(AstlVm *vm, const Compilation *compilation, Words *command) {
    const char *source = compilation->source;
    vector_push(vm, command, compiler_of(vm, compilation));
    add_words(vm, command, compilation->flags.items, compilation->flags.count);
    vector_push(vm, command, "-fsyntax-only");
    /* GCC hands the bare name on to the compiler proper, which would read it as a response file. */
    if (*base_name(source) == '@')
        add_words(vm, command, (const char *[]){"-c", "-dumpbase", "source"}, 3);
    /* GCC would take these names for an option or a response file. */
    vector_push(vm, command, strspn(source, "-@") ? path_from(vm, ".", source) : source);
}

bool compile_unit(AstlVm *vm, const Compilation *compilation, const char *path, Buffer *problem) {
    if (!vm->host.plugin) {
        buffer_format(vm, problem, "cannot compile '%s': the plugin astl.so was not found",
                      compilation->source);
        return false;
    }
    Words command = {0};
    add_compile_command(vm, compilation, &command);
    vector_push(vm, &command, formatted(vm, "-fplugin=%s", vm->host.plugin));
    vector_push(vm, &command, formatted(vm, "-fplugin-arg-astl-unit=%s", path));
    unlink(path);
    int code = run_program(vm, &command, compilation->directory, problem);
    vector_free(vm, &command);
    if (code == 0 && access(path, R_OK) == 0) {
        vector_free(vm, problem);
        return true;
    }
    if (code == 0 || !problem->count)
        buffer_format(vm, problem,
                      "GCC made no unit of '%s'; if it is C or C++, name the language with -x",
                      compilation->source);
    while (vector_last(problem) == '\n' && problem->count > 1)
        problem->items[--problem->count] = '\0';
    return false;
}
