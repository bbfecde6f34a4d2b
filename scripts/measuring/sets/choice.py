"""The options by which a subcommand is told which sets to use."""
from argparse import ArgumentParser, Namespace
from fnmatch import fnmatch

from ..base.options import add_cache
from ..base.process import MeasureError
from ..base.toolchain import Unit
from . import catalog


def add_sets(parser: ArgumentParser, default: tuple[str, ...] = tuple(catalog.SETS)) -> None:
    parser.add_argument("sets", nargs="*", metavar="SET", default=default,
                        help=f"{', '.join(catalog.SETS)} (default: {' '.join(default)})")
    parser.add_argument("--only", metavar="GLOB", default="*", help="only files with such a path")
    add_cache(parser)


def chosen_sets(options: Namespace) -> dict[str, list[Unit]]:
    sets = {}
    for name, units in catalog.load(options.cache, options.sets).items():
        if chosen := [unit for unit in units if fnmatch(f"/{unit.name}", f"*/{options.only}")]:
            sets[name] = chosen
    if not sets:
        raise MeasureError(f"no file matches '{options.only}'")
    return sets


def chosen_units(options: Namespace) -> list[Unit]:
    return sum(chosen_sets(options).values(), [])
