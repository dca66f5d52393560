"""The filled cells of a sheet, and their layout as rows."""

from array import array
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.importing.formats.cells import Cell, Tidied, address
from shepherd_gui.importing.formats.limits import TooLarge, check_size, watched

_ROW_GAP, _COLUMN_GAP = 1000, 100  # of empty ones, beyond which a cell is far from the table
_FEW = 20  # more far cells than this may be a table of their own
_ROOMY = 2_000_000  # cells, blanks and all, that are laid out to reach such a table


class Sheet(NamedTuple):
    rows: list[list[Cell]]  # all of one length
    strays: list[str]  # the addresses of the first far cells that were left out
    stray_count: int


class Book(Protocol):
    shown: dict[str, bool]  # each sheet's title, and whether it is visible
    hides_percent_signs: bool

    def sheet(self, title: str, most: int) -> Sheet:
        """Raises TooLarge as soon as it has found more than `most` filled cells."""


def check_count(count: int, most: int) -> None:
    if count > most:
        raise TooLarge(f"has more than {most:,} filled cells")


def _beyond_the_table(places: NDArray[np.intc], gap: int) -> NDArray[np.bool_]:
    used, counts = np.unique(places, return_counts=True)
    band = np.cumsum(np.diff(used, prepend=used[0]) > gap)
    fullest = np.bincount(band, counts).argmax()
    return np.asarray(places > used[band == fullest][-1])


class Places:
    """Where a sheet's filled cells are."""

    def __init__(self) -> None:
        self.rows, self.columns = array("i"), array("i")

    def survey(self) -> tuple[NDArray[np.bool_], int, int]:
        """Which cells are strays, and the height and width that hold the others."""
        rows, columns = np.asarray(self.rows), np.asarray(self.columns)
        if not len(rows):
            return np.zeros(0, bool), 0, 0
        if min(rows.min(), columns.min()) < 0:
            raise ValueError("a cell lies outside its sheet")
        far = _beyond_the_table(rows, _ROW_GAP)
        far[~far] = _beyond_the_table(columns[~far], _COLUMN_GAP)
        if far.sum() > _FEW and (int(rows.max()) + 1) * (int(columns.max()) + 1) <= _ROOMY:
            far[:] = False
        height, width = int(rows[~far].max()) + 1, int(columns[~far].max()) + 1
        check_size(height, width)
        return far, height, width

    def named(self, far: NDArray[np.bool_]) -> list[str]:
        return [address(self.rows[i], self.columns[i]) for i in np.flatnonzero(far)[:5]]


class FilledCells:
    def __init__(self, most: int) -> None:
        self._most, self._places, self._tidied = most, Places(), Tidied()
        self._values: list[Cell] = []

    def tidy(self, value: Cell) -> Cell:
        return self._tidied[value] if isinstance(value, str) else value

    def expect(self, count: int) -> None:
        check_count(len(self._values) + count, self._most)

    def add(self, row: int, column: int, value: Cell) -> None:
        if (value := self.tidy(value)) != "":
            self._places.rows.append(row)
            self._places.columns.append(column)
            self._values.append(value)

    def laid_out(self) -> Sheet:
        self.expect(0)
        far, height, width = self._places.survey()
        blank: list[Cell] = [""] * width
        rows = [blank] * height
        values = watched(self._values, "Laying out the sheet")
        for row, column, value in zip(self._places.rows, self._places.columns, values, strict=True):
            if row < height and column < width:
                if rows[row] is blank:
                    rows[row] = blank.copy()
                rows[row][column] = value
        return Sheet(rows, self._places.named(far), int(far.sum()))


def percentage(share: float) -> str:
    return f"{100 * share:.15g}%"
