#include "builds.h"

#include "plugin-version.h"

#include <dlfcn.h>
#include <glob.h>

namespace {

/* A package manager that moves a compiler rewrites the prefix in its headers, but not in cc1. */
std::string without_prefix(std::string arguments) {
    static const char option[] = "--prefix=";
    size_t start = arguments.find(option);
    if (start == std::string::npos)
        return arguments;
    start += strlen(option);
    std::string prefix = arguments.substr(start, arguments.find(" -", start) - start);
    for (size_t at = 0; !prefix.empty() && (at = arguments.find(prefix, at)) != std::string::npos;)
        arguments.erase(at, prefix.size());
    return arguments;
}

std::string version_text(const plugin_gcc_version &version) {
    return std::string("GCC ") + version.basever + " (" + version.datestamp + ")";
}

void refuse(const plugin_gcc_version &running) {
    bool is_same_release = version_text(gcc_version) == version_text(running);
    fprintf(stderr,
            "astl: error: this plugin was built for %s, but this is %s%s\n"
            "astl: note: rebuild it in astl's source directory with 'make GCC=COMPILER', naming "
            "this compiler, and install it again\n",
            version_text(gcc_version).c_str(), is_same_release ? "another build of " : "",
            version_text(running).c_str());
}

/* `make install` puts each further plugin into a folder beside this one, named gcc-MAJOR-…. */
std::string pattern_of_other_builds(const plugin_gcc_version &running) {
    char real[PATH_MAX];
    std::string path = realpath(own_path(), real) ? real : "", pattern;
    for (char c : path.substr(0, path.rfind('/')))
        pattern += {'\\', c};
    return pattern + "/gcc-" + std::string(running.basever, strcspn(running.basever, ".")) +
           "-*/astl.so";
}

template <typename Function> Function *function_in(void *library, const char *name) {
    return library ? reinterpret_cast<Function *>(dlsym(library, name)) : nullptr;
}

} // namespace

/* For the plugin that GCC has loaded, to ask of the others. */
extern "C" __attribute__((visibility("default"))) bool
astl_is_built_for(const plugin_gcc_version *running) {
    return is_built_for(*running);
}

/* -fplugin=astl.so names no directory, so ask the loader. */
const char *own_path() {
    Dl_info info = {};
    return dladdr(reinterpret_cast<void *>(&own_path), &info) ? info.dli_fname : "";
}

bool is_built_for(const plugin_gcc_version &running) {
    return version_text(running) == version_text(gcc_version) &&
           strcmp(running.devphase, gcc_version.devphase) == 0 &&
           strcmp(running.revision, gcc_version.revision) == 0 &&
           without_prefix(running.configuration_arguments) ==
               without_prefix(gcc_version.configuration_arguments);
}

int start_other_build(plugin_name_args *plugin, plugin_gcc_version *running) {
    glob_t found = {};
    decltype(plugin_init) *start = nullptr;
    glob(pattern_of_other_builds(*running).c_str(), 0, nullptr, &found);
    for (size_t i = 0; i < found.gl_pathc && !start; i++) {
        void *library = dlopen(found.gl_pathv[i], RTLD_NOW);
        auto *fits = function_in<decltype(astl_is_built_for)>(library, "astl_is_built_for");
        if (fits && fits(running))
            start = function_in<decltype(plugin_init)>(library, "plugin_init");
    }
    globfree(&found);
    if (!start)
        refuse(*running);
    return start ? start(plugin, running) : 1;
}
