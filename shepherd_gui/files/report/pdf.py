"""A report on A4 pages."""

from collections.abc import Sequence
from dataclasses import replace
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
from shepherd_gui.files.report.measures import (
    CELL_GAP,
    HEIGHT,
    MARGIN,
    MOST_ROWS_KEPT_TOGETHER,
    SMALL,
    TEXT_HEIGHT,
    TEXT_WIDTH,
    WIDTH,
    column_widths,
)
from shepherd_gui.files.report.paging import AVOID, MID_SECTION, NEVER, Piece, Placed, paged
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.report.blocks import CAUTION_COLOUR, GLANCE, Block, Plots, Words, text_of

_BODY, _SUBSCRIPT = 8.5, 0.72
_BOLD = {"weight": "bold"}
# Size, font, and the space above.
_STYLES: dict[str, tuple[float, dict[str, Any], float]] = {
    "title": (17, _BOLD, 0),
    "chapter": (13, _BOLD, 5),
    "section": (10, _BOLD, 4.5),
    "lead": (_BODY, _BOLD, 1.5),
    "small": (SMALL, {}, 1.5),
}
# A page starts best with a heading, and worst with a caution that is parted from its answer.
_START_COSTS = {"chapter": 0, "section": 0, "caution": 2 * AVOID}


def _leading(size: float) -> float:
    return 1.4 * size * MM_PER_POINT


class _Setter:
    """Cuts blocks into pieces, which draw themselves on the page that is being written."""

    def __init__(self, task: Task) -> None:
        self._task, self._canvas = task, new_canvas(WIDTH, HEIGHT)

    def write_page(self, page: Sequence[Placed], pdf: PdfPages) -> None:
        self._canvas = new_canvas(WIDTH, HEIGHT)
        for piece, top, height in page:
            piece.draw(MARGIN + top, height)
        number = str(pdf.get_pagecount() + 1)
        put_text(self._canvas, WIDTH / 2, HEIGHT - 12, number, size=8, ha="center", color="0.4")
        pdf.savefig(self._canvas)

    def pieces(self, block: Block) -> list[Piece]:
        self._task.check()
        if isinstance(block, Words):
            return self._words(block)
        return self._plots(block) if isinstance(block, Plots) else self._table(block)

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

    def _words(self, words: Words) -> list[Piece]:
        size, font, above = _STYLES.get(words.style, (_BODY, {}, 1.5))
        colour = CAUTION_COLOUR if words.style == "caution" else "black"
        lines = [
            line
            for paragraph in words.text.splitlines()
            for line in wrapped(paragraph, TEXT_WIDTH, size, **font)
        ]

        def piece(i: int) -> Piece:
            parts = [(lines[i], False)] if words.is_users else runs(lines[i])
            # A long paragraph may be divided, though not so as to leave a line alone.
            cost = 0.0 if i == len(lines) - 1 or 0 < i < len(lines) - 2 else AVOID
            return Piece(
                _leading(size),
                lambda top, _: self._line(MARGIN, top, parts, size, colour, **font),
                above=0 if i else above,
                end_cost=NEVER if words.stays_with_next else cost,
                start_cost=_START_COSTS.get(words.style, MID_SECTION),
            )

        return [piece(i) for i in range(len(lines))]

    def _rule(self, top: float, width: float) -> None:
        across = [MARGIN / WIDTH, (MARGIN + width) / WIDTH]
        self._canvas.add_artist(Line2D(across, [1 - top / HEIGHT] * 2, lw=0.5, color="0.2"))

    def _row(
        self, cells: Sequence[str], widths: list[float], heads: bool = False, ends: bool = False
    ) -> Piece:
        font, leading = _BOLD if heads else {}, _leading(SMALL)
        lines = [
            wrapped(cell, width - CELL_GAP, SMALL, **font)
            for cell, width in zip(cells, widths, strict=True)
        ]
        height = leading * max(map(len, lines)) + 0.4 + heads

        def draw(top: float, _: float) -> None:
            for left, cell in zip(np.cumsum([MARGIN, *widths]), lines, strict=False):
                for i, line in enumerate(cell):
                    self._line(left, top + heads / 2 + i * leading, runs(line), SMALL, **font)
            for at in [top] * heads + [top + height - heads / 2] * (heads or ends):
                self._rule(at, sum(widths))

        return Piece(height + 1.5 * ends, draw)

    def _table(self, table: Table) -> list[Piece]:
        widths, count = column_widths(table), len(table.rows)
        title = self._words(Words(table.title, "small", kept=True))
        head = replace(self._row(table.headings, widths, heads=True), above=1, end_cost=NEVER)
        within = AVOID if count <= MOST_ROWS_KEPT_TOGETHER else 0.0
        rows = [
            replace(
                self._row(cells, widths, ends=i == count),
                head=replace(head, above=0),
                end_cost=0 if i == count else NEVER if i in (1, count - 1) else within,
            )
            for i, cells in enumerate(table.rows, 1)
        ]
        start = 3 * AVOID if table.key == GLANCE else MID_SECTION
        return [replace(title[0], above=3, start_cost=start), *title[1:], head, *rows]

    def _plots(self, plots: Plots) -> list[Piece]:
        rows = [Row("", plots.figures)]
        least, most = Plate(rows, PageSetup(width_mm=TEXT_WIDTH)).height_range

        def draw(top: float, height: float) -> None:
            plate = Plate(rows, PageSetup(width_mm=TEXT_WIDTH, height_mm=height))
            plate.draw(self._canvas, MARGIN, top, self._task)

        *caption, last = self._words(Words(plots.caption, "small", kept=True))
        figure = Piece(least, draw, most - least, above=1.5, end_cost=NEVER)
        return [figure, *caption, replace(last, height=last.height + 1, end_cost=0)]


def write_pdf(title: str, blocks: Sequence[Block], file: BinaryIO, task: Task) -> None:
    metadata = {"Title": title, "Creator": f"Shepherd {__version__}"}
    style = print_style(PageSetup().font_size, "".join(map(text_of, blocks)), task)
    with style, PdfPages(file, metadata=metadata) as pdf:
        setter = _Setter(task)
        pages = paged([piece for block in blocks for piece in setter.pieces(block)], TEXT_HEIGHT)
        for done, page in enumerate(pages):
            task.progress(done / len(pages), "Drawing the report")
            setter.write_page(page, pdf)
