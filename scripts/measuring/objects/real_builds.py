"""Builds googletest and a directory of Linux without and with default.ast, and compares objects.

googletest is built with CMake and Ninja, and Linux's ipc/ with Kbuild. The sources are those of the
sets, which are not changed.
"""
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base.options import add_build, add_cache, add_jobs
from ..base.process import Command, MeasureError, execute_or_fail
from ..base.usage import usage_of
from ..sets import catalog

CMAKE_LISTS = """\
cmake_minimum_required(VERSION 3.20)
project(checked C CXX)
add_subdirectory("${SOURCE}" googletest)
if(CHECKED)
  find_package(Astl REQUIRED)
  foreach(directory googletest googlemock)
    get_directory_property(targets DIRECTORY "${SOURCE}/${directory}" BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
      astl_check_target(${target} RULES default.ast SARIF)
    endforeach()
  endforeach()
endif()
"""


@dataclass(frozen=True)
class Builds:
    """The commands of both builds, and where they leave their objects."""
    plain: list[Command]
    checked: list[Command]
    objects: Path


def googletest(work: Path, options: Namespace) -> Builds:
    (work / "CMakeLists.txt").write_text(CMAKE_LISTS)
    cmake = ["cmake", "-G", "Ninja", "-B", "out", f"-DSOURCE={options.cache / 'googletest'}",
             f"-DAstl_DIR={options.build}", "-Dgtest_build_samples=ON", "-DCMAKE_CXX_FLAGS=-O2"]
    ninja = ["ninja", "-C", "out", f"-j{options.jobs}"]
    return Builds([[*cmake, "-DCHECKED=0"], ninja], [[*cmake, "-DCHECKED=1"], ninja], work / "out")


def kernel(work: Path, options: Namespace) -> Builds:
    make = ["make", "-C", "linux", f"-j{options.jobs}"]
    execute_or_fail(["cp", "-a", options.cache / "kernel" / "linux", work])
    execute_or_fail([*make, "prepare"], work)
    flags = execute_or_fail([options.build / "astl", "flags", "--sarif", "results"], work).strip()
    return Builds([[*make, "KCFLAGS=", "ipc/"]], [[*make, f"KCFLAGS={flags}", "ipc/"]],
                  work / "linux" / "ipc")


PROJECTS: dict[str, Callable[[Path, Namespace], Builds]] = {
    "googletest": googletest, "kernel": kernel}


def take_objects(directory: Path) -> dict[Path, bytes]:
    """Removes them, so that the next build has to make them again."""
    objects = {path.relative_to(directory): path.read_bytes() for path in directory.rglob("*.o")}
    for name in objects:
        (directory / name).unlink()
    return objects


def compare(name: str, builds: Builds, work: Path) -> bool:
    plain = [usage_of(command, work) for command in builds.plain]
    expected = take_objects(builds.objects)
    checked = [usage_of(command, work) for command in builds.checked]
    actual = take_objects(builds.objects)
    different = sorted(path for path in expected | actual if expected.get(path) != actual.get(path))
    findings = [line for usage in checked for line in usage.output.splitlines() if "[astl:" in line]
    results = [path for path in work.rglob("*.sarif") if not path.name.startswith("null-")]
    for line in [*(f"DIFFERENT {path}" for path in different), *findings]:
        print(line)
    print(f"{name}: {len(expected.keys() - different)} objects are the same; "
          f"{len(results)} result files; {len(findings)} findings; "
          f"{sum(usage.seconds for usage in plain):.1f} s of CPU plain, "
          f"{sum(usage.seconds for usage in checked):.1f} s checked")
    return bool(expected) and not different


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("projects", nargs="*", default=list(PROJECTS), metavar="PROJECT",
                        help=f"{', '.join(PROJECTS)} (default: both)")
    add_build(parser)
    add_cache(parser)
    add_jobs(parser)


def run(options: Namespace) -> bool:
    if unknown := set(options.projects) - set(PROJECTS):
        raise MeasureError(f"no project named '{unknown.pop()}'; there are {', '.join(PROJECTS)}")
    results = []
    for name in catalog.load(options.cache, options.projects):
        with TemporaryDirectory() as scratch:
            results.append(compare(name, PROJECTS[name](Path(scratch), options), Path(scratch)))
    return all(results)
