"""Runs other programs."""
import os
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

Command = Sequence[str | Path]
Item = TypeVar("Item")
Result = TypeVar("Result")

# Messages are parsed, and __DATE__ must not tell two compiles apart. The settings of a make that
# started us must not reach the builds that we start, and no compile may come from a cache.
ENVIRONMENT = {**os.environ, "LC_ALL": "C", "SOURCE_DATE_EPOCH": "0", "CCACHE_DISABLE": "1"}
for inherited in ("MAKEFLAGS MAKELEVEL MFLAGS CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS VERSION "
                  "BUILD PREFIX DESTDIR").split():
    ENVIRONMENT.pop(inherited, None)


class MeasureError(Exception):
    """A failure that is explained to the user without a traceback."""


def execute(command: Command, directory: Path | None = None) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=directory, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="backslashreplace")


def require_success(command: Command, status: int, highest_status: int, output: str) -> None:
    if not 0 <= status <= highest_status:
        raise MeasureError(f"'{' '.join(map(str, command))}' ended with {status}:\n"
                           f"{output[-3000:]}")


def execute_or_fail(command: Command, directory: Path | None = None,
                    highest_status: int = 0) -> str:
    """Returns the standard output."""
    result = execute(command, directory)
    require_success(command, result.returncode, highest_status, result.stdout + result.stderr)
    return result.stdout


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item],
                jobs: int) -> Iterator[Result]:
    """Results in the order of the items."""
    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(work, items)
