"""Processes, compilers and the reading of C text."""
import os
import unittest
from pathlib import Path
from unittest import mock

from ..base import csource, findings, usage
from ..base.process import MeasureError, execute_or_fail
from ..base.toolchain import Compilers, Unit
from .support import ScratchCase


class Processes(ScratchCase):
    def test_a_failure_shows_the_output(self):
        with self.assertRaisesRegex(MeasureError, "ended with 3:\nsorry"):
            execute_or_fail(["sh", "-c", "echo sorry >&2; exit 3"])

    def test_a_signal_fails_whatever_status_is_allowed(self):
        self.assertEqual(usage.usage_of(["sh", "-c", "echo a; exit 1"], None, 1).output, "a\n")
        with self.assertRaises(MeasureError):
            usage.usage_of(["sh", "-c", "kill $$"], None, 1)

    def test_the_order_rotates_but_the_columns_stay(self):
        commands = [["sh", "-c", f"printf {name} | tee -a order"] for name in "abc"]
        rows = usage.side_by_side(commands, 2, directory=self.scratch)
        self.assertEqual((self.scratch / "order").read_text(), "abcbca")
        self.assertEqual([cell.output for cell in usage.medians(rows)], ["aa", "bb", "cc"])


class CompilerNames(unittest.TestCase):
    def test_a_relative_path_holds_in_any_directory(self):
        with mock.patch.dict(os.environ, GCC="bin/gcc", GXX="g++-11"):
            compilers = Compilers.from_environment()
        self.assertEqual(compilers.for_file("a.c"), os.path.abspath("bin/gcc"))
        self.assertEqual(compilers.for_file("a.C"), "g++-11")

    def test_only_the_last_part_of_a_path_changes_for_cxx(self):
        self.assertEqual(Compilers.beside("/gcc-16/bin/arm-gcc-16").gxx, "/gcc-16/bin/arm-g++-16")


class Text(ScratchCase):
    def test_live_code_keeps_only_what_is_compiled(self):
        text = '#if 0\nint dead;\n#endif\nchar *s = "}"; // {\nint f(void) { return 1; }\n'
        code = csource.live_code(self.unit("a.c", text))
        self.assertEqual(len(code), len(text))
        self.assertEqual(" ".join(code.split()), "char *s = ; int f(void) { return 1; }")
        self.assertEqual([code[start:end] for start, end in csource.function_bodies(code)],
                         ["{ return 1; }"])


class Diagnostics(unittest.TestCase):
    def test_a_finding_in_a_macro_stands_at_the_use(self):
        (finding,) = findings.parse(Unit("a.c", Path("/src")), "\n".join([
            "../m.h:1:9: warning: 'p' is freed twice [astl:double-free]",
            "a.c:7:3: note: in expansion of macro 'DROP'",
            "a.c:6:3: note: (1) 'p' is freed here",
            "a.c:9:1: warning: unused variable 'n' [-Wunused-variable]",
            "a.c:9:1: note: declared here"]))
        self.assertEqual((finding.id, finding.message.path), ("double-free", Path("/m.h")))
        self.assertEqual((finding.place.path, finding.place.line), (Path("/src/a.c"), 7))
        self.assertEqual([note.line for note in finding.notes], [6])
