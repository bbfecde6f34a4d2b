"""What the tests share."""
import io
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from ..base.toolchain import Unit
from ..main import main

FREES_TWICE = "void free(void *);\nvoid drop(void *p) {\n    free(p);\n    free(p);\n}\n"


class ScratchCase(unittest.TestCase):
    """A test with an empty directory of its own."""

    def setUp(self):
        self.scratch = Path(self.enterContext(TemporaryDirectory())).resolve()

    def write(self, name, text):
        path = self.scratch / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def script(self, name, text):
        path = self.write(name, f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path

    def unit(self, name, text):
        path = self.write(name, text)
        return Unit(path.name, path.parent)


def measure(*arguments):
    """The exit status of the command, and all that it prints."""
    output = io.StringIO()
    with redirect_stdout(output), redirect_stderr(output):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as leaving:
            status = int(leaving.code or 0)
    return status, output.getvalue()
