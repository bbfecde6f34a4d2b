"""Finds the places where deleting something plants a fault, from the source text alone.

unlock      a call that releases a POSIX or C11 lock, or a kernel spin lock, mutex or rwsem
free        a call that frees a local variable which the function set from an allocator
null-check  a test for null that follows an allocation directly, or encloses it
"""
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..base.csource import after_group, function_bodies, line_at, live_code, read_source
from ..base.toolchain import Unit

UNLOCK = re.compile(r"(?<![\w.>])(pthread_(mutex|rwlock|spin)_unlock|mtx_unlock|mutex_unlock"
                    r"|(raw_)?(spin|read|write)_unlock(_irq|_irqrestore|_bh)?"
                    r"|up_(read|write))\s*\(")
LOCK = re.compile(r"\b(?!\w*(unlock|init|destroy))(\w*lock\w*|down_\w+)\s*\(")
FREE = re.compile(r"(?<![\w.>])((k|kv|v)?free|kfree_sensitive|[A-Z]+_FREE|XDELETE(VEC)?)"
                  r"\s*\(\s*(\([^()]*\)\s*)?(?P<name>\w+)\s*\)")
ALLOCATION = re.compile(
    r"(?P<target>[\w*](?:[\w.\[\]]|->)*)\s*=\s*(\([^()]*\)\s*)?"
    r"(?i:\w*([mcz]|(?<!p)re)alloc\w*|\w*(str|strn|mem)dup\w*|XC?NEW(VEC|VAR)?)\s*\(")
NEVER_NULL = re.compile(r"\b(x(m|c|re)alloc|xstrn?dup|XC?NEW\w*)\s*\($")
IF = re.compile(r"\bif\s*\(")
NEXT_IF = re.compile(r"\s*;\s*if\s*\(")
NULL = r"(\(\w+\*\))?(NULL|Z_NULL|0|nullptr)"


@dataclass(frozen=True)
class Edit:
    """Offsets count from the start of the function's body."""
    start: int
    end: int
    replacement: str
    reason_to_leave_out: str | None = None


@dataclass(frozen=True)
class Deletion:
    kind: str
    unit: Unit
    body_start: int
    edit: Edit

    def apply(self) -> str:
        """The file's text after the deletion, with every line at its old number."""
        text = read_source(self.unit.path)
        start, end = self.body_start + self.edit.start, self.body_start + self.edit.end
        newlines = "\n" * text.count("\n", start, end)
        return text[:start] + self.edit.replacement + newlines + text[end:]

    def __str__(self) -> str:
        text = read_source(self.unit.path)
        start = self.body_start + self.edit.start
        line = line_at(text, start)
        written = text.split("\n")[line - 1].strip()
        return f"{self.kind} {self.unit.name}:{line}: {written}"


def squeeze(code: str) -> str:
    return "".join(code.split())


def first_argument(body: str, call: re.Match[str]) -> str:
    return squeeze(body[call.end():after_group(body, call.end() - 1) - 1]).split(",")[0]


def unlocks(body: str) -> Iterator[Edit]:
    for call in UNLOCK.finditer(body):
        taken = {first_argument(body, lock) for lock in LOCK.finditer(body)}
        reason = None if first_argument(body, call) in taken else "the function does not take it"
        # Where the result is used, the missing call seems to succeed.
        end = after_group(body, call.end() - 1)
        yield Edit(call.start(), end, "0" if call[1].startswith(("pthread", "mtx")) else "(void)0",
                   reason)


def declares_pointer(body: str, name: str) -> bool:
    declaration = rf"[;{{}}]\s*(?!static|return|else)\w[\w\s]*(\*[^;(){{}}]*)?\*\s*{name}\s*[=;,]"
    return bool(re.search(declaration, body))


def frees(body: str) -> Iterator[Edit]:
    for call in FREE.finditer(body):
        allocated = {target_of(body, found) for found in ALLOCATION.finditer(body, 0, call.start())}
        if call["name"] in allocated and declares_pointer(body, call["name"]):
            yield Edit(call.start(), call.end(), "(void)0")


def target_of(body: str, allocation: re.Match[str]) -> str:
    """A star belongs to the target only at the start of a statement, not in a declaration."""
    starts_statement = body[:allocation.start()].rstrip()[-1] in ";{}()"
    return allocation["target"] if starts_statement else allocation["target"].lstrip("*")


def value_when_allocated(condition: str, pointer: str) -> str | None:
    """If the condition tests nothing but the pointer, its value for one that is not null."""
    condition = re.sub(r"^(?i:\w*likely)\((.*)\)$", r"\1", squeeze(condition))
    tested = rf"\(?{re.escape(squeeze(pointer))}\)?"
    if re.fullmatch(rf"!{tested}|{tested}=={NULL}|{NULL}=={tested}", condition):
        return "0"
    if re.fullmatch(rf"{tested}|{tested}!={NULL}|{NULL}!={tested}", condition):
        return "1"
    return None


def reason_to_keep_check(pointer: str, rest: str) -> str | None:
    mention = rf"(?<![\w.>]){re.escape(pointer)}(?!\w)"
    used = re.search(mention, re.sub(rf"\breturn\s*\(?{mention}\)?\s*;", "", rest))
    return None if used else "the function does nothing with the pointer but return it"


def null_check_of(body: str, allocation: re.Match[str]) -> Edit | None:
    pointer = target_of(body, allocation)
    allocated = after_group(body, allocation.end() - 1)
    if following := NEXT_IF.match(body, allocated):
        start, tested, kept = following.end(), pointer, ""
    elif earlier := list(IF.finditer(body, 0, allocation.start())):
        start, tested = earlier[-1].end(), body[allocation.start():allocated]
        kept = " ".join(tested.split()) + ", "
    else:
        return None
    end = after_group(body, start - 1) - 1
    value = value_when_allocated(body[start:end], tested)
    if value is None:
        return None
    if NEVER_NULL.search(allocation[0]):
        return Edit(start, end, kept + value, "the allocator never returns null")
    return Edit(start, end, kept + value, reason_to_keep_check(pointer, body[end:]))


def null_checks(body: str) -> Iterator[Edit]:
    return filter(None, (null_check_of(body, found) for found in ALLOCATION.finditer(body)))


FINDERS: dict[str, Callable[[str], Iterator[Edit]]] = {
    "unlock": unlocks, "free": frees, "null-check": null_checks}


def find(unit: Unit) -> list[Deletion]:
    code = live_code(unit)
    return [Deletion(kind, unit, start, edit) for start, end in function_bodies(code)
            for kind, finder in FINDERS.items() for edit in finder(code[start:end])]
