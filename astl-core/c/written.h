/* Code as it is written, beside code as it was compiled.
 *
 * A written node is a tree with the operators of docs/tree.md, and "sizeof". A macro or enumerator
 * is an identifier there, and a use of a function-like macro is a call. Only expressions and uses
 * of macros are aligned: the compiler's statements are faithful. */
#ifndef ASTL_C_WRITTEN_H
#define ASTL_C_WRITTEN_H

#include "base/extent.h"
#include "base/map.h"
#include "c/grammar.h"
#include "c/quotes.h"
#include "c/shapes.h"

typedef struct CodeFile {
    const char *path;      /* interned; NULL for a quote */
    const Text *text;      /* NULL if the file cannot be read */
    VECTOR(Token) anchors; /* the tokens that some quote has too, in order */
} CodeFile;

typedef struct Written {
    Tree *tree;
    Tree *compiled; /* what the compiler made of it, or NULL if that is no node */
    const struct Written *parent;
    const CodeFile *file;
    Extent extent; /* with the parentheses around it */
    Token caret;
} Written;

/* The declarations that can be named at some place, the innermost last. Each is an identifier. */
typedef Trees Visible;

/* A node that a quote has matched for the transformation rule that is being tried. */
typedef struct QuotedMatch {
    const Tree *node;
    Tree *form;            /* what was matched for it */
    const char *objection; /* why a patch could lose something, or NULL */
} QuotedMatch;

typedef struct Quotes {
    AstlVm *vm;
    VECTOR(CodeFile *) files;
    Map files_by_path;
    VECTOR(const String *) anchors;
    Map nodes;   /* by node and Relation */
    Map parsed;  /* what was parsed for patches, by file and place_key */
    Map globals; /* identifiers by source and name */
    VECTOR(Trees *) hidden_lists;
    bool has_patterns, has_changes;
    VECTOR(QuotedMatch) matches;
} Quotes;

typedef enum Relation {
    WRITTEN_AS, /* a Written: for a written node its own, else that of the text that it came from */
    OWN_TEXT,   /* a Written within that one, without what the compiler has dropped around it */
    IS_READ,    /* it lies in code whose text has been read */
    IS_UNREADABLE,
    IS_SURVEYED,
    IS_CHANGED,
    HIDES, /* Trees */
} Relation;

/* Made on first use. */
Quotes *quotes_of(AstlVm *vm);

static inline void *related(const Quotes *quotes, const Tree *node, Relation relation) {
    return map_get(&quotes->nodes, KEY(node), relation);
}

static inline Written *written_at(const Quotes *quotes, const Tree *node) {
    return related(quotes, node, WRITTEN_AS);
}

static inline bool mark(Quotes *quotes, const Tree *node, Relation relation) {
    return map_add(quotes->vm, &quotes->nodes, KEY(node), relation);
}

static inline bool extents_equal(Extent left, Extent right) {
    return left.first == right.first && left.last == right.last;
}

static inline bool extent_holds(Extent extent, Token token) {
    return extent.first <= token && token <= extent.last;
}

/* Without the parentheses around it. */
static inline Extent bare_extent(const Written *written) {
    return extent_without_parentheses(written->file->text, written->extent);
}

/* NULL unless the node is a written one. */
const Written *own_writing(const AstlVm *vm, const Tree *node);
/* NULL unless the node is written, or aligned with a written one and not changed since. */
const Written *writing_of(const Quotes *quotes, const Tree *node);

/* The node itself, or its OWN_TEXT if it has one and has not changed. */
Tree *own_text(const Quotes *quotes, Tree *node);

/* The tokens of a source file, read once. */
const CodeFile *code_file(Quotes *quotes, const char *path);
/* Those of a quote, or of any other bytes. */
CodeFile *new_code_file(Quotes *quotes, const char *bytes, size_t length);
/* Code that has this token is read by quotes_survey. */
void add_anchor(Quotes *quotes, const String *token);
bool has_anchor(const CodeFile *file, Extent extent);

#endif
