"""A page's panes and its table, or one of them maximised, with a veil when they are out of date."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from shepherd_gui.figures.palette import Palette
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.ui.plots.arrangement import (
    boxes_over_roster,
    boxes_with_table,
    fits_beside,
    plot_boxes,
)
from shepherd_gui.ui.plots.pane import Pane
from shepherd_gui.ui.results.roster import Roster
from shepherd_gui.ui.results.table_tabs import TableTabs
from shepherd_gui.ui.results.worksheet import Worksheet
from shepherd_gui.ui.widgets.basics import plain_label

_USUAL_PANES = 4
# With less height the panes scroll: one row of them, two, and a table over a row.
_ONE_ROW, _TWO_ROWS, _STACKED = 190, 380, 600
_ROSTER = 520


class PaneGrid(QScrollArea):
    gestured = Signal(object)
    hovered = Signal(str)
    help_wanted = Signal(str)  # a pane's title
    figure_wanted = Signal(str, object)  # what to do, and with which figure

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumHeight(90)
        self.panes: list[Pane] = []
        self._count, self._explains = 0, False
        self._shown = Sheet(""), Palette()
        self._tabs: TableTabs | None = None
        self._holder = QWidget()
        self.setWidget(self._holder)
        self.veil = plain_label(name="veil")
        self.veil.setParent(self._holder)
        self.veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.veil.hide()
        self.worksheet, self.roster = Worksheet(), Roster()
        for table in (self.worksheet, self.roster):
            table.setParent(self._holder)
            table.gestured.connect(self.gestured)
            table.hide()
        for _ in range(_USUAL_PANES):  # now, as making them with the first answer would stall
            self._add_pane()

    @property
    def used(self) -> list[Pane]:
        """The main one first."""
        return self.panes[: self._count]

    def pane(self, key: str) -> Pane:
        return next(pane for pane in self.used if pane.figure.key == key)

    def _show_again(self) -> None:
        self.show_sheet(*self._shown)

    def show_sheet(self, sheet: Sheet, colours: Palette) -> None:
        self._shown = sheet, colours
        figures = sorted(sheet.figures, key=lambda figure: figure.key != sheet.main)
        while len(self.panes) < len(figures):
            self._add_pane()
        self._count = len(figures)
        for pane, figure in zip(self.panes, figures, strict=False):
            alone = figure is figures[0] or pane.maximise.isChecked()
            pane.show_figure(figure, colours, None if alone else figures[0])
            leads = figure.key in sheet.links
            pane.setCursor(Qt.CursorShape.PointingHandCursor) if leads else pane.unsetCursor()
        table = sheet.worksheet
        self.worksheet.setVisible(table is not None and table.picked is None)
        self.roster.setVisible(table is not None and table.picked is not None)
        if table and table.picked is None:
            self.worksheet.show_table(table, sheet.basis)
        elif table:
            self.roster.show_table(table)
        self._arrange()

    def show_tabs(self, tabs: TableTabs | None) -> None:
        """They hold inputs, so they stay whatever the sheet is, and are never veiled."""
        if tabs is self._tabs:
            return
        if self._tabs:
            self._tabs.hide()
        self._tabs = tabs
        if tabs:
            if tabs.parent() is not self._holder:
                tabs.setParent(self._holder)
                tabs.maximise.toggled.connect(self._arrange)
            tabs.show()
        self._arrange()

    def explain(self, on: bool) -> None:
        self._explains = on
        self._arrange()

    def restore(self) -> None:
        for pane in self.panes:
            pane.maximise.setChecked(False)

    def set_veil(self, text: str) -> None:
        self.veil.setText(text)
        self.veil.setVisible(bool(text))
        if text:
            self.veil.raise_()
            if self._tabs:
                self._tabs.raise_()

    def _add_pane(self) -> None:
        pane = Pane()
        pane.setParent(self._holder)
        pane.hide()
        pane.gestured.connect(self.gestured)
        pane.hovered.connect(self.hovered)
        pane.help_wanted.connect(self.help_wanted)
        pane.figure_wanted.connect(self.figure_wanted)
        pane.maximise_toggled.connect(self._show_again)
        self.panes.append(pane)

    def _arrange(self) -> None:
        alone = [pane for pane in self.used if pane.maximise.isChecked()][:1]
        shown = [] if self._tabs and self._tabs.maximise.isChecked() else alone or self.used
        table = self._tabs or (None if self.worksheet.isHidden() else self.worksheet)
        width, height = self.width(), self.height()
        least = _TWO_ROWS if len(shown) + 2 * bool(table) > 3 else _ONE_ROW
        if table and shown and not fits_beside(width, table.sizeHint().width() + 20):
            least = _STACKED
        if not self.roster.isHidden():
            least = _ROSTER
        if height < least:
            width, height = width - self.verticalScrollBar().sizeHint().width(), least
        self._holder.resize(QSize(width, height))
        if not self.roster.isHidden():
            box, boxes = boxes_over_roster(width, height, len(shown))
            self.roster.setGeometry(*box)
        elif table:
            wanted = table.sizeHint().width(), table.sizeHint().height()
            box, boxes = boxes_with_table(width, height, len(shown), wanted, table is self._tabs)
            table.setGeometry(*box)
        else:
            boxes = plot_boxes(width, height, len(shown), bool(shown and shown[0].figure.square))
        for pane, box in zip(shown, boxes, strict=True):
            pane.setGeometry(*box)
            pane.explain(self._explains and pane is shown[0])
        for pane in self.panes:
            pane.setVisible(pane in shown)
        self.veil.setGeometry(self._holder.rect())
        self.veil.setContentsMargins(self._tabs.width() if self._tabs else 0, 0, 0, 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()
