// Outside data as a format string.
// { dg-rules "taint.ast" }
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <syslog.h>
#include <unistd.h>

static void say(const char *format, ...) {
    va_list list;
    va_start(list, format);
    vfprintf(stderr, format, list);
    va_end(list);
}

void variable_is_the_format(void) {
    const char *banner = getenv("BANNER");
    if (banner)
        printf(banner); // { dg-warning "taint-format" }
}

void variable_is_an_argument(void) {
    const char *banner = getenv("BANNER");
    if (banner)
        printf("%s\n", banner);
}

void line_is_echoed(FILE *in, FILE *out) {
    char line[80];
    if (fgets(line, sizeof line, in))
        fprintf(out, line); // { dg-warning "taint-format" }
}

void packet_is_logged(int s) {
    char packet[80] = "";
    if (recv(s, packet, 79, 0) > 0)
        syslog(LOG_INFO, packet); // { dg-warning "taint-format" }
}

void read_after_a_prefix(int fd, char *out) {
    char text[80] = "> ";
    if (read(fd, text + 2, 70) > 0)
        snprintf(out, 80, text); // { dg-warning "taint-format" }
}

void other_buffer_is_the_format(FILE *in) {
    char line[80], format[8] = "%s";
    if (fgets(line, sizeof line, in))
        printf(format, line);
}

void buffer_is_overwritten(FILE *in) {
    char line[80];
    if (fgets(line, sizeof line, in)) {
        strcpy(line, "done\n");
        printf(line);
    }
}

void input_only_picks_a_format(int n) {
    const char *format = getenv("HEX") ? "%x" : "%d";
    printf(format, n);
}

void own_logger_gets_it_as_format(void) {
    say(getenv("USER")); // { dg-warning "taint-format" }
}

void own_logger_gets_it_as_argument(void) {
    say("user %s", getenv("USER"));
}

void parameter_is_not_known_to_be_outside(const char *format) {
    printf(format, 1);
}

int main(int argc, char **argv) {
    if (argc > 2)
        printf("%s", argv[2]);
    if (argc > 1)
        printf(argv[1]); // { dg-warning "taint-format" }
    return 0;
}
