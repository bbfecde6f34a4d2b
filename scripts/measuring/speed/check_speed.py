"""Compares `astl check -j2` on googletest with its -O2 build, and times a second check.

Each round builds from scratch, checks with an empty cache, and checks again. The sources are those
of Debian's package googletest. CMake and Ninja must be installed too.
"""
from argparse import ArgumentParser, Namespace
from operator import attrgetter
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base import debian
from ..base.options import add_build, add_rounds
from ..base.process import Command, execute_or_fail
from ..base.usage import Usage, spread, usage_of


def one_round(astl: Path, settings: list[str]) -> list[Usage]:
    with TemporaryDirectory() as scratch:
        build = Path(scratch, "build")
        execute_or_fail(["cmake", "-S", debian.source_of("googletest"), "-B", build, "-G", "Ninja",
                         "-DCMAKE_CXX_FLAGS=-O2", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *settings])
        check: Command = [astl, "check", "-j2", "--rules", "default", "-p", build,
                          "--cache", Path(scratch, "cache")]
        return [usage_of(["ninja", "-j2", "-C", build]), usage_of(check, highest_status=1),
                usage_of(check, highest_status=1)]


def add_arguments(parser: ArgumentParser) -> None:
    add_build(parser)
    add_rounds(parser, 3)
    parser.add_argument("--samples", action="store_true", help="build googletest's samples too")


def run(options: Namespace) -> bool:
    settings = ["-Dgtest_build_samples=ON"] if options.samples else []
    rounds = [one_round(options.build / "astl", settings) for _ in range(options.rounds)]
    for title, seconds in ("clock", attrgetter("clock")), ("CPU", attrgetter("seconds")):
        build, first, second = (list(map(seconds, step)) for step in zip(*rounds))
        print(f"{title}: build {spread(build)} s; check {spread(first)} s; "
              f"ratio {spread([a / b for a, b in zip(first, build)])}; again {spread(second)} s")
    return True
