"""Compares our findings with the warnings that the tests of GCC's -fanalyzer expect.

A test counts if it expects a warning of a kind that we have an id for, or if its name says that
it is about such a kind. Tests of several files and tests that plain GCC rejects do not.
"""
import re
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..base import debian
from ..base.csource import function_bodies, line_at, live_code, read_source
from ..base.findings import Finding, check
from ..base.options import add_cache, add_jobs, add_plugin, chosen_plugin
from ..base.process import in_parallel
from ..base.toolchain import Unit

TESTS = "gcc/testsuite/gcc.dg/analyzer"
TOPIC = re.compile(r"alloc|free|leak|dup-|file|uninit")
# The first pattern that matches an expected text gives its id.
IDS = {
    r"leak of FILE": "resource-leak",
    r"double 'fclose'|double-'fclose'": "double-close",
    r"\bleak\b": "memory-leak",
    r"double-": "double-free",
    r"use after": "use-after-free",
    r"not on the heap|on the stack": "free-nonheap",
    r"possibly-NULL": "null-unchecked",
    r"(dereference|use) of NULL": "null-deref",
    r"uninitialized": "uninitialized",
}
STRING = r'"(?:\\.|[^"\\])*"'
EXPECTATION = re.compile(rf"\{{\s*dg-warning\s+(?P<text>{STRING})(\s+{STRING})?"
                         r"(\s*\{(?P<selector>(?:[^{}]|\{[^{}]*\})*)\}\s*(?P<line>[\w.+-]+)?)?")
LINE_NAME = re.compile(r"\{\s*dg-line\s+(\w+)")
SAME_LINE, SAME_FUNCTION = "matched on the line", "matched elsewhere in the function"
MISSED, ADDED, BEYOND = "missed", "added", "found where GCC's test says xfail"


@dataclass(frozen=True)
class Expected:
    line: int
    id: str
    text: str
    xfail: bool


@dataclass(frozen=True, order=True)
class Entry:
    verdict: str
    file: str
    line: int
    id: str
    text: str


def expectations(source: str) -> Iterator[Expected]:
    names = {found[1]: line_at(source, found.start()) for found in LINE_NAME.finditer(source)}
    for found in EXPECTATION.finditer(source):
        line, where = line_at(source, found.start()), found["line"] or "."
        if where.startswith("."):
            line += int(where[1:] or 0)
        else:
            line = int(where) if where.isdigit() else names.get(where, line)
        if ids := [name for pattern, name in IDS.items() if re.search(pattern, found["text"])]:
            yield Expected(line, ids[0], found["text"], "xfail" in (found["selector"] or ""))


def select_tests(cache: Path) -> list[Unit]:
    home = cache / "analyzer"
    if not (home / "unpacked").exists():
        debian.unpack("gcc-12-source", home, [TESTS])
        (home / "unpacked").touch()
    units = []
    for path in sorted((home / TESTS).glob("*.c")):
        source = read_source(path)
        relevant = TOPIC.search(path.name) or any(expectations(source))
        if relevant and "-lto-" not in path.name and "dg-additional-sources" not in source:
            units.append(Unit(path.name, path.parent))
    return [unit for unit in units if unit.compiles()]


def function_finder(unit: Unit) -> Callable[[int], int]:
    """Maps a line to the first line of its function's body, or outside any to itself."""
    code = live_code(unit)
    spans = [(line_at(code, start), line_at(code, end)) for start, end in function_bodies(code)]
    return lambda line: next((first for first, last in spans if first <= line <= last), line)


def pair_up(unit: Unit, findings: Sequence[Finding]) -> Iterator[Entry]:
    """Each finding matches one expectation at most, the nearest first."""
    expected = sorted(expectations(read_source(unit.path)), key=lambda wanted: wanted.xfail)
    spare = list(findings)
    regions: dict[str, Callable[[int], int]] = {
        SAME_LINE: lambda line: line, SAME_FUNCTION: function_finder(unit)}
    for verdict, region in regions.items():
        for wanted in list(expected):
            near = [finding for finding in spare
                    if finding.id == wanted.id and finding.place.path == unit.path
                    and region(finding.place.line) == region(wanted.line)]
            if near:
                spare.remove(near[0])
                expected.remove(wanted)
                yield Entry(BEYOND if wanted.xfail else verdict, unit.file, wanted.line,
                            wanted.id, wanted.text)
    for wanted in expected:
        if not wanted.xfail:
            yield Entry(MISSED, unit.file, wanted.line, wanted.id, wanted.text)
    for finding in spare:
        yield Entry(ADDED, finding.place.path.name, finding.place.line, finding.id,
                    finding.message.text)


def print_counts(name: str, entries: Sequence[Entry]) -> None:
    counts = Counter(entry.verdict for entry in entries)
    expected = counts[SAME_LINE] + counts[SAME_FUNCTION] + counts[MISSED]
    print(f"{name}: {expected} expected, " + ", ".join(
        f"{counts[verdict]} {verdict}"
        for verdict in (SAME_LINE, SAME_FUNCTION, MISSED, ADDED, BEYOND)))


def add_arguments(parser: ArgumentParser) -> None:
    add_cache(parser)
    add_plugin(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    """True if every test compiled."""
    plugin, units = chosen_plugin(options), select_tests(options.cache)
    outcomes = list(in_parallel(lambda unit: check(unit, plugin), units, options.jobs))
    entries = sorted(entry for unit, outcome in zip(units, outcomes)
                     for entry in pair_up(unit, outcome.findings))
    for entry in entries:
        print(f"{entry.verdict}: {entry.file}:{entry.line}: {entry.id}: {entry.text}")
    for unit, outcome in zip(units, outcomes):
        outcome.print_troubles(unit)
    for name in sorted({entry.id for entry in entries}):
        print_counts(name, [entry for entry in entries if entry.id == name])
    print_counts(f"total of {len(units)} files", entries)
    return not any(outcome.failure for outcome in outcomes)
