"""Where along a sweep the stock's fate changes, located between the grid points."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, pairwise
from typing import Literal

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Estimate
from shepherd_gui.engine.evolution.invasion import sparse_growth
from shepherd_gui.engine.evolution.results import Answer, Singular
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT
from shepherd_gui.engine.sweeps.continuation import Course, Step
from shepherd_gui.engine.task import Task

Kind = Literal[
    "r0_two",
    "collapse",
    "esnis_lost",
    "esnis_gained",
    "oscillation_begins",
    "chaos_begins",
    "chaos_ends",
]

_Search = Callable[[], "Threshold | None"]

# Longer cycles are windows in a torus or in chaos, and there is no end to those.
_SIMPLE_PERIOD = 16
_MOST_RETRIES = 12  # times that an edge may vanish when it is approached in smaller steps
_LEAST_BLUR = 0.02  # of the swept range: the least uncertainty of an edge of chaos


@dataclass(frozen=True)
class Threshold:
    kind: Kind
    value: float
    uncertainty: float = 0.0
    # Just inside the state that ends here, and just beyond it.
    inside: Answer | None = None
    beyond: Answer | None = None
    rising: bool = True  # for a collapse: whether it lies above the value


@dataclass(frozen=True)
class Peak:
    """The largest yield in a sweep of F."""

    value: float
    uncertainty: float
    catch: Estimate
    at_edge: bool  # then the true peak may lie outside the sweep
    beside_runaway: bool = False  # then it is only the last F at which evolution has an end


def _roots(
    function: Callable[[float], float], values: Sequence[float]
) -> Iterator[tuple[float, bool]]:
    """Each zero, and whether the function falls through it."""
    for (a, at_a), (b, at_b) in pairwise(zip(values, map(function, values), strict=True)):
        if (at_a > 0) != (at_b > 0):
            yield brentq(function, a, b, xtol=1e-12), at_a > 0


def collapses(course: Course, values: Sequence[float]) -> list[Threshold]:
    def growth(value: float) -> float:
        return sparse_growth(course.stock_at(value), course.task, course.search.start)

    return [Threshold("collapse", root, rising=falls) for root, falls in _roots(growth, values)]


def _boundary(
    course: Course, inside: Step, outside: float, holds: Callable[[Step], bool], tolerance: float
) -> tuple[Step, Step] | None:
    """The first value from `inside` at which `holds` fails; None if small steps never meet one.

    Each round walks the bracket in small steps, so that the attractor is carried and the nearest
    change is the one found. A state that only ever smaller steps can follow leaves a wide bracket.
    """
    target, beyond, parts, rounds = outside, None, 16, count()
    while beyond is None or abs(beyond.value - inside.value) > tolerance:
        if beyond is None and next(rounds) == _MOST_RETRIES:
            return inside, course.step(target, inside)
        end = target if beyond is None else beyond.value
        beyond = None
        for value in np.linspace(inside.value, end, parts + 1)[1:].tolist():
            step = course.step(value, inside)
            if not holds(step):
                beyond = step
                break
            inside = step
        if beyond is None and end == target:
            return None
        parts = 4
    return inside, beyond


def _simple_period(step: Step, singular: Singular) -> int:
    """0 on a torus or a long cycle."""
    period = singular.resident.period
    return period if period <= _SIMPLE_PERIOD * step.stock.forcing_cycle else 0


def _esnis_regime(step: Step) -> int | None:
    """The period of a regular ESNIS, or 0 on a torus or a long cycle; None without one."""
    singular = step.answer.singular
    if singular is None or singular.label != "ESNIS" or singular.attractor.kind == "chaotic":
        return None
    if not singular.is_sharp:
        return None
    return _simple_period(step, singular)


def _blurred(step: Step) -> bool:
    """Near a resonance of a torus the verdicts go undecided, which is no sign that they changed."""
    singular = step.answer.singular
    if singular is None or singular.attractor.kind == "chaotic":
        return False
    verdicts = singular.ess, singular.convergence_stable, singular.nis
    return not _simple_period(step, singular) and "no" not in verdicts


def _is(kind: str) -> Callable[[Step], bool]:
    def holds(step: Step) -> bool:
        answer = step.answer
        return bool(answer.lasting and answer.attractor and answer.attractor.kind == kind)

    return holds


def _located(
    kind: Kind,
    course: Course,
    inside: Step,
    outside: Step,
    holds: Callable[[Step], bool],
    tolerance: float,
) -> Threshold | None:
    found = _boundary(course, inside, outside.value, holds, tolerance)
    if found is None and outside.value < inside.value:
        # The state would last further back, so the sweep came to it by a jump: find that.
        tolerance = max(tolerance, 0.02 * (inside.value - outside.value))
        jump = _boundary(course, outside, inside.value, lambda step: not holds(step), tolerance)
        found = jump and (jump[1], jump[0])
    if found is None:
        return None
    last, first = found
    reach = max(tolerance, abs(last.value - first.value) / 2)
    return Threshold(kind, (last.value + first.value) / 2, reach, last.answer, first.answer)


def _esnis_edges(course: Course, steps: Sequence[Step], span: float) -> Iterator[_Search]:
    regimes = [_esnis_regime(step) for step in steps]
    for i in range(1, len(steps)):
        if regimes[i - 1] == 0 and _blurred(steps[i]):
            regimes[i] = 0
    for i, regime in enumerate(regimes):
        # An ESNIS seen at one inner point of a fine sweep is a narrow window.
        neighbours = regimes[max(i - 1, 0) : i] + regimes[i + 1 : i + 2]
        if regime is None or (
            len(steps) > 20 and 0 < i < len(steps) - 1 and regime not in neighbours
        ):
            continue

        def holds(step: Step, regime: int = regime) -> bool:
            return _esnis_regime(step) == regime or (regime == 0 and _blurred(step))

        tolerance = min(span, 1.0) * (1e-7 if regime else 1e-3)
        if i + 1 < len(steps) and regimes[i + 1] != regime:
            yield partial(_located, "esnis_lost", course, steps[i], steps[i + 1], holds, tolerance)
        if i and regimes[i - 1] is None:
            yield partial(
                _located, "esnis_gained", course, steps[i], steps[i - 1], holds, tolerance
            )


def _dynamic_edges(course: Course, steps: Sequence[Step], span: float) -> Iterator[_Search]:
    chaotic, steady = _is("chaotic"), _is("fixed")

    def regular(step: Step) -> bool:
        return not chaotic(step)

    tolerance = min(span, 1.0) * 1e-3
    # Chaos alternates with periodic windows, and which of them a sweep meets depends on its points.
    blur = max(steps[1].value - steps[0].value, _LEAST_BLUR * span)

    def of_chaos(kind: Kind, inside: Step, outside: Step) -> Threshold:
        middle = Threshold(
            kind, (inside.value + outside.value) / 2, 0, inside.answer, outside.answer
        )
        edge = _located(kind, course, inside, outside, regular, tolerance) or middle
        return replace(edge, uncertainty=max(blur, edge.uncertainty))

    in_chaos = [i for i, step in enumerate(steps) if chaotic(step)]
    if in_chaos and (i := in_chaos[0]) > 0 and steps[i - 1].answer.lasting:
        yield partial(of_chaos, "chaos_begins", steps[i - 1], steps[i])
    if in_chaos and (i := in_chaos[-1]) < len(steps) - 1 and steps[i + 1].answer.lasting:
        yield partial(of_chaos, "chaos_ends", steps[i + 1], steps[i])
    if course.parameter.name == "u" or not course.model.has_strategy:
        for a, b in pairwise(steps):
            if steady(a) and b.answer.attractor and not steady(b):
                yield partial(
                    _located, "oscillation_begins", course, a, b, steady, 1e-4 * tolerance
                )


def _edges_in_noise(steps: Sequence[Step]) -> Iterator[Threshold]:
    """Between an ESNIS and an answer that is surely none. Noise would blur any finer bracket."""

    def surely(answer: Answer) -> bool | None:
        if answer.singular is None:
            return None if answer.outcome == "unresolved" else False
        verdicts = answer.singular.ess, answer.singular.convergence_stable, answer.singular.nis
        return False if "no" in verdicts else None if "undecided" in verdicts else True

    decided = [(step, esnis) for step in steps if (esnis := surely(step.answer)) is not None]
    for (a, before), (b, after) in pairwise(decided):
        if before != after:
            inside, beyond = (a.answer, b.answer) if before else (b.answer, a.answer)
            kind: Kind = "esnis_lost" if before else "esnis_gained"
            yield Threshold(kind, (a.value + b.value) / 2, (b.value - a.value) / 2, inside, beyond)


def find_thresholds(course: Course, steps: Sequence[Step], task: Task) -> list[Threshold]:
    values = [step.value for step in steps]
    span = values[-1] - values[0]
    found = collapses(course, values)
    if any(step.stock.noisy for step in steps):
        return sorted([*found, *_edges_in_noise(steps)], key=lambda threshold: threshold.value)
    if course.model.recruitment == "shepherd" and not course.model.trade_off:
        crossings = _roots(lambda value: course.stock_at(value).reproduction_number - 2, values)
        found += [Threshold("r0_two", root) for root, _ in crossings]
    searches = [
        *_dynamic_edges(course, steps, span),
        *_esnis_edges(course.with_effort(DRAFT_EFFORT), steps, span),
    ]
    found += filter(None, task.map(lambda search: search(), searches))
    return sorted(found, key=lambda threshold: threshold.value)


def peak_yield(course: Course, steps: Sequence[Step], catches: Sequence[Estimate]) -> Peak | None:
    means = np.nan_to_num([catch.value for catch in catches])
    best = int(means.argmax())
    if means[best] <= 0:
        return None
    top, nearby = catches[best], steps[max(best - 1, 0) : best + 2]
    value = steps[best].value
    if any(step.answer.outcome == "runaway" for step in nearby):
        return Peak(value, 0.0, top, at_edge=True, beside_runaway=True)
    if all(step.answer.resident is None or step.answer.resident.period for step in nearby):

        def catch_at(fishing: float) -> float:
            return float(np.nan_to_num(course.step(fishing, steps[best]).fishery.catch.value))

        bounds = nearby[0].value, nearby[-1].value
        fit = minimize_scalar(
            lambda f: -catch_at(f), bounds=bounds, method="bounded", options={"xatol": 1e-7}
        )
        if -fit.fun > top.value:
            return Peak(float(fit.x), 1e-6, Estimate(-float(fit.fun), 0.0), at_edge=False)
    # In chaos the top is only as sharp as the noise of the averages allows.
    rivals = [
        step.value
        for step, catch in zip(steps, catches, strict=True)
        if top.value - catch.value <= SIGNIFICANCE * np.hypot(top.error, catch.error)
    ]
    reach = max(abs(rival - value) for rival in rivals) + steps[1].value - steps[0].value
    return Peak(value, reach, top, at_edge=best in (0, len(steps) - 1))
