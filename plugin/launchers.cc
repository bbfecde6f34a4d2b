#include "launchers.h"

#include "diagnostics.h"
#include "inputs.h"
#include "opts.h"
#include "system/parcel.h"
#include "toplev.h"

#include <sys/mman.h>

namespace {

/* ccache does not trust its list of a compile's files if one of them is a device. */
const char *const UNTRUSTED_FILE = "/dev/null";

bool is_for_ccache, is_for_icecream, is_on_node;
bool is_cacheable;
const char *output_path;
int standard_output = -1;

const cl_decoded_option *find_option(size_t code) {
    for (unsigned i = save_decoded_options_count; i-- > 0;)
        if (save_decoded_options[i].opt_index == code)
            return &save_decoded_options[i];
    return nullptr;
}

bool has_argument(const plugin_name_args &plugin, const char *key) {
    return std::any_of(plugin.argv, plugin.argv + plugin.argc,
                       [key](const plugin_argument &given) { return strcmp(given.key, key) == 0; });
}

const char *argument_that_writes(const plugin_name_args &plugin) {
    for (const char *key : {"unit", "mutants", "sarif"})
        if (has_argument(plugin, key))
            return key;
    return nullptr;
}

/* ccache names its file so, whether it passes -o or redirects the output. */
bool is_file_of_ccache(const char *path) {
    char real[PATH_MAX];
    return realpath(path ? path : "/proc/self/fd/1", real) && strstr(lbasename(real), "cpp_stdout");
}

bool write_all(int descriptor, const char *bytes, size_t length) {
    for (ssize_t count = 0; length > 0; bytes += count, length -= count)
        if ((count = write(descriptor, bytes, length)) < 0)
            return false;
    return true;
}

/* GCC then reads what stood before the parcel. Returns whether there was one. */
bool take_parcel_from_input() {
    static std::string input;
    char block[1 << 16];
    for (ssize_t count = 0; (count = read(STDIN_FILENO, block, sizeof block)) > 0;)
        input.append(block, count);
    size_t length = parcel_unpack(input.data(), input.size());
    int source = memfd_create("astl", 0);
    if (source < 0 || !write_all(source, input.data(), length) || lseek(source, 0, SEEK_SET) != 0 ||
        dup2(source, STDIN_FILENO) < 0)
        report_problem(std::string("cannot hand the source on to GCC: ") + xstrerror(errno));
    close(source);
    return length < input.size();
}

/* Rules see text that the preprocessor drops: comments, blanks and macros as written. */
void add_sources() {
    for (unsigned i = 0; i < LINEMAPS_ORDINARY_USED(line_table); i++)
        if (const char *name =
                LINEMAP_FILE(LINEMAPS_ORDINARY_MAP_AT(line_table, static_cast<int>(i))))
            parcel_add(name);
}

void write_line_marker(FILE *to, const char *path) {
    fprintf(to, "# 1 \"%s\"\n", strpbrk(path, "\"\\\n") ? UNTRUSTED_FILE : path);
}

/* ccache's direct mode watches the files that line markers name, and its preprocessor mode hashes
   the text. It caches nothing that mentions the assembler's directive to read a file; where it is
   told to overlook that, the text differs each time. */
void write_for_ccache(FILE *to, const char *plugin_path) {
    parcel_add(plugin_path);
    for (size_t i = 0; parcel_item(i); i++)
        if (parcel_item(i)->bytes)
            write_line_marker(to, parcel_item(i)->name);
    add_sources();
    fprintf(to, "/* astl read %016" PRIx64 " */\n", parcel_digest());
    if (is_cacheable)
        return;
    timespec now = {};
    clock_gettime(CLOCK_REALTIME, &now);
    write_line_marker(to, UNTRUSTED_FILE);
    fprintf(to,
            "/* astl writes files: .inc"
            "bin \"%ld %ld %ld\" */\n",
            static_cast<long>(getpid()), static_cast<long>(now.tv_sec), now.tv_nsec);
}

} // namespace

void detect_launchers(const plugin_name_args &plugin) {
    const char *writer = argument_that_writes(plugin);
    is_cacheable = !writer || (strcmp(writer, "sarif") == 0 && has_argument(plugin, "relay"));
    bool keeps_macros = find_option(OPT_fdirectives_only) != nullptr;
    if (!flag_preprocess_only) {
        if (!find_option(OPT_fpreprocessed) || num_in_fnames != 1 || strcmp(in_fnames[0], "-") != 0)
            return;
        /* A node compiles within a root directory that holds only the compiler. */
        is_on_node = (keeps_macros && take_parcel_from_input()) || access("/proc/self", F_OK) != 0;
        return;
    }
    output_path = find_option(OPT_o) ? find_option(OPT_o)->arg : nullptr;
    is_for_ccache = is_file_of_ccache(output_path);
    /* Once macros are expanded, the text no longer fits the files, so nothing is sent. */
    is_for_icecream = !output_path && keeps_macros && getenv("_ICECC_SAFEGUARD");
    if (!is_preprocessing_for_launcher())
        return;
    parcel_start();
    if (!output_path)
        standard_output = dup(STDOUT_FILENO);
}

bool is_preprocessing_for_launcher() {
    return is_for_ccache || is_for_icecream;
}

void finish_for_launchers(const char *plugin_path) {
    /* Upon the words "file not found", icecc drops the node's messages and compiles locally. */
    if (is_on_node && seen_error())
        fputs("astl: note: on an Icecream node, the cause may be a file not found\n", stderr);
    if (!is_preprocessing_for_launcher() || seen_error())
        return;
    FILE *to = output_path ? fopen(output_path, "a") : fdopen(standard_output, "a");
    if (to && is_for_ccache) {
        write_for_ccache(to, plugin_path);
    } else if (to) {
        add_sources();
        parcel_write(to);
    }
    if (!to || ferror(to) || fclose(to) != 0)
        report_problem(std::string("cannot add to the preprocessed source: ") + xstrerror(errno));
}

bool is_on_icecream_node() {
    return is_on_node;
}

bool prepare_for_node(const plugin_name_args &plugin, AstlVm *vm) {
    const char *writer = argument_that_writes(plugin);
    if (writer)
        report_problem(std::string("an Icecream node cannot send back the files of '") + writer +
                       "='");
    astl_set_sandbox(vm);
    return !writer;
}

/* ccache sets the variable for the compiler that it starts. */
void guard_depend_mode() {
    if (!is_cacheable && getenv("CCACHE_DISABLE"))
        add_dependency(UNTRUSTED_FILE);
}
