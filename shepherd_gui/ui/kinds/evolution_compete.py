"""The controls of the Compete page."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QPushButton

from shepherd_gui.ui.editor.controls import Control, Data, Number
from shepherd_gui.ui.editor.policy_table import PolicyTable
from shepherd_gui.ui.widgets.basics import configured

_STEPS, _STEP_MS = 120, 90


class Player(Control):
    """Moves the time cursor on, from where it is or else from the start."""

    spans_row = True

    def __init__(self) -> None:
        super().__init__("play", "Play", "Move the green line through the years.")
        self.button = configured(QPushButton("▶ Play"), checkable=True)
        self.button.toggled.connect(self._toggled)
        self._timer = QTimer(self, interval=_STEP_MS)
        self._timer.timeout.connect(self._step)
        self.hold(self.button)

    def _toggled(self, on: bool) -> None:
        self.button.setText("■ Pause" if on else "▶ Play")
        self._timer.start() if on else self._timer.stop()
        year = self.data["view"]["year"]
        if on and (year is None or year >= self.data["compete"]["years"]):
            self.proposed.emit({("view", "year"): 0})

    def _step(self) -> None:
        years = self.data["compete"]["years"]
        year = min((self.data["view"]["year"] or 0) + max(years // _STEPS, 1), years)
        self.proposed.emit({("view", "year"): year})
        if year == years:
            self.button.setChecked(False)

    def hideEvent(self, event: QHideEvent) -> None:
        self.button.setChecked(False)


class _Policy(PolicyTable):
    def load(self, data: Data) -> None:
        own = data["compete"]["policy"]
        self.show_changes(data["forecast"]["policy"] if own is None else own)


def compete_controls() -> list[list[Control]]:
    return [
        [
            Player(),
            Number("view.year", "Year shown", "Where the green line stands.", blank="halfway"),
            Number("compete.start", "Start at u", "All fish begin with it.", 32, "auto"),
            Number(
                "compete.mutation",
                "Mutation (what-if)",
                "The share of recruits born one step from their parent. Nobody has measured it.",
                slider_to=0.1,
            ),
            Number("compete.years", "Years", "Up to a million."),
            Number("compete.from", "u from", "The lowest strategy.", blank="auto"),
            Number("compete.to", "u to", "The highest.", blank="auto"),
            Number("compete.points", "Strategies", "Evenly spaced in ln u; up to 1,025."),
            _Policy("compete.policy"),
        ]
    ]
