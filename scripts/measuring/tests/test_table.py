"""How findings are matched with a table's rows, and how tables are stored."""
from dataclasses import replace

from ..base.process import MeasureError
from ..corpus.sampling import drawn
from ..corpus.table import HEAD, Row, compare, read_table, write_table
from .support import ScratchCase

FOUND = Row("a.c", 7, 3, "memory-leak", "f", "'p' is leaked", "0123abcd")
LABELLED = replace(FOUND, verdict="true", cause="the error path returns early")


class Tables(ScratchCase):
    def test_other_words_and_another_column_keep_the_label(self):
        comparison = compare([LABELLED], [replace(FOUND, column=9, message="'p' is lost")])
        self.assertEqual((comparison.new, comparison.gone, len(comparison.changed)), ([], [], 1))
        self.assertEqual(comparison.current, [replace(LABELLED, column=9, message="'p' is lost")])

    def test_another_line_or_id_is_another_finding(self):
        for other in replace(FOUND, line=8), replace(FOUND, id="resource-leak"):
            comparison = compare([LABELLED], [other])
            self.assertEqual((comparison.new, comparison.gone), ([other], [LABELLED]))

    def test_a_label_is_no_change(self):
        self.assertEqual(compare([LABELLED], [FOUND]).changed, [])

    def test_of_two_on_a_line_the_right_one_is_gone(self):
        second = replace(LABELLED, message="'q' is leaked", verdict="false")
        comparison = compare([LABELLED, second], [replace(second, column=4)])
        self.assertEqual(comparison.gone, [LABELLED])
        self.assertEqual([row.verdict for row in comparison.current], ["false"])

    def test_a_second_copy_is_new(self):
        self.assertEqual(compare([LABELLED], [FOUND, FOUND]).new, [FOUND])

    def test_what_is_written_is_read_again(self):
        rows = [LABELLED, replace(FOUND, line=10, function="")]
        write_table(self.scratch / "t.tsv", reversed(rows))
        self.assertEqual(read_table(self.scratch / "t.tsv"), rows)

    def test_a_wrong_row_is_named(self):
        start = "a.c\t7\t3\tmemory-leak\tf\twords\t0123abcd"
        for row, complaint in [(f"{start}\tmaybe\twhy", "'maybe' is none of"),
                               (f"{start}\tfalse", "a verdict needs a cause"), ("a.c", "")]:
            with self.assertRaisesRegex(MeasureError, f"t.tsv:2: {complaint}"):
                read_table(self.write("t.tsv", f"{HEAD}\n{row}\n"))

    def test_a_new_name_displaces_at_most_one_of_a_sample(self):
        names = [f"{number}.c" for number in range(100)]
        sample = set(drawn(names, 10, seed=1))
        self.assertEqual(len(sample), 10)
        self.assertLessEqual(len(sample - set(drawn(["new.c", *names], 10, seed=1))), 1)
        self.assertNotEqual(sample, set(drawn(names, 10, seed=2)))
