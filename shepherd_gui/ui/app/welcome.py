"""The card that greets a new user."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QGridLayout, QMenu, QPushButton

from shepherd_gui.ui.widgets.basics import plain_label

_WORDS = (
    "Shepherd takes a stock's assessment or life table, and gives its reference points, its risk, "
    "and how fishing changes the way that it regulates its numbers. Below is an example; press any "
    "“?” to have it explained."
)


class Welcome(QFrame):
    def __init__(self, examples: QMenu, actions: dict[str, Callable[[], object]]) -> None:
        super().__init__()
        self.setObjectName("welcome")
        self.buttons = {text: QPushButton(text) for text in ("Open an example", *actions)}
        self.buttons["Open an example"].setMenu(examples)
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 5, 10, 5)
        grid.setVerticalSpacing(3)
        grid.addWidget(plain_label(_WORDS), 0, 0, 1, len(self.buttons) + 1)
        for column, (text, button) in enumerate(self.buttons.items()):
            grid.addWidget(button, 1, column)
            if text in actions:
                button.clicked.connect(actions[text])
        grid.setColumnStretch(len(self.buttons), 1)
