#!/usr/bin/env python3
"""Measure printing, mutants and fixes on stb_image.h, from Debian's libstb-dev.

usage: measure.py [--build DIR] [--sample N] [printing] [mutants] [fixes]

Exits with 1 if a result is wrong or a count is below its goal. Times are only shown.
"""
import argparse
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ORIGINAL = Path("/usr/include/stb/stb_image.h")
HEADER = Path("stb_image.h")
GCC = os.environ.get("GCC", "gcc")
SEED = 1
PARTS = ["printing", "mutants", "fixes"]
DECODER = """
#define STB_IMAGE_IMPLEMENTATION
#include "stb_image.h"
int main(int count, char **paths) {
    for (int i = 1, width, height, channels; i < count; i++) {
        unsigned char *pixels = stbi_load(paths[i], &width, &height, &channels, 4);
        if (!pixels) return 1;
        fwrite(pixels, 4, width * height, stdout);
    }
}
"""


def output(*command: str | Path, allowed: tuple[int, ...] = (0,)) -> bytes:
    done = subprocess.run(command, capture_output=True)
    if done.returncode not in allowed:
        sys.exit(f"{command[0]} ended with {done.returncode}:\n{done.stderr.decode()[:3000]}")
    return done.stdout


def pixels() -> bytes:
    output(GCC, "-w", "decode.c", "-o", "decode", "-lm")
    return output("./decode", *sorted(Path().glob("rgb.*")), "grey.png")


def show(is_met: bool, text: str) -> bool:
    print("ok  " if is_met else "FAIL", text)
    return is_met


def measure_printing(build: Path, expected: bytes) -> bool:
    listing = output(GCC, f"-fplugin={build}/astl.so", f"-fplugin-arg-astl-rules={HERE}/bodies.ast",
                     "-fsyntax-only", "decode.c").decode()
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
    return subprocess.run([GCC, "-w", "-fsyntax-only", "decode.c"],
                          capture_output=True).returncode == 0


def rows_of(path: Path) -> list[list[str]]:
    rows = [line.split("\t") for line in path.read_text().splitlines()[1:]]
    return [row for row in rows if row[2].endswith(HEADER.name)]


def measure_mutants(build: Path, sample_size: int) -> bool:
    directory = Path("mutants")
    start = time.monotonic()
    output(build / "astl", "mutate", "--rules", "mutate", "--out", directory, "decode.c")
    seconds = time.monotonic() - start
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


def compiled_lines() -> dict[int, str]:
    """The header's lines that #if leaves, without comments and directives."""
    lines, number, is_header = {}, 0, False
    text = output(GCC, "-E", "-fdirectives-only", "decode.c").decode()
    text = re.sub(r"//.*|/\*(?s:.*?)\*/", lambda found: "\n" * found[0].count("\n"), text)
    for line in text.split("\n"):
        if marker := re.match(r'# (\d+) "(.*)"', line):
            number, is_header = int(marker[1]), marker[2] == HEADER.name
            continue
        if is_header and not line.lstrip().startswith("#"):
            lines[number] = line
        number += 1
    return lines


def fix(build: Path, rules: str) -> set[int]:
    """Returns the numbers of the lines that changed."""
    before = HEADER.read_text().split("\n")
    output(build / "astl", "fix", "--rules", HERE / rules, "decode.c", allowed=(0, 1))
    pairs = zip(before, HEADER.read_text().split("\n"), strict=True)
    return {number for number, (old, new) in enumerate(pairs, 1) if old != new}


def count_places() -> int:
    """By a search of the text, which owes nothing to astl."""
    plain = r"(?:^|[;{}(),:]|\belse|\bdo)\s*[A-Za-z_]\w*\s*\+="
    return sum(len(re.findall(plain, line)) for line in compiled_lines().values())


def measure_fixes(build: Path, expected: bytes) -> bool:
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=HERE.parent.parent / "build")
    parser.add_argument("--sample", type=int, default=300, help="how many mutants to compile")
    parser.add_argument("parts", nargs="*", default=PARTS)
    options = parser.parse_args()
    build = options.build.resolve()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"no part is called '{unknown.pop()}'")
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        Path("decode.c").write_text(DECODER)
        output(GCC, "-w", HERE / "pictures.c", "-o", "pictures", "-lm")
        output("./pictures")
        shutil.copy(ORIGINAL, HEADER)
        expected = pixels()
        for part in options.parts:
            shutil.copy(ORIGINAL, HEADER)
            if part == "mutants":
                results.append(measure_mutants(build, options.sample))
            else:
                measure = measure_printing if part == "printing" else measure_fixes
                results.append(measure(build, expected))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
