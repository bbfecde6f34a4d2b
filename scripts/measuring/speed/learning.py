"""Measures what it costs to know the whole project.

cold     CPU time of `astl check --learn` over that of a plain check, both without a cache
scale    the largest process on many files of Linux, and CPU time over that for a tenth of them
edit     the next `astl check --learn` after an edit within one function of curl
reading  how much later a small compile ends if it reads the summaries of many functions

A unit that is not checked is a fault. A missed target is only marked.
"""
import os
import re
import shutil
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from ..base import markdown
from ..base.options import (add_build, add_cache, add_jobs, add_rounds, add_seed, add_subset,
                            positive)
from ..base.process import MeasureError, execute, execute_or_fail
from ..base.toolchain import Unit, loading_flags, write_database
from ..base.usage import Usage, side_by_side, spread
from ..corpus.checking import Report, check_database
from ..corpus.projects import PROJECTS
from ..corpus.table import SKIPPED
from ..corpus.workspace import Workspace, add_install, prepared, resized
from . import learning_inputs

USUAL_PROJECTS = ("libuv", "memcached", "libevent", "redis", "curl", "tmux", "leveldb")
MOST_COLD_RATIO = 2
MOST_MEGABYTES = 1000
MOST_GROWTH = 12
MOST_EDIT_SECONDS = 2
MOST_DELAY_MILLISECONDS = 2
SUMMARIES = "astl.summaries"


def target(limit: str, is_met: bool) -> str:
    return f"target: {limit}{'' if is_met else ', MISSED'}"


def checked(space: Workspace, options: Namespace, scratch: Path, *arguments: str) -> Report:
    """The database keeps its place from call to call, as the cache's keys depend on that."""
    write_database(scratch, space.units)
    settings = ["--rules", "default", f"-j{options.jobs}", *arguments]
    report = check_database(space, options.build, settings, scratch, scratch)
    for failure in report.failures:
        print(f"FAILED {space.name}: {failure}", flush=True)
    for row in report.rows:
        if row.id == SKIPPED:
            print(f"skipped {space.name}/{row.file}:{row.line}: {row.message}", flush=True)
    return report


def are_complete(reports: Sequence[Report]) -> bool:
    return not any(report.failures for report in reports)


def print_cold_row(name: str, units: int, plain: float, learning: float) -> None:
    markdown.print_row([name, units, f"{plain:.1f} s", f"{learning:.1f} s",
                        f"{learning / plain:.2f}"])


def measure_cold(options: Namespace, scratch: Path) -> bool:
    spaces = prepared(options.projects, options.cache, options.install)
    markdown.print_head(["Project", "Units", "Plain", "`--learn`", "Ratio"])
    plain, learning = [], []
    for space in spaces:
        plain.append(checked(space, options, scratch, "--no-cache"))
        learning.append(checked(space, options, scratch, "--no-cache", "--learn"))
        print_cold_row(space.name, len(space.units), plain[-1].usage.seconds,
                       learning[-1].usage.seconds)
    before, after = (sum(report.usage.seconds for report in side) for side in (plain, learning))
    print_cold_row("All", sum(len(space.units) for space in spaces), before, after)
    print(f"in all: {after / before:.2f} "
          f"({target(f'at most {MOST_COLD_RATIO}', after <= MOST_COLD_RATIO * before)})")
    return are_complete(plain + learning)


def megabytes(report: Report) -> float:
    """Linux gives the peak of the largest process among a command and its descendants."""
    return report.usage.kibibytes * 1024 / 1e6


def measure_scale(options: Namespace, scratch: Path) -> bool:
    if options.files < 10:
        raise MeasureError("--files must be at least 10, for there to be a tenth")
    (linux,) = prepared(["linux"], options.cache, options.install)
    whole = resized(linux, options.files, options.seed)
    tenth = resized(whole, options.files // 10, options.seed)
    markdown.print_head(["Files of Linux", "CPU", "Largest process"])
    reports = []
    for space in tenth, whole:
        reports.append(checked(space, options, scratch, "--no-cache", "--learn"))
        markdown.print_row([len(space.units), f"{reports[-1].usage.seconds:.1f} s",
                            f"{megabytes(reports[-1]):.0f} MB"])
    peak, growth = megabytes(reports[1]), reports[1].usage.seconds / reports[0].usage.seconds
    print(f"largest process: {peak:.0f} MB "
          f"({target(f'under {MOST_MEGABYTES} MB', peak < MOST_MEGABYTES)})")
    print(f"CPU time, to a tenth: {growth:.1f} "
          f"({target(f'at most {MOST_GROWTH}', growth <= MOST_GROWTH)})")
    return are_complete(reports)


def copy_of(space: Workspace, home: Path) -> Workspace:
    copy = replace(space, home=home)

    def moved(text: str | Path) -> str:
        return str(text).replace(str(space.tree), str(copy.tree))

    shutil.copytree(space.tree, copy.tree, symlinks=True)
    return replace(copy, units=[
        Unit(moved(unit.file), Path(moved(unit.directory)), tuple(map(moved, unit.flags)))
        for unit in space.units])


def learnt(options: Namespace, database: Path, *arguments: str | Path) -> dict[str, str]:
    """Each function's summary. Leaves the file of them beside the database."""
    path = database / SUMMARIES
    execute_or_fail([options.build / "astl", "learn", "--rules", "default", f"-j{options.jobs}",
                     "-p", database, "--out", path, *arguments], database)
    return dict(re.findall(r"(?m)^does (\S+)\t(.*)", path.read_text()))


def measure_edit(options: Namespace, scratch: Path) -> bool:
    """Each round starts from the cache that a check of the unedited project has left."""
    site = learning_inputs.SITE
    space = copy_of(prepared([site.project], options.cache, options.install)[0], scratch)
    source, cache, kept = space.tree / site.file, scratch / "cache", scratch / "kept"
    original = source.read_text()
    reports = [checked(space, options, scratch, "--learn", f"--cache={cache}")]
    if not are_complete(reports):
        return False
    shutil.copytree(cache, kept)
    before = learnt(options, scratch, "--cache", cache).get(site.function)
    markdown.print_head([f"An edit of `{site.function}` that", "Clock, in s", "CPU, in s"])
    clocks = []
    for edit in site.edits:
        source.write_text(site.edited(original, edit))
        for _ in range(options.rounds):
            shutil.rmtree(cache)
            shutil.copytree(kept, cache)
            reports.append(checked(space, options, scratch, "--learn", f"--cache={cache}"))
        after = learnt(options, scratch, "--cache", cache).get(site.function)
        if (after != before) != edit.changes_summary:
            raise MeasureError(f"the edit '{edit.title}' does not do that to {site.function}")
        usages = [report.usage for report in reports[-options.rounds:]]
        markdown.print_row([edit.title, spread([usage.clock for usage in usages]),
                            spread([usage.seconds for usage in usages])])
        clocks.append(median(usage.clock for usage in usages))
    print(f"the slower, with {len(space.units)} units and -j{options.jobs}: {max(clocks):.2f} s "
          f"({target(f'under {MOST_EDIT_SECONDS} s', max(clocks) < MOST_EDIT_SECONDS)})")
    return are_complete(reports)


def print_delay(title: str, pairs: Sequence[tuple[Usage, Usage]]) -> float:
    """Each pair is from one round. Returns the median delay by the clock, in milliseconds."""
    low, middle, high = quantiles(1000 * (late.clock - base.clock) for base, late in pairs)
    markdown.print_row([
        title, f"{median(1000 * base.clock for base, _ in pairs):.1f} ms",
        f"{middle:.2f} ms ({low:.2f} to {high:.2f})",
        f"{median(1000 * (late.seconds - base.seconds) for base, late in pairs):.2f} ms"])
    return middle


def measure_reading(options: Namespace, scratch: Path) -> bool:
    """A file that calls none of the functions pays for opening and searching the summaries alone.

    One that calls some pays for checking more, too.
    """
    if options.functions < len(learning_inputs.GROUP) or options.compiles < 2:
        raise MeasureError(f"'reading' needs at least {len(learning_inputs.GROUP)} functions "
                           "and 2 compiles")
    write_database(scratch, learning_inputs.write_library(scratch, options.functions))
    count = len(learnt(options, scratch, "--no-cache"))
    if count != options.functions:
        raise MeasureError(f"astl learnt {count} of {options.functions} functions")

    def without_and_with(name: str, text: str) -> list[list[str]]:
        unit = Unit(name, scratch)
        unit.path.write_text(text)
        plain = unit.command("-c", "-o", os.devnull, *loading_flags(options.build, "default"))
        return [plain, [*plain, f"-fplugin-arg-astl-summaries={SUMMARIES}"]]

    text = learning_inputs.client(count)
    probes = without_and_with("probe.c", text + learning_inputs.PROBE)
    if ["double-free" in execute(probe, scratch).stderr for probe in probes] != [False, True]:
        raise MeasureError("the summaries make no difference to a compile")
    stranger = without_and_with("stranger.c", text.replace("box", "bag"))
    rows = side_by_side([*stranger, *without_and_with("client.c", text), stranger[0]],
                        options.compiles, directory=scratch)
    markdown.print_head(["A small file that calls", "Without", "Later by (quartiles)", "More CPU"])
    delays = {title: print_delay(title, [(row[first], row[first + 1]) for row in rows])
              for title, first in (("None of the functions", 0), ("Some of them", 2))}
    print_delay("None, again without summaries", [(row[0], row[4]) for row in rows])
    print(f"summaries of {count} functions: {(scratch / SUMMARIES).stat().st_size / 1e6:.1f} MB")
    for title, delay in delays.items():
        verdict = target(f"at most {MOST_DELAY_MILLISECONDS} ms", delay <= MOST_DELAY_MILLISECONDS)
        print(f"calling {title.lower()}: {delay:.2f} ms later ({verdict})")
    return True


PARTS = {"cold": measure_cold, "scale": measure_scale, "edit": measure_edit,
         "reading": measure_reading}


def add_arguments(parser: ArgumentParser) -> None:
    add_subset(parser, "--parts", PARTS)
    add_build(parser)
    add_cache(parser)
    add_install(parser)
    add_jobs(parser)
    add_seed(parser)
    add_subset(parser, "--projects", PROJECTS, USUAL_PROJECTS)
    parser.add_argument("--files", type=positive, default=1000, metavar="N",
                        help="of Linux, for 'scale' (default: 1000)")
    add_rounds(parser, 5)
    parser.add_argument("--functions", type=positive, default=50_000, metavar="N",
                        help="with a summary, for 'reading' (default: 50000)")
    parser.add_argument("--compiles", type=positive, default=300, metavar="N",
                        help="of each kind, for 'reading', in place of --rounds (default: 300)")


def run(options: Namespace) -> bool:
    results = []
    for part in options.parts:
        with TemporaryDirectory() as scratch:
            results.append(PARTS[part](options, Path(scratch).resolve()))
        print(flush=True)
    return all(results)
