"""Which lines are named in the plot rather than in its key, and where the names hide least."""

from collections.abc import Callable, Sequence

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.figures.spec import Band, Category, Curve, Figure, Guide, Layer

Box = tuple[float, float, float, float]  # left, top, width and height, in pixels
ToPixels = Callable[[Floats, Floats], tuple[Floats, Floats]]

_MOST_LINES, _LONGEST = 4, 26  # with more lines or letters, a key is clearer
_SAMPLES, _CLEARANCE = 150, 3.0
_ALONG = np.array([0.98, 0.85, 0.7, 0.55, 0.4, 0.25, 0.1, 0.02])  # in order of preference


def named_in_place(figure: Figure) -> list[Curve | Guide]:
    if figure.image:
        return []
    guides = {g.label: g for g in reversed(figure.layers) if isinstance(g, Guide) and g.label}
    lines = [c for c in figure.curves if c.label and c.in_legend and c.dash != "none"]
    lines = [c for c in lines if np.isfinite(c.x + c.y).sum() > 1]
    if len(lines) > _MOST_LINES or any(len(line.label) > _LONGEST for line in lines):
        lines = []
    return [*reversed(guides.values()), *lines]


def key_entries(figure: Figure, beside: Figure | None = None) -> list[Curve | Band | Category]:
    """Less those that the figure beside it has in its own key."""
    named = {line.label for line in named_in_place(figure)}
    known = set(map(_look, key_entries(beside))) if beside else set()
    return [e for e in figure.legend if e.label not in named and _look(e) not in known]


def _look(entry: Curve | Band | Category) -> tuple[str, ...]:
    style = (entry.dash, entry.marker) if isinstance(entry, Curve) else ()
    return entry.label, entry.colour, *style


def _trace(line: Curve | Guide, to_pixels: ToPixels, size: tuple[float, float]) -> Floats:
    """Points along what can be seen of a line, as rows of x and y."""
    if isinstance(line, Guide):
        (x,), (y,) = to_pixels(np.array([line.at]), np.array([line.at]))
        steps = np.linspace(0, 1, _SAMPLES // 2)
        xs, ys = np.broadcast_arrays(
            *((x, size[1] * (1 - steps)) if line.axis == "x" else (size[0] * steps, y))
        )
    else:
        stride = max(1, line.x.size // (4 * _SAMPLES))
        xs, ys = to_pixels(line.x[::stride], line.y[::stride])
        if line.dash != "none" and xs.size > 1:
            at, known = np.linspace(0, xs.size - 1, max(_SAMPLES, 3 * xs.size)), np.arange(xs.size)
            xs, ys = np.interp(at, known, xs), np.interp(at, known, ys)
    points = np.column_stack([xs, ys])
    return points[((points >= -0.5) & (points <= np.add(size, 0.5))).all(axis=1)]


def _candidates(trace: Floats, upright: bool, extent: Floats, size: Floats) -> Floats:
    """Top left corners on either side of the line."""
    anchors = trace[(_ALONG * (len(trace) - 1)).round().astype(int)]
    sides = [(0, -0.5), (-1, -0.5)] if upright else [(-1, -1), (0, -1), (-1, 0), (0, 0)]
    offsets = np.array(sides) * extent + np.sign(np.array(sides) + 0.5) * _CLEARANCE
    corners: Floats = (anchors[:, None] + offsets).reshape(-1, 2)
    return corners.clip(1, np.maximum(size - extent - 1, 1))


def label_places(
    named: Sequence[Curve | Guide],
    layers: Sequence[Layer],
    to_pixels: ToPixels,
    size: tuple[float, float],
    measure: Callable[[str], tuple[float, float]],
) -> list[tuple[Curve | Guide, Box]]:
    """A line that is out of view has none."""
    if not named:
        return []
    lines = [layer for layer in layers if isinstance(layer, Curve | Guide)]
    traces = [_trace(line, to_pixels, size) for line in lines]
    ink = np.concatenate(traces)
    # Covering a lone marker is worse than crossing a line, and a guide matters least.
    weights = np.concatenate(
        [
            np.full(len(trace), 0.4 if isinstance(line, Guide) else max(1, 30 / (len(trace) + 1)))
            for line, trace in zip(lines, traces, strict=True)
        ]
    )
    placed: list[tuple[Curve | Guide, Box]] = []
    for line in named:
        trace, extent = traces[lines.index(line)], np.array(measure(line.label), float)
        if not len(trace):
            continue
        upright = isinstance(line, Guide) and line.axis == "x"
        corners = _candidates(trace, upright, extent, np.array(size))
        offsets = ink - corners[:, None]
        cost = ((offsets > -1) & (offsets < extent + 1)).all(axis=2) @ weights
        for _, box in placed:
            cost += 1000 * (
                (corners < np.add(box[:2], box[2:])) & (corners + extent > box[:2])
            ).all(1)
        left, top = corners[np.argmin(cost + 0.02 * np.arange(cost.size))]
        placed.append((line, (left, top, extent[0], extent[1])))
    return placed
