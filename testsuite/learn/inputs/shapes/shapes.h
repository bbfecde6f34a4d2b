#include <stddef.h>
struct slice { char *start; size_t length; };
void put_even(char *block, int depth), put_odd(char *block, int depth);
char *get_even(int depth), *get_odd(int depth);
char *format_new(const char *format, ...);
void log_and_put(char *block, const char *format, ...);
void keep_all(int count, ...);
void scan_ints(int count, ...);
void fatal(const char *format, ...);
struct slice slice_new(size_t length);
void slice_free(struct slice slice);
size_t slice_length(struct slice slice);
void slice_keep(struct slice slice);
