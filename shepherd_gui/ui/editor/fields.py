"""Text fields that leave the window its shortcuts, and say how they read a number."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from shepherd_gui.model.number_text import RATE, Quantity, plain_text, reading

_Key = QKeySequence.StandardKey
_CLIPBOARD = _Key.Copy, _Key.Cut, _Key.Paste, _Key.SelectAll


class _ShortcutsFirst(QObject):
    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride:
            return False
        assert isinstance(event, QKeyEvent) and isinstance(field, QLineEdit)
        own = any(map(event.matches, _CLIPBOARD))
        if not isinstance(field, Field):  # a cell, whose typing the document has yet to see
            own |= event.matches(_Key.Undo) and field.isUndoAvailable()
            own |= event.matches(_Key.Redo) and field.isRedoAvailable()
        is_letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
        command = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        return bool(command and is_letter and not own)


def put_shortcuts_first(field: QLineEdit) -> None:
    """Qt's fields take Ctrl+E, Ctrl+D, Ctrl+K and Ctrl+Z for themselves."""
    field.installEventFilter(_ShortcutsFirst(field))


class Reading(QLabel):
    """Such as "= 73400", beside text that could be read another way."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("aside")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setContentsMargins(3, 0, 3, 0)
        self.hide()

    def read(self, text: str, quantity: Quantity) -> None:
        number = reading(text, quantity)
        self.setText(number and f"= {number}")
        self.adjustSize()
        self.setVisible(bool(number))


class Field(QLineEdit):
    def __init__(self, blank: str = "") -> None:
        super().__init__(placeholderText=blank)
        self.edits_document = False  # if each keystroke does, undo is the document's too
        self.is_overtyped = False  # while a keystroke replaces all of the text
        put_shortcuts_first(self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not (self.edits_document and any(map(event.matches, (_Key.Undo, _Key.Redo)))):
            self.is_overtyped = self.hasSelectedText() and self.selectedText() == self.text()
            super().keyPressEvent(event)
            self.is_overtyped = False


class NumberField(Field):
    def __init__(self, blank: str = "", quantity: Quantity = RATE) -> None:
        super().__init__(blank)
        self.quantity = quantity
        self.reading = Reading(self)
        self.textChanged.connect(self._read)
        self.editingFinished.connect(self._finish)

    def _read(self) -> None:
        # What Shepherd wrote there itself needs no reading.
        self.reading.read(self.text() if self.isModified() else "", self.quantity)
        self.setAccessibleDescription(self.reading.text())
        self.setTextMargins(0, 0, self.reading.width() if self.reading.text() else 0, 0)
        self._place_reading()

    def _place_reading(self) -> None:
        room = self.size() - self.reading.size()
        self.reading.move(room.width() - 2, room.height() // 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_reading()

    def _finish(self) -> None:
        if self.isModified():
            self.setText(plain_text(self.text(), self.quantity))
            self.setCursorPosition(0)
            self._read()
