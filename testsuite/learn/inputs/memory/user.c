#include "store.h"
#include <stdlib.h>

int result_is_lost(void) {
    struct note *note = note_new();
    if (!note) return -1;
    return note->size; // finds: memory-leak
}
void result_is_freed(void) { note_free(note_new()); }
void result_is_untested(void) {
    struct note *note = note_new();
    note->size = 1; // finds: null-unchecked
    note_free(note);
}
void result_needs_no_test(void) { char *p = must_get(1); *p = 0; free(p); }
int used_after_release(struct note *note) {
    note_free(note);
    return note->size; // finds: use-after-free
}
int used_before_release(struct note *note) { int size = note->size; note_free(note); return size; }

void third_twice(void *p) {
    put_third(1, "once", p);
    put_third(1, "twice", p); // finds: double-free
}
void second_is_not_freed(char *why, void *p) { put_third(1, why, p); free(why); }
void frees_a_local(void) {
    char text[4] = "";
    put_third(1, "local", text); // finds: free-nonheap
}

int output_is_lost(void) {
    char *p;
    if (get_into(4, &p) < 0) return -1;
    return 0; // finds: memory-leak
}
int output_is_freed(void) { char *p; if (get_into(4, &p) < 0) return -1; free(p); return 0; }
void cleared_twice(void) { char *p = must_get(1); put_and_clear(&p); put_and_clear(&p); }
void copy_outlives_clearing(void) {
    char *p = must_get(1), *copy = p;
    put_and_clear(&p);
    *copy = 0; // finds: use-after-free
}

int member_is_lost(void) {
    struct note note;
    if (note_fill(&note)) return -1;
    return 0; // finds: memory-leak
}
int member_is_freed(void) { struct note note; if (note_fill(&note)) return -1; note_empty(&note); return 0; }
void member_twice(struct note *note) {
    note_empty(note);
    note_free(note); // finds: double-free
}
void member_is_replaced(struct note *note) { note_empty(note); note->text = NULL; note_free(note); }

void old_block_is_used(char *p) {
    char *larger = regrow(p, 64);
    if (!larger) return;
    *p = 0; // finds: use-after-free
    free(larger);
}
void old_block_survives_failure(char *p) { char *larger = regrow(p, 64); free(larger ? larger : p); }

int only_read(void) {
    char *p = must_get(1);
    *p = 0;
    return measure(p); // finds: memory-leak
}
void kept_in_a_global(void) { remember(must_get(1)); }
void kept_in_a_member(struct note *note) { attach(note, must_get(1)); }
void handed_back(void) { char *p = must_get(1); free(same(p)); }
void handed_back_and_freed_twice(char *p) {
    free(same(p));
    free(p); // finds: double-free
}
int callee_still_owns_it(void) { return shared_text() != NULL; }
int callee_reads_freed(char *p) {
    free(p);
    return measure(p); // finds: use-after-free
}

void flag_is_set(void *p) {
    put_if(p, 1);
    free(p); // finds: double-free
}
void flag_is_clear(void *p) { put_if(p, 0); free(p); }
void flag_is_passed_on(void *p, int is_last) { put_if(p, is_last); if (!is_last) free(p); }
int flag_is_clear_and_lost(void) {
    void *p = must_get(1);
    put_if(p, 0);
    return 0; // finds: memory-leak
}
void freed_again_on_failure(char *p) {
    if (send_or_put(p) < 0)
        free(p); // finds: double-free
}
void freed_on_success(char *p) { if (send_or_put(p) == 0) free(p); }

void two_files_away(void) {
    char *p = get_far(1);
    put_far(p);
    *p = 0; // finds: use-after-free
}
void two_files_away_in_order(void) { char *p = get_far(1); *p = 0; put_far(p); }
