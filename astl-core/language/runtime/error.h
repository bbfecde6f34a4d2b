/* Where in the rules an error stands, and how it is shown. `fail` itself is in base/base.h. */
#ifndef ASTL_RUNTIME_ERROR_H
#define ASTL_RUNTIME_ERROR_H

#include "base/base.h"

#include <sys/types.h>

typedef struct RuleFile {
    const char *path; /* as messages show it */
    const char *text; /* valid UTF-8 outside comments; ends in a NUL */
    size_t length;
    dev_t device;
    ino_t inode;
    uint32_t number; /* in the order of loading */
    bool is_shipped;
    bool is_implied;            /* the printer, where only patches need it: nobody imported it */
    struct Syntax *definitions; /* only while loading */
} RuleFile;

/* A byte of a rule file. */
typedef struct Position {
    const RuleFile *file; /* NULL for no place */
    uint32_t offset;
} Position;

enum { MOST_CALLERS = 16, CALLER_TEXT_SIZE = 160 };

/* Needs no allocation, so that running out of memory can be reported too. */
typedef struct Failure {
    AstlError error;
    Position position;
    AstlCaller callers[MOST_CALLERS];
    char caller_texts[MOST_CALLERS][CALLER_TEXT_SIZE];
} Failure;

/* For BaseHooks. */
void locate_failure(AstlVm *vm);
_Noreturn void fail_at(AstlVm *vm, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Ends the run without an error. */
_Noreturn void exit_rules(AstlVm *vm, int code);

AstlRulePlace place_of(Position position);
/* `FILE:LINE:COLUMN: KIND: TEXT`, and the source line with a caret. */
void print_at(Position position, const char *kind, const char *text, FILE *to);

#endif
