#!/usr/bin/env python3
"""Compiles GCC's own tests with every shipped rule. docs/robustness.md says what is required.

GCC and GXX name the compilers. The exit status is 0 if something passed and nothing failed, 1 if
not, and 2 if the tests could not be run.
"""
import argparse
import os
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent / "corpus"))

from parts import PARTS, Case, cases, fetch, interleaved  # noqa: E402
from toolchain import CorpusError, in_parallel, plugin_flags  # noqa: E402
from trial import FAULTS, PASSED, SKIPPED, Outcome, judge  # noqa: E402

BUILD = Path(os.environ.get("BUILD", HERE.parent.parent / "build"))
ALL_RULES = f"default,taint,bugprone,power-of-ten,{HERE / 'visit.ast'}"


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="only this part; repeatable")
    parser.add_argument("--sample", type=positive, metavar="N", help="only N files of each part")
    parser.add_argument("--seed", type=int, default=1, help="chooses the samples")
    parser.add_argument("--jobs", "-j", type=positive, default=os.cpu_count())
    parser.add_argument("--plugin", type=Path, default=BUILD / "astl.so")
    parser.add_argument("--tests", type=Path, default=BUILD / "torture", metavar="DIR",
                        help="where GCC's tests are unpacked")
    parser.add_argument("--log", type=Path, default=Path(os.devnull), metavar="FILE",
                        help="add each verdict to FILE, and skip what has passed there")
    return parser.parse_args()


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
    parts = list(dict.fromkeys(options.part or PARTS))
    flags = {part: plugin_flags(options.plugin, PARTS[part].rules or ALL_RULES, [])
             for part in parts}
    tests = fetch(options.tests.resolve())
    chosen = interleaved(list(cases(tests, part, options.sample, options.seed)) for part in parts)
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


def main() -> int:
    try:
        return 0 if run(parse_arguments()) else 1
    except (CorpusError, OSError) as error:
        print(f"torture.py: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
