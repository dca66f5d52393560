"""The evolutionary outcome over a plane of two parameters."""

from collections.abc import Callable, Hashable

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.engine.evolution.selection import SKETCH_EFFORT, Prober
from shepherd_gui.engine.evolution.solve import reach
from shepherd_gui.engine.grids import Plane, fill_plane
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import Search
from shepherd_gui.model.population import Population

FATES = (
    "ESNIS",
    "other singular strategy",
    "singular strategy in chaos",
    "u runs down",
    "u runs up",
    "extinct",
    "neutral or unresolved",
    # Without a strategy, the attractor is the outcome.
    "fixed",
    "cycle",
    "quasi-periodic",
    "chaotic",
    "stochastic",
    "singular strategy, kind undecided",
)
FATE, STRATEGY, PERIOD, R0 = range(4)  # the layers of the map


def fate(answer: Answer) -> str:
    if singular := answer.singular:
        if singular.attractor.kind == "chaotic":
            return "singular strategy in chaos"
        if singular.attractor.kind == "stochastic" and "undecided" in (
            singular.ess,
            singular.convergence_stable,
            singular.nis,
        ):
            return "singular strategy, kind undecided"
        return "ESNIS" if singular.label == "ESNIS" else "other singular strategy"
    if answer.outcome == "runaway":
        return "u runs down" if answer.reason == "lower_bound" else "u runs up"
    if answer.reason == "no_strategy" and answer.attractor:
        return answer.attractor.kind
    return "extinct" if answer.outcome == "extinct" else "neutral or unresolved"


def outcome_map(
    model_at: Callable[[float, float], Population],
    search: Search,
    x: Floats,
    y: Floats,
    task: Task,
    known: dict[Hashable, list[float]] | None = None,
) -> Plane:
    """Every cell evolves from the search's start on its own, with less averaging than a run."""
    quiet, cells = task.quiet(), {} if known is None else known

    def cell(at_x: float, at_y: float) -> list[float]:
        return cells.get((at_x, at_y)) or cells.setdefault((at_x, at_y), evolved(at_x, at_y))

    def evolved(at_x: float, at_y: float) -> list[float]:
        stock = Stock.of(model_at(at_x, at_y))
        answer = reach(Prober(stock, quiet, SKETCH_EFFORT), search)
        w = answer.singular.strategy if answer.singular else np.nan
        period = answer.attractor.period if answer.attractor and answer.lasting else None
        return [FATES.index(fate(answer)), w, period or np.nan, stock.reproduction_number]

    return fill_plane(x, y, 4, cell, task)
