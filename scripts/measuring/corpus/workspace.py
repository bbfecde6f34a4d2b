"""A project that is unpacked and configured, and the options that choose projects and units."""
import os
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatch
from itertools import islice
from pathlib import Path

from ..base import debian
from ..base.options import add_cache
from ..base.process import MeasureError
from ..base.toolchain import Unit, write_database
from . import fetching
from .database import first_of_each, read_database
from .projects import PROJECTS, Project
from .recipes import Kbuild
from .sampling import drawn, ranked


@dataclass(frozen=True)
class Workspace:
    name: str
    project: Project
    home: Path  # holds the tree, compile_commands.json and the results of the last check
    units: Sequence[Unit] = ()
    is_sample: bool = False

    @property
    def tree(self) -> Path:
        return self.home / "source"

    @property
    def left_out(self) -> list[str]:
        return [f"{self.tree}/{glob}" for glob in self.project.left_out.split()]

    def owns(self, path: Path) -> bool:
        return (path.is_relative_to(self.tree)
                and not any(fnmatch(str(path), glob) for glob in self.left_out))

    def file_of(self, unit: Unit) -> str:
        return str(unit.path.relative_to(self.tree))

    def is_prepared(self) -> bool:
        """The stamp is written last, and names all that the database depends on."""
        stamp = self.home / "stamp"
        return stamp.exists() and stamp.read_text() == self.stamp_text()

    def stamp_text(self) -> str:
        return f"{self.home}\n{self.project}\n"

    def prepare(self, store: Path) -> None:
        print(f"preparing {self.name}", file=sys.stderr, flush=True)
        project = self.project
        if self.home.exists():
            shutil.rmtree(self.home)
        self.home.mkdir(parents=True)
        is_linux = isinstance(project.recipe, Kbuild)
        unpack = fetching.unpack_linux if is_linux else fetching.unpack_source
        unpack(project.package, project.version, store, self.tree)
        units = [unit for unit in first_of_each(project.recipe.units(self.tree))
                 if self.owns(unit.path)]
        if not units:
            raise MeasureError(f"the build system of {self.name} names no source")
        write_database(self.home, units)
        (self.home / "stamp").write_text(self.stamp_text())


def add_install(parser: ArgumentParser) -> None:
    parser.add_argument("--install", action="store_true",
                        help="install the Debian packages that the projects need")


def add_projects(parser: ArgumentParser) -> None:
    parser.add_argument("projects", nargs="*", default=list(PROJECTS), metavar="PROJECT",
                        help=f"{', '.join(PROJECTS)} (default: all)")
    parser.add_argument("--without", action="append", default=[], metavar="PROJECT",
                        help="leave this one out; repeatable")
    add_install(parser)
    add_cache(parser)


def chosen_projects(options: Namespace) -> list[Workspace]:
    return prepared(options.projects, options.cache, options.install, options.without)


def prepared(names: Sequence[str], cache: Path, may_install: bool,
             without: Sequence[str] = ()) -> list[Workspace]:
    """Prepares those that the cache lacks."""
    for name in [*names, *without]:
        if name not in PROJECTS:
            raise MeasureError(f"no project named '{name}'; there are {', '.join(PROJECTS)}")
    spaces = [Workspace(name, PROJECTS[name], cache / "projects" / name)
              for name in dict.fromkeys(names) if name not in without]
    if not spaces:
        raise MeasureError("no project is left")
    pending = [space for space in spaces if not space.is_prepared()]
    # The headers of what a project needs are read by every check, and not only to configure it.
    debian.require([*(name for space in spaces for name in space.project.needs.split()),
                    *(name for space in pending
                      for name in (*fetching.TOOLS, *space.project.recipe.TOOLS))], may_install)
    for space in pending:
        space.prepare(cache)
    return [replace(space, units=list(read_database(space.home))) for space in spaces]


def sampled(spaces: Sequence[Workspace], count: int, seed: int) -> list[Workspace]:
    """With `count` units in all. A project of which none is drawn is left out."""
    def name_of(space: Workspace, unit: Unit) -> str:
        return f"{space.name}/{space.file_of(unit)}"

    names = set(drawn((name_of(space, unit) for space in spaces for unit in space.units),
                      count, seed))
    samples = [replace(space, is_sample=True,
                       units=[unit for unit in space.units if name_of(space, unit) in names])
               for space in spaces]
    return [space for space in samples if space.units]


def resized(space: Workspace, count: int, seed: int) -> Workspace:
    """With `count` units. Beyond the corpus's own draw, Kbuild names more in the same tree.

    Those that include a header which only a real build generates are passed over.
    """
    missing = count - len(space.units)
    if missing <= 0:
        return sampled([space], count, seed)[0]
    recipe, own = space.project.recipe, {unit.path for unit in space.units}
    candidates = recipe.candidates(space.tree) if isinstance(recipe, Kbuild) else []
    others = {unit.file: unit for unit in candidates if unit.path not in own}
    usable = (others[file] for file in ranked(others, seed)
              if others[file].compile("-M", "-MF", os.devnull).returncode == 0)
    units = [*space.units, *islice(usable, missing)]
    if len(units) < count:
        raise MeasureError(f"{space.name} has only {len(units)} units, not {count}")
    return replace(space, units=first_of_each(units))
