"""The chain of reference points: F_peak, F_p05, F_MSY with its range, and F_lim.

F is searched on a ladder of rungs that are even in ln F. A few runs find the place, and all of
them refine it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from shepherd_gui.engine.fishery.risk import Simulation
from shepherd_gui.engine.task import Task

_RUNGS_PER_DOUBLING = 64
_COARSE = range(-10 * _RUNGS_PER_DOUBLING, 4 * _RUNGS_PER_DOUBLING + 1, _RUNGS_PER_DOUBLING // 2)
HIGHEST_F = 2 ** (_COARSE[-1] / _RUNGS_PER_DOUBLING)
_SCOUTING_RUNS = 64
_SUMMIT, _SUMMIT_STEP, _SUMMIT_REACH = 0.975, 8, 8  # the top of the yield that is smoothed
ACCEPTED_RISK, RANGE_SHARE = 0.05, 0.95

# Why a point does not exist.
Absence = Literal["no_b_lim", "unfished", "never", "no_yield", "rising"]


class _Outcome(NamedTuple):
    stock: float  # the median
    catch: float
    risk: float


@dataclass(frozen=True)
class Point:
    value: float | None
    absence: Absence | None = None
    unfished_risk: float | None = None  # where that is why it is absent


@dataclass(frozen=True)
class Chain:
    peak: Point
    safe: Point  # F_p05
    limit: Point  # F_lim
    f_msy: float | None = None
    low: float | None = None
    high: float | None = None
    msy: float | None = None
    b_msy: float | None = None


def _fishing(rung: float) -> float:
    return float(2 ** (rung / _RUNGS_PER_DOUBLING))


class _Ladder:
    """One policy's outcome at each rung, worked out when it is first asked for."""

    def __init__(
        self, simulation: Simulation, b_lim: float | None, trigger: float, task: Task
    ) -> None:
        self._simulation, self._b_lim, self._trigger, self._task = simulation, b_lim, trigger, task
        self.lasts = simulation.lasts_unfished
        self._known: dict[tuple[float, int | None], _Outcome] = {}

    def at(self, rung: float, runs: int | None = None) -> _Outcome:
        if (rung, runs) not in self._known:
            pooled = self._simulation.pooled(_fishing(rung), self._trigger, self._task, runs)
            risk = np.count_nonzero(pooled[0] < (self._b_lim or 0)) / pooled.shape[1]
            pooled.partition(middle := pooled.shape[1] // 2)
            stock, catch = pooled[:, middle].tolist()
            self._known[rung, runs] = _Outcome(stock, catch, float(risk))
        return self._known[rung, runs]

    def catch(self, rung: float) -> float:
        return self.at(rung).catch


def _zero(
    excess: Callable[[float], float], rung: float, way: int, jump: float = math.inf
) -> float | None:
    """Where `excess` first reaches 0, going `way` from a rung at which it is negative.

    Where it rises by more than `jump` between rungs, the search goes on between them.
    """
    step = 8
    while excess(beyond := min(max(rung + way * step, _COARSE[0]), _COARSE[-1])) < 0:
        if beyond in (_COARSE[0], _COARSE[-1]):
            return None
        rung, step = beyond, 2 * step
    while abs(beyond - rung) > 2:
        middle = (rung + beyond) // 2
        rung, beyond = (middle, beyond) if excess(middle) < 0 else (rung, middle)
    while excess(beyond) - excess(rung) > jump and abs(beyond - rung) > 1 / 8:
        middle = (rung + beyond) / 2
        rung, beyond = (middle, beyond) if excess(middle) < 0 else (rung, middle)
    near, far = excess(rung), excess(beyond)
    return rung + (beyond - rung) * near / (near - far) if near < far else rung


def _risk_point(ladder: _Ladder, level: float) -> Point:
    if (unfished := ladder.at(-math.inf).risk) >= level:
        return Point(None, "unfished", unfished)
    rung = next((r for r in _COARSE if ladder.at(r, _SCOUTING_RUNS).risk >= level), _COARSE[-1])
    rung -= _COARSE.step // 2
    way = 1 if ladder.at(rung).risk < level else -1
    found = _zero(lambda each: way * (ladder.at(each).risk - level) - 1e-12, rung, way, 0.2)
    if found is None:
        return Point(None, "never") if way > 0 else Point(None, "unfished", unfished)
    return Point(_fishing(found))


def _climbed(ladder: _Ladder, rung: int, *steps: int) -> int:
    for step in steps:
        while _COARSE[0] < rung < _COARSE[-1]:
            best = max((rung, rung - step, rung + step), key=ladder.catch)
            if best == rung:
                break
            rung = best
    return rung


def _peak(ladder: _Ladder) -> Point:
    scouted = np.array([ladder.at(rung, _SCOUTING_RUNS).catch for rung in _COARSE])
    if not ladder.lasts or not 1e-100 < scouted.max() < 1e150 or scouted.argmax() == 0:
        return Point(None, "no_yield")
    if scouted[-1] >= _SUMMIT * scouted.max():
        return Point(None, "rising")
    top = _climbed(ladder, _COARSE[int(scouted.argmax())], 2 * _SUMMIT_STEP, _SUMMIT_STEP)
    if not _COARSE[0] < top < _COARSE[-1] or ladder.catch(top) < 1e-100:
        return Point(None, "rising" if top >= _COARSE[-1] else "no_yield")
    # Chance ripples a median, which on a flat top would move the highest rung by several.
    rungs = [top]
    for way in (-_SUMMIT_STEP, _SUMMIT_STEP):
        for rung in range(top + way, top + way * (_SUMMIT_REACH + 1), way):
            if ladder.catch(rung) < _SUMMIT * ladder.catch(top):
                break
            rungs.append(rung)
    if len(rungs) < 5 or top in (min(rungs), max(rungs)):
        return Point(_fishing(_climbed(ladder, top, 4, 2, 1)))
    smooth = np.polynomial.Polynomial.fit(rungs, list(map(ladder.catch, rungs)), 3)
    places = np.arange(min(rungs), max(rungs), 0.05)
    return Point(_fishing(places[smooth(places).argmax()]))


def _range_end(ladder: _Ladder, rung: float, way: int) -> float | None:
    enough = RANGE_SHARE * ladder.catch(rung)
    # From a rung that the search for the peak has been on, where there is one.
    start = round(rung / _SUMMIT_STEP) * _SUMMIT_STEP
    if ladder.catch(start) <= enough:
        start = math.floor(rung) if way > 0 else math.ceil(rung)
    found = _zero(lambda each: enough - ladder.catch(each), start, way)
    return None if found is None else _fishing(way * max(way * found, way * rung))


def chain(
    simulation: Simulation,
    bent: Callable[[], Simulation] | None,
    b_lim: float | None,
    trigger: float,
    task: Task,
) -> Chain:
    """`bent` makes the runs for F_lim. Without it, only F_MSY and what decides it are found."""
    quiet, lacking = task.quiet(), Point(None, "no_b_lim")
    steady, ruled = (_Ladder(simulation, b_lim, each, quiet) for each in (0.0, trigger))
    searches: list[Callable[[], Point]] = [
        lambda: _peak(steady),
        lambda: _risk_point(ruled, ACCEPTED_RISK) if b_lim else lacking,
        lambda: _risk_point(_Ladder(bent(), b_lim, 0.0, quiet), 0.5) if bent and b_lim else lacking,
    ]
    points = []
    for point in task.map(lambda search: search(), searches):
        points.append(point)
        task.progress(len(points) / 4, "Finding the reference points")
    peak, safe, limit = points
    f_msy = min(filter(None, [peak.value, safe.value]), default=None)
    if f_msy is None or safe.absence == "unfished" or peak.absence == "no_yield":
        return Chain(peak, safe, limit)
    rung = math.log2(f_msy) * _RUNGS_PER_DOUBLING
    if bent is None:
        return Chain(peak, safe, limit, f_msy)
    there = steady.at(rung)
    ways = (-1,) if f_msy == safe.value else (-1, 1)
    low, *high = task.map(lambda way: _range_end(steady, rung, way), ways)
    capped = min(filter(None, [*high, safe.value]), default=None)
    return Chain(peak, safe, limit, f_msy, low, capped, there.catch, there.stock)
