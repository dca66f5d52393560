"""The Strategy page: where evolution ends, shown in three linked panes."""

from dataclasses import dataclass, replace

import numpy as np

from shepherd_gui.engine import pip
from shepherd_gui.engine.attractors import OutOfRange, fresh_start
from shepherd_gui.engine.cohort import Floats
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.invasion import sparse_growth
from shepherd_gui.engine.results import Answer, Resident, Singular
from shepherd_gui.engine.selection import SKETCH_EFFORT, Prober
from shepherd_gui.engine.solve import in_context, reach, singular_strategies, solve, solve_near
from shepherd_gui.engine.stock import Stock
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import strategy as panes
from shepherd_gui.figures.spec import Figure, Layer, marks
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.studies import wording
from shepherd_gui.studies.cautions import input_cautions, is_illustrative, supported_digits
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.present import selection_now, unfished_key
from shepherd_gui.studies.series import series_figure
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet

_CONTEST_WINDOW = 200
_PREVIEW_POINTS = 15
_SLOW_GRID = 100_000  # cells times classes


def _answer_key(scenario: EvolutionScenario) -> tuple[object, ...]:
    return "answer", scenario.model, scenario.search, scenario.view.selected


def solved(scenario: EvolutionScenario, task: Task, memo: Memo) -> Answer:
    model, search, selected = scenario.model, scenario.search, scenario.view.selected

    def compute() -> Answer:
        if selected is None:
            return solve(Stock.of(model), search, task)
        resident = Resident(selected.strategy, np.array(selected.state), selected.time, 0)
        return solve_near(Stock.of(model), search, resident, task)

    return memo.get(_answer_key(scenario), compute, keep=model.classes > 30)


def selection(resident: Resident) -> dict[str, object]:
    """The value of `view.selected` that brings this resident into the three panes."""
    return {"strategy": resident.strategy, "state": resident.state.tolist(), "time": resident.time}


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return _with_present(scenario, _evolution(scenario, task, memo), task, memo)


def _with_present(scenario: EvolutionScenario, words: Sheet, task: Task, memo: Memo) -> Sheet:
    """A stock whose strategy is known leads with selection now; any other ends with it."""
    present = selection_now(scenario, task, memo)
    words = replace(words, summary={**words.summary, "selection": present and present.json})
    if present is None:
        return words
    if not _leads_with_present(scenario):
        fished = scenario.model.fishing.F > 0 and not is_illustrative(scenario)
        note = present.sentence("In a stock that still has its unfished strategy")
        return replace(words, notes=(*words.notes, note)) if fished else words

    return replace(
        words,
        headline=present.sentence(),
        facts=(*present.facts(), *words.facts),
        notes=(*present.strength(), words.headline, *words.notes),
    )


def _leads_with_present(scenario: EvolutionScenario) -> bool:
    return scenario.stated_strategy is not None and scenario.view.selected is None


def _evolution(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    stock, result = Stock.of(scenario.model), solved(scenario, task, memo)
    digits = supported_digits(scenario)
    headline = wording.headline(result, stock, scenario.search, digits)
    notes = wording.notes(result)
    if scenario.fitted_abruptness and scenario.model.recruitment == "shepherd":
        notes += (wording.beside_fit(scenario.fitted_abruptness, result),)
    if scenario.view.selected:
        notes += ("Picked from a sweep or a list. “Recentre” goes back.",)
    found = _all_strategies(scenario, result, task, memo) if scenario.view.all_strategies else ()
    names = [
        f"w = {wording.strategy_text(s, digits)}: {s.label}, {wording.attractor_text(s.attractor)}"
        for s in found
    ]
    if scenario.view.all_strategies:
        low, high = scenario.search.range
        listed = "; ".join(names) or "none"
        notes += (f"Singular strategies from {low:g} to {high:g}: {listed}.",)
    summary = {
        **wording.answer_json(result, stock),
        "singular_strategies": [wording.singular_json(singular) for singular in found],
    }
    choices = tuple(
        Edit(_show({"selected": selection(singular.resident)}), name)
        for singular, name in zip(found, names, strict=True)
    )
    actions: tuple[Edit, ...] = ()
    if result.singular and _leads_with_present(scenario):
        actions = (Edit(_show({"selected": selection(result.singular.resident)}), "Show w"),)
    facts, cautions = wording.facts(result, stock, digits), input_cautions(scenario, task, memo)
    return Sheet(headline, facts, notes, (), summary, choices, actions, cautions=cautions)


def _all_strategies(
    scenario: EvolutionScenario, result: Answer, task: Task, memo: Memo
) -> tuple[Singular, ...]:
    model, search = scenario.model, scenario.search

    def compute() -> tuple[Singular, ...]:
        stock = Stock.of(model)
        known = [result.singular] if result.singular and not result.published else []
        found = singular_strategies(stock, search, task, known=known)
        prober = Prober(stock, task.quiet())
        return tuple(task.map(lambda singular: in_context(prober, singular, search.range), found))

    return memo.get(("all strategies", model, search), compute, keep=True)


def centre(scenario: EvolutionScenario, task: Task, memo: Memo) -> Resident | None:
    """The resident that the panes are about: the present one, w, or else the search's start."""
    if _leads_with_present(scenario):
        u = scenario.stated_strategy
    else:
        result = solved(scenario, task, memo)
        if result.outcome != "runaway":
            return result.resident
        u = scenario.search.start
    stock = Stock.of(scenario.model)
    try:
        return (
            pip.resident_at(stock, u, None, task) if u and sparse_growth(stock, task) > 0 else None
        )
    except OutOfRange:
        return None


def strategy_axis(scenario: EvolutionScenario, anchor: Resident | None) -> Floats:
    view, middle = scenario.view, anchor.strategy if anchor else scenario.search.start
    low, high = view.range or (middle - view.half_width, middle + view.half_width)
    return evenly_spaced(max(low, MIN_STRATEGY), min(high, MAX_STRATEGY), view.points)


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
        return replace(self.words, figures=(landscape, self.series, plot), result=self.strategies)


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
    model, view = scenario.model, scenario.view
    stock = Stock.of(model)
    present = _leads_with_present(scenario)
    adaptive = model.has_strategy and scenario.search.method == "adaptive" and not view.selected
    if task.on_partial and adaptive and not present and _answer_key(scenario) not in memo:
        _preview(scenario, stock, task.part(0, 0.05))
    anchor = centre(scenario, task.part(0.05, 0.1), memo)
    if anchor is None or not model.has_strategy:
        figures = _without_selection(scenario, stock, solved(scenario, task, memo))
        return replace(answer(scenario, task, memo), figures=figures)
    if present and _answer_key(scenario) not in memo:
        waiting = Sheet(
            "Finding where evolution ends…", cautions=input_cautions(scenario, task, memo)
        )
        result, words = None, _with_present(scenario, waiting, task, memo)
    else:
        result = solved(scenario, task, memo)
        words = _evolution(_with_view(scenario, all_strategies=False), task, memo)
        words = _with_present(scenario, words, task, memo) if present else words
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
            ("competition", *inputs), lambda: pip.competition_grid(stock, axis, part), slow
        )
    invasion(pip.FINE_STEPS, watched.part(0.8 if competing else 0.2, 1))
    if view.all_strategies or not _rest_is_known(scenario, memo):
        task.publish(state.sheet, urgent=True)
    state.result, state.words = solved(scenario, task, memo), answer(scenario, task, memo)
    return state.sheet()


def _rest_is_known(scenario: EvolutionScenario, memo: Memo) -> bool:
    """If not, the panes go ahead of the words that follow them."""
    return _answer_key(scenario) in memo and (
        scenario.stated_strategy is not None or unfished_key(scenario) in memo
    )


def _middle_pane(
    scenario: EvolutionScenario, stock: Stock, anchor: Resident, u: float, task: Task
) -> Figure:
    if pair := scenario.view.contest:
        history = pip.contest_history(stock, *pair, _CONTEST_WINDOW, task)
        final = history[-pip.CONTEST_AVERAGED // _CONTEST_WINDOW :].mean(axis=0)
        outcome = int(pip.contest_outcomes(final[:1], final[1:])[0])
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


def _show(values: dict[str, object]) -> dict[tuple[str | int, ...], object]:
    """View changes that set these values and let the other fleeting choices go."""
    return {("view", key): values.get(key) for key in EvolutionScenario.FLEETING}


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    strategies = sheet.result
    if gesture.action == "reset":
        return Edit(_show({}))
    if strategies is None:
        return None

    def nearest(value: float) -> float:
        return float(strategies[abs(strategies - value).argmin()])

    match gesture.action, gesture.figure:
        case ("drag", _) | ("click", "landscape"):
            return Edit({("view", "resident"): nearest(gesture.x), ("view", "contest"): None})
        case "click", "pip":
            u, v = nearest(gesture.x), nearest(gesture.y)
            return Edit({("view", "resident"): u, ("view", "contest"): (u, v)})
        case "click", "series":
            return Edit({("view", "contest"): None})
        case "zoom", "landscape" | "pip":
            ranges = [
                gesture.x_range,
                gesture.y_range if gesture.figure == "pip" else gesture.x_range,
            ]
            low, high = np.clip(np.mean(ranges, axis=0), MIN_STRATEGY, MAX_STRATEGY).tolist()
            return Edit({("view", "range"): (low, high)}) if high - low > 1e-6 * high else None
    return None
