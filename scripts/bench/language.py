#!/usr/bin/env python3
"""Measures the language's speed, as ratios of what runs side by side.

scripts   six programs, against the same in Lua 5.4
patterns  500 call patterns, against one
loading   default.ast, and next to no rules, on an empty file, against plain GCC
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from usage import Command, side_by_side

HERE = Path(__file__).resolve().parent
PROGRAMS = ("calls", "loops", "keys", "records", "closures", "strings")
PATTERN_COUNT = 500


class BenchError(Exception):
    pass


@dataclass(frozen=True)
class Setting:
    build: Path
    gcc: str
    lua: str
    source: Path | None
    rounds: int
    counts_instructions: bool
    scratch: Path

    def compile(self, source: Path, rules: Path | str | None) -> Command:
        plugin = [f"-fplugin={self.build / 'astl.so'}", f"-fplugin-arg-astl-rules={rules}"]
        return [self.gcc, "-w", "-fsyntax-only", "-xc", source, *(plugin if rules else [])]


def run(command: Command) -> subprocess.CompletedProcess[str]:
    if not shutil.which(command[0]):
        raise BenchError(f"'{command[0]}' was not found")
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        raise BenchError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done


def instructions(command: Command) -> float:
    done = run(["valgrind", "--tool=cachegrind", "--cache-sim=no", "--trace-children=yes",
                f"--cachegrind-out-file={os.devnull}", *command])
    return sum(int(count.replace(",", ""))
               for count in re.findall(r"I +refs: +([\d,]+)", done.stderr))


def compare(setting: Setting, commands: Sequence[Command],
            figure: Callable[[Sequence[float]], float]) -> tuple[float, str]:
    """The figure that the commands' costs give, and how it is shown."""
    if setting.counts_instructions:
        value = figure([instructions(command) for command in commands])
        return value, f"{value:.2f}"
    values = [figure([usage.seconds for usage in row])
              for row in side_by_side(commands, setting.rounds)]
    return median(values), f"{median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def measure_scripts(setting: Setting) -> None:
    size = "3" if setting.counts_instructions else "100"
    ratios = []
    for name in PROGRAMS:
        ours: Command = [setting.build / "astl", "run", HERE / f"{name}.ast"]
        theirs: Command = [setting.lua, HERE / f"{name}.lua"]
        if run([*ours, "1"]).stdout != run([*theirs, "1"]).stdout:
            raise BenchError(f"{name}.ast and {name}.lua print different results")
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
        raise BenchError("'patterns' needs --source, a large C file such as duktape.c")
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", nargs="+", choices=MEASURES)
    parser.add_argument("--build", type=Path, default=HERE.parent.parent / "build")
    parser.add_argument("--gcc", default="gcc")
    parser.add_argument("--lua", default="lua5.4")
    parser.add_argument("--source", type=Path, help="the C file for 'patterns'")
    parser.add_argument("--rounds", type=int, default=7, help="to take the median of")
    parser.add_argument("--instructions", action="store_true",
                        help="count instructions with valgrind, not CPU time")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds takes a number above 0")
    with tempfile.TemporaryDirectory() as scratch:
        setting = Setting(options.build.resolve(), options.gcc, options.lua, options.source,
                          options.rounds, options.instructions, Path(scratch))
        try:
            for what in options.what:
                MEASURES[what](setting)
        except (BenchError, OSError) as error:
            print(f"{parser.prog}: {error}", file=sys.stderr)
            return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
