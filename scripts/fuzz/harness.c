/* A libFuzzer harness for each of the core's parsers. The program's name says which. */
#include "base/files.h"
#include "flow/unit/archive.h"
#include "flow/unit/unit.h"
#include "language/runtime/vm.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { STEPS = 20000, MEMORY = 256 << 20 };

static const char *const INPUT = "input.ast";

static void save(const char *before, Bytes bytes, const char *after) {
    FILE *file = fopen(INPUT, "we");
    if (!file || fputs(before, file) < 0 ||
        fwrite(bytes.start, 1, bytes.length, file) != bytes.length || fputs(after, file) < 0 ||
        fclose(file) != 0)
        abort();
}

static void try_rules(AstlVm *vm, Bytes bytes) {
    save("", bytes, "");
    astl_load(vm, &INPUT, 1);
    astl_run_script(vm, NULL, 0);
}

static void try_pattern(AstlVm *vm, Bytes bytes) {
    save("attribution rules { `", bytes, "` -> {} }");
    astl_load(vm, &INPUT, 1);
}

/* With the right checksum, or no change would get past it. */
static void try_unit(AstlVm *vm, Bytes bytes) {
    char head[64];
    (void)snprintf(head, sizeof head, "astl unit %d %016" PRIx64 "\n", UNIT_FORMAT,
                   digest(FIRST_DIGEST, bytes.start, bytes.length));
    save(head, bytes, "");
    astl_read_unit(vm, INPUT);
    astl_dump_graph(vm, vm->host.output);
}

static void try_baseline(AstlVm *vm, Bytes bytes) {
    save("", bytes, "");
    astl_read_baseline(vm, INPUT);
}

static const struct Parser {
    const char *name;
    void (*try)(AstlVm *vm, Bytes bytes);
} PARSERS[] = {{"rules", try_rules},
               {"patterns", try_pattern},
               {"units", try_unit},
               {"baselines", try_baseline}};

static const struct Parser *parser;
static FILE *nowhere;

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer declares it
int LLVMFuzzerInitialize(int *count, char ***words) {
    (void)count;
    for (size_t i = 0; i < COUNT_OF(PARSERS); i++)
        if (strcmp(base_name(**words), PARSERS[i].name) == 0)
            parser = &PARSERS[i];
    nowhere = fopen("/dev/null", "we");
    if (!parser || !nowhere)
        abort();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    AstlVm *vm = astl_open(&(AstlHost){.output = nowhere, .is_sandboxed = true});
    vm->allowance.steps = STEPS;
    vm->allowance.bytes = MEMORY;
    parser->try(vm, (Bytes){(const char *)data, size});
    astl_print_error(vm, nowhere);
    astl_close(vm);
    return 0;
}
