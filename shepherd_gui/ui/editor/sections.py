"""Controls in a column, under headings that fold."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QLabel, QToolButton, QVBoxLayout, QWidget

from shepherd_gui.figures.lettering import as_html
from shepherd_gui.ui.editor.controls import Control
from shepherd_gui.ui.editor.forms import Form
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.widgets.basics import configured, plain_label
from shepherd_gui.ui.widgets.flow import FlowLayout


@dataclass(frozen=True)
class Section:
    title: str
    controls: Sequence[Control]
    folded: bool = False


def _caption(control: Control) -> QLabel:
    caption = configured(
        QLabel(as_html(control.label), textFormat=Qt.TextFormat.RichText), toolTip=control.toolTip()
    )
    caption.setBuddy(control)
    return caption


class Editor(Form):
    """Controls in a column, under headings that fold."""

    def __init__(self, document: Document, kind: str, sections: Sequence[Section]) -> None:
        super().__init__(document, kind, [c for section in sections for c in section.controls])
        self._rows: dict[Control, tuple[QFormLayout, QLabel]] = {}
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 0, 6, 6)
        column.setSpacing(2)
        for section in sections:
            body = self._body(section)
            if section.title:
                column.addWidget(_Heading(section.title, body, section.folded))
            column.addWidget(body)
            body.setHidden(section.folded)
        column.addStretch()

    def _body(self, section: Section) -> QWidget:
        body = QWidget()
        rows = QFormLayout(body, verticalSpacing=4)
        rows.setContentsMargins(2, 2, 0, 2)
        rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for control in section.controls:
            if control.spans_row:
                rows.addRow(control)
            else:
                rows.addRow(_caption(control), control)
            reason = plain_label(name="reason")
            rows.addRow(reason)
            rows.setRowVisible(reason, False)
            self._rows[control] = rows, reason
        return body

    def _show_control(self, control: Control, shown: bool) -> None:
        if control.isHidden() == shown:
            self._rows[control][0].setRowVisible(control, shown)

    def _show_reasons(self, reasons: dict[Control, str]) -> None:
        for control, text in reasons.items():
            rows, label = self._rows[control]
            if label.text() != text:
                label.setText(text)
                rows.setRowVisible(label, bool(text))


class _Heading(QToolButton):
    def __init__(self, title: str, body: QWidget, folded: bool) -> None:
        super().__init__(autoRaise=True)
        configured(self, text=title, checkable=True, checked=not folded)
        self.setObjectName("heading")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(body.setVisible)
        self.toggled.connect(self._point)
        self._point(not folded)

    def _point(self, unfolded: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)


class ControlBar(Form):
    """Controls in rows, above a page's plots."""

    def __init__(self, document: Document, kind: str, rows: Sequence[Sequence[Control]]) -> None:
        super().__init__(document, kind, [control for row in rows for control in row])

        self._reason = plain_label(name="reason")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for controls in rows:
            row = FlowLayout()
            column.addLayout(row)
            for control in controls:
                if not control.spans_row:
                    control.row.insertWidget(0, _caption(control))
                control.row.setSpacing(4)
                row.addWidget(control)
        column.addWidget(self._reason)
        self._reason.hide()

    def _show_control(self, control: Control, shown: bool) -> None:
        control.setVisible(shown)

    def _show_reasons(self, reasons: dict[Control, str]) -> None:
        self._reason.setText("\n".join(filter(None, reasons.values())))
        self._reason.setVisible(any(reasons.values()))
