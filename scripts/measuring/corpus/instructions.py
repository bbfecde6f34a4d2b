"""Counts instructions under callgrind for a sample of the corpus, with two builds of the plugin.

Each unit is parsed with -fsyntax-only, once without a plugin and once with each build. The last
line gives the ratio of --build to --before, for the whole compiler and for what the plugin adds.
"""
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from ..base import markdown, usage
from ..base.options import absolute, add_build, add_jobs, add_rules, add_seed, positive
from ..base.process import in_parallel
from ..base.toolchain import Unit, plugin_flags
from .workspace import add_projects, chosen_projects, sampled


def print_counts(name: str, plain: int, before: int, after: int) -> None:
    markdown.print_row([name, *(f"{count / 1e6:,.0f}" for count in (plain, before, after)),
                        f"{after / before:.4f}"])


def add_arguments(parser: ArgumentParser) -> None:
    add_projects(parser)
    parser.add_argument("--before", type=absolute, required=True, metavar="DIR",
                        help="the build to compare with")
    add_build(parser)
    parser.add_argument("--sample", type=positive, default=50, metavar="N",
                        help="how many units in all (default: 50)")
    parser.add_argument("--tool", choices=["callgrind", "cachegrind"], default="callgrind",
                        help="Valgrind's tool that counts; cachegrind is faster")
    add_seed(parser)
    add_rules(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    variants: list[Sequence[str]] = [
        [], plugin_flags(options.before, options.rules), plugin_flags(options.build, options.rules)]

    def count(unit: Unit) -> list[int]:
        return [usage.instructions(unit.command("-fsyntax-only", "-Wno-error", *flags),
                                   options.tool, unit.directory) for flags in variants]

    units = {f"{space.name}/{space.file_of(unit)}": unit
             for space in sampled(chosen_projects(options), options.sample, options.seed)
             for unit in space.units}
    markdown.print_head(["Millions of instructions", "Plain", "Before", "After", "Ratio"])
    rows = []
    for name, counts in zip(units, in_parallel(count, units.values(), options.jobs)):
        print_counts(name, *counts)
        rows.append(counts)
    plain, before, after = map(sum, zip(*rows))
    print_counts("All", plain, before, after)
    print(f"\nratio: {after / before:.4f} in all, "
          f"{(after - plain) / (before - plain):.4f} in what the plugin adds")
    return True
