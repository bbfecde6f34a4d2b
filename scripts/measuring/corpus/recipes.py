"""How a project's own build system is made to give its compiles, without building the project.

Commands are written as strings, and split as a shell would. No shell runs them.
"""
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from ..base.process import MeasureError, execute_or_fail
from ..base.toolchain import Unit
from ..sets import kernel
from .database import read_database, read_record
from .sampling import drawn

RECORDER = Path(__file__).resolve().with_name("record-cc")
OUT = "out"


def finish_with_ninja(tree: Path, targets: str) -> Iterable[Unit]:
    if targets:
        execute_or_fail(["ninja", "-j1", "-C", OUT, *shlex.split(targets)], tree)
    return read_database(tree / OUT)


@dataclass(frozen=True)
class CMake:
    TOOLS: ClassVar = ("cmake", "ninja-build", "pkg-config")
    options: str = ""
    generated: str = ""  # the targets that make sources and headers

    def units(self, tree: Path) -> Iterable[Unit]:
        execute_or_fail(["cmake", "-G", "Ninja", "-B", OUT, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                         *shlex.split(self.options)], tree)
        return finish_with_ninja(tree, self.generated)


@dataclass(frozen=True)
class Meson:
    TOOLS: ClassVar = ("meson", "ninja-build", "pkg-config")
    options: str = ""
    generated: str = ""

    def units(self, tree: Path) -> Iterable[Unit]:
        execute_or_fail(["meson", "setup", "--wrap-mode=nodownload", OUT,
                         *shlex.split(self.options)], tree)
        return finish_with_ninja(tree, self.generated)


@dataclass(frozen=True)
class Make:
    """For Autotools too. The steps use the real compiler, and `make` then uses record-cc.

    That is sound as long as `make` runs no program that it has built. The steps must generate
    whatever comes from such a program.
    """
    TOOLS: ClassVar = ("make", "pkg-config")
    steps: tuple[str, ...] = ()
    arguments: str = ""
    directories: str = "."  # `make` runs in each

    def units(self, tree: Path) -> Iterable[Unit]:
        for step in self.steps:
            execute_or_fail(shlex.split(step), tree)
        record = tree / "compiles.record"
        for directory in self.directories.split():
            execute_or_fail(["env", f"RECORD={record}", "make", f"CC={RECORDER}", f"CXX={RECORDER}",
                             *shlex.split(self.arguments)], tree / directory)
        return read_record(record)


@dataclass(frozen=True)
class Kbuild:
    """A draw from the files of x86_64_defconfig, with so many from each top directory."""
    TOOLS: ClassVar = ("make", *kernel.TOOLS)
    quotas: tuple[tuple[str, int], ...]
    not_drawn: tuple[str, ...]  # how the paths of bundled copies of other projects start
    generated: str  # objects that are built for the sake of the headers which they need first

    def units(self, tree: Path) -> Iterable[Unit]:
        configured = [unit for unit in kernel.configure(tree)
                      if not unit.file.startswith(self.not_drawn)]
        execute_or_fail(["make", *self.generated.split()], tree)
        for directory, count in self.quotas:
            own = {unit.file: unit for unit in configured if unit.file.startswith(f"{directory}/")}
            if len(own) < count:
                raise MeasureError(f"Kbuild compiles only {len(own)} files in {directory}/")
            yield from (own[file] for file in drawn(own, count, seed=1))

    def candidates(self, tree: Path) -> list[Unit]:
        """What a larger draw may take from a tree that is prepared already."""
        directories = tuple(f"{directory}/" for directory, _ in self.quotas)
        return [unit for unit in kernel.unbuilt_units(tree)
                if unit.file.startswith(directories) and not unit.file.startswith(self.not_drawn)]


Recipe = CMake | Meson | Make | Kbuild
