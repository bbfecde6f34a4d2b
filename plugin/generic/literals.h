/* Constants, as C would write them. */
#ifndef PLUGIN_GENERIC_LITERALS_H
#define PLUGIN_GENERIC_LITERALS_H

#include "unit.h"

/* A negative number is "unary-" over a literal. If `by_value`, one that fits an int gets no
   suffix, and a null pointer no cast. */
AstlTree *integer_literal(Unit &unit, const widest_int &value, tree type, Within within,
                          bool by_value);
AstlTree *floating_literal(Unit &unit, tree constant, Within within);
AstlTree *string_literal(Unit &unit, tree constant, AstlSiteId site);
AstlTree *string_literal(Unit &unit, const std::string &contents, tree type, AstlSiteId site);
/* Whether an initialiser is a plain row of bytes that GCC keeps in blocks, as it does for `#embed`
   and for a long list. It makes a string of a short one. */
bool read_embedded_bytes(tree list, std::string &bytes);

/* `("type_name" token)` */
AstlTree *type_name(Unit &unit, tree type, AstlSiteId parent);
AstlTree *cast_node(Unit &unit, tree type, AstlTree *operand, AstlSiteId site);

#endif
