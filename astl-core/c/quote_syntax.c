/* From a quote to the parse tree of patterns and constructors. */
#include "c/load.h"
#include "c/quotes.h"
#include "c/shapes.h"
#include "language/syntax/parser.h"

#include <string.h>

typedef struct Translation {
    Parser *parser;
    AstlVm *vm;
    const Quote *quote;
} Translation;

typedef const Quote *Loader(AstlVm *vm, Position start, const char *text, size_t length);

static Translation start_translation(Parser *parser, Loader *load) {
    const Lexer *lexer = &parser->lexer;
    Position start = {lexer->file, lexer->token.start + 1};
    const Quote *quote = load(lexer->vm, start, lexer->file->text + start.offset,
                              lexer->token.end - 1 - start.offset);
    advance(parser);
    return (Translation){parser, lexer->vm, quote};
}

static Syntax *over(const Translation *translation, SyntaxKind kind, Syntax *first) {
    uint32_t offset = first ? first->offset : translation->quote->start.offset;
    return make(translation->parser, kind, offset, first);
}

static Syntax *constant_for(const Translation *translation, const void *object) {
    return make_constant(translation->parser, translation->quote->start.offset,
                         object_value(object));
}

static Syntax *name_of_hole(const Translation *translation, const Tree *hole) {
    return make_named(translation->parser, SYNTAX_NAME,
                      offset_in_rules(translation->vm, translation->quote, hole),
                      hole->children[0]->name, NULL);
}

static Function *pinned_native(AstlVm *vm, const Native *native, const void *data) {
    return pin(vm, native_new(vm, native, data));
}

/* ---- Patterns ------------------------------------------------------------------------------- */

static Syntax *any_sequence(const Translation *translation) {
    return over(translation, SYNTAX_SPLICE, over(translation, SYNTAX_ANY, NULL));
}

static Syntax *list_of_items(const Translation *translation, Syntax *items) {
    return make(translation->parser, SYNTAX_ITEMS, translation->quote->start.offset, NULL, items);
}

/* [?..., [name, [sequence...], ...], ?...] tries each solution in turn. */
static Syntax *some_solution(const Translation *translation) {
    Chain holes = {0}, solutions = {0};
    for (size_t i = 0; i < translation->quote->hole_count; i++) {
        const Hole *hole = &translation->quote->holes[i];
        Syntax *name = name_of_hole(translation, hole->first_use);
        chain_add(&holes, hole->is_sequence
                              ? list_of_items(translation, over(translation, SYNTAX_SPLICE, name))
                              : name);
    }
    chain_add(&solutions, any_sequence(translation));
    chain_add(&solutions, list_of_items(translation, holes.first));
    chain_add(&solutions, any_sequence(translation));
    return list_of_items(translation, solutions.first);
}

static Syntax *pattern_over(const Translation *translation, const char *operators,
                            Syntax *subnodes) {
    Chain terms = {0};
    for (size_t length; (length = strcspn(operators, " ")) > 0;
         operators += length + strspn(operators + length, " "))
        chain_add(&terms, constant_for(translation, symbol_of(translation->vm, operators, length)));
    return make(translation->parser, SYNTAX_PATTERN, translation->quote->start.offset, terms.first,
                subnodes);
}

/* What the rule index needs to know. It also has a sequence if the quote has one at its top. */
static Syntax *outline(const Translation *translation) {
    const Tree *top = translation->quote->pattern;
    /* The function that a match must call; a member's name does not count. */
    const String *callee = may_be_macro(top) ? callee_name(top) : NULL;
    Chain subnodes = {0};
    if (callee)
        chain_add(&subnodes,
                  pattern_over(translation, "identifier", constant_for(translation, callee)));
    for (size_t i = 0; i < top->arity; i++)
        if (has_name(top->children[i], "$..."))
            chain_add(&subnodes, any_sequence(translation));
    return pattern_over(translation, matched_operators(translation->vm, translation->quote),
                        subnodes.first);
}

Syntax *parse_quoted_pattern(Parser *parser) {
    Translation translation = start_translation(parser, load_pattern);
    Syntax *view = make(parser, SYNTAX_VIEW, translation.quote->start.offset - 1,
                        some_solution(&translation), outline(&translation));
    view->value = object_value(pinned_native(translation.vm, &quote_matcher, translation.quote));
    return view;
}

/* ---- Constructors --------------------------------------------------------------------------- */

static Syntax *fitted(const Translation *translation, const Native *fit, const Tree *hole,
                      Syntax *extra) {
    Syntax *name = name_of_hole(translation, hole);
    name->next = extra;
    return make(translation->parser, SYNTAX_CALL, name->offset,
                constant_for(translation, pinned_native(translation->vm, fit, NULL)), name);
}

static Syntax *constructor(const Translation *translation, Tree *node, bool is_statement) {
    if (node->is_token)
        return constant_for(translation, node);
    if (has_name(node, "$"))
        return fitted(translation, is_statement ? &hole_as_statement : &hole_as_expression, node,
                      NULL);
    if (has_name(node, "$..."))
        return over(translation, SYNTAX_SPLICE, name_of_hole(translation, node));
    if (has_name(node, "expression_statement") && has_name(node->children[0], "$"))
        return constructor(translation, node->children[0], true);
    if (has_name(node, "type_name") && node->arity == 2)
        return fitted(translation, &hole_as_type, node->children[0],
                      constant_for(translation, node->children[1]->text));
    Chain subnodes = {0};
    for (size_t i = 0; i < node->arity; i++)
        chain_add(&subnodes, constructor(translation, node->children[i], holds_statement(node, i)));
    return make_named(translation->parser, SYNTAX_TREE,
                      offset_in_rules(translation->vm, translation->quote, node), node->name,
                      subnodes.first);
}

Syntax *parse_quoted_constructor(Parser *parser) {
    Translation translation = start_translation(parser, load_constructor);
    return constructor(&translation, translation.quote->pattern, false);
}
