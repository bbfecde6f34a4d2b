#!/bin/bash
# What later versions of GCC have added to C. Each function is written as the printer writes, so it
# must come back unchanged.
. "$ASTL_TESTLIB"

cat >show.ast <<'END'
import printer;
attribution rules {
   ("translation_unit" items...) -> {
      foreach item in (items) {
         if (location(item) =~ m{^source}) { println(printable(item) ? gentext(item) : "unprintable"); }
      }
   }
}
END
cat >prelude.h <<'END'
void free(void *);
int next(int);
#if __GNUC__ >= 15
struct row { int count; char *items[] __attribute__((counted_by(count))); };
#endif
END
standard=gnu2x
gcc_is -lt 15 || standard=gnu2y
compile() {
    run astl_gcc "-std=$standard" -include prelude.h -fplugin-arg-astl-rules="$1" -O2 -S source.c
    expect_status 0
}
comes_back() {
    cat >source.c
    compile show.ast
    check "$1" diff -ub source.c "$OUT"
}

# GCC 10 has made jumps of these before the plugin sees them.
comes_back loops <<'END'
void loops(int n) {
    while (n > 9) {
	if (next(n))
	    continue;
	do {
	    if (next(1))
		break;
	    next(2);
	} while (0);
	n--;
    }
    for (int i = 0; i < n; i++) {
	switch (next(i)) {
	    case 1:
	    continue;
	    default:
	    break;
	}
	next(3);
    }
    for (;;) {
	while (1) {
	    if (next(4))
		break;
	}
	do
	    next(5);
	while (next(6));
	if (next(7))
	    break;
    }
    for (; next(8); n++)
	;
}
END

comes_back 'tests that become a bool' <<'END'
int tests(int a, int *p) {
    _Bool x = a == 0;
    x = 3 < a;
    x = !p;
    return x;
}
END

gcc_is -ge 13 || exit 0
comes_back nullptr <<'END'
void none(void) {
    typeof(nullptr) nothing = nullptr;
}
END
echo 'int f(void) { int *p = nullptr; return *p; }' >source.c
compile null
expect_match "$ERR" 'astl:null-deref'

gcc_is -ge 14 || exit 0
comes_back _BitInt <<'END'
int precise(_BitInt(7) small, unsigned _BitInt(300) large) {
    small = small * small;
    large = large << 3 | (unsigned _BitInt(300))1234567890123456789012345678901234567890123456789wb;
    return small + 1;
}
END
cat >source.c <<'END'
const _BitInt(9000) huge = (_BitInt(9000))1 << 8990;
END
echo 'attribution rules { ("declaration" *) as d where d.object.value -> { println(d.object.value == 2 ^ 8990); } }' >value.ast
compile value.ast
expect_lines "$OUT" 1

gcc_is -ge 15 || exit 0
comes_back 'counted_by, named loops and musttail' <<'END'
int newest(struct row *row, int n) {
    row->items[n] = 0;
    outer:
    for (int i = 0, *last = 0; i < n; i++) {
	while (next(i)) {
	    if (last)
		continue outer;
	    break outer;
	}
    }
    [[gnu::musttail]] return next(n);
}
END
cat >source.c <<'END'
void twice(struct row *row) {
    free(row->items[1]);
    free(row->items[1]);
}
void each_once(struct row *row) {
    free(row->items[0]);
    free(row->items[1]);
}
END
compile memory
grep -o '^source.c:[0-9]*:.*astl:.*' "$ERR" >found
expect_match found "^source.c:3:.*'row->items\[1\]'.*double-free"
check "there is no other finding" test "$(wc -l <found)" = 1

text=$(printf 'abcdefghij%.0s' {1..20})
printf %s "$text" >bytes
cat >source.c <<'END'
const char whole[] = {
#embed "bytes"
};
const signed char apart[300] = {[5] = -1,
#embed "bytes"
, [299] = 1};
END
compile show.ast
expect_lines "$OUT" "const char whole[200] = \"$text\";" \
    "const signed char apart[300] = {[5] = -1, $(printf '97, 98, 99, 100, 101, 102, 103, 104, 105, 106, %.0s' {1..20})[299] = 1};"
