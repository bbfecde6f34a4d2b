/* What a file becomes under its patches. */
#ifndef ASTL_CLI_REPORTS_PATCHES_H
#define ASTL_CLI_REPORTS_PATCHES_H

#include "base/files.h"

/* Appends the changed text. Sorts the patches, which do not overlap. */
void apply_patches(AstlVm *vm, Bytes original, AstlPatch *patches, size_t count, Buffer *to);

#endif
