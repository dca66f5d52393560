"""The buttons and the list of other results that an answer offers."""

from itertools import zip_longest

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from shepherd_gui.studies.sheet import Edit
from shepherd_gui.ui.widgets.basics import steady


class Offers(QWidget):
    taken = Signal(object)  # an Edit

    def __init__(self) -> None:
        super().__init__()
        self._actions: tuple[Edit, ...] = ()
        self._choices: tuple[Edit, ...] = ()
        self.buttons: list[QPushButton] = []
        self.choices = steady(QComboBox(placeholderText="Show another result…"))
        self.choices.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.choices.setAccessibleName("Other results")
        self.choices.activated.connect(self._chosen)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 2, 6, 2)
        self._column.setSpacing(3)
        self._column.addWidget(self.choices)
        self.offer((), ())

    def offer(self, actions: tuple[Edit, ...], choices: tuple[Edit, ...] = ()) -> None:
        labels = [choice.label for choice in choices]
        if labels != [choice.label for choice in self._choices]:
            self.choices.clear()
            self.choices.addItems(labels)
            self.choices.view().setMinimumWidth(self.choices.view().sizeHintForColumn(0))
        self._actions, self._choices = actions, choices
        self.choices.setVisible(bool(choices))
        while len(self.buttons) < len(actions):
            self.buttons.append(QPushButton())
            self.buttons[-1].clicked.connect(self._clicked)
            self._column.addWidget(self.buttons[-1])
        for button, action in zip_longest(self.buttons, actions):
            button.setVisible(action is not None)
            button.setEnabled(bool(action and (action.changes or action.page or action.command)))
            button.setText(action.label if action else "")
        self.setVisible(bool(actions or choices))

    def _clicked(self) -> None:
        button = self.sender()
        assert isinstance(button, QPushButton)
        self.taken.emit(self._actions[self.buttons.index(button)])

    def _chosen(self, index: int) -> None:
        self.taken.emit(self._choices[index])
