#include <setjmp.h>
jmp_buf place;
sigjmp_buf signal_place;
int odd(int), reset_jmp(void), outside(int);

void jumps(int n) {
    if (n)
        goto out; // astl-expect: p10-goto
    if (setjmp(place)) // astl-expect: p10-goto "'setjmp'"
        longjmp(place, 1); // astl-expect: p10-goto "'longjmp'"
    if (sigsetjmp(signal_place, 1)) // astl-expect: p10-goto "'sigsetjmp'"
        return;
    goto *&&out; // astl-expect: p10-goto
out:;
}
int factorial(int n) { return n ? n * factorial(n - 1) : 1; } // astl-expect: p10-recursion "factorial -> factorial"
int even(int n) { return !n || odd(n - 1); } // astl-expect: p10-recursion "even -> odd -> even"
int odd(int n) { return n && even(n - 1); } // astl-expect: p10-recursion "odd -> even -> odd"

int early_return(int n) { if (n) return 1; return 0; }
void breaks(int n) { while (n--) if (n == 3) break; else continue; }
void cases(int n) { switch (n) { case 1: break; default: break; } }
int similar_name(void) { return reset_jmp(); }
int calls_a_cycle(int n) { return even(n); }
int twice(int n) { return early_return(n) + early_return(n); }
int diamond(int n) { return twice(n) + early_return(n) + outside(n); }
