/* Where C's constructs begin and end among the tokens of a text. Macros can hide any part of the
   grammar, so each function gives up, with NO_TOKEN or NO_EXTENT, rather than guess. */
#ifndef ASTL_BASE_EXTENT_H
#define ASTL_BASE_EXTENT_H

#include "base/tokens.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Extent {
    Token first, last;
} Extent;

static const Extent NO_EXTENT = {NO_TOKEN, NO_TOKEN};

static inline bool extent_is_known(Extent extent) {
    return extent.first >= 0 && extent.last >= extent.first;
}

/* The last token of the statement that starts at `first`. */
Token extent_statement_end(const Text *text, Token first);

/* `keyword`, at `token` or before it in the same statement. */
Token extent_keyword(const Text *text, Token token, const char *keyword);

/* The declaration of `name`, to its semicolon. If it declares several names, the part from `name`
   to the end of its initialiser. */
Extent extent_declaration(const Text *text, Token name);

/* The first token of the declaration in which `name` comes first. */
Token extent_declaration_start(const Text *text, Token name);

/* The brace that opens the body of the function called `name`. */
Token extent_function_body(const Text *text, Token name);

/* One of the items between the `separator`s within the brackets that open at `bracket`. */
Extent extent_item(const Text *text, Token bracket, const char *separator, unsigned index);

Extent extent_without_parentheses(const Text *text, Extent extent);

/* Whether every bracket in it has its partner in it. */
bool extent_is_balanced(const Text *text, Extent extent);

/* The one token that spells `name`, as a member or not; NO_TOKEN if there are several. */
Token extent_only_name(const Text *text, Extent extent, const char *name, bool is_member);

#ifdef __cplusplus
}
#endif

#endif
