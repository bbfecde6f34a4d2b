"""What commands cost."""
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Usage(NamedTuple):
    seconds: float  # of the processor, children included
    kibibytes: float  # at the peak
    errors: bytes


def usage_of(command: Command) -> Usage:
    with tempfile.TemporaryFile() as errors, subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=errors) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        printed = errors.read()
    if process.returncode != 0:
        raise OSError(f"{' '.join(map(str, command))} failed:\n{printed.decode(errors='replace')}")
    return Usage(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, printed)


def side_by_side(commands: Sequence[Command], rounds: int) -> list[list[Usage]]:
    """One row for each round. The order rotates, so that no command is always first."""
    rows = []
    for turn in range(rounds):
        order = [(turn + step) % len(commands) for step in range(len(commands))]
        usages = {index: usage_of(commands[index]) for index in order}
        rows.append([usages[index] for index in range(len(commands))])
    return rows
