// Lines, shells and the messages of err.h.
// { dg-rules "taint.ast" }
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int line_is_run(FILE *in) {
    char *line = NULL;
    size_t room = 0;
    return getline(&line, &room, in) > 0 ? system(line) : -1; // { dg-warning "taint-command" }
}

void shell_runs_its_argument(void) {
    execl("/bin/sh", "sh", "-c", getenv("JOB"), (char *)NULL); // { dg-warning "taint-command" }
}

void shell_gets_only_a_parameter(void) {
    execl("/bin/sh", "sh", "-c", "echo \"$0\"", getenv("JOB"), (char *)NULL);
}

void other_program_has_the_same_option(void) {
    execl("/usr/bin/wc", "wc", "-c", getenv("FILE"), (char *)NULL);
}

void message_is_the_format(void) {
    errx(1, getenv("MESSAGE"), 0); // { dg-warning "taint-format" }
}

void message_is_an_argument(void) {
    errx(1, "%s", getenv("MESSAGE"));
}
