/* The entry point: hooks a Compile up to GCC's events and passes. */
#include "builds.h"
#include "compile.h"
#include "diagnostics.h"
#include "inputs.h"
#include "launchers.h"

#define EXPORTED __attribute__((visibility("default")))

EXPORTED int plugin_is_GPL_compatible;

namespace {

/* NULL under -E, and never destroyed after a fatal error: GCC is gone by then. */
Compile *compile;

using Action = void (*)(function *);

template <typename Base> class Pass final : public Base {
  public:
    Pass(opt_pass_type type, const char *name, Action action)
        : Base({type, name, OPTGROUP_NONE, TV_PLUGIN_RUN, 0, 0, 0, 0, 0}, g), action(action) {}

    unsigned execute(function *code) override {
        if (compile)
            action(code);
        return 0;
    }

  private:
    Action action;
};

void add_pass(const char *plugin, opt_pass *pass, pass_positioning_ops position,
              const char *neighbour) {
    register_pass_info info = {pass, neighbour, 1, position};
    register_callback(plugin, PLUGIN_PASS_MANAGER_SETUP, nullptr, &info);
}

void end_compile() {
    if (compile)
        compile->finish();
    delete std::exchange(compile, nullptr);
    blocks_release();
}

/* GCC needs most memory in the passes that follow, so the plugin gives its own back first. */
void run_rules(function *) {
    compile->run();
    if (!compile->records_outcome())
        end_compile();
}

/* A name with a star is left out of GCC's dump files. */
void add_passes(const char *plugin) {
    add_pass(plugin,
             new Pass<gimple_opt_pass>(GIMPLE_PASS, "*astl_statements",
                                       [](function *code) { compile->function_gimplified(code); }),
             PASS_POS_INSERT_BEFORE, "omplower");
    add_pass(plugin,
             new Pass<gimple_opt_pass>(GIMPLE_PASS, "*astl_cfg",
                                       [](function *code) { compile->cfg_built(code); }),
             PASS_POS_INSERT_AFTER, "cfg");
    add_pass(plugin, new Pass<simple_ipa_opt_pass>(SIMPLE_IPA_PASS, "astl", run_rules),
             PASS_POS_INSERT_BEFORE, "*free_lang_data");
}

void start(void *, void *plugin) {
    compile = new Compile(*static_cast<plugin_name_args *>(plugin));
}

/* Under -E and -M no unit starts, but the list of dependencies may be made there. */
void file_entered(void *, void *plugin) {
    static bool is_listed;
    if (flag_preprocess_only && lists_dependencies() && !std::exchange(is_listed, true))
        Compile listing(*static_cast<plugin_name_args *>(plugin));
}

void declaration_parsed(void *declaration, void *) {
    if (compile)
        compile->declaration_parsed(static_cast<tree>(declaration));
}

void function_parsed(void *function, void *) {
    if (compile)
        compile->function_parsed(static_cast<tree>(function));
}

void mark(void *, void *) {
    if (compile)
        compile->mark();
}

void finish(void *, void *plugin) {
    end_compile();
    finish_for_launchers(*static_cast<plugin_name_args *>(plugin));
}

} // namespace

EXPORTED int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version) {
    if (!is_built_for(*version))
        return start_other_build(plugin, version);
    const char *name = plugin->base_name;
    static plugin_info info = {ASTL_VERSION, options_help()};
    register_callback(name, PLUGIN_INFO, nullptr, &info);
    /* Other front ends, and lto1 at the link, have no C to show. */
    if (!lang_GNU_C() && !lang_GNU_CXX())
        return 0;
    blocks_use_huge_pages();
    if (!start_for_launchers(*plugin))
        return 1;
    register_callback(name, PLUGIN_START_UNIT, start, plugin);
    register_callback(name, PLUGIN_INCLUDE_FILE, file_entered, plugin);
    register_callback(name, PLUGIN_FINISH_DECL, declaration_parsed, nullptr);
    register_callback(name, PLUGIN_PRE_GENERICIZE, function_parsed, nullptr);
    register_callback(name, PLUGIN_GGC_MARKING, mark, nullptr);
    register_callback(name, PLUGIN_FINISH, finish, plugin);
    add_passes(name);
    return 0;
}
