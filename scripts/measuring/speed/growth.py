"""Measures how default.ast's own time and memory grow when an input grows tenfold."""
import argparse
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from ..base import markdown
from ..base.options import add_build, add_rounds
from ..base.process import Command, MeasureError
from ..base.toolchain import Unit, gcc, loading_flags, write_database
from ..base.usage import medians, side_by_side
from . import growth_inputs

Cost = tuple[float, float]  # CPU seconds, and peak KiB

SOURCES: dict[str, tuple[Callable[[int], str], int]] = {
    "functions": (growth_inputs.functions, 300),
    "branches in one function": (growth_inputs.branches, 500),
    "locks in one function": (growth_inputs.locks, 64),
    "allocations in one function": (growth_inputs.allocations, 200),
    "depth of calls": (growth_inputs.call_depth, 50),
}
UNITS = 10


def costs_of(commands: Sequence[Command], rounds: int) -> list[Cost]:
    """Medians. Fails if a function was skipped for its budget, which would look cheap."""
    usages = medians(side_by_side(commands, rounds))
    for command, usage in zip(commands, usages):
        if "budget" in usage.output:
            raise MeasureError(f"{' '.join(map(str, command))} ran out of budget")
    return [(usage.seconds, usage.kibibytes) for usage in usages]


def own_costs(sources: Sequence[Path], options: argparse.Namespace) -> list[Cost]:
    plugin = loading_flags(options.build, "default")
    commands: list[Command] = []
    for source in sources:
        plain: Command = [gcc(), "-fsyntax-only", source]
        commands += [plain, [*plain, *plugin]]
    costs = costs_of(commands, options.rounds)
    return [(with_it[0] - without[0], with_it[1] - without[1])
            for without, with_it in zip(costs[::2], costs[1::2])]


def program_check(directory: Path, count: int, options: argparse.Namespace) -> Command:
    """The compiles are part of it."""
    directory.mkdir()
    units = [Unit(f"{index}.c", directory) for index in range(count)]
    for index, unit in enumerate(units):
        unit.path.write_text(growth_inputs.unit_of_program(index))
    write_database(directory, units)
    return [options.build / "astl", "check", "--rules", "default", "--whole-program",
            "--no-cache", "-p", directory]


def print_row(name: str, count: int, small: Cost, large: Cost) -> None:
    markdown.print_row([name, count, f"{small[0] * 1000:.0f} ms", f"{large[0] / small[0]:.1f}",
                        f"{large[1] / small[1]:.1f}"])


def measure(scratch: Path, options: argparse.Namespace) -> None:
    markdown.print_head(["Ten times the", "From", "Which takes", "Time", "Memory"])
    small, large = scratch / "small.c", scratch / "large.c"
    for name, (make, count) in SOURCES.items():
        small.write_text(make(count))
        large.write_text(make(10 * count))
        print_row(name, count, *own_costs([small, large], options))
    checks = [program_check(scratch / str(size), size, options) for size in (UNITS, 10 * UNITS)]
    print_row("units of a whole program", UNITS, *costs_of(checks, options.rounds))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_build(parser)
    add_rounds(parser, 21)


def run(options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        measure(Path(scratch), options)
    return True
