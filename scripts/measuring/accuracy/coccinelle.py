"""Compares `astl grep` with Coccinelle, which Debian's package coccinelle has.

matches  the lines that they find in the stb libraries; fails if one differs for no known reason
speed    the time that they take over zlib
"""
import re
import shutil
import tempfile
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..base.csource import DIRECTIVE, blank, line_at, live_lines, read_source, write_source
from ..base.options import add_build, add_cache, add_rounds
from ..base.process import MeasureError, execute, execute_or_fail
from ..base.toolchain import Unit, write_database
from ..base.usage import usage_of
from ..sets import catalog

UNEXPLAINED = "unexplained"
Line = tuple[str, int]


@dataclass(frozen=True)
class Search:
    quote: str
    patch: str  # `@here` marks the token that has astl's caret
    word: str  # that every line with a match has, unless a macro hides it


SEARCHES = [
    Search("free($a)", "free@here(a)", "free"),
    Search("if ($a) free($a);", "if@here (a != NULL) { free(a); }", r"if\b.*\bfree|if\b[^;]*$"),
    Search("memset($a, 0, sizeof(*$a))", "memset@here(a, 0, sizeof(*a))", "memset"),
    Search("assert($a && $b)", "assert@here(a && b)", "assert"),
    Search("$a < $b ? $a : $b", "(a < b) ?@here a : b", r"\?"),
]
PATCH = """@found{number}@
expression a, b;
position here;
@@
 {patch}

@script:python@
here << found{number}.here;
@@
for place in here: print("found{number}", place.file, place.line)
"""


def astl_command(astl: Path, search: Search, units: Sequence[Unit], scratch: Path) -> list[str]:
    write_database(scratch, units)
    return [str(astl), "grep", search.quote, "-p", str(scratch)]


def spatch_command(searches: Sequence[Search], scratch: Path) -> list[str]:
    (scratch / "search.cocci").write_text("\n".join(
        PATCH.format(number=number, patch=search.patch) for number, search in enumerate(searches)))
    return ["spatch", "--very-quiet", "--no-includes", "--sp-file", str(scratch / "search.cocci"),
            "--dir", "."]


def astl_lines(command: Sequence[str], directory: Path) -> set[Line]:
    output = execute_or_fail(command, directory, highest_status=1)
    return {(Path(file).name, int(line))
            for file, line in re.findall(r"(?m)^([^:\n]+):(\d+):\d+:", output)}


def spatch_lines(output: str, number: int) -> set[Line]:
    return {(Path(file).name, int(line))
            for file, line in re.findall(rf"(?m)^found{number} (\S+) (\d+)$", output)}


class Source:
    """What a unit's text says about a line that only one tool finds."""

    def __init__(self, unit: Unit) -> None:
        text = read_source(unit.path)
        self.unit = unit
        self.lines = ["", *text.split("\n")]
        self.live = live_lines(unit)
        self.directives = {line for found in DIRECTIVE.finditer(text)
                           for line in range(line_at(text, found.end() - len(found[0].lstrip())),
                                             line_at(text, found.end()) + 1)}

    def without_dead_macros(self) -> str:
        """Coccinelle expands the macros of a file that it has trouble with, whatever #if says."""
        def kept(found: re.Match[str]) -> str:
            line = line_at(found.string, found.end() - len(found[0].lstrip()))
            is_dead = re.match(r"\s*#\s*define", found[0]) and line not in self.live
            return blank(found[0]) if is_dead else found[0]
        return DIRECTIVE.sub(kept, "\n".join(self.lines[1:]))

    def why_only_coccinelle(self, line: int) -> str:
        if line in self.directives:
            return "in a macro's definition"
        return UNEXPLAINED if line in self.live else "not compiled"

    def why_only_astl(self, line: int, search: Search) -> str:
        if not re.search(rf"(?<!\w)({search.word})" if search.word[0].isalpha() else search.word,
                         self.lines[line]):
            return "at a macro's use"
        return "Coccinelle cannot parse it" if line in self.unparsed else UNEXPLAINED

    @cached_property
    def unparsed(self) -> set[int]:
        """Coccinelle prints the lines that it skips, without their numbers."""
        report = execute(["spatch", "--parse-c", self.unit.file], self.unit.directory)
        printed = report.stdout + report.stderr
        skipped = {text.strip() for text in re.findall(r"(?m)^(?:bad|BAD):!* (.*)$", printed)}
        return {number for number, text in enumerate(self.lines) if text.strip() in skipped}


def compare(astl: Path, units: Sequence[Unit], scratch: Path, lists_lines: bool) -> bool:
    directory = units[0].directory
    sources = {unit.file: Source(unit) for unit in units}
    is_explained = True
    output = execute_or_fail(spatch_command(SEARCHES, scratch), directory)
    for file, source in sources.items():
        write_source(scratch / file, source.without_dead_macros())
    second_output = execute_or_fail(spatch_command(SEARCHES, scratch), scratch)
    for number, search in enumerate(SEARCHES):
        ours = astl_lines(astl_command(astl, search, units, scratch), directory)
        theirs = {line for line in spatch_lines(output, number) if line[0] in sources}
        reasons = {(file, line): "only astl, " + sources[file].why_only_astl(line, search)
                   for file, line in ours - theirs}
        reasons |= {line: "only astl, Coccinelle expands a macro that is not compiled"
                    for line in (ours - theirs) & spatch_lines(second_output, number)}
        reasons |= {(file, line): "only Coccinelle, " + sources[file].why_only_coccinelle(line)
                    for file, line in theirs - ours}
        print(f"{search.quote}\n{len(ours & theirs):6} both")
        for reason, count in sorted(Counter(reasons.values()).items()):
            print(f"{count:6} {reason}")
        for (file, line), reason in sorted(reasons.items()):
            is_explained &= not reason.endswith(UNEXPLAINED)
            if lists_lines or reason.endswith(UNEXPLAINED):
                print(f"       {file}:{line}: {reason}: {sources[file].lines[line].strip()}")
    return is_explained


def seconds(command: Sequence[str], directory: Path) -> tuple[float, float]:
    """On the clock, and of the processor."""
    usage = usage_of(command, directory, highest_status=1)
    return usage.clock, usage.seconds


def race(astl: Path, units: Sequence[Unit], scratch: Path, rounds: int) -> None:
    """Coccinelle gets a directory with the same files and no others."""
    copies = scratch / "sources"
    copies.mkdir()
    for unit in units:
        shutil.copy(unit.path, copies)
    print(f"seconds over {catalog.size(units)}, the least of {rounds} rounds: clock (processor)")
    for search in SEARCHES:
        commands = astl_command(astl, search, units, scratch), spatch_command([search], scratch)
        times = [[seconds(command, copies) for command in commands] for _ in range(rounds)]
        ours, theirs = (min(column) for column in zip(*times))
        print(f"{search.quote:30} astl {ours[0]:.2f} ({ours[1]:.2f}), Coccinelle {theirs[0]:.2f} "
              f"({theirs[1]:.2f}), ratio {ours[0] / theirs[0]:.2f} ({ours[1] / theirs[1]:.2f})")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("what", choices=["matches", "speed"])
    parser.add_argument("--lines", action="store_true", help="list each line that differs")
    add_build(parser)
    add_cache(parser)
    add_rounds(parser, 5)


def run(options: Namespace) -> bool:
    if not shutil.which("spatch"):
        raise MeasureError("spatch is missing: install the package coccinelle")
    name = "stb" if options.what == "matches" else "zlib"
    units = catalog.load(options.cache, [name])[name]
    with tempfile.TemporaryDirectory() as scratch:
        if options.what == "matches":
            return compare(options.build / "astl", units, Path(scratch), options.lines)
        race(options.build / "astl", units, Path(scratch), options.rounds)
    return True
