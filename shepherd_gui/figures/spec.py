"""A plot as plain data. It is drawn twice: by pyqtgraph on screen and by matplotlib in print."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task

Dash = Literal["solid", "dashed", "dotted", "dash-dot", "none"]
Marker = Literal["circle", "ring", "square", "triangle", "diamond", "cross", "dot", "none"]


@dataclass(frozen=True)
class Axis:
    label: str
    limits: tuple[float, float] | None = None
    ticks: tuple[tuple[float, str], ...] | None = None  # names in place of numbers, on the y axis


@dataclass(frozen=True, eq=False)
class Curve:
    """A line, markers or both. NaN breaks the line. Colours are names from `palette`."""

    x: Floats
    y: Floats
    label: str = ""
    colour: str = "blue"
    dash: Dash = "solid"
    marker: Marker = "none"
    width: float = 1.0
    in_legend: bool = True
    draggable: bool = False  # each of its points
    main: bool = False  # what the plot is about, where that is not its first line
    names: tuple[str, ...] = ()  # of its points


@dataclass(frozen=True, eq=False)
class Band:
    x: Floats
    low: Floats
    high: Floats
    label: str = ""
    colour: str = "blue"


@dataclass(frozen=True)
class Guide:
    """A straight line across the plot, at x or y = `at`."""

    axis: Literal["x", "y"]
    at: float
    label: str = ""
    colour: str = "grey"
    dash: Dash = "dotted"
    draggable: bool = False


@dataclass(frozen=True)
class Category:
    label: str
    colour: str


@dataclass(frozen=True, eq=False)
class Image:
    """values[i, j] is the cell at (x[j], y[i]), both evenly spaced.

    With categories the values index them, and −1 is blank. Without, they are signed numbers on a
    diverging scale, and NaN is blank. `details` are further numbers behind each cell.
    """

    x: Floats
    y: Floats
    values: NDArray[Any]
    label: str
    categories: tuple[Category, ...] = ()
    details: dict[str, Floats] = field(default_factory=dict)
    pending: NDArray[np.bool_] | None = None  # the cells that a coarser neighbour stands in for

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """Left, right, bottom and top edges."""
        return (*cell_edges(self.x), *cell_edges(self.y))

    @property
    def scale(self) -> float:
        """The size of value that gets the strongest colour."""
        return float(np.abs(self.values[np.isfinite(self.values)]).max(initial=0.0)) or 1.0

    @property
    def categories_present(self) -> list[Category]:
        return [c for code, c in enumerate(self.categories) if (self.values == code).any()]

    def cell_at(self, x: float, y: float) -> tuple[int, int] | None:
        left, right, bottom, top = self.extent
        if not (left <= x <= right and bottom <= y <= top):
            return None
        return int(abs(self.y - y).argmin()), int(abs(self.x - x).argmin())


Layer = Curve | Band | Guide | Image


@dataclass(frozen=True, eq=False)
class Figure:
    key: str
    title: str
    x: Axis
    y: Axis
    layers: tuple[Layer, ...] = ()
    message: str = ""  # shown in place of the plot when there is nothing to draw
    hint: str = ""  # what the mouse does here
    caption: str = ""  # how to read it, in a plain sentence
    square: bool = False

    @classmethod
    def blank(cls, key: str, title: str, message: str) -> "Figure":
        return cls(key, title, Axis(""), Axis(""), message=message)

    @property
    def image(self) -> Image | None:
        return next((layer for layer in self.layers if isinstance(layer, Image)), None)

    @property
    def curves(self) -> list[Curve]:
        return [layer for layer in self.layers if isinstance(layer, Curve)]

    def ranges(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Each axis's limits, or else what its data needs."""
        xs: list[Floats] = [np.empty(0)]
        ys: list[Floats] = [np.empty(0)]
        for layer in self.layers:
            if isinstance(layer, Curve | Band):
                xs.append(layer.x)
                ys += [layer.y] if isinstance(layer, Curve) else [layer.low, layer.high]
        return self.x.limits or _span(xs), self.y.limits or _span(ys)

    @property
    def legend(self) -> list[Curve | Band | Category]:
        entries: list[Curve | Band | Category] = []
        for layer in self.layers:
            if isinstance(layer, Image):
                entries += [each for each in layer.categories_present if each.label]
            elif isinstance(layer, Guide):  # named here, where the name cannot lie on a curve
                named = layer.label and layer.label not in (entry.label for entry in entries)
                nowhere = np.empty(0)
                entries += [
                    Curve(nowhere, nowhere, layer.label, layer.colour, layer.dash, width=0.6)
                ] * bool(named)
            elif isinstance(layer, Band) or layer.in_legend:
                entries += [layer] if layer.label and layer.x.size else []
        return entries


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    key: str = ""  # with one, it is exported beside the page's plots
    values: tuple[tuple[str | float | None, ...], ...] = ()  # the rows' numbers in full
    # The cells that can be typed in. A row beyond the last is a blank one, headed by `prompt`.
    typed_rows: range = range(0)
    typed_columns: tuple[int, ...] = ()
    prompt: str = ""
    remarks: tuple[str, ...] = ()  # one for each row
    picked: str | None = None  # in a table whose rows can be picked, the first cell of that row
    whole: "Table | None" = None  # with further columns, for files

    def as_text(self) -> str:
        rows = self.headings, *self.rows
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n  ".join([f"{self.title}:", *lines])


Film = Callable[[Task], Iterator[tuple[Figure, ...]]]  # a page's figures at successive times


@dataclass(frozen=True)
class Row:
    """One scenario's figures, for export."""

    heading: str
    figures: tuple[Figure, ...]
    basis: str = ""
    tables: tuple[Table, ...] = ()
    film: Film | None = None

    @property
    def text(self) -> str:
        """All that is printed with it."""
        parts = [self.heading, self.basis]
        for figure in self.figures:
            parts += [figure.title, figure.x.label, figure.y.label, figure.message]
            parts += [entry.label for entry in figure.legend]
            parts += [name for _, name in figure.y.ticks or ()]
        return " ".join(parts)


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def _span(arrays: list[Floats]) -> tuple[float, float]:
    values = np.concatenate(arrays)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    flat = high - low <= 1e-9 * abs(high) + 1e-15
    margin = (0.1 * abs(high) if abs(high) > 1e-12 else 1.0) if flat else 0.05 * (high - low)
    return low - margin, high + margin


def cell_edges(centres: Floats) -> tuple[float, float]:
    half = (centres[-1] - centres[0]) / max(centres.size - 1, 1) / 2
    return float(centres[0] - half), float(centres[-1] + half)


def stability_marks(points: Sequence[tuple[str, float, float]], colour: str) -> list[Curve]:
    """Equilibria, each given as its stability and its place."""
    styles: dict[str, Marker] = {"stable": "circle", "unstable": "ring", "marginal": "diamond"}
    return [
        marks(
            [(x, y) for stability, x, y in points if stability == name], name, colour, marker, 1.3
        )
        for name, marker in styles.items()
    ]


def marks(
    points: Sequence[tuple[float, float]], label: str, colour: str, marker: Marker, size: float = 1
) -> Curve:
    x, y = np.array(points, float).reshape(-1, 2).T
    return Curve(x, y, label, colour, "none", marker, size)
