"""Checks whole projects, and compares with the committed findings and their labels.

Fails if a finding is new or gone, or if a unit could not be checked. A run that was cut short goes
on where it stopped. docs/corpus.md has more.
"""
import shlex
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..base import markdown
from ..base.options import absolute, add_build, add_jobs, add_rules, add_seed, positive
from ..base.process import MeasureError
from ..base.toolchain import absolute_rules
from .checking import Report, cache_of, check
from .table import SKIPPED, UNLABELLED, VERDICTS, Comparison, compare, read_table, write_table
from .workspace import Workspace, add_projects, chosen_projects, sampled

TABLES = Path(__file__).resolve().with_name("findings")
COLUMNS = ("units", "findings", *VERDICTS, SKIPPED, "new", "gone", "changed", "failed")


def compare_with_table(space: Workspace, report: Report, table: Path) -> Comparison:
    comparison = compare(read_table(table), report.rows)
    if not space.is_sample:
        return comparison
    # A finding in a header may come from any unit, so a sample cannot show that it is gone.
    checked = set(map(space.file_of, space.units))
    return replace(comparison, gone=[row for row in comparison.gone if row.file in checked])


def print_rows(name: str, comparison: Comparison, exact: bool) -> None:
    for row in comparison.new:
        print(f"NEW {name}/{row}")
    for row in comparison.gone:
        print(f"GONE {name}/{row} (was {': '.join(filter(None, [row.verdict, row.cause]))})")
    for old, now in comparison.changed if exact else ():
        was = "its path, extent or fingerprint differs" if str(old) == str(now) else f"was {old}"
        print(f"CHANGED {name}/{now}\n    {was}")
    for old, now in comparison.kept:
        if old.verdict in (UNLABELLED, SKIPPED):
            print(f"{old.verdict} {name}/{now}")


def counts_of(space: Workspace, report: Report, comparison: Comparison) -> Counter[str]:
    counts = Counter(row.verdict for row in comparison.current)
    counts.update(units=len(space.units), findings=sum(counts[verdict] for verdict in VERDICTS),
                  new=len(comparison.new), gone=len(comparison.gone),
                  changed=len(comparison.changed), failed=len(report.failures))
    return counts


def print_summary(rows: Sequence[tuple[str, Counter[str], float]]) -> None:
    print()
    markdown.print_head(["Project", *(title.capitalize() for title in COLUMNS), "CPU"])
    total = ("All", sum((row[1] for row in rows), Counter[str]()), sum(row[2] for row in rows))
    for name, counts, seconds in [*rows, total]:
        markdown.print_row([name, *(counts[title] for title in COLUMNS), f"{seconds:.0f} s"])


def add_arguments(parser: ArgumentParser) -> None:
    add_projects(parser)
    parser.add_argument("--exact", action="store_true",
                        help="fail too if a finding's words, column, path or fingerprint differ")
    whole = parser.add_mutually_exclusive_group()
    whole.add_argument("--update", action="store_true",
                       help="write the findings into the tables, and keep their labels")
    whole.add_argument("--sample", type=positive, metavar="N", help="only N units in all")
    add_seed(parser)
    parser.add_argument("--fresh", action="store_true", help="use no result of an earlier run")
    parser.add_argument("--tables", type=absolute, default=TABLES, metavar="DIR",
                        help="other tables than the committed ones")
    parser.add_argument("--check-options", type=shlex.split, default=[], metavar="OPTIONS",
                        help="more options for astl check, as in --check-options=--whole-program")
    add_build(parser)
    add_rules(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    if not (options.build / "astl").is_file():
        raise MeasureError(f"no command at {options.build / 'astl'}: run make, or give --build")
    cache = "--no-cache" if options.fresh else f"--cache={cache_of(options.build, options.cache)}"
    arguments = ["--rules", absolute_rules(options.rules), "-j", str(options.jobs), cache,
                 *options.check_options]
    spaces = chosen_projects(options)
    summary, failed = [], 0
    for space in sampled(spaces, options.sample, options.seed) if options.sample else spaces:
        table = options.tables / f"{space.name}.tsv"
        report = check(space, options.build, arguments)
        comparison = compare_with_table(space, report, table)
        print_rows(space.name, comparison, options.exact)
        for failure in report.failures:
            print(f"FAILED {space.name}: {failure} (see {space.home / 'check.log'})")
        differs = comparison.new or comparison.gone or (options.exact and comparison.changed)
        # The findings of a unit that failed would lose their labels.
        if options.update and not report.failures:
            write_table(table, comparison.current)
        elif differs or report.failures:
            failed += 1
        summary.append((space.name, counts_of(space, report, comparison), report.usage.seconds))
    print_summary(summary)
    print(f"\n{len(summary) - failed} passed, {failed} failed")
    return failed == 0
