"""The benchmark of learning, on a small project that stands in for curl and for Linux."""
import shutil
from unittest import mock

from ..base import debian
from ..base.toolchain import Unit
from ..corpus import fetching
from ..corpus.projects import PROJECTS, Project
from ..corpus.recipes import Kbuild, Make
from ..corpus.workspace import prepared, resized
from ..sets import kernel
from ..speed import learning, learning_inputs
from .support import ScratchCase, measure

FILES = {
    "drop.c": '#include "drop.h"\nvoid drop(int *p) {\n    free(p);\n    (void)0;\n}\n',
    "use.c": '#include "drop.h"\nvoid use(void) { drop(malloc(4)); }\n',
    "include/drop.h": "#include <stdlib.h>\nvoid drop(int *);\n",
    "Makefile": "CFLAGS = -I$(CURDIR)/include\ntiny: drop.o use.o\n\t$(CC) -o $@ $^\n"
                "headers:\n",
    **{f"fs/{index}.c": f"int f{index}(void) {{ return 0; }}\n" for index in range(11)},
    "fs/generated.c": '#include "absent.h"\n',
    "fs/bundled.c": "",
    "tools/other.c": "",
}


def kbuild_units(tree):
    return [Unit(name, tree) for name in FILES if name.endswith(".c")]


class Learning(ScratchCase):
    def setUp(self):
        super().setUp()
        self.cache = self.scratch / "cache"
        for name, text in FILES.items():
            self.write(f"package/{name}", text)
        self.enterContext(mock.patch.dict(
            PROJECTS, tiny=Project("tiny", "1", Make()),
            linux=Project("linux", "1", Kbuild((("fs", 3),), ("fs/bundled",), "headers"))))
        self.enterContext(mock.patch.object(debian, "missing", lambda _: []))
        for name in "unpack_source", "unpack_linux":
            self.enterContext(mock.patch.object(
                fetching, name, lambda *given: shutil.copytree(self.scratch / "package", given[3])))
        self.enterContext(mock.patch.object(kernel, "unbuilt_units", kbuild_units))
        self.enterContext(mock.patch.object(kernel, "configure", lambda tree: [
            unit for unit in kbuild_units(tree) if unit.file != "fs/generated.c"]))

    def expect(self, status, pattern, part, *arguments):
        result = measure("learning", "--cache", self.cache, "-j1", "--parts", part, *arguments)
        self.assertRegex(result[1], pattern)
        self.assertEqual(result[0], status, result[1])

    def expect_of_edit(self, status, pattern, function, statement):
        site = learning_inputs.site_of("tiny", "drop.c", function, statement)
        with mock.patch.object(learning_inputs, "SITE", site):
            self.expect(status, pattern, "edit", "--rounds", 1)

    def corpus(self):
        return {path: path.read_bytes() for path in self.cache.rglob("*") if path.is_file()}

    def test_cold(self):
        self.expect(0, r"\| tiny \| 2 \|.*\n\| All \| 2 \|.*\nin all: [\d.]+ \(target: at most 2",
                    "cold", "--projects", "tiny")

    def test_a_unit_that_fails_is_a_fault(self):
        prepared(["tiny"], self.cache, False)
        self.write("cache/projects/tiny/source/use.c", "not C")
        self.expect(1, "FAILED tiny: .*use.c", "cold", "--projects", "tiny")

    def test_scale_leaves_the_corpus_alone_and_marks_a_miss(self):
        prepared(["linux"], self.cache, False)
        before = self.corpus()
        with mock.patch.object(learning, "MOST_MEGABYTES", 1):
            self.expect(0, r"\| 1 \|.*\n\| 10 \|.*\nlargest process: [1-9]\d+ MB .*MISSED",
                        "scale", "--files", 10)
        self.assertEqual(self.corpus(), before)

    def test_a_larger_draw_holds_that_of_the_corpus_and_only_usable_files(self):
        (linux,) = prepared(["linux"], self.cache, False)
        self.assertLess(set(linux.units), set(resized(linux, 4, seed=2).units))
        self.assertEqual({unit.file for unit in resized(linux, 11, seed=1).units},
                         {f"fs/{index}.c" for index in range(11)})
        self.expect(2, "linux has only 11 units, not 12", "scale", "--files", 12)

    def test_edits_are_made_in_a_copy(self):
        prepared(["tiny"], self.cache, False)
        before = self.corpus()
        self.expect_of_edit(0, r"Keeps the summary.*\n.*Changes the summary.*\n.* 2 units",
                            "drop", "free(p);")
        self.assertEqual(self.corpus(), before)

    def test_an_edit_must_do_what_it_says(self):
        self.expect_of_edit(2, "'Changes the summary' does not do that", "drop", "(void)0;")
        self.expect_of_edit(2, "drop.c has no .* in drop", "drop", "free(q);")

    def test_reading(self):
        self.expect(0, r"summaries of 503 functions.*(\ncalling .* -?[\d.]+ ms later.*){2}",
                    "reading", "--functions", 503, "--compiles", 2)

    def test_sizes_that_are_too_small(self):
        self.expect(2, "at least 10", "scale", "--files", 9)
        self.expect(2, "at least 5 functions", "reading", "--functions", 4)
