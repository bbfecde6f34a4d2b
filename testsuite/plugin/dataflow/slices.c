// Lines count from each function's first.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void show(long), touch(void), fill(int *);
int global;
struct pair {
    int a, b;
};

// out: sum_and_product: 1 2 3 4 6 7 10 13
void sum_and_product(void) {
    int n;
    scanf("%d", &n);
    int i = 1;
    int sum = 0;
    int product = 1;
    while (i <= n) {
        sum = sum + i;
        product = product * i;
        fprintf(stderr, "so far %d\n", product);
        i = i + 1;
    }
    printf("product %d\n", product);
    printf("sum %d\n", sum);
}

// out: overwritten: 3 4
void overwritten(int a) {
    int b = 1;
    b = 2;
    b = a;
    show(b);
}

// out: through_temporaries: 1 2 4 5
void through_temporaries(int a) {
    int b = a + 1;
    int c = a + 2;
    int d = a + 3;
    int e = a ? abs(b) : c;
    show(e);
    global = d;
}

// out: elements: 1 3 4 6
void elements(int i) {
    int a[4];
    int b[4];
    a[i] = 1;
    a[0] = 2;
    b[i] = 3;
    show(a[i]);
    global = b[0];
}

// out: members: 1 2 3 4
void members(void) {
    struct pair p;
    p.a = 1;
    p.b = 2;
    show(p.a);
}

// out: pointers: 1 3 4 5
void pointers(void) {
    int a = 1;
    int b = 2;
    int *p = &a;
    *p = 3;
    show(a);
    global = b;
}

// out: arguments: 1 2 3
void arguments(void) {
    int a = 1;
    fill(&a);
    show(a);
}

// out: read_only: 1 2 5
void read_only(void) {
    char text[8];
    strcpy(text, "abc");
    puts(text);
    printf("%s.", text);
    show(text[0]);
}

// out: globals: 1 2 4
void globals(void) {
    global = 1;
    touch();
    puts("no change");
    show(global);
}

// out: hidden: 1 6
void hidden(void) {
    int a = 1;
    {
        int a = 2;
        a++;
    }
    show(a);
}

// out: leaving: 1 3 5
void leaving(int a, int b) {
    if (a)
        return;
    if (b)
        abort();
    show(0);
}

// out: endless: 1 4 5 7
void endless(int a) {
    int b = 0;
    int c = 0;
    for (;;) {
        if (a)
            b++;
        c++;
        show(b);
    }
}
