/* Looking for files by their kind. */
#ifndef ASTL_DIRECTORY_H
#define ASTL_DIRECTORY_H

#include "system/process.h"

/* The paths of its entries in sorted order, without hidden ones. Fails if it cannot be read. */
Words directory_entries(AstlVm *vm, const char *directory);

/* Within `path`: from the last dot of its last part, or else its end. */
const char *suffix_of(const char *path);

#endif
