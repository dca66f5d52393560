"""The PDF report of a project: inputs, answers, thresholds, figures, and how to repeat them."""

import datetime
import platform
from collections.abc import Sequence
from typing import Any, BinaryIO

from matplotlib.backends.backend_pdf import PdfPages

from shepherd_gui import __version__
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.paper.panel import MM_PER_POINT, put_text, wrapped
from shepherd_gui.figures.paper.plate import Plate, new_canvas, print_style
from shepherd_gui.figures.spec import Row
from shepherd_gui.model.base import BaseScenario, Frozen
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.inputs import inputs_text
from shepherd_gui.studies.pages import METHODS, Page
from shepherd_gui.studies.sheet import Sheet

Chapter = tuple[BaseScenario, list[tuple[Page, Sheet]]]

_WIDTH, _HEIGHT, _MARGIN = 210.0, 297.0, 18.0
_TEXT_WIDTH = _WIDTH - 2 * _MARGIN
_BODY = 8.5


class _Flow:
    """Text and plates running down A4 pages."""

    def __init__(self, pdf: PdfPages, task: Task) -> None:
        self._pdf, self._task = pdf, task
        self._canvas, self._top = new_canvas(_WIDTH, _HEIGHT), _MARGIN

    def end_page(self) -> None:
        self._task.check()
        number = str(self._pdf.get_pagecount() + 1)
        put_text(self._canvas, _WIDTH / 2, _HEIGHT - 12, number, size=8, ha="center", color="0.4")
        self._pdf.savefig(self._canvas)
        self._canvas, self._top = new_canvas(_WIDTH, _HEIGHT), _MARGIN

    def _make_room(self, height: float) -> None:
        if self._top + height > _HEIGHT - _MARGIN:
            self.end_page()

    def text(self, text: str, size: float = _BODY, after: float = 1.5, **font: Any) -> None:
        leading = 1.35 * size * MM_PER_POINT
        for paragraph in text.splitlines():
            for line in wrapped(paragraph, _TEXT_WIDTH, size, **font):
                self._make_room(leading)
                self._top += leading
                put_text(
                    self._canvas,
                    _MARGIN,
                    self._top - 0.3 * leading,
                    line,
                    size=size,
                    va="baseline",
                    **font,
                )
        self._top += after

    def heading(self, text: str, size: float, keep: float = 30) -> None:
        self._top += 3 if self._top > _MARGIN else 0
        self._make_room(keep)
        self.text(text, size, weight="bold")

    def plate(self, plate: Plate) -> None:
        self._make_room(plate.height)
        plate.draw(self._canvas, _MARGIN, self._top, self._task)
        self._top += plate.height + 1


def write_report(title: str, chapters: Sequence[Chapter], file: BinaryIO, task: Task) -> None:
    setup = PageSetup(width_mm=_TEXT_WIDTH)
    users_text = title + "".join(scenario.name + scenario.description for scenario, _ in chapters)
    metadata = {"Title": title, "Creator": f"Shepherd {__version__}"}
    with print_style(setup.font_size, users_text, task), PdfPages(file, metadata=metadata) as pdf:
        flow = _Flow(pdf, task)
        flow.heading(title, 17)
        flow.text(f"Shepherd {__version__} report, {datetime.date.today().isoformat()}")
        for done, (scenario, sheets) in enumerate(chapters):
            task.progress(done / len(chapters), "Drawing the report")
            flow.heading(scenario.name, 13, keep=120)
            flow.text(scenario.description)
            _chapter(flow, scenario, sheets, setup)
        flow.heading("Method", 13, keep=60)
        for kind in dict.fromkeys(scenario.kind for scenario, _ in chapters):
            flow.text(METHODS[kind])
        libraries = library_versions()
        flow.text(
            f"To repeat these results, open the project file in Shepherd {__version__}, or enter "
            "the inputs "
            f"above, which are printed in full. Computed with {libraries} on "
            f"{platform.system()} {platform.machine()}. In chaos another processor can change the "
            "last digits, within the stated uncertainty."
        )
        flow.end_page()


def _chapter(
    flow: _Flow, scenario: BaseScenario, sheets: list[tuple[Page, Sheet]], setup: PageSetup
) -> None:
    flow.heading("Inputs", 10)
    for name in dict.fromkeys(name for page, _ in sheets for name in page.inputs):
        if isinstance(section := getattr(scenario, name), Frozen):
            flow.text(
                f"{name}: " + "; ".join(inputs_text(section, digits=None)), 7, family="monospace"
            )
    said = ""
    for page, sheet in sheets:
        plate = Plate([Row("", sheet.figures)], setup) if sheet.figures else None
        flow.heading(page.title, 10, keep=25 + (plate.height if plate else 0))
        if sheet.as_text() != said:  # Sweep and Yield share their words
            facts = "; ".join(f"{name}: {value}" for name, value in sheet.facts)
            for paragraph in filter(None, (sheet.headline, facts, *sheet.notes)):
                flow.text(paragraph)
        said = sheet.as_text()
        if plate:
            flow.plate(plate)
