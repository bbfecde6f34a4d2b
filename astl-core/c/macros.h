/* The macros of a unit, by name. */
#ifndef ASTL_C_MACROS_H
#define ASTL_C_MACROS_H

#include "base/map.h"
#include "base/tokens.h"

/* All the definitions of one name. */
typedef struct Macro {
    struct Macro *earlier;
    const char *definition; /* from behind the name */
    bool is_being_read, has_level;
    int level; /* see source/grammar.c */
} Macro;

typedef struct Macros {
    AstlVm *vm;
    Map by_name;
} Macros;

Macros macros_of_source(const AstlSource *source);
/* The latest definition, or NULL. */
Macro *find_macro(const Macros *macros, Spelling name);
void macros_free(Macros *macros);

#endif
