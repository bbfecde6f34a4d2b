#include "cli/learn/report.h"

#include "findings/json.h"
#include "flow/summaries/body.h"
#include "flow/summaries/declarations.h"
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 12, LINE_WIDTH = 96, FEWEST_UNKNOWN_CALLS = 3 };

typedef struct Entry {
    const char *heading, *name;
    size_t calls;
} Entry;

typedef struct Report {
    Project *project;
    AstlVm *vm;
    VECTOR(Entry) entries;
    Map listed;
} Report;

/* A recorded call within one outcome. */
typedef struct Deed {
    Role role;
    const char *acquired, *released; /* as the summary writes them */
} Deed;

/* The words of a value, and of its label, end at a blank outside parentheses. */
static const char *argument_at(AstlVm *vm, const char *call, int position, size_t number) {
    if (position <= THE_RESULT)
        return position == THE_RESULT    ? formatted(vm, "%%%zu", number)
               : position == NO_ARGUMENT ? ""
                                         : NULL;
    const char *start = call, *end = call;
    for (int word = -2; word <= position && *end; word++) {
        start = end + strspn(end, " ");
        end = start;
        for (int open = 0; *end && (open || *end != ' '); end++)
            open += (*end == '(') - (*end == ')');
        word -= strncmp(start, "as ", strlen("as ")) == 0 ? 2 : 0;
    }
    return interned_text(vm, start, (size_t)(end - start));
}

static Deed read_deed(const Report *report, const char *call, size_t number) {
    AstlVm *vm = report->vm;
    const char *name = call + strlen("call ");
    const Symbol *callee =
        symbol_named(report->project, interned_text(vm, name, strcspn(name, " ")));
    Words fields = split_fields(vm, callee->declaration, '\t');
    Role role = declared_role(vm, fields.items);
    vector_free(vm, &fields);
    return (Deed){role, argument_at(vm, call, role.acquires, number),
                  argument_at(vm, call, role.releases, number)};
}

static void add_entry(Report *report, const Node *node, const char *verb, const char *thing) {
    AstlVm *vm = report->vm;
    const char *heading = symbol(vm, formatted(vm, "%s: %s", thing, verb))->bytes;
    size_t calls = node->linkage ? symbol_named(report->project, node->name)->calls : node->calls;
    if (map_add(vm, &report->listed, KEY(heading), KEY(node)))
        vector_push(vm, &report->entries,
                    (Entry){heading, decoded_word(vm, node->shown_name), calls});
}

static bool mentions(const char *statement, const char *value) {
    const char *found = strstr(statement, value);
    return found && strchr(" )", found[strlen(value)]);
}

/* Whether the caller gets the value, and is the only one to have it. */
static bool is_handed_out(const Words *statements, const char *value) {
    bool is_given = false;
    for (size_t i = 0; i < statements->count; i++) {
        const char *statement = statements->items[i] + strspn(statements->items[i], " ");
        if (strncmp(statement, "keep ", strlen("keep ")) == 0 && mentions(statement, value))
            return false;
        bool is_exit = strncmp(statement, "return ", strlen("return ")) == 0 ||
                       (strncmp(statement, "set ", strlen("set ")) == 0 && strchr(statement, '$'));
        is_given |= is_exit && mentions(statement, value);
    }
    return is_given;
}

/* Many functions free some member on the way. A releaser does so to what it is given, or does
   little else. */
static bool is_given_directly(const char *value, const Node *node) {
    return !strstr(value, "load") || !strstr(node->summary, "runs all");
}

static void read_outcome(Report *report, const Node *node, const char *text) {
    AstlVm *vm = report->vm;
    Words statements = split_fields(vm, text, ';');
    VECTOR(Deed) deeds = {0};
    for (size_t i = 0; i < statements.count; i++) {
        const char *statement = statements.items[i] + strspn(statements.items[i], " ");
        if (strncmp(statement, "call ", strlen("call ")) == 0)
            vector_push(vm, &deeds, read_deed(report, statement, deeds.count + 1));
    }
    for (size_t i = 0; i < deeds.count; i++) {
        Deed deed = deeds.items[i];
        bool is_undone = false;
        for (size_t k = 0; k < deeds.count; k++) {
            const char *own = deed.acquired ? deed.acquired : deed.released;
            const char *other = deed.acquired ? deeds.items[k].released : deeds.items[k].acquired;
            is_undone |= k != i && own && other && strcmp(own, other) == 0;
        }
        if (!deed.role.thing || is_undone)
            continue;
        if (deed.acquired && (deed.acquired[0] != '%' || is_handed_out(&statements, deed.acquired)))
            add_entry(report, node, "acquired by", deed.role.thing);
        else if (deed.released && !deed.acquired && is_given_directly(deed.released, node))
            add_entry(report, node, "released by", deed.role.thing);
    }
    vector_free(vm, &deeds);
    vector_free(vm, &statements);
}

static void read_summary(Report *report, const Node *node) {
    AstlVm *vm = report->vm;
    Words fields = split_fields(vm, node->summary, '\t');
    for (size_t i = SUMMARY_FIELDS; i < fields.count; i++)
        read_outcome(report, node,
                     formatted(vm, "%s;%s", fields.items[COMMON_PART], fields.items[i]));
    if (fields.count == SUMMARY_FIELDS && strcmp(node->shown_name, "main") != 0)
        add_entry(report, node, "ended by", "the program");
    vector_free(vm, &fields);
}

/* A function that gets and gives no pointer cannot hide much. */
static void add_unknown(Report *report, const Symbol *callee) {
    bool is_static = strchr(callee->name, ':') != NULL; /* it is named after its file */
    if (callee->definition || callee->flags || !callee->declaration ||
        callee->calls < FEWEST_UNKNOWN_CALLS || !strstr(callee->declaration, "\tpointer:") ||
        strncmp(callee->name, "__", 2) == 0 || is_static)
        return;
    Words fields = split_fields(report->vm, callee->declaration, '\t');
    const char *name = decoded_word(report->vm, fields.items[DECLARED_NAME]);
    if (strncmp(name, "__", 2) != 0 && strncmp(name, "std::", strlen("std::")) != 0)
        vector_push(report->vm, &report->entries, (Entry){"~", name, callee->calls});
    vector_free(report->vm, &fields);
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    int order = strcmp(a->heading, b->heading);
    if (order || a->calls == b->calls)
        return order ? order : strcmp(a->name, b->name);
    return a->calls < b->calls ? 1 : -1;
}

static void print_list(const Report *report, const Entry *entries, size_t count, bool lists_all) {
    Job *job = report->project->runs->job;
    if (entries->heading[0] == '~')
        printf("\nNothing is known about %s without a body here, which a rule file can declare:\n ",
               counted(job, count, "function", "functions"));
    else
        printf("\n%s %s:\n ", entries->heading, counted(job, count, "function", "functions"));
    size_t shown = lists_all || count < MOST_LISTED ? count : MOST_LISTED;
    for (size_t i = 0, column = 1; i < shown; i++) {
        const char *text =
            formatted(job->vm, " %s (%zu)%s", escaped(job->vm, entries[i].name, true),
                      entries[i].calls, i + 1 < count ? "," : "");
        bool wraps = i > 0 && column + strlen(text) > LINE_WIDTH;
        column = (wraps ? 1 : column) + strlen(text);
        printf("%s%s", wraps ? "\n " : "", text);
    }
    puts(shown < count ? " ..." : "");
}

static void print_pairs(const Project *project) {
    if (!project->pairs.count)
        return;
    puts("\nThese pairs are inferred from use, and are checked wherever the summaries are read.\n"
         "To adopt one for good, copy its line into a rule file. To refuse one, write\n"
         "table refused_pairs += [\"NAME\"]; there, with the first of its two names.");
    for (size_t i = 0; i < project->pairs.count; i++) {
        const Pair *pair = &project->pairs.items[i];
        const char *acquirer = pair->acquirer->name, *releaser = pair->releaser->name;
        printf("  // The result of %s goes to %s at %zu of %zu calls.\n", acquirer, releaser,
               pair->agreeing_calls, pair->calls);
        if (pair->argument == 1)
            printf("  table allocator_pairs += {\"%s\" -> \"%s\"};\n", acquirer, releaser);
        else
            printf("  table allocators += {\"%s\" -> {}}; table deallocators += {\"%s\" -> %zu};\n",
                   acquirer, releaser, pair->argument);
    }
}

void print_report(Project *project, bool lists_all) {
    Job *job = project->runs->job;
    Report report = {.project = project, .vm = project->vm};
    size_t functions = 0, pointers = 0;
    for (size_t i = 0; i < project->exported.count; i++) {
        const Node *node = project->exported.items[i];
        if (!node->summary)
            continue;
        *(node->linkage ? &functions : &pointers) += 1;
        read_summary(&report, node);
    }
    for (size_t i = 0; i < project->symbols.count; i++)
        add_unknown(&report, project->symbols.items[i]);
    printf("Learnt %s and %s from %s.%s\n", counted(job, functions, "function", "functions"),
           counted(job, pointers, "function pointer", "function pointers"),
           counted(job, project->sketch_count, "unit", "units"),
           report.entries.count ? " Each name below has its number of calls." : "");
    if (project->too_large)
        printf("%s too large to summarise.\n",
               counted(job, project->too_large, "function is", "functions are"));
    if (report.entries.count)
        qsort(report.entries.items, report.entries.count, sizeof(Entry), compare_entries);
    for (size_t first = 0, end = 0; first < report.entries.count; first = end) {
        const Entry *entries = report.entries.items;
        while (end < report.entries.count &&
               strcmp(entries[end].heading, entries[first].heading) == 0)
            end++;
        print_list(&report, entries + first, end - first, lists_all);
    }
    print_pairs(project);
}
