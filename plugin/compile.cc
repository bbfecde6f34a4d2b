#include "compile.h"

#include "base/relay.h"
#include "builds.h"
#include "diagnostics.h"
#include "inputs.h"
#include "launchers.h"
#include "output.h"
#include "source/definitions.h"
#include "timevar.h"
#include "versions/diagnostics.h"

namespace {

/* Books time under "Client items" in -ftime-report. */
class Timed {
  public:
    explicit Timed(const char *name) {
        if (g_timer)
            g_timer->push_client_item(name);
    }
    Timed(const Timed &) = delete;
    Timed &operator=(const Timed &) = delete;
    ~Timed() {
        if (g_timer)
            g_timer->pop_client_item();
    }
};

const char *const TIMER = "astl";

bool is_same_file(FILE *stream, const struct stat &other) {
    struct stat status = {};
    return stream && fstat(fileno(stream), &status) == 0 && status.st_dev == other.st_dev &&
           status.st_ino == other.st_ino;
}

/* Under -pipe and `-o -`, standard output carries the assembly. */
FILE *output_for_rules() {
    struct stat status = {};
    bool is_taken =
        fstat(STDOUT_FILENO, &status) != 0 || asm_out_file == stdout ||
        (!flag_syntax_only && !S_ISCHR(status.st_mode) && is_same_file(asm_out_file, status));
    return is_taken ? stderr : stdout;
}

/* Under -fsyntax-only, the C++ front end keeps its functions from the call graph. */
void hand_over(tree function) {
    cgraph_node *node = cgraph_node::get(function);
    if (is_cplusplus() && DECL_SAVED_TREE(function) && DECL_STRUCT_FUNCTION(function) &&
        !(node && node->definition))
        cgraph_node::finalize_function(function, true);
}

/* A constructor or destructor may be another name for its twin. */
cgraph_node *body_of(cgraph_node *callee) {
    if (callee->alias && callee->alias_target && DECL_P(callee->alias_target)) {
        if (!callee->analyzed)
            callee->analyze();
        callee = callee->ultimate_alias_target();
    } else if (callee->alias && callee->analyzed) {
        callee = callee->ultimate_alias_target();
    }
    hand_over(callee->decl);
    return callee->definition && !callee->alias && !is_thunk(callee) ? callee : nullptr;
}

/* Other units need its first value, and whether its address is taken here. */
bool is_program_global(tree declaration) {
    return VAR_P(declaration) && TREE_PUBLIC(declaration) && is_global_var(declaration) &&
           !is_in_system_header(declaration);
}

/* -fsyntax-only stops before any CFG is built. Lowering must add no warnings of its own. It is
   costly, so it follows no call into a body that the rules will not see. */
template <typename Test> void lower_functions(const Vector<tree> &parsed, Test needs_body) {
    Override quiet(inhibits_warnings(), true);
    std::for_each(parsed.begin(), parsed.end(), hand_over);
    symtab->state = CONSTRUCTION;
    bitmap_obstack_initialize(nullptr);
    Vector<cgraph_node *> functions;
    cgraph_node *node = nullptr;
    FOR_EACH_DEFINED_FUNCTION(node) {
        if (!node->alias && !is_thunk(node) && DECL_SAVED_TREE(node->decl) &&
            !nested_function_origin(node) && !is_in_system_header(node->decl) &&
            !is_inline_of_header(node->decl))
            functions.push_back(node);
    }
    std::reverse(functions.begin(), functions.end());
    std::unordered_set<cgraph_node *> asked;
    for (size_t i = 0; i < functions.size() && !seen_error(); i++) {
        if (functions[i]->analyzed || !asked.insert(functions[i]).second ||
            !needs_body(functions[i]->decl))
            continue;
        functions[i]->analyze();
        for (cgraph_edge *call = functions[i]->callees; call; call = call->next_callee)
            if (cgraph_node *body = body_of(call->callee))
                functions.push_back(body);
    }
}

} // namespace

Compile::Compile(const plugin_name_args &plugin) {
    Timed timed(TIMER);
    bool is_sound = open(plugin);
    if (!flag_preprocess_only)
        write_results("the compile did not finish");
    if (!is_sound || !load() || flag_preprocess_only)
        return;
    unit = std::make_unique<Unit>(vm);
    bool shows_all = options.dump_tree || serves_any_rules();
    trees = std::make_unique<TreeBuilder>(*unit, shows_all || astl_needs_whole_tree(vm));
    unit->needs_link_names =
        flag_syntax_only || options.units.count > 0 || options.summaries.count > 0;
    watch_macros();
    /* Outside a build, nothing has seen to it that they are up to date. */
    if (flag_syntax_only && options.results.count > 0)
        pass_over_precompiled_headers();
    if (options.dump_graph || options.units.count > 0 || astl_needs_graph(vm))
        graph = std::make_unique<GraphBuilder>(*unit, *trees);
}

bool Compile::open(const plugin_name_args &plugin) {
    char shipped[PATH_MAX];
    AstlHost host = {};
    host.data = this;
    host.report = [](void *data, const AstlFinding *finding) {
        const Compile &compile = *static_cast<Compile *>(data);
        return compile.options.is_quiet || report_finding(compile.unit->sites, *finding);
    };
    bool source_is_stdin = !main_input_filename || !*main_input_filename ||
                           strcmp(main_input_filename, "<stdin>") == 0;
    host.input = source_is_stdin ? nullptr : stdin;
    host.output = output = output_for_rules();
    if (astl_find_shipped_rules(own_path(), shipped, sizeof shipped))
        host.shipped_rules = shipped;
    vm = astl_open(&host);
    if (!vm) {
        report_problem("out of memory");
        return false;
    }
    if (is_on_icecream_node())
        astl_set_sandbox(vm);
    guard_depend_mode(plugin);
    bool is_sound = true;
    for (int i = 0; i < plugin.argc; i++) {
        const plugin_argument &argument = plugin.argv[i];
        if (const char *fault = options_apply(&options, vm, argument.key, argument.value)) {
            report_problem(fault);
            is_sound = false;
        }
    }
    if (options.results.count > 0 && options.rules.count == 0 && options.units.count == 0) {
        report_problem("'-fplugin-arg-astl-sarif' needs '-fplugin-arg-astl-rules'");
        is_sound = false;
    }
    return is_sound && (options.rules.count > 0 || options.dump_tree || options.dump_graph ||
                        options.units.count > 0 || options.makes_mutants);
}

bool Compile::load() {
    astl_load(vm, options.rules.items, options.rules.count);
    add_dependency(own_path());
    for (size_t i = 0; astl_loaded_file(vm, i); i++)
        add_dependency(astl_loaded_file(vm, i));
    for (size_t i = 0; i < options.baselines.count; i++) {
        astl_read_baseline(vm, options.baselines.items[i]);
        add_dependency(options.baselines.items[i]);
    }
    for (size_t i = 0; i < options.summaries.count; i++) {
        astl_read_summaries(vm, options.summaries.items[i]);
        add_dependency(options.summaries.items[i]);
    }
    return !astl_error(vm);
}

/* A fatal error ends GCC without any event, so each compile first replaces its last results by a
   file that says that it has not finished. */
void Compile::write_results(const char *why_not_checked) {
    if (options.results.count == 0)
        return;
    Vector<AstlInput> inputs = files_read();
    for (size_t i = 0; i < options.summaries.count; i++)
        inputs.push_back({options.summaries.items[i], true});
    AstlCompileInfo info = {main_input_filename, aux_base_name, inputs.data(), inputs.size(),
                            why_not_checked};
    for (size_t i = 0; i < options.results.count; i++) {
        astl_write_sarif(vm, options.results.items[i], &info);
        if (options.relays_results && has_run)
            relay_results(vm, i, options.results.items[i], &info);
    }
}

Compile::~Compile() {
    if (vm)
        astl_close(vm);
    options_free(&options);
    forget_texts();
}

bool Compile::is_converting() const {
    return unit && !has_run && !seen_error();
}

void Compile::declaration_parsed(tree declaration) {
    if (!is_converting())
        return;
    Timed timed(TIMER);
    trees->add_declaration(declaration);
    if (options.units.count > 0 && is_program_global(declaration))
        globals.push_back(unit->object(unit->object_id(declaration)));
}

void Compile::function_parsed(tree function) {
    if (!is_converting())
        return;
    Timed timed(TIMER);
    trees->add_function(function, graph != nullptr);
    if (flag_syntax_only && !is_in_system_header(function))
        parsed.push_back(unit->object(unit->object_id(function)));
}

/* A unit file must serve rules that are not known yet. */
bool Compile::serves_any_rules() const {
    return options.dump_graph || (options.units.count > 0 && !options.is_learning);
}

bool Compile::needs_body(tree function) const {
    return serves_any_rules() || !is_in_system_header(function) || !name_of(function) ||
           astl_needs_system_body(vm, qualified_name(function).c_str());
}

void Compile::function_gimplified(function *code) {
    if (!graph || !is_converting())
        return;
    Timed timed(TIMER);
    if (needs_body(code->decl))
        graph->read_statements(code);
}

void Compile::cfg_built(function *code) {
    if (!graph || !is_converting())
        return;
    Timed timed(TIMER);
    graph->read_cfg(code);
}

bool Compile::report_failure() {
    const AstlError *failure = vm ? astl_error(vm) : nullptr;
    if (failure) {
        report_rule_error(*failure);
        problem = failure->message;
    }
    return failure != nullptr;
}

void Compile::run() {
    bool can_run = is_converting();
    if (std::exchange(has_run, true) || report_failure() || !can_run)
        return;
    Timed timed(TIMER);
    for (tree global : globals)
        if (varpool_node::get(global) || TREE_ADDRESSABLE(global))
            graph->read_variable(global);
    AstlTree *root = trees->finish();
    for (size_t i = 0; i < options.units.count; i++)
        astl_write_unit(vm, root, options.units.items[i], aux_base_name);
    if (options.dump_tree)
        astl_dump_tree(vm, root, output);
    if (options.dump_graph)
        astl_dump_graph(vm, output);
    AstlStatus status = options.is_learning ? ASTL_OK
                                            : astl_run_unit(vm, root, options.arguments.items,
                                                            options.arguments.count);
    end_findings();
    astl_print_stats(vm, stderr);
    fflush(output);
    own_errors = errorcount;
    problem.clear();
    if (!report_failure() && status == ASTL_EXITED && astl_exit_code(vm) != 0) {
        problem = "a rule called exit(" + std::to_string(astl_exit_code(vm)) + ")";
        report_problem(problem);
    }
    if (status == ASTL_OK && options.makes_mutants && astl_mutant_counts(vm).matches == 0)
        report_problem("no matching transformation rule found");
}

void Compile::finish() {
    if (graph && is_converting() && flag_syntax_only)
        lower_functions(parsed, [this](tree function) { return needs_body(function); });
    run();
    if (!vm)
        return;
    Timed timed(TIMER);
    if (problem.empty() && (errorcount > own_errors || sorrycount > 0))
        problem = "it does not compile";
    bool had_failed = astl_error(vm) != nullptr;
    write_results(problem.empty() ? nullptr : problem.c_str());
    if (!had_failed)
        report_failure();
    for (size_t i = 0; !options.is_quiet && astl_rule_warning(vm, i); i++)
        report_rule_warning(*astl_rule_warning(vm, i));
}

void Compile::mark() const {
    if (unit)
        unit->mark();
}
