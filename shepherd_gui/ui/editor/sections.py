"""Controls in a column, under headings that fold."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from shepherd_gui.figures.lettering import as_html
from shepherd_gui.ui.editor.controls import Control, Number
from shepherd_gui.ui.editor.forms import Form
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import configured, plain_label


@dataclass(frozen=True)
class Section:
    title: str
    controls: Sequence[Control]
    folded: bool = False
    open_on: tuple[str, ...] = ()  # the keys of the pages that unfold it


def _caption(control: Control) -> QLabel:
    caption = configured(
        QLabel(as_html(control.label), textFormat=Qt.TextFormat.RichText),
        toolTip=control.toolTip(),
    )
    caption.setBuddy(control)
    return caption


class Editor(Form):
    def __init__(self, document: Document, kind: str, sections: Sequence[Section]) -> None:
        super().__init__(document, kind, [c for section in sections for c in section.controls])
        self._rows: dict[Control, tuple[QFormLayout, QLabel]] = {}
        self._headings: list[_Heading] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 6, 2)
        column.setSpacing(2)
        for section in sections:
            body = self._body(section)
            if section.title:
                self._headings.append(_Heading(section, body))
                column.addWidget(self._headings[-1])
            column.addWidget(body)
            body.setHidden(section.folded)

    def follow_page(self, key: str) -> None:
        for heading in self._headings:
            if heading.section.open_on and not heading.by_hand:
                heading.setChecked(key in heading.section.open_on)

    def reveal(self, name: str) -> Control:
        heading, control = next(
            (heading, control)
            for heading in self._headings
            for control in heading.section.controls
            if control.objectName() == name
        )
        heading.setChecked(True)
        return control

    def _body(self, section: Section) -> QWidget:
        body = QWidget()
        rows = QFormLayout(body, verticalSpacing=3, horizontalSpacing=6)
        rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        rows.setContentsMargins(2, 2, 0, 2)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for control in section.controls:
            if control.spans_row:
                rows.addRow(control)
            else:
                rows.addRow(_caption(control), control)
            if isinstance(control, Number) and control.has_slider:
                rows.addRow(control.slider)
            reason = plain_label(name="reason")
            rows.addRow(reason)
            rows.setRowVisible(reason, False)
            self._rows[control] = rows, reason
        return body

    def _show_control(self, control: Control, shown: bool) -> None:
        if control.isHidden() == shown:
            self._rows[control][0].setRowVisible(control, shown)
            if isinstance(control, Number) and control.has_slider:
                self._rows[control][0].setRowVisible(control.slider, shown)

    def _show_reasons(self, reasons: dict[Control, str]) -> None:
        for control, text in reasons.items():
            rows, label = self._rows[control]
            if label.text() != text:
                label.setText(text)
                rows.setRowVisible(label, bool(text))


class _Heading(QToolButton):
    def __init__(self, section: Section, body: QWidget) -> None:
        super().__init__(autoRaise=True)
        self.section, self.by_hand = section, False
        configured(self, text=section.title, checkable=True, checked=not section.folded)
        self.setObjectName("heading")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(body.setVisible)
        self.toggled.connect(self._point)
        self.clicked.connect(self._keep)
        self._point(not section.folded)

    def _keep(self) -> None:
        self.by_hand = True

    def _point(self, unfolded: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
