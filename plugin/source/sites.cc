#include "source/sites.h"

#include "source/definitions.h"
#include "unit.h"

/* How many parents without a location a search climbs through. */
static const int MAX_CLIMB = 16;

AstlSiteId Sites::add(Kind kind, location_t location, Within within, const char *word) {
    sites.push_back({location, within, kind, {word}});
    return sites.size() - 1;
}

AstlSiteId Sites::of_block(Written brace, AstlSiteId parent) {
    AstlSiteId id = add(BLOCK, UNKNOWN_LOCATION, {parent});
    sites[id].brace = text_first_byte(brace.text, brace.token);
    return id;
}

AstlSiteId Sites::of_number(uint64_t value, Within within) {
    AstlSiteId id = add(NUMBER, UNKNOWN_LOCATION, within);
    sites[id].number = value;
    return id;
}

AstlSiteId Sites::of_name(tree declaration, AstlSiteId parent) {
    return add(DECLARED, DECL_SOURCE_LOCATION(declaration), {parent}, name_of(declaration));
}

AstlSiteId Sites::of_function(tree function) {
    AstlSiteId id = add(FUNCTION, DECL_SOURCE_LOCATION(function), {});
    sites[id].function = function;
    return id;
}

AstlSiteId Sites::of_body(AstlSiteId function, location_t closing_brace) {
    return add(BODY, closing_brace, {function});
}

AstlSiteId Sites::anchored(AstlSiteId site) const {
    AstlSiteId found = site;
    int climbed = 0;
    for (; found && !is_real(sites[found].location); climbed++) {
        auto known = climbed < MAX_CLIMB ? far_anchors.end() : far_anchors.find(found);
        found = known == far_anchors.end() ? sites[found].within.parent : known->second;
    }
    for (; climbed > MAX_CLIMB; climbed--, site = sites[site].within.parent)
        far_anchors[site] = found;
    return found;
}

location_t Sites::anchor(AstlSiteId site) const {
    return sites[anchored(site)].location;
}

tree Sites::function(AstlSiteId site) const {
    while (site && sites[site].kind != FUNCTION)
        site = sites[site].within.parent;
    return site ? sites[site].function : NULL_TREE;
}

/* ---- Finding a site's tokens ---------------------------------------------------------------- */

static bool is_from_macro(location_t location) {
    return linemap_location_from_macro_expansion_p(line_table, get_pure_location(location));
}

/* Without macro tracking, an operation from a macro covers just the macro's name. */
static bool is_untracked_macro(location_t location) {
    if (tracks_macros())
        return false;
    Written caret = written_at(location);
    return caret.is_word() && written_at(get_finish(location)).token == caret.token;
}

/* An end of a range. One that lies in a macro's argument says nothing of where the text ends. */
static Written range_end(location_t end) {
    if (is_from_macro(end) && written_at(end))
        return {};
    return written_at(outside_macros(end));
}

static Extent expression_extent(location_t location, Written caret) {
    Written first = range_end(get_start(location));
    Written last = range_end(get_finish(location));
    if (last.is_word() && (last + 1).is("("))
        last = (last + 1).partner();
    Extent extent = {first.token, last.token};
    bool is_sound = first && first.text == caret.text && last.text == caret.text &&
                    first.token <= caret.token && caret.token <= last.token &&
                    first.token < last.token && extent_is_balanced(caret.text, extent);
    return is_sound ? extent : NO_EXTENT;
}

static bool may_precede_statement(Written token) {
    return token.is(";") || token.is("{") || token.is("}") || token.is(")") || token.is(":") ||
           token.is("else") || token.is("do");
}

/* A statement that is one use of a macro has no text of its own. */
static Extent expression_statement_extent(location_t location, Written caret) {
    Extent extent = expression_extent(location, caret);
    Written first = {caret.text, extent.first}, last = {caret.text, extent.last};
    if (!first || !may_precede_statement(first - 1) || !(last + 1).is(";"))
        return NO_EXTENT;
    return {extent.first, extent.last + 1};
}

static Extent label_extent(Written first) {
    for (int length = 1; length < MAX_CLIMB; length++)
        if ((first + length).is(":"))
            return {first.token, first.token + length};
    return NO_EXTENT;
}

Sites::Found Sites::find_located(const Site &site) const {
    Written at = written_at(outside_macros(site.location));
    const Text *text = at.text;
    Found found = {text, at.token};
    /* `return NULL;` has the location of its value. */
    if (site.kind == STATEMENT) {
        Token keyword = extent_keyword(text, at.token, site.word);
        if (keyword != NO_TOKEN)
            found = {text, keyword, {keyword, extent_statement_end(text, keyword)}};
    }
    if (!at || is_from_macro(site.location))
        return found;
    bool is_named = site.kind != FUNCTION && site.word && at.is(site.word);
    if (site.kind == EXPRESSION)
        found.extent = expression_extent(site.location, at);
    else if (site.kind == EXPRESSION_STATEMENT)
        found.extent = expression_statement_extent(site.location, at);
    else if (site.kind == DECLARED && is_named)
        found.extent = {at.token, at.token};
    else if (site.kind == DECLARATION && is_named)
        found.extent = extent_declaration(text, at.token);
    else if (site.kind == LABEL && is_named)
        found.extent = label_extent(at);
    else if (site.kind == FUNCTION)
        found.extent = {extent_declaration_start(text, at.token),
                        text_partner(text, extent_function_body(text, at.token))};
    else if (site.kind == BLOCK && at.is("{"))
        found.extent = {at.token, at.partner().token};
    else if (site.kind == BODY && at.is("}"))
        found = {text, at.partner().token, {at.partner().token, at.token}};
    return found;
}

/* The bracket that opens the head of a statement; for `do`, that comes last. */
static Token head_bracket(const Text *text, Token keyword, Extent statement) {
    if (text_is(text, keyword, "do"))
        return text_partner(text, statement.last - 1);
    return text_is(text, keyword + 1, "(") ? keyword + 1 : NO_TOKEN;
}

static Extent value_extent(const Text *text, Token caret, Extent parent, bool is_declaration) {
    while (is_declaration && caret < parent.last && !text_is(text, caret, "="))
        caret = std::max(caret + 1, text_partner(text, caret));
    bool is_closed = text_is(text, parent.last, ";") || text_is(text, parent.last, ":");
    return {caret + 1, parent.last - is_closed};
}

Extent Sites::slot_extent(Within within, const Found &parent) const {
    const Text *text = parent.text;
    Kind kind = sites[within.parent].kind;
    if (kind == STATEMENT && (within.slot == Slot::CONDITION || within.slot == Slot::CLAUSE)) {
        if (!text_is(text, parent.caret, sites[within.parent].word))
            return NO_EXTENT;
        return extent_item(text, head_bracket(text, parent.caret, parent.extent), ";",
                           within.index);
    }
    if (!extent_is_known(parent.extent))
        return NO_EXTENT;
    Extent whole = extent_without_parentheses(text, parent.extent);
    /* A parent that was itself found from its slot has no operator to go by. */
    if (kind == PART && within.slot != Slot::ARGUMENT)
        return whole;
    switch (within.slot) {
    case Slot::BEFORE: return {whole.first, parent.caret - 1};
    case Slot::AFTER:
    case Slot::MEMBER: return {parent.caret + 1, whole.last};
    case Slot::WHOLE: return {whole.first, whole.last - 1};
    case Slot::VALUE: return value_extent(text, parent.caret, whole, kind == DECLARATION);
    case Slot::ARGUMENT:
        if (!text_is(text, whole.last, ")"))
            return NO_EXTENT;
        return extent_item(text, text_partner(text, whole.last), ",", within.index);
    default: return whole;
    }
}

static bool spells_number(Written token, uint64_t value) {
    std::string spelling = token.spelling();
    return ISDIGIT(spelling[0]) && strtoull(spelling.c_str(), nullptr, 0) == value;
}

Sites::Found Sites::find_part(const Site &site, int depth) const {
    Found parent = find(site.within.parent, depth + 1);
    const Text *text = parent.text;
    Found found = {text, parent.caret};
    Token brace = site.kind == BLOCK ? text_token_at(text, site.brace) : NO_TOKEN;
    if (brace != NO_TOKEN)
        return {text, brace, {brace, text_partner(text, brace)}};
    Extent slot = slot_extent(site.within, parent);
    if (!extent_is_known(slot))
        return found;
    bool fills_slot = site.within.slot >= Slot::WHOLE && (sites[site.within.parent].kind != PART ||
                                                          site.within.slot == Slot::ARGUMENT);
    Extent bare = extent_without_parentheses(text, slot);
    if (site.kind == NAME) {
        Token name = extent_only_name(text, slot, site.word, site.within.slot == Slot::MEMBER);
        found.extent = {name, name};
    } else if ((site.kind == PART || site.kind == NUMBER) && fills_slot) {
        found.extent = slot;
    } else if (site.kind == NUMBER && bare.first == bare.last &&
               spells_number({text, bare.first}, site.number)) {
        found.extent = bare;
    }
    if (extent_is_known(found.extent))
        found.caret = found.extent.first;
    return found;
}

Sites::Found Sites::find(AstlSiteId id, int depth) const {
    if (!id || depth > MAX_CLIMB)
        return {};
    const Site &site = sites[id];
    return is_real(site.location) ? find_located(site) : find_part(site, depth);
}

/* The higher, the sooner an operator is applied. One that makes no truth value comes before all. */
static int test_rank(Written token) {
    static const std::initializer_list<const char *> ranks[] = {
        {"?", ",", "="}, {"||"}, {"&&"}, {"|", "^"}, {"==", "!="}, {"<", ">", "<=", ">="}};
    for (const auto &rank : ranks)
        if (std::any_of(rank.begin(), rank.end(), [&](const char *op) { return token.is(op); }))
            return static_cast<int>(&rank - ranks);
    return INT_MAX;
}

location_t Sites::test_in(Within within) const {
    Found parent = find(within.parent, 0);
    bool is_slot = within.slot >= Slot::WHOLE && sites[within.parent].kind != PART;
    Extent slot = is_slot ? slot_extent(within, parent) : NO_EXTENT;
    if (!extent_is_known(slot))
        return UNKNOWN_LOCATION;
    Extent bare = extent_without_parentheses(parent.text, slot);
    Written top = {parent.text, bare.first};
    for (Written at = top; at.token <= bare.last;
         at.token = std::max(at.token, at.partner().token) + 1)
        if (test_rank(at) < INT_MAX && test_rank(at) <= test_rank(top))
            top = at;
    if (test_rank(top) == INT_MAX ? !top.is("!")
                                  : test_rank(top) == 0 || top.is("|") || top.is("^"))
        return UNKNOWN_LOCATION;
    location_t near = outside_macros(anchor(within.parent));
    location_t caret = location_near(near, text_first_byte(top.text, top.token)),
               first = location_near(near, text_first_byte(top.text, slot.first)),
               last = location_near(near, text_last_byte(top.text, slot.last));
    return caret && first && last ? make_location(caret, first, last) : UNKNOWN_LOCATION;
}

/* ---- Answers -------------------------------------------------------------------------------- */

static Vector<std::string> macro_names(location_t location) {
    Vector<std::string> names;
    for (location = get_pure_location(location); is_from_macro(location);) {
        const line_map_macro *map = linemap_check_macro(linemap_lookup(line_table, location));
        names.insert(names.begin(), linemap_map_get_macro_name(map));
        location = expansion_point(map);
    }
    return names;
}

/* Its place is known without the tokens of its file, which is often a large header. */
bool Sites::is_plain_name(const Site &site) {
    return site.kind == DECLARED && site.word && *site.word && !is_from_macro(site.location) &&
           is_spelled_at(site.location, site.word);
}

Vector<std::string> Sites::describe(AstlSiteId id, AstlSiteInfo *info) const {
    location_t location = anchor(id);
    location_t outside = outside_macros(location);
    info->file = is_real(outside) ? LOCATION_FILE(outside) : nullptr;
    info->in_system_header = in_system_header_at(outside);
    if (is_plain_name(sites[id])) {
        info->caret = info->first = info->last = point_of(outside);
        info->last.column += static_cast<int>(strlen(sites[id].word)) - 1;
        return {};
    }
    Found found = find(id, 0);
    info->caret = found.caret >= 0 ? text_first_byte(found.text, found.caret) : point_of(outside);
    if (extent_is_known(found.extent)) {
        info->first = text_first_byte(found.text, found.extent.first);
        info->last = text_last_byte(found.text, found.extent.last);
        return {};
    }
    if (sites[id].kind == BODY)
        info->first = info->last = info->caret;
    Kind kind = sites[anchored(id)].kind;
    bool is_operation = kind == EXPRESSION || kind == EXPRESSION_STATEMENT;
    if (!is_from_macro(location) && is_operation && is_untracked_macro(location))
        return {written_at(location).spelling()};
    return macro_names(location);
}

location_t Sites::location_at(AstlSiteId id, AstlPoint point) const {
    location_t outside = outside_macros(anchor(id));
    return is_real(outside) ? location_near(outside, point) : UNKNOWN_LOCATION;
}

location_t Sites::location(AstlSiteId id, bool at_end) const {
    location_t outside = outside_macros(anchor(id));
    if (!is_real(outside))
        return UNKNOWN_LOCATION;
    AstlSiteInfo info = {};
    describe(id, &info);
    if (at_end && info.last.line) {
        info.caret = info.first = info.last;
    } else if (sites[id].kind != EXPRESSION && sites[id].kind != EXPRESSION_STATEMENT &&
               (is_real(sites[id].location) || sites[id].kind == BLOCK)) {
        /* To underline all of a statement or function would bury the message. */
        Found found = find(id, 0);
        info.first = info.caret;
        info.last = text_last_byte(found.text, found.caret);
    }
    location_t caret = location_near(outside, info.caret);
    if (!caret)
        return outside;
    location_t first = info.last.line ? location_near(outside, info.first) : UNKNOWN_LOCATION;
    location_t last = info.last.line ? location_near(outside, info.last) : UNKNOWN_LOCATION;
    return first && last ? make_location(caret, first, last) : caret;
}
