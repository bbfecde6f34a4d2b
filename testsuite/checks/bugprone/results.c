// { dg-rules "bugprone.ast" }
// { dg-additional-options "-Wno-unused-result" }
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int dropped(char *p, pthread_mutex_t *m) {
    realloc(p, 80);           // { dg-warning "ignored-result" }
    setuid(getuid());         // { dg-warning "ignored-result" }
    pthread_mutex_trylock(m); // { dg-warning "ignored-result" }
    (void)pthread_mutex_trylock(m);
    p = ({ malloc(8); });
    puts(p);
    return setuid(getuid());
}

struct text {
    char *bytes;
};

int loses_block(struct text *text, int n) {
    text->bytes = (char *)realloc(text->bytes, n); // { dg-warning "realloc-overwrite" }
    if (text->bytes == NULL)
        return -1;
    return 0;
}

#define GROW(n)                                \
    do {                                       \
        text->bytes = realloc(text->bytes, n); \
        if (!text->bytes)                      \
            return -1;                         \
    } while (0)

int one_macro(struct text *text) {
    GROW(16); // { dg-warning "realloc-overwrite" }
    GROW(32);
    return 0;
}

char *loses_local(int n) {
    char *bytes = NULL;
    while (n--) {
        bytes = realloc(bytes, n); // { dg-warning "realloc-overwrite" }
        if (!bytes)
            return NULL;
    }
    return bytes;
}

char *caller_has_it(char *bytes, int n) {
    bytes = realloc(bytes, n);
    if (!bytes)
        return NULL;
    return bytes;
}

char *caller_has_its_payload(char *payload, int n) {
    char *header = payload - 16;
    header = realloc(header, n + 16);
    if (!header)
        return NULL;
    return header + 16;
}

void dies_anyway(struct text *text, int n) {
    text->bytes = realloc(text->bytes, n);
    if (!text->bytes)
        abort();
}

int keeps_block(struct text *text, int n) {
    char *more = realloc(text->bytes, n);
    if (!more)
        return -1;
    text->bytes = more;
    return 0;
}

int compares(const char *a, const char *b) {
    if (strcmp(a, b) == 1) // { dg-warning "compare-result" }
        return 1;
    if (memcmp(a, b, 9) != -1) // { dg-warning "compare-result" }
        return 2;
    return strcmp(a, b) == 0 || strcmp(b, a) > 0 || strlen(a) == 1;
}

int locks(pthread_mutex_t *m, int fd) {
    if (pthread_mutex_lock(m) < 0) // { dg-warning "never-negative" }
        return 1;
    if (pthread_mutex_unlock(m) == -1) // { dg-warning "never-negative" }
        return 2;
    return pthread_mutex_lock(m) != 0 || close(fd) < 0;
}

int reads(int fd, char *p) {
    size_t got = read(fd, p, 8); // { dg-warning "unsigned-result" }
    if (got < 0)
        return -1;
    ssize_t more = read(fd, p, 8);
    if (more < 0)
        return -1;
    got = strlen(p);
    if (got < 0)
        return -1;
    return 0;
}

int characters(FILE *in) {
    char narrow;
    unsigned char byte = getc(in);
    int wide, count = 0;
    while ((narrow = getc(in)) != EOF) // { dg-warning "char-eof" }
        count++;
    if (byte == EOF) // { dg-warning "char-eof" }
        return 0;
    while ((wide = getc(in)) != EOF)
        count++;
    return narrow == -1 ? count : 0;
}
