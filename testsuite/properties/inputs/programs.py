"""`programs.py SEED COUNT` prints a C file with so many small functions, and a main that runs them.

They keep to what the tracker assumes: no sum wraps, and a pointer has the same target on all paths
that meet. Each `see(SITE, VALUE, door)` is a place where the run is compared.
"""
import random
import sys

seed, count = map(int, sys.argv[1:])
chance = random.Random(seed)
pick = chance.choice
sites = 0
PLACES = ["a", "b", "x", "y", "s.m", "s.n", "*p", "g", "v[0]", "v[1]"]


def number() -> str:
    return str(chance.randint(-2, 4))


def operand() -> str:
    return pick(PLACES) if chance.random() < 0.7 else number()


def value() -> str:
    a, b = pick(PLACES), operand()
    return pick([
        a, number(), f"{a} + {number()}", f"{a} + {b}", f"{a} - {b}", f"{a} & {b}", f"{a} | {b}",
        f"{a} ^ {b}", f"{a} * {number()}", f"{a} % 3", f"(unsigned char){a}", f"(signed char){a}",
        f"({a} < {b})", f"!{a}", f"v[{a} & 1]", f"({a} ? {b} : {number()})",
    ])


def condition(depth: int = 0) -> str:
    if depth < 2 and chance.random() < 0.2:
        return f"({condition(depth + 1)} {pick(['&&', '||'])} {condition(depth + 1)})"
    a, b, order = pick(PLACES), operand(), pick(["==", "!=", "<", "<=", ">", ">="])
    # Two values with narrow ranges, whose ends may just touch.
    if chance.random() < 0.2:
        return f"({a} <= {number()} && {b} >= {number()} && {a} {order} {b})"
    return pick([
        a, f"!{a}", f"{a} {order} {b}", f"{a} {order} {number()}", f"({a} & {pick('1236')})",
        f"(unsigned){a} {order} (unsigned){number()}", f"({value()}) {order} {b}",
    ])


def see() -> str:
    global sites
    sites += 1
    return f"see({sites}, {pick([pick(PLACES), value(), condition()])}, door);"


def block(depth: int, callees: list[str]) -> str:
    lines = [statement(depth + 1, callees) for _ in range(pick([1, 2, 3]))]
    return "\n".join(["{", *lines, "}"])


def statement(depth: int, callees: list[str]) -> str:
    kind = chance.randrange(16 if depth < 2 else 11)
    if kind < 4:
        return f"{pick(PLACES)} = {value()};"
    if kind < 7:
        return see()
    if kind == 7:
        return "turn(door);"
    if kind == 8:
        moves = ["p = &x;", "p = &s.n;", "p = &v[1];"] if depth == 0 else []
        return pick(moves + ["t = s;", "s = t;", f"v[a & 1] = {value()};"])
    if kind == 9 and callees:
        return f"{pick('xy')} = {pick(callees)}({operand()}, {operand()}, &{pick('ab')}, door);"
    if kind < 11:
        return f"if ({condition()}) return {value()};"
    if kind < 14:
        return f"if ({condition()}) {block(depth, callees)} else {block(depth, callees)}"
    if kind == 14:
        return f"for (int i = 0; i < ({operand()} & 3); i++) {block(depth, callees)}"
    return (f"switch ({pick(PLACES)}) {{ case 0: {block(depth, callees)} break; "
            f"case 1 ... 2: {block(depth, callees)} default: {block(depth, callees)} }}")


def body(length: int, callees: list[str]) -> None:
    print(f"int x = {number()}, y = b, v[2] = {{a, 0}};\nstruct pair s = {{1, a}}, t = {{0}};")
    for _ in range(length):
        print(statement(0, callees))
    print(f"{see()}\nreturn {value()};\n}}")


print("""struct pair { int m, n; };
int *new_door(void);
void turn(int *door), see(int site, int value, int *door);
static int g;""")
for n in range(count):
    print(f"static int helper{n}(int a, int b, int *p, int *door) {{")
    body(pick([1, 2]), [])
    print(f"int function{n}(int a, int b) {{\nint *door = new_door(), *p = &b;")
    body(5, [f"helper{n}"])
print("""#ifdef RUN
#include <stdio.h>
static int is_open;
int *new_door(void) { is_open = 0; return &is_open; }
void turn(int *door) { *door = !*door; }
void see(int site, int value, int *door) {
    printf("%d %d %s\\n", site, value, *door ? "open" : "shut");
}
int main(void) {
for (int a = -3; a <= 4; a++) for (int b = -3; b <= 4; b++) for (int c = -1; c <= 2; c++) {""")
for n in range(count):
    print(f"g = c; function{n}(a, b);")
print("}\n}\n#endif")
