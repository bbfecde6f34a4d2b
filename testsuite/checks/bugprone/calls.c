// { dg-rules "bugprone.ast" }
// { dg-additional-options "-Wno-unused-result -Wno-attribute-warning" }
#include <assert.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void names(char *name) {
    mktemp(name); // { dg-warning {mkstemp[^\n]*banned-call} }
    mkstemp(name);
}

void scans(char *word, FILE *in, int *n) {
    scanf("%s", word);                // { dg-warning "unbounded-scan" }
    fscanf(in, "%d %[a-z]", n, word); // { dg-warning "unbounded-scan" }
    scanf("%15s", word);
    fscanf(in, "%*s %d%%s", n);
}

void prints(char *line, const char *more) {
    sprintf(line, "%s,%s", line, more); // { dg-warning "overlapping-print" }
    sprintf(line, "%s,%s", more, more);
    snprintf(line, 40, "%s at %p", more, line);
}

void files(const char *path, int flags) {
    open(path, O_WRONLY | O_CREAT); // { dg-warning "missing-mode" }
    open(path, O_WRONLY | O_CREAT, 0600);
    open(path, flags & ~O_CREAT);
    open(path, O_RDONLY);
    chmod(path, 644); // { dg-warning {0644[^\n]*decimal-mode} }
    mkdir(path, 755); // { dg-warning {0755[^\n]*decimal-mode} }
    chmod(path, 0644);
    chmod(path, 420);
    mkdir(path, S_IRWXU);
}

double distance(double a, double b, int n) {
    return abs(a - b) // { dg-warning "integer-abs" }
           + fabs(a - b) + abs(n) + abs((int)a);
}

void asserts(int n, int *p) {
    assert(n++ < 8);  // { dg-warning {'n'[^\n]*assert-side-effect} }
    assert(p[0] = n); // { dg-warning "assert-side-effect" }
    assert(n + 1 < 8);
    assert(p[0] == n);
}

static volatile sig_atomic_t has_signal;

static void report(void) {
    printf("%d\n", has_signal); // { dg-warning {'printf'[^\n]*'noisy'[^\n]*signal-unsafe} }
}

static void noisy(int number);

static void quiet(int number) {
    has_signal = number;
    write(2, "!", 1);
    if (number == SIGTERM)
        _exit(1);
}

static void leaves(int number) {
    exit(number); // { dg-warning "signal-unsafe" }
}

static void not_a_handler(int number) {
    printf("%d\n", number);
}

void installs(void) {
    struct sigaction action = {0};
    signal(SIGINT, noisy);
    signal(SIGTERM, quiet);
    signal(SIGPIPE, SIG_IGN);
    action.sa_handler = leaves;
    sigaction(SIGHUP, &action, NULL);
    not_a_handler(1);
}

static void noisy(int number) {
    if (number)
        noisy(0);
    report();
}
