#include <stdlib.h>
char *setting(const char *name);
const char *fixed_setting(const char *name);
void read_line(char *line, int size), copy_text(char *to, const char *from);
void say(const char *format), say_plainly(const char *text);
int shell(const char *command);

int source_is_wrapped(void) {
    return system(setting("EDITOR")); // finds: taint-command
}
int source_is_harmless(void) { return shell(fixed_setting("EDITOR")); }
void sink_is_wrapped(void) {
    say(getenv("GREETING")); // finds: taint-format
}
void sink_is_harmless(void) { say_plainly(setting("GREETING")); }
int all_is_wrapped(void) {
    char line[80], command[80];
    read_line(line, sizeof line);
    copy_text(command, line);
    return shell(command); // finds: taint-command
}
int overwritten(void) { char line[80]; read_line(line, sizeof line); copy_text(line, "ls"); return shell(line); }
