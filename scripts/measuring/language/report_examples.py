"""Runs the examples of the Astl report, version 0.38, converted to Markdown."""
import re
import tempfile
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path

from ..base.options import add_build
from ..base.process import MeasureError, execute
from ..base.toolchain import gcc, loading_flags
from .report_cases import CASES, ERRATA, NOTATION, Case


def read_blocks(report: Path) -> dict[str, str]:
    blocks: dict[str, str] = {}
    counts: Counter[str] = Counter()
    section = ""
    pattern = r"^```\n(?P<code>.*?)^```|^(?:Chapter (?P<chapter>\d+)$|(?P<section>\d+(\.\d+)+) )"
    for found in re.finditer(pattern, report.read_text(), re.M | re.S):
        if found["code"] is None:
            section = found["chapter"] or found["section"]
        else:
            counts[section] += 1
            blocks[f"{section}/{counts[section]}"] = found["code"].strip()
    return blocks


def mended(name: str, code: str) -> str:
    for old, new in ERRATA.get(name, []):
        code = re.sub(old, new, code)
    code = re.sub(r"\s*\$?\\rightarrow\$?\s*", " -> ", code)

    def with_blanks(call: re.Match[str]) -> str:
        return re.sub(r'"[^"]*"', lambda text: text[0].replace("_", " "), call[0])
    return re.sub(r"\b(println|err)\(.*?\);", with_blanks, code, flags=re.S)


BLOCK = re.compile(r"<([\d.]+/\d+)(?::([^>]+))?>")


def program_of(case: Case, blocks: dict[str, str]) -> str:
    def block(found: re.Match[str]) -> str:
        code = mended(found[1], blocks[found[1]])
        return code.replace(found[2], "other_" + found[2]) if found[2] else code
    return BLOCK.sub(block, case.program)


def fault(case: Case, program: str, build: Path) -> str | None:
    command = [str(build / "astl"), "run", "example.ast", *(name for name, _ in case.files)]
    if case.source:
        command = [gcc(), *loading_flags(build, "example.ast"), "-fsyntax-only", "input.c"]
    with tempfile.TemporaryDirectory() as directory:
        for name, text in (("example.ast", program), ("input.c", case.source), *case.files):
            Path(directory, name).write_text(text)
        done = execute(command, Path(directory))
    says_right = re.search(case.error, done.stderr) if case.error else not done.stderr
    if says_right and bool(done.returncode) == case.fails and done.stdout.rstrip() == case.output:
        return None
    return f"exit {done.returncode}\n{done.stdout}{done.stderr}"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("report", type=Path)
    add_build(parser)


def run(options: Namespace) -> bool:
    try:
        blocks = read_blocks(options.report)
    except (OSError, UnicodeError) as error:
        raise MeasureError(f"cannot read the report: {error}") from error
    used = {found[1] for case in CASES for found in BLOCK.finditer(case.program)}
    if differing := sorted((used | NOTATION) ^ blocks.keys()):
        raise MeasureError("this is not the report that was expected; "
                           f"see the blocks {' '.join(differing)}")
    failed = 0
    for case in CASES:
        if why := fault(case, program_of(case, blocks), options.build):
            failed += 1
            print("FAIL", *(found[1] for found in BLOCK.finditer(case.program)), why)
    print(f"{len(used)} blocks in {len(CASES)} programs:",
          f"{len(CASES) - failed} passed, {failed} failed")
    return not failed
