"""`cost`: CPU time and peak memory with the plugin, as ratios to plain GCC.

Each round compiles every file plainly, with the plugin, and plainly again, in an order that
rotates. The ratio of the two plain compiles shows the noise.
"""
import os
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from toolchain import ENVIRONMENT, CorpusError, Unit


@dataclass
class Usage:
    """Time is summed over a set's files; memory is that of the largest compile."""
    seconds: float = 0
    kibibytes: int = 0

    def add_compile(self, unit: Unit, flags: Sequence[str]) -> None:
        command = unit.command(*flags, "-c", "-o", os.devnull)
        with subprocess.Popen(command, cwd=unit.directory, env=ENVIRONMENT,
                              stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            raise CorpusError(f"{unit.name} does not compile with {' '.join(flags)}")
        self.seconds += usage.ru_utime + usage.ru_stime
        self.kibibytes = max(self.kibibytes, usage.ru_maxrss)


def measure(units: Sequence[Unit], variants: Sequence[Sequence[str]], turn: int) -> list[Usage]:
    usages = [Usage() for _ in variants]
    for first, unit in enumerate(units, turn):
        for step in range(len(variants)):
            index = (first + step) % len(variants)
            usages[index].add_compile(unit, variants[index])
    return usages


def spread(values: Sequence[float], bases: Sequence[float]) -> str:
    ratios = [value / base for value, base in zip(values, bases)]
    return f"{median(ratios):.3f} ({min(ratios):.3f} to {max(ratios):.3f})"


def print_ratios(title: str, rounds: Sequence[Sequence[float]], symbol: str) -> None:
    plain, checked, plain_again = zip(*rounds)
    print(f"  {title}: {spread(checked, plain)} of {median(plain):.2f} {symbol}; "
          f"plain against plain {spread(plain_again, plain)}")


def run(corpus: dict[str, list[Unit]], plugin: Sequence[str], level: str, rounds: int) -> bool:
    plain = [f"-O{level}"]
    for name, units in corpus.items():
        results = [measure(units, [plain, [*plain, *plugin], plain], turn)
                   for turn in range(rounds)]
        print(f"{name} at -O{level}, {len(units)} files, median (range) of {rounds} rounds:")
        print_ratios("CPU time", [[usage.seconds for usage in row] for row in results], "s")
        print_ratios("peak memory", [[usage.kibibytes / 1024 for usage in row] for row in results],
                     "MiB")
    return True
