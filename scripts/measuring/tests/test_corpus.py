"""The corpus's subcommands, on a small project that stands in for a source package."""
import shutil
import unittest
from dataclasses import replace
from unittest import mock

from ..base import debian
from ..base.options import usual_build
from ..base.process import ENVIRONMENT, MeasureError
from ..corpus import command, fetching
from ..corpus.projects import PROJECTS, Project
from ..corpus.recipes import CMake, Make, Meson, Recipe
from ..corpus.table import UNLABELLED, read_table, write_table
from .support import FREES_TWICE, ScratchCase, measure

FILES = {
    "drop.c": FREES_TWICE,
    "sound.c": '#include "sound.h"\nint sound(void) { return VALUE; }\n',
    "sound.h": "#include <stddef.h>\nint sound(void);\n",
    "bundled/copy.c": FREES_TWICE,
    "Makefile": "CFLAGS = -MMD -DVALUE='1 + 1'\n"
                "tiny: drop.o sound.o bundled/copy.o\n\t$(CC) -o $@ $^\n",
    "CMakeLists.txt": "project(tiny C)\nadd_definitions(-DVALUE=2)\n"
                      "add_library(one STATIC drop.c sound.c)\nadd_library(two SHARED drop.c)\n",
    "meson.build": "project('tiny', 'c')\n"
                   "library('tiny', 'drop.c', 'sound.c', c_args: '-DVALUE=2')\n",
}


class TinyProject(ScratchCase):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(f"package/{name}", text)
        self.enterContext(mock.patch.dict(
            PROJECTS, tiny=Project("tiny", "1", Make(), left_out="bundled/*")))
        self.enterContext(mock.patch.object(debian, "missing", lambda _: []))
        self.unpack = self.enterContext(mock.patch.object(
            fetching, "unpack_source",
            side_effect=lambda *arguments: shutil.copytree(self.scratch / "package", arguments[3])))
        self.table = self.scratch / "tables/tiny.tsv"

    def on_project(self, *arguments):
        return measure(*arguments, "--cache", self.scratch / "cache", "tiny")

    def expect(self, status, pattern, *arguments):
        result = self.on_project("corpus", "--tables", self.table.parent, *arguments)
        self.assertRegex(result[1], pattern)
        self.assertEqual(result[0], status, result[1])

    def edit_table(self, **changes):
        write_table(self.table, [replace(row, **changes) for row in read_table(self.table)])

    def edit_source(self, name, text):
        self.write(f"cache/projects/tiny/source/{name}", text)

    def test_a_finding_is_new_then_unlabelled_then_gone(self):
        self.expect(1, r"(?m)^NEW tiny/drop.c:4:5: .* \[double-free\]$")
        self.expect(0, "1 passed, 0 failed", "--update")
        self.assertEqual([(row.file, row.function, row.verdict) for row in read_table(self.table)],
                         [("drop.c", "drop", UNLABELLED)])
        self.expect(0, "(?m)^unlabelled tiny/drop.c:4:5", "--exact")
        self.edit_table(verdict="true", cause="plain to see")
        self.edit_source("drop.c", "")
        self.expect(1, r"GONE tiny/drop.c:4:5: .*\(was true: plain to see\)")
        self.assertEqual(self.unpack.call_count, 1)

    def test_other_words_fail_only_the_exact_mode(self):
        self.expect(0, "NEW", "--update")
        self.edit_table(message="older words", verdict="true", cause="plain to see")
        self.expect(0, "1 passed")
        self.expect(1, "CHANGED tiny/drop.c:4:5.*\n.*older words", "--exact")
        self.expect(0, "1 passed", "--update")
        self.expect(0, "1 passed", "--exact")
        self.assertEqual(read_table(self.table)[0].cause, "plain to see")

    def test_another_path_fails_the_exact_mode(self):
        self.expect(0, "NEW", "--update")
        self.edit_source("drop.c", FREES_TWICE.replace("    free", " free", 1))
        self.expect(1, "its path, extent or fingerprint differs", "--exact")

    def test_the_table_does_not_depend_on_the_cache(self):
        self.expect(0, "NEW", "--update")
        status, output = measure("corpus", "--exact", "--tables", self.table.parent,
                                 "--cache", self.scratch / "elsewhere", "tiny")
        self.assertEqual(status, 0, output)

    def test_a_unit_that_does_not_compile_fails_and_keeps_its_rows(self):
        self.expect(0, "NEW", "--update")
        self.edit_source("drop.c", "not C")
        self.expect(1, "FAILED tiny: .*drop.c' was not checked", "--update")
        self.assertEqual(len(read_table(self.table)), 1)

    def test_a_function_over_the_budget_is_always_shown(self):
        self.expect(0, r"NEW tiny/drop.c:2:.*\[skipped\]", "--update", "--check-options=--budget 1")
        self.expect(0, "(?m)^skipped tiny/drop.c:2:", "--check-options=--budget 1")

    def test_a_sample_misses_only_its_own_findings(self):
        self.expect(0, "NEW", "--update")
        self.edit_source("drop.c", "")
        statuses = {self.on_project("corpus", "--tables", self.table.parent, "--sample", 1,
                                    "--seed", seed)[0] for seed in range(6)}
        self.assertEqual(statuses, {0, 1})

    def test_each_build_system_gives_each_source_once(self):
        recipes: list[Recipe] = [CMake(), Meson()]
        for count, recipe in enumerate(recipes, 1):
            PROJECTS["tiny"] = Project("tiny", "1", recipe)
            self.expect(1, r"\| tiny \| 2 \| 1 \|(.*\|){8} 0 \| \d+ s")
            self.assertIn("| tiny | 2 | 7 |", self.on_project("corpus-size")[1])
            self.assertEqual(self.unpack.call_count, count)

    def test_size_counts_own_headers_only(self):
        self.assertIn("| tiny | 2 | 7 | 2 | 9 |", self.on_project("corpus-size")[1])

    @unittest.skipUnless(shutil.which("valgrind"), "needs valgrind")
    def test_a_build_takes_as_many_instructions_as_itself(self):
        status, output = self.on_project("instructions", "--sample", 1, "--before", usual_build(),
                                         "--tool", "cachegrind")
        self.assertEqual(status, 0, output)
        self.assertRegex(output, r"ratio: (1\.00|0\.99)\d\d in all")


class Pins(ScratchCase):
    def test_a_pin_that_is_gone_is_explained(self):
        self.script("apt-cache", "echo 'tiny | 1.1-2 | somewhere Sources'")
        with mock.patch.dict(ENVIRONMENT, PATH=str(self.scratch)), self.assertRaisesRegex(
                MeasureError, "tiny is pinned at 1.0-1, which apt does not offer; it has 1.1-2"):
            fetching.download(["source"], (), "tiny", "1.0-1", self.scratch)

    def test_the_committed_tables_are_those_of_the_projects(self):
        tables = {path.stem: read_table(path) for path in command.TABLES.glob("*.tsv")}
        self.assertEqual(tables.keys(), PROJECTS.keys())
