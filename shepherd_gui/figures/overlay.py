"""The same plots of several scenarios, laid over each other."""

from collections.abc import Sequence
from dataclasses import replace

from shepherd_gui.figures.spec import Axis, Curve, Dash, Figure, Marker, Row

MOST_COMPARED = 8
_COLOURS = ("blue", "red", "green", "purple", "orange", "ink", "grey", "ink")
_DASHES: tuple[Dash, ...] = ("solid", "dashed", "dotted", "dash-dot")
_MARKERS: tuple[Marker, ...] = ("circle", "square", "triangle", "diamond", "cross", "ring")


def _subject(figure: Figure) -> Curve | None:
    if figure.image and not any(curve.label == "orbit" for curve in figure.curves):
        return None
    ranked = sorted(figure.curves, key=lambda c: (not c.main, c.dash == "none"))
    return ranked[0] if ranked else None


def _shared(axes: list[Axis]) -> Axis:
    labels = list(dict.fromkeys(axis.label for axis in axes))
    limits = [axis.limits for axis in axes if axis.limits]
    span = None
    if len(limits) == len(axes):
        span = min(low for low, _ in limits), max(high for _, high in limits)
    stems = {label.partition(" (")[0].partition(",")[0] for label in labels}
    if len(labels) > 1:
        return Axis(f"{' or '.join(sorted(stems))} (each as its own)", span)
    return Axis(labels[0], span)


def _styled(curve: Curve, name: str, index: int) -> Curve:
    lined = curve.dash != "none"
    marker: Marker = "none" if lined else _MARKERS[index % len(_MARKERS)]
    return Curve(
        curve.x,
        curve.y,
        name,
        _COLOURS[index],
        _DASHES[index % len(_DASHES)] if lined else "none",
        "dot" if curve.marker == "dot" else marker,
        0.7 if index >= len(_DASHES) or not lined else 1.1,
    )


def overlaid(rows: Sequence[Row]) -> tuple[Figure, ...]:
    """Each plot's main curve, named after its scenario. Pictures cannot be overlaid."""
    groups: dict[str, list[tuple[Figure, Curve]]] = {}
    for index, row in enumerate(rows):
        for figure in row.figures:
            if curve := _subject(figure):
                groups.setdefault(figure.key, []).append(
                    (figure, _styled(curve, row.heading, index))
                )
    figures = []
    for members in groups.values():
        plots, curves = zip(*members, strict=True)
        titles = dict.fromkeys(plot.title for plot in plots)
        x, y = _shared([plot.x for plot in plots]), _shared([plot.y for plot in plots])
        title = plots[0].title if len(titles) == 1 else plots[0].y.label.partition(" (")[0]
        caption = "One curve for each scenario."
        figures.append(
            replace(plots[0], title=title, x=x, y=y, layers=curves, hint="", caption=caption)
        )
    return tuple(figures)
