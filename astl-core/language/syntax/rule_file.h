/* Finding and reading rule files, with all that they import. */
#ifndef ASTL_RULE_FILE_H
#define ASTL_RULE_FILE_H

#include "base/memory.h"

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

/* Reads and parses each file into Program.files, in the report's order of appearance. */
void load_rule_files(AstlVm *vm, const char *const *names, size_t count);

/* Turns a file's bytes into UTF-8 without a byte-order mark. Returns false if they claim to be
   UTF-16 and are not. */
bool decode_text(AstlVm *vm, Buffer *bytes);

/* Whether it is one of the files under rules/lib. */
bool is_shipped_library(const RuleFile *file);

/* Whether the name ends in ".ast". */
bool has_rule_suffix(const char *name);

#endif
