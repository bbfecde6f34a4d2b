/* From GCC's locations to the tokens that were written there. */
#ifndef PLUGIN_SOURCE_WRITTEN_H
#define PLUGIN_SOURCE_WRITTEN_H

#include "base/extent.h"
#include "gcc.h"

/* A token of a file, or none. */
struct Written {
    const Text *text = nullptr;
    Token token = NO_TOKEN;

    explicit operator bool() const {
        return token >= 0;
    }
    Written operator+(int distance) const {
        return {text, token + distance};
    }
    Written operator-(int distance) const {
        return {text, token - distance};
    }
    Written partner() const {
        return {text, text_partner(text, token)};
    }
    bool is(const char *word) const {
        return text_is(text, token, word);
    }
    bool is_word() const {
        return text_is_word(text, token);
    }
    bool is_literal() const {
        return text_is_literal(text, token);
    }
    /* Without macro tracking, all that a macro makes has the location of its name: a word. */
    bool is_punctuation() const {
        return *this && !is_word() && !is_literal();
    }
    std::string spelling() const;
};

/* The token at a location's caret; within a macro's definition there are none. */
Written written_at(location_t location);

/* The punctuator at a location's caret, in a macro's definition too, or "". Two negations in a row
   are "!!". */
class Operator {
  public:
    explicit Operator(location_t location);
    Operator() = default;
    bool is(const char *word) const {
        return strcmp(text, word) == 0;
    }
    const char *spelling() const {
        return text;
    }
    bool is_known() const {
        return text[0] != '\0';
    }
    /* The parenthesis that opens a cast. */
    bool is_cast() const {
        return opens_cast;
    }

  private:
    char text[4] = "";
    bool opens_cast = false;
};

/* Only a few of a header's functions are used, so each body is split into tokens by itself. */
void note_function(location_t name, location_t closing_brace);
void forget_texts();

/* Whether the token at a location's caret is this word. It takes no more than a look there. */
bool is_spelled_at(location_t location, const char *word);

/* Casts are told from other parentheses by the names of types. */
void note_typedef(const char *name);

/* Where the outermost macro was used, or the caret itself. */
location_t outside_macros(location_t location);

inline bool is_real(location_t location) {
    return LOCATION_LOCUS(location) > BUILTINS_LOCATION;
}

AstlPoint point_of(location_t location);
/* GCC's location for a point near `anchor`, if its line maps have room for one. */
location_t location_near(location_t anchor, AstlPoint point);

/* Whether the first caret comes before the second, once macros are expanded. */
bool precedes(location_t first, location_t second);

#endif
