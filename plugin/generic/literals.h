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

/* `("type_name" token)` */
AstlTree *type_name(Unit &unit, tree type, AstlSiteId parent);
AstlTree *cast_node(Unit &unit, tree type, AstlTree *operand, AstlSiteId site);

#endif
