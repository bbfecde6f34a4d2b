"""The committed findings of a project with their labels, and how a new run compares with them."""
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path

from ..base.process import MeasureError

TRUE, FALSE, UNCLEAR, UNLABELLED = VERDICTS = "true", "false", "unclear", "unlabelled"
# The id and the verdict of a row that stands for a function which astl gave up on.
SKIPPED = "skipped"


@dataclass(frozen=True, order=True)
class Row:
    file: str
    line: int
    column: int
    id: str
    function: str
    message: str
    digest: str  # of all else that the finding shows: its extent, its path and its fingerprint
    verdict: str = UNLABELLED
    cause: str = ""

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}: {self.message} [{self.id}]"


HEAD = "\t".join(field.name for field in fields(Row))


def parse_row(text: str) -> Row:
    # An editor may have dropped the tab before an empty cause.
    file, line, column, id_, function, message, digest, verdict, *cause = text.split("\t")
    if verdict not in (*VERDICTS, SKIPPED):
        raise ValueError(f"'{verdict}' is none of {', '.join(VERDICTS)}")
    if verdict in (TRUE, FALSE, UNCLEAR) and not any(cause):
        raise ValueError("a verdict needs a cause")
    return Row(file, int(line), int(column), id_, function, message, digest, verdict,
               " ".join(cause))


def read_table(path: Path) -> list[Row]:
    """A project without a table has no rows yet."""
    head, *lines = (path.read_text().splitlines() if path.exists() else []) or [HEAD]
    if head != HEAD:
        raise MeasureError(f"{path}:1: these are not the titles of the columns")
    rows = []
    for number, line in enumerate(lines, 2):
        try:
            rows.append(parse_row(line))
        except ValueError as error:
            raise MeasureError(f"{path}:{number}: {error}") from error
    return rows


def write_table(path: Path, rows: Iterable[Row]) -> None:
    lines = ["\t".join(map(str, astuple(row))).rstrip("\t") for row in sorted(rows)]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([HEAD, *lines, ""]))


def wording(row: Row) -> Hashable:
    return replace(row, verdict=UNLABELLED, cause="")


# The sources are pinned, so a finding is known by its file, line and id. Where a line has several
# findings with one id, the closer likenesses come first and tell them apart.
LIKENESSES: list[Callable[[Row], Hashable]] = [
    wording,
    lambda row: (row.file, row.line, row.id, row.column, row.message),
    lambda row: (row.file, row.line, row.id, row.message),
    lambda row: (row.file, row.line, row.id, row.column),
    lambda row: (row.file, row.line, row.id),
]


@dataclass(frozen=True)
class Comparison:
    kept: list[tuple[Row, Row]]  # as it was, and as it is
    new: list[Row]
    gone: list[Row]

    @property
    def changed(self) -> list[tuple[Row, Row]]:
        return [(old, now) for old, now in self.kept if wording(old) != wording(now)]

    @property
    def current(self) -> list[Row]:
        """What the run has found, with the table's labels."""
        return sorted([*self.new, *(replace(now, verdict=old.verdict, cause=old.cause)
                                    for old, now in self.kept)])


def compare(table: Sequence[Row], found: Sequence[Row]) -> Comparison:
    kept = []
    gone, new = sorted(table), sorted(found)
    for likeness in LIKENESSES:
        waiting = defaultdict(list)
        for row in gone:
            waiting[likeness(row)].append(row)
        unmatched = []
        for row in new:
            if alike := waiting[likeness(row)]:
                kept.append((alike.pop(0), row))
            else:
                unmatched.append(row)
        gone, new = sorted(row for rows in waiting.values() for row in rows), unmatched
    return Comparison(sorted(kept), new, gone)
