"""Small helpers for building widgets."""

from typing import TypeVar

from PySide6.QtCore import QEvent, QMimeData, QObject, QSize, Qt
from PySide6.QtGui import QGuiApplication, QTextDocument
from PySide6.QtWidgets import QLabel, QToolButton, QWidget

Widget = TypeVar("Widget", bound=QWidget)


def configured(widget: Widget, **properties: object) -> Widget:
    """Set Qt properties. PySide's constructors take them too, but its type stubs do not say so."""
    for name, value in properties.items():
        if not widget.setProperty(name, value):
            raise AttributeError(f"{type(widget).__name__} refuses the property {name}")
    return widget


class _WheelGuard(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and not watched.property("focus"):
            event.ignore()  # so that it goes on to whatever scrolls
            return True
        return False


def steady(widget: Widget) -> Widget:
    """The wheel changes it only while it has the focus, and does not give it the focus."""
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.installEventFilter(_WheelGuard(widget))
    return widget


def resize_within_screen(window: QWidget, width: int, height: int) -> None:
    title_bar = QSize(0, 32)
    window.resize(QSize(width, height).boundedTo(window.screen().availableSize() - title_bar))


def plain_label(text: str = "", name: str = "") -> QLabel:
    """A wrapping label that never takes its text for markup."""
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setObjectName(name)
    return label


def corner_button(sign: str, purpose: str) -> QToolButton:
    """A small one for a pane's title line."""
    button = configured(QToolButton(), text=sign, autoRaise=True, toolTip=purpose)
    button.setAccessibleName(purpose)
    side = button.fontMetrics().height() + 4
    button.setFixedSize(side, side)
    return button


def set_flag(widget: QWidget, name: str, value: bool) -> None:
    """Set a property that the style sheet selects on."""
    if bool(widget.property(name)) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def copy_html(html: str) -> None:
    """With its plain text too, for programs that take no markup."""
    document, data = QTextDocument(), QMimeData()
    document.setHtml(html)
    data.setHtml(html)
    data.setText(document.toPlainText())
    QGuiApplication.clipboard().setMimeData(data)
