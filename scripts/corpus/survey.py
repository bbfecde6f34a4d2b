"""`run`: every finding on the corpus, once, in a stable order."""
import os
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import sets
from findings import Finding, Message, Outcome, check
from toolchain import Unit, in_parallel, read_source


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
    return (f"{sets.size(units)}, {sum(bool(outcome.failure) for outcome in outcomes)} failed, "
            f"{sum(len(outcome.budget_notes) for outcome in outcomes)} over budget, "
            f"{ids.total()} findings" + (f" ({by_id})" if ids else ""))


def distinct(outcomes: Sequence[Outcome]) -> list[Finding]:
    return sorted({finding for outcome in outcomes for finding in outcome.findings})


def run(corpus: dict[str, list[Unit]], plugin: Sequence[str], jobs: int, *, root: Path,
        generate_code: bool, paths: bool, context: int | None) -> bool:
    """True if every file compiled."""
    outcomes: dict[str, list[Outcome]] = {}
    for name, units in corpus.items():
        outcomes[name] = list(in_parallel(lambda unit: check(unit, plugin, generate_code),
                                          units, jobs))
        for finding in distinct(outcomes[name]):
            print_finding(finding, root, paths, context)
        for unit, outcome in zip(units, outcomes[name]):
            outcome.print_troubles(unit)
    for name, units in corpus.items():
        print(f"{name}: {summary(units, outcomes[name])}")
    everything: list[Outcome] = sum(outcomes.values(), [])
    print(f"total: {summary(sum(corpus.values(), []), everything)}")
    return not any(outcome.failure for outcome in everything)
