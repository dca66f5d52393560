"""Light and dark themes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from shepherd_gui.figures.palette import Palette

THEMES = {"system": "&System", "light": "&Light", "dark": "&Dark"}

_STYLE_SHEET = """
#pane, #answer, #details {{ background: {paper}; border: 1px solid {line}; border-radius: 4px; }}
#pane:focus {{ border-color: {blue}; }}
#pane_title, #readout {{ font-weight: 600; }}
#heading {{ font-weight: 600; border: none; padding-top: 4px; }}
#heading:focus {{ color: {blue}; }}
QTableView {{ gridline-color: {line}; }}
QCheckBox::indicator:unchecked {{ border: 1px solid {grey}; background: {paper}; }}
#welcome {{ background: {paper}; border: 1px solid {blue}; border-radius: 4px; }}
#caption {{ font-size: 11px; }}
#brief {{ background: transparent; border: none; }}
#group {{ border-left: 1px solid {line}; }}
#page {{ border: none; border-bottom: 3px solid transparent; padding: 2px 1px; }}
#page:hover, #page:focus {{ border-bottom-color: {line}; }}
#page:checked {{ color: {blue}; border-bottom-color: {blue}; }}
#bar {{ border: none; }}
#basis {{ color: {grey}; }}
#aside, #caption {{ color: {grey}; }}
#reason {{ color: {red}; }}
#veil {{ background: {veil}; color: {ink}; font-size: 16px; font-weight: 600; }}
QLineEdit[bad="true"] {{ border: 2px solid {red}; border-radius: 2px; padding: 1px; }}
"""


def apply_theme(name: str, window: QWidget) -> Palette:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    colours = Palette(dark=name == "dark" or (name == "system" and system_is_dark))
    chrome, button, line = (
        ("#2a2f36", "#383e47", "#454c56") if colours.dark else ("#f1f3f5", "#f8f9fa", "#cfd4da")
    )
    palette = QPalette(QColor(button), QColor(chrome))
    role = QPalette.ColorRole
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), colours.hex("ink")),
        ((role.Base, role.ToolTipBase), colours.hex("paper")),
        ((role.AlternateBase,), chrome),
        ((role.Highlight, role.Accent), "#1f78b4"),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link,), colours.hex("blue")),
        ((role.PlaceholderText,), colours.hex("grey")),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.hex("grey")))
    QApplication.setPalette(palette)
    named = {name: colours.hex(name) for name in ("paper", "ink", "grey", "blue", "red")}
    veil = "rgba({}, {}, {}, 200)".format(*colours.rgb("paper"))
    window.setStyleSheet(_STYLE_SHEET.format(line=line, veil=veil, **named))
    return colours
