"""Just enough reading of C text to find functions and calls without the plugin."""
import re
from collections.abc import Iterator
from pathlib import Path

from .toolchain import Unit

COMMENT_OR_LITERAL = re.compile(
    r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.S)
DIRECTIVE = re.compile(r"^[ \t]*#(?:\\\n|[^\n])*", re.M)
LINE_MARKER = re.compile(r'# (\d+) "(.*)"')
# A body follows the parameters, or their declarations in the old style.
BODY_START = re.compile(r"(?:[);]|\bconst|\boverride)\s*\{")


def read_source(path: Path) -> str:
    """Latin-1 takes any bytes, and gives them back unchanged."""
    return path.read_text(encoding="latin-1")


def write_source(path: Path, text: str) -> None:
    path.write_text(text, encoding="latin-1")


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def blank_comments(text: str) -> str:
    """Blanks comments, literals and directives. All else keeps its offset."""
    for pattern in COMMENT_OR_LITERAL, DIRECTIVE:
        text = pattern.sub(lambda match: blank(match[0]), text)
    return text


def live_lines(unit: Unit, header: str | None = None) -> set[int]:
    """The lines that no #if removes, of the unit's own file or of one of its headers."""
    live = set()
    file, number = "", 0
    for line in unit.compile("-E", "-fdirectives-only").stdout.split("\n"):
        if marker := LINE_MARKER.match(line):
            file, number = marker[2], int(marker[1])
            continue
        if file == (header or unit.file) and line.strip():
            live.add(number)
        number += 1
    return live


def live_code(unit: Unit, header: str | None = None) -> str:
    """The unit's file, or that header, with everything blanked but the code that GCC reads."""
    live = live_lines(unit, header)
    lines = blank_comments(read_source(unit.directory / (header or unit.file))).split("\n")
    return "\n".join(line if number in live else blank(line)
                     for number, line in enumerate(lines, 1))


def after_group(code: str, opening: int) -> int:
    """The offset after the bracket that closes the one at `opening`."""
    depth = 0
    for bracket in re.compile(r"[()]" if code[opening] == "(" else r"[{}]").finditer(code, opening):
        depth += 1 if bracket[0] == code[opening] else -1
        if depth == 0:
            return bracket.end()
    return len(code)


def function_bodies(code: str) -> Iterator[tuple[int, int]]:
    end = 0
    while head := BODY_START.search(code, end):
        start = head.end() - 1
        end = after_group(code, start)
        yield start, end


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
