"""One figure drawn by matplotlib into a box measured in millimetres."""

import textwrap
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from shepherd_gui.figures.lettering import runs, tick_texts, tick_values
from shepherd_gui.figures.palette import DIVERGING, Palette
from shepherd_gui.figures.spec import Band, Category, Curve, Figure, Guide, Image

MM_PER_POINT = 25.4 / 72
_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dash-dot": "-.", "none": "none"}
_MARKERS = {
    "circle": "o",
    "ring": "o",
    "square": "s",
    "triangle": "^",
    "diamond": "D",
    "cross": "x",
    "dot": ".",
    "none": "none",
}
_LEGEND_SCALE = 0.9
_PERCENT = r"\%"
# Viewers smooth an enlarged bitmap, so cells are stored many pixels wide.
_LEAST_PIXELS = 1200
_Entry = Curve | Band | Category


class Box(NamedTuple):
    """From the top left of the page."""

    left: float
    top: float
    width: float
    height: float


def text_width(text: str, size: float, **font: Any) -> float:
    """In millimetres, for a size in points."""
    measures = text_to_path.get_text_width_height_descent(
        text, FontProperties(size=size, **font), False
    )
    return float(measures[0]) * MM_PER_POINT


def wrapped(text: str, width: float, size: float, **font: Any) -> list[str]:
    """Lines no wider than `width` millimetres."""
    columns = max(1, int(len(text) * width / max(text_width(text, size, **font), 1e-9)))
    while True:
        lines = textwrap.wrap(text, columns, break_on_hyphens=False) or [""]
        if columns == 1 or all(text_width(line, size, **font) <= width for line in lines):
            return lines
        columns -= 1 + columns // 30


def put_text(canvas: Canvas, left: float, top: float, text: str, **style: Any) -> None:
    width, height = canvas.get_size_inches() * 25.4
    canvas.text(left / width, 1 - top / height, text, **{"va": "top", **style})


def _lettered(text: Text) -> None:
    """Set our symbols with real subscripts. Any other $ stays a $."""
    pieces = runs(text.get_text())
    if len(pieces) > 1:
        lowered = (
            rf"$_\mathregular{{{piece.replace('%', _PERCENT)}}}$"
            if low
            else piece.replace("$", r"\$")
            for piece, low in pieces
        )
        text.set(text="".join(lowered), parse_math=True)


def _legend_entries(figure: Figure) -> list[_Entry]:
    entries = figure.legend
    if (image := figure.image) and not image.categories:
        values = np.linspace(-image.scale, image.scale, len(DIVERGING))
        entries += [
            Category(f"λ = {v:.2g}", name) for v, name in zip(values, DIVERGING, strict=True)
        ]
    return entries


def legend_shape(figure: Figure, width: float, size: float) -> tuple[int, float]:
    """How many columns fit, and the height that they need."""
    labels = [entry.label for entry in _legend_entries(figure)]
    if not labels:
        return 1, 0.0
    size *= _LEGEND_SCALE
    widest = max(text_width(label, size) for label in labels) + 3.3 * size * MM_PER_POINT
    columns = max(1, min(len(labels), int(width / widest)))
    return columns, (-(-len(labels) // columns) * 1.4 + 0.3) * size * MM_PER_POINT


def margins(size: float) -> tuple[float, float]:
    """The height of the title, and of the ticks and label below the plot."""
    return 1.9 * size * MM_PER_POINT, 3.4 * size * MM_PER_POINT


def draw(
    canvas: Canvas,
    box: Box,
    figure: Figure,
    title: str,
    size: float,
    colours: Palette,
    legend_height: float,
) -> None:
    em, colours = size * MM_PER_POINT, colours.fitted_to(figure)
    fitted = min(size, size * (box.width - em) / max(text_width(title, size, weight="bold"), 1e-9))
    put_text(canvas, box.left, box.top + 0.2 * em, title, size=fitted, weight="bold")
    if figure.message:
        text = "\n".join(wrapped(figure.message, box.width - 2 * em, size))
        put_text(
            canvas,
            box.left + box.width / 2,
            box.top + box.height / 2,
            text,
            ha="center",
            va="center",
        )
        return
    (x_range, y_range), (above, below) = figure.ranges(), margins(size)
    y_ticks = tick_values(y_range, 6)
    y_texts = tick_texts(y_ticks)
    if (named := figure.y.ticks) is not None:
        y_ticks, y_texts = [at for at, _ in named], [name for _, name in named]
    left = 2.6 * em + max((text_width(text, size) for text in y_texts), default=0)
    width, height = box.width - left - 1.2 * em, box.height - above - below - legend_height
    if figure.square:
        left += max(0, width - height) / 2
        width = height = min(width, height)
    page_width, page_height = canvas.get_size_inches() * 25.4
    bottom = 1 - (box.top + above + height) / page_height
    axes = canvas.add_axes(
        ((box.left + left) / page_width, bottom, width / page_width, height / page_height)
    )
    for depth, layer in enumerate(figure.layers):
        _draw_layer(axes, layer, colours, depth / 100)
    widest = max(text_width(text, size) for text in tick_texts(tick_values(x_range, 6)))
    x_ticks = tick_values(x_range, max(2, min(6, int(width / (widest + em)))))
    axes.set(xlim=x_range, ylim=y_range, xlabel=figure.x.label, ylabel=figure.y.label)
    axes.set_xticks(x_ticks, tick_texts(x_ticks))
    axes.set_yticks(y_ticks, y_texts)
    axes.spines[["top", "right"]].set_visible(figure.image is not None)
    for label, room in ((axes.xaxis.label, box.width - left), (axes.yaxis.label, height + above)):
        label.set_fontsize(size * min(1, room / max(text_width(label.get_text(), size), 1e-9)))
        _lettered(label)
    if entries := _legend_entries(figure):
        anchor = (box.left + box.width / 2) / page_width, bottom - below / page_height
        legend = canvas.legend(
            [_handle(entry, colours) for entry in entries],
            ["entry"] * len(entries),  # matplotlib would drop a name that starts with _
            loc="upper center",
            bbox_to_anchor=anchor,
            ncols=legend_shape(figure, box.width, size)[0],
            fontsize=size * _LEGEND_SCALE,
        )
        for label, entry in zip(legend.get_texts(), entries, strict=True):
            label.set_text(_shortened(entry.label, box.width - 4 * em, size * _LEGEND_SCALE))
            _lettered(label)


def _shortened(label: str, width: float, size: float) -> str:
    lines = wrapped(label, width, size)
    return lines[0] + "…" * (len(lines) > 1)


def _line_style(curve: Curve, colours: Palette) -> dict[str, Any]:
    return {
        "color": colours.hex(curve.colour),
        "linestyle": _DASHES[curve.dash],
        "linewidth": curve.width,
        "marker": _MARKERS[curve.marker],
        "markersize": 1
        if curve.marker == "dot"
        else (3.5 if curve.dash == "none" else 2.2) * curve.width,
        "markerfacecolor": colours.hex(colours.marker(curve)[1]),
        "markeredgecolor": colours.hex(colours.marker(curve)[0]),
        "markeredgewidth": 0.2 if curve.marker == "dot" else 0.6,
    }


def _handle(entry: _Entry, colours: Palette) -> Line2D | Patch:
    if isinstance(entry, Curve):
        return Line2D([], [], **_line_style(entry, colours))
    alpha = 0.25 if isinstance(entry, Band) else 1
    return Patch(facecolor=colours.hex(entry.colour), edgecolor="0.3", linewidth=0.4, alpha=alpha)


def _draw_layer(
    axes: Axes, layer: Curve | Band | Guide | Image, colours: Palette, depth: float
) -> None:
    if isinstance(layer, Curve):
        axes.plot(layer.x, layer.y, zorder=depth, **_line_style(layer, colours))
    elif isinstance(layer, Band):
        axes.fill_between(
            layer.x,
            layer.low,
            layer.high,
            color=colours.hex(layer.colour),
            alpha=0.25,
            lw=0,
            zorder=depth,
        )
    elif isinstance(layer, Image):
        repeats = -(-_LEAST_PIXELS // max(layer.values.shape))
        pixels = colours.pixels(layer).repeat(repeats, 0).repeat(repeats, 1)
        axes.imshow(
            pixels,
            extent=layer.extent,
            origin="lower",
            aspect="auto",
            interpolation="none",
            zorder=depth,
        )
    else:
        colour = colours.hex(layer.colour)
        line = axes.axvline if layer.axis == "x" else axes.axhline
        line(layer.at, color=colour, linestyle=_DASHES[layer.dash], linewidth=0.6, zorder=depth)
