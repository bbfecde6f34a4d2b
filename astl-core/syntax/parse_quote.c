/* C in backticks. */
#include "syntax/parser.h"

Syntax *parse_quoted_pattern(Parser *parser) {
    fail_expecting(parser, "a tree expression");
}

Syntax *parse_quoted_constructor(Parser *parser) {
    fail_expecting(parser, "a subtree");
}
