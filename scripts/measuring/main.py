"""Measures astl. docs/measurements.md has the figures.

GCC and GXX name the compilers. The exit status is 1 if a measurement shows a fault, and 2 if
nothing could be measured.
"""
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence

from .accuracy import analyzer, coccinelle, recall, survey
from .base.options import Subcommand
from .base.process import MeasureError
from .corpus import command as corpus
from .corpus import instructions, size
from .language import report_examples
from .objects import compilers, identical, real_builds
from .rewriting import command as rewriting
from .sets import prepare
from .speed import bench, check_speed, cost, growth, language, learning
from .torture import command as torture

SUBCOMMANDS: dict[str, Subcommand] = {
    "corpus": corpus,
    "corpus-size": size,
    "instructions": instructions,
    "prepare": prepare,
    "findings": survey,
    "recall": recall,
    "analyzer": analyzer,
    "coccinelle": coccinelle,
    "identical": identical,
    "compilers": compilers,
    "real-builds": real_builds,
    "torture": torture,
    "bench": bench,
    "cost": cost,
    "growth": growth,
    "language": language,
    "check-speed": check_speed,
    "learning": learning,
    "rewriting": rewriting,
    "report-examples": report_examples,
}


def command_line() -> ArgumentParser:
    parser = ArgumentParser(prog="measure", description=__doc__,
                            formatter_class=RawDescriptionHelpFormatter)
    choices = parser.add_subparsers(dest="subcommand", required=True, metavar="SUBCOMMAND")
    for name, module in SUBCOMMANDS.items():
        text = module.__doc__ or ""
        module.add_arguments(choices.add_parser(
            name, help=text.partition("\n")[0], description=text,
            formatter_class=RawDescriptionHelpFormatter))
    return parser


def main(arguments: Sequence[str]) -> int:
    options = command_line().parse_args(arguments)
    try:
        return 0 if SUBCOMMANDS[options.subcommand].run(options) else 1
    except (MeasureError, OSError) as error:
        print(f"measure {options.subcommand}: {error}", file=sys.stderr)
        return 2
