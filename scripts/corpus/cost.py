"""`cost`: CPU time and peak memory with the plugin, as ratios to plain GCC.

Each round runs every variant on each file, in an order that rotates. A file's figure is its
median over the rounds. With `again` among the others, a second plain compile shows the noise.
"""
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from toolchain import ENVIRONMENT, Unit, in_parallel

sys.path.append(str(Path(__file__).resolve().parents[1] / "bench"))
from usage import Usage, medians, side_by_side, usage_of  # noqa: E402

Variant = Callable[[Unit, str], list[str]]
NO_OUTPUT = ("-w", "-c", "-o", os.devnull)


def cppcheck(unit: Unit, _: str) -> list[str]:
    return ["cppcheck", "--quiet", *(flag for flag in unit.flags if flag[:2] in ("-I", "-D")),
            unit.file]


OTHERS: dict[str, Variant] = {
    "again": lambda unit, level: unit.command(level, *NO_OUTPUT),
    "fanalyzer": lambda unit, level: unit.command(level, "-fanalyzer", *NO_OUTPUT),
    "clang": lambda unit, level: ["clang", "--analyze", *unit.command(level, *NO_OUTPUT)[1:]],
    "cppcheck": cppcheck,
}


@dataclass(frozen=True)
class Row:
    unit: Unit
    plain: Usage
    checked: Usage
    others: Sequence[Usage]


def measure(unit: Unit, commands: Sequence[Sequence[str]], first: int, rounds: int) -> Row:
    plain, checked, *others = medians(side_by_side(
        commands, rounds, first, lambda command: usage_of(command, unit.directory, ENVIRONMENT)))
    return Row(unit, plain, checked, others)


def worst(rows: Sequence[Row], ratio: Callable[[Row], float]) -> str:
    if not rows:
        return "none"
    row = max(rows, key=ratio)
    return f"{ratio(row):.2f} ({row.unit.path.name})"


def print_row(name: str, rows: Sequence[Row]) -> None:
    plain = sum(row.plain.seconds for row in rows)
    others = zip(*(row.others for row in rows))
    cells = [
        name, str(len(rows)), f"{plain:.1f} s",
        f"{sum(row.checked.seconds for row in rows) / plain:.2f}",
        worst([row for row in rows if row.plain.seconds > 1],
              lambda row: row.checked.seconds / row.plain.seconds),
        worst(rows, lambda row: row.checked.kibibytes / row.plain.kibibytes),
        *(f"{sum(usage.seconds for usage in usages) / plain:.2f}" for usages in others)]
    print(f"| {' | '.join(cells)} |", flush=True)


def run(corpus: dict[str, list[Unit]], plugin: Sequence[str], jobs: int, *, level: str,
        rounds: int, others: Sequence[str]) -> bool:
    def measure_unit(numbered: tuple[int, Unit]) -> Row:
        number, unit = numbered
        commands = [unit.command(level, *NO_OUTPUT), unit.command(level, *NO_OUTPUT, *plugin),
                    *(OTHERS[name](unit, level) for name in others)]
        return measure(unit, commands, number, rounds)

    titles = [level, "Files", "Plain", "Time", "Worst over 1 s", "Worst memory", *others]
    print(f"| {' | '.join(titles)} |\n{'|---' * len(titles)}|")
    everything: list[Row] = []
    for name, units in corpus.items():
        rows = list(in_parallel(measure_unit, enumerate(units), jobs))
        print_row(name, rows)
        everything += rows
    if len(corpus) > 1:
        print_row("All", everything)
    return True
