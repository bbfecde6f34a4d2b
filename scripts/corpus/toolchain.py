"""Runs GCC on one file of the corpus, with or without the plugin."""
import os
import subprocess
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Messages are parsed, and __DATE__ must not tell two compiles apart.
ENVIRONMENT = {**os.environ, "LC_ALL": "C", "SOURCE_DATE_EPOCH": "0"}


class CorpusError(Exception):
    """A failure that is explained to the user without a traceback."""


@dataclass(frozen=True)
class Unit:
    """A file that plain GCC compiles when started in `directory` with `flags`."""
    file: str
    directory: Path
    flags: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        return self.directory / self.file

    @property
    def name(self) -> str:
        return f"{self.directory.name}/{self.file}"

    @property
    def compiler(self) -> str:
        if self.file.endswith(".cc"):
            return os.environ.get("GXX", "g++")
        return os.environ.get("GCC", "gcc")

    def command(self, *flags: str) -> list[str]:
        return [self.compiler, *self.flags, *flags, self.file]

    def compile(self, *flags: str) -> subprocess.CompletedProcess[str]:
        return execute(self.command(*flags), self.directory)

    def compiles(self) -> bool:
        return self.compile("-fsyntax-only").returncode == 0


def read_source(path: Path) -> str:
    """Latin-1 takes any bytes, and gives them back unchanged."""
    return path.read_text(encoding="latin-1")


def write_source(path: Path, text: str) -> None:
    path.write_text(text, encoding="latin-1")


def execute(command: Sequence[str], directory: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=directory, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace")


def execute_or_fail(command: Sequence[str], directory: Path) -> str:
    result = execute(command, directory)
    if result.returncode != 0:
        raise CorpusError(f"'{' '.join(command)}' failed in {directory}:\n{result.stderr[-2000:]}")
    return result.stdout


def plugin_flags(plugin: Path, rules: str, arguments: Sequence[str]) -> list[str]:
    """Flags that work from any directory. Fails unless they compile an empty file."""
    if not plugin.is_file():
        raise CorpusError(f"no plugin at {plugin}: run make, or give --plugin")
    files = [str(Path(name).resolve()) if Path(name).is_file() else name
             for name in rules.split(",")]
    flags = [f"-fplugin={plugin.resolve()}", f"-fplugin-arg-astl-rules={','.join(files)}",
             *(f"-fplugin-arg-astl-{argument}" for argument in arguments)]
    empty = Unit(os.devnull, Path("/"), ("-xc",))
    execute_or_fail(empty.command("-fsyntax-only", *flags), empty.directory)
    return flags


def in_parallel(work: Callable[[Item], Result], items: Iterable[Item],
                jobs: int) -> Iterator[Result]:
    """Results in the order of the items."""
    with ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(work, items)
