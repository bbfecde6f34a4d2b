/* host/: puts the parts together behind astl.h, which is this folder's header. It opens, loads,
 * runs and closes a VM.
 *
 * Only this folder knows all parts. It owns the state of each (Core), and registers their builtins
 * and hooks with the language (HOOKS). astl_run_unit has the order in which rules run. A function
 * of astl.h that concerns just one part stands in that part, beside its data. */
#define _GNU_SOURCE /* for MAP_ANONYMOUS */
#include "language/runtime/vm.h"
#include "host/host.h"
#include "language/compile/program.h"

#include "c/quotes.h"
#include "c/spelling.h"
#include "c/vocabulary.h"
#include "findings/finding.h"
#include "flow/summaries/summaries.h"
#include "flow/traversal.h"
#include "flow/unit/unit.h"
#include "language/runtime/convert.h"
#include "language/runtime/limits.h"
#include "language/runtime/regex.h"
#include "language/runtime/stream.h"
#include "language/syntax/rule_file.h"
#include "language/tree/attribution.h"
#include "language/tree/rule_instructions.h"
#include "language/tree/trace.h"
#include "rewrite/rewrites.h"
#include "track/tracker.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static const size_t VALUE_BYTES = MAX_STACK_VALUES * sizeof(Value);
static const size_t FRAME_BYTES = (MAX_CALL_DEPTH + 1) * sizeof(Frame);

/* A VM with the state of each part, in one block. */
typedef struct Core {
    AstlVm vm;
    Graphs graphs;
    Summaries summaries;
    Findings findings;
    TrackerSettings tracker_settings;
    Rewrites rewrites;
} Core;

static const char *intern_for_base(AstlVm *vm, const char *bytes, size_t length) {
    const String *text = pin(vm, intern(vm, bytes, length));
    return text->bytes;
}

static const Hooks HOOKS = {
    .reserved_builtins = (const Native *const[]){reserved_flow_builtins, NULL},
    .builtins = (const Native *const[]){spelling_builtins, effect_builtins, flow_builtins,
                                        report_builtins, tracking_builtins, unit_builtins,
                                        summary_builtins, quote_builtins, NULL},
    .vocabulary = &C_VOCABULARY,
    .execute_for_rule = execute_for_rule,
    .call_id = call_id,
    .parse_quoted_pattern = parse_quoted_pattern,
    .parse_quoted_constructor = parse_quoted_constructor,
    .hidden_nodes = hidden_nodes,
    .place_written_node = place_written_node,
    .note_change = quotes_note_change,
    .begin_rewrite = quotes_begin_rewrite,
    .is_written_as = is_written_as,
};

static bool initialize(AstlVm *vm) {
    GUARD(vm, false);
    vm->names = (Names){.empty = symbol(vm, ""),
                        .astnode = symbol(vm, "astnode"),
                        .branch = symbol(vm, "branch"),
                        .object = symbol(vm, "object"),
                        .open = symbol(vm, "open"),
                        .root = symbol(vm, "root"),
                        .entry = symbol(vm, "entry"),
                        .exit = symbol(vm, "exit"),
                        .call = symbol(vm, "call"),
                        .actual_call = symbol(vm, "actual_call"),
                        .rtn = symbol(vm, "rtn"),
                        .return_ = symbol(vm, "return"),
                        .close_block = symbol(vm, "close_block"),
                        .varinit_end = symbol(vm, "varinit_end"),
                        .t = symbol(vm, "t"),
                        .f = symbol(vm, "f")};
    if (vm->host.shipped_rules)
        vm->host.shipped_rules = arena_text(vm, lasting_arena(vm), vm->host.shipped_rules);
    if (vm->host.plugin)
        vm->host.plugin = arena_text(vm, lasting_arena(vm), vm->host.plugin);
    if (!vm->host.output)
        vm->host.output = stderr;
    vm->graph = pin(vm, dict_new(vm));
    vm->program.descriptions = pin(vm, dict_new(vm));
    vm->output = pin(vm, stream_wrap(vm, TYPE_OSTREAM, "stdout", vm->host.output));
    collect_cycles(vm);
    return true;
}

static void free_vm(AstlVm *vm) {
    mem_free_all(vm);
    mpz_clear(vm->big_result);
    if (vm->stack)
        munmap(vm->stack, VALUE_BYTES + FRAME_BYTES);
    free(vm);
}

/* The stacks are address space only, until a program goes deep. Under AddressSanitizer, calloc
   would make them cost more than a short run. */
AstlVm *astl_open(const AstlHost *host) {
    Core *core = calloc(1, sizeof *core);
    if (!core)
        return NULL;
    AstlVm *vm = &core->vm;
    vm->base.hooks = (BaseHooks){charge_for_block, intern_for_base, locate_failure};
    vm->hooks = HOOKS;
    vm->graphs = &core->graphs;
    vm->graphs->run_tracker = run_tracker;
    vm->graphs->summaries = &core->summaries;
    vm->graphs->attach_summaries = attach_summaries;
    vm->findings = &core->findings;
    vm->tracker_settings = &core->tracker_settings;
    vm->rewrites = &core->rewrites;
    vm->host = *host;
    vm->tracker_settings->budget = DEFAULT_BUDGET;
    allowance_start(vm);
    void *stacks = mmap(NULL, VALUE_BYTES + FRAME_BYTES, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (stacks != MAP_FAILED) {
        vm->stack = stacks;
        vm->frame = vm->frames = (Frame *)(vm->stack + MAX_STACK_VALUES);
    }
    mpz_init(vm->big_result);
    if (vm->stack && initialize(vm))
        return vm;
    free_vm(vm);
    return NULL;
}

/* Frees piece by piece, so that whatever is left over is a leak. */
static size_t leaked_bytes(AstlVm *vm) {
    GUARD(vm, 0);
    release(vm, vm->root);
    program_close(vm);
    trace_close(vm);
    stats_close(vm);
    functions_close(vm);
    findings_close(vm);
    vector_free(vm, &vm->sources);
    map_free(vm, &vm->source_files);
    map_free(vm, &vm->reflections);
    heap_close(vm);
    intern_table_close(vm);
    arena_free(vm, lasting_arena(vm));
    return vm->base.allocator.live_bytes;
}

size_t astl_close(AstlVm *vm) {
    if (!vm)
        return 0;
    streams_close(vm);
    regex_close(vm);
    rewrites_close(vm);
    quotes_close(vm);
    summaries_close(vm);
    size_t leaked = vm->host.checks_leaks ? leaked_bytes(vm) : 0;
    free_vm(vm);
    return leaked;
}

AstlStatus astl_load(AstlVm *vm, const char *const *names, size_t count) {
    GUARD(vm, vm->base.status);
    if (vm->program.files.count)
        fail(vm, "the host loaded rules twice");
    load_rule_files(vm, names, count);
    compile_program(vm);
    return ASTL_OK;
}

bool astl_needs_graph(const AstlVm *vm) {
    return vm->program.mentions_graph || vm->program.machines.count > 0;
}

/* A plain machine enters every body, and so may a rule that walks the graph. */
static bool sees_all_bodies(const Program *program) {
    for (size_t i = 0; i < program->machines.count; i++)
        if (!program->machines.items[i]->tracks_values)
            return true;
    return program->mentions_graph || !program->needs_system_body;
}

/* The shipped libraries' attribution rules only prepare what the checks' machines need. */
static bool has_rules_beyond_libraries(const RuleIndex *index) {
    for (size_t i = 0; i < index->all.count; i++)
        if (!is_shipped_library(index->all.items[i]->code.file))
            return true;
    return false;
}

bool astl_needs_whole_tree(const AstlVm *vm) {
    const Program *program = &vm->program;
    return sees_all_bodies(program) || program->main || program->mentions_root ||
           program->transformation.pre.all.count + program->transformation.post.all.count > 0 ||
           has_rules_beyond_libraries(&program->attribution.pre) ||
           has_rules_beyond_libraries(&program->attribution.post);
}

bool astl_needs_system_body(AstlVm *vm, const char *name) {
    GUARD(vm, true);
    if (sees_all_bodies(&vm->program))
        return true;
    Value argument = object_value(string_of(vm, name));
    Value answer = call_function(vm, vm->program.needs_system_body, &argument, 1);
    bool is_needed = to_boolean(vm, answer);
    release(vm, answer);
    release(vm, argument);
    return is_needed;
}

int astl_exit_code(const AstlVm *vm) {
    return vm->exit_code;
}

/* Either way, `main` gets the list: as its parameter, or as `args`. */
static void run_main(AstlVm *vm, const char *const *arguments, size_t count) {
    const Function *main = vm->program.main;
    if (main->code->parameter_count > 1)
        fail_at(vm, (Position){main->code->file, main->code->offsets[0]},
                "'main' takes one parameter, the list of arguments, or none");
    Value list = object_value(list_new(vm));
    for (size_t i = 0; i < count; i++)
        list_push(vm, list.list, object_value(string_of(vm, arguments[i])));
    release(vm, run_code(vm, main->code, NULL, &list));
    release(vm, list);
}

void prepare_unit(AstlVm *vm, Tree *root) {
    assign(vm, &vm->root, object_value(hold(root)));
    vm->root_is_fixed = true;
    allow_for_unit(vm, container_count(&vm->heap), vm->base.allocator.live_bytes);
    quotes_survey(vm, root);
    link_graph(vm, root);
    run_initializers(vm);
    for (size_t i = 0; i < vm->graphs->summaries->calls.count; i++)
        run_attribution(vm, &vm->program.attribution, vm->graphs->summaries->calls.items[i]);
    run_attribution(vm, &vm->program.attribution, root);
}

AstlStatus astl_run_unit(AstlVm *vm, AstlTree *root, const char *const *arguments, size_t count) {
    GUARD(vm, vm->base.status);
    prepare_unit(vm, root);
    run_machines(vm, root);
    if (vm->program.main)
        run_main(vm, arguments, count);
    run_rewrites(vm, root);
    if (root->source) /* a whole program has its rewrites still to come */
        print_trace(vm, root);
    streams_flush(vm);
    return ASTL_OK;
}

AstlStatus astl_run_script(AstlVm *vm, const char *const *arguments, size_t count) {
    GUARD(vm, vm->base.status);
    if (!vm->program.main)
        fail(vm, "'%s' has no function 'main' to run",
             vm->program.files.count ? vm->program.files.items[0]->path : "");
    allow_for_script(vm);
    run_initializers(vm);
    run_main(vm, arguments, count);
    streams_flush(vm);
    return ASTL_OK;
}
