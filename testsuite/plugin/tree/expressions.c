// { dg-rules "inputs/statements.ast" }
// clang-format off
struct point { int x, y; struct point *next; char name[8]; union { long whole; }; };
int take(const void *, ...);

void assignments(int t, int i, int *q, unsigned char c, long wide, double d) {
    t += q[i];          // out: (+= t ([] q i))
    t = t + i;          // out: (= t (+ t i))
    t = i + t;          // out: (= t (+ i t))
    t -= 1;             // out: (-= t 1)
    c -= 128;           // out: (-= c 128)
    c += t;             // out: (+= c t)
    t += wide;          // out: (+= t wide)
    t *= d;             // out: (*= t d)
    t <<= i;            // out: (<<= t i)
    t += take(q);       // out: (+= t (function_call take q))
    q[i++] |= 4;        // out: (|= ([] q (postfix++ i)) 4)
    q -= i;             // out: (-= q i)
    --*q;               // out: (prefix-- (pointer_dereference q))
}

void pointers(struct point *p, int i, long n, int *q, int *r) {
    q = &p->next->y;    // out: (= q (address_of (-> (-> p next) y)))
    i = (*p).x;         // out: (= i (. (pointer_dereference p) x))
    i = p[2].name[i];   // out: (= i ([] (. ([] p 2) name) i))
    n = p->whole;       // out: (= n (-> p whole))
    i = q[0];           // out: (= i ([] q 0))
    i = q[i - 1];       // out: (= i ([] q (- i 1)))
    i = *(q + n);       // out: (= i (pointer_dereference (+ q n)))
    q = &r[i];          // out: (= q (address_of ([] r i)))
    q = r - 3;          // out: (= q (- r 3))
    n = q - r;          // out: (= n (- q r))
    take(p->name, take, &take); // out: (function_call take (-> p name) take (address_of take))
}

void conversions(char c, int i, unsigned u, long n, float f, void *v, int *q) {
    n = c + i;          // out: (= n (+ c i))
    n = (long)i * i;    // out: (= n (* (cast_expression long i) i))
    n = (char)i;        // out: (= n (cast_expression char i))
    f = i;              // out: (= f i)
    i = (int)f;         // out: (= i (cast_expression int f))
    q = v;              // out: (= q v)
    take(v, (char *)q); // out: (function_call take v (cast_expression char * q))
    n = (signed char)(u + 1); // out: (= n (cast_expression signed char (+ u 1)))
    take(0, c, f);      // out: (function_call take 0 c f)
    (void)take(v);      // out: (cast_expression void (function_call take v))
}

void conditions(int i, int k, int *p, double d, unsigned u) {
    i = !p;             // out: (= i (! p))
    i = !!k;            // out: (= i (! (! k)))
    i = 3 < k;          // out: (= i (< 3 k))
    i = k >= 4;         // out: (= i (>= k 4))
    i = u > 0;          // out: (= i (> u 0))
    i = 0 == p;         // out: (= i (== 0 p))
    i = k != 0;         // out: (= i (!= k 0))
    i = !(k && p);      // out: (= i (! (&& k p)))
    i = !(i < k) || !*p; // out: (= i (|| (! (< i k)) (! (pointer_dereference p))))
    i = !(d < 1.5);     // out: (= i (! (< d 1.5)))
    i = k ? i : *p;     // out: (= i (conditional_expression k i (pointer_dereference p)))
    i = take(p) ?: k;   // out: (= i (conditional_expression (function_call take p) (empty) k))
    i = (k > 0) | (i & 1); // out: (= i (| (> k 0) (& i 1)))
}

void literals(int i, long n, float f) {
    take(0, 1U, 2L, 3ULL, -4);      // out64: (function_call take 0 1U 2L 3ULL (unary- 4))
    // out32: (function_call take 0 1U 2 3ULL (unary- 4))
    take(0, -2147483647 - 1);       // out: (function_call take 0 (- (unary- 2147483647) 1))
    take(0, 0.1, 1e100, 2.0);       // out: (function_call take 0 0.1 1e+100 2.0)
    f = -0.1f;                      // out: (= f (unary- 0.1f))
    take("a\t\"\0\377", L"w");      // out: (function_call take "a\t\"\000\377" L"w")
    take(0, (void *)0);             // out: (function_call take 0 (cast_expression void * 0))
    n = 1UL << i;                   // out64: (= n (<< 1UL i))
    // out32: (= n (<< 1U i))
    n = i * 2L;                     // out64: (= n (* i 2L))
    // out32: (= n (* i 2))
    take(&(struct point){1, .next = 0});
    // out: (function_call take (address_of (compound_literal struct point ({} 1 (designation next 0)))))
}
