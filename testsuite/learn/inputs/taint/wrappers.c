#include <stdio.h>
#include <stdlib.h>
#include <string.h>
char *setting(const char *name) { return getenv(name); }
const char *fixed_setting(const char *name) { return "true"; }
void read_line(char *line, int size) { if (!fgets(line, size, stdin)) exit(1); }
void copy_text(char *to, const char *from) { strcpy(to, from); }
int shell(const char *command) { return system(command); }
void say(const char *format) { printf(format, 0); }
void say_plainly(const char *text) { printf("%s", text); }
