"""The sets of real code: how each is prepared, and its list of units in the cache."""
import json
import re
import shutil
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from ..base import debian
from ..base.csource import blank_comments, live_code, read_source, write_source
from ..base.process import MeasureError, execute_or_fail
from ..base.toolchain import Unit
from . import kernel

FORMAT_VERSION = 1
PTHREAD_LOCK = re.compile(r"\bpthread_(mutex|rwlock|spin)_(try|timed)?(rd|wr)?lock\s*\(")
# Settings that a library demands of its user, or a switch that is named unlike the others.
STB_FLAGS = {
    "stb": ["-DSTB_DEFINE"],
    "stb_connected_components": ["-DSTBCC_GRID_COUNT_X_LOG2=10", "-DSTBCC_GRID_COUNT_Y_LOG2=10"],
    "stb_tilemap_editor": ["-include", "stddef.h", "-DSTBTE_DRAW_RECT=rect",
                           "-DSTBTE_DRAW_TILE=tile"],
    "stb_voxel_render": ["-DSTBVOX_CONFIG_MODE=0"],
}


def units_in(directory: Path, pattern: str, *flags: str) -> list[Unit]:
    return [Unit(str(path.relative_to(directory)), directory, flags)
            for path in sorted(directory.glob(pattern)) if path.is_file()]


def compiling(units: list[Unit]) -> list[Unit]:
    rejected = [unit for unit in units if not unit.compiles()]
    for unit in rejected:
        print(f"left out {unit.name}, which plain GCC rejects", file=sys.stderr)
    return [unit for unit in units if unit not in rejected]


def prepare_duktape(home: Path) -> list[Unit]:
    shutil.copytree(debian.source_of("duktape-dev"), home, dirs_exist_ok=True)
    # Its #line directives name files that the package lacks.
    source = home / "duktape.c"
    write_source(source, re.sub(r"(?m)^#line .*", "", read_source(source)))
    return compiling(units_in(home, source.name))


def prepare_stb(home: Path) -> list[Unit]:
    """Each header becomes a C file, away from the system directory where nothing is checked."""
    units = []
    for header in sorted(debian.source_of("libstb-dev").glob("*.h")):
        shutil.copy(header, home / f"{header.stem}.c")
        flags = [f"-D{header.stem.upper()}_IMPLEMENTATION", *STB_FLAGS.get(header.stem, [])]
        units.append(Unit(f"{header.stem}.c", home, tuple(flags)))
    return compiling(units)


def prepare_zlib(home: Path) -> list[Unit]:
    tree = debian.unpack("gcc-12-source", home, ["zlib"]) / "zlib"
    return compiling(units_in(tree, "*.c", "-DHAVE_UNISTD_H"))


def prepare_libiberty(home: Path) -> list[Unit]:
    """The files that its Makefile builds here, without stand-ins for what the C library has."""
    members = ["libiberty", "include", "config", "config.guess", "config.sub", "config-ml.in",
               "install-sh", "mkinstalldirs", "move-if-change"]
    tree = debian.unpack("gcc-12-source", home, members) / "libiberty"
    execute_or_fail(["./configure", "--disable-multilib"], tree)
    built = set(re.findall(r"\./(\S+\.c) -o", execute_or_fail(["make", "--dry-run"], tree)))
    units = units_in(tree, "*.c", "-DHAVE_CONFIG_H", "-D_GNU_SOURCE", "-I.", "-I../include")
    return compiling([unit for unit in units if unit.file in built])


def prepare_googletest(home: Path) -> list[Unit]:
    shutil.copytree(debian.source_of("googletest"), home, dirs_exist_ok=True)
    flags = [f"-I{part}{sub}" for part in ("googletest", "googlemock") for sub in ("", "/include")]
    units = units_in(home, "*/src/*.cc", *flags) + units_in(home, "*/samples/*.cc", *flags)
    return compiling([unit for unit in units if not unit.file.endswith("-all.cc")])


def calls_pthread_lock(unit: Unit) -> bool:
    return bool(PTHREAD_LOCK.search(blank_comments(read_source(unit.path)))
                and unit.compiles() and PTHREAD_LOCK.search(live_code(unit)))


def prepare_pthread(home: Path) -> list[Unit]:
    """Every file of these directories that takes a POSIX lock and compiles on its own."""
    glibc = debian.unpack("glibc-source", home / "glibc",
                          ["nptl", "rt", "support", "sysdeps/pthread", "test-skeleton.c"])
    gcc = debian.unpack("gcc-12-source", home / "gcc", ["libgomp", "include"])
    linux = debian.unpack("linux-source-6.1", home / "linux", ["tools"])
    units = (units_in(glibc, "**/*.c", "-D_GNU_SOURCE", "-I.", "-iquote", "nptl")
             + units_in(gcc, "libgomp/**/*.c", "-D_GNU_SOURCE", "-Iinclude", "-Ilibgomp")
             + units_in(linux, "**/*.c", "-D_GNU_SOURCE", "-idirafter", "tools/include"))
    return [unit for unit in units if calls_pthread_lock(unit)]


SETS: dict[str, tuple[Callable[[Path], list[Unit]], list[str]]] = {
    "duktape": (prepare_duktape, ["duktape-dev"]),
    "stb": (prepare_stb, ["libstb-dev"]),
    "zlib": (prepare_zlib, ["gcc-12-source", "xz-utils"]),
    "libiberty": (prepare_libiberty, ["gcc-12-source", "xz-utils"]),
    "googletest": (prepare_googletest, ["googletest"]),
    "pthread": (prepare_pthread, ["glibc-source", "gcc-12-source", "linux-source-6.1", "xz-utils"]),
    "kernel": (kernel.prepare, ["linux-source-6.1", "xz-utils", *kernel.TOOLS]),
}


def read_manifest(home: Path) -> list[Unit] | None:
    """None unless this version of the tool finished preparing the set."""
    try:
        manifest = json.loads((home / "units.json").read_text())
    except (FileNotFoundError, json.JSONDecodeError):
        return None
    if manifest["version"] != FORMAT_VERSION:
        return None
    return [Unit(file, home / directory, tuple(flags))
            for file, directory, flags in manifest["units"]]


def write_manifest(home: Path, units: list[Unit]) -> None:
    rows = [[unit.file, str(unit.directory.relative_to(home)), unit.flags] for unit in units]
    (home / "units.json").write_text(json.dumps({"version": FORMAT_VERSION, "units": rows}))


def prepared(cache: Path, name: str) -> list[Unit]:
    home = cache / name
    units = read_manifest(home)
    if units is None:
        home.mkdir(parents=True, exist_ok=True)
        units = sorted(SETS[name][0](home), key=lambda unit: unit.name)
        if not units:
            raise MeasureError(f"no file of the set '{name}' compiles")
        write_manifest(home, units)
    return units


def load(cache: Path, names: Sequence[str]) -> dict[str, list[Unit]]:
    """The units of each set, which is prepared if the cache lacks it."""
    for name in names:
        if name not in SETS:
            raise MeasureError(f"no set named '{name}'; there are {', '.join(SETS)}")
    debian.require(package for name in names if read_manifest(cache / name) is None
                   for package in SETS[name][1])
    return {name: prepared(cache, name) for name in names}


def size(units: Sequence[Unit]) -> str:
    """Lines are those of the units' own files; headers are not counted."""
    lines = sum(read_source(unit.path).count("\n") for unit in units)
    return f"{len(units)} files, {lines} lines"
