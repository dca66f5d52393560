"""Rows of figures laid out on a page of a physical size."""

import functools
import threading
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib import font_manager, ft2font
from matplotlib.figure import Figure as Canvas

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.paper import panel
from shepherd_gui.figures.paper.panel import MM_PER_POINT, Box
from shepherd_gui.figures.spec import Figure, Row
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError

FONT = "DejaVu Sans"  # ships with matplotlib, and has Greek
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # users' $ and _ print as typed
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "shepherd",
    "axes.linewidth": 0.6,
    "axes.labelpad": 2.5,
    **{
        f"{axis}tick.major.{key}": value
        for axis in "xy"
        for key, value in (("width", 0.6), ("size", 2.5), ("pad", 2))
    },
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.labelspacing": 0.3,
    "legend.columnspacing": 1,
    "legend.handlelength": 1.7,
    "legend.handletextpad": 0.5,
}
_NARROWEST_PANEL = 15  # in font sizes
_FOOTER_SCALE = 0.85
_style_lock = threading.Lock()


@functools.cache
def _fonts_for(characters: frozenset[str]) -> tuple[list[str], str]:
    """Our font, then installed ones that have the characters it lacks; and those that none has."""
    families: list[str] = []
    # Not `isprintable`, which is false of scripts newer than this Python's tables.
    unseen = ("Cc", "Cf", "Zl", "Zp", "Zs")
    lacking = {ord(c) for c in characters if unicodedata.category(c) not in unseen}
    ours = font_manager.FontEntry(fname=font_manager.findfont(FONT), name=FONT)
    for entry in (ours, *font_manager.fontManager.ttflist):
        if (lacking or not families) and "Last Resort" not in entry.name:
            try:
                covered = lacking & font_manager.get_font(entry.fname).get_charmap().keys()
            except (OSError, RuntimeError):
                continue
            if covered or not families:
                families.append(entry.name)
                lacking -= covered
    return families, "".join(map(chr, sorted(lacking)))


def lettering_warning(text: str) -> str:
    """What to tell the user about characters that will not print as they should, if any."""
    lacking = _fonts_for(frozenset(text))[1]
    if lacking:
        listed = " ".join(lacking[:30]) + " …" * (len(lacking) > 30)
        return f"No installed font has these characters, so they print as boxes: {listed}"
    shaped = sorted({character for character in text if "\u0590" <= character <= "\u109f"})
    if shaped and not hasattr(ft2font, "__libraqm_version__"):
        return f"These characters may print unjoined or out of order: {' '.join(shaped[:30])}"
    return ""


@contextmanager
def print_style(font_size: float, users_text: str, task: Task) -> Iterator[None]:
    """matplotlib's settings are global, so one thread draws at a time."""
    while not _style_lock.acquire(timeout=0.05):
        task.check()
    with ExitStack() as stack, matplotlib.rc_context(), warnings.catch_warnings():
        stack.callback(_style_lock.release)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # see `lettering_warning`
        matplotlib.rcdefaults()
        fonts = _fonts_for(frozenset(users_text))[0]
        matplotlib.rcParams.update({**_STYLE, "font.size": font_size, "font.family": fonts})
        yield


def new_canvas(width: float, height: float) -> Canvas:
    return Canvas(figsize=(width / 25.4, height / 25.4), facecolor="white")


@dataclass(frozen=True)
class _Line:
    """Panels side by side. A row too wide for the page takes several."""

    heading: list[str]
    figures: tuple[Figure, ...]
    panel_width: float
    legend_height: float
    footer: list[str]


class Plate:
    """Use inside `print_style`."""

    def __init__(self, rows: Sequence[Row], setup: PageSetup) -> None:
        self._setup, size = setup, setup.font_size
        self._em = size * MM_PER_POINT
        self._width = setup.width_mm - self._em
        self._lines: list[_Line] = []
        if not all(row.figures for row in rows):
            raise InputError("A table is exported as numbers: save it as .xlsx or .csv.")
        for row in rows:
            stated = f"Basis: {row.basis}"
            basis = panel.wrapped(stated, self._width, _FOOTER_SCALE * size)
            across = max(1, min(len(row.figures), int(self._width / (_NARROWEST_PANEL * self._em))))
            across = 1 if across == 2 and len(row.figures) == 3 else across
            across = 2 if across > 2 and len(row.figures) == 4 else across
            across = 3 if across > 3 and len(row.figures) in (5, 6) else across
            heading = panel.wrapped(row.heading, self._width, size) if len(rows) > 1 else []
            for start in range(0, len(row.figures), across):
                figures, width = row.figures[start : start + across], self._width / across
                legend = max(panel.legend_shape(figure, width, size)[1] for figure in figures)
                last = start + across >= len(row.figures)
                footer = basis if last and row.basis and setup.basis else []
                self._lines.append(_Line([] if start else heading, figures, width, legend, footer))
        fixed = self._em + sum(self._fixed_height(line) for line in self._lines)
        narrowest = min(line.panel_width for line in self._lines)
        self._plot_height = (
            min(0.78 * narrowest, 0.3 * narrowest + 26) if narrowest > 7 * self._em else 0
        )
        if setup.height_mm:
            self._plot_height = (setup.height_mm - fixed) / len(self._lines)
        if self._plot_height < 3 * self._em or narrowest < 10 * self._em:
            raise InputError(
                f"The plots do not fit at {size:g} pt: enlarge the figure, or use a smaller font."
            )
        self.height = fixed + self._plot_height * len(self._lines)
        # The heights between which it looks well, for a page that has to be filled.
        least, most = (11.5 if len(self._lines) > 1 else 15) * self._em, min(0.85 * narrowest, 60)
        self.height_range = tuple(
            fixed + plot * len(self._lines) for plot in (min(least, most), most)
        )

    def _fixed_height(self, line: _Line) -> float:
        return (
            1.5 * self._em * len(line.heading)
            + sum(panel.margins(self._setup.font_size))
            + line.legend_height
            + (0.5 + 1.3 * len(line.footer)) * self._em
        )

    def draw(self, canvas: Canvas, left: float, top: float, task: Task) -> None:
        setup, colours = self._setup, Palette(grey=self._setup.greyscale)
        left, top, count = left + self._em / 2, top + self._em / 2, 0
        lettered = setup.letters and sum(len(line.figures) for line in self._lines) > 1
        for line in self._lines:
            bottom = top + self._fixed_height(line) + self._plot_height
            for text in line.heading:
                panel.put_text(canvas, left, top, text, style="italic")
                top += 1.5 * self._em
            floor = bottom - (0.5 + 1.3 * len(line.footer)) * self._em
            for i, text in enumerate(line.footer):
                place = left, floor + (0.4 + 1.3 * i) * self._em
                panel.put_text(
                    canvas, *place, text, size=_FOOTER_SCALE * setup.font_size, color="0.35"
                )
            for column, figure in enumerate(line.figures):
                task.check()
                box = Box(
                    left + column * line.panel_width,
                    top,
                    line.panel_width,
                    floor - top,
                )
                letter = f"({chr(ord('a') + count % 26) * (1 + count // 26)}) " if lettered else ""
                panel.draw(
                    canvas,
                    box,
                    figure,
                    letter + figure.title,
                    setup.font_size,
                    colours,
                    line.legend_height,
                )
                count += 1
            top = bottom
