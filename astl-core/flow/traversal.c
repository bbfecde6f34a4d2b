/* Runs plain state machines over the flow graph, as the report's chapter 8 says. */
#include "flow/traversal.h"
#include "flow/trail.h"
#include "language/tree/stats.h"

/* Stands for the state on entry to the current function, where no `cache` led into one. */
enum { NO_CALLER = INT32_MAX };

/* A call whose callee this path explores. */
typedef struct OpenCall {
    const struct OpenCall *outer;
    struct Summary *summary;
    FlowNode *return_node;
    uint32_t entry_state;
} OpenCall;

/* An instance on its way. */
typedef struct Path {
    Instance *instance; /* owned */
    FlowNode *node;
    uint32_t state;
    uint32_t next_edge;
    bool has_arrived;
    bool is_resumed; /* it took over a callee's exit state, so it is no explorer coming back */
    const OpenCall *call;
    const Trail *trail;
} Path;

/* A later caller, which goes on with each state in which the callee is left. */
typedef struct Waiter {
    Path path; /* at its return node */
    FlowNode *call_node;
} Waiter;

/* What a callee does to one entry state. */
typedef struct Summary {
    VECTOR(uint32_t) exit_states;
    VECTOR(Waiter) waiters;
} Summary;

/* Instances that are related to each other. */
typedef struct Family {
    MachineRun *run;
    AstlVm *vm;
    const Machine *machine;
    VECTOR(Path) paths; /* a stack, for a depth-first order */
    Map visited;
    Map summaries_by_entry;
    VECTOR(Summary *) summaries;
    ObjectVector held; /* nodes, which rules could otherwise free from under us */
} Family;

static uint64_t visit_key(const Path *path) {
    return (uint64_t)(path->call ? path->call->entry_state : NO_CALLER) << 32 | path->state;
}

static const Trail *extend(Family *family, const Trail *trail, TrailKind kind, const FlowNode *node,
                           const char *text) {
    return trail_add(family->vm, &family->run->arena, (Trail){trail, kind, 0, node, text});
}

static const Trail *with_state_change(Family *family, const Trail *trail, const FlowNode *node,
                                      uint32_t from, uint32_t to) {
    if (from == to)
        return trail;
    Buffer text = {0};
    buffer_format(family->vm, &text, "'%s' becomes '%s'", family->machine->states[from]->bytes,
                  family->machine->states[to]->bytes);
    return extend(family, trail, TRAIL_EVENT, node, intern_buffer(family->vm, &text));
}

static void resume(Family *family, const Waiter *waiter, uint32_t exit_state) {
    Path path = waiter->path;
    hold(path.instance);
    path.trail = with_state_change(family, path.trail, waiter->call_node, path.state, exit_state);
    path.state = exit_state;
    vector_push(family->vm, &family->paths, path);
}

static void add_exit_state(Family *family, Summary *summary, uint32_t state) {
    for (size_t i = 0; i < summary->exit_states.count; i++)
        if (summary->exit_states.items[i] == state)
            return;
    vector_push(family->vm, &summary->exit_states, state);
    for (size_t i = summary->waiters.count; i-- > 0;)
        resume(family, &summary->waiters.items[i], state);
}

/* `path` stands at the callee's entry, and is taken. */
static void follow_cached(Family *family, Path path, FlowNode *call_node, FlowNode *return_node) {
    AstlVm *vm = family->vm;
    Summary *summary = map_get(&family->summaries_by_entry, KEY(path.node), path.state);
    if (summary) {
        path.node = return_node;
        path.is_resumed = true;
        vector_push(vm, &summary->waiters, (Waiter){path, call_node});
        for (size_t i = summary->exit_states.count; i-- > 0;)
            resume(family, &vector_last(&summary->waiters), summary->exit_states.items[i]);
        return;
    }
    summary = ARENA_NEW(vm, &family->run->arena, Summary);
    map_put(vm, &family->summaries_by_entry, KEY(path.node), path.state, summary);
    vector_push(vm, &family->summaries, summary);
    path.call =
        arena_copy(vm, &family->run->arena,
                   &(OpenCall){path.call, summary, return_node, path.state}, sizeof(OpenCall));
    path.trail = extend(family, path.trail, TRAIL_CALL, call_node, NULL);
    vector_push(vm, &family->paths, path);
}

static Activation activate(Family *family, const Path *path, String *label) {
    return (Activation){.run = family->run,
                        .instance = path->instance,
                        .node = path->node,
                        .label = label ? label : family->vm->names.empty,
                        .state = path->state,
                        .next_state = path->state,
                        .trail = path->trail};
}

static void run_handlers(Family *family, Activation *activation) {
    activation->stop = ACTION_NONE;
    run_rules(activation, &family->machine->handlers);
}

static void move_on(Family *family, const Path *from, const Activation *activation, Edge edge) {
    Path path = {.instance = hold(activation->instance),
                 .node = edge.to,
                 .state = activation->next_state,
                 .call = from->call,
                 .trail = activation->trail};
    if (edge.label && !from->node->call && from->node->edge_count > 1)
        path.trail = extend(family, path.trail, TRAIL_BRANCH, from->node,
                            ((String *)pin(family->vm, hold(edge.label)))->bytes);
    if (activation->return_node)
        follow_cached(family, path, from->node, activation->return_node);
    else
        vector_push(family->vm, &family->paths, path);
}

/* Runs the rules for the top path's next edge, or for none if its node has no edges. */
static void take_edge(Family *family) {
    AstlVm *vm = family->vm;
    size_t top = family->paths.count - 1;
    Path path = family->paths.items[top];
    Edge edge =
        path.next_edge < path.node->edge_count ? path.node->edges[path.next_edge] : (Edge){0};
    bool is_last = ++family->paths.items[top].next_edge >= path.node->edge_count;
    if (is_last)
        family->paths.count--;
    else
        hold(path.instance);
    if (edge.to && !edge.to->function)
        vector_push(vm, &family->held, hold(edge.to));

    Activation activation = activate(family, &path, hold(edge.label));
    run_rules(&activation, &family->machine->rules);
    if (activation.return_node)
        vector_push(vm, &family->held, &activation.return_node->header);
    if (activation.ends_path && !is_last)
        drop(vm, vector_pop(&family->paths).instance);
    if (!activation.stop && !activation.has_event)
        activation.trail = with_state_change(family, activation.trail, path.node, path.state,
                                             activation.next_state);

    if (activation.stop == ACTION_RETRACT) {
        map_remove(&family->visited, KEY(path.node), visit_key(&path));
    } else if (activation.stop == ACTION_CLOSE) {
        run_handlers(family, &activation);
    } else if (!activation.stop && (!edge.to || activation.ends_path)) {
        activation.state = activation.next_state;
        run_handlers(family, &activation);
    } else if (!activation.stop) {
        move_on(family, &path, &activation, edge);
    }
    drop(vm, activation.instance);
    drop(vm, edge.label);
}

static void arrive(Family *family) {
    Path path = vector_pop(&family->paths);
    if (path.call && path.call->return_node == path.node && !path.is_resumed) {
        add_exit_state(family, path.call->summary, path.state);
        path.call = path.call->outer;
        path.trail = extend(family, path.trail, TRAIL_RETURN, path.node, NULL);
    }
    path.has_arrived = true;
    if (map_add(family->vm, &family->visited, KEY(path.node), visit_key(&path)))
        vector_push(family->vm, &family->paths, path);
    else
        drop(family->vm, path.instance);
}

/* A caller that never got an exit state waits for an endless recursion. */
static void close_summary(Family *family, Summary *summary) {
    for (size_t i = 0; i < summary->waiters.count; i++) {
        Activation activation = activate(family, &summary->waiters.items[i].path, NULL);
        activation.node = summary->waiters.items[i].call_node;
        activation.is_endless_recursion = true;
        if (summary->exit_states.count == 0)
            run_handlers(family, &activation);
        drop(family->vm, activation.instance);
    }
    vector_free(family->vm, &summary->waiters);
    vector_free(family->vm, &summary->exit_states);
}

/* Takes `instance`. */
static void run_family(MachineRun *run, Instance *instance, FlowNode *start, const Trail *trail) {
    AstlVm *vm = run->vm;
    Family family = {.run = run, .vm = vm, .machine = instance->machine};
    vector_push(vm, &family.paths, (Path){.instance = instance, .node = start, .trail = trail});
    while (family.paths.count) {
        if (vector_last(&family.paths).has_arrived)
            take_edge(&family);
        else
            arrive(&family);
    }
    for (size_t i = 0; i < family.summaries.count; i++)
        close_summary(&family, family.summaries.items[i]);
    drop_all(vm, &family.held);
    vector_free(vm, &family.summaries);
    vector_free(vm, &family.paths);
    map_free(vm, &family.summaries_by_entry);
    map_free(vm, &family.visited);
    arena_free(vm, &run->arena);
}

/* In depth-first order, each with a reference. */
static ObjectVector reachable_nodes(AstlVm *vm, FlowNode *start) {
    ObjectVector nodes = {0};
    VECTOR(FlowNode *) pending = {0};
    Map seen = {0};
    vector_push(vm, &pending, start);
    while (pending.count) {
        FlowNode *node = vector_pop(&pending);
        if (!map_add(vm, &seen, KEY(node), 0))
            continue;
        vector_push(vm, &nodes, hold(node));
        for (size_t i = node->edge_count; i-- > 0;)
            vector_push(vm, &pending, node->edges[i].to);
    }
    vector_free(vm, &pending);
    map_free(vm, &seen);
    return nodes;
}

/* A condition may read the variables, so an instance exists before one is created. It waits
   until some rule wants it. */
static void run_local_machine(MachineRun *run, const Machine *machine, FlowNode *start) {
    AstlVm *vm = run->vm;
    ObjectVector nodes = reachable_nodes(vm, start);
    Instance *waiting = NULL;
    for (size_t i = 0; i < nodes.count; i++) {
        FlowNode *node = (FlowNode *)nodes.items[i];
        if (!has_rules_at(vm, &machine->creators, node))
            continue;
        Activation activation = {.run = run,
                                 .instance = waiting ? waiting : instance_new(run, machine, node),
                                 .node = node,
                                 .label = vm->names.empty};
        run_rules(&activation, &machine->creators);
        waiting = activation.is_created ? NULL : activation.instance;
        if (activation.is_created)
            run_family(run, activation.instance, node, activation.trail);
    }
    drop(vm, waiting);
    drop_all(vm, &nodes);
}

void run_machines(AstlVm *vm, Tree *root) {
    const Value *found = dict_find(vm->graph, vm->names.root);
    if (!found || found->type != TYPE_FLOW_NODE)
        return;
    FlowNode *start = retain(*found).node;
    MachineRun run = {.vm = vm, .root = hold(root)};
    Trees *outer = vm->ancestry;
    vm->ancestry = &run.ancestry;
    for (size_t i = 0; i < vm->program.machines.count; i++) {
        const Machine *machine = vm->program.machines.items[i];
        CostSpan span = vm->stats ? begin_cost(vm, COST_OF_MACHINE) : (CostSpan){0};
        run.steps = 0;
        if (machine->tracks_values)
            vm->graphs->run_tracker(&run, machine);
        else if (machine->creators.all.count)
            run_local_machine(&run, machine, start);
        else
            run_family(&run, instance_new(&run, machine, start), start, NULL);
        if (vm->stats)
            end_cost(vm, COST_OF_MACHINE, span, (Account){machine, machine->name->bytes, NULL},
                     run.steps);
    }
    vm->ancestry = outer;
    arena_free(vm, &run.arena);
    map_free(vm, &run.parents);
    map_free(vm, &run.shapes);
    map_free(vm, &run.statics);
    vector_free(vm, &run.ancestry);
    drop(vm, run.root);
    drop(vm, start);
}
