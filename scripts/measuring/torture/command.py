"""Compiles GCC's own tests with every shipped rule.

docs/robustness.md says what is required. The run fails unless something passes and nothing fails.
"""
import argparse
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..base.options import add_build, add_flags, add_jobs, add_seed, positive, usual_build
from ..base.process import in_parallel
from ..base.toolchain import plugin_flags
from .parts import PARTS, Case, cases, drawn, fetch, interleaved
from .trial import FAULTS, PASSED, SKIPPED, Outcome, judge

ALL_RULES = f"default,taint,bugprone,power-of-ten,{Path(__file__).resolve().with_name('visit.ast')}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--part", action="append", choices=PARTS, help="only this part; repeatable")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--sample", type=positive, metavar="N", help="only N files of each part")
    size.add_argument("--total", type=positive, metavar="N",
                      help="only N files in all, from the parts named or else from c and c++")
    add_seed(parser)
    add_flags(parser)
    add_jobs(parser)
    add_build(parser)
    parser.add_argument("--tests", type=Path, default=usual_build() / "torture", metavar="DIR",
                        help="where GCC's tests are unpacked")
    parser.add_argument("--log", type=Path, default=Path(os.devnull), metavar="FILE",
                        help="add each verdict to FILE, and skip what has passed there")


def settled(log: Path) -> dict[str, str]:
    """The verdicts of an earlier run that need no second look, by case."""
    lines = log.read_text(errors="replace").splitlines() if log.exists() else []
    latest = {name: verdict for verdict, _, name in (line.partition(" ") for line in lines)}
    return {name: verdict for name, verdict in latest.items() if verdict in (PASSED, SKIPPED)}


def summarise(chosen: Sequence[Case], verdicts: dict[str, str]) -> bool:
    for part in dict.fromkeys(case.part for case in chosen):
        own = [case for case in chosen if case.part == part]
        counts = Counter(verdicts[case.name] for case in own)
        print(f"{part}: {len({case.file for case in own})} files, {len(own)} compiles: "
              + ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))
    total = Counter(verdicts[case.name] for case in chosen)
    failed = sum(total[fault] for fault in FAULTS)
    print(f"{total[PASSED]} passed, {failed} failed")
    return total[PASSED] > 0 and failed == 0


def run(options: argparse.Namespace) -> bool:
    parts = list(dict.fromkeys(options.part or (("c", "c++") if options.total else PARTS)))
    flags = {part: plugin_flags(options.build, PARTS[part].rules or ALL_RULES) for part in parts}
    tests = fetch(options.tests.resolve())
    chosen = interleaved(list(cases(tests, part, options.sample, options.seed, options.flags))
                         for part in parts)
    if options.total:
        chosen = drawn(chosen, options.total, options.seed)
    verdicts = settled(options.log)
    pending = [case for case in chosen if case.name not in verdicts]

    def attempt(case: Case) -> Outcome:
        return judge(case, tests, flags[case.part])

    with options.log.open("a", buffering=1) as log:
        for case, outcome in zip(pending, in_parallel(attempt, pending, options.jobs)):
            verdicts[case.name] = outcome.verdict
            print(outcome.verdict, case.name, file=log)
            if outcome.verdict in FAULTS:
                print(f"{outcome.verdict.upper()} {case.name}", *outcome.detail.splitlines(),
                      sep="\n    ", flush=True)
    return summarise(chosen, verdicts)
