#!/usr/bin/env python3
"""Measures how default.ast's own time and memory grow when an input grows tenfold."""
import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import median

import growth_inputs
from usage import Command, usage_of

Cost = tuple[float, float]  # CPU seconds, and peak KiB

SOURCES: dict[str, tuple[Callable[[int], str], int]] = {
    "functions": (growth_inputs.functions, 300),
    "branches in one function": (growth_inputs.branches, 500),
    "locks in one function": (growth_inputs.locks, 64),
    "allocations in one function": (growth_inputs.allocations, 200),
    "depth of calls": (growth_inputs.call_depth, 50),
}
UNITS = 10


def cost_of(command: Command, rounds: int) -> Cost:
    """Fails unless the command is silent, so that nothing was skipped for its budget."""
    usages = [usage_of(command) for _ in range(rounds)]
    if any(b"budget" in usage.errors for usage in usages):
        raise OSError(f"{' '.join(map(str, command))} ran out of budget")
    return (median(usage.seconds for usage in usages), median(usage.kibibytes for usage in usages))


def own_cost(source: Path, options: argparse.Namespace) -> Cost:
    plain: Command = [options.gcc, "-fsyntax-only", source]
    plugin = [f"-fplugin={options.build / 'astl.so'}", "-fplugin-arg-astl-rules=default"]
    without, with_it = cost_of(plain, options.rounds), cost_of([*plain, *plugin], options.rounds)
    return with_it[0] - without[0], with_it[1] - without[1]


def program_cost(directory: Path, count: int, options: argparse.Namespace) -> Cost:
    """The compiles are part of it."""
    directory.mkdir()
    entries = []
    for index in range(count):
        (directory / f"{index}.c").write_text(growth_inputs.unit_of_program(index))
        entries.append({"directory": str(directory), "file": f"{index}.c",
                        "arguments": ["gcc", "-c", f"{index}.c"]})
    (directory / "compile_commands.json").write_text(json.dumps(entries))
    return cost_of([options.build / "astl", "check", "--rules", "default", "--whole-program",
                    "--no-cache", "-p", directory], options.rounds)


def print_row(name: str, count: int, small: Cost, large: Cost) -> None:
    print(f"| {name} | {count} | {small[0] * 1000:.0f} ms | {large[0] / small[0]:.1f} "
          f"| {large[1] / small[1]:.1f} |", flush=True)


def measure(scratch: Path, options: argparse.Namespace) -> None:
    print("| Ten times the | From | Which takes | Time | Memory |\n|---|--:|--:|--:|--:|")
    source = scratch / "input.c"
    for name, (make, count) in SOURCES.items():
        costs = []
        for size in (count, 10 * count):
            source.write_text(make(size))
            costs.append(own_cost(source, options))
        print_row(name, count, *costs)
    print_row("units of a whole program", UNITS,
              *(program_cost(scratch / str(size), size, options) for size in (UNITS, 10 * UNITS)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=lambda text: Path(text).resolve(),
                        default=Path(__file__).resolve().parents[2] / "build")
    parser.add_argument("--gcc", default="gcc")
    parser.add_argument("--rounds", type=int, default=5, choices=range(1, 100), metavar="N")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            measure(Path(scratch), parser.parse_args())
        except OSError as error:
            print(f"{parser.prog}: {error}", file=sys.stderr)
            return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
