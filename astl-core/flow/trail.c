#include "flow/trail.h"

#include "base/files.h"
#include "c/spelling.h"
#include "language/runtime/vm.h"

#include <string.h>

enum { MOST_BRANCHES = 4, MOST_STEPS = 60, LONGEST_CONDITION = 60 };

const Trail *trail_add(AstlVm *vm, Arena *arena, Trail step) {
    return arena_copy(vm, arena, &step, sizeof step);
}

/* What was decided before the first event seldom explains anything. */
static size_t drop_early_branches(const Trail **kept, size_t count) {
    size_t first_event = count;
    while (first_event > 0 && kept[first_event - 1]->kind != TRAIL_EVENT)
        first_event--;
    if (first_event == 0)
        return count;
    size_t remaining = first_event;
    for (size_t i = first_event; i < count; i++)
        if (kept[i]->kind != TRAIL_BRANCH)
            kept[remaining++] = kept[i];
    return remaining;
}

/* A finished call stays only if an event happened in it, and then without its branches. */
size_t select_steps(const Trail *trail, uint32_t subject, bool with_branches, const Trail **kept,
                    size_t room) {
    size_t count = 0, finished_calls = 0, branches = 0;
    for (const Trail *step = trail; step && count < room; step = step->before) {
        bool is_kept = true;
        if (step->kind == TRAIL_EVENT) {
            is_kept = step->subject == subject;
        } else if (step->kind == TRAIL_BRANCH) {
            is_kept = with_branches && finished_calls == 0 && branches++ < MOST_BRANCHES;
        } else if (step->kind == TRAIL_RETURN) {
            finished_calls++;
        } else if (finished_calls > 0) {
            finished_calls--;
            is_kept = kept[count - 1]->kind != TRAIL_RETURN;
            count -= !is_kept;
        }
        if (is_kept)
            kept[count++] = step;
    }
    return drop_early_branches(kept, count);
}

static void describe_branch(AstlVm *vm, Buffer *text, const Tree *condition, const char *label) {
    if (strcmp(label, "t") != 0 && strcmp(label, "f") != 0) {
        buffer_format(vm, text, "takes the branch '%s'", label);
        return;
    }
    buffer_add_char(vm, text, '\'');
    add_spelling(vm, text, condition);
    buffer_add_char(vm, text, '\'');
    if (text->count > LONGEST_CONDITION || strstr(text->items, "...")) {
        text->count = 0;
        buffer_add_text(vm, text, "this condition");
    }
    buffer_add_text(vm, text, label[0] == 't' ? " is true" : " is false");
}

static const char *describe(AstlVm *vm, const Trail *step, const Tree *tree) {
    if (step->kind == TRAIL_EVENT)
        return step->text;
    Buffer text = {0};
    if (step->kind == TRAIL_BRANCH) {
        describe_branch(vm, &text, tree, step->text);
    } else {
        buffer_add_text(vm, &text, "calls '");
        add_spelling(vm, &text, tree->arity ? tree->children[0] : tree);
        buffer_add_char(vm, &text, '\'');
    }
    return intern_buffer(vm, &text);
}

void add_path_step(AstlVm *vm, Events *events, Place place, const char *text) {
    const char *elsewhere = map_get(&vm->graphs->elsewhere, KEY(place.tree), 0);
    if (elsewhere) {
        text = formatted(vm, "%s: %s", elsewhere, text);
        place = events->last_call;
    }
    if (place.tree)
        vector_push(vm, &events->steps,
                    (AstlEvent){place.tree, text, events->depth - (elsewhere && events->depth > 0),
                                place.at_end});
}

void trail_events(AstlVm *vm, const Trail *trail, uint32_t subject, Events *events) {
    const Trail *kept[MOST_STEPS];
    for (size_t count = select_steps(trail, subject, true, kept, MOST_STEPS); count > 0;) {
        const Trail *step = kept[--count];
        Place place = place_of_node(vm, step->node);
        if (step->kind != TRAIL_RETURN && place.tree)
            add_path_step(vm, events, place, describe(vm, step, place.tree));
        if (step->kind == TRAIL_CALL)
            events->last_call = place;
        events->depth +=
            (step->kind == TRAIL_CALL) - (step->kind == TRAIL_RETURN && events->depth > 0);
    }
}

void add_event(Activation *activation, const char *text) {
    MachineRun *run = activation->run;
    activation->has_event = true;
    activation->trail =
        trail_add(run->vm, &run->arena,
                  (Trail){activation->trail, TRAIL_EVENT, activation->subject, activation->node,
                          arena_text(run->vm, &run->arena, text)});
}
