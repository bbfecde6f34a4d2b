/* The compiler's entry: from Program.files to the rest of the Program. */
#ifndef ASTL_COMPILE_PROGRAM_H
#define ASTL_COMPILE_PROGRAM_H

#include "astl.h"

void compile_program(AstlVm *vm);
void program_close(AstlVm *vm);

#endif
