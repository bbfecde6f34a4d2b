"""The settings that make programs of the code blocks in the Astl report.

The report's text is not part of this project. Each case names code blocks by section and position,
as <2.5/1>. Every block of the report must be in a case or be listed as notation.
"""
from dataclasses import dataclass

# Lists of tokens and grammar rules.
NOTATION = {"1.6/1", "1.7/1", "4.3/1", "4.4/1", "4.5/1", "8.2/1"}

# What the conversion from PDF broke, or the report got wrong.
ERRATA = {
    "3.3/1": [(r"(\d) (?=\d)", r"\1, ")],
    "3.19/3": [(r"\[key\]", "{key}")],
    "10/5": [('"/" "%=" "<=" ">="', '"/=" "%=" "<<=" ">>="')],
}


@dataclass
class Case:
    program: str
    output: str = ""
    error: str = ""  # a pattern for standard error
    source: str = ""  # C; with it, the program runs in a compile
    files: tuple[tuple[str, str], ...] = ()  # made first, and given as arguments
    fails: bool = False


def main_of(statements: str) -> str:
    return f"sub main {{\n{statements}\n}}"


def shown(block: str, values: str, output: str, before: str = "") -> Case:
    return Case(main_of(f"{before}\n{block}\nprintln({values});"), output)


SUM = '<("+" {make_token("1")} ("-" {make_token("2")}))>'
NUMBER = '<("root" ("decimal_literal" {make_token("41")}))>'
SHOW_FIRST = main_of(f"println(tokentext(step({NUMBER})[0][0][0]));")
NESTED = "void f(int i, int j, int k) {\n  i = j = k;\n}\n"
SCOPES = """void use(int);
void f(int c) {
  int idle;
  int narrow;
  if (c) { int own = 0; use(narrow + own); }
}
"""
MARK_USES = """
("identifier" id) as use in ("compound_statement" *) as inner
      and in ("compound_statement" *) as outer where exists outer.vars{id} -> {
   outer.vars{id}.used = true;
   outer.vars{id}.minblock = inner;
}
("identifier" id) in ("function_call" *) and in ("compound_statement" *) as inner
      where exists inner.vars{id} -> {
   inner.vars{id}.used = true;
   inner.vars{id}.minblock = inner;
}
"""
LOCK_CHECKER = "<8.1/2>\n<8.1/3>"
LOCKS = "void lock(void), unlock(void);\n"
IF_ELSE = '<("if" {make_token("c")} {make_token("a;")} {make_token("b;")})>'
BLOCK_OF_TWO = f'<("compound_statement" {{{IF_ELSE}}} {{make_token("d;")}})>'
PRODUCT = '<("*" ("+" {make_token("1")} {make_token("2")}) {make_token("3")})>'
INFIX = """print rules { (["+" "*"] a b) as n -> q{$a ${operator(n)} $b} }
""" + main_of(f"println(gentext({PRODUCT}));")

CASES = [
    Case('print rules { ("if" condition then_statement else_statement) -> <1.10.4.3/1> }'
         + main_of(f"println(gentext({IF_ELSE}));"), "if (c)\n  a;\nelse\n  b;"),
    shown("<2.2/1>", "flag", "1", before="var i = 7;"),
    shown("<2.4/1>", "k", "195"),
    shown("<2.5/1>", "index", "Berlin\nHamburg\nStuttgart\nUlm\n" * 2 + "4"),
    shown("<2.5/2>", "len(numbers)", "4"),
    Case(f"attribution rules {{ <7.1/1>\n<7.1/2>\n<2.6/1>\n<2.6/2>\n{MARK_USES} }}",
         "input.c:3:7: unused variable idle\n"
         "input.c:4:7: variable narrow should be moved into input.c:5:10", source=SCOPES),
    shown("<2.6/3>", "len(block.vars)", "0",
          before='var id = "n"; var block = {vars -> {n -> 1}};'),
    shown("<2.7/1>", "incr(), incr(), decr()", "121"),
    Case("<2.8/1>" + main_of(f"println(traverse({SUM}));"), "(+ 1 (- 2))"),
    Case("<2.8/2>" + main_of(f"println(traverse({SUM}));"), "(+ 1 (- 2))"),
    Case("attribution rules { <2.8/3> }" + main_of("println(root[0][2].level);"), "0",
         source="void f(void) {}"),
    Case("transformation rules step { <2.9/1> }" + SHOW_FIRST, "42"),
    Case("transformation rules step { <2.9/2> }" + SHOW_FIRST, "411"),
    shown("<2.10/1>\n<2.10/3>", "cfg_type(node1.branch.t), cfg_type(cls)", "entryclose_block",
          before=f"var node = {SUM}; var block = node;"),
    Case("""import sm;
         state machine pointer: local_variable (welldefined, isnull, nonnull) {
            <2.10/2>\n<2.10/4>\n<2.10/5>
            ("function_call" ("identifier" name)) at call -> { println(name, " ", current_state); }
         }""", "yes nonnull", source="void yes(void), no(void); char *get(int);\n"
         "void f(void) { char *p = get(0); if (p) { if (p) yes(); else no(); } }"),
    Case("<2.11/1>", "one\ntwo", files=(("lines", "one\ntwo\n"),)),
    shown("<3.3/1>", "matrix[1][2]", "6"),
    shown("<3.4/1>", "member.name", "Andreas"),
    Case("<2.8/1>" + main_of("<3.5/1>\nprintln(traverse(expr));"), "(* 2 (+ 3 (* 4 5)))"),
    Case("<2.8/1>" + main_of("<3.5/2>\nprintln(traverse(expr));"), "(* 2 (+ 3 (* 4 5)))"),
    Case(main_of("<3.8/1>"), error=r"example\.ast:7:.*'c'", fails=True),
    shown("<3.14/1>", "fred2, len(spaces)", "fredfred80"),
    Case("import printer;\n<3.16/1>" + main_of("println(ast_summary(root[0][2]));"), "{...}",
         source=NESTED),
    shown("<3.19/1>", "l2[0]", "4"),
    shown("<3.19/2>", "len(set), set{2}", "11"),
    shown("<3.19/3>", "set1.a, set1.b", "13",
          before="var set1 = {a -> 1}; var set2 = {a -> 2, b -> 3};"),
    Case("<5.1/1>" + main_of("println(gcd(12, 18));"), "6"),
    # The block shows two forms of `main`, so each runs with the other renamed.
    Case("<5.2/1:main (>", files=(("a", ""),)),
    Case("<5.2/1:main {>", files=(("a", ""),)),
    Case("import ops; import printer; attribution rules { <6.4/1> }",
         "j  used on rhs of i = j = k\nk  used on rhs of j = k", source=NESTED),
    Case("import ops; import printer; attribution rules { <6.4/2> }",
         "j  is assigned to and used in i = j = k", source=NESTED),
    Case('state machine any (on_way) { <8.1/1> on close -> { println("end"); } }', "end",
         source="void f(void) {}"),
    Case("import sm;\n" + LOCK_CHECKER, error=r"input\.c:3:.*lock possibly called twice",
         source=LOCKS + "void take(void) {\n lock(); }\nvoid f(void) { lock(); take(); }"),
    Case("<8.2/2>\nabstract state machine global_tracker: global {}\n" + LOCK_CHECKER,
         error=r"input\.c:3:.*unlock possibly called unbalanced",
         source=LOCKS + "void give(void) { unlock(); }\n"
         "void f(void) { lock(); give(); unlock(); }"),
    Case("<9.1/1>", error=r"'a \+ b' can be rewritten as 'b \* a'",
         source="int f(int a, int b) { return a + b; }"),
    Case("import printer;\n<9.3/1>" + main_of("simplify(root); println(gentext(root[0][2][0]));"),
         "return (**(p + 1)).n;",
         source="struct s { int n; }; int f(struct s **p) { return p[1]->n; }"),
    Case("<10/5>\nprint rules { <10/1> }\n" + INFIX, "(1 + 2) * 3"),
    Case("<10/2>\n<10/3>\n<10/5>\n<10/4>\n" + INFIX, "(1 + 2) * 3"),
    Case("print rules { <11.1/1>\n<11.1/2> }"
         + main_of(f"println(gentext({BLOCK_OF_TWO}));"),
         "{\n  if (c)\n    a;\n  else\n    b;\n  d;\n}"),
    Case(f"import sm;\n{LOCK_CHECKER}\n<13.2/1>",
         error=r"^b\.c:2:\d+: warning: lock possibly called twice.*\n(.*\n)*a\.c:2:",
         files=(("a.c", LOCKS + "void again(void); void f(void) { lock(); again(); }"),
                ("b.c", LOCKS + "void again(void) { lock(); }"))),
]
