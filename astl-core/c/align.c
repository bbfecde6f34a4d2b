#include "c/align.h"

#include "c/names.h"
#include "language/runtime/source_text.h"
#include "language/runtime/vm.h"

#include <ctype.h>
#include <string.h>

enum { MAX_EXACT_DEPTH = 200 };

typedef struct Aligner {
    Quotes *quotes;
    const Visible *visible;
    bool is_in_macro; /* where nodes have no places of their own */
} Aligner;

static bool is_from_macro(const Quotes *quotes, const Tree *compiled) {
    return site_of(quotes->vm, compiled).macro_count > 0;
}

/* The compiler's range for a node, in the text of `own`. */
static Extent range_of(const Quotes *quotes, const Written *own, const Tree *compiled) {
    const Text *text = own->file->text;
    AstlSiteInfo site = site_of(quotes->vm, compiled);
    return extent_without_parentheses(
        text, (Extent){text_token_at(text, site.first), text_token_at(text, site.last)});
}

/* A folded operation keeps the range of what was written. */
static bool has_same_range(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    const Written *own = written_at(quotes, written);
    return extents_equal(bare_extent(own), range_of(quotes, own, compiled));
}

static bool is_use_of(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    const Written *own = written_at(quotes, written);
    bool is_callee = own->parent && own->parent->caret == own->caret &&
                     has_name(own->parent->tree, "function_call");
    if (is_callee || !may_be_macro(written))
        return false;
    AstlSiteInfo site = site_of(quotes->vm, compiled);
    return site.macro_count && text_token_at(own->file->text, site.caret) == own->caret;
}

/* Whether the two are the same code, token for token. A name may stand for a constant. */
static bool are_alike(const Tree *written, const Tree *compiled) {
    if (!is_cast_node(written))
        compiled = without_casts(compiled);
    else if (!is_cast_node(compiled))
        return are_alike(written->children[1], compiled);
    if (written->is_token || compiled->is_token)
        return written->is_token && compiled->is_token &&
               (written->name == compiled->name || written->text == compiled->text);
    if (!have_same_shape(written, compiled))
        return false;
    for (size_t i = is_cast_node(written); i < written->arity; i++) {
        const Tree *part = written->children[i], *other = compiled->children[i];
        bool is_folded =
            !other->is_token && is_literal_node(other) && !has_name(part, "integer_constant");
        if (!is_folded && !are_alike(part, other))
            return false;
    }
    return true;
}

/* In C++, a method has one more argument than is written, and an operator may be a function. */
static bool is_same_call(const Tree *written, const Tree *compiled) {
    static const char prefix[] = "operator";
    const String *callee = callee_name(compiled);
    if (!callee || callee_name(written))
        return callee && callee == callee_name(written);
    return strncmp(callee->bytes, prefix, strlen(prefix)) == 0 &&
           strcmp(callee->bytes + strlen(prefix), written->name->bytes) == 0;
}

static bool is_counterpart(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (is_cast_node(written) && !is_cast_node(compiled))
        written = without_casts(written);
    if (is_use_of(quotes, written, compiled) ||
        (!have_same_shape(written, compiled) && is_same_call(written, compiled)))
        return true;
    return is_from_macro(quotes, compiled) || leaf_token(without_casts(compiled))
               ? are_alike(written, compiled)
               : has_same_range(quotes, written, without_casts(compiled)) ||
                     has_same_range(quotes, written, compiled) || are_alike(written, compiled);
}

/* The compiler gives no place to a constant or a name, so only its position tells what it was. */
static bool fits_position(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (is_literal_node(compiled))
        return !has_name(written, "integer_constant") || has_name(compiled, "floating_constant") ||
               are_alike(written, compiled);
    return (name_token(written) && name_token(without_casts(compiled))) ||
           has_name(written, "type_name") || is_counterpart(quotes, written, compiled);
}

bool could_align(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (fits_position(quotes, written, compiled) || is_from_macro(quotes, compiled) ||
        is_name_among(compiled->name->bytes, "address_of function_call") ||
        written->name == without_casts(compiled)->name)
        return true;
    /* Folding may have left just an operand. */
    for (size_t i = 0; !leaf_token(written) && i < written->arity; i++)
        if (could_align(quotes, written->children[i], compiled))
            return true;
    return false;
}

/* No folding carries anything into or out of the operands of these. */
static bool keeps_operands_apart(const Tree *node) {
    return binary_level(node->name->bytes) == LEVEL_ASSIGNMENT ||
           is_name_among(node->name->bytes, "function_call compound_literal");
}

static bool operands_line_up(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (!have_same_shape(written, compiled) || leaf_token(written) ||
        (is_use_of(quotes, written, compiled) && !are_alike(written, compiled)))
        return false;
    for (size_t i = 0; !keeps_operands_apart(written) && i < written->arity; i++)
        if (!fits_position(quotes, written->children[i], compiled->children[i]))
            return false;
    return true;
}

static bool operands_are_certain(const Quotes *quotes, const Tree *written, const Tree *compiled,
                                 int depth);

/* As fits_position, but without a guess. Any text can give a constant: had folding moved a part of
   that text elsewhere, a sibling would differ. */
static bool is_certain(const Quotes *quotes, const Tree *written, const Tree *compiled, int depth) {
    if (has_name(compiled, "type_name") || own_writing(quotes->vm, compiled))
        return true;
    /* A conversion may have changed the value of a character, or made a number negative. */
    if (is_literal_node(compiled))
        return fits_position(quotes, written, compiled) || !leaf_token(without_casts(compiled)) ||
               !isdigit((unsigned char)*leaf_token(written)->name->bytes);
    if (is_cast_node(written) && is_cast_node(compiled) &&
        has_same_range(quotes, written, compiled))
        return true;
    written = without_casts(written);
    compiled = without_casts(compiled);
    if (leaf_token(compiled))
        return are_alike(written, compiled);
    const Written *own = written_at(quotes, written);
    Extent range = is_from_macro(quotes, compiled) ? NO_EXTENT : range_of(quotes, own, compiled);
    if (is_use_of(quotes, written, compiled) || extents_equal(range, bare_extent(own)))
        return true;
    return (!extent_is_known(range) ||
            (extent_holds(own->extent, range.first) && extent_holds(own->extent, range.last))) &&
           operands_are_certain(quotes, written, compiled, depth + 1);
}

/* GCC may have put another function in the place of a built-in one, so a callee's name counts. An
   argument that the parser has taken for a type may be no whole argument. */
static bool operands_are_certain(const Quotes *quotes, const Tree *written, const Tree *compiled,
                                 int depth) {
    if (depth > MAX_EXACT_DEPTH || written->name != compiled->name ||
        written->arity != compiled->arity)
        return false;
    bool names_callee = has_name(compiled, "function_call") && leaf_token(compiled->children[0]);
    size_t checked =
        keeps_operands_apart(written) || has_name(written, "{}") ? names_callee : written->arity;
    for (size_t i = 0; i < written->arity; i++) {
        const Tree *part = written->children[i], *other = compiled->children[i];
        if (has_name(part, "type_name") ? !has_name(other, "type_name")
                                        : i < checked && !is_certain(quotes, part, other, depth))
            return false;
    }
    return true;
}

bool is_aligned_exactly(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (!leaf_token(compiled))
        return !leaf_token(written) && operands_are_certain(quotes, written, compiled, 0);
    return is_literal_node(compiled) ? leaf_token(written) && is_literal_node(written) &&
                                           fits_position(quotes, written, compiled)
                                     : are_alike(written, compiled);
}

/* The nodes from `top` down, in preorder, without the statements that have text of their own. */
static Trees nodes_below(const Quotes *quotes, Tree *top) {
    Trees nodes = {0}, pending = {0};
    for (Tree *node = top; node; node = pending.count ? vector_pop(&pending) : NULL) {
        if (node->is_token ||
            (node != top && is_statement_node(node) && !is_from_macro(quotes, node)))
            continue;
        vector_push(quotes->vm, &nodes, node);
        for (size_t i = node->arity; i-- > 0;)
            vector_push(quotes->vm, &pending, node->children[i]);
    }
    vector_free(quotes->vm, &pending);
    return nodes;
}

static void hide(Quotes *quotes, Tree *written, Tree *host) {
    AstlVm *vm = quotes->vm;
    Trees *hidden = related(quotes, host, HIDES);
    if (!hidden) {
        hidden = ARENA_NEW(vm, lasting_arena(vm), Trees);
        vector_push(vm, &quotes->hidden_lists, hidden);
        map_put(vm, &quotes->nodes, KEY(host), HIDES, hidden);
    }
    vector_push(vm, hidden, written);
    if (!host->disguise)
        host->disguise = host;
    written->source = host->source;
    written->origin.site = host->origin.site;
}

/* Of several written nodes that became the same compiled one, the outermost fills its place. */
static void claim(Quotes *quotes, Written *written, Tree *compiled) {
    if (!written_at(quotes, compiled))
        map_put(quotes->vm, &quotes->nodes, KEY(compiled), WRITTEN_AS, written);
}

static bool lies_within(const Written *inner, const Written *outer) {
    while (inner && inner != outer)
        inner = inner->parent;
    return inner != NULL;
}

/* Of those, the first innermost is its own text, and the others are hidden. */
static void give_own_text(Quotes *quotes, Written *written, Tree *compiled) {
    const Written *earlier = related(quotes, compiled, OWN_TEXT);
    bool is_own = !earlier || lies_within(written, earlier);
    if (earlier)
        hide(quotes, is_own ? earlier->tree : written->tree, compiled);
    if (!is_own)
        return;
    map_put(quotes->vm, &quotes->nodes, KEY(compiled), OWN_TEXT, written);
    if (written->tree->name != compiled->name ||
        callee_name(written->tree) != callee_name(compiled))
        compiled->disguise = written->tree;
    else if (compiled->disguise)
        compiled->disguise = compiled;
}

static void align_node(const Aligner *aligner, Tree *written, Tree *compiled);

/* A literal or a member's name is like too many others to be searched for. */
static bool can_be_searched(const Quotes *quotes, const Tree *written) {
    const Tree *parent = written_at(quotes, written)->parent->tree;
    if (name_token(written))
        return !is_name_among(parent->name->bytes, ". ->") || parent->children[0] == written;
    return !leaf_token(written) || has_name(written, "string_literal");
}

static void search(const Aligner *aligner, Tree *written, Tree *host, const Trees *candidates);

static void search_operands(const Aligner *aligner, const Tree *written, Tree *host,
                            const Trees *candidates) {
    static const Trees none = {0};
    for (size_t i = 0; i < written->arity && !leaf_token(written); i++)
        search(aligner, written->children[i], host,
               has_name(written, "sizeof") ? &none : candidates);
}

/* `x + A + B` becomes `x + 3`, which looks like `x + A`. */
static bool may_have_merged(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    const Tree *parent = written_at(quotes, written)->parent->tree;
    if (binary_level(parent->name->bytes) < LEVEL_BIT_OR || !binary_level(written->name->bytes) ||
        !have_same_shape(written, compiled) || has_same_range(quotes, written, compiled))
        return false;
    for (size_t i = 0; i < written->arity; i++)
        if (is_literal_node(compiled->children[i]) && !is_literal_node(written->children[i]))
            return true;
    return false;
}

/* Within a macro's argument there are no ranges to go by, and an index or an argument may have been
   folded. */
static bool starts_alike(const Quotes *quotes, const Tree *written, const Tree *compiled) {
    if (!have_same_shape(written, compiled) ||
        !is_name_among(written->name->bytes, "[] . -> function_call") ||
        !is_from_macro(quotes, compiled))
        return false;
    bool is_member = is_name_among(written->name->bytes, ". ->");
    return is_member ? are_alike(written->children[1], compiled->children[1]) &&
                           starts_alike(quotes, written->children[0], compiled->children[0])
                     : are_alike(written->children[0], compiled->children[0]);
}

/* A macro may use its argument several times: each copy is aligned with the same text. */
static void search(const Aligner *aligner, Tree *written, Tree *host, const Trees *candidates) {
    Quotes *quotes = aligner->quotes;
    const Written *own = written_at(quotes, written);
    for (size_t i = 0; i < candidates->count && can_be_searched(quotes, written); i++) {
        Tree *candidate = candidates->items[i];
        const Written *rival = written_at(quotes, candidate);
        if (is_statement_node(candidate) || (rival && (candidate != host || own->compiled)) ||
            may_have_merged(quotes, written, candidate))
            continue;
        if (candidate == host || aligner->is_in_macro ? are_alike(written, candidate)
            : own->compiled ? are_alike(written, candidate) && is_from_macro(quotes, candidate)
                            : is_counterpart(quotes, written, candidate))
            align_node(aligner, written, candidate);
    }
    for (size_t i = 0; i < candidates->count && !own->compiled; i++)
        if (!written_at(quotes, candidates->items[i]) &&
            starts_alike(quotes, written, candidates->items[i]))
            align_node(aligner, written, candidates->items[i]);
    if (own->compiled)
        return;
    hide(quotes, written, host);
    search_operands(aligner, written, host, candidates);
    derive_origin(quotes, written, aligner->visible);
}

static void search_within(const Aligner *aligner, Tree *written, Tree *compiled) {
    Trees candidates = nodes_below(aligner->quotes, compiled);
    Aligner inner = *aligner;
    inner.is_in_macro |=
        is_statement_node(compiled) || is_use_of(aligner->quotes, written, compiled);
    search_operands(&inner, written, compiled, &candidates);
    vector_free(aligner->quotes->vm, &candidates);
}

/* A macro that makes a statement, or the head of one, has no counterpart. */
static void hide_macro(const Aligner *aligner, Tree *use, Tree *statement) {
    hide(aligner->quotes, use, statement);
    search_within(aligner, use, statement);
}

static void align_operands(const Aligner *aligner, Tree *written, Tree *compiled) {
    if (is_cast_node(written) && !is_cast_node(compiled) && !is_literal_node(compiled)) {
        hide(aligner->quotes, written->children[0], compiled);
        align_node(aligner, written->children[1], compiled);
    } else if (has_name(written, "expression_statement")) {
        if (has_name(compiled, "expression_statement"))
            align_node(aligner, written->children[0], compiled->children[0]);
        else
            hide_macro(aligner, written->children[0], compiled);
    } else if (operands_line_up(aligner->quotes, written, compiled)) {
        for (size_t i = 0; i < written->arity; i++)
            align_node(aligner, written->children[i], compiled->children[i]);
    } else {
        search_within(aligner, written, compiled);
    }
}

/* C++ puts addresses and constructors around a value, unasked. */
static Tree *within_conversions(const Quotes *quotes, const Tree *written, Tree *compiled) {
    if (have_same_shape(written, compiled) || is_same_call(written, compiled) ||
        is_cast_node(written) || !is_name_among(compiled->name->bytes, "address_of function_call"))
        return compiled;
    Trees nodes = nodes_below(quotes, compiled);
    Tree *found = NULL;
    for (size_t i = 1; i < nodes.count && !found; i++)
        if (!written_at(quotes, nodes.items[i]) &&
            (is_same_call(written, nodes.items[i]) || are_alike(written, nodes.items[i])))
            found = nodes.items[i];
    vector_free(quotes->vm, &nodes);
    return found ? found : compiled;
}

static void align_node(const Aligner *aligner, Tree *written, Tree *compiled) {
    Quotes *quotes = aligner->quotes;
    Written *own = written_at(quotes, written);
    bool is_macro = may_be_macro(written) &&
                    (is_literal_node(compiled) || is_use_of(quotes, written, compiled));
    /* What is wrapped around the code and not written stands for what is within. */
    claim(quotes, own, compiled);
    if (has_name(written, "expression_statement"))
        compiled = sole_statement(compiled);
    else if (!is_macro && !is_cast_node(written))
        compiled = within_conversions(quotes, written, (Tree *)without_casts(compiled));
    claim(quotes, own, compiled);
    if (!own->compiled || written_at(quotes, compiled) == own)
        give_own_text(quotes, own, compiled);
    if (!own->compiled) {
        own->compiled = compiled;
        written->source = compiled->source;
        written->origin = compiled->origin;
    } else if (!operands_line_up(quotes, written, compiled)) {
        return;
    }
    align_operands(aligner, written, compiled);
}

void align(Quotes *quotes, Tree *written, Tree *compiled, const Visible *visible, bool is_head) {
    Aligner aligner = {quotes, visible, false};
    Trees nodes = nodes_below(quotes, compiled);
    (is_head ? hide_macro : align_node)(&aligner, written, compiled);
    for (size_t i = 0; i < nodes.count; i++)
        mark(quotes, nodes.items[i], IS_READ);
    vector_free(quotes->vm, &nodes);
}
