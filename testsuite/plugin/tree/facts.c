// clang-format off
void type(), named(), members(), object(), value(), macros(); // { dg-options "-std=gnu17" }
typedef unsigned long length;
struct pair { char tag; const char *names[2]; };
enum colour { RED = -1, GREEN = 7 };
static int hidden;
extern _Thread_local int own;
void stop(void *) __attribute__((__nonnull__(1), noreturn));
void fill(int table[4], char *to, int size) __attribute__((access(write_only, 2, 3)));
#define INNER(x) ((x) + hidden)
#define OUTER(x) INNER(x)

void ask(const length n, struct pair *p, int (*f)(int, ...), enum colour c) {
    register int fast = 0;
    type(p);        // out64: pointer 'struct pair *' 8
    // out32: pointer 'struct pair *' 4
    type(p->names); // out64: array 'const char *[2]' 16
    // out32: array 'const char *[2]' 8
    type(f);        // out64: pointer 'int (*)(int, ...)' 8
    // out32: pointer 'int (*)(int, ...)' 4
    type(1.5f * 2); // out: floating 'double' 8
    named(n);       // out64: length = integer 'unsigned long' 8 const 1
    // out32: length = integer 'unsigned long' 4 const 1
    members(*p);
    // out: tag 0
    // out64: names 8
    // out32: names 4
    members(c);
    // out: RED -1
    // out: GREEN 7
    object(hidden); // out: hidden variable static 1 1
    object(own);    // out: own variable thread 1 0
    object(fast);   // out: fast variable register 0 1
    object(p);      // out: p parameter auto 0 1
    object(stop);   // out: stop function extern 1 0 nonnull(1) noreturn()
    object(fill);   // out: fill function extern 1 0 access(write_only23)
    value(GREEN * sizeof(struct pair)); // out64: 168
    // out32: 84
    macros(OUTER(fast));
    // out: OUTER
    // out: INNER
}
