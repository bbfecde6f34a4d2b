/* For the HTML page: text, and lines of source with remarks under them. */
#ifndef ASTL_CLI_REPORTS_EXCERPT_H
#define ASTL_CLI_REPORTS_EXCERPT_H

#include "cli/reports/formats.h"

typedef struct Page {
    AstlVm *vm;
    const char *root; /* of the sources */
    Buffer *to;
} Page;

/* Appends `markup` with the next argument in place of each `$`. The arguments are any bytes, and
   stay text within an element or an attribute's double quotes. */
void add_markup(const Page *page, const char *markup, ...);
/* For such an argument. */
const char *decimal(const Page *page, size_t number);

typedef struct Remark {
    Spot spot;
    const char *label; /* a step's number, or a word */
    const char *kind;  /* the class that styles it */
    int depth;         /* of calls */
} Remark;

/* Shows the remarks in their order, with one excerpt for each run of them down one function. */
void add_excerpts(const Page *page, const Remark *remarks, size_t count);

#endif
