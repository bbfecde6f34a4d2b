#!/usr/bin/env python3
"""Measures the checks on real code, which it reads from Debian packages.

The exit status is 1 if a compile with the plugin failed or an object differed, and 2 if nothing
could be measured. GCC and GXX name the compilers.
"""
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from fnmatch import fnmatch
from pathlib import Path

import analyzer
import cost
import identical
import recall
import sets
import survey
from toolchain import CorpusError, Unit, plugin_flags

BUILD = Path(__file__).resolve().parents[2] / "build"


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def add_subset(parser: ArgumentParser, option: str, choices: Collection[str]) -> None:
    def subset(text: str) -> list[str]:
        if not set(text.split(",")) <= set(choices):
            raise ArgumentTypeError(f"choose from {','.join(choices)}")
        return list(dict.fromkeys(text.split(",")))
    parser.add_argument(option, type=subset, default=list(choices), metavar="LIST",
                        help=f"some of {','.join(choices)}")


def add_sets(parser: ArgumentParser) -> None:
    parser.add_argument("sets", nargs="*", metavar="SET",
                        help=f"{', '.join(sets.SETS)} (default: all)")
    parser.add_argument("--only", metavar="GLOB", default="*", help="only files with such a path")


def add_plugin(parser: ArgumentParser) -> None:
    parser.add_argument("--rules", metavar="LIST", default="default.ast")
    parser.add_argument("--plugin", type=Path, default=BUILD / "astl.so")
    parser.add_argument("--arg", action="append", default=[], metavar="NAME=VALUE",
                        help="one more argument for the plugin")


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument("-j", "--jobs", type=positive, default=2)


def command_line() -> ArgumentParser:
    parser = ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str,
                *groups: Callable[[ArgumentParser], None]) -> ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.add_argument("--cache", type=lambda text: Path(text).resolve(), metavar="DIR",
                         default=os.environ.get("ASTL_CORPUS") or str(BUILD / "corpus"),
                         help="where sources are unpacked (default: $ASTL_CORPUS or build/corpus)")
        for add_group in groups:
            add_group(sub)
        return sub

    command("prepare", "unpack and configure the sets", add_sets)
    sub = command("run", "print every finding", add_sets, add_plugin, add_jobs)
    sub.add_argument("--paths", action="store_true", help="with the path to each")
    sub.add_argument("--source", type=int, metavar="N", help="with its line, and N on either side")
    sub.add_argument("--generate-code", action="store_true", help="-S instead of -fsyntax-only")
    sub = command("identical", "compare objects with plain GCC's", add_sets, add_plugin, add_jobs)
    add_subset(sub, "--modes", identical.MODES)
    sub = command("recall", "plant faults and count those found", add_sets, add_plugin, add_jobs)
    sub.add_argument("--seed", type=int, default=1)
    sub.add_argument("--count", type=positive, default=120)
    add_subset(sub, "--kinds", recall.RIGHT_IDS)
    command("analyzer", "compare with the tests of -fanalyzer", add_plugin, add_jobs)
    sub = command("cost", "compare time and memory with plain GCC's", add_sets, add_plugin,
                  add_jobs)
    sub.add_argument("--beside", action="append", default=[], choices=cost.OTHERS,
                     help="one more column")
    sub.add_argument("--most", type=positive, metavar="N", help="only N files of each set")
    sub.add_argument("-O", dest="level", default="2", help="optimisation level (default: 2)")
    sub.add_argument("--rounds", type=positive, default=3)
    return parser


def chosen_sets(options: Namespace) -> dict[str, list[Unit]]:
    corpus = {}
    for name, units in sets.load(options.cache, options.sets or list(sets.SETS)).items():
        if chosen := [unit for unit in units if fnmatch(f"/{unit.name}", f"*/{options.only}")]:
            corpus[name] = chosen
    if not corpus:
        raise CorpusError(f"no file matches '{options.only}'")
    return corpus


def spread(units: list[Unit], most: int | None) -> list[Unit]:
    return units[::-(-len(units) // most)] if most else units


def perform(options: Namespace) -> bool:
    if options.command == "prepare":
        for name, units in chosen_sets(options).items():
            print(f"{name}: {sets.size(units)}")
        return True
    plugin = plugin_flags(options.plugin, options.rules, options.arg)
    if options.command == "analyzer":
        return analyzer.run(options.cache, plugin, options.jobs)
    corpus = chosen_sets(options)
    units = sum(corpus.values(), [])
    match options.command:
        case "run":
            return survey.run(corpus, plugin, options.jobs, root=options.cache, paths=options.paths,
                              generate_code=options.generate_code, context=options.source)
        case "identical":
            return identical.run(units, plugin, options.jobs, options.modes)
        case "recall":
            return recall.run(units, plugin, options.jobs, kinds=options.kinds, seed=options.seed,
                              count=options.count)
        case _:
            some = {name: spread(units, options.most) for name, units in corpus.items()}
            return cost.run(some, plugin, options.jobs, level=f"-O{options.level}",
                            rounds=options.rounds, others=options.beside)


def main() -> int:
    try:
        return 0 if perform(command_line().parse_args()) else 1
    except (CorpusError, OSError) as error:
        print(f"corpus: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
