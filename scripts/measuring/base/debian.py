"""Debian's installed packages, and the sources that some of them hold."""
import os
from collections.abc import Iterable, Sequence
from glob import glob
from pathlib import Path

from .process import MeasureError, execute, execute_or_fail

SOURCES = {
    "duktape-dev": "/usr/share/duktape",
    "libstb-dev": "/usr/include/stb",
    "googletest": "/usr/src/googletest",
    "gcc-12-source": "/usr/src/gcc-12/gcc-12*.tar.xz",
    "glibc-source": "/usr/src/glibc/glibc-*.tar.xz",
    "linux-source-6.1": "/usr/src/linux-source-6.1.tar.xz",
}


def missing(packages: set[str]) -> list[str]:
    if not packages:
        return []
    listing = execute(["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package}\\n",
                       *packages]).stdout.splitlines()
    return sorted(name for name in packages if f"installed {name}" not in listing)


def require(packages: Iterable[str], install: bool = False) -> None:
    lacking = missing(set(packages))
    if not lacking:
        return
    if not install:
        raise MeasureError(f"packages are missing. Run: apt-get install {' '.join(lacking)}")
    apt = [*(["sudo", "-n"] if os.getuid() else []), "env", "DEBIAN_FRONTEND=noninteractive",
           "apt-get", "-oDPkg::Lock::Timeout=600"]
    # One unreachable source must not stop packages that come from the others.
    execute([*apt, "update"])
    execute_or_fail([*apt, "install", "--yes", "--no-install-recommends", *lacking])


def source_of(package: str) -> Path:
    paths = glob(SOURCES[package])
    if not paths:
        raise MeasureError(f"a package is missing. Run: apt-get install {package}")
    return Path(max(paths))


def untar(tarball: Path, into: Path, members: Sequence[str] = (),
          without: Sequence[str] = ()) -> Path:
    """Unpacks `members`, or everything. Patterns start below the tarball's top directory."""
    into.mkdir(parents=True, exist_ok=True)
    execute_or_fail(["tar", "-xf", tarball, "--strip-components=1", "--no-same-owner",
                     "--anchored", "--wildcards", "--no-wildcards-match-slash",
                     *(f"--exclude=*/{pattern}" for pattern in without),
                     *(f"*/{pattern}" for pattern in members)], into)
    return into


def unpack(package: str, into: Path, members: Sequence[str] = (),
           without: Sequence[str] = ()) -> Path:
    return untar(source_of(package), into, members, without)
