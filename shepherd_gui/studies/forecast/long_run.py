"""What lies beyond a forecast's horizon: the way to w, and recovery after a closure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT, Prober
from shepherd_gui.engine.evolution.solve import reach
from shepherd_gui.engine.fishery.forecast import Course, fishing_by_year, forecast
from shepherd_gui.engine.fishery.reference import Equilibrium
from shepherd_gui.engine.fishery.runs import Start
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario, Search
from shepherd_gui.model.population import MAX_STRATEGY, MIN_STRATEGY
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.forecast.futures import last_meaningful_year, start_of
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import held_strategy

YEARS_FOLLOWED = 10_000  # after the last change of F
RECOVERED = 0.9
_RUNS = 32


@dataclass(frozen=True)
class LongRun:
    """Counts of years are None where the thing does not happen in the years followed."""

    fishing: float  # the last F of the policy
    w: float | None
    halfway: int | None  # years from when that F begins
    closure: int | None = None
    biomass_recovery: int | None = None  # years from the closure
    strategy_recovery: int | None = None
    displaced: bool = False  # whether u had moved by the closure


def _first(condition: NDArray[np.bool_]) -> int | None:
    return int(condition.argmax()) if condition.any() else None


def long_run(terms: Terms, task: Task, memo: Memo) -> LongRun:
    scenario = terms.yielding
    model, settings, u = scenario.model, scenario.forecast, held_strategy(scenario, task, memo)
    policy = tuple(change for change in settings.policy if change.year <= settings.years)
    planned = fishing_by_year(model, Start(), policy, settings.years + 1)
    changes = np.flatnonzero(np.diff(planned, prepend=model.fishing.F)).tolist()
    since, fishing = max(changes, default=0), float(planned[-1])
    inputs = (
        model,
        u,
        start_of(terms),
        (Course(policy, settings.genetic_cv),),
        since + YEARS_FOLLOWED,
        _RUNS,
        None,
    )
    (future,) = memo.get(("forecast", *inputs), lambda: forecast(*inputs, task))
    stop = last_meaningful_year(scenario, future)
    path = future.strategy[1, : None if stop is None else stop + 1]
    w, halfway = None, None
    if u and since < path.size:
        w = _end_point(scenario, fishing, float(path[since]), task, memo)
        if w and abs(w / path[since] - 1) > 1e-3:
            halfway = _first((path[since:] - path[since]) / (w - path[since]) >= 0.5)
        elif w:
            halfway = 0
    closure = max((year for year in changes if planned[year] == 0), default=None)
    if closure is None or closure >= path.size:
        return LongRun(fishing, w, halfway)
    closed = slice(closure, min([year for year in changes if year > closure], default=None))
    target = RECOVERED * float(Equilibrium(model, u).amounts(np.array(0.0))[1])
    stock = future.stock[1, closed]
    # One good year of a cycle is no recovery.
    ahead = np.convolve(np.pad(stock, (0, 5), "edge"), np.ones(6) / 6, "valid")
    biomass = _first((stock >= target) & (ahead >= target)) if target > 0 else None
    shift = path[closure] - path[0]
    displaced = bool(u and abs(shift) > 1e-4 * path[0])
    back = _first((path[closure] - path[closed]) / shift >= RECOVERED) if displaced else None
    return LongRun(fishing, w, halfway, closure, biomass, back, displaced)


def _end_point(
    scenario: EvolutionScenario, fishing: float, u: float, task: Task, memo: Memo
) -> float | None:
    model, (low, high) = scenario.model.fished_at(fishing), scenario.search.range
    u = min(max(float(f"{u:.6g}"), MIN_STRATEGY), MAX_STRATEGY)
    search = Search(start=u, range=(min(low, u), max(high, u)))
    found = memo.get(
        ("end point", model, search),
        lambda: reach(Prober(Stock.of(model), task.quiet(), DRAFT_EFFORT), search),
    )
    return found.singular.strategy if found.singular else None
