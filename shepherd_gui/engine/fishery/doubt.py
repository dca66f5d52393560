"""How far selection and its effects move between Shepherd refits of resampled data."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.cohort import Cohort
from shepherd_gui.engine.fishery.forecast import Course, EvolvingRuns, luck_in, year_spans
from shepherd_gui.engine.fishery.runs import Start, quantiles
from shepherd_gui.engine.kernels.layout import ABRUPTNESS, SLOPE
from shepherd_gui.engine.task import Task
from shepherd_gui.model.population import Population

Interval = tuple[float, float]

# Far too little to move u, so that its drift measures selection where it stands.
_PROBE_CV = 1e-4
_SETTLING_YEARS, _MEASURED_YEARS = 400, 400


def central(values: Floats) -> Interval | None:
    """The middle 90 % of those that exist."""
    known = values[np.isfinite(values)]
    if known.size == 0:
        return None
    low, _, high = quantiles(known).tolist()
    return low, high


def gradients(model: Population, curves: Floats, task: Task) -> Floats:
    """g on each of `curves` (8, runs), at the model's F. NaN where the stock does not last."""
    years, runs = _SETTLING_YEARS + _MEASURED_YEARS - 1, curves.shape[1]
    state = EvolvingRuns(model, curves, Start(), Course((), _PROBE_CV), years, runs)
    # The slope of ln u, by weights that fade at both ends so that a cycle's phase drops out.
    weights = np.zeros(years + 1)
    weights[_SETTLING_YEARS:] = -np.gradient(np.hanning(_MEASURED_YEARS) ** 2)
    weights /= weights @ np.arange(years + 1) * _PROBE_CV**2
    spans, slopes = year_spans(model, years, runs), np.zeros(runs)
    for span, luck in zip(spans, luck_in(model, spans, runs), strict=True):
        task.check()
        strategies = state.advance(span, luck)[2]
        if weights[span].any():
            slopes += weights[span] @ np.log(strategies / curves[ABRUPTNESS])
    rates, trade = Cohort.of(model).rates(model.fishing.F), model.trade_off
    premium = (curves[ABRUPTNESS] / trade.reference) ** trade.exponent if trade else 1.0
    return np.where(
        curves[SLOPE] * premium * (rates.births @ rates.per_recruit) > 1, slopes, np.nan
    )


def effects(
    model: Population,
    curves: Floats,
    start: Start,
    course: Course,
    years: int,
    late: slice,
    task: Task,
) -> tuple[Floats, list[Interval | None]]:
    """What evolution does to the stock and the catch, as shares of those with u held.

    First (2, 3, years + 1), their percentiles over `curves`; then the intervals of their means
    over the `late` years.
    """
    runs = curves.shape[1]
    states = [
        EvolvingRuns(model, curves, start, each, years, runs)
        for each in (course, Course(course.policy, 0.0))
    ]
    by_year, sums = np.empty((3, 2, years + 1)), np.zeros((2, 2, runs))
    spans = year_spans(model, years, runs)
    for span, luck in zip(spans, luck_in(model, spans, runs), strict=True):
        task.progress(span.start / (years + 1), "Following evolution on each refit")
        amounts = np.array([state.advance(span, luck)[:2] for state in states])
        within = slice(max(late.start - span.start, 0), max(late.stop - span.start, 0))
        sums += amounts[:, :, within].sum(axis=2)
        by_year[..., span] = quantiles((amounts[0] + 1e-100) / (amounts[1] + 1e-100) - 1)
    shares = sums[0] / np.where(sums[1] > 1e-100, sums[1], np.nan) - 1
    return by_year.swapaxes(0, 1), [central(each) for each in shares]
