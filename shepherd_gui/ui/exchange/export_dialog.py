"""Choosing what to export and at what size, with a preview."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLabel,
    QLineEdit,
    QSizePolicy,
    QWidget,
)

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Figure, Row
from shepherd_gui.files.exports import (
    FILM_TYPES,
    NUMBER_TYPES,
    PICTURE_TYPES,
    export_rows,
    figure_rows,
    print_warning,
)
from shepherd_gui.model.number_text import number_text, typed_number
from shepherd_gui.model.page_setup import ONE_COLUMN_MM, TWO_COLUMNS_MM, PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.pages import Page
from shepherd_gui.ui.state.analysis import Analysis
from shepherd_gui.ui.state.document import Document
from shepherd_gui.ui.state.workers import Runner
from shepherd_gui.ui.widgets import dialogs
from shepherd_gui.ui.widgets.basics import plain_label, resize_within_screen, steady
from shepherd_gui.ui.widgets.progress import Progress
from shepherd_gui.ui.widgets.ticks import TickList

_FIELDS = {
    "width_mm": "Width (mm)",
    "height_mm": "Height (mm)",
    "dpi": "DPI (for PNG)",
    "font_size": "Font size (pt)",
}
_PRESETS = {"Two columns": TWO_COLUMNS_MM, "One column": ONE_COLUMN_MM}
_PREVIEW_PIXELS = 1400


@dataclass(frozen=True)
class FigureChoice:
    """What the dialog opens on."""

    page: Page
    figures: tuple[Figure, ...]
    scenarios: tuple[str, ...]
    plot: str | None = None
    overlay: bool = False


class ExportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        analysis: Analysis,
        folder: Path,
        setup: PageSetup,
        choice: FigureChoice,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export figure")
        resize_within_screen(self, 1000, 560)
        self.setup, self._folder, self._analysis = setup, folder, analysis
        self._scenarios = [
            s for s in document.project.scenarios if s.kind == document.scenario.kind
        ]
        self._picture, self._warning = QPixmap(), ""
        self.runner = Runner(self)
        self._then: Callable[[object], None] = self._show_preview
        self.runner.succeeded.connect(self._finished)
        self.runner.failed.connect(self._failed)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._refresh)
        self._form = QWidget()
        self._page = choice.page
        self._build_form(choice)
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.status, progress = plain_label(), Progress()
        progress.watch(self.runner)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        actions = {
            "Copy picture": self._copy,
            "Save numbers…": self._save_numbers,
            "Save figure…": self._save_figure,
        }
        if analysis.sheet and analysis.sheet.film and choice.page == analysis.page:
            actions["Save animation…"] = self._save_film
        self.buttons = {
            text: buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
            for text in actions
        }
        for text, action in actions.items():
            self.buttons[text].clicked.connect(action)
        self.buttons["Save figure…"].setDefault(True)
        grid = QGridLayout(self)
        grid.addWidget(self._form, 0, 0)
        grid.addWidget(self.preview, 0, 1)
        grid.addWidget(self.status, 1, 0, 1, 2)
        grid.addWidget(progress, 2, 0)
        grid.addWidget(buttons, 2, 1)
        grid.setColumnStretch(1, 1)
        self._refresh()

    def _build_form(self, choice: FigureChoice) -> None:
        self.plots, self.preset = steady(QComboBox()), steady(QComboBox())
        self.plots.addItem(f"Every plot of {choice.page.title}", None)
        for figure in choice.figures:
            self.plots.addItem(figure.title, figure.key)
        self.plots.setCurrentIndex(max(0, self.plots.findData(choice.plot)))
        self.scenarios = TickList("Scenarios", [s.name for s in self._scenarios], choice.scenarios)
        self.overlay = QCheckBox("Lay them over each other")
        self.overlay.setChecked(choice.overlay)
        self.preset.addItems([*_PRESETS, "Custom"])
        self.preset.textActivated.connect(self._use_preset)
        self.fields = {key: QLineEdit(number_text(getattr(self.setup, key))) for key in _FIELDS}
        self.fields["height_mm"].setPlaceholderText("to suit")
        self.greyscale, self.letters = QCheckBox("Greyscale"), QCheckBox("Panel letters")
        self.greyscale.setChecked(self.setup.greyscale)
        self.letters.setChecked(self.setup.letters)
        self.basis = QCheckBox("State the basis")
        self.basis.setChecked(self.setup.basis)
        rows = QFormLayout(self._form)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow("Plots", self.plots)
        rows.addRow("Scenarios", self.scenarios)
        rows.addRow("", self.overlay)
        rows.addRow("Size", self.preset)
        for key, field in self.fields.items():
            rows.addRow(_FIELDS[key], field)
        rows.addRow("", self.greyscale)
        rows.addRow("", self.letters)
        rows.addRow("", self.basis)
        changes = [
            self.plots.activated,
            self.scenarios.itemChanged,
            self.overlay.toggled,
            self.greyscale.toggled,
            self.letters.toggled,
            self.basis.toggled,
        ]
        for signal in (*changes, *(field.textChanged for field in self.fields.values())):
            signal.connect(self._changed)

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self.runner.busy

    def _use_preset(self, name: str) -> None:
        if name in _PRESETS:
            self.fields["width_mm"].setText(number_text(_PRESETS[name]))

    def _changed(self) -> None:
        self._pause.start()

    def _read_form(self) -> Callable[[Task], list[Row]]:
        """Update `setup`, and return the work that gathers the figures."""
        values = {key: typed_number(field.text()) for key, field in self.fields.items()}
        flags = {key: getattr(self, key).isChecked() for key in ("greyscale", "letters", "basis")}
        try:
            self.setup = PageSetup.parse(
                {**{k: None if v == "" else v for k, v in values.items()}, **flags}
            )
        except InputError as error:
            raise InputError(
                f"{_FIELDS[error.problems[0].place]}: {error.problems[0].cause}"
            ) from None
        self.preset.setCurrentText(
            next((n for n, width in _PRESETS.items() if width == self.setup.width_mm), "Custom")
        )
        chosen = [s for s in self._scenarios if s.name in self.scenarios.ticked]
        if not chosen:
            raise InputError("Tick at least one scenario.")
        page, plot, memo = self._page.title, self.plots.currentData(), self._analysis.memo
        overlay = self.overlay.isChecked()

        def gather(task: Task) -> list[Row]:
            rows = figure_rows(chosen, page, plot, task, memo, overlay)
            self._warning = print_warning(rows)
            return rows

        return gather

    def _start(
        self,
        work: Callable[[list[Row], PageSetup, Task], object],
        then: Callable[[object], None],
        message: str,
    ) -> None:
        self._pause.stop()
        try:
            gather = self._read_form()
        except InputError as error:
            self.runner.cancel()
            self._failed(error)
            return
        setup, self._then = self.setup, then
        self.status.setText(message)
        # A preview may be replaced at any time, but nothing may cancel a save by accident.
        self._set_enabled(then == self._show_preview)
        self.runner.start(lambda task: work(gather(task), setup, task))

    def _set_enabled(self, enabled: bool) -> None:
        for widget in (self._form, *self.buttons.values()):
            widget.setEnabled(enabled)

    def _finished(self, result: object) -> None:
        self._set_enabled(True)
        self._then(result)
        self.status.setText(f"{self.status.text()}\n{self._warning}".rstrip())

    def _failed(self, error: Exception) -> None:
        self._set_enabled(True)
        self.status.setText(error.in_words if isinstance(error, InputError) else str(error))
        if not isinstance(error, InputError):
            raise error

    def _refresh(self) -> None:
        def work(rows: list[Row], setup: PageSetup, task: Task) -> QImage:
            dpi = max(30, min(200, round(_PREVIEW_PIXELS * 25.4 / setup.width_mm)))
            return picture_of(rows, setup.changed({("dpi",): dpi}), task)

        self._picture = QPixmap()
        self._start(work, self._show_preview, "Drawing…")
        self.preview.setEnabled(False)

    def _show_preview(self, image: object) -> None:
        assert isinstance(image, QImage)
        self._picture = QPixmap.fromImage(image)
        height = self.setup.width_mm * image.height() / image.width()
        self.status.setText(f"{self.setup.width_mm:g} × {height:.0f} mm")
        self.preview.setEnabled(True)
        self._fit_preview()

    def _fit_preview(self) -> None:
        if not self._picture.isNull():
            ratio = self.devicePixelRatioF()
            modes = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            fitted = self._picture.scaled(self.preview.size() * ratio, *modes)
            fitted.setDevicePixelRatio(ratio)
            self.preview.setPixmap(fitted)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_preview()

    def _copy(self) -> None:
        self._start(picture_of, self._copied, "Drawing…")

    def _copied(self, image: object) -> None:
        assert isinstance(image, QImage)
        QGuiApplication.clipboard().setImage(image)
        self.status.setText("Copied to the clipboard.")

    def _save_figure(self) -> None:
        self._save("Save figure", "figure.pdf", PICTURE_TYPES)

    def _save_film(self) -> None:
        self._save("Save animation", "animation.gif", FILM_TYPES)

    def _save_numbers(self) -> None:
        self._save("Save numbers", "numbers.xlsx", NUMBER_TYPES)

    def _save(self, title: str, name: str, types: dict[str, str]) -> None:
        if path := dialogs.file_to_save(self, title, self._folder / name, types):
            self._folder = path.parent
            self._start(
                lambda rows, setup, task: export_rows(rows, setup, path, task),
                lambda _: self.status.setText(f"Saved {path}"),
                f"Saving {path.name}…",
            )

    def done(self, result: int) -> None:
        self._pause.stop()
        self.runner.shut_down()
        super().done(result)


def picture_of(rows: list[Row], setup: PageSetup, task: Task) -> QImage:
    from shepherd_gui.files.pictures import picture

    return QImage.fromData(picture(rows, setup, ".png", task))
