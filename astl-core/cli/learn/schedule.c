/* A function's level is above those of its callees, so all functions of one level can be summarised
 * at once. In a cycle, one callee comes after its caller, and counts as unknown in the first round.
 * The second round then has its summary.
 *
 * A summary is kept under a key made of all that it depends on. So the second round, a copy of an
 * inline function, and the next run all cost nothing unless something differs. */
#include "cli/learn/schedule.h"

#include "cli/learn/memo.h"
#include "cli/learn/targets.h"
#include "cli/project/tasks.h"
#include "cli/project/vm_setup.h"
#include "language/runtime/vm.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A worker's memory grows with each function, and starting one costs as much as a dozen. */
enum { ROUNDS = 2, SMALLEST_SHARE = 16, LARGEST_SHARE = 256 };

static const char NO_SUMMARY[] = "-";

typedef struct Schedule {
    Project *project;
    Memo memo;
    VECTOR(Nodes) levels;
    Nodes pending; /* of one level, each with a key of its own */
    size_t share;  /* of those, for each worker */
    size_t done, total;
} Schedule;

/* ---- Levels -----------------------------------------------------------------------------------
 */

typedef struct Visit {
    Node *node;
    size_t next;
} Visit;

enum { BEING_VISITED = 1, FIRST_LEVEL };

static bool has_work(const Node *node) {
    return node && (node->callees || node->links.count);
}

static void give_level(Schedule *schedule, Node *node) {
    AstlVm *vm = schedule->project->vm;
    node->level = FIRST_LEVEL;
    for (size_t i = 0; i < node->links.count; i++) {
        Node *callee = node->links.items[i].node;
        if (callee && callee != node)
            callee->is_called = true;
        if (callee && callee != node && callee->level >= node->level)
            node->level = callee->level + 1;
    }
    while (schedule->levels.count <= node->level)
        vector_push(vm, &schedule->levels, (Nodes){0});
    vector_push(vm, &schedule->levels.items[node->level], node);
    schedule->total++;
}

static void find_levels(Schedule *schedule, Node *start) {
    Project *project = schedule->project;
    VECTOR(Visit) open = {0};
    for (Node *next = start; next || open.count;) {
        if (has_work(next) && next->level == 0) {
            next->level = BEING_VISITED;
            link_node(project, next);
            vector_push(project->vm, &open, (Visit){next, 0});
        }
        next = NULL;
        Visit *top = open.count ? &vector_last(&open) : NULL;
        if (top && top->next < top->node->links.count)
            next = top->node->links.items[top->next++].node;
        else if (top)
            give_level(schedule, vector_pop(&open).node);
    }
    vector_free(project->vm, &open);
}

/* ---- One function -----------------------------------------------------------------------------
 */

static uint64_t add_text(uint64_t hash, const char *text) {
    return digest(hash, text ? text : "", text ? strlen(text) + 1 : 0);
}

/* The name of a static callee has its unit's in it, and would keep copies apart. */
static uint64_t key_of(const Node *node) {
    const char *texts[] = {node->digest, node->shown_name, node->file, node->result_type};
    uint64_t key = digest(FIRST_DIGEST, &node->sketch->target, sizeof node->sketch->target);
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        key = add_text(key, texts[i]);
    for (size_t i = 0; i < node->links.count; i++) {
        Link link = node->links.items[i];
        uint64_t parts[] = {link.node ? link.node->summary_digest : 0,
                            link.node && link.node->is_unset, is_placeholder(node, link)};
        key = add_text(key, is_recorded(link) ? link.symbol->name : "");
        key =
            digest(add_text(key, link.symbol ? link.symbol->declaration : ""), parts, sizeof parts);
    }
    return key;
}

static Bytes body_of(AstlVm *vm, const Node *node) {
    if (!node->callees)
        return (Bytes){0};
    char *bytes = arena_alloc(vm, lasting_arena(vm), node->length);
    FILE *file = fopen(node->sketch->path, "rb");
    bool is_read = file &&
                   fseek(file, (long)(node->sketch->bodies + node->offset), SEEK_SET) == 0 &&
                   fread(bytes, 1, node->length, file) == node->length;
    if (file)
        (void)fclose(file);
    if (!is_read || strtoull(node->digest, NULL, 16) != digest(FIRST_DIGEST, bytes, node->length))
        fail(vm, "'%s' was changed meanwhile, perhaps by another run of astl", node->sketch->path);
    return (Bytes){bytes, node->length};
}

/* The positions of the links whose acquisitions the function undoes, a tab, and its summary. */
static const char *summary_of(AstlVm *vm, const Node *node) {
    size_t count = 0;
    Callee *callees = arena_alloc(vm, lasting_arena(vm), (node->links.count + 1) * sizeof *callees);
    for (size_t i = 0; i < node->links.count; i++) {
        Link link = node->links.items[i];
        if (is_placeholder(node, link))
            continue;
        callees[count++] = (Callee){.name = link.symbol ? link.symbol->name : "",
                                    .declaration = link.symbol ? link.symbol->declaration : NULL,
                                    .summary = link.node ? link.node->summary : NULL,
                                    .is_recorded = is_recorded(link),
                                    .is_unset = link.node && link.node->is_unset};
    }
    const char *fields =
        summarise(vm, &(Draft){node->shown_name, node->file, node->result_type,
                               node->sketch->target, body_of(vm, node), callees, count});
    Buffer line = {0};
    for (size_t i = 0; node->callees && i < count; i++)
        if (callees[i].is_undone)
            buffer_format(vm, &line, "%zu ", i);
    buffer_format(vm, &line, "\t%s", fields ? fields : NO_SUMMARY);
    return line.items;
}

/* For Summaries.find. */
static const char *find_declaration(AstlVm *vm, const char *key) {
    return symbol_named(vm->graphs->summaries->data, key + strlen(DECLARATION_RECORD))->declaration;
}

/* ---- One level --------------------------------------------------------------------------------
 */

static size_t end_of_share(const Schedule *schedule, size_t index) {
    size_t end = (index + 1) * schedule->share;
    return end < schedule->pending.count ? end : schedule->pending.count;
}

static const char *name_of_task(Job *job, void *data, size_t index) {
    const Schedule *schedule = data;
    return formatted(job->vm, "function %zu of %zu: %s",
                     schedule->done + index * schedule->share + 1, schedule->total,
                     schedule->pending.items[index * schedule->share]->shown_name);
}

static bool print_summaries(AstlVm *vm, const Schedule *schedule, size_t index) {
    GUARD(vm, false);
    for (size_t i = index * schedule->share; i < end_of_share(schedule, index); i++) {
        if (puts(summary_of(vm, schedule->pending.items[i])) < 0 || fflush(stdout) != 0)
            fail(vm, "cannot write a summary: %s", strerror(errno));
    }
    return true;
}

static int work(Job *job, void *data, size_t index) {
    (void)job;
    const Schedule *schedule = data;
    AstlVm *vm = open_vm((AstlHost){0});
    if (!vm)
        return EXIT_TROUBLE;
    vm->graphs->summaries->find = find_declaration;
    vm->graphs->summaries->data = schedule->project;
    bool is_done = print_summaries(vm, schedule, index);
    astl_print_error(vm, stderr);
    return is_done ? EXIT_SUCCESS : EXIT_TROUBLE;
}

static void take_summaries(Job *job, void *data, size_t index, const Outcome *outcome) {
    Schedule *schedule = data;
    (void)fputs(outcome->errors.start, stderr);
    const char *line = outcome->output.start;
    for (size_t i = index * schedule->share; i < end_of_share(schedule, index); i++) {
        const Node *node = schedule->pending.items[i];
        const char *end = strchr(line, '\n');
        if (!end) {
            (void)fprintf(stderr, "astl: error: cannot summarise '%s' (%s)\n", node->shown_name,
                          node->file);
            schedule->project->has_failed = true;
            return;
        }
        remember(&schedule->memo, node->key, interned_text(job->vm, line, (size_t)(end - line)));
        line = end + 1;
    }
}

static void summarise_level(Schedule *schedule, const Nodes *level) {
    Job *job = schedule->project->runs->job;
    Map keys = {0};
    schedule->pending.count = 0;
    for (size_t i = 0; i < level->count; i++) {
        Node *node = level->items[i];
        node->key = key_of(node);
        if (!recall(&schedule->memo, node->key) && map_add(job->vm, &keys, node->key, 0))
            vector_push(job->vm, &schedule->pending, node);
    }
    map_free(job->vm, &keys);
    size_t count = schedule->pending.count, share = count / job->workers + 1;
    share = share < SMALLEST_SHARE ? SMALLEST_SHARE : share;
    schedule->share = share < LARGEST_SHARE ? share : LARGEST_SHARE;
    if (count)
        run_tasks(job, &(Tasks){(count - 1) / schedule->share + 1, schedule, name_of_task, work,
                                take_summaries});
    for (size_t i = 0; i < level->count; i++) {
        Node *node = level->items[i];
        const char *summary = recall(&schedule->memo, node->key);
        for (char *end; summary && *summary != '\t'; summary = end + 1)
            node->links.items[strtoul(summary, &end, 10)].node->is_undone = true;
        summary = summary ? symbol(job->vm, summary + 1)->bytes : NULL;
        bool is_too_large = summary && strcmp(summary, NO_SUMMARY) == 0;
        schedule->project->too_large += is_too_large;
        node->summary = summary && !is_too_large && is_credible(node, summary) ? summary : NULL;
        node->summary_digest = add_text(FIRST_DIGEST, node->summary);
    }
    schedule->done += level->count;
}

void summarise_project(Project *project) {
    Schedule schedule = {.project = project};
    open_memo(&schedule.memo, project->runs);
    for (size_t i = 0; i < project->exported.count; i++)
        find_levels(&schedule, project->exported.items[i]);
    for (size_t i = 0; i < project->pointer_callers.count; i++) {
        link_node(project, project->pointer_callers.items[i]);
        for (size_t k = 0; k < project->pointer_callers.items[i]->links.count; k++) {
            Node *callee = project->pointer_callers.items[i]->links.items[k].node;
            find_levels(&schedule, callee && !callee->callees ? callee : NULL);
        }
    }
    for (size_t i = 0; i < schedule.levels.count; i++)
        for (size_t k = 0; k < schedule.levels.items[i].count; k++)
            schedule.levels.items[i].items[k]->summary_digest = FIRST_DIGEST;
    Nodes needed = {0};
    for (int round = 0; round < ROUNDS && !project->has_failed; round++) {
        schedule.done = project->too_large = 0;
        for (size_t i = 0; i < schedule.levels.count; i++) {
            const Nodes *level = &schedule.levels.items[i];
            needed.count = 0;
            for (size_t k = 0; k < level->count; k++)
                if (level->items[k]->is_called || round == ROUNDS - 1)
                    vector_push(project->vm, &needed, level->items[k]);
            summarise_level(&schedule, &needed);
        }
    }
    close_memo(&schedule.memo);
}
