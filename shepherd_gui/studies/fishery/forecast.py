"""The Forecast page: how fast fishing changes the stock, and what a closure would undo."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution import pip
from shepherd_gui.engine.fishery.forecast import Course, Future, forecast
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import strategy as panes
from shepherd_gui.figures.forecast import Line, Timelines
from shepherd_gui.figures.spec import Figure, Guide, marks
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.fishery.forecast_policies import presets, react
from shepherd_gui.studies.fishery.forecast_wording import describe
from shepherd_gui.studies.fishery.long_run import LongRun, last_meaningful_year, long_run
from shepherd_gui.studies.fishery.reference import held_strategy
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.curves import suggested_limit

__all__ = ["answer", "compute", "react"]

_PIP_POINTS, _PATH_STEPS = 61, 12


def _timelines(scenario: EvolutionScenario, task: Task, memo: Memo) -> Timelines:
    model, settings, u = scenario.model, scenario.forecast, held_strategy(scenario, task, memo)
    if model.has_strategy and u is None:
        raise InputError(
            "A forecast starts from the stock's present strategy. Enter one (model.strategy), or "
            "fit it to stock and recruits."
        )
    history = None if scenario.starting_year is None else scenario.history
    b_lim, cv = scenario.risk.b_lim or suggested_limit(scenario, task, memo), settings.genetic_cv
    courses = [Course(settings.policy, cv * k * model.has_strategy) for k in (1, 0, 0.5, 2)]
    courses += [Course(other.policy, cv) for other in settings.others]
    distinct = tuple(dict.fromkeys(courses))
    inputs = model, u, history, distinct, settings.years, settings.runs, b_lim
    futures = dict(
        zip(distinct, memo.get(("forecast", *inputs), lambda: forecast(*inputs, task)), strict=True)
    )

    def line(future: Future, name: str = "") -> Line:
        return Line(future, last_meaningful_year(scenario, future), name)

    evolving, held, slower, faster = (line(futures[course]) for course in courses[:4])
    others = [
        line(futures[c], other.name) for c, other in zip(courses[4:], settings.others, strict=True)
    ]
    return Timelines(scenario, evolving, held, slower, faster, others, b_lim)


def _words(lines: Timelines, later: LongRun | None, task: Task, memo: Memo) -> Sheet:
    words = describe(lines, later)
    return replace(words, cautions=(*words.cautions, *input_cautions(lines.scenario, task, memo)))


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    lines = _timelines(scenario, task.part(0, 0.7), memo)
    return _words(lines, long_run(scenario, task.part(0.7, 1), memo), task, memo)


def _path_on_pip(lines: Timelines, task: Task) -> Figure:
    future, stop = lines.evolving.future, lines.evolving.stop
    path = future.strategy[1, : None if stop is None else stop + 1]
    fishing = float(future.fishing[path.size - 1])
    margin = max(0.25 * float(np.ptp(path)), 0.02 * path[0])
    axis = evenly_spaced(
        max(path.min() - margin, MIN_STRATEGY), min(path.max() + margin, MAX_STRATEGY), _PIP_POINTS
    )
    stock = Stock.of(lines.scenario.model.fished_at(fishing))
    grid = pip.invasion_grid(stock, None, axis, task.unwatched(), 4 * pip.ROUGH_STEPS)
    steps = path[np.linspace(0, path.size - 1, _PATH_STEPS + 1).astype(int)]
    layers = (
        *panes.invasion_layers(grid, axis.size, "invasion"),
        replace(panes.staircase(tuple(steps)), label="path of u"),
        marks([(path[0], path[0])], "start", "black", "ring", 1.2),
        marks([(path[-1], path[-1])], "end", "black", "square", 1.2),
    )
    plot = panes.pip(axis, layers, float(path[0]), "invasion")
    caption = (
        f"The path of u in {_PATH_STEPS} equal spans of years, over who can invade whom at the "
        "last F."
    )
    kept = tuple(layer for layer in plot.layers if not isinstance(layer, Guide))
    return replace(
        plot, title=f"Invasibility at F = {fishing:.3g}", layers=kept, hint="", caption=caption
    )


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    lines = _timelines(scenario, task.part(0, 0.6), memo)
    figures = [
        lines.amount("stock", "Spawning stock", "Spawning stock"),
        lines.amount("catch", "Catch", "Catch per year"),
        lines.strategy(),
        lines.policy(),
    ]
    on_pip = scenario.view.path_on_pip and scenario.model.has_strategy
    extras = (figures.pop(),) if on_pip else ()
    actions = presets(scenario, lines, task, memo)

    def sheet(later: LongRun | None, *last: Figure) -> Sheet:
        return replace(
            _words(lines, later, task, memo),
            figures=(*figures, *last),
            actions=actions,
            extras=extras,
        )

    task.publish(
        lambda: sheet(None, *[Figure.blank("pip", panes.PIP, "Computing…")] * on_pip), urgent=True
    )
    plot = [_path_on_pip(lines, task.part(0.6, 0.8))] if on_pip else []
    return sheet(long_run(scenario, task.part(0.8, 1), memo), *plot)
