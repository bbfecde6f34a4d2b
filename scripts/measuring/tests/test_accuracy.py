"""Planted faults, and the expectations in GCC's tests."""
import unittest

from ..accuracy import analyzer, deletions, recall
from ..base.options import usual_build
from ..base.toolchain import plugin_flags
from .support import ScratchCase

SOUND = """#include <pthread.h>
#include <stdlib.h>
int count(pthread_mutex_t *lock) {
    int *cell = malloc(sizeof *cell);
    if (!cell)
        return -1;
    pthread_mutex_lock(lock);
    *cell = 1;
    pthread_mutex_unlock(lock);
    free(cell);
    return 0;
}
"""


class PlantedFaults(ScratchCase):
    def test_each_kind_changes_its_own_line_only(self):
        changes = {place.kind: [(old.strip(), new.strip()) for old, new
                                in zip(SOUND.split("\n"), place.apply().split("\n")) if old != new]
                   for place in deletions.find(self.unit("a.c", SOUND))}
        self.assertEqual(changes, {"unlock": [("pthread_mutex_unlock(lock);", "0;")],
                                   "free": [("free(cell);", "(void)0;")],
                                   "null-check": [("if (!cell)", "if (0)")]})

    def test_only_the_right_check_finds_a_fault(self):
        plugin = plugin_flags(usual_build(), "memory")
        verdicts = {place.kind: recall.judge(place, plugin)[0]
                    for place in deletions.find(self.unit("a.c", SOUND))}
        self.assertEqual((verdicts["free"], verdicts["unlock"]), (recall.FOUND, recall.MISSED))


class Expectations(unittest.TestCase):
    def test_lines_may_be_relative_or_named(self):
        source = "\n".join([
            'free(p); /* { dg-warning "double-\'free\'" } { dg-line first } */',
            '/* { dg-warning "leak of FILE" "" { xfail *-*-* } .-1 } */',
            '/* { dg-warning "use after" "" { target *-*-* } first } */',
            '/* { dg-warning "something else" } */'])
        self.assertEqual(
            [(wanted.line, wanted.id, wanted.xfail) for wanted in analyzer.expectations(source)],
            [(1, "double-free", False), (1, "resource-leak", True), (1, "use-after-free", False)])
