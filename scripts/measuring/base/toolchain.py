"""Runs GCC on one file, with or without the plugin."""
import json
import os
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .process import MeasureError, execute, execute_or_fail

CXX_SUFFIXES = (".cc", ".cpp", ".cxx", ".C")


def program(name: str) -> str:
    """Compiles run in other directories, where a relative path would mean something else."""
    return os.path.abspath(name) if "/" in name else name


@dataclass(frozen=True)
class Compilers:
    gcc: str
    gxx: str

    @staticmethod
    def beside(gcc: str) -> "Compilers":
        """With the C++ compiler that is installed with this C compiler."""
        return Compilers(program(gcc), program(re.sub(r"gcc([^/]*)$", r"g++\1", gcc)))

    @staticmethod
    def from_environment() -> "Compilers":
        return Compilers(program(os.environ.get("GCC", "gcc")),
                         program(os.environ.get("GXX", "g++")))

    def for_file(self, file: str) -> str:
        return self.gxx if file.endswith(CXX_SUFFIXES) else self.gcc


def gcc() -> str:
    return Compilers.from_environment().gcc


@dataclass(frozen=True)
class Unit:
    """A file that plain GCC compiles when started in `directory` with `flags`."""
    file: str
    directory: Path
    flags: tuple[str, ...] = ()
    compilers: Compilers = field(default_factory=Compilers.from_environment)

    @property
    def path(self) -> Path:
        return Path(os.path.normpath(self.directory / self.file))

    @property
    def name(self) -> str:
        return f"{self.directory.name}/{self.file}"

    @property
    def compiler(self) -> str:
        return self.compilers.for_file(self.file)

    def command(self, *flags: str) -> list[str]:
        return [self.compiler, *self.flags, *flags, self.file]

    def compile(self, *flags: str) -> subprocess.CompletedProcess[str]:
        return execute(self.command(*flags), self.directory)

    def compiles(self) -> bool:
        return self.compile("-fsyntax-only").returncode == 0


def write_database(directory: Path, units: Sequence[Unit]) -> None:
    entries = [{"directory": str(unit.directory), "file": unit.file,
                "arguments": unit.command("-c")} for unit in units]
    (directory / "compile_commands.json").write_text(json.dumps(entries, indent=1))


def loading_flags(build: Path, rules: str | Path) -> list[str]:
    return [f"-fplugin={build / 'astl.so'}", f"-fplugin-arg-astl-rules={rules}"]


def absolute_rules(rules: str) -> str:
    """A list of rule files that holds in any directory."""
    return ",".join(str(Path(name).resolve()) if Path(name).is_file() else name
                    for name in rules.split(","))


def plugin_flags(build: Path, rules: str, arguments: Sequence[str] = (),
                 compiler: str | None = None) -> list[str]:
    """Flags that work from any directory. Fails unless they compile an empty file."""
    if not (build / "astl.so").is_file():
        raise MeasureError(f"no plugin at {build / 'astl.so'}: run make, or name another build")
    flags = [*loading_flags(build, absolute_rules(rules)),
             *(f"-fplugin-arg-astl-{argument}" for argument in arguments)]
    execute_or_fail([compiler or gcc(), "-fsyntax-only", *flags, "-xc", os.devnull], Path("/"))
    return flags
