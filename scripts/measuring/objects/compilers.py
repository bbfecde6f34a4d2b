"""Compares the findings of several compilers, and the objects of each with its plain ones.

Each --pair names a C compiler and the build of astl that was made for it. The C++ compiler is the
one beside it, with g++ for gcc in its name. The first pair's findings are the reference. A file
that either compiler rejects without the plugin is named, and its findings are not compared.
"""
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..base.findings import Finding, Outcome, check
from ..base.options import absolute, add_flags, add_jobs, add_rules, add_subset
from ..base.process import in_parallel
from ..base.toolchain import Compilers, Unit, plugin_flags
from ..sets.choice import add_sets, chosen_units
from . import identical

# For each unit. It is None if the compiler rejects the unit without the plugin.
Outcomes = Sequence[Outcome | None]


@dataclass(frozen=True)
class Pair:
    compilers: Compilers
    build: Path


def parse_pair(text: str) -> Pair:
    gcc, _, build = text.partition("=")
    if not gcc or not build:
        raise ArgumentTypeError(f"'{text}' is not of the form GCC=BUILD")
    return Pair(Compilers.beside(gcc), absolute(build))


def outcome_of(unit: Unit, plugin: Sequence[str]) -> Outcome | None:
    outcome = check(unit, plugin)
    return None if outcome.failure and not unit.compiles() else outcome


def describe(finding: Finding, root: Path, exact: bool) -> str:
    place = finding.place
    path = place.path.relative_to(root) if place.path.is_relative_to(root) else place.path
    detail = f"{place.column}: {finding.message.text}" if exact else f" {finding.id}"
    return f"{path}:{place.line}:{detail}"


def differences(reference: Outcomes, other: Outcomes, root: Path, exact: bool) -> list[str]:
    both = [(first, second) for first, second in zip(reference, other) if first and second]
    expected, actual = ({describe(finding, root, exact)
                         for outcomes in both for finding in outcomes[side].findings}
                        for side in (0, 1))
    return [*(f"GONE {text}" for text in sorted(expected - actual)),
            *(f"NEW {text}" for text in sorted(actual - expected))]


def print_outcomes(units: Sequence[Unit], outcomes: Outcomes) -> bool:
    """True if something was checked, and the plugin failed on nothing."""
    for unit, outcome in zip(units, outcomes):
        if outcome:
            outcome.print_troubles(unit)
        else:
            print(f"plain GCC rejects {unit.name}")
    checked = [outcome for outcome in outcomes if outcome]
    findings = {finding for outcome in checked for finding in outcome.findings}
    print(f"{len(checked)} of {len(units)} files, {len(findings)} findings")
    return bool(checked) and not any(outcome.failure for outcome in checked)


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser, ("zlib", "stb", "googletest"))
    parser.add_argument("--pair", type=parse_pair, action="append", required=True,
                        metavar="GCC=BUILD", help="repeatable")
    parser.add_argument("--exact", action="store_true",
                        help="compare columns and messages too, not only lines and ids")
    parser.add_argument("--no-objects", action="store_true", help="compare only the findings")
    add_subset(parser, "--modes", identical.MODES, ["O2"])
    add_rules(parser)
    add_flags(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    plugins = [plugin_flags(pair.build, options.rules, compiler=pair.compilers.gcc)
               for pair in options.pair]
    originals = chosen_units(options)
    reference: Outcomes = []
    results = []
    for pair, plugin in zip(options.pair, plugins):
        print(f"== {pair.compilers.gcc} with {pair.build}", flush=True)
        units = [replace(unit, compilers=pair.compilers, flags=(*unit.flags, *options.flags))
                 for unit in originals]
        outcomes = list(in_parallel(lambda unit: outcome_of(unit, plugin), units, options.jobs))
        results.append(print_outcomes(units, outcomes))
        if reference:
            changes = differences(reference, outcomes, options.cache, options.exact)
            print(*changes, f"{len(changes)} findings differ from the first pair's", sep="\n")
            results.append(not changes)
        reference = reference or outcomes
        if not options.no_objects:
            results.append(identical.compare_all(units, plugin, options.jobs, options.modes))
    return all(results)
