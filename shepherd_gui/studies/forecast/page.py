"""The Forecast page: how fast fishing changes the stock, and what a closure would undo."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution import pip
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution import strategy as panes
from shepherd_gui.figures.fishery.forecast import Timelines
from shepherd_gui.figures.spec import Figure, Guide, marks
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.studies.basis.cautions import basis_cautions, limit_cautions, measure_cautions
from shepherd_gui.studies.basis.terms import Terms, evolving, terms_of
from shepherd_gui.studies.forecast.futures import curve_lines, with_effects, with_expected
from shepherd_gui.studies.forecast.long_run import LongRun, long_run
from shepherd_gui.studies.forecast.policies import presets, react
from shepherd_gui.studies.forecast.wording import describe
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.curves import suggested_limit
from shepherd_gui.studies.stock.needs import Lacking

__all__ = ["answer", "compute", "react"]

_PIP_POINTS, _PATH_STEPS = 61, 12


def curve_answer(terms: Terms, task: Task, memo: Memo) -> Sheet:
    """On the editor's curve alone, whatever the basis."""
    terms = replace(terms, b_lim=terms.b_lim or suggested_limit(terms.scenario, task, memo))
    lines = with_effects(
        curve_lines(terms, task.part(0, 0.4), memo), terms, task.part(0.4, 0.8), memo
    )
    words = describe(lines, terms, long_run(terms, task.part(0.8, 1), memo))
    cautions = *input_cautions(terms.scenario, task, memo), *measure_cautions(terms)
    cautions += tuple(limit_cautions(terms)) if terms.basis.b_lim else ()
    return replace(words, cautions=(*words.cautions, *cautions))


def _on_basis(
    scenario: EvolutionScenario, task: Task, memo: Memo
) -> tuple[Terms, Terms, Timelines]:
    """The basis, the same for the curve on which the strategy evolves, and the futures."""
    terms = terms_of(scenario, task, memo)
    evolves = replace(terms, scenario=evolving(scenario, task, memo))
    lines = curve_lines(evolves, task.part(0, 0.3), memo)
    if scenario.stock_recruit or (scenario.varies and terms.basis.f_cv):
        lines = with_expected(lines, terms, task.part(0.3, 0.7), memo)
    return terms, evolves, with_effects(lines, evolves, task.part(0.7, 1), memo)


def _words(terms: Terms, lines: Timelines, later: LongRun | None, task: Task, memo: Memo) -> Sheet:
    words = describe(lines, terms, later)
    standing = *basis_cautions(terms, task, memo), *input_cautions(lines.scenario, task, memo)
    cautions = tuple(dict.fromkeys([*words.cautions, *standing]))
    sheet = terms.stated_on(replace(words, cautions=cautions))
    return sheet if terms.scenario.varies else replace(sheet, basis="")


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    terms, evolves, lines = _on_basis(scenario, task.part(0, 0.8), memo)
    return _words(terms, lines, long_run(evolves, task.part(0.8, 1), memo), task, memo)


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
    try:
        terms, evolves, lines = _on_basis(scenario, task.part(0, 0.5), memo)
    except Lacking as lack:
        return lack.sheet
    figures = [lines.amount("stock"), lines.amount("catch"), lines.strategy(), lines.policy()]
    has_strategy = lines.scenario.model.has_strategy
    on_pip = scenario.view.path_on_pip and has_strategy
    extras = (*([figures.pop()] if on_pip else []), *([lines.effect()] if has_strategy else []))
    main = "pip" if on_pip else "strategy" if has_strategy and not lines.expected else "stock"

    def sheet(later: LongRun | None, *last: Figure) -> Sheet:
        actions = presets(terms, lines, task.part(0.8, 1), memo, wait=later is not None)
        words = _words(terms, lines, later, task, memo)
        return replace(words, figures=(*figures, *last), extras=extras, actions=actions, main=main)

    waiting = [Figure.blank("pip", panes.PIP, "Computing…")] * on_pip
    task.publish(lambda: sheet(None, *waiting), urgent=True)
    plot = [_path_on_pip(lines, task.part(0.5, 0.6))] if on_pip else []
    return sheet(long_run(evolves, task.part(0.6, 0.8), memo), *plot)
