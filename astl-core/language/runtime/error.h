/* Errors. One ends the run: it unwinds to the function of astl.h that the host called. */
#ifndef ASTL_ERROR_H
#define ASTL_ERROR_H

#include "astl.h"

#include <setjmp.h>

/* A byte of a rule file. */
typedef struct Position {
    const struct RuleFile *file; /* NULL for no place */
    uint32_t offset;
} Position;

enum { MOST_CALLERS = 16, MESSAGE_SIZE = 4096, CALLER_TEXT_SIZE = 160 };

/* Needs no allocation, so that running out of memory can be reported too. */
typedef struct Failure {
    AstlError error;
    Position position;
    char message[MESSAGE_SIZE];
    AstlCaller callers[MOST_CALLERS];
    char caller_texts[MOST_CALLERS][CALLER_TEXT_SIZE];
} Failure;

/* At the instruction that is running, if any, with the call stack. */
_Noreturn void fail(AstlVm *vm, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void fail_at(AstlVm *vm, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Ends the run without an error. */
_Noreturn void exit_rules(AstlVm *vm, int code);

AstlRulePlace place_of(Position position);
/* `FILE:LINE:COLUMN: KIND: TEXT`, and the source line with a caret. */
void print_at(Position position, const char *kind, const char *text, FILE *to);

/* Opens each function of astl.h that can fail, and returns `failure` from it if anything does.
   None of them is called while another is active, so one jump buffer serves. */
#define GUARD(vm, failure)                 \
    do {                                   \
        if ((vm)->status != ASTL_OK)       \
            return failure;                \
        if (setjmp((vm)->on_failure) != 0) \
            return failure;                \
    } while (0)
#define GUARD_VOID(vm) GUARD(vm, )

#endif
