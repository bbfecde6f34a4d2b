#include "generic/literals.h"

AstlTree *type_name(Unit &unit, tree type, AstlSiteId parent) {
    AstlSiteId site = unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {parent});
    AstlString *spelling = unit.spelling_of(type);
    return unit.leaf("type_name", spelling, spelling, {site, unit.type_id(type), 0});
}

AstlTree *cast_node(Unit &unit, tree type, AstlTree *operand, AstlSiteId site) {
    return unit.node("cast_expression", {type_name(unit, type, site), operand},
                     {site, unit.type_id(type), 0});
}

/* ---- Integers ------------------------------------------------------------------------------- */

static const char *integer_suffix(tree type) {
    unsigned bits = TYPE_PRECISION(type);
    if (bits <= TYPE_PRECISION(integer_type_node))
        return TYPE_UNSIGNED(type) && bits == TYPE_PRECISION(integer_type_node) ? "U" : "";
    bool is_long_long = bits > TYPE_PRECISION(long_integer_type_node) ||
                        TYPE_MAIN_VARIANT(type) == long_long_integer_type_node ||
                        TYPE_MAIN_VARIANT(type) == long_long_unsigned_type_node;
    if (is_long_long)
        return TYPE_UNSIGNED(type) ? "ULL" : "LL";
    return TYPE_UNSIGNED(type) ? "UL" : "L";
}

static AstlTree *digits(Unit &unit, uint64_t value, const char *suffix, tree type, Within within) {
    AstlSiteId site = unit.sites.of_number(value, within);
    AstlString *text = unit.numeral(value);
    std::string literal = *suffix ? std::to_string(value) + suffix : "";
    return unit.leaf("integer_constant",
                     *suffix ? astl_intern(unit.vm, literal.data(), literal.size()) : text, text,
                     {site, unit.type_id(type), 0});
}

/* C has no literal for more than 64 bits. */
static AstlTree *wide_literal(Unit &unit, const widest_int &value, tree type, AstlOrigin origin) {
    Within within = {origin.site};
    AstlTree *low = digits(unit, value.elt(0), "ULL", long_long_unsigned_type_node, within);
    if (wi::fits_uhwi_p(value))
        return cast_node(unit, type, low, origin.site);
    AstlTree *high = digits(unit, value.elt(1), "ULL", long_long_unsigned_type_node, within);
    AstlTree *shifted = unit.node(
        "<<",
        {cast_node(unit, type, high, origin.site), digits(unit, 64, "", integer_type_node, within)},
        origin);
    return unit.node("|", {shifted, low}, origin);
}

/* The suffix gives the literal as many bits as it needs, and the cast those of its type. */
static AstlTree *bit_precise_literal(Unit &unit, const widest_int &value, tree type,
                                     AstlOrigin origin) {
    std::string text = decimal(wi::abs(value)), literal = text + "wb";
    AstlOrigin inner = {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {origin.site}), origin.type,
                        0};
    AstlTree *number =
        unit.leaf("integer_constant", astl_intern(unit.vm, literal.data(), literal.size()),
                  astl_intern(unit.vm, text.data(), text.size()), inner);
    AstlTree *cast = cast_node(unit, type, number, origin.site);
    return wi::neg_p(value) ? unit.node("unary-", {cast}, origin) : cast;
}

AstlTree *integer_literal(Unit &unit, const widest_int &value, tree type, Within within,
                          bool by_value) {
    bool is_pointer = POINTER_TYPE_P(type);
    bool is_plain =
        by_value &&
        (is_pointer ? value == 0 : wi::fits_to_tree_p(wi::abs(value), integer_type_node));
    auto part = [&] {
        return AstlOrigin{unit.sites.add(Sites::PART, UNKNOWN_LOCATION, within), unit.type_id(type),
                          0};
    };
    if (TREE_CODE(type) == NULLPTR_TYPE && !is_cplusplus())
        return unit.leaf("integer_constant", unit.word("nullptr"), unit.numeral(0), part());
    if (is_bit_precise(type) && !is_plain)
        return bit_precise_literal(unit, value, type, part());
    const char *suffix = is_plain ? "" : integer_suffix(type);
    bool is_wide = !is_plain && TYPE_PRECISION(type) > 64;
    if (!wi::neg_p(value) && !is_wide && (!is_pointer || is_plain))
        return digits(unit, value.to_uhwi(), suffix, type, within);
    AstlOrigin origin = part();
    if (is_wide)
        return wide_literal(unit, value, type, origin);
    if (is_pointer)
        return cast_node(unit, type,
                         integer_literal(unit, value, size_type_node, {origin.site}, true),
                         origin.site);
    /* The most negative number has no positive twin in its type. */
    bool is_least = !is_plain && TYPE_PRECISION(type) >= TYPE_PRECISION(integer_type_node) &&
                    value == -(widest_int(1) << (TYPE_PRECISION(type) - 1));
    uint64_t magnitude = widest_int(-value).to_uhwi() - is_least;
    AstlTree *negative =
        unit.node("unary-", {digits(unit, magnitude, suffix, type, {origin.site})}, origin);
    if (!is_least)
        return negative;
    return unit.node("-", {negative, digits(unit, 1, "", type, {origin.site})}, origin);
}

/* ---- Floating numbers ----------------------------------------------------------------------- */

/* Few digits, but enough to give the same number back. */
static std::string short_decimal(const REAL_VALUE_TYPE &value, bool is_float) {
    char text[64];
    real_to_hexadecimal(text, &value, sizeof text, 0, 1);
    double exact = strtod(text, nullptr);
    for (int precision = is_float ? 6 : 15; precision <= 17; precision++) {
        snprintf(text, sizeof text, "%.*g", precision, exact);
        if ((is_float ? strtof(text, nullptr) : strtod(text, nullptr)) == exact)
            break;
    }
    return std::string(text) + (strpbrk(text, ".e") ? "" : ".0");
}

static std::string floating_text(const REAL_VALUE_TYPE &value, tree type) {
    bool is_float = TYPE_MODE(type) == TYPE_MODE(float_type_node);
    /* On some targets the two have one mode. */
    bool is_double = TYPE_MODE(type) == TYPE_MODE(double_type_node) &&
                     TYPE_MAIN_VARIANT(type) != long_double_type_node;
    std::string suffix = is_float ? "f" : is_double ? "" : "l";
    if (real_isinf(&value) || real_isnan(&value))
        return real_isinf(&value) ? "__builtin_inf" + suffix + "()"
                                  : "__builtin_nan" + suffix + "(\"\")";
    if (is_float || is_double)
        return short_decimal(value, is_float) + suffix;
    char text[128];
    real_to_decimal_for_mode(text, &value, sizeof text, 0, 1, TYPE_MODE(type));
    std::string bits = std::to_string(TYPE_PRECISION(type));
    if (DECIMAL_FLOAT_TYPE_P(type))
        return text + std::string(strpbrk(text, ".eE") ? "" : ".") +
               (bits == "32"   ? "DF"
                : bits == "64" ? "DD"
                               : "DL");
    return text + (TYPE_MODE(type) == TYPE_MODE(long_double_type_node) ? "L" : "F" + bits);
}

AstlTree *floating_literal(Unit &unit, tree constant, Within within) {
    REAL_VALUE_TYPE value = TREE_REAL_CST(constant);
    tree type = TREE_TYPE(constant);
    AstlOrigin origin = {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, within), unit.type_id(type),
                         0};
    if (!real_isneg(&value))
        return unit.leaf("floating_constant", floating_text(value, type), origin);
    AstlOrigin inner = {unit.sites.add(Sites::PART, UNKNOWN_LOCATION, {origin.site}), origin.type,
                        0};
    return unit.node(
        "unary-",
        {unit.leaf("floating_constant", floating_text(real_value_negate(&value), type), inner)},
        origin);
}

/* ---- Strings -------------------------------------------------------------------------------- */

static void append_escaped(std::string &literal, uint32_t c) {
    static const char special[] = "\"\\\a\b\f\n\r\t\v", letters[] = "\"\\abfnrtv";
    const char *found = c && c < 0x80 ? strchr(special, static_cast<int>(c)) : nullptr;
    char escape[16];
    if (found || (c == '?' && literal.back() == '?')) {
        literal += {'\\', found ? letters[found - special] : '?'};
    } else if (c >= ' ' && c < 0x7f) {
        literal += static_cast<char>(c);
    } else {
        /* A hexadecimal escape would swallow the digits after it. */
        snprintf(escape, sizeof escape, c < 0x100 ? "\\%03o" : "\\x%x\"\"", c);
        literal += escape;
    }
}

static void append_utf8(std::string &text, uint32_t c) {
    int rest = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    text += static_cast<char>(rest ? (0xFF80 >> rest) | (c >> (6 * rest)) : c);
    while (rest-- > 0)
        text += static_cast<char>(0x80 | ((c >> (6 * rest)) & 0x3F));
}

static uint32_t character_at(const std::string &contents, size_t index, int width) {
    const char *bytes = contents.data() + index * width;
    uint32_t c = 0;
    for (int i = 0; i < width; i++)
        c = c << 8 | static_cast<unsigned char>(bytes[BYTES_BIG_ENDIAN ? i : width - 1 - i]);
    return c;
}

/* The width and sign of wchar_t depend on the target and on -fshort-wchar. */
static const char *string_opening(tree element, int width) {
    if (width == 1)
        return "\"";
    tree name = TYPE_IDENTIFIER(TYPE_MAIN_VARIANT(element));
    if (name && (id_equal(name, "wchar_t") || id_equal(name, MODIFIED_WCHAR_TYPE)))
        return "L\"";
    return width == 2 ? "u\"" : "U\"";
}

bool read_embedded_bytes(tree list, std::string &bytes) {
    bool has_raw_bytes = false;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(list) && !has_raw_bytes; i++)
        has_raw_bytes = raw_bytes(CONSTRUCTOR_ELT(list, i)->value).start;
    if (!has_raw_bytes || size_of(TREE_TYPE(TREE_TYPE(list))) != 1)
        return false;
    for (unsigned i = 0; i < CONSTRUCTOR_NELTS(list); i++) {
        tree index = CONSTRUCTOR_ELT(list, i)->index, value = CONSTRUCTOR_ELT(list, i)->value;
        RawBytes raw = raw_bytes(value);
        if ((index && (!tree_fits_uhwi_p(index) || tree_to_uhwi(index) != bytes.size())) ||
            (!raw.start && TREE_CODE(value) != INTEGER_CST))
            return false;
        if (raw.start)
            bytes.append(raw.start, raw.count);
        else
            bytes += static_cast<char>(TREE_INT_CST_LOW(value));
    }
    return true;
}

AstlTree *string_literal(Unit &unit, tree constant, AstlSiteId site) {
    std::string contents(TREE_STRING_POINTER(constant), TREE_STRING_LENGTH(constant));
    return string_literal(unit, contents, TREE_TYPE(constant), site);
}

AstlTree *string_literal(Unit &unit, const std::string &contents, tree type, AstlSiteId site) {
    tree element = type && TREE_CODE(type) == ARRAY_TYPE ? TREE_TYPE(type) : char_type_node;
    int width = static_cast<int>(std::max<int64_t>(size_of(element), 1));
    size_t length = contents.size() / width;
    if (length > 0 && character_at(contents, length - 1, width) == 0)
        length--;
    std::string text;
    std::string literal = string_opening(element, width);
    for (size_t i = 0; i < length; i++) {
        uint32_t c = character_at(contents, i, width);
        append_escaped(literal, c);
        if (width == 1)
            text += static_cast<char>(c);
        else
            append_utf8(text, c);
    }
    literal += '"';
    return unit.leaf("string_literal", astl_intern(unit.vm, literal.data(), literal.size()),
                     astl_intern(unit.vm, text.data(), text.size()), {site, unit.type_id(type), 0});
}
