/* A line is PREFIX, the index, the percent-encoded name and the JSON, between blanks. */
#include "base/relay.h"

#include "base/base.h"
#include "base/files.h"
#include "base/uri.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char PREFIX[] = "astl-relay-1 ";

void relay_results(AstlVm *vm, size_t index, const char *path, const AstlCompileInfo *info) {
    GUARD_VOID(vm);
    Buffer contents = {0};
    const char *file = output_file(vm, path, info->source, info->output, ".sarif");
    if (!read_whole_file(vm, file, &contents))
        fail(vm, "cannot read '%s': %s", file, strerror(errno));
    /* What a rule printed last may lack its line end, so a relayed line need not start one. */
    if (contents.count)
        (void)fprintf(stderr, "%s%zu %s %s", PREFIX, index, percent_encoded(vm, base_name(file)),
                      contents.items);
    vector_free(vm, &contents);
}

bool read_relayed(AstlVm *vm, const char *line, Relayed *relayed) {
    char *end;
    relayed->start = strstr(line, PREFIX);
    if (!relayed->start)
        return false;
    relayed->index = strtoul(relayed->start + strlen(PREFIX), &end, 10);
    const char *json = *end == ' ' ? strchr(end + 1, ' ') : NULL;
    if (!json || json[1] != '{')
        return false;
    relayed->name = path_of_uri(vm, formatted(vm, "%.*s", (int)(json - end - 1), end + 1));
    relayed->contents = formatted(vm, "%s", json + 1);
    return !strchr(relayed->name, '/');
}
