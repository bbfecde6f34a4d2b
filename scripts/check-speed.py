#!/usr/bin/env python3
"""Compares `astl check -j2` on googletest with its -O2 build, and times a second check.

Each round builds from scratch, checks with an empty cache, and checks again. The sources are those
of Debian's package googletest. CMake and Ninja must be installed too.
"""
import resource
import subprocess
import sys
import time
from argparse import ArgumentParser
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

ASTL = Path(__file__).resolve().parents[1] / "build" / "astl"
SOURCE = "/usr/src/googletest"


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(*command: str | Path, highest_status: int = 0) -> tuple[float, float]:
    """Returns the seconds on the clock and on the processors."""
    clock, cpu = time.monotonic(), cpu_seconds()
    done = subprocess.run(command, capture_output=True, text=True)
    if not 0 <= done.returncode <= highest_status:
        sys.exit(f"check-speed: {command[0]} failed:\n{done.stdout}{done.stderr}")
    return time.monotonic() - clock, cpu_seconds() - cpu


def one_round(astl: Path, settings: list[str]) -> list[tuple[float, float]]:
    with TemporaryDirectory() as scratch:
        build = Path(scratch, "build")
        timed("cmake", "-S", SOURCE, "-B", build, "-G", "Ninja", "-DCMAKE_CXX_FLAGS=-O2",
              "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", *settings)
        check: list[str | Path] = [astl, "check", "-j2", "--rules", "default", "-p", build,
                                   "--cache", Path(scratch, "cache")]
        return [timed("ninja", "-j2", "-C", build), timed(*check, highest_status=1),
                timed(*check, highest_status=1)]


def spread(values: list[float]) -> str:
    return f"{median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--astl", type=Path, default=ASTL)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--samples", action="store_true", help="build googletest's samples too")
    options = parser.parse_args()
    settings = ["-Dgtest_build_samples=ON"] if options.samples else []
    try:
        rounds = [one_round(options.astl, settings) for _ in range(max(1, options.rounds))]
    except OSError as error:
        sys.exit(f"check-speed: {error}")
    for kind, title in enumerate(["clock", "CPU"]):
        build, first, second = ([times[step][kind] for times in rounds] for step in range(3))
        print(f"{title}: build {spread(build)} s; check {spread(first)} s; "
              f"ratio {spread([a / b for a, b in zip(first, build)])}; again {spread(second)} s")


if __name__ == "__main__":
    main()
