int total, other_total;
struct pair {
    int left, right;
};

// clang-format off
int original(int a, int b) { int sum = a; again: sum += b; if (sum < total) goto again; return sum; }
int renamed(int b, int a) { int s = b; more: s += a; if (s < total) goto more; return s; }
int swapped(int a, int b) { int sum = b; again: sum += a; if (sum < total) goto again; return sum; }
int merged(int a, int b) { int sum = a; again: sum += a; if (sum < total) goto again; return sum; }
int global(int a, int b) { int sum = a; again: sum += b; if (sum < other_total) goto again; return sum; }
// out: original renamed

int member(struct pair *p) { return p->left; }
int same_member(struct pair *q) { return q->left; }
int other_member(struct pair *p) { return p->right; }
// out: member same_member

int shadowing(int n) { { int n = 1; return n; } }
int inner(int n) { { int m = 1; return m; } }
int outer(int n) { { int m = 1; return n; } }
// out: shadowing inner

int local_total(int total) { return total; }
int global_total(int n) { return total; }
int declared(void) { extern int total; return total; }
int declared_other(void) { extern int other_total; return other_total; }
// clang-format on
