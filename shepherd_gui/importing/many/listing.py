"""A table with a row for each stock: its longer name, its group, and what its import needs."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.importing.findings import listed
from shepherd_gui.importing.formats.cells import (
    Cell,
    cell_text,
    is_missing,
    is_number,
    key_of,
    readings,
)
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.stocks import NAMING
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError

# Each part's headings, the most trusted first.
_HEADINGS = {
    "label": "label longname stocklong stockdescription stockname name commonname commname",
    "group": "group region ecoregion expertgroup guild area family species",
    "fbar": "fbar fbarages fages",
    "youngest": "minfbar fbarmin",
    "oldest": "maxfbar fbarmax",
    "recruit_age": "recruitage recruitmentage recage rage rageyr ageatrecruitment",
    "b_lim": "blim",
    "b_trigger": "btrigger msybtrigger btrig",
}
_AMOUNTS = "youngest", "oldest", "recruit_age", "b_lim", "b_trigger"


@dataclass(frozen=True)
class Listing:
    name: str = ""
    rows: dict[str, dict[str, Cell]] = field(default_factory=dict)  # by stock, in lower case
    headings: dict[str, str] = field(default_factory=dict)  # of the parts that it gives
    unused: tuple[str, ...] = ()
    decimal: str = "."

    def cells(self, stock: str) -> dict[str, Cell] | None:
        """A stock with several assessments has their purposes in brackets."""
        key = stock.casefold()
        return self.rows.get(key, self.rows.get(key.rpartition(" (")[0]))

    def about(self, stock: str) -> dict[str, Any]:
        about: dict[str, Any] = {}
        for part, cell in (self.cells(stock) or {}).items():
            about[part] = self._amount(part, cell) if part in _AMOUNTS else cell_text(cell)
        if ends := [about.pop(end) for end in ("youngest", "oldest") if end in about]:
            about["fbar"] = ends
        return about

    def _amount(self, part: str, cell: Cell) -> float:
        if not is_number(cell):
            raise InputError(f'{self.name}: its {self.headings[part]}, "{cell}", is not a number')
        found = readings(cell) if isinstance(cell, str) else {".": cell}
        return found.get(self.decimal, next(iter(found.values())))


def _decimal_mark(cells: Sequence[Cell]) -> str:
    """That of any number which can be read in one way alone; else the point, as in 59,730."""
    sure = (next(iter(r)) for c in cells if isinstance(c, str) and len(r := readings(c)) == 1)
    return next(sure, ".")


def read_listing(table: Table, group: str | None) -> Listing:
    rows = table.read().rows
    names = (*NAMING, "name", "code", "id", "assessment", "folder")
    header = next((i for i, row in enumerate(rows[:60]) if set(map(key_of, row)) & {*names}), None)
    if header is None:
        raise InputError(f'{table.name}: needs a column of stocks, headed such as "stock"')
    headings = list(map(cell_text, rows[header]))
    keys = {key_of(heading): column for column, heading in reversed(list(enumerate(headings)))}
    long_names = _HEADINGS["label"].split()
    stock = keys.pop(min((n for n in names if n in keys), key=lambda n: n in long_names))
    if "stock" in keys and key_of(headings[stock]) == "assessid":
        stock = keys.pop("stock")
    wanted = _HEADINGS | ({"group": key_of(group)} if group else {})
    columns = {
        part: found[0]
        for part, known in wanted.items()
        if (found := [keys[key] for key in known.split() if key in keys])
    }
    if group and "group" not in columns:
        raise InputError(f'{table.name}: has no column "{group}"; {did_you_mean(group, headings)}')
    by_stock: dict[str, dict[str, Cell]] = {}
    for number, row in enumerate(rows[header + 1 :], header + 2):
        cells = {part: row[column] for part, column in columns.items()}
        cells = {part: cell for part, cell in cells.items() if not is_missing(cell)}
        if (name := cell_text(row[stock])) and by_stock.setdefault(name.casefold(), cells) != cells:
            raise InputError(f'{table.name}: row {number} gives "{name}" again, with other values')
    amounts = [own[part] for own in by_stock.values() for part in _AMOUNTS if part in own]
    unused = (h for c, h in enumerate(headings) if h and c not in (stock, *columns.values()))
    named = {part: headings[column] for part, column in columns.items()}
    return Listing(table.name, by_stock, named, tuple(unused), _decimal_mark(amounts))


def account_of(listing: Listing) -> str:
    unused = f" Not used from it: {listed(listing.unused)}." * bool(listing.unused)
    return f"{listing.name} gives {listed(listing.headings.values(), 8) or 'nothing'}.{unused}"
