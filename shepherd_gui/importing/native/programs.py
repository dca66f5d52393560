"""Which program saved a file. A new format is one module, and one line here."""

from pathlib import Path
from typing import Protocol

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.native import asap, r_objects, stock_synthesis

_HEAD_BYTES = 4096


class Program(Protocol):
    def claims(self, name: str, head: bytes) -> bool: ...

    def read(self, path: Path, task: Task) -> list[Table]:
        """Each table names its `stock` if the file holds stocks."""


PROGRAMS: tuple[Program, ...] = (stock_synthesis, asap, r_objects)


def program_of(path: Path) -> Program | None:
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:  # reading it as a table will say why
        return None
    return next((program for program in PROGRAMS if program.claims(path.name, head)), None)
