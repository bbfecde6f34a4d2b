"""Whole subcommands, on a set of one file in place of zlib."""
from ..base.options import usual_build
from ..base.toolchain import gcc
from ..main import SUBCOMMANDS, command_line
from ..sets import catalog
from ..speed import bench
from .support import FREES_TWICE, ScratchCase, measure


class Subcommands(ScratchCase):
    def setUp(self):
        super().setUp()
        catalog.write_manifest(self.scratch / "zlib", [self.unit("zlib/drop.c", FREES_TWICE)])

    def on_set(self, *arguments):
        return measure(*arguments, "--cache", self.scratch, "zlib")

    def beside(self, wrapper):
        other = self.script("other-gcc", wrapper.replace("GCC", gcc()))
        return self.on_set("compilers", f"--pair={gcc()}={usual_build()}",
                           f"--pair={other}={usual_build()}")

    def test_each_has_help(self):
        for name in SUBCOMMANDS:
            status, output = measure(name, "--help")
            self.assertEqual(status, 0)
            self.assertIn(f"usage: measure {name}", output)

    def test_the_steps_of_the_benchmark_get_its_build(self):
        steps = bench.steps(command_line().parse_args(["bench", "--build", str(self.scratch)]))
        self.assertEqual({options.build for _, options in steps}, {self.scratch})

    def test_an_unknown_set_is_an_error(self):
        status, output = measure("findings", "--cache", self.scratch, "nothing")
        self.assertEqual(status, 2)
        self.assertIn("no set named 'nothing'", output)

    def test_findings(self):
        status, output = self.on_set("findings")
        self.assertEqual(status, 0)
        self.assertIn("total: 1 files, 5 lines, 0 failed, 0 over budget, 1 findings", output)

    def test_cost(self):
        status, output = self.on_set("cost", "--rounds", "1")
        self.assertEqual(status, 0)
        self.assertRegex(output, r"\| zlib \| 1 \| [\d.]+ s \| [\d.]+ \| none \| .*drop\.c")

    def test_compilers_that_agree(self):
        status, output = self.beside('exec GCC "$@"')
        self.assertEqual(status, 0)
        self.assertEqual(output.count("O2: 1 identical"), 2)

    def test_a_compiler_that_loses_a_finding(self):
        status, output = self.beside('exec GCC -Dfree=keep "$@"')
        self.assertEqual(status, 1)
        self.assertIn("GONE zlib/drop.c:4: double-free", output)

    def test_a_plugin_that_changes_the_object(self):
        status, output = self.beside('case "$*" in *-fplugin*) set -- -Ddrop=other "$@";; esac\n'
                                     'exec GCC "$@"')
        self.assertEqual(status, 1)
        self.assertIn("DIFFERENT O2 zlib/drop.c", output)
