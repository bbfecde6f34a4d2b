#include "c/load.h"

#include "base/files.h"
#include "c/equivalents.h"
#include "c/parser.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { LONGEST_QUOTE = 500 };

/* Of all expressions but those that give a truth value. */
#define VALUE_OPERATORS                                                                          \
    "identifier integer_constant floating_constant string_literal function_call [] . -> "        \
    "pointer_dereference address_of unary- ~ prefix++ prefix-- postfix++ postfix-- "             \
    "cast_expression compound_literal conditional_expression statement_expression , = += -= *= " \
    "/= %= <<= >>= &= ^= |= | ^ & << >> + - * / %"

static uint32_t token_offset(const Quote *quote, const Text *text, Token token) {
    Token last = text_last_token(text);
    size_t offset = token <= last ? text_offset(text, token)
                                  : text_offset(text, last) + text_spelling(text, last).length;
    return quote->start.offset + (uint32_t)offset;
}

uint32_t offset_in_rules(const AstlVm *vm, const Quote *quote, const Tree *node) {
    const Written *written = own_writing(vm, node);
    return written ? token_offset(quote, written->file->text, written->caret) : quote->start.offset;
}

static Position position_in(const AstlVm *vm, const Quote *quote, const Tree *node) {
    return (Position){quote->start.file, offset_in_rules(vm, quote, node)};
}

static _Noreturn void fail_parsing(const Quote *quote, const CParser *parser) {
    AstlVm *vm = parser->quotes->vm;
    Position position = {quote->start.file,
                         token_offset(quote, parser->file->text, parser->failed_at)};
    const char *mark = strchr(parser->expected, ' ') ? "" : "'";
    Spelling found = text_spelling(parser->file->text, parser->failed_at);
    if (found.length == 0)
        fail_at(vm, position, "expected %s%s%s, found the end of the quote", mark, parser->expected,
                mark);
    fail_at(vm, position, "expected %s%s%s, found '%.*s'", mark, parser->expected, mark,
            found.length < 60 ? (int)found.length : 60, found.start);
}

/* The tokens are those of code without its directives, and must not lose any of a quote. */
static void reject_directives(AstlVm *vm, const Quote *quote, const char *bytes, size_t length) {
    char *plain = arena_copy(vm, lasting_arena(vm), bytes, length);
    for (char *sign = plain; (sign = memchr(sign, '#', length - (size_t)(sign - plain)));)
        *sign = '@';
    const Text *text = new_code_file(vm->quotes, plain, length)->text;
    for (Token token = 0; token <= text_last_token(text); token++)
        if (bytes[text_offset(text, token)] == '#')
            fail_at(vm, (Position){quote->start.file, token_offset(quote, text, token)},
                    "a quote cannot hold a preprocessor directive");
}

static Quote *load(AstlVm *vm, Position start, const char *text, size_t length) {
    Quote *quote = ARENA_NEW(vm, lasting_arena(vm), Quote);
    quote->start = start;
    CParser parser = {.quotes = quotes_of(vm), .file = new_code_file(quotes_of(vm), text, length)};
    if (memchr(text, '#', length))
        reject_directives(vm, quote, text, length);
    parser.last = text_last_token(parser.file->text);
    if (parser.last > LONGEST_QUOTE)
        fail_at(vm, start, "this quote has more tokens than the limit of %d", LONGEST_QUOTE);
    quote->pattern = parse_quote(&parser);
    if (parser.expected)
        fail_parsing(quote, &parser);
    return quote;
}

static bool is_hole(const Tree *node) {
    return has_name(node, "$") || has_name(node, "$...");
}

static bool is_anonymous(const Tree *hole) {
    return strcmp(leaf_token(hole)->name->bytes, "_") == 0;
}

bool holds_statement(const Tree *node, size_t position) {
    return has_name(node, "compound_statement") || (has_name(node, "do") && position == 0) ||
           (has_name(node, "for") && position == 3) ||
           (position > 0 && is_name_among(node->name->bytes, "if while switch"));
}

/* ---- Patterns ------------------------------------------------------------------------------- */

static void add_hole(AstlVm *vm, Quote *quote, const Tree *use) {
    Hole hole = {leaf_token(use)->name, has_name(use, "$..."), false, use};
    for (size_t i = 0; i < quote->hole_count; i++) {
        if (quote->holes[i].name != hole.name)
            continue;
        if (quote->holes[i].is_sequence != hole.is_sequence)
            fail_at(vm, position_in(vm, quote, use),
                    "'$%s' stands both for a sequence and for one subtree", hole.name->bytes);
        quote->holes[i].is_repeated = true;
        return;
    }
    if (quote->hole_count == MOST_HOLES)
        fail_at(vm, position_in(vm, quote, use), "this quote has more names than the limit of %d",
                MOST_HOLES);
    quote->holes[quote->hole_count++] = hole;
}

static void note_names(AstlVm *vm, Quote *quote, const Tree *node) {
    if (is_hole(node) && !is_anonymous(node))
        add_hole(vm, quote, node);
    else if (name_token(node) && !is_null_name(node))
        add_anchor(vm->quotes, name_token(node)->name);
    else if (has_name(node, "sizeof"))
        add_anchor(vm->quotes, node->name);
    for (size_t i = 0; i < node->arity; i++)
        note_names(vm, quote, node->children[i]);
}

bool has_word(const Tree *pattern) {
    for (size_t i = 0; i < pattern->arity; i++)
        if (has_word(pattern->children[i]))
            return true;
    return (name_token(pattern) && !is_null_name(pattern)) || has_name(pattern, "sizeof");
}

static const Tree *top_expression(const Quote *quote) {
    const Tree *top = quote->pattern;
    return has_name(top, "expression_statement") ? top->children[0] : top;
}

/* Folding may have hidden what the quote looks for, so code that has its operator is read too. */
static void anchor_operator(AstlVm *vm, const Tree *top) {
    const Written *written = own_writing(vm, top);
    Spelling sign = text_spelling(written->file->text, written->caret);
    if (has_name(top, "function_call"))
        sign = (Spelling){"(", 1};
    if (is_statement_node(top) || !sign.length || *sign.start == '$')
        return;
    add_anchor(vm->quotes, symbol_of(vm, sign.start, sign.length));
    if (mirrored_operator(top))
        add_anchor(vm->quotes, symbol(vm, mirrored_operator(top)));
    if (has_name(top, "!") || compared_with_zero(vm->quotes, top, "=="))
        add_anchor(vm->quotes, symbol(vm, has_name(top, "!") ? "==" : "!"));
}

const Quote *load_pattern(AstlVm *vm, Position start, const char *text, size_t length) {
    Quote *quote = load(vm, start, text, length);
    if (has_name(quote->pattern, "$") || has_name(quote->pattern, "<...>"))
        fail_at(vm, position_in(vm, quote, quote->pattern),
                "a pattern cannot be just %s: it would match every node that %s",
                is_hole(quote->pattern) ? "a '$' name" : "'<... ...>'",
                is_hole(quote->pattern) ? "there is" : "lies around the code");
    vm->quotes->has_patterns = true;
    note_names(vm, quote, quote->pattern);
    if (!has_word(quote->pattern))
        anchor_operator(vm, top_expression(quote));
    return quote;
}

const char *matched_operators(AstlVm *vm, const Quote *quote) {
    const Tree *top = quote->pattern;
    int64_t value;
    if (has_name(top, "$typed"))
        return VALUE_OPERATORS " ! && || == != < > <= >=";
    const char *others = mirrored_operator(top) ? mirrored_operator(top) : "";
    if (is_null_name(top) || evaluate(top, DEFAULT_TARGET, &value))
        others = "integer_constant identifier unary- cast_expression";
    else if (has_name(top, "!") || compared_with_zero(vm->quotes, top, "=="))
        others = "! ==";
    else if (compared_with_zero(vm->quotes, top, "!="))
        others = VALUE_OPERATORS;
    else if (has_name(top_expression(quote), "="))
        others = "declaration";
    return formatted(vm, "%s %s", top->name->bytes, others);
}

/* A builtin may match without being there, as `__builtin_expect` does. */
void add_needed_callees(AstlVm *vm, const Tree *pattern, Words *names) {
    const String *name = callee_name(pattern);
    if (name && strncmp(name->bytes, "__builtin_", strlen("__builtin_")) != 0)
        vector_push(vm, names, name->bytes);
    for (size_t i = 0; i < pattern->arity; i++)
        add_needed_callees(vm, pattern->children[i], names);
}

/* ---- Constructors --------------------------------------------------------------------------- */

/* The printer adds those that C needs. The others are there for people, or for -Wparentheses.
 */
static bool has_needless_parentheses(const AstlVm *vm, const Tree *node, size_t position) {
    const Tree *operand = node->children[position];
    const Written *written = own_writing(vm, operand);
    Level level = binary_level(operand->name->bytes);
    Level needed = operand_level(node->name->bytes, position);
    return written && level != LEVEL_BROKEN && needed != LEVEL_BROKEN && level >= needed &&
           text_partner(written->file->text, written->extent.first) == written->extent.last;
}

static void prepare_constructor(AstlVm *vm, const Quote *quote, Tree *node) {
    if (has_name(node, "$typed") || has_name(node, "<...>") ||
        (is_hole(node) && is_anonymous(node)))
        fail_at(vm, position_in(vm, quote, node), "%s can only stand in a pattern",
                has_name(node, "$typed")  ? "a '$' name with a type"
                : has_name(node, "<...>") ? "'<... ...>'"
                : has_name(node, "$")     ? "'$_'"
                                          : "a sequence without a name");
    for (size_t i = 0; i < node->arity; i++) {
        Tree *child = node->children[i];
        prepare_constructor(vm, quote, child);
        if (has_needless_parentheses(vm, node, i)) {
            node->children[i] = tree_over(vm, symbol(vm, "LPAREN"), child);
        } else if (name_token(node)) {
            /* It is printed with its scopes. */
            node->children[i] = token_new(vm, child->text, child->text);
            drop(vm, child);
        }
    }
}

const Quote *load_constructor(AstlVm *vm, Position start, const char *text, size_t length) {
    Quote *quote = load(vm, start, text, length);
    prepare_constructor(vm, quote, quote->pattern);
    return quote;
}
