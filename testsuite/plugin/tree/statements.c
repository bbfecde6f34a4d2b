// { dg-rules "inputs/statements.ast" }
// clang-format off
int f(int);
void drop(int *);

int control(int n, int *p) {
    int a = 1, b;
    // out: (declaration (direct_declarator a) 1)
    // out: (declaration (direct_declarator b))
    if (p) return 1;            // out: (if p (return 1))
    if (n) { b = 2; } else ;    // out: (if n (compound_statement (expression_statement (= b 2))) (empty))
    while (n--) {}              // out: (while (postfix-- n) (compound_statement))
    do continue; while (!p);    // out: (do (continue) (! p))
    a = 0;                      // out: (= a 0)
    for (;;) break;             // out: (for (empty) (empty) (empty) (break))
    for (a = 0; a < n; a++) ;   // out: (for (= a 0) (< a n) (postfix++ a) (empty))
    for (int i = 0, j; i;) ;
    // out: (for (declaration_list (declaration (direct_declarator i) 0) (declaration (direct_declarator j))) i (empty) (empty))
    switch (n) { case 1: case 3 ... 5: default: goto end; }
    // out: (switch n (compound_statement (case 1) (case 3 5) (default) (goto end)))
    { int c __attribute__((cleanup(drop))) = 0; f(c); }
    // out: (compound_statement (declaration (direct_declarator c) 0) (expression_statement (function_call f c)))
    b = ({ int t = n; t + 1; });
    // out: (= b (statement_expression (compound_statement (declaration (direct_declarator t) n) (expression_statement (+ t 1)))))
end:                            // out: (label end)
    return b;                   // out: (return b)
}

int main(void) {
    f(0);                       // out: (function_call f 0)
}
