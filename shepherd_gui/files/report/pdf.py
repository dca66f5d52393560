"""A report on A4 pages."""

from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.lines import Line2D

from shepherd_gui import __version__
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.lettering import runs
from shepherd_gui.figures.paper.panel import MM_PER_POINT, put_text, text_width, wrapped
from shepherd_gui.figures.paper.plate import Plate, new_canvas, print_style
from shepherd_gui.figures.spec import Row, Table
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.report.blocks import Block, Plots, Words, text_of

_WIDTH, _HEIGHT, _MARGIN = 210.0, 297.0, 18.0
_TEXT_WIDTH = _WIDTH - 2 * _MARGIN
_SMALL, _CELL_GAP, _SUBSCRIPT = 7.5, 3.0, 0.72
_BOLD = {"weight": "bold"}
# Size, font, and the room in millimetres that must follow on the same page.
_STYLES: dict[str, tuple[float, dict[str, Any], float]] = {
    "title": (17, _BOLD, 0),
    "chapter": (13, _BOLD, 50),
    "section": (10, _BOLD, 35),
    "lead": (8.5, _BOLD, 0),
    "caution": (8.5, {}, 0),
    "small": (_SMALL, {}, 0),
}


def _leading(size: float) -> float:
    return 1.4 * size * MM_PER_POINT


def _column_widths(table: Table) -> list[float]:
    """Columns take what they need, and the widest give way until all fit."""
    needs = np.array(
        [
            _CELL_GAP
            + max(text_width(top, _SMALL, **_BOLD), *(text_width(c, _SMALL) for c in rest))
            for top, *rest in zip(table.headings, *table.rows, strict=True)
        ]
    )
    cap = needs.max()
    while np.minimum(needs, cap).sum() > _TEXT_WIDTH:
        cap *= 0.98
    widths: list[float] = (np.minimum(needs, cap) + 0.01).tolist()
    return widths


class _Flow:
    """Blocks running down the pages."""

    def __init__(self, pdf: PdfPages, task: Task) -> None:
        self._pdf, self._task = pdf, task
        self._canvas, self._top = new_canvas(_WIDTH, _HEIGHT), _MARGIN

    def end_page(self) -> None:
        self._task.check()
        number = str(self._pdf.get_pagecount() + 1)
        put_text(self._canvas, _WIDTH / 2, _HEIGHT - 12, number, size=8, ha="center", color="0.4")
        self._pdf.savefig(self._canvas)
        self._canvas, self._top = new_canvas(_WIDTH, _HEIGHT), _MARGIN

    def _make_room(self, height: float) -> bool:
        """Whether it took a new page."""
        full = self._top + height > _HEIGHT - _MARGIN and self._top > _MARGIN
        if full:
            self.end_page()
        return full

    def _line(
        self,
        left: float,
        top: float,
        pieces: list[tuple[str, bool]],
        size: float,
        colour: str = "black",
        **font: Any,
    ) -> None:
        for text, low in pieces:
            own = size * (_SUBSCRIPT if low else 1)
            base = top + (0.72 + 0.12 * low) * _leading(size)
            put_text(self._canvas, left, base, text, size=own, va="baseline", color=colour, **font)
            if len(pieces) > 1:  # between bars, as spaces at the ends have no width of their own
                left += text_width(f"|{text}|", own, **font) - text_width("||", own, **font)

    def words(self, words: Words) -> None:
        size, font, keep = _STYLES.get(words.style, (8.5, {}, 0))
        colour = "#a33f00" if words.style == "caution" else "black"
        self._top += 3 if keep and self._top > _MARGIN else 0
        self._make_room(keep)
        for paragraph in words.text.splitlines():
            for line in wrapped(paragraph, _TEXT_WIDTH, size, **font):
                self._make_room(_leading(size))
                pieces = [(line, False)] if words.is_users else runs(line)
                self._line(_MARGIN, self._top, pieces, size, colour, **font)
                self._top += _leading(size)
        self._top += 1.5

    def _rule(self, width: float) -> None:
        across = [_MARGIN / _WIDTH, (_MARGIN + width) / _WIDTH]
        self._canvas.add_artist(Line2D(across, [1 - self._top / _HEIGHT] * 2, lw=0.5, color="0.2"))
        self._top += 0.5

    def table(self, table: Table) -> None:
        widths, leading = _column_widths(table), _leading(_SMALL)

        def row(cells: Sequence[str], **font: Any) -> None:
            lines = [
                wrapped(cell, width - _CELL_GAP, _SMALL, **font)
                for cell, width in zip(cells, widths, strict=True)
            ]
            height = leading * max(map(len, lines)) + 0.4
            if self._make_room(height) and not font:
                head()
            for left, cell in zip(np.cumsum([_MARGIN, *widths]), lines, strict=False):
                for i, line in enumerate(cell):
                    self._line(left, self._top + i * leading, runs(line), _SMALL, **font)
            self._top += height

        def head() -> None:
            self._rule(sum(widths))
            row(table.headings, **_BOLD)
            self._rule(sum(widths))

        self._top += 1.5
        self._make_room(min(10 + 1.2 * leading * (len(table.rows) + 1), 90))
        self.words(Words(table.title, "small"))
        head()
        for cells in table.rows:
            row(cells)
        self._rule(sum(widths))
        self._top += 3

    def plots(self, plots: Plots) -> None:
        height = 122.0 if len(plots.figures) == 4 else None  # so that text can share the page
        plate = Plate([Row("", plots.figures)], PageSetup(width_mm=_TEXT_WIDTH, height_mm=height))
        caption = len(wrapped(plots.caption, _TEXT_WIDTH, _SMALL)) * _leading(_SMALL)
        self._make_room(plate.height + caption + 1)
        plate.draw(self._canvas, _MARGIN, self._top, self._task)
        self._top += plate.height
        self.words(Words(plots.caption, "small"))


def write_pdf(title: str, blocks: Sequence[Block], file: BinaryIO, task: Task) -> None:
    metadata = {"Title": title, "Creator": f"Shepherd {__version__}"}
    style = print_style(PageSetup().font_size, "".join(map(text_of, blocks)), task)
    with style, PdfPages(file, metadata=metadata) as pdf:
        flow = _Flow(pdf, task)
        for done, block in enumerate(blocks):
            task.progress(done / len(blocks), "Drawing the report")
            if isinstance(block, Words):
                flow.words(block)
            elif isinstance(block, Plots):
                flow.plots(block)
            else:
                flow.table(block)
        flow.end_page()
