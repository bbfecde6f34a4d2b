"""Compiles one test without and with the plugin, and judges the difference."""
import os
import re
import shlex
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base.process import execute
from ..base.toolchain import Compilers
from .parts import PARTS, Case, own_options

PASSED, SKIPPED = "passed", "skipped"
CRASH, HANG, ERROR, DIFFERENT, UNVISITED = "crash", "hang", "error", "different", "unvisited"
FAULTS = (CRASH, HANG, ERROR, DIFFERENT, UNVISITED)

# Processor time, so that a busy machine fails nothing. A test too slow for plain GCC is skipped.
PLAIN_SECONDS, PLUGIN_SECONDS = 20, 120
MEMORY_BYTES = 8 << 30
# Without these, two plain compiles could differ.
REPRODUCIBLE = ("-gno-record-gcc-switches", "-frandom-seed=1")
# Code for an OpenMP accelerator records the command line whatever the flags.
OFFLOAD_OPTIONS = re.compile(rb"\.gnu\.offload_lto_\.opts.*\n(?:\t\.(?:ascii|string).*\n)*")
AS_HEADER = ("-Dstatic=static __inline__", "-xc", os.devnull, "-include")
LAST_WORDS = "visited every node"


@dataclass(frozen=True)
class Outcome:
    verdict: str
    detail: str = ""


@dataclass(frozen=True)
class Compile:
    command: str
    succeeded: bool
    output: str
    errors: str
    assembly: bytes


def run_gcc(command: Sequence[str], seconds: int, scratch: Path) -> Compile:
    assembly = scratch / "out.s"
    assembly.unlink(missing_ok=True)
    limits = ["prlimit", f"--cpu={seconds}:{seconds + 5}", f"--as={MEMORY_BYTES}", "--core=0"]
    result = execute([*limits, *command], scratch)
    code = OFFLOAD_OPTIONS.sub(b"", assembly.read_bytes()) if assembly.exists() else b""
    return Compile(shlex.join(command), result.returncode == 0, result.stdout, result.stderr, code)


def precompile(command: Sequence[str], source: Path, scratch: Path) -> list[list[str]]:
    """The step that a test with NAME.hs beside it needs first: NAME.h is to be precompiled."""
    suffix = ".H" if source.suffix == ".C" else ".h"
    stored = source.with_suffix(f"{suffix}s")
    if not stored.exists():
        return []
    header = shutil.copy(stored, scratch / source.with_suffix(suffix).name)
    return [[*command, str(header)]]


def build(case: Case, tests: Path, plugin: Sequence[str], scratch: Path) -> Compile:
    """The last step, or the first that fails."""
    source = tests / case.file
    command = [Compilers.from_environment().for_file(case.file), *own_options(source),
               *shlex.split(case.mode), *REPRODUCIBLE, "-I.", *plugin]
    inputs = [*(AS_HEADER if PARTS[case.part].is_header else ()), str(source)]
    for step in [*precompile(command, source, scratch), [*command, "-S", "-o", "out.s", *inputs]]:
        result = run_gcc(step, PLUGIN_SECONDS if plugin else PLAIN_SECONDS, scratch)
        if not result.succeeded:
            break
    return result


def failure(errors: str) -> str:
    if "CPU time limit exceeded" in errors:
        return HANG
    has_crashed = re.search(r"internal compiler error|signal terminated|out of memory", errors)
    return CRASH if has_crashed else ERROR


def judge(case: Case, tests: Path, plugin: Sequence[str]) -> Outcome:
    with TemporaryDirectory() as scratch:
        plain = build(case, tests, [], Path(scratch))
        if not plain.succeeded:
            return Outcome(SKIPPED)
        checked = build(case, tests, plugin, Path(scratch))
    if not checked.succeeded:
        lines = [line for line in checked.errors.splitlines() if "error" in line]
        return Outcome(failure(checked.errors), "\n".join([*lines[:3], checked.command]))
    if checked.assembly != plain.assembly:
        return Outcome(DIFFERENT, checked.command)
    if PARTS[case.part].rules is None and LAST_WORDS not in checked.output:
        return Outcome(UNVISITED, checked.command)
    return Outcome(PASSED)
