/* starve SHIPPED_RULES RULES UNIT RUNS: runs the rules on the unit, with one allocation of the core
 * failing each time, at evenly spread points. Link it with --wrap=malloc,realloc,calloc. */
#include "language/runtime/vm.h"

#include <stdlib.h>
#include <string.h>

void *__real_malloc(size_t size), *__real_realloc(void *block, size_t size);
void *__real_calloc(size_t count, size_t size);

static long allocations, failing;
/* Only what bypasses the allocator calls calloc. That is too rare to be hit by chance. */
static long callocs, failing_calloc;

void *__wrap_malloc(size_t size) {
    return ++allocations == failing ? NULL : __real_malloc(size);
}

void *__wrap_realloc(void *block, size_t size) {
    return ++allocations == failing ? NULL : __real_realloc(block, size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return ++callocs == failing_calloc ? NULL : __real_calloc(count, size);
}

static bool ignore(void *data, const AstlFinding *finding) {
    return true;
}

/* Returns the error's message, which lasts until the next call. */
static const char *run(char **words, size_t most_bytes) {
    static char message[MESSAGE_SIZE];
    allocations = callocs = 0;
    AstlVm *vm = astl_open(&(AstlHost){.report = ignore, .output = stdout, .shipped_rules = words[1]});
    if (!vm)
        return "out of memory";
    if (most_bytes)
        vm->allowance.bytes = most_bytes;
    astl_record(vm);
    astl_load(vm, (const char *const *)words + 2, 1);
    astl_run_unit(vm, astl_read_unit(vm, words[3]), NULL, 0);
    strcpy(message, astl_error(vm) ? astl_error(vm)->message : "");
    if (astl_write_sarif(vm, "out.sarif", &(AstlCompileInfo){.source = "a.c"}) != ASTL_OK)
        strcpy(message, astl_error(vm)->message);
    astl_close(vm);
    return message;
}

static void expect_starvation(char **words) {
    const char *message = run(words, 0);
    if (strcmp(message, "out of memory") == 0)
        return;
    printf("allocation %ld or calloc %ld failed, and the error is '%s'\n", failing, failing_calloc,
           message);
    exit(1);
}

int main(int count, char **words) {
    long runs = atol(words[4]);
    if (runs == 0)
        return puts(run(words, 16 << 20)) < 0;
    const char *problem = run(words, 0);
    if (*problem)
        return printf("it fails with enough memory: %s\n", problem), 1;
    long all = allocations, all_callocs = callocs, done = 0;
    for (failing = 1; failing <= all; failing += 1 + all / runs, done++)
        expect_starvation(words);
    for (failing = 0, failing_calloc = 1; failing_calloc <= all_callocs; failing_calloc++, done++)
        expect_starvation(words);
    printf("%ld of %ld allocations made to fail\n", done, all + all_callocs);
}
