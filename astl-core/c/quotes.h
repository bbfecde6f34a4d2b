/* c/: C as it is written, and quotes, the patterns and constructors that are written in C.
 *
 * GCC has expanded macros and folded constants before a plugin sees the tree, but a pattern should
 * match what a programmer reads, and a patch must edit just that. So the parser that reads a quote
 * also reads the source text, into *written* nodes, and the alignment pairs those with the
 * compiler's. Searches and patches both use this parser and this alignment.
 *
 * Three things hold at all times:
 *
 * - The parser sees text that has not been preprocessed, and may misread it. What it says counts
 *   only where the compiler's tree agrees. Text that it cannot read is no error: the compiled nodes
 *   just stay without it.
 * - The compiler's tree keeps its shape. Written nodes stand beside it, and live as long as the VM.
 * - Text is parsed only on demand. AstlVm.quotes is NULL until a program has a quote, calls
 *   `as_written` or makes a patch, and until then none of this costs anything.
 *
 * Read written.h, parser.h and align.h first. A quote is then loaded (load.h), becomes one view in
 * the rule's parse tree (quote_syntax.c) and is matched (match.h). Patches also need macros.h and
 * written_match.h. spelling.h and vocabulary.h stand alone. This header has what the rest of the
 * core calls. */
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
