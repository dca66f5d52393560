"""The questions of an import, each shown only for the forms that it concerns."""

from collections.abc import Mapping
from typing import Any, get_args

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from shepherd_gui.importing.options import FORM_NAMES, ImportOptions
from shepherd_gui.model.evolution import SERIES_NAMES
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.model.number_text import quantity_at, typed_number
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.editor.fields import NumberField
from shepherd_gui.ui.widgets.basics import steady

_MODELS = "life-table numbers-at-age matrix assessment"
# Option: its label, the forms it concerns, its choices or what a blank means, and a tooltip.
_QUESTIONS: dict[str, tuple[str, str, Mapping[Any, str] | str, str]] = {
    "form": ("The table is", "", {None: "Guess", **FORM_NAMES}, "What kind of data this is."),
    "sheet": ("Sheet", "", {}, "Which sheet of the workbook to read."),
    "table": (
        "Table on the sheet",
        "life-table numbers-at-age matrix stock-recruit series",
        "all that fit together",
        "Counted from 1, where a sheet holds several.",
    ),
    "decimal": (
        "Decimal mark",
        "",
        {None: "Guess", ".": "Point: 1.5", ",": "Comma: 1,5"},
        "Needed only where a number such as 1,234 could be read both ways.",
    ),
    "census": (
        "Census",
        "life-table matrix",
        {"before": "Just before breeding", "after": "Just after breeding"},
        "After breeding, the first class is the newborns, and fecundity already includes the "
        "parent's survival.",
    ),
    "recruit_age": (
        "Age of first class",
        f"{_MODELS} stock-recruit",
        "from the table, or 1",
        "The age at which recruits are first counted.",
    ),
    "plus_group": (
        "Last age",
        "life-table numbers-at-age assessment",
        {None: "Guess", True: "Is a plus group", False: "Is the end of life"},
        "A plus group holds that age and all older ones.",
    ),
    "past_fishing": (
        "Past fishing F",
        "life-table numbers-at-age matrix",
        "none, or unknown",
        "Fishing that the survival rates already include. It is moved into the model's F, so "
        "that it counts once.",
    ),
    "fbar": (
        "Ages of F̄",
        "assessment",
        "such as 2-4",
        "The ages whose mean F the assessment reports. Blank takes them from a summary table.",
    ),
    "curve": (
        "Curve",
        "assessment stock-recruit",
        {curve: curve.title() for curve in get_args(CurveName)},
        "The stock-recruit curve of the model. The Fit page compares all four.",
    ),
    "partial": (
        "Missing tables",
        "assessment",
        {False: "Stop the import", True: "Use placeholders"},
        "A stock needs numbers, F, M, maturity and weights.",
    ),
    "recent_years": (
        "Years to average",
        "assessment",
        "5",
        "How many of the last years give the rates and weights.",
    ),
    "corner": (
        "Top left cell",
        "matrix",
        {None: "Guess", "births": "Is births", "staying": "Stays in the first stage"},
        "Births to the first class, or the share of it that survives without moving on.",
    ),
    "rows": (
        "Rows are",
        "stock-recruit",
        {None: "Guess", "calendar-years": "Calendar years", "year-classes": "Year classes"},
        "In calendar years, recruits stand below their parents. A year class shares its row.",
    ),
    "lag": (
        "Recruits lag (years)",
        "stock-recruit",
        "from the recruits' age",
        "Pair each year's stock with the recruits of this many years later.",
    ),
    "only": (
        "Only the group",
        "stock-recruit series",
        "all rows",
        "Keep the rows that have this name in a text column.",
    ),
    "adult_survival": (
        "Adult survival",
        "stock-recruit",
        "0: spawn once",
        "The yearly survival of spawners in the model that is built.",
    ),
    "r": (
        "Growth rate r",
        f"{_MODELS} stock-recruit",
        "automatic",
        "Blank: fitted if the data allow, else 1 or a placeholder.",
    ),
    "quantity": (
        "Compare with",
        "series",
        {"recruits": "", **SERIES_NAMES},
        "The model series that these observations correspond to.",
    ),
}


class ImportSettings(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(330)
        self.inputs: dict[str, QComboBox | QLineEdit] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        for key, (label, _, choices, tooltip) in _QUESTIONS.items():
            widget: QComboBox | QLineEdit
            if isinstance(choices, str):
                widget = (
                    QLineEdit(placeholderText=choices)
                    if key in ("only", "fbar")
                    else NumberField(choices, quantity_at((key,)))
                )
                widget.textEdited.connect(self.changed)
            else:
                widget = steady(
                    QComboBox(
                        sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon,
                        minimumContentsLength=14,
                    )
                )
                for value, name in choices.items():
                    widget.addItem(name, value)
                widget.activated.connect(self.changed)
            widget.setToolTip(tooltip)
            self.inputs[key] = widget
            self._rows.addRow(label, widget)
        self.show_for(None, ())

    def show_for(self, form: str | None, sheets: tuple[str, ...]) -> None:
        for key, (_, forms, *_) in _QUESTIONS.items():
            self._rows.setRowVisible(self.inputs[key], not forms or form in forms.split())
        guess, box = self.inputs["form"], self.inputs["sheet"]
        assert isinstance(guess, QComboBox) and isinstance(box, QComboBox)
        if guess.currentIndex() == 0:
            guess.setItemText(
                0, next((f"{name}?" for key, name in FORM_NAMES.items() if key == form), "Guess")
            )
        if [box.itemData(i) for i in range(1, box.count())] != list(sheets):
            box.clear()
            for sheet in (None, *sheets):
                box.addItem(sheet or "First with numbers", sheet)
        self._rows.setRowVisible(box, len(sheets) > 1)

    def options(
        self, columns: list[tuple[str, str]], files: list[tuple[str, str]]
    ) -> ImportOptions:
        values: dict[str, object] = {"columns": columns, "files": files}
        for key, widget in self.inputs.items():
            if isinstance(widget, QComboBox):
                value = widget.currentData()
            elif isinstance(widget, NumberField):
                value = typed_number(widget.text(), widget.quantity)
            else:
                value = widget.text().strip()
            if value is not None and value != "" and not widget.isHidden():
                values[key] = value
        try:
            return ImportOptions.parse(values)
        except InputError as error:
            raise InputError(
                f"{_QUESTIONS[str(error.problems[0].path[0])][0]}: {error.problems[0].cause}"
            ) from None
