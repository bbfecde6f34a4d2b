"""Compiles a unit with the plugin and reads what it reports."""
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import indent

from .toolchain import Unit

DIAGNOSTIC = re.compile(r"(.+?):(\d+):(\d+): (warning|error|note): (.*)")
FINDING_ID = re.compile(r"\[astl:([\w-]+)\]")
BUDGET_NOTE = re.compile(r"\bnote: .*\bbudget\b(?!')")
# GCC 10 does not have -fdiagnostics-plain-output, which stands for these.
PLAIN_OUTPUT = ("-fno-diagnostics-show-caret", "-fdiagnostics-color=never",
                "-fdiagnostics-urls=never", "-fdiagnostics-path-format=separate-events")


@dataclass(frozen=True, order=True)
class Message:
    path: Path
    line: int
    column: int
    text: str


@dataclass(order=True, unsafe_hash=True)
class Finding:
    """Findings inside one macro differ by where it was expanded."""
    message: Message
    id: str
    expansions: tuple[Message, ...] = ()
    notes: tuple[Message, ...] = field(default=(), compare=False)

    @property
    def place(self) -> Message:
        """Where the user's code stands, outside any macro."""
        return (self.message, *self.expansions)[-1]

    def attach(self, note: Message) -> None:
        if note.text.startswith("in expansion of macro") and not self.notes:
            self.expansions += (note,)
        elif not note.text.startswith("in definition of macro"):
            self.notes += (note,)


@dataclass
class Outcome:
    findings: list[Finding]
    budget_notes: list[str]
    failure: str | None

    def print_troubles(self, unit: Unit) -> None:
        for note in self.budget_notes:
            print(f"BUDGET {unit.name}: {note}")
        if self.failure:
            print(f"FAILED {unit.name}:\n{indent(self.failure, '    ')}")


def parse(unit: Unit, output: str) -> list[Finding]:
    findings = []
    current = None
    for line in output.splitlines():
        parts = DIAGNOSTIC.match(line)
        if not parts or BUDGET_NOTE.search(line):
            continue
        path = Path(os.path.normpath(unit.directory / parts[1]))
        message = Message(path, int(parts[2]), int(parts[3]), parts[5])
        if parts[4] == "note":
            if current:
                current.attach(message)
        elif tag := FINDING_ID.search(message.text):
            current = Finding(message, tag[1])
            findings.append(current)
        else:
            current = None
    return findings


def failure_text(status: int, output: str) -> str:
    lines = output.splitlines()
    first = next((n for n, line in enumerate(lines) if "error: " in line), 0)
    return "\n".join([f"exit status {status}", *lines[first:first + 20]])


def check(unit: Unit, plugin: Sequence[str], generate_code: bool = False) -> Outcome:
    mode = ["-S", "-o", os.devnull] if generate_code else ["-fsyntax-only"]
    result = unit.compile(*mode, *PLAIN_OUTPUT, *plugin)
    return Outcome(parse(unit, result.stderr),
                   [line for line in result.stderr.splitlines() if BUDGET_NOTE.search(line)],
                   failure_text(result.returncode, result.stderr) if result.returncode else None)
