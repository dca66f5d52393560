"""A fishing policy as a table: a column for each change, and a blank one for the next."""

from PySide6.QtWidgets import QHeaderView, QTableWidgetItem

from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import number_text, typed_number
from shepherd_gui.model.problems import Problem
from shepherd_gui.ui.editor.controls import Control, Data
from shepherd_gui.ui.editor.grid import Grid, mark_cells

_KEYS, _ROW_HEIGHT = ("year", "F"), 21


class PolicyTable(Control):
    spans_row = True

    def __init__(self) -> None:
        super().__init__(
            "forecast.policy",
            "Policy",
            "Each F holds until the next. Before the first, the stock's F now holds. Clear a "
            "column to remove it.",
        )
        self._first_year = 0
        self._columns: list[int] = []  # of the changes last proposed
        self.grid = grid = Grid(2, 1)
        grid.setVerticalHeaderLabels(["From year", "F"])
        grid.horizontalHeader().hide()
        grid.horizontalHeader().setDefaultSectionSize(54)
        grid.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT - 6)
        grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        grid.setFixedSize(300, 2 * _ROW_HEIGHT + 10)
        grid.itemChanged.connect(self._propose)
        grid.cleared.connect(self._clear)
        grid.pasted.connect(self._paste)
        self.hold(grid)

    def load(self, data: Data) -> None:
        self._first_year = (
            EvolutionScenario.parse(data).starting_year or 0 if data["history"] else 0
        )
        changes = data["forecast"]["policy"]
        self._fill([(str(self._first_year + c["year"]), number_text(c["F"])) for c in changes])

    def _paste(self, text: str) -> None:
        """Years and Fs, in two columns or two rows, become the policy."""
        rows = [line.split("\t") for line in text.splitlines() if line.strip()]
        pairs = rows if all(len(row) == 2 for row in rows) else zip(*rows[:2], strict=False)
        years = [(p[0], p[-1]) for p in pairs if isinstance(typed_number(p[0]), float)]
        if len(rows) + len(rows[0] if rows else ()) > 2 and years:
            self._fill(years)
            self._propose()
        elif self.grid.currentItem():
            self.grid.currentItem().setText(text.strip())

    def _fill(self, columns: list[tuple[str, str]]) -> None:
        grid = self.grid
        grid.blockSignals(True)
        grid.setColumnCount(len(columns) + 1)
        for column, texts in enumerate([*columns, ("", "")]):
            for row, text in enumerate(texts):
                grid.setItem(row, column, QTableWidgetItem(text))
        grid.blockSignals(False)

    def _clear(self) -> None:
        self.grid.blockSignals(True)
        for column in {item.column() for item in self.grid.selectedItems()}:
            for row in range(2):
                self.grid.cell(row, column).setText("")
        self.grid.blockSignals(False)
        self._propose()

    def _propose(self) -> None:
        grid, changes, self._columns = self.grid, [], []
        for column in range(grid.columnCount()):
            year, fishing = (typed_number(grid.cell(row, column).text()) for row in range(2))
            if year != "" or fishing != "":
                changes.append(
                    {
                        "year": year - self._first_year if isinstance(year, float) else year,
                        "F": fishing,
                    }
                )
                self._columns.append(column)
        self.proposed.emit({self.path: changes})

    def mark(self, problems: list[Problem]) -> str:
        causes = {}
        for problem in problems:
            match problem.path[2:]:
                case (int(index), "year" | "F" as key):
                    early = key == "year" and "at least 0" in problem.cause
                    cause = f"must not be before {self._first_year}" if early else problem.cause
                    causes[_KEYS.index(key), self._columns[index]] = f"The policy's {key}: {cause}"
        mark_cells(self.grid, causes)
        return next(iter(causes.values()), f"Policy: {problems[0].cause}" if problems else "")
