// A string keeps its prefix where wchar_t is unsigned and short.
// { dg-rules "inputs/statements.ast" }
// { dg-options "-fshort-wchar" }
void take(const wchar_t *, const char16_t *, const char32_t *);

void strings() {
    take(L"a", u"b", U"c"); // out: (function_call take L"a" u"b" U"c")
}
