// Outside data that travels through variables, branches and calls.
// { dg-rules "taint.ast" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct job {
    const char *command, *label;
};
static const char *pending;
static int from_environment;

static const char *editor(void) {
    return getenv("EDITOR");
}

static int prompt(char *answer, int size) {
    return fgets(answer, size, stdin) != NULL;
}

static int launch(const char *command) {
    return system(command);
}

static int launch_job(const struct job *j) {
    puts(j->label);
    return system(j->command);
}

static int launch_pending(void) {
    return system(pending);
}

int returned_by_a_helper(void) {
    return system(editor()); // { dg-warning "taint-command" }
}

int written_by_a_helper(void) {
    char answer[80];
    return prompt(answer, sizeof answer) ? system(answer) : 0; // { dg-warning "taint-command" }
}

int run_by_a_helper(void) {
    return launch(editor()); // { dg-warning "taint-command" }
}

int constant_is_run_by_the_same_helper(void) {
    return launch("sync");
}

int run_through_a_pointer(void) {
    int (*start)(const char *) = launch;
    return start(editor()); // { dg-warning "taint-command" }
}

int in_the_member_that_is_run(void) {
    struct job j = {editor(), "edit"};
    return launch_job(&j); // { dg-warning "taint-command" }
}

int in_its_neighbour(void) {
    struct job j = {"sync", editor()};
    return launch_job(&j);
}

int in_a_global(void) {
    pending = editor();
    return launch_pending(); // { dg-warning "taint-command" }
}

int global_is_replaced(void) {
    pending = editor();
    pending = "sync";
    return launch_pending();
}

int behind_two_pointers(void) {
    const char *command = "sync", **slot = &command;
    *slot = editor();
    return system(command); // { dg-warning "taint-command" }
}

int in_another_element(void) {
    const char *commands[2] = {"sync", editor()};
    return system(commands[0]);
}

int setting_is_never_on(void) {
    const char *command = "sync";
    if (from_environment)
        command = editor();
    return system(command);
}

int one_flag_keeps_them_apart(int dry_run) {
    const char *command = dry_run ? editor() : "sync";
    return dry_run ? puts(command) : system(command);
}

int copied_by_memcpy(void) {
    char command[16] = "";
    memcpy(command, editor(), 2);
    return system(command); // { dg-warning "taint-command" }
}
