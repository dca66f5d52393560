"""The copies of imported tables that a project keeps."""

from collections.abc import Sequence
from dataclasses import replace

from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.model.field_data import MAX_STORED_CHARACTERS

_EXCERPT_ROWS, _EXCERPT_CHARACTERS = 200, 20_000


def _cells(table: Table) -> int:
    return len(table.rows) * table.width


def _excerpt(table: Table) -> str:
    text = replace(table, rows=table.rows[:_EXCERPT_ROWS]).as_text()[:_EXCERPT_CHARACTERS]
    whole_lines = text[: text.rfind("\n") + 1]
    return f"{whole_lines}# Only the start is stored. The table has {len(table.rows)} rows.\n"


def stored_texts(tables: Sequence[Table], findings: Findings) -> list[str]:
    """The smallest are kept whole while there is room, so that the project can be saved."""
    room, texts = MAX_STORED_CHARACTERS, [""] * len(tables)
    for index, table in sorted(enumerate(tables), key=lambda each: _cells(each[1])):
        # Each cell takes at least its separator.
        if _cells(table) <= room and len(text := table.as_text()) <= room:
            texts[index], room = text, room - len(text)
        else:
            texts[index] = _excerpt(table)
            findings.warnings.append(
                f"{table.name} is too large to store in the project, which keeps the stock made "
                "from it and its first rows. Keep the file itself."
            )
    return texts
