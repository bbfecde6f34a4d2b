"""Fetches sources at pinned versions through apt, and leaves the system's apt as it is."""
import os
import pwd
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base import debian
from ..base.process import MeasureError, execute, execute_or_fail
from ..sets import kernel

TOOLS = ("dpkg-dev", "xz-utils")
# As root, apt would download as a user of its own, who may not write to our directories.
AS_OURSELVES = f"-oAPT::Sandbox::User={pwd.getpwuid(os.getuid()).pw_name}"


def source_lines() -> list[str]:
    """A deb-src line for each of the system's sources of Debian itself.

    The security archive is left out, because it drops a version when the next one comes.
    """
    lines = execute_or_fail(["apt-get", "indextargets", "--format",
                             "deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)", "Label: Debian",
                             "Identifier: Packages", "Component: main"]).splitlines()
    if not lines:
        raise MeasureError("apt knows no archive of Debian. Run: apt-get update")
    return sorted(set(lines))


@cache
def private_apt(state: Path) -> tuple[str, ...]:
    """The options for an apt that keeps its lists in `state`. They are updated once in a run."""
    for directory in "lists/partial", "cache", "no-parts":
        (state / directory).mkdir(parents=True, exist_ok=True)
    (state / "sources.list").write_text("\n".join([*source_lines(), ""]))
    options = (f"-oDir::Etc::SourceList={state / 'sources.list'}",
               f"-oDir::Etc::SourceParts={state / 'no-parts'}",
               f"-oDir::State::Lists={state / 'lists'}", f"-oDir::Cache={state / 'cache'}")
    execute_or_fail(["apt-get", *options, AS_OURSELVES, "update", "--error-on=any"])
    return options


def download(action: list[str], options: tuple[str, ...], package: str, version: str,
             into: Path) -> None:
    listing = execute(["apt-cache", *options, "madison", package]).stdout
    offered = sorted({line.split("|")[1].strip() for line in listing.splitlines()})
    if version not in offered:
        raise MeasureError(
            f"{package} is pinned at {version}, which apt does not offer; it has "
            f"{', '.join(offered) or 'no version'}. docs/corpus.md says how to move a pin.")
    into.mkdir(parents=True, exist_ok=True)
    execute_or_fail(["apt-get", *options, AS_OURSELVES, *action, f"{package}={version}"], into)


def unpack_source(package: str, version: str, store: Path, tree: Path) -> None:
    """With Debian's patches. apt has checked the files against the archive's signed index."""
    downloads = store / "downloads"
    download(["source", "--only-source", "--download-only"], private_apt(store / "apt"), package,
             version, downloads)
    description = downloads / f"{package}_{version.rpartition(':')[2]}.dsc"
    execute_or_fail(["dpkg-source", "--no-check", "--no-copy", "--extract", description, tree])


def unpack_linux(package: str, version: str, store: Path, tree: Path) -> None:
    """From a binary package that holds the tarball. The package is not installed."""
    deb = store / "downloads" / f"{package}_{version}_all.deb"
    if not deb.exists():
        download(["download"], (), package, version, deb.parent)
    with TemporaryDirectory(dir=store) as scratch:
        execute_or_fail(["dpkg-deb", "--extract", deb, scratch])
        debian.untar(Path(scratch, "usr/src", f"{package}.tar.xz"), tree,
                     without=kernel.BULKY_AND_UNUSED)
