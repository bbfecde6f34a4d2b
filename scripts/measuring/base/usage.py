"""What commands cost."""
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from .process import ENVIRONMENT, Command, require_success


class Usage(NamedTuple):
    seconds: float  # of the processor, children included
    clock: float
    kibibytes: float  # at the peak
    output: str  # standard output and standard error


def attempt(command: Command, directory: Path | None = None) -> tuple[int, Usage]:
    """The exit status too."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as output, subprocess.Popen(
            command, cwd=directory, env=ENVIRONMENT, stdin=subprocess.DEVNULL, stdout=output,
            stderr=output) as process:
        _, status, usage = os.wait4(process.pid, 0)
        clock = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read().decode(errors="replace")
    return process.returncode, Usage(usage.ru_utime + usage.ru_stime, clock, usage.ru_maxrss,
                                     printed)


def usage_of(command: Command, directory: Path | None = None, highest_status: int = 0) -> Usage:
    status, usage = attempt(command, directory)
    require_success(command, status, highest_status, usage.output)
    return usage


def instructions(command: Command, tool: str, directory: Path | None = None) -> int:
    """Of the command and its children, as Valgrind's cachegrind or callgrind counts them."""
    usage = usage_of(["valgrind", f"--tool={tool}", "--cache-sim=no", "--trace-children=yes",
                      f"--{tool}-out-file={os.devnull}", *command], directory)
    return sum(int(count.replace(",", ""))
               for count in re.findall(r"I +refs: +([\d,]+)", usage.output))


def side_by_side(commands: Sequence[Command], rounds: int, first: int = 0,
                 directory: Path | None = None) -> list[list[Usage]]:
    """One row for each round. The order rotates, so that no command is always first."""
    rows = []
    for turn in range(first, first + rounds):
        order = [(turn + step) % len(commands) for step in range(len(commands))]
        usages = {index: usage_of(commands[index], directory) for index in order}
        rows.append([usages[index] for index in range(len(commands))])
    return rows


def medians(rows: Sequence[Sequence[Usage]]) -> list[Usage]:
    """For each command, with what it printed in any round."""
    return [Usage(median(usage.seconds for usage in usages),
                  median(usage.clock for usage in usages),
                  median(usage.kibibytes for usage in usages),
                  "".join(usage.output for usage in usages))
            for usages in zip(*rows)]


def spread(values: Sequence[float]) -> str:
    return f"{median(values):.2f} ({min(values):.2f} to {max(values):.2f})"
