/* A compiler's fix-it changes part of one line, or inserts a whole one. It cannot delete a line, so
 * one that a patch removes is left empty. */
#ifndef ASTL_REWRITE_LINE_EDITS_H
#define ASTL_REWRITE_LINE_EDITS_H

#include "astl.h"

/* The patch as edits that each lie within a line, or insert a whole one. They live as
   long as the VM. */
void split_into_line_edits(AstlVm *vm, AstlPatch *patch);

#endif
