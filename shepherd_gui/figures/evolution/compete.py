"""A crowd of strategies through time, and in one year."""

from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compete.crowd import Run
from shepherd_gui.figures.spec import (
    Axis,
    Band,
    Category,
    Curve,
    Dash,
    Figure,
    Guide,
    Image,
    Layer,
    marks,
)

Span = tuple[float, float]
Marked = Sequence[tuple[float, str]]  # singular strategies, with their names
_TITLE, _ROWS = "Shares through time", 160
_LINES: tuple[tuple[str, Dash], ...] = (("blue", "solid"), ("red", "dashed"), ("purple", "dotted"))
_LEVELS = 0.001, 0.01, 0.05, 0.2
_SHADES = (
    Category("", "white"),
    Category("0.1–1", "sand fill"),
    Category("1–5", "sky fill"),
    Category("5–20", "green fill"),
    Category("over 20 %", "blue fill"),
)


def occupied(run: Run, also: Sequence[float] = ()) -> Span:
    """The strategies worth showing."""
    trial, u = run.trial, run.trial.strategies
    held = [*u[run.frames.max(axis=0) > _LEVELS[0]], trial.start, *(v for _, v in trial.rivals)]
    held += [w for w in also if trial.low <= w <= trial.high]
    half_step = (u[1] / u[0]) ** 0.5
    low, high = max(min(held) / 1.15, trial.low), min(max(held) * 1.15, trial.high)
    return float(low / half_step), float(high * half_step)


def _guides(axis: str, marked: Marked) -> list[Guide]:
    return [
        Guide("x" if axis == "x" else "y", u, name, "red", "dashed" if name == "w" else "dotted")
        for u, name in marked
    ]


def _time_axis(run: Run) -> Axis:
    return Axis("Year", (-0.015 * run.trial.years, 1.005 * run.trial.years))


def _marks_in_time(run: Run, year: int) -> list[Guide]:
    changes = (
        Guide("x", since, "new F", "grey", "dashed") for since, _ in run.trial.policy if since
    )
    return [*changes, Guide("x", year, "", "green", "solid", draggable=True)]


def _as_lines(run: Run, year: int) -> Figure:
    years, shares = (run.edges[1:] + run.edges[:-1]) / 2, run.frames.T
    styles = zip(run.trial.strategies, shares, _LINES, strict=False)
    lines = [Curve(years, own, f"u = {u:.4g}", *style) for u, own, style in styles]
    return Figure(
        "crowd",
        _TITLE,
        _time_axis(run),
        Axis("Share", (-0.02, 1.02)),
        (*lines, *_marks_in_time(run, year)),
        hint="Drag the green line through time.",
        caption="Each strategy's share of the newborns.",
    )


def through_time(run: Run, means: Floats, span: Span, marked: Marked, year: int) -> Figure:
    trial, count = run.trial, len(run.frames)
    if trial.points <= len(_LINES):
        return _as_lines(run, year)
    years = (np.arange(count) + 0.5) * trial.years / count
    rows = span[0] + (np.arange(_ROWS) + 0.5) * (span[1] - span[0]) / _ROWS
    steps = np.log(rows / trial.low) / np.log(trial.strategies[1] / trial.low)
    shares = run.frames.T[steps.round().clip(0, trial.points - 1).astype(int)]
    if count == 1:  # a picture needs two columns to have a width
        years, shares, means = np.array([0.25, 0.75]), shares.repeat(2, 1), means.repeat(2)
    start = np.array([0.0]), trial.strategies[[trial.place_of(trial.start)]]
    layers: list[Layer] = [
        Image(years, rows, np.digitize(shares, _LEVELS), "Share", _SHADES, {"share": shares}),
        *_guides("y", marked),
        Curve(years, np.exp(means), "mean", "black", width=0.7),
        marks(trial.rivals, "rival", "purple", "diamond", 1.2),
        Curve(*start, "start", "green", "none", "circle", in_legend=False, draggable=True),
        *_marks_in_time(run, year),
    ]
    return Figure(
        "crowd",
        _TITLE,
        _time_axis(run),
        Axis("Strategy u", span),
        tuple(layers),
        hint="Drag the green line through time, or the green point to start elsewhere.",
        caption="Each strategy's share of the newborns. Darker is commoner.",
    )


def mix(u: Floats, shares: Floats, top: float, span: Span, marked: Marked, year: int) -> Figure:
    reach = min((u[1] / u[0]) ** 0.42, 1 + 0.04 * (span[1] / span[0] - 1))
    x = np.outer(u, [1 / reach, 1 / reach, reach, reach]).ravel()
    bars = np.outer(shares, [0, 1, 1, 0]).ravel()
    return Figure(
        "mix",
        f"The mix in year {year:,}",
        Axis("Strategy u", span),
        Axis("Share", (0.0, 1.08 * max(top, float(shares.max()), 0.01))),
        (Band(x, 0 * x, bars), *_guides("x", marked), Curve(x, bars, width=0.5, in_legend=False)),
        hint="Click a strategy to bring it in as a rival in this year.",
        caption="The share of that year's newborns that each strategy has.",
    )


def hill(u: Floats, fitness: Floats, shares: Floats, span: Span, marked: Marked) -> Figure:
    """Against the crowd's mean, which takes out the luck of the years."""
    fitness = fitness - shares @ fitness
    inside, common = (u >= span[0]) & (u <= span[1]), shares >= _LEVELS[1]
    size = max(fitness[inside].max(initial=0), 2 * abs(fitness[common]).max(initial=0), 1e-9)
    depth = min(max(-fitness[inside].min(initial=0), 0.2 * size), 3 * size)
    return Figure(
        "hill",
        "Fitness then",
        Axis("Strategy u", span),
        Axis("Fitness λ", (-1.1 * float(depth), 1.15 * float(size))),
        (
            Guide("y", 0.0),
            *_guides("x", marked),
            Curve(u, fitness, "fitness", "ink", in_legend=False),
            Curve(u[common], fitness[common], "the crowd", "blue", "none", "circle", 0.7),
        ),
        hint="Click a strategy to start from it.",
        caption="How fast each strategy would gain on that year's crowd. The crowd climbs it.",
    )


def numbers(years: Floats, newborns: Floats, top: float, year: int) -> Figure:
    return Figure(
        "numbers",
        "The stock then",
        Axis("Year", (float(years[0]), float(years[-1]))),
        Axis("Newborns X", (0.0, 1.05 * max(top, float(newborns.max()), 1e-300))),
        (
            Guide("x", year, "", "green", "solid"),
            Curve(years, newborns, "newborns", marker="circle", width=0.7, in_legend=False),
        ),
        caption="The whole stock's newborns around that year: steady, or cycling.",
    )
