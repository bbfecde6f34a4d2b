"""Runs `astl check` on a project, and reads its SARIF into rows."""
import json
from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import unquote

from ..base.process import MeasureError
from ..base.toolchain import write_database
from ..base.usage import Usage, attempt
from .table import SKIPPED, UNLABELLED, Row
from .workspace import Workspace


@dataclass(frozen=True)
class Report:
    rows: list[Row]
    failures: list[str]  # what was not checked at all
    usage: Usage


def row_of(entry: dict[str, Any], id_: str, verdict: str, tree: Path) -> Row:
    """Nothing in the row depends on where the project is unpacked."""
    location = entry["locations"][0]
    place = location["physicalLocation"]
    function = location.get("logicalLocations", [{}])[0].get("fullyQualifiedName", "")
    # The index only says where the id stands among those that this run has met.
    whole = json.dumps({**entry, "ruleIndex": None}, sort_keys=True).replace(f"{tree}/", "")
    message = " ".join(entry["message"]["text"].replace(f"{tree}/", "").split())
    return Row(unquote(place["artifactLocation"]["uri"]), place["region"]["startLine"],
               place["region"].get("startColumn", 0), id_, function, message,
               sha256(whole.encode()).hexdigest()[:8], verdict)


def read_sarif(path: Path, tree: Path) -> tuple[list[Row], list[str]]:
    (run,) = json.loads(path.read_text())["runs"]
    rows = [row_of(result, result["ruleId"], UNLABELLED, tree) for result in run["results"]]
    failures = []
    for notice in run["invocations"][0]["toolExecutionNotifications"]:
        if "was not checked in full" in notice["message"]["text"]:
            rows.append(row_of(notice, SKIPPED, SKIPPED, tree))
        else:
            failures.append(notice["message"]["text"])
    return rows, failures


def cache_of(build: Path, store: Path) -> Path:
    """Each build has a cache of its own, so that no comparison trusts the build that it tests."""
    digest = sha256((build / "astl").read_bytes() + (build / "astl.so").read_bytes())
    return store / "results" / digest.hexdigest()[:16]


def check(space: Workspace, build: Path, arguments: Sequence[str]) -> Report:
    """Leaves all that astl has printed, with the findings' paths, in the project's check.log."""
    with TemporaryDirectory() as scratch:
        write_database(Path(scratch), space.units)
        return check_database(space, build, arguments, Path(scratch), space.home)


def check_database(space: Workspace, build: Path, arguments: Sequence[str], database: Path,
                   results: Path) -> Report:
    """Writes check.sarif and check.log into the directory `results`."""
    sarif, log = results / "check.sarif", results / "check.log"
    sarif.unlink(missing_ok=True)
    status, usage = attempt(
        [build / "astl", "check", "-p", database, "--root", space.tree, "--sarif", sarif,
         *(f"--exclude={glob}" for glob in space.left_out), *arguments], space.tree)
    log.write_text(usage.output)
    if status not in (0, 1, 2) or not sarif.exists():
        raise MeasureError(f"astl check ended with {status} on {space.name}:\n"
                           f"{usage.output[-3000:]}")
    rows, failures = read_sarif(sarif, space.tree)
    if status == 2 and not failures and not any(row.id == SKIPPED for row in rows):
        failures.append(f"astl check ended with 2; see {log}")
    return Report(rows, failures, usage)
