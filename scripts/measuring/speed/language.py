"""Measures the language's speed, as ratios of what runs side by side.

scripts   six programs, against the same in Lua 5.4
patterns  500 call patterns, against one
loading   default.ast, and next to no rules, on an empty file, against plain GCC
"""
import argparse
import os
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from ..base.options import add_build, add_rounds
from ..base.process import Command, MeasureError, execute_or_fail
from ..base.toolchain import gcc, loading_flags
from ..base.usage import instructions, side_by_side, spread

SOURCES = Path(__file__).resolve().parent / "programs"
PROGRAMS = ("calls", "loops", "keys", "records", "closures", "strings")
PATTERN_COUNT = 500


@dataclass(frozen=True)
class Setting:
    build: Path
    lua: str
    source: Path | None
    rounds: int
    counts_instructions: bool
    scratch: Path

    def compile(self, source: Path, rules: Path | str | None) -> Command:
        plugin = loading_flags(self.build, rules) if rules else []
        return [gcc(), "-w", "-fsyntax-only", "-xc", source, *plugin]


def compare(setting: Setting, commands: Sequence[Command],
            figure: Callable[[Sequence[float]], float]) -> tuple[float, str]:
    """The figure that the commands' costs give, and how it is shown."""
    if setting.counts_instructions:
        value = figure([instructions(command, "cachegrind") for command in commands])
        return value, f"{value:.2f}"
    values = [figure([usage.seconds for usage in row])
              for row in side_by_side(commands, setting.rounds)]
    return median(values), spread(values)


def measure_scripts(setting: Setting) -> None:
    size = "3" if setting.counts_instructions else "100"
    ratios = []
    for name in PROGRAMS:
        ours: Command = [setting.build / "astl", "run", SOURCES / f"{name}.ast"]
        theirs: Command = [setting.lua, SOURCES / f"{name}.lua"]
        if execute_or_fail([*ours, "1"]) != execute_or_fail([*theirs, "1"]):
            raise MeasureError(f"{name}.ast and {name}.lua print different results")
        ratio, shown = compare(setting, [[*ours, size], [*theirs, size]],
                               lambda costs: costs[0] / costs[1])
        ratios.append(ratio)
        print(f"{name}, to Lua: {shown}", flush=True)
    print(f"geometric mean: {geometric_mean(ratios):.2f}")


def tree_pattern(callee: str) -> str:
    return f'("function_call" ("identifier" "{callee}") *)'


RULE_KINDS: dict[str, tuple[str, Callable[[str], str]]] = {
    "tree patterns": ("attribution rules", lambda callee: f"{tree_pattern(callee)} -> {{}}"),
    "patterns in C": ("attribution rules", lambda callee: f"`{callee}($rest...)` -> {{}}"),
    "rules of a machine": ("import sm; state machine calls: local (only)",
                           lambda callee: f"{tree_pattern(callee)} at call -> {{}}"),
}


def measure_patterns(setting: Setting) -> None:
    """One pattern matches. The others name functions that the source does not call, so that the
    two rule files have the same work to do at their matches."""
    if not setting.source:
        raise MeasureError("'patterns' needs --source, a large C file such as duktape.c")
    for kind, (head, rule) in RULE_KINDS.items():
        commands = [setting.compile(setting.source, None)]
        for count in (1, PATTERN_COUNT):
            callees = ["memcpy", *(f"banned_{number}" for number in range(1, count))]
            rules = setting.scratch / f"calls{count}.ast"
            rules.write_text("\n".join([head + " {", *map(rule, callees), "}"]), encoding="utf-8")
            commands.append(setting.compile(setting.source, rules))
        _, shown = compare(setting, commands,
                           lambda costs: (costs[2] - costs[0]) / (costs[1] - costs[0]))
        print(f"{PATTERN_COUNT} {kind}, to one, in the plugin's own cost: {shown}", flush=True)


def measure_loading(setting: Setting) -> None:
    empty = Path(os.devnull)
    scale, unit = (1e-6, "million instructions") if setting.counts_instructions else (1e3, "ms")
    nothing = setting.scratch / "nothing.ast"
    nothing.write_text("sub nothing {}\n", encoding="utf-8")
    for rules in ("default.ast", str(nothing)):
        _, shown = compare(setting, [setting.compile(empty, None), setting.compile(empty, rules)],
                           lambda costs: (costs[1] - costs[0]) * scale)
        print(f"loading {Path(rules).name}, beyond plain GCC: {shown} {unit}")


MEASURES = {"scripts": measure_scripts, "patterns": measure_patterns, "loading": measure_loading}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("what", nargs="+", choices=MEASURES)
    add_build(parser)
    add_rounds(parser, 7)
    parser.add_argument("--lua", default="lua5.4")
    parser.add_argument("--source", type=Path, help="the C file for 'patterns'")
    parser.add_argument("--instructions", action="store_true",
                        help="count instructions with valgrind, not CPU time")


def run(options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(options.build, options.lua, options.source, options.rounds,
                          options.instructions, Path(scratch))
        for what in options.what:
            MEASURES[what](setting)
    return True
