"""Prints every finding on the sets, once, in a stable order."""
import os
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from ..base.csource import read_source
from ..base.findings import Finding, Message, Outcome, check
from ..base.options import add_jobs, add_plugin, chosen_plugin
from ..base.process import in_parallel
from ..base.toolchain import Unit
from ..sets import catalog
from ..sets.choice import add_sets, chosen_sets


@cache
def lines_of(path: Path) -> list[str]:
    return read_source(path).split("\n") if path.is_file() else []


def print_message(message: Message, root: Path, margin: str, context: int | None) -> None:
    place = f"{os.path.relpath(message.path, root)}:{message.line}:{message.column}"
    print(f"{margin}{place}: {message.text}")
    if context is None:
        return
    first = max(message.line - context, 1)
    for number, text in enumerate(lines_of(message.path)[first - 1:message.line + context], first):
        print(f"{margin}{number:7}{'>' if number == message.line else '|'} {text.expandtabs(4)}")


def print_finding(finding: Finding, root: Path, paths: bool, context: int | None) -> None:
    print_message(finding.message, root, "", None if finding.expansions else context)
    if finding.expansions:
        print_message(finding.place, root, "  ", context)
    for note in finding.notes if paths else ():
        print_message(note, root, "    ", None if context is None else 0)


def summary(units: Sequence[Unit], outcomes: Sequence[Outcome]) -> str:
    ids = Counter(finding.id for finding in distinct(outcomes))
    by_id = ", ".join(f"{count} {name}" for name, count in sorted(ids.items()))
    return (f"{catalog.size(units)}, "
            f"{sum(bool(outcome.failure) for outcome in outcomes)} failed, "
            f"{sum(len(outcome.budget_notes) for outcome in outcomes)} over budget, "
            f"{ids.total()} findings" + (f" ({by_id})" if ids else ""))


def distinct(outcomes: Sequence[Outcome]) -> list[Finding]:
    return sorted({finding for outcome in outcomes for finding in outcome.findings})


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser)
    add_plugin(parser)
    add_jobs(parser)
    parser.add_argument("--paths", action="store_true", help="with the path to each")
    parser.add_argument("--source", type=int, metavar="N",
                        help="with its line, and N on either side")
    parser.add_argument("--generate-code", action="store_true", help="-S instead of -fsyntax-only")


def run(options: Namespace) -> bool:
    """True if every file compiled."""
    plugin, sets = chosen_plugin(options), chosen_sets(options)
    outcomes: dict[str, list[Outcome]] = {}
    for name, units in sets.items():
        outcomes[name] = list(in_parallel(lambda unit: check(unit, plugin, options.generate_code),
                                          units, options.jobs))
        for finding in distinct(outcomes[name]):
            print_finding(finding, options.cache, options.paths, options.source)
        for unit, outcome in zip(units, outcomes[name]):
            outcome.print_troubles(unit)
    for name, units in sets.items():
        print(f"{name}: {summary(units, outcomes[name])}")
    everything: list[Outcome] = sum(outcomes.values(), [])
    print(f"total: {summary(sum(sets.values(), []), everything)}")
    return not any(outcome.failure for outcome in everything)
