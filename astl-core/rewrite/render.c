#include "rewrite/render.h"

#include "base/files.h"
#include "language/runtime/vm.h"
#include "language/tree/print.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MARKER_START = '\1', MARKER_END = '\2', MAX_RENDER_DEPTH = 1000 };

static bool is_word_byte(char c) {
    return isalnum((unsigned char)c) || c == '_' || c == '$' || (c & 0x80);
}

bool would_join(char left, char right) {
    const char pair[] = {left, right, '\0'};
    if (!left || !right)
        return false;
    return (is_word_byte(left) && (is_word_byte(right) || right == '"' || right == '\'')) ||
           (right == '=' && strchr("+-*/%&|^<>=!", left)) ||
           is_name_among(pair, "++ -- && || << >> // /* -> ::");
}

/* 0xe+1 is one token, and a bad one. */
static bool ends_in_exponent(const Buffer *text) {
    size_t start = text->count;
    while (start > 0 && is_word_byte(text->items[start - 1]))
        start--;
    return start < text->count && isdigit((unsigned char)text->items[start]) &&
           strchr("eE", vector_last(text));
}

static void add_apart(Patcher *patcher, const char *bytes, size_t length) {
    Buffer *text = &patcher->text;
    if (length && text->count &&
        (would_join(vector_last(text), *bytes) || (strchr("+-", *bytes) && ends_in_exponent(text))))
        buffer_add_char(patcher->locator.vm, text, ' ');
    buffer_add(patcher->locator.vm, text, bytes, length);
}

static const char *start_of(const Patcher *patcher, Token token) {
    return text_spelling(patcher->locator.file->text, token).start;
}

static const char *end_of(const Patcher *patcher, Token token) {
    return start_of(patcher, token) + text_spelling(patcher->locator.file->text, token).length;
}

static void copy_between(Patcher *patcher, const char *start, const char *end) {
    add_apart(patcher, start, (size_t)(end - start));
}

/* ---- Printing ------------------------------------------------------------------------------- */

/* A comment in the text that is lost goes with the kept subtree beside it. */
typedef struct Comment {
    Spelling text;
    const Kept *before, *after; /* both NULL for the end of the replacement */
    bool is_out;
} Comment;

typedef struct Printing {
    Patcher *patcher;
    Extent extent;
    VECTOR(Comment) comments;
    bool owes_line_end; /* to a `//` comment */
} Printing;

/* The widest kept subtree within the extent that starts at `token`. */
static const Kept *kept_at(const Printing *printing, Token token) {
    const Kept *found = NULL;
    for (size_t i = 0; i < printing->patcher->kept.count; i++) {
        const Kept *kept = &printing->patcher->kept.items[i];
        if (kept->extent.first == token && kept->extent.last <= printing->extent.last &&
            (!found || kept->extent.last > found->extent.last))
            found = kept;
    }
    return found;
}

static Spelling trimmed(Spelling gap) {
    while (gap.length && strchr(" \t\r\n\f\v\\", gap.start[0]))
        gap = (Spelling){gap.start + 1, gap.length - 1};
    while (gap.length && strchr(" \t\r\n\f\v\\", gap.start[gap.length - 1]))
        gap.length--;
    return gap;
}

static void find_comments(Printing *printing) {
    const Text *text = printing->patcher->locator.file->text;
    size_t waiting = 0;
    for (Token token = printing->extent.first; token <= printing->extent.last; token++) {
        const Kept *kept = kept_at(printing, token);
        for (; kept && waiting < printing->comments.count; waiting++)
            if (!printing->comments.items[waiting].after)
                printing->comments.items[waiting].before = kept;
        token = kept ? kept->extent.last : token;
        Spelling gap = text_gap_after(text, token), comment = trimmed(gap);
        bool is_on_same_line = strcspn(gap.start, "\r\n") > (size_t)(comment.start - gap.start);
        if (token < printing->extent.last && comment.length)
            vector_push(printing->patcher->locator.vm, &printing->comments,
                        (Comment){comment, NULL, is_on_same_line ? kept : NULL, false});
    }
}

/* With the indentation of the line on which the old text starts. */
static void start_line(Printing *printing, bool is_empty) {
    Patcher *patcher = printing->patcher;
    const char *line =
        start_of(patcher, printing->extent.first) -
        (text_first_byte(patcher->locator.file->text, printing->extent.first).column - 1);
    buffer_add_text(patcher->locator.vm, &patcher->text, patcher->line_end);
    buffer_add(patcher->locator.vm, &patcher->text, line, is_empty ? 0 : strspn(line, " \t"));
    printing->owes_line_end = false;
}

static void settle_line(Printing *printing) {
    if (printing->owes_line_end)
        start_line(printing, false);
}

static void add_comments(Printing *printing, const Kept *before, const Kept *after,
                         bool takes_all) {
    Patcher *patcher = printing->patcher;
    for (size_t i = 0; i < printing->comments.count; i++) {
        Comment *comment = &printing->comments.items[i];
        if (comment->is_out ||
            (!takes_all && (comment->before != before || comment->after != after)))
            continue;
        comment->is_out = true;
        settle_line(printing);
        add_apart(patcher, " ", !before);
        add_apart(patcher, comment->text.start, comment->text.length);
        const char *slashes = strstr(comment->text.start, "//");
        printing->owes_line_end = slashes && slashes < comment->text.start + comment->text.length;
        add_apart(patcher, " ", before && !printing->owes_line_end);
    }
}

static void add_kept(Printing *printing, const Kept *kept) {
    Patcher *patcher = printing->patcher;
    add_comments(printing, kept, NULL, false);
    settle_line(printing);
    copy_between(patcher, start_of(patcher, kept->extent.first),
                 end_of(patcher, kept->extent.last));
    add_comments(printing, NULL, kept, false);
}

/* The operator rules must go by the text, which may have parentheses, or a macro without any. */
static String *operator_of_text(const Patcher *patcher, const Kept *kept) {
    const Tree *node = kept->node;
    if (is_statement_node(node) || has_name(node, "type_name"))
        return node->name;
    const char *op =
        operator_at(level_of(patcher->locator.macros, patcher->locator.file->text, kept->extent));
    if (op)
        return symbol(patcher->locator.vm, op);
    return leaf_token(node) ? node->name : symbol(patcher->locator.vm, "identifier");
}

static Tree *with_markers(const Patcher *patcher, const Tree *node, int depth) {
    AstlVm *vm = patcher->locator.vm;
    if (depth > MAX_RENDER_DEPTH)
        fail(vm, "a replacement is nested deeper than the limit of %d", MAX_RENDER_DEPTH);
    const Kept *kept = find_kept(patcher, node);
    Tree *clone = clone_node(vm, kept ? kept->node : node);
    if (kept) {
        drop(vm, clone->name);
        clone->name = hold(operator_of_text(patcher, kept));
        print_as(vm, clone,
                 formatted(vm, "%c%td%c", MARKER_START, kept - patcher->kept.items, MARKER_END));
    }
    for (size_t i = 0; !kept && i < clone->arity; i++) {
        Tree *child = clone->children[i];
        clone->children[i] = with_markers(patcher, child, depth + 1);
        drop(vm, child);
    }
    return clone;
}

/* Returns what follows the line end, marker or plain text at `at`. */
static const char *add_piece(Printing *printing, const char *at) {
    Patcher *patcher = printing->patcher;
    if (*at == '\n') {
        start_line(printing, at[1] == '\n');
        return at + 1;
    }
    char *end = NULL;
    size_t index = *at == MARKER_START ? strtoul(at + 1, &end, 10) : 0;
    if (end && *end == MARKER_END && index < patcher->kept.count) {
        add_kept(printing, &patcher->kept.items[index]);
        return end + 1;
    }
    size_t length = 1 + strcspn(at + 1, (char[]){'\n', MARKER_START, '\0'});
    settle_line(printing);
    add_apart(patcher, at, length);
    return at + length;
}

static void print_over(Patcher *patcher, Extent extent, const Tree *replacement) {
    AstlVm *vm = patcher->locator.vm;
    Printing printing = {.patcher = patcher, .extent = extent};
    find_comments(&printing);
    Tree *marked = with_markers(patcher, replacement, 0);
    String *printed = print_tree(vm, &vm->program.printing, marked);
    for (const char *at = printed->bytes; *at;)
        at = add_piece(&printing, at);
    add_comments(&printing, NULL, NULL, true);
    settle_line(&printing);
    drop(vm, printed);
    drop(vm, marked);
    vector_free(vm, &printing.comments);
}

/* ---- The old text as a frame ---------------------------------------------------------------- */

static bool fits_frame(const Patcher *patcher, const Tree *old, const Tree *replacement) {
    if (find_kept(patcher, old) || find_kept(patcher, replacement) || replacement->is_token ||
        old->arity != replacement->arity || old->arity == 0)
        return false;
    for (size_t i = 0; i < old->arity; i++)
        if (old->children[i]->is_token || changes_to_type(old, replacement, i) ||
            has_name(old->children[i], "empty") != has_name(replacement->children[i], "empty"))
            return false;
    return old->name == replacement->name ||
           (binary_level(old->name->bytes) && binary_level(replacement->name->bytes));
}

static bool fill_frame(Patcher *patcher, const Tree *old, Extent extent, const Form *form,
                       const Tree *replacement) {
    const char *op = replacement->name->bytes, *copied = start_of(patcher, extent.first);
    for (size_t i = 0; i < old->arity; i++) {
        Extent part = part_of(&patcher->locator, form, i);
        if (i == 1 && binary_level(op)) {
            copy_between(patcher, copied, start_of(patcher, form->written->caret));
            add_apart(patcher, op, strlen(op));
            copied = end_of(patcher, form->written->caret);
        }
        if (has_name(old->children[i], "empty"))
            continue;
        if (!extent_is_known(part))
            return refuse(&patcher->locator, "the extent of a part of the code is not known");
        copy_between(patcher, copied, start_of(patcher, part.first));
        if (!render(patcher, old->children[i], part, replacement->children[i],
                    operand_level(op, i)))
            return false;
        copied = end_of(patcher, part.last);
    }
    copy_between(patcher, copied, end_of(patcher, extent.last));
    return true;
}

/* ---- Fitting in ----------------------------------------------------------------------------- */

static void enclose(Patcher *patcher, size_t start, const char *open, const char *close) {
    AstlVm *vm = patcher->locator.vm;
    Buffer *text = &patcher->text;
    size_t length = text->count - start;
    buffer_add_text(vm, text, open);
    memmove(text->items + start + strlen(open), text->items + start, length);
    memcpy(text->items + start, open, strlen(open));
    buffer_add_text(vm, text, close);
}

/* The new text is read again, since print rules may have made anything of it. */
static Text *read_back(Patcher *patcher, size_t start, const char *sequel) {
    Buffer *made = &patcher->text;
    buffer_add_text(patcher->locator.vm, made, sequel);
    Text *text = text_of_bytes(patcher->locator.vm, made->items + start, made->count - start);
    if (!text)
        fail(patcher->locator.vm, "the new code is longer than the limit of 1 GiB");
    made->count -= strlen(sequel);
    return text;
}

/* Where one statement must stand, the new text gets braces unless it is one. If an `else` follows,
   the text is read with one behind it, to see whether an `if` at its end would take that. */
static bool fit_statement(Patcher *patcher, Extent extent, size_t start) {
    const Text *text = patcher->locator.file->text;
    bool has_else = text_is(text, extent.last + 1, "else");
    Text *made = read_back(patcher, start, has_else ? "\nelse;" : "");
    Token last = text_last_token(made) - (has_else ? 2 : 0);
    bool is_statement = last < 0 || is_among(text_spelling(made, last), "; } :");
    if ((has_else || is_among(text_spelling(text, extent.first - 1), ") else do")) &&
        extent_statement_end(made, 0) != last)
        enclose(patcher, start, "{ ", " }");
    text_free(made);
    return is_statement ||
           refuse(&patcher->locator, "the rule puts an expression in the place of a statement");
}

static bool fit_expression(Patcher *patcher, Level needed, size_t start) {
    Text *made = read_back(patcher, start, "");
    Level level = level_of(patcher->locator.macros, made, (Extent){0, text_last_token(made)});
    text_free(made);
    if (level < needed)
        enclose(patcher, start, "(", ")");
    return level != LEVEL_BROKEN || needed == LEVEL_BROKEN ||
           refuse(&patcher->locator, "the rule puts what is no expression in the place of one");
}

bool render(Patcher *patcher, const Tree *old, Extent extent, Tree *replacement, Level needed) {
    size_t start = patcher->text.count;
    Form form;
    if (!fits_frame(patcher, old, replacement) || !split(&patcher->locator, old, extent, &form) ||
        form.part_count != old->arity)
        print_over(patcher, extent, replacement);
    else if (!fill_frame(patcher, old, extent, &form, replacement))
        return false;
    return is_statement_node(old) ? fit_statement(patcher, extent, start)
                                  : fit_expression(patcher, needed, start);
}
