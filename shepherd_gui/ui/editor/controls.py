"""Input widgets, each bound to a place in the scenario."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSlider,
    QWidget,
)

from shepherd_gui.model.base import value_at
from shepherd_gui.model.number_text import brief_text, number_text, quantity_at, typed_number
from shepherd_gui.model.problems import KeyPath, Problem
from shepherd_gui.ui.editor.fields import Field, NumberField
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import configured, plain_label, set_flag, steady

Data = dict[str, Any]  # a scenario as plain data
Changes = Mapping[KeyPath, object]
_SLIDER_STEPS = 1000
_NARROWEST, _WIDEST_FIELD = 60, 125


def key_path(dotted: str) -> KeyPath:
    return tuple(int(key) if key.isdigit() else key for key in dotted.split("."))


class Control(QWidget):
    proposed = Signal(object)  # Changes

    spans_row = False
    merges = False  # whether quick successive edits are one undo step
    takes_typing = False

    def __init__(self, path: str, label: str, tooltip: str) -> None:
        super().__init__()
        self.path, self.label = key_path(path), label
        self.setObjectName(path)
        self.setToolTip(tooltip)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.shown_if: Callable[[Data], object] = lambda data: True
        self.data: Data = {}  # the scenario as its form last saw it

    def when(self, condition: Callable[[Data], object]) -> "Control":
        self.shown_if = condition
        return self

    def hold(self, widget: QWidget, stretch: int = 0) -> None:
        widget.setAccessibleName(self.label)
        self.row.addWidget(widget, stretch)
        self.setFocusProxy(widget)

    def load(self, data: Data) -> None:
        """Show the scenario's value."""

    def entered(self) -> Any:
        """What the user has put there, valid or not."""

    def enter(self, entered: Any) -> None:
        """Show that again, without proposing it."""

    @property
    def starts_afresh(self) -> bool:
        """Whether what is being proposed is a new value, rather than the last one continued."""
        return False

    def owns(self, path: KeyPath) -> bool:
        return path[: len(self.path)] == self.path

    def mark(self, problems: list[Problem]) -> str:
        """Show which of this control's values are bad, and return the reason."""
        set_flag(self.focusProxy() or self, "bad", bool(problems))
        if not problems:
            return ""
        first = problems[0]
        return f"{self.label}: {first.cause}" if self.owns(first.path) else first.in_words


class _Typed(Control):
    """A control with one field, whose every keystroke is proposed."""

    merges = takes_typing = True
    field: Field

    def _hold_field(self) -> None:
        self.field.edits_document = True
        self.field.setMinimumWidth(_NARROWEST)
        self.field.setMaximumWidth(_WIDEST_FIELD)
        self.hold(self.field, 1)
        self.row.addStretch(0)

    def entered(self) -> str:
        return self.field.text()

    def enter(self, entered: str) -> None:
        self.field.setText(entered)

    @property
    def starts_afresh(self) -> bool:
        return self.field.is_overtyped


class Number(_Typed):
    field: NumberField

    def __init__(
        self,
        path: str,
        label: str,
        tooltip: str,
        slider_to: float = 0,
        blank: str = "",
        clears: str = "",
    ) -> None:
        """`blank` says what an empty field means; without it a value is required.

        `clears` is the path of the value that this one takes the place of.
        """
        super().__init__(path, label, tooltip)
        self._blank, self._cleared = blank, {key_path(clears): None} if clears else {}
        self.field = NumberField(blank, quantity_at(self.path))
        self.field.textEdited.connect(self._typed)
        self._hold_field()
        self._usual_top = self._top = slider_to
        # The form lays the slider out and shows it, on a line of its own.
        self.has_slider = bool(slider_to)
        self.slider = configured(
            steady(QSlider(Qt.Orientation.Horizontal, self)), maximum=_SLIDER_STEPS
        )
        self.slider.setAccessibleName(f"{label} slider")
        self.slider.setPageStep(_SLIDER_STEPS // 20)
        self.slider.valueChanged.connect(self._slid)
        if not self.has_slider:
            self.slider.hide()

    def _value(self) -> float | str | None:
        value = typed_number(self.field.text(), self.field.quantity)
        return None if value == "" and self._blank else value

    def _typed(self) -> None:
        self.proposed.emit({**self._cleared, self.path: self._value()})

    def _slid(self, position: int) -> None:
        self.field.setText(f"{self._top * position / _SLIDER_STEPS:.5g}")
        self._typed()

    def load(self, data: Data) -> None:
        value = value_at(data, self.path)
        self.field.quantity = quantity_at(self.path, data.get("model", {}).get("units"))
        if value != self._value():
            self.field.setText(brief_text(value))
            self.field.setCursorPosition(0)
        if self._usual_top and value is not None and not self.slider.isSliderDown():
            if not self._top / 4 < value <= self._top:
                self._top = self._usual_top
                while self._top < value:
                    self._top *= 2
            self.slider.blockSignals(True)
            self.slider.setValue(round(value / self._top * _SLIDER_STEPS))
            self.slider.blockSignals(False)


class Entry(_Typed):
    """A field for text, or for a value that has its own way of being written."""

    def __init__(
        self,
        path: str,
        label: str,
        tooltip: str,
        blank: str = "",
        read: Callable[[Data, str], Changes] | None = None,
        write: Callable[[Any], str] = str,
    ) -> None:
        super().__init__(path, label, tooltip)
        self._read, self._write, self.is_typed_in = read, write, False
        self.field = Field(blank)
        self.field.textEdited.connect(self._typed)
        self._hold_field()

    def _typed(self, text: str) -> None:
        self.is_typed_in = True
        self.proposed.emit(self._read(self.data, text) if self._read else {self.path: text})
        self.is_typed_in = False

    def load(self, data: Data) -> None:
        if not self.is_typed_in:
            self.field.setText(self._write(value_at(data, self.path)))


def number_list(path: str, label: str, tooltip: str, blank: str) -> Entry:
    def read(_: Data, text: str) -> Changes:
        words = re.split(r"[;\s]+|,\s+|,$", text.replace("%", " "))
        return {key_path(path): [typed_number(word) for word in words if word]}

    return Entry(
        path, label, tooltip, blank, read, lambda values: " ".join(map(number_text, values))
    )


class Choice(Control):
    def __init__(
        self,
        path: str,
        label: str,
        tooltip: str,
        options: Mapping[Any, str] | Callable[[Data], Mapping[Any, str]],
        consequences: Callable[[Data, Any], Changes] | None = None,
    ) -> None:
        """`options` maps values to their names. `consequences` are changes that go with one."""
        super().__init__(path, label, tooltip)
        self._options, self._consequences = options, consequences
        self._listed: Mapping[str, str] = {}
        self.box = steady(QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents))
        self.box.setMinimumWidth(_NARROWEST)  # it takes what it gets; its list shows names in full
        self.box.activated.connect(self._chosen)
        self.hold(self.box, 1)

    def _chosen(self) -> None:
        value = self.box.currentData()
        if value != value_at(self.data, self.path):
            others = self._consequences(self.data, value) if self._consequences else {}
            self.proposed.emit({self.path: value, **others})
        else:
            self.proposed.emit({self.path: value})

    def load(self, data: Data) -> None:
        options = self._options(data) if callable(self._options) else self._options
        if options != self._listed:
            self._listed = options
            self.box.clear()
            for value, name in options.items():
                self.box.addItem(name, value)
            self.box.view().setMinimumWidth(self.box.sizeHint().width())
        value, values = value_at(data, self.path), list(options)
        self.box.setCurrentIndex(
            values.index(value) if value in values else 0 if None in values else -1
        )

    def entered(self) -> int:
        return self.box.currentIndex()

    def enter(self, entered: int) -> None:
        self.box.setCurrentIndex(entered)


class Ticks(Control):
    """One or more of some values, ticked in a menu."""

    def __init__(
        self,
        path: str,
        label: str,
        tooltip: str,
        options: Mapping[str, str],
        name: Callable[[list[str]], str],
        alone: str,
    ) -> None:
        """`name` words what is ticked. The value `alone` goes with no other."""
        super().__init__(path, label, tooltip)
        self._name, self._alone = name, alone
        self.button, self.menu = QPushButton(), QMenu(self)
        self.button.setMenu(self.menu)
        self.button.setMinimumWidth(_NARROWEST)
        self.ticks = {value: self.menu.addAction(text) for value, text in options.items()}
        for value, action in self.ticks.items():
            action.setCheckable(True)
            action.setData(value)
        self.menu.triggered.connect(self._ticked)
        self.hold(self.button, 1)

    def _ticked(self, action: QAction) -> None:
        ticked = [v for v, each in self.ticks.items() if each.isChecked() and v != self._alone]
        only = action.data() == self._alone or not ticked
        self.proposed.emit({self.path: [action.data()] if only else ticked})

    def load(self, data: Data) -> None:
        ticked = value_at(data, self.path)
        self.button.setText(self._name(ticked))
        for value, action in self.ticks.items():
            action.setChecked(value in ticked)


class Switch(Control):
    spans_row = True

    def __init__(
        self, path: str, label: str, tooltip: str, section: Callable[[Data], object] | None = None
    ) -> None:
        """With `section`, the switch adds that value or takes it away, rather than set a flag."""
        super().__init__(path, label, tooltip)
        self._section = section
        self.box = QCheckBox(label)
        self.box.clicked.connect(self._clicked)
        self.hold(self.box)

    def _clicked(self, on: bool) -> None:
        if self._section:
            self.proposed.emit({self.path: self._section(self.data) if on else None})
        else:
            self.proposed.emit({self.path: on})

    def owns(self, path: KeyPath) -> bool:
        return path == self.path

    def load(self, data: Data) -> None:
        self.box.setChecked(bool(value_at(data, self.path)))

    def entered(self) -> bool:
        return self.box.isChecked()

    def enter(self, entered: bool) -> None:
        self.box.setChecked(entered)


class Button(Control):
    spans_row = True

    def __init__(
        self, name: str, label: str, tooltip: str, changes: Changes | Callable[[Data], Changes]
    ) -> None:
        super().__init__(name, label, tooltip)
        self._changes = changes
        self.button = QPushButton(label)
        self.button.clicked.connect(self._clicked)
        self.hold(self.button)

    def _clicked(self) -> None:
        with dialogs.reporting(self):
            self.proposed.emit(
                self._changes(self.data) if callable(self._changes) else self._changes
            )


class Readout(Control):
    """Text derived from the inputs."""

    def __init__(self, name: str, label: str, tooltip: str, text: Callable[[Data], str]) -> None:
        super().__init__(name, label, tooltip)
        self.spans_row = not label
        self._text = text
        self.value = plain_label(name="readout" if label else "aside")
        self.value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.row.addWidget(self.value)

    def load(self, data: Data) -> None:
        self.value.setText(self._text(data))
