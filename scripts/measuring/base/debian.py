"""Finds and unpacks the sources that Debian packages install."""
from collections.abc import Iterable, Sequence
from glob import glob
from pathlib import Path

from .process import MeasureError, execute_or_fail

# What shows that a package is installed. For a source package, this is the source.
PACKAGES = {
    "duktape-dev": "/usr/share/duktape",
    "libstb-dev": "/usr/include/stb",
    "googletest": "/usr/src/googletest",
    "gcc-12-source": "/usr/src/gcc-12/gcc-12*.tar.xz",
    "glibc-source": "/usr/src/glibc/glibc-*.tar.xz",
    "linux-source-6.1": "/usr/src/linux-source-6.1.tar.xz",
    "bc": "/usr/bin/bc",
    "bison": "/usr/bin/bison",
    "flex": "/usr/bin/flex",
    "libelf-dev": "/usr/include/gelf.h",
    "libssl-dev": "/usr/include/openssl/bio.h",
    "xz-utils": "/usr/bin/xz",
}


def require(packages: Iterable[str]) -> None:
    missing = sorted({name for name in packages if not glob(PACKAGES[name])})
    if missing:
        raise MeasureError(f"packages are missing. Run: apt-get install {' '.join(missing)}")


def source_of(package: str) -> Path:
    require([package])
    return Path(max(glob(PACKAGES[package])))


def unpack(package: str, into: Path, members: Sequence[str] = (),
           without: Sequence[str] = ()) -> Path:
    """Unpacks `members`, or everything. Patterns start below the tarball's top directory."""
    into.mkdir(parents=True, exist_ok=True)
    execute_or_fail(["tar", "-xf", str(source_of(package)), "--strip-components=1",
                     "--no-same-owner", "--anchored", "--wildcards", "--no-wildcards-match-slash",
                     *(f"--exclude=*/{pattern}" for pattern in without),
                     *(f"*/{pattern}" for pattern in members)], into)
    return into
