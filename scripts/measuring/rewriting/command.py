"""Measures printing, mutants and fixes on stb_image.h, from Debian's libstb-dev.

Fails if a result is wrong or a count is below its goal. Times are only shown.
"""
import argparse
import os.path
import random
import re
import shutil
import tempfile
from collections import Counter
from contextlib import chdir
from pathlib import Path

from ..base.csource import live_code
from ..base.options import add_build, positive
from ..base.process import MeasureError, execute_or_fail
from ..base.toolchain import Unit, gcc, loading_flags
from ..base.usage import usage_of

HERE = Path(__file__).resolve().parent
ORIGINAL = Path("/usr/include/stb/stb_image.h")
HEADER = Path("stb_image.h")
SEED = 1
PARTS = ["printing", "mutants", "fixes"]
DECODER = """
#define STB_IMAGE_IMPLEMENTATION
#include "stb_image.h"
int main(int count, char **paths) {
    for (int i = 1, width, height, channels; i < count; i++) {
        unsigned char *pixels = stbi_load(paths[i], &width, &height, &channels, 4);
        if (!pixels) return 1;
        for (int k = 0; k < 4 * width * height; k++) printf("%02x", pixels[k]);
    }
}
"""


def decoder() -> Unit:
    return Unit("decode.c", Path.cwd())


def pixels() -> str:
    execute_or_fail(decoder().command("-w", "-o", "decode") + ["-lm"])
    return execute_or_fail(["./decode", *sorted(Path().glob("rgb.*")), "grey.png"])


def show(is_met: bool, text: str) -> bool:
    print("ok  " if is_met else "FAIL", text)
    return is_met


def measure_printing(build: Path, expected: str) -> bool:
    plugin = loading_flags(build, HERE / "bodies.ast")
    listing = execute_or_fail(decoder().command("-fsyntax-only", *plugin))
    bodies = re.findall(r"^@@ (\d+)\n(.*?)\n@@\n(.*?)\n(?=@@ |\Z)", listing, re.M | re.S)
    text = HEADER.read_text()
    line_starts = [0] + [found.end() for found in re.finditer("\n", text)]
    replaced = 0
    for line, written, printed in reversed(bodies):
        if written and printed:
            start = text.index(written, line_starts[int(line) - 1])
            text = text[:start] + printed + text[start + len(written):]
            replaced += 1
    HEADER.write_text(text)
    return all([
        show(replaced >= 0.95 * len(bodies) > 0, f"{replaced} of {len(bodies)} bodies printed"),
        show(pixels() == expected, "the printed file decodes to the same pixels")])


def differs_in_one_place(mutant: Path, line: int) -> bool:
    """Whether all that differs lies within a few lines around the match."""
    old, new = ORIGINAL.read_bytes(), mutant.read_bytes()
    head = len(os.path.commonprefix([old, new]))
    tail = len(os.path.commonprefix([old[head:][::-1], new[head:][::-1]]))
    first, last = (old.count(b"\n", 0, end) + 1 for end in (head, len(old) - tail))
    return old != new and line - 3 <= first <= last <= line + 3


def compiles(mutant: Path) -> bool:
    shutil.copy(mutant, HEADER)
    return decoder().compiles()


def rows_of(path: Path) -> list[list[str]]:
    rows = [line.split("\t") for line in path.read_text().splitlines()[1:]]
    return [row for row in rows if row[2].endswith(HEADER.name)]


def measure_mutants(build: Path, sample_size: int) -> bool:
    directory = Path("mutants")
    seconds = usage_of([build / "astl", "mutate", "--rules", "mutate", "--out", directory,
                        "decode.c"]).clock
    rows = rows_of(directory / "index.tsv")
    kinds = Counter(row[1] for row in rows)
    sample = random.Random(SEED).sample(rows, sample_size)
    compiled = sum(compiles(directory / row[0]) for row in sample)
    local = sum(differs_in_one_place(directory / row[0], int(row[3])) for row in sample)
    print(f"     {seconds:.1f} s in all, GCC included:",
          f"{seconds / len(rows) * 1000:.2f} s for 1,000;",
          len(rows_of(directory / "skipped.tsv")), "matches have no mutant")
    return all([
        show(len(rows) >= 2000 and len(kinds) == 5 and min(kinds.values()) >= 100,
             f"{len(rows)} mutants: {dict(sorted(kinds.items()))}"),
        show(compiled >= 0.99 * sample_size, f"{compiled} of {sample_size} compile"),
        show(local == sample_size, f"{local} of {sample_size} differ in one place")])


def fix(build: Path, rules: str) -> set[int]:
    """Returns the numbers of the lines that changed."""
    before = HEADER.read_text().split("\n")
    execute_or_fail([build / "astl", "fix", "--rules", HERE / rules, "decode.c"], highest_status=1)
    pairs = zip(before, HEADER.read_text().split("\n"), strict=True)
    return {number for number, (old, new) in enumerate(pairs, 1) if old != new}


def count_places() -> int:
    """By a search of the text, which owes nothing to astl."""
    plain = r"(?:^|[;{}(),:]|\belse|\bdo)\s*[A-Za-z_]\w*\s*\+="
    return sum(len(re.findall(plain, line))
               for line in live_code(decoder(), HEADER.name).split("\n"))


def measure_fixes(build: Path, expected: str) -> bool:
    written_out = fix(build, "contract.ast")
    shutil.copy(ORIGINAL, HEADER)
    places = count_places()
    expanded = fix(build, "expand.ast")
    made = places - count_places()
    decodes = pixels() == expected
    contracted = fix(build, "contract.ast")
    others = contracted - expanded
    return all([
        show(made > 50 and made >= 0.9 * places, f"{made} of {places} 'a += b' rewritten"),
        show(decodes, "the fixed file decodes to the same pixels"),
        show(others <= written_out,
             f"the reverse rule changes {len(contracted & expanded)} of those {len(expanded)} "
             f"lines, and {len(others)} that read 'a = a + b' from the start"),
        show(pixels() == expected, "that file decodes to the same pixels too")])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parts", nargs="*", default=PARTS, metavar="PART",
                        help=f"{', '.join(PARTS)} (default: all)")
    parser.add_argument("--sample", type=positive, default=300, help="how many mutants to compile")
    add_build(parser)


def run(options: argparse.Namespace) -> bool:
    build = options.build
    if unknown := set(options.parts) - set(PARTS):
        raise MeasureError(f"no part is called '{unknown.pop()}'")
    results = []
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        Path("decode.c").write_text(DECODER)
        execute_or_fail([gcc(), "-w", HERE / "pictures.c", "-o", "pictures", "-lm"])
        execute_or_fail(["./pictures"])
        shutil.copy(ORIGINAL, HEADER)
        expected = pixels()
        for part in options.parts:
            shutil.copy(ORIGINAL, HEADER)
            if part == "mutants":
                results.append(measure_mutants(build, options.sample))
            else:
                measure = measure_printing if part == "printing" else measure_fixes
                results.append(measure(build, expected))
    return all(results)
