/* Result files by way of standard error, which a compiler cache stores and replays. The plugin
 * prints each as one line, and `astl launch` takes that out and writes the file. */
#ifndef ASTL_BASE_RELAY_H
#define ASTL_BASE_RELAY_H

#include "astl.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Prints the file that astl_write_sarif wrote for `path`, the `index`th `sarif=` argument. */
void relay_results(AstlVm *vm, size_t index, const char *path, const AstlCompileInfo *info);

typedef struct Relayed {
    const char *start; /* within the line; what stands before it is another's */
    size_t index;
    const char *name; /* without a directory */
    const char *contents;
} Relayed;

/* False for any other line. The texts live as long as the VM. */
bool read_relayed(AstlVm *vm, const char *line, Relayed *relayed);

#ifdef __cplusplus
}
#endif

#endif
