/* The places of tree nodes. Making one only notes what is at hand. The search through the source
   text for its first and last byte waits until a rule or a message asks. */
#ifndef PLUGIN_SOURCE_SITES_H
#define PLUGIN_SOURCE_SITES_H

#include "source/written.h"

/* Where a node lies within its parent's text. It places the nodes to which GCC gives no location.
 */
enum class Slot : uint8_t {
    ANYWHERE,
    BEFORE,    /* before the parent's operator */
    AFTER,     /* after it */
    MEMBER,    /* the name after `.` or `->` */
    WHOLE,     /* all of an expression statement but its semicolon */
    VALUE,     /* all that follows `=`, `+=`, `return` or `case` */
    CONDITION, /* all within the parentheses of `if`, `while` or `switch` */
    CLAUSE,    /* one of the three parts of `for` */
    ARGUMENT,
};

struct Within {
    AstlSiteId parent = 0;
    Slot slot = Slot::ANYWHERE;
    uint16_t index = 0; /* of a CLAUSE or ARGUMENT */
};

class Sites {
  public:
    enum Kind : uint8_t {
        CARET,      /* a point, with no text of its own */
        EXPRESSION, /* GCC's range */
        PART,       /* found from its slot */
        NAME,       /* an identifier, found in its slot */
        NUMBER,     /* a literal, if its slot holds nothing else */
        DECLARED,   /* the name in a declaration */
        DECLARATION,
        STATEMENT, /* starts with a keyword, at or before the location */
        LABEL,
        EXPRESSION_STATEMENT,
        BLOCK,
        FUNCTION,
        BODY,
    };

    /* `word` is the name or keyword, and must last. */
    AstlSiteId add(Kind kind, location_t location, Within within, const char *word = nullptr);
    /* A block whose opening brace is known, in the file of `parent`. */
    AstlSiteId of_block(Written brace, AstlSiteId parent);
    AstlSiteId of_number(uint64_t value, Within within);
    AstlSiteId of_name(tree declaration, AstlSiteId parent);
    /* `function` must be kept from the collector. */
    AstlSiteId of_function(tree function);
    AstlSiteId of_body(AstlSiteId function, location_t closing_brace);

    /* The site's location, or that of the nearest parent with one. */
    location_t anchor(AstlSiteId site) const;
    /* The function in whose body the site lies, or NULL. */
    tree function(AstlSiteId site) const;

    /* Fills all but the macros, whose names it returns. */
    Vector<std::string> describe(AstlSiteId id, AstlSiteInfo *info) const;
    /* The location to show in a diagnostic: that of its caret, or of its last byte. */
    location_t location(AstlSiteId id, bool at_end = false) const;
    /* Of a byte in the same file and not far away; UNKNOWN_LOCATION if GCC has none for it. */
    location_t location_at(AstlSiteId id, AstlPoint point) const;
    /* The place of the comparison, `&&`, `||` or `!` that fills a slot; else UNKNOWN_LOCATION. */
    location_t test_in(Within within) const;

  private:
    struct Site {
        location_t location;
        Within within;
        Kind kind;
        union {
            const char *word;
            tree function;
            AstlPoint brace;
            uint64_t number;
        };
    };
    struct Found {
        const Text *text = nullptr;
        Token caret = NO_TOKEN;
        Extent extent = NO_EXTENT;
    };

    static bool is_plain_name(const Site &site);
    AstlSiteId anchored(AstlSiteId site) const;
    Found find(AstlSiteId id, int depth) const;
    Found find_part(const Site &site, int depth) const;
    Found find_located(const Site &site) const;
    Extent slot_extent(Within within, const Found &parent) const;

    Deque<Site> sites{1};
    /* What `anchored` found after a long climb, as in a line too long for GCC's columns. */
    mutable std::unordered_map<AstlSiteId, AstlSiteId> far_anchors;
};

#endif
