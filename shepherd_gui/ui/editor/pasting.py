"""Cells pasted into the life table, sorted into its columns by their headings."""

import re
from dataclasses import dataclass

from shepherd_gui.importing.formats.cells import age_of
from shepherd_gui.importing.options import ROLE_NAMES
from shepherd_gui.importing.tables.survey import guess_roles
from shepherd_gui.model.number_text import plain_text, quantity_among, reading, typed_number
from shepherd_gui.model.problems import InputError

_INSTEAD = "Use Edit ▸ Paste table outside the life table, which converts it."


@dataclass(frozen=True)
class Pasted:
    rows: list[list[str]]
    roles: list[str] | None = None  # of each column, if there were headings to follow
    ignored: tuple[str, ...] = ()


def in_plain_numbers(rows: list[list[str]], together: bool) -> tuple[list[list[str]], str]:
    """The cells as they are understood, and a note if one could be read another way.

    Cells that were copied `together` share their decimal mark.
    """
    cells = [cell for row in rows for cell in row]
    quantity = quantity_among(cells if together else [])
    plain = [[plain_text(cell, quantity) for cell in row] for row in rows]
    doubted = (c for c in cells if "%" not in c and reading(c, quantity) not in ("", c))
    cell = next(doubted, "")
    return plain, cell and f"{cell} was read as {plain_text(cell, quantity)}."


def read_paste(text: str, wanted: set[str], first_age: int) -> Pasted:
    lines = [line for line in text.splitlines() if line.strip()]
    words = lines and not re.search(r"\d", lines[0])
    gap = (
        "\t"
        if "\t" in text
        else ";"
        if ";" in text
        else ","
        if words and "," in lines[0]
        else "\t"  # one column, whatever spaces its numbers hold
        if all(isinstance(typed_number(line), float) for line in lines[1:] or lines)
        else r"(?<=\S),? +(?=[^\s%])"
    )
    rows = [[cell.strip() for cell in re.split(gap, line)] for line in lines]
    if len(rows) < 2 or any(isinstance(typed_number(cell), float) for cell in rows[0]):
        return Pasted(rows)
    headings, rows = rows[0], [row + [""] * len(rows[0]) for row in rows[1:]]
    roles = guess_roles([*headings])
    if not roles:
        return Pasted([row[: -len(headings)] for row in rows])
    others = [
        role
        for role in ("survivorship", "count", "death_share", "mortality", "total_mortality")
        if role in roles
    ]
    if (others and "survival" not in roles) or not roles.keys() & wanted:
        found = ROLE_NAMES[[*others, *roles][0]]
        raise InputError(f"the life table has no column for “{found}”. {_INSTEAD}")
    ages = [age_of(row[roles["age"]]) for row in rows] if "age" in roles else []
    if any(age not in (None, expected) for expected, age in enumerate(ages, first_age)):
        raise InputError(
            f"its ages do not run from {first_age} upwards, as the life table's do. {_INSTEAD}"
        )
    used = {role: column for role, column in roles.items() if role in wanted}
    ignored = (
        h for c, h in enumerate(headings) if h and c not in (*used.values(), roles.get("age"))
    )
    cells = [[_share(row[column], headings[column]) for column in used.values()] for row in rows]
    return Pasted(cells, list(used), tuple(ignored))


def _share(cell: str, heading: str) -> str:
    bare = "%" in heading and "%" not in cell and isinstance(typed_number(cell), float)
    return f"{cell}%" if bare else cell
