#include "launchers.h"

#include "base/launch.h"
#include "base/parcel.h"
#include "builds.h"
#include "diagnostics.h"
#include "inputs.h"
#include "opts.h"
#include "toplev.h"

#include <fnmatch.h>
#include <sys/mman.h>

namespace {

bool is_on_node;

const cl_decoded_option *find_option(size_t code) {
    for (unsigned i = save_decoded_options_count; i-- > 0;)
        if (save_decoded_options[i].opt_index == code)
            return &save_decoded_options[i];
    return nullptr;
}

/* What follows `start` in the value of such an argument, or NULL. */
const char *argument(const plugin_name_args &plugin, const char *key, const char *start = "") {
    for (const plugin_argument *given = plugin.argv; given < plugin.argv + plugin.argc; given++)
        if (strcmp(given->key, key) == 0 && given->value && startswith(given->value, start))
            return given->value + strlen(start);
    return nullptr;
}

/* Files that neither a cache nor a node would hand back. */
bool writes_files(const plugin_name_args &plugin, bool can_relay) {
    return argument(plugin, "unit") || argument(plugin, "mutants") ||
           (argument(plugin, "sarif") && !can_relay);
}

bool is_cacheable(const plugin_name_args &plugin) {
    return !writes_files(plugin, argument(plugin, "launch", LAUNCH_RELAY) != nullptr);
}

/* ccache names its file so, whether it passes -o or redirects the output. */
bool is_preprocessing_for_ccache() {
    const cl_decoded_option *output = find_option(OPT_o);
    char real[PATH_MAX];
    return flag_preprocess_only && realpath(output ? output->arg : "/proc/self/fd/1", real) &&
           fnmatch("*cpp_stdout.??????*", lbasename(real), 0) == 0;
}

bool write_all(int descriptor, const char *bytes, size_t length) {
    for (ssize_t count = 0; length > 0; bytes += count, length -= count)
        if ((count = write(descriptor, bytes, length)) < 0)
            return false;
    return true;
}

/* GCC then reads the same bytes. Returns whether there was a parcel among them. */
bool unpack_input() {
    static std::string input;
    char block[1 << 16];
    for (ssize_t count = 0; (count = read(STDIN_FILENO, block, sizeof block)) > 0;)
        input.append(block, count);
    int source = memfd_create("astl", 0);
    bool is_handed_on = source >= 0 && write_all(source, input.data(), input.size()) &&
                        lseek(source, 0, SEEK_SET) == 0 && dup2(source, STDIN_FILENO) >= 0;
    close(source);
    return is_handed_on && parcel_unpack(input.data());
}

/* Upon the words "file not found", icecc drops the node's messages and compiles locally. */
void send_back() {
    fputs("astl: note: this seems to be an Icecream node, so the cause may be a file not found\n",
          stderr);
}

/* Rules see text that the preprocessor drops: comments, blanks and macros as written. */
void add_sources() {
    for (unsigned i = 0; i < LINEMAPS_ORDINARY_USED(line_table); i++)
        if (const char *name =
                LINEMAP_FILE(LINEMAPS_ORDINARY_MAP_AT(line_table, static_cast<int>(i))))
            parcel_add(name);
}

void print_digest() {
    add_sources();
    parcel_add(own_path());
    fprintf(stderr, "%s%016" PRIx64 "\n", DIGEST_PREFIX, parcel_digest());
}

/* Under -g3, the object would name the header that holds the parcel. */
void pack(const plugin_name_args &plugin, const char *path) {
    if (writes_files(plugin, false) || debug_info_level >= DINFO_LEVEL_VERBOSE) {
        report_problem("this compile cannot be sent to another machine");
        return;
    }
    add_sources();
    if (!parcel_write(path))
        report_problem(std::string("cannot write '") + path + "': " + xstrerror(errno));
}

} // namespace

bool start_for_launchers(const plugin_name_args &plugin) {
    if (argument(plugin, "launch", LAUNCH_PROBE))
        fputs(PROBE_ANSWER, stderr);
    if (argument(plugin, "launch", LAUNCH_DIGEST) || argument(plugin, "launch", LAUNCH_PACK))
        parcel_start();
    /* A node compiles its standard input, within a root directory that holds only the compiler. */
    is_on_node = plugin.argc > 0 && !flag_preprocess_only && find_option(OPT_fpreprocessed) &&
                 num_in_fnames == 1 && strcmp(in_fnames[0], "-") == 0 &&
                 access("/proc/self", F_OK) != 0;
    /* Once macros are expanded, the text no longer fits the files. */
    if (!is_on_node || (unpack_input() && find_option(OPT_fdirectives_only)))
        return true;
    fputs("astl: error: the rules and sources did not come with this compile\n", stderr);
    send_back();
    return false;
}

void finish_for_launchers(const plugin_name_args &plugin) {
    if (seen_error()) {
        if (is_on_node)
            send_back();
    } else if (argument(plugin, "launch", LAUNCH_DIGEST)) {
        print_digest();
    } else if (const char *path = argument(plugin, "launch", LAUNCH_PACK)) {
        pack(plugin, path);
    } else if (plugin.argc > 0 && is_preprocessing_for_ccache() &&
               !(argument(plugin, "launch", LAUNCH_KEY) && is_cacheable(plugin))) {
        /* ccache drops the message, and runs the compiler without storing anything. */
        report_problem("ccache cannot know what this compile reads; use 'astl launch ccache'");
    }
}

bool is_on_icecream_node() {
    return is_on_node;
}

/* ccache sets the variable for the compiler that it starts, and distrusts a list with a device. */
void guard_depend_mode(const plugin_name_args &plugin) {
    if (!is_cacheable(plugin) && getenv("CCACHE_DISABLE"))
        add_dependency("/dev/null");
}
