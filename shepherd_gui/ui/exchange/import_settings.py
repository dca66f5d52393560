"""The questions of an import, each shown only for the forms that it concerns."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QFormLayout, QLineEdit, QWidget

from shepherd_gui.importing.options import APPLIES_TO, FORM_NAMES, ImportOptions
from shepherd_gui.model.evolution import SERIES_NAMES
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.model.number_text import quantity_at, typed_number
from shepherd_gui.model.problems import InputError
from shepherd_gui.ui.editor.fields import NumberField
from shepherd_gui.ui.widgets.basics import steady

_TEXTS = "fbar", "natural_mortality", "maturity"
# Option: its label, its choices or what a blank means, and a tooltip.
_QUESTIONS: dict[str, tuple[str, Mapping[Any, str] | str, str]] = {
    "only": (
        "Stock",
        "all rows",
        "Which stock to read, or which group of rows, such as a basin.",
    ),
    "form": ("The table is", {None: "Guess", **FORM_NAMES}, "What kind of data this is."),
    "sheet": ("Sheet", {}, "Which sheet of the workbook to read."),
    "table": (
        "Table on the sheet",
        "all that fit together",
        "Counted from 1, where a sheet holds several.",
    ),
    "decimal": (
        "Decimal mark",
        {None: "Guess", ".": "Point: 1.5", ",": "Comma: 1,5"},
        "Needed only where a number such as 1,234 could be read both ways.",
    ),
    "census": (
        "Census",
        {"before": "Just before breeding", "after": "Just after breeding"},
        "After breeding, the first class is the newborns, and fecundity already includes the "
        "parent's survival.",
    ),
    "recruit_age": (
        "Age of first class",
        "from the table, or 1",
        "The age at which recruits are first counted.",
    ),
    "plus_group": (
        "Last age",
        {None: "Guess", True: "Is a plus group", False: "Is the end of life"},
        "A plus group holds that age and all older ones.",
    ),
    "past_fishing": (
        "Past fishing F",
        "none, or unknown",
        "Fishing that the survival rates already include. It is moved into the model's F, so "
        "that it counts once.",
    ),
    "fbar": (
        "Ages of F̄",
        "such as 2-4",
        "The ages whose mean F the assessment reports. Blank takes them from a summary table.",
    ),
    "natural_mortality": (
        "Natural mortality M",
        "from the files",
        "One value, or one for each age, where no file gives it.",
    ),
    "maturity": (
        "Maturity",
        "from the files",
        "The share mature at each age, such as 0 0.5 1 1, where no file gives it.",
    ),
    "last_year": (
        "Last year of data",
        "the last with a catch",
        "Later years are projections, and are set aside.",
    ),
    "curve": (
        "Curve",
        {curve: curve.title() for curve in get_args(CurveName)},
        "The stock-recruit curve of the model. The Fit page compares all four.",
    ),
    "partial": (
        "Missing tables",
        {False: "Stop the import", True: "Use placeholders"},
        "A stock needs numbers, F, M, maturity and weights.",
    ),
    "recent_years": (
        "Years to average",
        "5",
        "How many of the last years give the rates and weights.",
    ),
    "corner": (
        "Top left cell",
        {None: "Guess", "births": "Is births", "staying": "Stays in the first stage"},
        "Births to the first class, or the share of it that survives without moving on.",
    ),
    "rows": (
        "Rows are",
        {None: "Guess", "calendar-years": "Calendar years", "year-classes": "Year classes"},
        "In calendar years, recruits stand below their parents. A year class shares its row.",
    ),
    "lag": (
        "Recruits lag (years)",
        "from the recruits' age",
        "Pair each year's stock with the recruits of this many years later.",
    ),
    "adult_survival": (
        "Adult survival",
        "0: spawn once",
        "The yearly survival of spawners in the model that is built.",
    ),
    "r": (
        "Growth rate r",
        "automatic",
        "Blank: fitted if the data allow, else 1 or a placeholder.",
    ),
    "quantity": (
        "Compare with",
        {"recruits": "", **SERIES_NAMES},
        "The model series that these observations correspond to.",
    ),
}


def _stock_box() -> QComboBox:
    box = steady(QComboBox(editable=True, minimumContentsLength=14))
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    if completer := box.completer():
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    return box


class ImportSettings(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(330)
        self.inputs: dict[str, QComboBox | QLineEdit] = {}
        self.usual_form: str | None = None  # of each new source, in place of a guess
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        for key, (label, choices, tooltip) in _QUESTIONS.items():
            widget: QComboBox | QLineEdit
            if key == "only":
                widget = self._stocks = _stock_box()
                widget.currentTextChanged.connect(self.changed)
            elif isinstance(choices, str):
                widget = (
                    QLineEdit(placeholderText=choices)
                    if key in _TEXTS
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

    def start_afresh(self) -> None:
        """What was said of one source is not true of the next."""
        with QSignalBlocker(self):
            self._stocks.clear()
            for widget in self.inputs.values():
                widget.setCurrentIndex(0) if isinstance(widget, QComboBox) else widget.clear()
            forms = self.inputs["form"]
            assert isinstance(forms, QComboBox)
            forms.setCurrentIndex(max(forms.findData(self.usual_form), 0))
        self.show_for(None, ())

    def offer_stocks(self, names: Sequence[str]) -> None:
        if [self._stocks.itemText(i) for i in range(self._stocks.count())] != list(names):
            with QSignalBlocker(self):
                typed = self._stocks.currentText()
                self._stocks.clear()
                self._stocks.addItems(list(names))
                self._stocks.setCurrentIndex(-1)
                self._stocks.setEditText(typed)
        self._rows.setRowVisible(self._stocks, True)
        self._name_blank()

    def _name_blank(self) -> None:
        if field := self._stocks.lineEdit():
            field.setPlaceholderText("choose" if self._stocks.count() else "all rows")

    def show_for(self, form: str | None, sheets: tuple[str, ...]) -> None:
        for key, widget in self.inputs.items():
            always = len(APPLIES_TO[key]) == len(FORM_NAMES)
            self._rows.setRowVisible(widget, always or form in APPLIES_TO[key])
        if form == "assessment" or self._stocks.count():
            self._rows.setRowVisible(self._stocks, self._stocks.count() > 0)
        self._name_blank()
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
            value: object
            if widget is self._stocks:
                value = self._stocks.currentText().strip()
            elif isinstance(widget, QComboBox):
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
