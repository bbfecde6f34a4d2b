"""Which of GCC's tests are compiled, and how."""
import random
import re
import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..base import debian
from ..base.csource import read_source

PACKAGE, TESTSUITE = "gcc-12-source", "gcc/testsuite"
C_TORTURE = ("gcc.c-torture/compile", "gcc.c-torture/execute")
CXX_TORTURE = ("g++.dg/torture",)
TORTURE = (*C_TORTURE, *CXX_TORTURE)
OPENMP = ("gcc.dg/gomp", "c-c++-common/gomp", "g++.dg/gomp")
COROUTINES = ("g++.dg/coroutines",)
HEADERS = ("gcc.dg/pch", "g++.dg/pch")
DIRECTORIES = (*TORTURE, *OPENMP, *COROUTINES, *HEADERS)
COLLECT_ALWAYS = "--param=ggc-min-expand=0 --param=ggc-min-heapsize=0"

# Only options that hold for every target, and of those only what can change the program.
OPTIONS = re.compile(r'\{\s*dg-(?:additional-)?options\s+"([^"]*)"\s*\}')
KEPT_OPTION = re.compile(r"-(std=|ansi|[DUgm]|f(?!dump|lto|opt-info|compare-debug|syntax-only))")
STATIC_FUNCTION = re.compile(r"^static\b[^;=(]*\(", re.MULTILINE)


@dataclass(frozen=True)
class Part:
    directories: tuple[str, ...]
    modes: tuple[str, ...]
    # How many files a full run takes, where all would cost too much.
    limit: int | None = None
    # Rules in place of all. Those that do not mention the graph get a smaller one.
    rules: str | None = None
    # Only short files without headers or macros, for a mode in which GCC itself crawls.
    is_slow: bool = False
    # The test is read as a header of inline functions, which the plugin converts only on demand.
    is_header: bool = False
    # The few tests named limits-* take a hundred times as long as the rest, and are kept apart.
    is_huge: bool = False


PARTS = {
    "c": Part(C_TORTURE, ("-O0", "-O2")),
    "limits": Part(C_TORTURE, ("-O0", "-O2"), is_huge=True),
    "c++": Part(CXX_TORTURE, ("-O0", "-O2")),
    "openmp": Part(OPENMP, ("-O1 -fopenmp",), 400),
    "coroutines": Part(COROUTINES, ("-O1 -std=c++20 -fcoroutines",), 60),
    "headers": Part(HEADERS, ("-O2 -g",)),
    "sanitize": Part(TORTURE, ("-O1 -fsanitize=address,undefined",), 300),
    "collector": Part(TORTURE, (f"-O2 -g {COLLECT_ALWAYS}",), 200, is_slow=True),
    "syntax": Part(TORTURE, ("-fsyntax-only",), 300),
    "default": Part(TORTURE, ("-O2 -g",), 300, "default"),
    "inline": Part(C_TORTURE, ("-O1",), 300, "default", is_header=True),
}


@dataclass(frozen=True)
class Case:
    part: str
    file: str
    mode: str  # the flags

    @property
    def name(self) -> str:
        return f"{self.part} {self.file} {self.mode}"


def fetch(into: Path) -> Path:
    """The directory of GCC's tests, unpacked on first use."""
    done = into / "unpacked"
    wanted = "\n".join(DIRECTORIES)
    if not done.exists() or done.read_text() != wanted:
        debian.unpack(PACKAGE, into, [f"{TESTSUITE}/{name}" for name in DIRECTORIES])
        done.write_text(wanted)
    return into / TESTSUITE


def own_options(source: Path) -> list[str]:
    """What the test's directives ask for."""
    return [option for options in OPTIONS.findall(read_source(source))
            for option in options.split() if KEPT_OPTION.match(option)]


def suits(part: Part, source: Path) -> bool:
    if source.name.startswith("limits-") != part.is_huge:
        return False
    if part.is_slow:
        text = read_source(source)
        return len(text) < 2000 and not re.search(r"#\s*(include|define)", text)
    return not part.is_header or bool(STATIC_FUNCTION.search(read_source(source)))


def cases(tests: Path, name: str, sample: int | None, seed: int,
          flags: Sequence[str] = ()) -> Iterator[Case]:
    part = PARTS[name]
    files = sorted(str(path.relative_to(tests)) for directory in part.directories
                   for path in (tests / directory).rglob("*.[cC]")
                   if suits(part, path))
    random.Random(f"{seed} {name}").shuffle(files)
    for file in files[:part.limit][:sample]:
        for mode in part.modes:
            yield Case(name, file, shlex.join([*mode.split(), *flags]))


def drawn(chosen: Sequence[Case], total: int, seed: int) -> list[Case]:
    """The cases of `total` files. Each file is as likely as any other, whatever its part."""
    files = sorted({(case.part, case.file) for case in chosen})
    kept = set(random.Random(seed).sample(files, min(total, len(files))))
    return [case for case in chosen if (case.part, case.file) in kept]


def interleaved(groups: Iterable[Sequence[Case]]) -> list[Case]:
    """In an order in which a run that is cut short has had the same share of each group."""
    share = {case: index / len(group) for group in groups for index, case in enumerate(group)}
    return sorted(share, key=share.__getitem__)
