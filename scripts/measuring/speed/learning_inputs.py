"""The edits and the generated sources of the benchmark of learning."""
from dataclasses import dataclass
from pathlib import Path

from ..base.process import MeasureError
from ..base.toolchain import Unit
from .growth_inputs import HEADER

FUNCTIONS_IN_A_UNIT = 500
CALLED_GROUPS = 5


@dataclass(frozen=True)
class Edit:
    title: str
    replacement: str
    changes_summary: bool


@dataclass(frozen=True)
class Site:
    """A statement, and what to put in its place."""
    project: str
    file: str
    function: str
    statement: str
    edits: tuple[Edit, ...]

    def edited(self, text: str, edit: Edit) -> str:
        """The statement is the first of its kind after the function's name."""
        before, name, rest = text.partition(f"{self.function}(")
        if self.statement not in rest:
            raise MeasureError(f"{self.file} has no '{self.statement}' in {self.function}")
        return before + name + rest.replace(self.statement, edit.replacement, 1)


def site_of(project: str, file: str, function: str, release: str) -> Site:
    return Site(project, file, function, release, (
        Edit("Keeps the summary", f"{{ int steps = 0; steps++; }}\n{release}", False),
        Edit("Changes the summary", "", True)))


# Much of curl calls this function, so a new summary of it has far to go.
SITE = site_of("curl", "lib/dynbuf.c", "Curl_dyn_free", "Curl_safefree(s->bufr);")

TYPE = "struct box { pthread_mutex_t lock; int count; };\n"
# A group of functions, each with a summary of another kind. '@' is the group's number.
GROUP = (
    ("struct box *box@_new(void)", "return malloc(sizeof(struct box) + @);"),
    ("void box@_free(struct box *box)", "free(box);"),
    ("void box@_lock(struct box *box)", "pthread_mutex_lock(&box->lock);"),
    ("void box@_unlock(struct box *box)", "pthread_mutex_unlock(&box->lock);"),
    ("int box@_read(struct box *box, int *out)",
     "if (box->count < @) return -1; *out = box->count; return 0;"),
)
CALLER = """
int use@(void) {
    int value;
    struct box *box = box@_new();
    if (!box)
        return -1;
    box@_lock(box);
    if (box@_read(box, &value) != 0)
        value = 0;
    box@_unlock(box);
    box@_free(box);
    return value;
}
"""
# A fault that only the summaries show, to prove that they are read.
PROBE = "void probe(void) { struct box *box = box0_new(); box0_free(box); box0_free(box); }\n"


def write_library(directory: Path, count: int) -> list[Unit]:
    """With `count` external functions."""
    def definition(index: int) -> str:
        head, body = GROUP[index % len(GROUP)]
        return f"{head} {{ {body} }}\n".replace("@", str(index // len(GROUP)))

    units: list[Unit] = []
    for first in range(0, count, FUNCTIONS_IN_A_UNIT):
        units.append(Unit(f"library{len(units)}.c", directory))
        indexes = range(first, min(first + FUNCTIONS_IN_A_UNIT, count))
        units[-1].path.write_text(HEADER + TYPE + "".join(map(definition, indexes)))
    return units


def client(count: int) -> str:
    """A small, correct file that calls functions from all over a library of `count`."""
    text = "".join(f"{head};\n" for head, _ in GROUP) + CALLER
    groups = {count // len(GROUP) * step // CALLED_GROUPS for step in range(CALLED_GROUPS)}
    return "struct box;\n" + "".join(text.replace("@", str(group)) for group in sorted(groups))
