#include "system/directory.h"

#include "runtime/error.h"
#include "system/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

Words directory_entries(AstlVm *vm, const char *directory) {
    struct dirent **entries;
    int count = scandir(directory, &entries, NULL, alphasort);
    if (count < 0)
        fail(vm, "cannot read the directory '%s': %s", directory, strerror(errno));
    const char *slash = *base_name(directory) ? "/" : "";
    Words paths = {0};
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            vector_push(vm, &paths, formatted(vm, "%s%s%s", directory, slash, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return paths;
}

const char *suffix_of(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? dot : path + strlen(path);
}
