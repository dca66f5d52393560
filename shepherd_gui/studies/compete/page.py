"""The Compete page: a crowd of strategies evolves, and a cursor looks into any year."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shepherd_gui.engine.compete.crowd import Run, Trial, run, shares_of
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Answer, Singular
from shepherd_gui.engine.evolution.solve import singular_strategies
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.evolution import compete as plots
from shepherd_gui.figures.spec import Figure
from shepherd_gui.model.evolution import EvolutionScenario, Search
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.studies.basis.terms import evolution_line, evolving
from shepherd_gui.studies.compete import wording
from shepherd_gui.studies.compete.experiments import cursor, offers, react, trial_of
from shepherd_gui.studies.compete.outcome import Outcome
from shepherd_gui.studies.evolution.strategy_answer import answer_key, solved
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.needs import Lacking

__all__ = ["answer", "compute", "react"]

_AROUND, _FILM_FRAMES = 15, 41  # years either side of the cursor


@dataclass(frozen=True)
class _Searched:
    """What the Strategy page finds at the last year's F, and what else lies near the crowd."""

    answer: Answer | None = None
    others: tuple[Singular, ...] = ()

    @property
    def w(self) -> Singular | None:
        return self.answer.singular if self.answer else None

    @property
    def singulars(self) -> tuple[Singular, ...]:
        return (self.w, *self.others) if self.w else self.others

    @property
    def marked(self) -> plots.Marked:
        return [(each.strategy, "w" if each is self.w else "singular") for each in self.singulars]


def _at_the_end(scenario: EvolutionScenario, trial: Trial) -> EvolutionScenario:
    model = scenario.model.fished_at(trial.fishing_in(trial.years - 1))
    view = scenario.view.model_copy(update={"selected": None})
    return scenario.model_copy(update={"model": model, "view": view})


def _scan_key(scenario: EvolutionScenario, found: Run) -> tuple[object, ...]:
    return "near the crowd", scenario.model, plots.occupied(found)


def _search(scenario: EvolutionScenario, found: Run, task: Task, memo: Memo) -> _Searched:
    ending, (low, high) = solved(scenario, task.part(0, 0.3), memo), plots.occupied(found)
    low, high = max(low, MIN_STRATEGY), min(high, MAX_STRATEGY)
    search, w = Search(range=(low, high), start=low), ending.singular
    every = memo.get(
        _scan_key(scenario, found),
        lambda: singular_strategies(Stock.of(scenario.model), search, task.part(0.3, 1)),
    )
    others = (s for s in every if not (w and abs(s.strategy / w.strategy - 1) < 0.005))
    return _Searched(ending, tuple(others))


def _figures(outcome: Outcome, marked: plots.Marked, year: int, task: Task) -> tuple[Figure, ...]:
    found, trial = outcome.run, outcome.run.trial
    span = plots.occupied(found, [u for u, name in marked if name == "w"])
    marked = [(u, name) for u, name in marked if span[0] <= u <= span[1]]
    first = max(min(year - _AROUND, trial.years - 2 * _AROUND), 0)
    crowd = found.crowd_in(first, task)
    moments = [crowd.moments(), *crowd.advance(year, task)]
    then = crowd.copy()
    moments += crowd.advance(min(first + 2 * _AROUND, trial.years), task)
    newborns, capacity = np.concatenate(moments)[:, 0], trial.model.K
    shares, u = shares_of(then.newborns), trial.strategies
    top = float(np.quantile(found.frames.max(axis=1), 0.9))
    years = first + np.arange(float(newborns.size))
    if found.gone_in is not None and year >= found.gone_in:
        shares, hill = 0 * shares, Figure.blank("hill", "Fitness then", "The stock is gone.")
    else:
        hill = plots.hill(u, then.fitness(), shares, span, marked)
    return (
        plots.through_time(found, outcome.means, span, marked, year),
        plots.mix(u, shares, top, span, marked, year),
        plots.numbers(years, capacity * newborns, capacity * found.highest, year),
        hill,
    )


def _words(
    scenario: EvolutionScenario, found: Run, searched: _Searched, task: Task, memo: Memo
) -> Sheet:
    outcome, trial, search = Outcome(found, searched.singulars), found.trial, searched.answer
    summary = {
        "outcome": outcome.kind,
        "since": outcome.since,
        "mutation": trial.mutation,
        "w": searched.w and searched.w.strategy,
        "singular_strategies": [
            {"strategy": each.strategy, "class": each.label} for each in searched.singulars
        ],
        "disagrees": wording.disagrees(outcome, search),
        "strategies": trial.strategies.tolist(),
        "shares": found.last.tolist(),
        "peaks": outcome.peaks,
    }
    if found.yearly is not None:
        newborns, mean, spread = found.yearly
        summary |= {"years": list(range(trial.years + 1)), "mean": mean.tolist()}
        summary |= {"spread": spread.tolist(), "newborns": (trial.model.K * newborns).tolist()}
    return Sheet(
        wording.headline(outcome, search),
        wording.facts(outcome),
        wording.notes(outcome, search),
        summary=summary,
        result=outcome,
        cautions=(*wording.cautions(outcome), *input_cautions(scenario, task, memo)),
        basis=evolution_line(scenario, task, memo),
    )


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    scenario = evolving(scenario, task, memo)
    found = run(trial_of(scenario), task.part(0, 0.7), yearly=True)
    searched = _search(_at_the_end(scenario, found.trial), found, task.part(0.7, 1), memo)
    return _words(scenario, found, searched, task, memo)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    scenario = evolving(scenario, task, memo)
    try:
        trial = trial_of(scenario)
    except Lacking as lack:
        return lack.sheet
    found = memo.get(("crowd", trial), lambda: run(trial, task.part(0, 0.7)))
    last, year = _at_the_end(scenario, trial), cursor(scenario)

    def sheet(searched: _Searched) -> Sheet:
        words = _words(scenario, found, searched, task, memo)

        def film(task: Task) -> Iterator[tuple[Figure, ...]]:
            years = np.unique(np.linspace(0, trial.years, _FILM_FRAMES).round()).tolist()
            for done, each in enumerate(years):
                task.progress(done / len(years), "Drawing the film")
                yield _figures(words.result, searched.marked, int(each), task)

        figures = _figures(words.result, searched.marked, year, task)
        return replace(words, figures=figures, film=film, actions=offers(scenario, trial))

    if answer_key(last) not in memo or _scan_key(last, found) not in memo:
        task.publish(lambda: sheet(_Searched()), urgent=True)
    return sheet(_search(last, found, task.unwatched().part(0.7, 1), memo))
