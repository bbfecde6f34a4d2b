/* `X_free` releases what `X_new` returns if two things hold. Most results of `X_new` that stay
 * within a function go to `X_free` last. And hardly any pointer is used again after `X_free` got
 * it, which tells a releaser from a function that merely tends to come last. */
#include "cli/learn/pairs.h"

#include "flow/summaries/declarations.h"
#include "language/runtime/vm.h"
#include "track/domain/bounds.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_CALLS = 3, AGREEING_PERCENT = 80, FINAL_PERCENT = 90 };

/* The second half of a key of Project.uses. For a count of one pair, it is the releaser instead. */
enum { RESULTS, PASSES, LATER_USES };

static size_t count_of(const Project *project, const char *name, uint64_t kind) {
    return KEY(map_get(&project->uses, KEY(name), kind));
}

static size_t count_up(Project *project, const char *name, uint64_t kind) {
    size_t count = count_of(project, name, kind) + 1;
    map_put(project->vm, &project->uses, KEY(name), kind, key_pointer(count));
    return count;
}

void add_use(Project *project, const Words *fields) {
    const char *name = fields->items[1];
    if (strcmp(fields->items[0], ARGUMENT_LINE) == 0) {
        count_up(project, name, PASSES);
        if (fields->items[2][0] == '1')
            count_up(project, name, LATER_USES);
        return;
    }
    count_up(project, name, RESULTS);
    for (size_t i = 2; i < fields->count; i++) {
        size_t first = 2;
        while (fields->items[first] != fields->items[i])
            first++;
        if (first == i && count_up(project, name, KEY(fields->items[i])) == FEWEST_CALLS)
            vector_push(project->vm, &project->results,
                        formatted(project->vm, "%s %s", name, fields->items[i]));
    }
}

static const char *declared_field(AstlVm *vm, const Symbol *function, size_t index) {
    Words fields = split_fields(vm, function->declaration, '\t');
    const char *field = index < fields.count ? fields.items[index] : "";
    vector_free(vm, &fields);
    return field;
}

/* Nobody frees through a pointer to const. */
static bool points_to_writable(const char *type) {
    const char *target = strchr(type, '>'), *size = target ? strchr(target, ':') : NULL;
    return size && size[1 + strspn(size + 1, "0123456789")] != 'c';
}

static bool may_release(Project *project, const Symbol *releaser, size_t argument) {
    AstlVm *vm = project->vm;
    if (releaser->flags)
        return strtoul(declared_field(vm, releaser, DECLARED_RELEASES), NULL, 10) == argument &&
               strcmp(declared_field(vm, releaser, DECLARED_THING), "memory") == 0;
    return !releaser->definition && releaser->declaration &&
           points_to_writable(declared_field(vm, releaser, DECLARED_RESULT + argument));
}

static void give_role(AstlVm *vm, Symbol *function, const char *signature, int acquires,
                      int releases) {
    const char *rest = function->declaration;
    for (int i = 0; i < DECLARED_NAME; i++)
        rest = strchr(rest, '\t') + 1;
    function->declaration =
        symbol(vm, formatted(vm, "%s\tmemory\t%d\t%d\t%s", signature, acquires, releases, rest))
            ->bytes;
    function->flags |= IS_RECORDED;
}

/* `candidate` is ACQUIRER RELEASER:ARGUMENT. */
static void judge(Project *project, const char *candidate) {
    AstlVm *vm = project->vm;
    const char *blank = strchr(candidate, ' '), *colon = strrchr(candidate, ':');
    const char *use = symbol(vm, blank + 1)->bytes;
    Symbol *acquirer =
        symbol_named(project, interned_text(vm, candidate, (size_t)(blank - candidate)));
    Symbol *releaser = symbol_named(project, interned_text(vm, use, (size_t)(colon - blank - 1)));
    Pair pair = {acquirer, releaser, strtoul(colon + 1, NULL, 10),
                 count_of(project, acquirer->name, KEY(use)),
                 count_of(project, acquirer->name, RESULTS)};
    size_t passes = count_of(project, use, PASSES),
           final = passes - count_of(project, use, LATER_USES);
    if (acquirer->flags || acquirer->definition || !acquirer->declaration ||
        !points_to_writable(declared_field(vm, acquirer, DECLARED_RESULT)) ||
        100 * pair.agreeing_calls < AGREEING_PERCENT * pair.calls ||
        100 * final < FINAL_PERCENT * passes || pair.argument > MOST_ACT_ARGUMENTS ||
        !may_release(project, releaser, pair.argument))
        return;
    vector_push(vm, &project->pairs, pair);
    give_role(vm, acquirer, "k*>+", THE_RESULT, NO_POSITION);
    if (!releaser->flags)
        give_role(vm, releaser, "v", NO_POSITION, (int)pair.argument);
}

void infer_pairs(Project *project) {
    sort_words(&project->results);
    for (size_t i = 0; i < project->results.count; i++)
        judge(project, project->results.items[i]);
}
