// clang-format off
#define LIMIT 9
#define TWICE(x) ((x) * (x))
struct s { int n; };
int f(int, int);
int g(int n, struct s *p) {
    int k = f(n, LIMIT);
    if (p) n = n + /* n */ p->n;
    k = TWICE(n);
    return k;
}
// out: declaration 7:9 int k = f(n, LIMIT);
// out: direct_declarator 7:9 k
// out: identifier 7:9 k
// out: function_call 7:13 f(n, LIMIT)
// out: identifier 7:13 f
// out: identifier 7:15 n
// out: integer_constant 7:18 LIMIT
// out: if 8:5 if (p) n = n + /* n */ p->n;
// out: identifier 8:9 p
// out: expression_statement 8:14 n = n + /* n */ p->n;
// out: = 8:14 n = n + /* n */ p->n
// out: identifier 8:12 n
// out: + 8:18 n + /* n */ p->n
// out: identifier 8:16 n
// out: -> 8:29 p->n
// out: identifier 8:28 p
// out: identifier 8:31 n
// out: expression_statement 9:7 k = TWICE(n);
// out: = 9:7 k = TWICE(n)
// out: identifier 9:5 k
// out: * 9:9 ?
// out: identifier 9:9 ?
// out: identifier 9:9 ?
// out: return 10:5 return k;
// out: identifier 10:12 k
