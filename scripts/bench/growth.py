#!/usr/bin/env python3
"""Measures how default.ast's own time and memory grow when an input grows tenfold."""
import argparse
import json
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import growth_inputs
from usage import Command, medians, side_by_side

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
        if b"budget" in usage.errors:
            raise OSError(f"{' '.join(map(str, command))} ran out of budget")
    return [(usage.seconds, usage.kibibytes) for usage in usages]


def own_costs(sources: Sequence[Path], options: argparse.Namespace) -> list[Cost]:
    plugin = [f"-fplugin={options.build / 'astl.so'}", "-fplugin-arg-astl-rules=default"]
    commands: list[Command] = []
    for source in sources:
        plain: Command = [options.gcc, "-fsyntax-only", source]
        commands += [plain, [*plain, *plugin]]
    costs = costs_of(commands, options.rounds)
    return [(with_it[0] - without[0], with_it[1] - without[1])
            for without, with_it in zip(costs[::2], costs[1::2])]


def program_check(directory: Path, count: int, options: argparse.Namespace) -> Command:
    """The compiles are part of it."""
    directory.mkdir()
    entries = []
    for index in range(count):
        (directory / f"{index}.c").write_text(growth_inputs.unit_of_program(index))
        entries.append({"directory": str(directory), "file": f"{index}.c",
                        "arguments": ["gcc", "-c", f"{index}.c"]})
    (directory / "compile_commands.json").write_text(json.dumps(entries))
    return [options.build / "astl", "check", "--rules", "default", "--whole-program",
            "--no-cache", "-p", directory]


def print_row(name: str, count: int, small: Cost, large: Cost) -> None:
    print(f"| {name} | {count} | {small[0] * 1000:.0f} ms | {large[0] / small[0]:.1f} "
          f"| {large[1] / small[1]:.1f} |", flush=True)


def measure(scratch: Path, options: argparse.Namespace) -> None:
    print("| Ten times the | From | Which takes | Time | Memory |\n|---|--:|--:|--:|--:|")
    small, large = scratch / "small.c", scratch / "large.c"
    for name, (make, count) in SOURCES.items():
        small.write_text(make(count))
        large.write_text(make(10 * count))
        print_row(name, count, *own_costs([small, large], options))
    checks = [program_check(scratch / str(size), size, options) for size in (UNITS, 10 * UNITS)]
    print_row("units of a whole program", UNITS, *costs_of(checks, options.rounds))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=lambda text: Path(text).resolve(),
                        default=Path(__file__).resolve().parents[2] / "build")
    parser.add_argument("--gcc", default="gcc")
    parser.add_argument("--rounds", type=int, default=21, choices=range(1, 100), metavar="N")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            measure(Path(scratch), parser.parse_args())
        except OSError as error:
            print(f"{parser.prog}: {error}", file=sys.stderr)
            return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
