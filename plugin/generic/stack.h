/* Lets a recursion go as deep as its input, whatever the limit on the process's stack. */
#ifndef PLUGIN_GENERIC_STACK_H
#define PLUGIN_GENERIC_STACK_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A recursion may use this many levels on one stack, if each takes less than 4 KiB. */
enum { STACK_LEVELS = 256 };

/* Calls `function` on a stack of its own. If there is no memory for one, uses the present one. */
void stack_call_on_new(void (*function)(void *), void *data);

#ifdef __cplusplus
}

/* Runs `body` as one more level of a recursion. */
template <typename Body> inline void one_level_deeper(Body body) {
    static unsigned depth;
    if (++depth % STACK_LEVELS != 0)
        body();
    else
        stack_call_on_new([](void *data) { (*static_cast<Body *>(data))(); }, &body);
    depth--;
}
#endif

#endif
