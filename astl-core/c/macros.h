/* The macros of a unit, and how tightly code holds together once they are expanded. With
 * `#define N 1 + 2`, the text `x * N` looks like a product but is a sum. */
#ifndef ASTL_C_MACROS_H
#define ASTL_C_MACROS_H

#include "base/extent.h"
#include "base/map.h"
#include "c/grammar.h"

/* All the definitions of one name. */
typedef struct Macro {
    struct Macro *earlier;
    const char *definition; /* from behind the name */
    bool is_being_read, has_level;
    Level level; /* the least of all its definitions */
} Macro;

typedef struct Macros {
    AstlVm *vm;
    Map by_name;
} Macros;

/* The caller frees `by_name`. */
Macros macros_of_source(const AstlSource *source);
/* The latest definition, or NULL. */
Macro *find_macro(const Macros *macros, Spelling name);

/* In doubt the level is too low, which can only ask for needless parentheses: `(name) - x` counts
   as a difference, even if `name` is a type. */
Level level_of(const Macros *macros, const Text *text, Extent extent);
/* Whether the macros outside any brackets could be parts of single statements. */
bool has_tame_macros(const Macros *macros, const Text *text, Extent extent);

#endif
