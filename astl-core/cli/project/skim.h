/* What a C file includes, defines and names, in all branches of its conditionals at once. */
#ifndef ASTL_CLI_PROJECT_SKIM_H
#define ASTL_CLI_PROJECT_SKIM_H

#include "base/tokens.h"
#include "language/runtime/text.h"

/* Interned and pinned. */
typedef VECTOR(const String *) Identifiers;

/* What a file is read as. Of a system header, only the directives matter. */
typedef enum Role { AS_DECLARATIONS, AS_CODE, AS_SYSTEM_HEADER } Role;

typedef struct Include {
    const char *name;
    bool is_quoted;
    bool is_in_code; /* it brings statements or initialisers */
    bool is_certain; /* it stands in no conditional but the file's guard */
} Include;

/* What `##` makes starts and ends like this. A parameter leaves its side empty. */
typedef struct Paste {
    Spelling start, end;
} Paste;

typedef struct Macro {
    const String *name;
    Identifiers words; /* with `{`, `[` and `=`, which start code */
    VECTOR(Paste) pastes;
    bool has_parameters, leaves_brace_open;
} Macro;

typedef struct Skim {
    VECTOR(Include) includes;
    VECTOR(Macro) macros;
    Identifiers code;         /* the words in its braces, array lengths and initialisers */
    Identifiers declarations; /* its other words */
    bool is_partial;          /* it has a computed include, a trigraph or the like */
} Skim;

/* Changes the bytes, and keeps no pointer into them. */
Skim skim_file(AstlVm *vm, Buffer *bytes, Role role);

#endif
