#include <assert.h>

void none(void) {}
void four(int a, int b) {
    assert(a > 0);
    assert(b > 0);
    assert(a != b);
    assert(a < 9 && b < 9);
}
