// Streams and directories.
// { dg-rules "resource.ast" }
#include <dirent.h>
#include <errno.h>
#include <stdio.h>

extern int accept_line(const char *line);
extern void attach_log(FILE *log);

int exists_by_opening(const char *path) {
    FILE *f = fopen(path, "r");
    return f != NULL; // { dg-warning "resource-leak" }
}

int output_fails_to_open(const char *from, const char *to) {
    FILE *in = fopen(from, "r");
    if (!in)
        return -1;
    FILE *out = fopen(to, "w");
    if (!out)
        return -1; // { dg-warning "resource-leak" }
    fputc(fgetc(in), out);
    fclose(in);
    return fclose(out);
}

FILE *tries_a_second_path(const char *path, const char *other) {
    FILE *f = fopen(path, "r");
    if (!f && errno == ENOENT)
        f = fopen(other, "r");
    return f;
}

FILE *opens_again_over_the_first(const char *path) {
    FILE *f = fopen(path, "r");
    if (f && fgetc(f) == EOF)
        f = fopen(path, "w"); // { dg-warning "resource-leak" }
    return f;
}

int closes_again_when_closing_fails(FILE *f) {
    if (fclose(f) == 0)
        return 0;
    fclose(f); // { dg-warning "double-close" }
    return -1;
}

int asks_for_errors_afterwards(FILE *f) {
    fclose(f);
    return ferror(f); // { dg-warning "use-after-close" }
}

int command_is_not_waited_for(void) {
    char line[80];
    FILE *child = popen("date", "r");
    if (!child)
        return -1;
    if (!fgets(line, sizeof line, child))
        return -1; // { dg-warning "resource-leak" }
    return pclose(child);
}

void scratch_file_is_forgotten(void) {
    FILE *f = tmpfile();
    if (f)
        fputs("draft\n", f);
} // { dg-warning "resource-leak" }

void closes_unless_standard_output(const char *path) {
    FILE *f = path ? fopen(path, "w") : stdout;
    if (f && f != stdout)
        fclose(f);
}

void handed_to_a_logger(const char *path) {
    attach_log(fopen(path, "a"));
}

int redirects_standard_error(const char *path) {
    return freopen(path, "w", stderr) ? 0 : -1;
}

int match_ends_the_listing(const char *path) {
    DIR *d = opendir(path);
    if (!d)
        return 0;
    for (struct dirent *e; (e = readdir(d));)
        if (accept_line(e->d_name))
            return 1; // { dg-warning "resource-leak" }
    closedir(d);
    return 0;
}

void rewinds_a_closed_directory(DIR *d) {
    closedir(d);
    rewinddir(d); // { dg-warning "use-after-close" }
}

void borrowed_descriptor_goes_with_it(const char *path) {
    DIR *d = opendir(path);
    if (d && dirfd(d) >= 0)
        accept_line(path);
    if (d)
        closedir(d);
}
