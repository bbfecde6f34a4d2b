/* Pictures in Graphviz's language. */
#ifndef ASTL_CLI_REPORTS_PICTURE_H
#define ASTL_CLI_REPORTS_PICTURE_H

#include "cli/project/definitions.h"

typedef struct Picture {
    Job *job;
    Buffer text;
} Picture;

Picture start_picture(Job *job);
/* Adds text in Graphviz's language. */
#define draw(picture, ...) buffer_format((picture)->job->vm, &(picture)->text, __VA_ARGS__)
/* Any text as part of a quoted label: broken into lines that stand flush left, and cut if long. */
const char *label_lines(const Picture *picture, const char *text);
/* Prints the picture if `path` is NULL. Otherwise the suffix says what format the file gets. */
void finish_picture(Picture *picture, const char *path);

/* draw_flow.c. `rules` is the VM that holds the function. */
void draw_function(Picture *picture, AstlVm *rules, const AstlFunction *function);
/* draw_machine.c */
void draw_machine(Picture *picture, const Definitions *all, const Definition *machine);

#endif
