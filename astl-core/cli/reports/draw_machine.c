/* A machine's states as a picture, read from the text of its rules. An arrow is red if its block
 * can raise a finding. Rules that neither do that nor move the instance are left out. */
#include "cli/reports/picture.h"

#include <ctype.h>
#include <string.h>

/* Parallel arrows are drawn as one. */
typedef struct Arrow {
    const char *from, *to; /* a state's name, or one of `marks` */
    bool reports;
    const char *label;
} Arrow;

typedef struct Drawing {
    Picture *picture;
    const Definitions *all;
    const Syntax *machine;
    Definitions members;
    VECTOR(Arrow) arrows;
    Map entered; /* the functions that one search for a finding has looked into */
    bool reports;
} Drawing;

#define START "(start)"
#define ANY_STATE "(any)"
#define END "(end)"

static const char *const marks[][2] = {
    {START, "shape=point, height=0.15"},
    {ANY_STATE, "label=\"any state\", style=\"rounded,dashed\""},
    {END, "label=\"\", shape=doublecircle, style=filled, fillcolor=black, height=0.12"},
};

static void look_for_finding(const Syntax *call, void *data);

static void look_into(Drawing *drawing, const Definitions *definitions, const char *name) {
    for (size_t i = 0; i < definitions->count; i++) {
        const Syntax *function = definitions->items[i].syntax;
        if (function->kind == SYNTAX_FUNCTION && strcmp(function->name->bytes, name) == 0 &&
            map_add(drawing->picture->job->vm, &drawing->entered, KEY(function), 0))
            visit_calls(function, look_for_finding, drawing);
    }
}

static void look_for_finding(const Syntax *call, void *data) {
    Drawing *drawing = data;
    const char *name = called_name(call);
    drawing->reports |=
        strcmp(name, "err") == 0 || strcmp(name, "warning") == 0 || strcmp(name, "error") == 0;
    look_into(drawing, &drawing->members, name);
    look_into(drawing, drawing->all, name);
}

static bool can_report(Drawing *drawing, const Syntax *action) {
    drawing->reports = false;
    visit_calls(action, look_for_finding, drawing);
    map_free(drawing->picture->job->vm, &drawing->entered);
    return drawing->reports;
}

static void add_arrow(Drawing *drawing, Arrow arrow) {
    AstlVm *vm = drawing->picture->job->vm;
    for (size_t i = 0; i < drawing->arrows.count; i++) {
        Arrow *known = &drawing->arrows.items[i];
        if (strcmp(known->from, arrow.from) == 0 && strcmp(known->to, arrow.to) == 0 &&
            known->reports == arrow.reports) {
            known->label = formatted(vm, "%s%s", known->label, arrow.label);
            return;
        }
    }
    vector_push(vm, &drawing->arrows, arrow);
}

static void strip_end(Buffer *text, const char *word) {
    while (text->count && isspace((unsigned char)vector_last(text)))
        text->count--;
    size_t length = strlen(word);
    if (text->count >= length && memcmp(text->items + text->count - length, word, length) == 0)
        text->count -= length;
}

/* What the rule asks of a node, as written, and the labels that the alternative asks for. */
static const char *condition_of(const Drawing *drawing, Definition rule,
                                const Syntax *alternative) {
    AstlVm *vm = drawing->picture->job->vm;
    if (rule.syntax->token == TOKEN_ON)
        return label_lines(drawing->picture, "on close");
    Buffer text = {0};
    const char *end = rule.file->text + rule.syntax->third->offset;
    for (const char *at = rule.file->text + rule.syntax->offset; at < end; at++) {
        buffer_add_char(vm, &text, *at);
        if (isspace((unsigned char)*at) && strncmp(at + 1, "//", 2) == 0)
            at += strcspn(at + 1, "\n");
    }
    if (rule.syntax->token == TOKEN_CREATE) {
        strip_end(&text, "create");
        strip_end(&text, "->");
    }
    buffer_add_text(vm, &text, "");
    for (const Syntax *label = alternative->first; label; label = label->next)
        buffer_format(vm, &text, " %s %s", label == alternative->first ? "if" : "or",
                      label->name->bytes);
    return label_lines(drawing->picture, text.items);
}

/* NULL if the instance stays as it is. */
static const char *target_of(const Syntax *rule, const Syntax *action) {
    if (action->token == TOKEN_IDENTIFIER)
        return action->name->bytes;
    bool goes_on = action->token == TOKEN_LEFT_BRACE || action->token == TOKEN_CACHE;
    return goes_on && rule->token != TOKEN_ON ? NULL : END;
}

static void add_alternative(Drawing *drawing, Definition rule, const Syntax *alternative,
                            bool is_inherited) {
    const Syntax *action = alternative->third, *state = alternative->second;
    const char *target = target_of(rule.syntax, action);
    Arrow arrow = {.reports = can_report(drawing, action),
                   .label = condition_of(drawing, rule, alternative)};
    if (rule.syntax->token == TOKEN_CREATE) {
        add_arrow(drawing,
                  (Arrow){START, drawing->machine->first->name->bytes, arrow.reports, arrow.label});
        return;
    }
    /* How a base makes an instance travel says nothing about the states. */
    bool is_travel = is_inherited && !state && action->token != TOKEN_IDENTIFIER;
    if (!arrow.reports && (!target || is_travel))
        return;
    do {
        arrow.from = state ? state->name->bytes : ANY_STATE;
        arrow.to = target ? target : arrow.from;
        add_arrow(drawing, arrow);
    } while (state && (state = state->next));
}

static bool is_used(const Drawing *drawing, const char *mark) {
    for (size_t i = 0; i < drawing->arrows.count; i++)
        if (strcmp(drawing->arrows.items[i].from, mark) == 0 ||
            strcmp(drawing->arrows.items[i].to, mark) == 0)
            return true;
    return false;
}

static void add_arrows(Drawing *drawing) {
    size_t inherited = drawing->members.count - syntax_count(drawing->machine->second);
    for (size_t i = 0; i < drawing->members.count; i++) {
        Definition member = drawing->members.items[i];
        if (member.syntax->kind == SYNTAX_MACHINE_RULE)
            for (const Syntax *way = member.syntax->third; way; way = way->next)
                add_alternative(drawing, member, way, i < inherited);
    }
    if (!is_used(drawing, START))
        add_arrow(drawing, (Arrow){START, drawing->machine->first->name->bytes, false, ""});
}

void draw_machine(Picture *picture, const Definitions *all, const Definition *machine) {
    Drawing drawing = {picture, all, .machine = machine->syntax};
    add_members(picture->job, all, *machine, &drawing.members);
    add_arrows(&drawing);
    size_t id = (size_t)(machine - all->items);
    draw(picture, "  subgraph cluster_%zu {\n    label=\"%s\";\n", id,
         machine->syntax->name->bytes);
    for (const Syntax *state = machine->syntax->first; state; state = state->next)
        draw(picture,
             "    \"%zu %s\" [label=\"%s\", fontname=\"Helvetica\", fontsize=14, height=0.5, "
             "style=\"rounded,filled\", fillcolor=lightyellow];\n",
             id, state->name->bytes, state->name->bytes);
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (is_used(&drawing, marks[i][0]))
            draw(picture, "    \"%zu %s\" [%s];\n", id, marks[i][0], marks[i][1]);
    for (size_t i = 0; i < drawing.arrows.count; i++) {
        const Arrow *arrow = &drawing.arrows.items[i];
        draw(picture, "    \"%zu %s\" -> \"%zu %s\" [label=\"%s\"%s];\n", id, arrow->from, id,
             arrow->to, arrow->label, arrow->reports ? ", color=red3, fontcolor=red3" : "");
    }
    draw(picture, "  }\n");
}
