"""How large a table may be, and progress through a large one."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeVar

from shepherd_gui.engine.task import Task
from shepherd_gui.model.problems import InputError

Item = TypeVar("Item")

MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 1_200_000, 20_000, 20_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_UNPACKED_BYTES = 600_000_000  # of one part of a workbook; a million rows take about 400 MB
_STRIDE = 2000


class TooLarge(InputError):
    """A table that is refused only for its size."""


def check_size(rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise TooLarge(f"has more than the limit of {limit:,} {what}")


def watched(items: Sequence[Item], doing: str) -> Iterator[Item]:
    """The items, while the running task hears of progress and can cancel."""
    task = Task.current()

    def batches() -> Iterator[Sequence[Item]]:
        for start in range(0, len(items), _STRIDE):
            if start:
                task.progress(start / len(items), doing)
            else:
                task.check()
            yield items[start : start + _STRIDE]

    return chain.from_iterable(batches())
