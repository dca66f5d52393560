"""A fishing policy as a table: a row for each change, and a blank one for the next."""

from PySide6.QtWidgets import QHeaderView

from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import COUNT, RATE, number_text, plain_text, typed_number
from shepherd_gui.model.problems import Problem
from shepherd_gui.ui.editor.controls import Control, Data
from shepherd_gui.ui.editor.grid import Grid, mark_cells

_KEYS, _ROW_HEIGHT, _MOST_ROWS_SHOWN = ("year", "F"), 21, 6


class PolicyTable(Control):
    spans_row = takes_typing = True

    def __init__(self, path: str = "forecast.policy") -> None:
        super().__init__(
            path,
            "Policy",
            "Each F holds until the next. Before the first, the stock's F now holds. Clear a "
            "row to remove it.",
        )
        self._first_year = 0
        self.grid = grid = Grid(0, 2)
        grid.quantities, grid.enters_across = (COUNT, RATE), True
        grid.setHorizontalHeaderLabels(["From year", "F"])
        grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        grid.horizontalHeader().setFixedHeight(_ROW_HEIGHT)
        grid.verticalHeader().hide()
        grid.verticalHeader().setMinimumSectionSize(_ROW_HEIGHT)
        grid.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        grid.itemChanged.connect(self._propose)
        grid.cleared.connect(self._clear)
        grid.pasted.connect(self._paste)
        self.hold(grid)
        self.enter([])

    def load(self, data: Data) -> None:
        self._first_year = (
            EvolutionScenario.parse(data).starting_year or 0 if data["history"] else 0
        )
        self.show_changes(data["forecast"]["policy"])

    def show_changes(self, changes: list[Data]) -> None:
        self.enter([[str(self._first_year + c["year"]), number_text(c["F"])] for c in changes])

    def entered(self) -> list[list[str]]:
        rows = filter(any, self.grid.texts())
        return [[plain_text(year, COUNT), plain_text(fishing)] for year, fishing in rows]

    def enter(self, entered: list[list[str]]) -> None:
        self.grid.fill([*entered, ["", ""]])
        rows = min(len(entered) + 1, _MOST_ROWS_SHOWN)
        self.grid.setFixedHeight((rows + 1) * _ROW_HEIGHT + 4)

    def _paste(self, text: str) -> None:
        """Years and Fs, in two columns or two rows, become the policy."""
        rows = [line.split("\t") for line in text.splitlines() if line.strip()]
        pairs = rows if all(len(row) == 2 for row in rows) else zip(*rows[:2], strict=False)
        years = [[p[0], p[-1]] for p in pairs if isinstance(typed_number(p[0], COUNT), float)]
        if len(rows) + len(rows[0] if rows else ()) > 2 and years:
            self.enter(years)
            self._propose()
        elif self.grid.currentItem():
            self.grid.currentItem().setText(text.strip())

    def _clear(self) -> None:
        doomed = {item.row() for item in self.grid.selectedItems()}
        self.enter([row for index, row in enumerate(self.grid.texts()) if index not in doomed])
        self._propose()

    def _propose(self) -> None:
        rows, changes = self.entered(), []
        self.enter(rows)
        for year, fishing in (map(typed_number, row) for row in rows):
            counted = year - self._first_year if isinstance(year, float) else year
            changes.append({"year": counted, "F": fishing})
        self.proposed.emit({self.path: changes})

    def mark(self, problems: list[Problem]) -> str:
        causes = {}
        for problem in problems:
            match problem.path[2:]:
                case (int(index), "year" | "F" as key):
                    early = key == "year" and "at least 0" in problem.cause
                    cause = f"must not be before {self._first_year}" if early else problem.cause
                    causes[index, _KEYS.index(key)] = f"The policy's {key}: {cause}"
        mark_cells(self.grid, causes)
        return next(iter(causes.values()), f"Policy: {problems[0].cause}" if problems else "")
