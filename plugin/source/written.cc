#include "source/written.h"

std::string Written::spelling() const {
    Spelling found = text_spelling(text, token);
    return {found.start, found.length};
}

location_t outside_macros(location_t location) {
    return get_pure_location(linemap_resolve_location(line_table, get_pure_location(location),
                                                      LRK_MACRO_EXPANSION_POINT, nullptr));
}

bool precedes(location_t first, location_t second) {
    return is_real(first) && is_real(second) &&
           linemap_compare_locations(line_table, get_pure_location(first),
                                     get_pure_location(second)) > 0;
}

/* The text and point at which a location's token is spelled. */
static const Text *spelled_at(location_t location, AstlPoint *point) {
    /* GCC never frees the names of its files, so their addresses can stand for them. */
    static std::unordered_map<const char *, const Text *> texts;
    if (!is_real(location))
        return nullptr;
    const line_map_ordinary *map = nullptr;
    location = linemap_resolve_location(line_table, get_pure_location(location),
                                        LRK_SPELLING_LOCATION, &map);
    if (!map)
        return nullptr;
    location = LOCATION_LOCUS(location);
    *point = {static_cast<int>(SOURCE_LINE(map, location)),
              static_cast<int>(SOURCE_COLUMN(map, location))};
    auto found = texts.find(LINEMAP_FILE(map));
    if (found == texts.end())
        found = texts.emplace(LINEMAP_FILE(map), text_of_file(LINEMAP_FILE(map))).first;
    return found->second;
}

Written written_at(location_t location) {
    AstlPoint point = {};
    const Text *text = spelled_at(location, &point);
    return {text, text_token_at(text, point)};
}

static std::unordered_set<std::string> &type_words() {
    static std::unordered_set<std::string> words = {
        "void",     "char",     "short",    "int",        "long",    "float",
        "double",   "signed",   "unsigned", "_Bool",      "bool",    "_Complex",
        "struct",   "union",    "enum",     "const",      "typeof",  "__typeof__",
        "__typeof", "volatile", "_Atomic",  "__signed__", "__int128"};
    return words;
}

void note_typedef(const char *name) {
    type_words().insert(name);
}

Operator::Operator(location_t location) {
    AstlPoint point = {};
    const Text *source = spelled_at(location, &point);
    Spelling first = text_scan_at(source, point);
    if (first.length == 0 || first.length >= sizeof text || !ISPUNCT(*first.start) ||
        strchr("_$\"'", *first.start))
        return;
    memcpy(text, first.start, first.length);
    if (is("!") && *text_scan_after(first).start == '!')
        text[1] = '!';
    if (is("(")) {
        Spelling next = text_scan_after(first);
        opens_cast = type_words().count({next.start, next.length}) > 0;
    }
}
