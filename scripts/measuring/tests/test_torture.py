"""The choice of GCC's tests. testsuite/torture/verdicts.sh tests the verdicts."""
from ..torture import parts
from .support import ScratchCase


class Samples(ScratchCase):
    def everything(self):
        for number in range(20):
            self.write(f"gcc.c-torture/compile/{number}.c", "")
            self.write(f"g++.dg/torture/{number}.C", "")
        return [case for name in ("c", "c++") for case in parts.cases(self.scratch, name, None, 1)]

    def test_a_total_counts_files_over_all_parts(self):
        chosen = parts.drawn(self.everything(), 25, seed=1)
        self.assertEqual(len({case.file for case in chosen}), 25)
        self.assertEqual(len(chosen), 50)
        self.assertEqual({case.part for case in chosen}, {"c", "c++"})

    def test_the_seed_alone_decides(self):
        cases = self.everything()
        self.assertEqual(set(parts.drawn(cases, 5, 1)), set(parts.drawn(cases[::-1], 5, 1)))
        self.assertNotEqual(parts.drawn(cases, 5, 1), parts.drawn(cases, 5, 2))

    def test_options_for_one_target_are_dropped(self):
        source = self.write("a.c", '/* { dg-options "-fwrapv -fdump-tree-all -Wall" } */\n'
                                   '/* { dg-options "-msse" { target i?86-*-* } } */\n')
        self.assertEqual(parts.own_options(source), ["-fwrapv"])
