// Outside data as a command or a program's path.
// { dg-rules "taint.ast" }
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

int variable_is_the_command(void) {
    return system(getenv("PAGER")); // { dg-warning "taint-command" }
}

int formatted_into_a_command(void) {
    char command[200];
    snprintf(command, sizeof command, "ls %s", getenv("HOME"));
    return system(command); // { dg-warning "taint-command" }
}

int only_a_number_is_formatted(void) {
    char command[40];
    const char *delay = getenv("DELAY");
    snprintf(command, sizeof command, "sleep %d", delay ? atoi(delay) : 1);
    return system(command);
}

FILE *appended_to_a_command(FILE *in) {
    char name[40], command[80] = "cat ";
    if (!fgets(name, sizeof name, in))
        return NULL;
    strcat(command, name);
    return popen(command, "r"); // { dg-warning "taint-command" }
}

int constant_is_appended_to_it(int fd) {
    char command[80] = "";
    if (read(fd, command, 40) <= 0)
        return -1;
    strcat(command, " &");
    return system(command); // { dg-warning "taint-command" }
}

void received_path_is_run(int s) {
    char path[80] = "";
    if (recv(s, path, 79, 0) > 0)
        execl(path, "job", (char *)NULL); // { dg-warning "taint-command" }
}

void only_an_argument_of_a_fixed_program(void) {
    execl("/bin/echo", "echo", getenv("USER"), (char *)NULL);
}

int duplicate_is_run(FILE *in) {
    char line[80];
    return fgets(line, sizeof line, in) ? system(strdup(line)) : -1; // { dg-warning "taint-command" }
}

int tail_of_a_line_is_run(FILE *in) {
    char line[80];
    char *tail = fgets(line, sizeof line, in) ? strchr(line, '!') : NULL;
    return tail ? system(tail + 1) : -1; // { dg-warning "taint-command" }
}

int input_only_picks_a_command(FILE *in) {
    char line[80];
    if (!fgets(line, sizeof line, in))
        return -1;
    return system(strcmp(line, "up\n") == 0 ? "uptime" : "date");
}

int pointer_is_replaced(void) {
    const char *command = getenv("SHELL");
    if (command)
        puts(command);
    command = "true";
    return system(command);
}

int output_of_a_fixed_command(char *line) {
    FILE *child = popen("date", "r");
    return child && fgets(line, 80, child) ? pclose(child) : -1;
}

int main(int argc, char *argv[]) {
    if (argc > 1)
        execvp(argv[1], argv + 1); // { dg-warning "taint-command" }
    return 1;
}
