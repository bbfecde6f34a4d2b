"""Gives CPU time and peak memory with the plugin, as ratios to plain GCC.

Each round runs every variant on each file, in an order that rotates. A file's figure is its
median over the rounds. With `again` among the others, a second plain compile shows the noise.
"""
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..base import markdown
from ..base.options import add_jobs, add_plugin, add_rounds, chosen_plugin, positive
from ..base.process import in_parallel
from ..base.toolchain import Unit
from ..base.usage import Usage, medians, side_by_side
from ..sets.choice import add_sets, chosen_sets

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
    plain, checked, *others = medians(side_by_side(commands, rounds, first, unit.directory))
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
    markdown.print_row(cells)


def thinned(units: list[Unit], most: int | None) -> list[Unit]:
    return units[::-(-len(units) // most)] if most else units


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser)
    add_plugin(parser)
    add_jobs(parser)
    add_rounds(parser, 3)
    parser.add_argument("--beside", action="append", default=[], choices=OTHERS,
                        help="one more column")
    parser.add_argument("--most", type=positive, metavar="N", help="only N files of each set")
    parser.add_argument("-O", dest="level", default="2", help="optimisation level (default: 2)")


def run(options: Namespace) -> bool:
    plugin, sets = chosen_plugin(options), chosen_sets(options)
    level, others = f"-O{options.level}", options.beside

    def measure_unit(numbered: tuple[int, Unit]) -> Row:
        number, unit = numbered
        commands = [unit.command(level, *NO_OUTPUT), unit.command(level, *NO_OUTPUT, *plugin),
                    *(OTHERS[name](unit, level) for name in others)]
        return measure(unit, commands, number, options.rounds)

    markdown.print_head([level, "Files", "Plain", "Time", "Worst over 1 s", "Worst memory",
                         *others])
    everything: list[Row] = []
    for name, units in sets.items():
        rows = list(in_parallel(measure_unit, enumerate(thinned(units, options.most)),
                                options.jobs))
        print_row(name, rows)
        everything += rows
    if len(sets) > 1:
        print_row("All", everything)
    return True
