"""Prepares the projects of the corpus, and counts their lines.

A project's lines are those of the sources in its database, and of the other files in its tree that
the preprocessor reads for them. Each file counts once and in full, with its comments, blank lines
and what #if leaves out. System headers and bundled copies of other projects do not count.
"""
import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from ..base import markdown
from ..base.options import add_jobs
from ..base.process import execute_or_fail, in_parallel
from ..base.toolchain import Unit
from .workspace import Workspace, add_projects, chosen_projects


def files_read(unit: Unit) -> set[Path]:
    rule = execute_or_fail(unit.command("-M", "-w"), unit.directory)
    return {Path(os.path.normpath(unit.directory / word))
            for word in rule.partition(":")[2].split() if word != "\\"}


def lines_in(paths: Iterable[Path]) -> int:
    return sum(path.read_bytes().count(b"\n") for path in paths)


def figures(space: Workspace, jobs: int) -> list[int]:
    sources = {unit.path for unit in space.units}
    read = set[Path]().union(*in_parallel(files_read, space.units, jobs))
    own, included = lines_in(sources), lines_in(filter(space.owns, read - sources))
    return [len(sources), own, included, own + included]


def add_arguments(parser: ArgumentParser) -> None:
    add_projects(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    spaces = chosen_projects(options)
    markdown.print_head(["Project", "Units", "In sources", "In headers", "Lines"])
    rows = []
    for space in spaces:
        rows.append(figures(space, options.jobs))
        markdown.print_row([space.name, *(f"{figure:,}" for figure in rows[-1])])
    markdown.print_row(["All", *(f"{sum(column):,}" for column in zip(*rows))])
    return True
