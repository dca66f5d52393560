"""From a stock to its evolutionary answer."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.dynamics.attractors import OutOfRange, classify, fresh_start, settle
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Attractor, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.invasion import fitness, sparse_growth
from shepherd_gui.engine.evolution.noisy import evolve_in_noise, scan_in_noise
from shepherd_gui.engine.evolution.published import published_search
from shepherd_gui.engine.evolution.results import Answer, Singular, Verdict
from shepherd_gui.engine.evolution.search import Bounds, ended, evolve, scan
from shepherd_gui.engine.evolution.selection import FULL_EFFORT, Prober
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import Search

_GLOBAL_MUTANTS = 127


def solve(stock: Stock, search: Search, task: Task) -> Answer:
    """Where evolution from `search.start` ends, by the search's method."""
    prober = Prober(stock, task)
    return _with_context(prober, reach(prober, search), search.range)


def solve_near(stock: Stock, search: Search, resident: Resident, task: Task) -> Answer:
    """The singular strategy nearest to `resident`, whether evolution leads there or not."""
    prober = Prober(stock, task)
    u = resident.strategy
    close = search.model_copy(update={"range": (u / 1.05, u * 1.05)})
    found = [reach(prober, close, resident, uphill) for uphill in (True, False)]
    singular = [answer for answer in found if answer.singular]
    if not singular:
        return _with_context(prober, reach(prober, search, resident), search.range)
    nearest = min(singular, key=lambda answer: abs(answer.path[-1] - u))
    return _with_context(prober, nearest, search.range)


def _with_context(prober: Prober, answer: Answer, bounds: Bounds) -> Answer:
    if answer.singular is None:
        return answer
    return replace(answer, singular=in_context(prober, answer.singular, bounds))


def reach(
    prober: Prober, search: Search, source: Resident | None = None, uphill: bool = True
) -> Answer:
    """The local answer alone. With a `source`, the adaptive search carries on from there."""
    stock = prober.stock
    if sparse_growth(stock, prober.task, source.strategy if source else search.start) <= 0:
        return Answer("cannot_replace_itself")
    try:
        if not stock.model.has_strategy:
            return ended(prober, "no_strategy", source or fresh_start(stock, 1.0), [])
        if stock.noisy:
            start = prober.at(source.strategy, source) if source else prober.fresh(search.start)
            return evolve_in_noise(prober, start, search.range, uphill)
        if source:
            start = prober.at(source.strategy, source, least=1)
            return evolve(prober, start, search.range, uphill)
        if search.method == "published":
            return published_search(prober, search.start)
        return evolve(prober, prober.fresh(search.start), search.range)
    except OutOfRange as error:
        # With a strategy, a stock that can grow when sparse never truly reaches zero.
        return Answer("crashes" if error.crashed and not stock.model.has_strategy else "unbounded")


def in_context(prober: Prober, singular: Singular, bounds: Bounds) -> Singular:
    """Add what lies beyond the neighbourhood: distant mutants, and other attractors."""
    return replace(
        singular,
        global_ess=_global_ess(prober, singular, bounds),
        other_attractor=None if prober.stock.noisy else _other_attractor(prober, singular),
    )


def _global_ess(prober: Prober, singular: Singular, bounds: Bounds) -> Verdict:
    if singular.ess == "no":
        return "no"
    w = singular.strategy
    strategies = bounds[0] * (bounds[1] / bounds[0]) ** np.linspace(0, 1, _GLOBAL_MUTANTS)
    # Mutants close by are judged by the curvature; an error in w would let some of them in.
    strategies = strategies[abs(strategies - w) > 0.05 * w + 4 * (singular.uncertainty or 0.0)]
    steps = 16_384 if prober.stock.noisy else 65_536
    values, errors = fitness(prober.stock, singular.resident, strategies, steps, prober.task)
    if (values > 2 * SIGNIFICANCE * errors).any():
        return "no"
    return singular.ess if (values < -SIGNIFICANCE * errors).all() else "undecided"


def _other_attractor(prober: Prober, singular: Singular) -> Attractor | None:
    """Two attractors are told apart by the selection that each exerts."""
    stock, task, w = prober.stock, prober.task, singular.strategy
    try:
        fresh = settle(stock, w, fresh_start(stock, w), task, prober.patience)
        ours, theirs = (prober.at(w, r, FULL_EFFORT).gradient for r in (singular.resident, fresh))
    except OutOfRange:
        return None
    if abs(ours.value - theirs.value) < 2 * SIGNIFICANCE * (ours.error + theirs.error) + 1e-7:
        return None
    return classify(stock, fresh, task)


def singular_strategies(
    stock: Stock,
    search: Search,
    task: Task,
    effort: int = FULL_EFFORT,
    known: Iterable[Singular] = (),
) -> tuple[Singular, ...]:
    """All in the range, in order: a pass upwards and one downwards, as attractors can coexist."""
    if not stock.model.has_strategy or sparse_growth(stock, task, search.range[1]) <= 0:
        return ()
    if stock.noisy:
        return distinct([*known, *scan_in_noise(Prober(stock, task, effort), search.range)])
    upwards = scan(Prober(stock, task.part(0, 0.5), effort), search.range, 1)
    downwards = scan(Prober(stock, task.part(0.5, 1), effort), search.range, -1)
    return distinct([*known, *upwards, *downwards])


def same_root(a: Singular, b: Singular) -> bool:
    reach = (a.uncertainty or 0.0) + (b.uncertainty or 0.0) + 1e-6 * a.strategy
    opposed = {a.convergence_stable, b.convergence_stable} == {"yes", "no"}
    return (
        abs(a.strategy - b.strategy) <= reach
        and not opposed
        and (a.is_sharp == b.is_sharp or a.attractor.kind == "stochastic")
    )


def distinct(found: list[Singular]) -> tuple[Singular, ...]:
    kept: list[Singular] = []
    for singular in found:
        if not any(same_root(singular, other) for other in kept):
            kept.append(singular)
    return tuple(sorted(kept, key=lambda singular: singular.strategy))
