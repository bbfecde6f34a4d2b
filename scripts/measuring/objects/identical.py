"""Shows that the plugin changes no byte of what GCC generates for the sets."""
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base.options import add_jobs, add_plugin, add_subset, chosen_plugin
from ..base.process import execute, in_parallel
from ..base.toolchain import Unit
from ..sets.choice import add_sets, chosen_units

# Debug information and LTO objects record the command line, which names the plugin.
MODES = {
    "O0": ["-O0"],
    "O2": ["-O2"],
    "debug": ["-O2", "-g", "-gno-record-gcc-switches"],
    "lto": ["-O2", "-flto", "-frandom-seed=0"],
}
LINK_TO_CODE = ["-r", "-nostdlib", "-flinker-output=nolto-rel"]
SAME, DIFFERENT, FAILED, SKIPPED = "identical", "different", "failed", "not built by plain GCC"


def build(unit: Unit, flags: Sequence[str], scratch: Path) -> bytes | None:
    """The object, or under LTO the linked code. None if GCC fails."""
    output = scratch / "unit.o"
    if unit.compile(*flags, "-c", "-o", str(output)).returncode != 0:
        return None
    if "-flto" not in flags:
        return output.read_bytes()
    linked = scratch / "linked.o"
    link = [unit.compiler, *unit.flags, *flags, *LINK_TO_CODE, str(output), "-o", str(linked)]
    return linked.read_bytes() if execute(link, unit.directory).returncode == 0 else None


def compare(unit: Unit, mode: str, plugin: Sequence[str]) -> str:
    with TemporaryDirectory() as scratch:
        plain = build(unit, MODES[mode], Path(scratch))
        if plain is None:
            return SKIPPED
        checked = build(unit, [*MODES[mode], *plugin], Path(scratch))
    if checked is None:
        return FAILED
    return SAME if checked == plain else DIFFERENT


def compare_all(units: Sequence[Unit], plugin: Sequence[str], jobs: int,
                modes: Sequence[str]) -> bool:
    """True if something was compared and all of it was the same."""
    total: Counter[str] = Counter()
    for mode in modes:
        verdicts = list(in_parallel(lambda unit: compare(unit, mode, plugin), units, jobs))
        for unit, verdict in zip(units, verdicts):
            if verdict in (DIFFERENT, FAILED):
                print(f"{verdict.upper()} {mode} {unit.name}")
        print(f"{mode}: " + ", ".join(f"{verdicts.count(verdict)} {verdict}"
                                      for verdict in (SAME, DIFFERENT, FAILED, SKIPPED)))
        total.update(verdicts)
    return total[SAME] > 0 and total[DIFFERENT] + total[FAILED] == 0


def add_arguments(parser: ArgumentParser) -> None:
    add_sets(parser)
    add_plugin(parser)
    add_jobs(parser)
    add_subset(parser, "--modes", MODES)


def run(options: Namespace) -> bool:
    plugin = chosen_plugin(options)
    return compare_all(chosen_units(options), plugin, options.jobs, options.modes)
