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

AstlPoint point_of(location_t location) {
    expanded_location expanded = expand_location(location);
    return {expanded.line, expanded.column};
}

location_t location_near(location_t anchor, AstlPoint point) {
    const int MAPS_SEARCHED = 64;
    const line_map_ordinary *start = linemap_check_ordinary(linemap_lookup(line_table, anchor));
    const line_map_ordinary *first = LINEMAPS_ORDINARY_MAP_AT(line_table, 0);
    const line_map_ordinary *last = LINEMAPS_LAST_ORDINARY_MAP(line_table);
    for (int i = 0; i < MAPS_SEARCHED; i++) {
        const line_map_ordinary *map = start + (i % 2 ? -(i + 1) / 2 : i / 2);
        if (map < first || map > last || LINEMAP_FILE(map) != LINEMAP_FILE(start) ||
            point.line < static_cast<int>(LINEMAP_LINE(map)))
            continue;
        location_t lines = point.line - LINEMAP_LINE(map), column = point.column;
        location_t candidate = MAP_START_LOCATION(map) + (lines << map->m_column_and_range_bits) +
                               (column << map->m_range_bits);
        if (candidate > line_table->highest_location ||
            linemap_lookup(line_table, candidate) != map)
            continue;
        AstlPoint reached = point_of(candidate);
        if (reached.line == point.line && reached.column == point.column)
            return candidate;
    }
    return UNKNOWN_LOCATION;
}

namespace {

struct File {
    const Text *text;
    struct Body {
        AstlPoint last;
        Text *excerpt;
    };
    std::map<std::pair<int, int>, Body> bodies; /* by the line and column of the function's name */
};

/* GCC never frees the names of its files, so their addresses can stand for them. */
std::unordered_map<const char *, File> files;

struct Spelled {
    const char *path = nullptr;
    AstlPoint point = {};
};

Spelled spelled_at(location_t location) {
    const line_map_ordinary *map = nullptr;
    if (is_real(location))
        location = linemap_resolve_location(line_table, get_pure_location(location),
                                            LRK_SPELLING_LOCATION, &map);
    if (!map)
        return {};
    location = LOCATION_LOCUS(location);
    return {LINEMAP_FILE(map),
            {static_cast<int>(SOURCE_LINE(map, location)),
             static_cast<int>(SOURCE_COLUMN(map, location))}};
}

File &file_at(const char *path) {
    auto found = files.find(path);
    return found != files.end()
               ? found->second
               : files.emplace(path, File{path ? text_of_file(path) : nullptr, {}}).first->second;
}

std::pair<int, int> order_of(AstlPoint point) {
    return {point.line, point.column};
}

Spelling scan_at(location_t location) {
    Spelled place = spelled_at(location);
    return text_scan_at(file_at(place.path).text, place.point);
}

} // namespace

void note_function(location_t name, location_t closing_brace) {
    Spelled first = spelled_at(outside_macros(name)),
            last = spelled_at(outside_macros(closing_brace));
    if (!first.path || first.path != last.path)
        return;
    File &file = file_at(first.path);
    if (file.bodies.count(order_of(first.point)) == 0)
        if (Text *excerpt = text_excerpt(file.text, first.point, last.point))
            file.bodies[order_of(first.point)] = {last.point, excerpt};
}

void forget_texts() {
    for (const auto &file : files)
        for (const auto &body : file.second.bodies)
            text_free(body.second.excerpt);
    files.clear();
    text_forget_files();
}

Written written_at(location_t location) {
    if (linemap_location_from_macro_definition_p(line_table, get_pure_location(location)))
        return {};
    Spelled place = spelled_at(location);
    const File &file = file_at(place.path);
    const Text *text = file.text;
    auto body = file.bodies.lower_bound(order_of(place.point));
    if (body != file.bodies.begin() && order_of(place.point) <= order_of((--body)->second.last))
        text = body->second.excerpt;
    return {text, text_token_at(text, place.point)};
}

bool is_spelled_at(location_t location, const char *word) {
    Spelling found = scan_at(location);
    return found.length == strlen(word) && memcmp(found.start, word, found.length) == 0;
}

static std::unordered_set<std::string> &type_words() {
    static std::unordered_set<std::string> words = {
        "void",     "char",     "short",    "int",        "long",     "float",
        "double",   "signed",   "unsigned", "_Bool",      "bool",     "_Complex",
        "struct",   "union",    "enum",     "const",      "typeof",   "__typeof__",
        "__typeof", "volatile", "_Atomic",  "__signed__", "__int128", "_BitInt"};
    return words;
}

void note_typedef(const char *name) {
    type_words().insert(name);
}

Operator::Operator(location_t location) {
    Spelling first = scan_at(location);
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
