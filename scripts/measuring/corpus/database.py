"""Turns what a build system says about its compiles into units."""
import json
import shlex
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from ..base.toolchain import CXX_SUFFIXES, Unit

SOURCE_SUFFIXES = (".c", *CXX_SUFFIXES)
# These would have a later compile write into the project's tree.
OUTPUT_FLAGS = ("-c", "-MD", "-MMD", "-MP")
OUTPUT_FLAGS_WITH_VALUE = ("-o", "-MF", "-MT", "-MQ")


def units_of(directory: Path, arguments: Sequence[str]) -> list[Unit]:
    """One for each source among a compiler's arguments."""
    flags, sources = [], []
    rest = iter(arguments)
    for argument in rest:
        if argument in OUTPUT_FLAGS_WITH_VALUE:
            next(rest, None)
        elif argument.endswith(SOURCE_SUFFIXES) and not argument.startswith("-"):
            sources.append(argument)
        elif argument not in OUTPUT_FLAGS and not argument.startswith("-Wp,-M"):
            flags.append(argument)
    return [Unit(source, directory, tuple(flags)) for source in sources]


def read_database(directory: Path) -> Iterator[Unit]:
    for entry in json.loads((directory / "compile_commands.json").read_text()):
        arguments = entry.get("arguments") or shlex.split(entry["command"])
        # Meson puts one of these before the compiler if it is installed.
        is_launched = Path(arguments[0]).name in ("ccache", "sccache")
        yield from units_of(Path(entry["directory"]), arguments[2 if is_launched else 1:])


def read_record(record: Path) -> Iterator[Unit]:
    """The compiles that record-cc has seen. A command that links as well is a build's own tool."""
    words = iter(record.read_text().split("\0")[:-1])
    for count in words:
        directory, *arguments = islice(words, int(count) + 1)
        if "-c" in arguments:
            yield from units_of(Path(directory), arguments)


def first_of_each(units: Iterable[Unit]) -> list[Unit]:
    """A source that is built twice, as for a static and a shared library, counts once."""
    by_path: dict[Path, Unit] = {}
    for unit in units:
        by_path.setdefault(unit.path, unit)
    return [by_path[path] for path in sorted(by_path)]
