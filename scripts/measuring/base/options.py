"""What a subcommand is, and the options that several share."""
import os
import shlex
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Collection
from pathlib import Path
from typing import Protocol

from .toolchain import plugin_flags

ROOT = Path(__file__).resolve().parents[3]


class Subcommand(Protocol):
    """A module. Its docstring is its help, and the first line of that its summary."""

    def add_arguments(self, parser: ArgumentParser) -> None: ...

    def run(self, options: Namespace) -> bool:
        """False if the measurement shows a fault."""


def absolute(text: str) -> Path:
    return Path(text).resolve()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"'{text}' is not a positive number")
    return int(text)


def usual_build() -> Path:
    return absolute(os.environ.get("BUILD") or str(ROOT / "build"))


def add_subset(parser: ArgumentParser, option: str, choices: Collection[str],
               default: Collection[str] | None = None) -> None:
    def subset(text: str) -> list[str]:
        if not set(text.split(",")) <= set(choices):
            raise ArgumentTypeError(f"choose from {','.join(choices)}")
        return list(dict.fromkeys(text.split(",")))
    parser.add_argument(option, type=subset, default=list(default or choices), metavar="LIST",
                        help=f"some of {','.join(choices)}")


def add_build(parser: ArgumentParser) -> None:
    parser.add_argument("--build", type=absolute, default=usual_build(), metavar="DIR",
                        help="where astl and astl.so are (default: $BUILD or build)")


def add_cache(parser: ArgumentParser) -> None:
    parser.add_argument("--cache", type=absolute, metavar="DIR",
                        default=os.environ.get("ASTL_CORPUS") or str(usual_build() / "corpus"),
                        help="where sources are unpacked (default: $ASTL_CORPUS or build/corpus)")


def add_rules(parser: ArgumentParser) -> None:
    parser.add_argument("--rules", metavar="LIST", default="default.ast")


def add_plugin(parser: ArgumentParser) -> None:
    add_build(parser)
    add_rules(parser)
    parser.add_argument("--arg", action="append", default=[], metavar="NAME=VALUE",
                        help="one more argument for the plugin")


def chosen_plugin(options: Namespace) -> list[str]:
    return plugin_flags(options.build, options.rules, options.arg)


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--flags", type=shlex.split, action="extend", default=[],
                        help="more flags for every compile, as in --flags='-m32 -Os'")


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument("-j", "--jobs", type=positive, default=os.cpu_count() or 1, metavar="N")


def add_seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=1, help="chooses the sample")


def add_rounds(parser: ArgumentParser, default: int) -> None:
    parser.add_argument("--rounds", type=positive, default=default, metavar="N",
                        help=f"how often each command runs (default: {default})")
