"""Draws Linux files that take locks, with the flags that Kbuild gives them."""
import random
import re
import shlex
from itertools import islice
from pathlib import Path

from ..base import debian
from ..base.csource import blank_comments, read_source
from ..base.process import MeasureError, execute, execute_or_fail
from ..base.toolchain import Unit

FILES = 200
SEED = 1
TOOLS = ("bc", "bison", "flex", "libelf-dev", "libssl-dev")
BULKY_AND_UNUSED = ["Documentation/*/*", "arch/*/boot/dts/*/*", "drivers/gpu/drm/amd/include",
                    "tools/perf", "tools/testing"]
TAKES_LOCK = re.compile(
    r"\b((raw_)?(spin|read|write)_lock(_irq|_irqsave|_bh)?|mutex_lock\w*|down_(read|write))\s*\(")
COMPILE = re.compile(
    r";\s*gcc -Wp,-MMD,\S+ ([^;]*-D__KERNEL__[^;]*?) -c -o \S+\.o (\S+\.c)\b")


def configure(tree: Path) -> list[Unit]:
    execute_or_fail(["make", "x86_64_defconfig"], tree)
    execute_or_fail(["make", "prepare"], tree)
    return unbuilt_units(tree)


def unbuilt_units(tree: Path) -> list[Unit]:
    """Reads the commands from a dry run, which ends in errors where it needs real objects."""
    commands = execute(["make", "--dry-run", "--keep-going", "vmlinux"], tree).stdout
    units: dict[str, Unit] = {}
    for flags, file in COMPILE.findall(commands):
        # Under -Werror a finding would look like a failed compile.
        kept = tuple(flag for flag in shlex.split(flags) if flag != "-Werror")
        units.setdefault(file, Unit(file, tree, kept))
    return [units[file] for file in sorted(units) if units[file].path.is_file()]


def prepare(home: Path) -> list[Unit]:
    tree = debian.unpack("linux-source-6.1", home / "linux", without=BULKY_AND_UNUSED)
    locking = [unit for unit in configure(tree)
               if TAKES_LOCK.search(blank_comments(read_source(unit.path)))]
    random.Random(SEED).shuffle(locking)
    drawn = list(islice(filter(Unit.compiles, locking), FILES))
    if len(drawn) < FILES:
        raise MeasureError(f"only {len(drawn)} of {len(locking)} kernel files compile")
    return drawn
