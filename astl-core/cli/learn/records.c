#include "cli/learn/records.h"

#include "flow/summaries/file.h"
#include "language/runtime/vm.h"

#include <string.h>
#include <sys/stat.h>

static const char *record(AstlVm *vm, const char *kind, const char *name, const char *fields) {
    Buffer line = {0};
    add_record(vm, &line, formatted(vm, "%s%s", kind, name), fields);
    return intern_buffer(vm, &line);
}

static void add_declarations(Project *project, const char *summary, Map *declared, Words *lines) {
    static const char verb[] = "call ";
    for (const char *at = summary; (at = strstr(at + 1, verb));) {
        if (at[-1] != '\t' && at[-2] != ';')
            continue;
        const char *name = at + strlen(verb);
        name = interned_text(project->vm, name, strcspn(name, " "));
        const Symbol *callee = map_get(&project->symbols_by_name, KEY(name), 0);
        if (callee && callee->declaration && map_add(project->vm, declared, KEY(callee), 0))
            vector_push(project->vm, lines,
                        record(project->vm, DECLARATION_RECORD, name, callee->declaration));
    }
}

/* The counts would make the file change with nearly every edit. */
static void add_pairs(const Project *project, Words *lines) {
    AstlVm *vm = project->vm;
    Buffer fields = {0};
    for (size_t i = 0; i < project->pairs.count; i++) {
        const Pair *pair = &project->pairs.items[i];
        buffer_format(vm, &fields, "%s%s %s %zu", i ? "\t" : "", pair->acquirer->name,
                      pair->releaser->name, pair->argument);
    }
    if (fields.count)
        vector_push(vm, lines, record(vm, PAIRS_RECORD, "", intern_buffer(vm, &fields)));
}

static const char *head_for(AstlVm *rules, Bytes lines) {
    GUARD(rules, NULL);
    return summaries_head(rules, lines);
}

/* A tab sorts before any byte of a key, so sorting the lines sorts the keys. */
bool write_records(Project *project, const char *path) {
    AstlVm *vm = project->vm;
    Words lines = {0};
    Map declared = {0};
    for (size_t i = 0; i < project->exported.count; i++) {
        const Node *node = project->exported.items[i];
        if (!node->summary)
            continue;
        vector_push(vm, &lines, record(vm, FUNCTION_RECORD, node->name, node->summary));
        if (node->is_undone && node->linkage)
            vector_push(vm, &lines, record(vm, UNDONE_RECORD, node->name, ""));
        add_declarations(project, node->summary, &declared, &lines);
    }
    add_pairs(project, &lines);
    sort_words(&lines);
    Buffer body = {0}, file = {0}, old = {0};
    buffer_add_text(vm, &body, "");
    for (size_t i = 0; i < lines.count; i++)
        buffer_add_text(vm, &body, lines.items[i]);
    AstlVm *rules = open_rules(project->runs->job, (AstlHost){0});
    const char *head = head_for(rules, (Bytes){body.items, body.count});
    if (!head)
        fail(vm, "out of memory");
    buffer_format(vm, &file, "%s%s", head, body.items);
    close_rules(project->runs->job, rules);
    struct stat status;
    bool is_same = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                   read_whole_file(vm, path, &old) && old.count == file.count &&
                   memcmp(old.items, file.items, file.count) == 0;
    if (!is_same)
        write_whole_file(vm, path, &(Bytes){file.items, file.count}, 1);
    return !is_same;
}
