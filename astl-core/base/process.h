/* Running other programs, without a shell. */
#ifndef ASTL_BASE_PROCESS_H
#define ASTL_BASE_PROCESS_H

#include "base/memory.h"

/* Owns none of its strings. */
typedef VECTOR(const char *) Words;

void add_words(AstlVm *vm, Words *to, const char *const *words, size_t count);
/* By their bytes. */
void sort_words(Words *words);

/* Splits a command at blanks, with a shell's quotes and backslashes but no expansion. The words
   live as long as the VM. Returns false if a quote is not closed. */
bool split_words(AstlVm *vm, const char *command, Words *to);

enum { NO_EXIT_CODE = -1 };

/* Runs a program in `directory` (NULL for the current one) on an empty input, and appends all that
   it prints. Returns its exit code. If it cannot start or is killed, that is appended too, and the
   result is NO_EXIT_CODE. */
int run_program(AstlVm *vm, const Words *command, const char *directory, Buffer *output);
/* Likewise, but its standard error and any such failure go to `errors`. */
int run_program_apart(AstlVm *vm, const Words *command, const char *directory, Buffer *output,
                      Buffer *errors);

#endif
