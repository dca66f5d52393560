"""The Strategy page: where evolution ends, shown in three linked panes."""

from dataclasses import dataclass, replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import OutOfRange, fresh_start
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution import contests, pip
from shepherd_gui.engine.evolution.invasion import sparse_growth
from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.engine.evolution.selection import SKETCH_EFFORT, Prober
from shepherd_gui.engine.evolution.solve import (
    reach,
)
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution import strategy as panes
from shepherd_gui.figures.spec import Figure, Layer, marks
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.basis.terms import evolving
from shepherd_gui.studies.evolution.series import recruitment_figure, series_figure
from shepherd_gui.studies.evolution.strategy_answer import (
    answer,
    answer_key,
    evolution_words,
    leads_with_present,
    solved,
    with_present,
    words_of,
)
from shepherd_gui.studies.evolution.strategy_mouse import react, sent_to_compete
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.unfished import unfished_key

__all__ = ["answer", "compute", "react"]

_CONTEST_WINDOW = 200
_PREVIEW_POINTS = 15
_SLOW_GRID = 100_000  # cells times classes


def centre(scenario: EvolutionScenario, task: Task, memo: Memo) -> Resident | None:
    """The resident that the panes are about: the present one, w, or else the search's start."""
    if leads_with_present(scenario):
        u = scenario.stated_strategy
    else:
        result = solved(scenario, task, memo)
        if result.outcome != "runaway":
            return result.resident
        u = scenario.search.start
    stock = Stock.of(scenario.model)
    try:
        return (
            pip.resident_at(stock, u, None, task)
            if u and sparse_growth(stock, task, u) > 0
            else None
        )
    except OutOfRange:
        return None


def strategy_axis(scenario: EvolutionScenario, anchor: Resident | None) -> Floats:
    view, middle = scenario.view, anchor.strategy if anchor else scenario.search.start
    low, high = view.range or (middle - view.half_width, middle + view.half_width)
    return evenly_spaced(max(low, MIN_STRATEGY), min(high, MAX_STRATEGY), view.points)


def pip_grid(
    scenario: EvolutionScenario, task: Task, memo: Memo
) -> pip.InvasionGrid | pip.CompetitionGrid:
    """The numbers of the PIP alone."""
    scenario = evolving(scenario, task, memo)
    stock, anchor = Stock.of(scenario.model), centre(scenario, task, memo)
    axis = strategy_axis(scenario, anchor)
    if scenario.view.pip == "competition":
        return pip.competition_grid(stock, axis, task, full_run=scenario.view.full_run)
    if sparse_growth(stock, task, float(axis[-1])) <= 0:
        raise InputError("the stock goes extinct: there is nothing to invade")
    return pip.invasion_grid(stock, anchor, axis, task)


@dataclass
class _Panes:
    """The page's figures, as far as they have been computed."""

    scenario: EvolutionScenario
    result: Answer | None  # None until evolution's end point is known
    words: Sheet
    strategies: Floats  # the axis, then w
    focus: int
    series: Figure
    invasion: pip.InvasionGrid | None = None
    competition: pip.CompetitionGrid | None = None
    _drawn: tuple[pip.InvasionGrid, Figure] | None = None

    def update(self, grid: pip.InvasionGrid | pip.CompetitionGrid) -> Sheet:
        if isinstance(grid, pip.InvasionGrid):
            self.invasion = grid
        else:
            self.competition = grid
        return self.sheet()

    def sheet(self) -> Sheet:
        view, singular = self.scenario.view, self.result and self.result.singular
        w = singular.strategy if singular else None
        landscape = Figure.blank("landscape", panes.LANDSCAPE, "Computing…")
        layers: tuple[Layer, ...] = ()
        if self.invasion:
            # The window skips a figure that it already shows.
            if self._drawn is None or self._drawn[0] is not self.invasion:
                self._drawn = (
                    self.invasion,
                    panes.landscape(self.invasion, view.points, self.focus, w),
                )
            landscape = self._drawn[1]
        if self.competition:
            layers = panes.competition_layers(self.competition)
        elif self.invasion and view.pip != "competition":
            layers = panes.invasion_layers(self.invasion, view.points, view.pip)
        if view.staircase and self.result:
            layers += (panes.staircase(self.result.path),)
        if view.contest:
            layers += (marks([view.contest], "contest", "red", "diamond"),)
        resident = float(self.strategies[self.focus])
        plot = panes.pip(self.strategies[: view.points], layers, resident, view.pip)
        figures, extras = (
            (landscape, self.series, plot),
            (_recruitment(self.scenario, w, resident),),
        )
        words = replace(self.words, actions=(*self.words.actions, *sent_to_compete(view.contest)))
        return replace(words, figures=figures, extras=extras, result=self.strategies, main="pip")


def _recruitment(scenario: EvolutionScenario, w: float | None, resident: float) -> Figure:
    now = scenario.stated_strategy or (resident if resident != w else None)
    named = {f"{name} = {u:.3g}": u for name, u in (("u", now), ("w", w)) if u}
    return recruitment_figure(
        scenario.model, dict(named) if scenario.model.has_strategy else {"recruits": None}
    )


def _with_view(scenario: EvolutionScenario, **values: object) -> EvolutionScenario:
    return scenario.model_copy(update={"view": scenario.view.model_copy(update=values)})


def _empty_panes(
    scenario: EvolutionScenario,
    stock: Stock,
    anchor: Resident,
    result: Answer | None,
    words: Sheet,
    task: Task,
) -> _Panes:
    view = scenario.view
    strategies = np.append(strategy_axis(scenario, anchor), anchor.strategy)
    focus = int(abs(strategies - view.resident).argmin()) if view.resident else view.points
    series = _middle_pane(scenario, stock, anchor, float(strategies[focus]), task)
    return _Panes(scenario, result, words, strategies, focus, series)


def _preview(scenario: EvolutionScenario, stock: Stock, task: Task) -> None:
    """Off cycles the answer takes a moment, so coarse panes go ahead of it, without verdicts."""
    draft = reach(Prober(stock, task, SKETCH_EFFORT), scenario.search)
    if draft.resident is None or draft.resident.period or not draft.lasting:
        return
    words = Sheet(f"Refining the answer near u = {draft.resident.strategy:.3g}…")
    state = _empty_panes(
        _with_view(scenario, points=_PREVIEW_POINTS), stock, draft.resident, draft, words, task
    )
    quiet = task.quiet()
    state.invasion = pip.invasion_grid(
        stock, draft.resident, state.strategies, quiet, pip.ROUGH_STEPS
    )
    if scenario.view.pip == "competition":
        state.competition = pip.competition_grid(stock, state.strategies[:-1], task.unwatched())
    task.publish(state.sheet, urgent=True)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    scenario = evolving(scenario, task, memo)
    model, view = scenario.model, scenario.view
    stock = Stock.of(model)
    present = leads_with_present(scenario)
    adaptive = model.has_strategy and scenario.search.method == "adaptive" and not view.selected
    if task.on_partial and adaptive and not present and answer_key(scenario) not in memo:
        _preview(scenario, stock, task.part(0, 0.05))
    anchor = centre(scenario, task.part(0.05, 0.1), memo)
    if anchor is None or not model.has_strategy:
        figures = _without_selection(scenario, stock, solved(scenario, task, memo))
        return replace(
            words_of(scenario, task, memo),
            figures=figures,
            main="series",
            extras=(_recruitment(scenario, None, scenario.search.start),),
        )
    if present and answer_key(scenario) not in memo:
        waiting = Sheet(
            "Finding where evolution ends…", cautions=input_cautions(scenario, task, memo)
        )
        result, words = None, with_present(scenario, waiting, task, memo)
    else:
        result = solved(scenario, task, memo)
        words = evolution_words(_with_view(scenario, all_strategies=False), task, memo)
        words = with_present(scenario, words, task, memo) if present else words
    state = _empty_panes(scenario, stock, anchor, result, words, task)
    strategies, axis = state.strategies, state.strategies[:-1]
    watched = task.relay(state.update)
    inputs = model, float(axis[0]), float(axis[-1]), axis.size
    slow = axis.size**2 * model.classes > _SLOW_GRID

    def invasion(steps: int, part: Task) -> None:
        key = "invasion", *inputs, anchor.strategy, anchor.state.tobytes(), steps
        rough = state.invasion
        state.invasion = memo.get(
            key, lambda: pip.invasion_grid(stock, anchor, strategies, part, steps, rough), slow
        )

    competing = view.pip == "competition"
    invasion(pip.ROUGH_STEPS, task.quiet() if competing and not slow else watched.part(0.1, 0.2))
    if competing:
        part = watched.part(0.2, 0.8)
        state.competition = memo.get(
            ("competition", *inputs, view.full_run),
            lambda: pip.competition_grid(stock, axis, part, full_run=view.full_run),
            slow,
        )
    invasion(pip.FINE_STEPS, watched.part(0.8 if competing else 0.2, 1))
    if view.all_strategies or not _rest_is_known(scenario, memo):
        task.publish(state.sheet, urgent=True)
    state.result, state.words = solved(scenario, task, memo), words_of(scenario, task, memo)
    return state.sheet()


def _rest_is_known(scenario: EvolutionScenario, memo: Memo) -> bool:
    """If not, the panes go ahead of the words that follow them."""
    return answer_key(scenario) in memo and (
        scenario.stated_strategy is not None or unfished_key(scenario) in memo
    )


def _middle_pane(
    scenario: EvolutionScenario, stock: Stock, anchor: Resident, u: float, task: Task
) -> Figure:
    if pair := scenario.view.contest:
        history = pip.contest_history(stock, pair, _CONTEST_WINDOW, task, scenario.view.full_run)
        final = history[-contests.CONTEST_AVERAGED // _CONTEST_WINDOW :].mean(axis=0)
        outcome = int(contests.contest_outcomes(final[:1], final[1:])[0])
        return panes.contest(history * stock.model.K, _CONTEST_WINDOW, pair, outcome)
    try:
        return series_figure(scenario, stock, pip.resident_at(stock, u, anchor, task))
    except OutOfRange:
        return Figure.blank("series", panes.SERIES, f"At u = {u:.5g} the numbers are out of range.")


def _without_selection(
    scenario: EvolutionScenario, stock: Stock, result: Answer
) -> tuple[Figure, ...]:
    if not stock.model.has_strategy:
        name = stock.model.recruitment.title()
        why = f"{name} recruitment has no strategy u, so there are no mutants to compare."
    else:
        why = "There is no lasting resident population for a mutant to invade."
    series = series_figure(
        scenario, stock, result.resident or fresh_start(stock, scenario.search.start)
    )
    if result.resident is None:
        series = replace(series, title="From the initial density")
    return (
        Figure.blank("landscape", panes.LANDSCAPE, why),
        series,
        Figure.blank("pip", panes.PIP, why),
    )
