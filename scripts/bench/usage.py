"""What commands cost."""
import os
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

Command = Sequence[str | Path]


class Usage(NamedTuple):
    seconds: float  # of the processor, children included
    kibibytes: float  # at the peak
    errors: bytes


def usage_of(command: Command, directory: Path | None = None,
             environment: Mapping[str, str] | None = None) -> Usage:
    with tempfile.TemporaryFile() as errors, subprocess.Popen(
            command, cwd=directory, env=environment, stdout=subprocess.DEVNULL,
            stderr=errors) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        printed = errors.read()
    if process.returncode != 0:
        raise OSError(f"{' '.join(map(str, command))} failed:\n{printed.decode(errors='replace')}")
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, printed)


def side_by_side(commands: Sequence[Command], rounds: int, first: int = 0,
                 run: Callable[[Command], Usage] = usage_of) -> list[list[Usage]]:
    """One row for each round. The order rotates, so that no command is always first."""
    rows = []
    for turn in range(first, first + rounds):
        order = [(turn + step) % len(commands) for step in range(len(commands))]
        usages = {index: run(commands[index]) for index in order}
        rows.append([usages[index] for index in range(len(commands))])
    return rows


def medians(rows: Sequence[Sequence[Usage]]) -> list[Usage]:
    """For each command, with what it printed in any round."""
    return [Usage(median(usage.seconds for usage in usages),
                  median(usage.kibibytes for usage in usages),
                  b"".join(usage.errors for usage in usages))
            for usages in zip(*rows)]
