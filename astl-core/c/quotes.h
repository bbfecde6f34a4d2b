/* Patterns written as C, as the rest of the core sees them.
 *
 * GCC has expanded macros and folded constants before a plugin sees the tree, and a pattern should
 * match what a programmer reads. So the parser that reads a quote (reader.h) also reads the source
 * text of the code, into *written* nodes, and ties them to the compiler's (written.h). A quote is
 * matched against those (match.h). It becomes one view in the parse tree (translate.c).
 *
 * AstlVm.quotes is NULL unless the program has a quote, and then none of this costs anything. */
#ifndef ASTL_C_QUOTES_H
#define ASTL_C_QUOTES_H

#include "language/runtime/function.h"
#include "language/runtime/tree.h"

struct Parser;

extern const Native quote_builtins[];

/* C in backticks, as a pattern and as an expression that builds a tree. */
struct Syntax *parse_quoted_pattern(struct Parser *parser);
struct Syntax *parse_quoted_constructor(struct Parser *parser);

/* Reads the code of a translation unit that has a word or an operator of some quote. A node that is
   written otherwise than it was compiled gets a `disguise`. Does nothing the second time. */
void quotes_survey(AstlVm *vm, const Tree *unit);

/* The written nodes below a disguised node that the compiler has left no node for, in source order.
   NULL if there are none. */
const Trees *hidden_nodes(const AstlVm *vm, const Tree *node);

/* Corrects the place of a written node, which has the site of a compiled node around it. */
void place_written_node(const AstlVm *vm, const Tree *node, AstlSiteInfo *site);

/* A rule has changed the node's subtrees, so its text no longer says what it is. */
void quotes_note_change(AstlVm *vm, const Tree *node);

/* Before each transformation rule is tried: forgets which nodes its quotes have matched. */
void quotes_begin_rewrite(AstlVm *vm);

/* Right after such a rule has matched: whether a quote has, in code that reads as the replacement
   already. `!p` matches `$p == NULL`, but is no work for a rule that makes `!$p` of it. */
bool is_written_as(AstlVm *vm, Tree *match, Tree *replacement);

void quotes_close(AstlVm *vm);

#endif
