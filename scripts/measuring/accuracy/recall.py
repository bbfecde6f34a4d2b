"""Plants one fault at a time in a copy of a set's file, and looks for a new finding."""
import random
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base.csource import read_source, write_source
from ..base.findings import Finding, check
from ..base.options import add_jobs, add_plugin, add_seed, add_subset, chosen_plugin, positive
from ..base.process import in_parallel
from ..base.toolchain import Unit
from ..sets.choice import add_sets, chosen_units
from . import deletions
from .deletions import Deletion

# An unlock that is missing from a loop shows as a second lock.
RIGHT_IDS = {
    "unlock": {"lock-held", "lock-double"},
    "free": {"memory-leak"},
    "null-check": {"null-unchecked", "null-deref"},
}
FOUND, MISSED, FAILED = "found", "MISSED", "FAILED"


def copy_of(unit: Unit, text: str, scratch: Path) -> Unit:
    """A unit with other text, which still finds the headers beside the original."""
    path = scratch / unit.path.name
    write_source(path, text)
    return Unit(str(path), unit.directory, ("-iquote", str(unit.path.parent), *unit.flags))


def before_and_after(deletion: Deletion) -> Iterator[Unit]:
    """Both stand at one path in turn, so that __FILE__ and messages agree."""
    with TemporaryDirectory() as scratch:
        for text in read_source(deletion.unit.path), deletion.apply():
            yield copy_of(deletion.unit, text, Path(scratch))


def reason_to_leave_out(deletion: Deletion) -> str | None:
    if deletion.edit.reason_to_leave_out:
        return deletion.edit.reason_to_leave_out
    before, after = (unit.compile("-w", "-S", "-o", "-") for unit in before_and_after(deletion))
    if before.returncode != 0 or after.returncode != 0:
        return "plain GCC rejects the copy"
    return "plain GCC generates the same code" if before.stdout == after.stdout else None


def shuffled(places: Sequence[Deletion], kind: str, seed: int) -> list[Deletion]:
    of_kind = [place for place in places if place.kind == kind]
    random.Random(seed).shuffle(of_kind)
    print(f"{kind}: {len(of_kind)} places")
    return of_kind


def usable(places: Sequence[Deletion], left_out: Counter[str]) -> Iterator[Deletion]:
    for place in places:
        if reason := reason_to_leave_out(place):
            print(f"left out {place} ({reason})")
            left_out[f"{place.kind}, {reason}"] += 1
        else:
            yield place


def in_turn(streams: Sequence[Iterator[Deletion]]) -> Iterator[Deletion]:
    return (place for one_of_each in zip_longest(*streams) for place in one_of_each if place)


def faults_of(finding: Finding) -> set[tuple[str, int, str]]:
    """A second value that is lost on one line is a note with the same words."""
    text = finding.message.text.split(" [")[0]
    words = text.rpartition("'")[2]
    further = (note.text for note in finding.notes if note.text.endswith(words))
    return {(finding.id, finding.place.line, each) for each in (text, *further)}


def judge(deletion: Deletion, plugin: Sequence[str]) -> tuple[str, str]:
    """The verdict, and the new findings or the failure behind it."""
    before, after = (check(unit, plugin) for unit in before_and_after(deletion))
    if failure := before.failure or after.failure:
        return FAILED, " ".join(failure.splitlines()[:2])
    known = {fault for old in before.findings for fault in faults_of(old)}
    new = [finding for finding in after.findings if faults_of(finding) - known]
    found = any(finding.id in RIGHT_IDS[deletion.kind] for finding in new)
    return (FOUND if found else MISSED,
            ", ".join(f"{finding.id} at {finding.place.line}" for finding in new))


def print_rate(name: str, verdicts: Sequence[str]) -> None:
    rate = f" ({verdicts.count(FOUND) / len(verdicts):.0%})" if verdicts else ""
    print(f"{name}: {verdicts.count(FOUND)} of {len(verdicts)} found{rate}")


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser)
    add_plugin(parser)
    add_jobs(parser)
    add_seed(parser)
    parser.add_argument("--count", type=positive, default=120)
    add_subset(parser, "--kinds", RIGHT_IDS)


def run(options: Namespace) -> bool:
    """Draws from the kinds in turn, lest unlocks swamp the rest. True unless a compile failed."""
    plugin, kinds, jobs = chosen_plugin(options), options.kinds, options.jobs
    places: list[Deletion] = sum(in_parallel(deletions.find, chosen_units(options), jobs), [])
    left_out: Counter[str] = Counter()
    streams = [usable(shuffled(places, kind, options.seed), left_out) for kind in kinds]
    drawn = list(islice(in_turn(streams), options.count))
    verdicts: dict[str, list[str]] = {kind: [] for kind in kinds}
    results = in_parallel(lambda place: judge(place, plugin), drawn, jobs)
    for place, (verdict, detail) in zip(drawn, results):
        print(f"{verdict} {place}" + (f" => {detail}" if detail else ""))
        verdicts[place.kind].append(verdict)
    for reason, times in sorted(left_out.items()):
        print(f"left out: {times} {reason}")
    for kind in kinds:
        print_rate(kind, verdicts[kind])
    everything: list[str] = sum(verdicts.values(), [])
    print_rate("total", everything)
    return FAILED not in everything
