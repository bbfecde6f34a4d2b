// Habits of real code that once gave false alarms, beside real faults.
// { dg-rules "resource.ast" }
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

void prints_a_closed_number(int fd) {
    close(fd);
    fprintf(stderr, "closed %d\n", fd);
}

void retries_an_interrupted_close(int fd) {
    while (close(fd) < 0 && errno == EINTR)
        continue;
}

int names_the_end_that_is_lost(void) {
    int ends[2];
    if (pipe(ends))
        return -1;
    return ends[0]; // { dg-warning {'ends\[1\]' is leaked} }
}
