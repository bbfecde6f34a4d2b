#include <alloca.h>
#include <arpa/inet.h>
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define SAME(e) e
#define RELEASE(p) do { free(p); } while (0)
#define BOTH(p) sink(0); sink(*p)
#define EACH(i, n) for (i = 0; i < n; i++)
#define unlikely(e) __builtin_expect(!!(e), 0)
#define IS_RESTART(c) ((c) >= 0xd0 && (c) <= 0xd7)
#define LIMIT 8
void sink(long);

//: digit isdigit($c)
//: small tolower($c)
//: swap htons($n)
//: stack alloca($n)
//: again errno == EAGAIN
//: cleared errno = 0;
//: format sprintf($to, $format, ...)
//: line printf("done\n")
//: next va_arg($list, char *)
void library(char *p, int c, va_list list) {
    sink(isdigit(c)); // astl-expect: digit
    sink(!isdigit(*p) || isalpha(c)); // astl-expect: digit
    sink(tolower(c) + 1); // astl-expect: small
    sink(htons(80)); // astl-expect: swap
    p = (char *)alloca(c); // astl-expect: stack
    errno = 0; // astl-expect: cleared
    sink(EAGAIN == errno); // astl-expect: again
    sink(errno == EINTR);
    sprintf(p, "%d", c); // astl-expect: format
    printf("done\n"); // astl-expect: line
    sink(*va_arg(list, char *)); // astl-expect: next
    sink(va_arg(list, int));
}

//: asserted assert($e)
//: both assert($a && $b)
//: length strlen($s)
//: most MAX($a, LIMIT)
//: element p[$_]
//: restart IS_RESTART($_)
//: wrapped SAME($e)
void arguments(char *p, int c) {
    assert(p); // astl-expect: asserted
    assert(isdigit(c) && // astl-expect: asserted, both, digit
           c < 9);
    sink(MAX(strlen(p), LIMIT)); // astl-expect: most, length
    sink(MAX(c, 8));
    sink(MAX(MAX(c, LIMIT), 1)); // astl-expect: most
    sink(SAME(strlen(p))); // astl-expect: wrapped, length
    sink(1 + SAME(-p[c * LIMIT - 1])); // astl-expect: wrapped, element
    if (!IS_RESTART(c)) // astl-expect: restart
        return;
    SAME(c) = 1; // astl-expect: wrapped
}

//: released RELEASE($p);
//: freed free($p)
//: guarded if ($p) free($p);
//: two BOTH($p)
//: loop EACH($i, $n)
//: null $p == NULL
void statements(char *p, int i) {
    RELEASE(p); // astl-expect: released, freed
    if (p) RELEASE(p); // astl-expect: released, freed, guarded
    if (unlikely(p)) free(p); // astl-expect: freed, guarded
    if (unlikely(!p)) free(p); // astl-expect: freed, null
    BOTH(p); // astl-expect: two
    EACH(i, 8) { // astl-expect: loop
        sink(strlen(p)); // astl-expect: length
    }
#if 0
    free(p);
#endif
}
