"""The life table as a grid that takes a paste from a spreadsheet."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
)

from shepherd_gui.model.base import value_at
from shepherd_gui.model.number_text import RATE, number_text, typed_number
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError, KeyPath, Problem
from shepherd_gui.ui.editor.controls import Control, Data, key_path
from shepherd_gui.ui.editor.grid import Grid, mark_cells
from shepherd_gui.ui.editor.pasting import in_plain_numbers, read_paste
from shepherd_gui.ui.widgets.basics import configured, plain_label


@dataclass(frozen=True)
class _Column:
    path: KeyPath
    name: str
    heading: str
    tooltip: str
    optional: bool = False


_COLUMNS = (
    _Column(
        key_path("model.survival"),
        "Survival",
        "Survival\ns",
        "The share of the class that survives a year without fishing, from 0 to 1. For the last "
        "age class this is the plus group's survival: leave 0 if nobody lives longer.",
    ),
    _Column(
        key_path("model.fecundity"),
        "Fecundity",
        "Fecund.\nb",
        "Fecundity: newborns per head per year.",
    ),
    _Column(
        key_path("model.duration"), "Duration", "Years\nin stage", "How many years the stage lasts."
    ),
    _Column(
        key_path("model.fishing.selectivity"),
        "Selectivity",
        "Select-\nivity",
        "How exposed the class is to fishing: its mortality is F times this. Blank means 1.",
        True,
    ),
    _Column(
        key_path("model.weight"),
        "Weight",
        "Weight",
        "Weight per head, for yield and spawning stock. Blank means 1.",
        True,
    ),
    _Column(
        key_path("model.maturity"),
        "Maturity",
        "Mature",
        "The share that counts as spawning stock. Blank means all of a class that has births.",
        True,
    ),
    _Column(
        key_path("model.catch_weight"),
        "Catch weight",
        "Catch\nweight",
        "Weight per head in the catch. Blank means the same as in the stock.",
        True,
    ),
    _Column(
        key_path("model.landed_share"),
        "Share landed",
        "Share\nlanded",
        "The share of the fish caught that is landed, not discarded. Blank means 1.",
        True,
    ),
    _Column(
        key_path("model.landings_weight"),
        "Landings weight",
        "Landed\nweight",
        "Weight per head in the landings. Blank means the same as in the catch.",
        True,
    ),
    *(
        _Column(
            key_path(f"model.spawning.{kind}_before"),
            f"{symbol} before spawning",
            f"{symbol} before\nspawning",
            f"The share of the year's {kind} mortality that comes before spawning.",
        )
        for kind, symbol in (("fishing", "F"), ("natural", "M"))
    ),
)
SURVIVAL, FECUNDITY, DURATION, SELECTIVITY, WEIGHT, MATURITY, CATCH_WEIGHT = range(7)
LANDED_SHARE, LANDINGS_WEIGHT, *_SHARES = range(7, len(_COLUMNS))
# Where a blank cell takes its value from, in order.
_FALLBACKS = {CATCH_WEIGHT: (WEIGHT,), LANDINGS_WEIGHT: (CATCH_WEIGHT, WEIGHT)}
_PLUS_GROUP = key_path("model.plus_group_survival")
_ROW_HEIGHT = 22


class LifeTable(Control):
    spans_row = takes_typing = True

    def __init__(self) -> None:
        super().__init__("life_table", "life table", "")
        self._staged, self._first_age = False, 1
        self.grid = grid = Grid(0, len(_COLUMNS))
        grid.setAccessibleName("Life table")
        grid.quantities = [RATE] * len(_COLUMNS)
        grid.horizontalHeader().setMinimumSectionSize(40)
        grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        grid.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        grid.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        for index, column in enumerate(_COLUMNS):
            heading = QTableWidgetItem(column.heading)
            heading.setToolTip(column.tooltip)
            grid.setHorizontalHeaderItem(index, heading)
        grid.itemChanged.connect(self._propose)
        grid.pasted.connect(self.paste)
        grid.cleared.connect(self._clear)
        self.add_button = configured(
            QPushButton("Add class"), toolTip="Add a class after the last."
        )
        self.remove_button = configured(
            QPushButton("Remove class"), toolTip="Remove the selected classes, or the last."
        )
        self.add_button.clicked.connect(self._add_class)
        self.remove_button.clicked.connect(self._remove_classes)
        self.notice = plain_label(name="reason")
        buttons, column_layout = QHBoxLayout(), QVBoxLayout()
        buttons.addWidget(self.add_button)
        buttons.addWidget(self.remove_button)
        buttons.addStretch()
        column_layout.addWidget(grid, 1)
        column_layout.addLayout(buttons)
        column_layout.addWidget(self.notice)
        self.row.addLayout(column_layout)
        self.notice.hide()
        self.setFocusProxy(grid)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def entered(self) -> list[list[str]]:
        return self.grid.texts()

    def enter(self, entered: list[list[str]]) -> None:
        self._fill(entered)

    def _fill(self, rows: list[list[str]]) -> None:
        self.notice.hide()
        self.grid.fill(rows)
        self.grid.setVerticalHeaderLabels([str(self._first_age + row) for row in range(len(rows))])
        self.add_button.setEnabled(len(rows) < MAX_CLASSES)
        self.remove_button.setEnabled(len(rows) > 1)

    def load(self, data: Data) -> None:
        self._staged = data["model"]["structure"] == "stage"
        self._first_age, classes = data["model"]["first_age"], len(data["model"]["fecundity"])
        values = (value_at(data, column.path) for column in _COLUMNS)
        columns: list[Any] = [value if isinstance(value, list) else None for value in values]
        for index in (DURATION, *_SHARES):
            self.grid.setColumnHidden(index, columns[index] is None)
        if not self._staged:
            columns[SURVIVAL] = [*columns[SURVIVAL], value_at(data, _PLUS_GROUP)]
        if self.grid.state() != QTableWidget.State.EditingState or self._values() != columns:
            self._fill([[number_text(c[i]) if c else "" for c in columns] for i in range(classes)])

    def _values(self) -> list[list[float | str] | None]:
        """Each column as numbers, with blanks at their defaults; None for an unused column."""
        cells = [list(map(typed_number, column)) for column in zip(*self.grid.texts(), strict=True)]
        if not self._staged and cells[SURVIVAL][-1] == "":
            cells[SURVIVAL][-1] = 0.0
        values: list[list[float | str] | None] = []
        for index, (column, numbers) in enumerate(zip(_COLUMNS, cells, strict=True)):
            unused = column.optional and all(number == "" for number in numbers)
            if column.optional:
                births = cells[FECUNDITY]
                defaults = [float(index != MATURITY or b != 0) for b in births]
                blanks = next(
                    filter(None, (values[i] for i in _FALLBACKS.get(index, ()))), defaults
                )
                numbers = [d if n == "" else n for n, d in zip(numbers, blanks, strict=True)]
            values.append(None if unused or self.grid.isColumnHidden(index) else numbers)
        return values

    def _propose(self) -> None:
        rows, note = in_plain_numbers(self.grid.texts(), together=False)
        self._fill(rows)
        values = self._values()
        changes: dict[KeyPath, object] = {c.path: v for c, v in zip(_COLUMNS, values, strict=True)}
        for index in filter(self.grid.isColumnHidden, _SHARES):
            del changes[_COLUMNS[index].path]  # one share for all, which has its own field
        if not self._staged:
            *survival, changes[_PLUS_GROUP] = values[SURVIVAL] or []
            changes[_COLUMNS[SURVIVAL].path] = survival
        self.proposed.emit(changes)
        self._say(note)

    def _clear(self) -> None:
        rows = self.grid.texts()
        for item in self.grid.selectedItems():
            rows[item.row()][item.column()] = ""
        self._fill(rows)
        self._propose()

    def _add_class(self) -> None:
        rows = self.grid.texts()
        rows.append(list(rows[-1]))
        if not self._staged and typed_number(rows[-2][SURVIVAL]) in ("", 0):
            rows[-2][SURVIVAL] = rows[-3][SURVIVAL] if len(rows) > 2 else "0.5"
        self._fill(rows)
        self._propose()

    def _remove_classes(self) -> None:
        rows = self.grid.texts()
        doomed = {item.row() for item in self.grid.selectedItems()} or {len(rows) - 1}
        kept = [row for i, row in enumerate(rows) if i not in doomed] or [list(rows[0])]
        if not self._staged:
            kept[-1][SURVIVAL] = rows[-1][SURVIVAL]  # or the new last class becomes a plus group
        self._fill(kept)
        self._propose()

    def paste(self, text: str) -> None:
        """Headings decide where a block goes, or else the current cell does.

        Several columns that start at the top also set the classes.
        """
        shown = {
            str(c.path[-1]): i for i, c in enumerate(_COLUMNS) if not self.grid.isColumnHidden(i)
        }
        try:
            pasted = read_paste(text, set(shown), self._first_age)
        except InputError as error:
            self._say(f"Nothing was pasted: {error}")
            return
        selected = self.grid.selectedIndexes() or [self.grid.currentIndex()]
        top, left = (
            max(min(i.row() for i in selected), 0),
            max(min(i.column() for i in selected), 0),
        )
        block, note = in_plain_numbers(pasted.rows, together=True)
        columns = [i for i in shown.values() if i >= left]
        if pasted.roles:
            top, left, columns = 0, 0, [shown[role] for role in pasted.roles]
        width = max(map(len, block), default=0)
        if top + len(block) > MAX_CLASSES or width > len(columns):
            self._say(
                f"Nothing was pasted: {len(block)} rows of {width} cells do not fit here. The "
                f"table has {len(columns)} columns from this cell, and at most {MAX_CLASSES} "
                "classes."
            )
            return
        rows = self.grid.texts()
        if top == left == 0 and width > 1 and len(block) > 1:
            del rows[len(block) :]
        rows += [[""] * len(_COLUMNS) for _ in range(top + len(block) - len(rows))]
        for row, cells in zip(rows[top:], block, strict=False):
            for index, cell in zip(columns, cells, strict=False):
                row[index] = cell
        self._fill(rows)
        self._propose()
        if pasted.ignored:
            names = ", ".join(pasted.ignored)
            note += f" Not pasted, as the life table has no such column: {names}."
        self._say(note.strip())

    def _say(self, text: str) -> None:
        self.notice.setText(text)
        self.notice.setVisible(bool(text))

    def owns(self, path: KeyPath) -> bool:
        shown = (c for i, c in enumerate(_COLUMNS) if not self.grid.isColumnHidden(i))
        return path == _PLUS_GROUP or any(path[: len(c.path)] == c.path for c in shown)

    def mark(self, problems: list[Problem]) -> str:
        causes: dict[tuple[int, int], str] = {}
        reason = ""
        for problem in problems:
            if not self.owns(problem.path):  # another input stands in the way of this table
                reason = reason or problem.in_words
                continue
            index = next(
                (i for i, c in enumerate(_COLUMNS) if problem.path[: len(c.path)] == c.path),
                SURVIVAL,
            )
            row = self.grid.rowCount() - 1 if problem.path == _PLUS_GROUP else problem.path[-1]
            rows = [row] if isinstance(row, int) else range(self.grid.rowCount())
            causes.update({(r, index): problem.cause for r in rows})
            place = f" of class {row + self._first_age}" if isinstance(row, int) else ""
            reason = reason or f"{_COLUMNS[index].name}{place}: {problem.cause}"
        mark_cells(self.grid, causes)
        return reason
