#include <assert.h>
void fail(void), my_assert(int);
int size(void);
#define C_ASSERT(e) ((e) ? 1 : (fail(), 0))

void effects(int n) { // astl-expect: p10-assertions "5 of the 6"
    assert(n++); // astl-expect: p10-assertion-effect
    assert((n = size()) > 0); // astl-expect: p10-assertion-effect
    my_assert(--n); // astl-expect: p10-assertion-effect
}

void none(int n) {
    if (n++)
        fail();
}
int pure(int n) {
    assert(n == size());
    return C_ASSERT(n > 1) + n++;
}
