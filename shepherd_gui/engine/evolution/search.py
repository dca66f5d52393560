"""The adaptive search: small steps along the selection gradient, carrying the attractor."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from shepherd_gui.engine.dynamics.attractors import OutOfRange, classify, settle
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.evolution.results import Answer, Reason, Sample, Singular
from shepherd_gui.engine.evolution.roots import (
    LATTICE,
    RESOLUTION,
    Crossing,
    assess_smooth,
    examine,
    lattice_index,
    lattice_point,
)
from shepherd_gui.engine.evolution.selection import SKETCH_EFFORT, Prober

Bounds = tuple[float, float]

_CYCLE_STRIDE = 8  # lattice points a step: 1 % of u on cycles, and RESOLUTION elsewhere
_MOST_REVERSALS = 6


@dataclass
class Walk:
    """A walk in one direction that stops at each change of sign."""

    prober: Prober
    bounds: Bounds
    direction: int
    here: Sample
    path: list[float] = field(default_factory=list)
    report_progress: bool = False

    def crossings(self) -> Iterator[Crossing]:
        """Ends at the bound, or on a neutral steady state once selection has been seen."""
        trail = [self.here] if self.here.sign else []
        previous = None
        while (u := self._next_strategy(previous)) is not None:
            previous, self.here = self.here, self.prober.at(u, self.here.resident)
            if trail and self.here.sign == -trail[-1].sign:
                self.here = self._confirmed(self.here)
            self.path.append(u)
            if self.here.sign == 0:
                if trail and self.prober.is_neutral(self.here.resident):
                    return
            elif trail and self.here.sign != trail[-1].sign:
                before = self._last_confirmed(trail)
                if before:
                    crossing = examine(self.prober, before, self.here)
                    yield crossing
                    self.here, previous = crossing.onward, None
                trail = [self.here] if self.here.sign else []
            else:
                trail.append(self.here)

    def _confirmed(self, sample: Sample) -> Sample:
        """A quick estimate can lag behind the attractor, so a change of sign is measured again."""
        if sample.resident.period:
            return sample
        return self.prober.at(sample.strategy, sample.resident, least=2, most=3)

    def _last_confirmed(self, trail: list[Sample]) -> Sample | None:
        for sample in reversed(trail[-20:]):
            again = self._confirmed(sample)
            if again.sign == trail[-1].sign:
                return again
        return None

    def _next_strategy(self, previous: Sample | None) -> float | None:
        here, direction = self.here, self.direction
        u, bound = here.strategy, self.bounds[direction > 0]
        if (bound - u) * direction <= 0:
            return None
        stride = _CYCLE_STRIDE if here.resident.period else RESOLUTION
        stride *= 2 if self.prober.most_effort == SKETCH_EFFORT else 1
        index = math.floor(direction * lattice_index(u) / stride + 1e-6) + 1
        step = abs(lattice_point(direction * index * stride) - u)
        if previous and previous.resident.period == here.resident.period > 0:
            # Creep up on where the gradient is heading for zero: it may soon turn back.
            fall = abs(previous.gradient.value) - abs(here.gradient.value)
            if fall > 0 and here.sign == previous.sign != 0:
                ahead = abs(here.gradient.value) / fall * abs(u - previous.strategy)
                step = min(step, 0.97 * ahead if ahead > 1e-7 * u else 1.5 * ahead + 1e-11 * u)
        elif here.resident.period:
            step = min(step, 1e-8 * u)  # on a new cycle, learn the slope before striding on
        if self.report_progress and index % 16 == 0:
            low, high = self.bounds
            covered = math.log(u / low) / math.log(high / low)
            done = covered if direction > 0 else 1 - covered
            self.prober.task.progress(done, "Scanning the range for singular strategies")
        elif index % 16 == 0:
            self.prober.task.progress(0, f"Following selection: u = {u:.4g}")
        return bound if step >= abs(bound - u) else u + direction * step


def evolve(prober: Prober, start: Sample, bounds: Bounds, uphill: bool = True) -> Answer:
    """Follow selection from `start`, or go against it to find a repelling strategy."""
    path = [start.strategy]
    if prober.is_neutral(start.resident):
        return ended(prober, "no_selection", start.resident, path)
    if start.sign == 0 and (singular := assess_smooth(prober, start)):
        return Answer.at(singular, tuple(path))
    here = start if start.sign else _leave_the_noise(prober, start, bounds)
    for _ in range(_MOST_REVERSALS):
        sign = here.sign
        if sign == 0:
            return ended(prober, "lost_in_noise", here.resident, path)
        walk = Walk(prober, bounds, sign if uphill else -sign, here, path)
        stop = _first_stop(walk, sign)
        if stop is None:
            return ended(prober, _why_it_ended(walk, sign), walk.here.resident, path)
        if stop.singular:
            w = stop.singular.strategy
            while len(path) > 1 and (path[-1] - w) * walk.direction > 0:
                path.pop()
            return Answer.at(stop.singular, (*path, w))
        here = stop.onward  # on another attractor, where selection points back
    return ended(prober, "attractor_jump", here.resident, path)


def _first_stop(walk: Walk, sign: int) -> Crossing | None:
    try:
        return next((c for c in walk.crossings() if c.singular or c.onward.sign == -sign), None)
    except OutOfRange:
        # A steady stock is under selection of one sign, however far its numbers go.
        if walk.here.resident.period != 1:
            raise
        return None


def _leave_the_noise(prober: Prober, start: Sample, bounds: Bounds) -> Sample:
    """From a start whose gradient has no sign, the nearest sample that has one."""
    for points in (1, 2, 4, 8, 16, 32, 64):
        for side in (-1, 1):
            u = min(max(start.strategy * math.exp(side * points * LATTICE), bounds[0]), bounds[1])
            sample = prober.at(u, start.resident, least=2, most=3)
            if sample.sign:
                return sample
    return start


def _why_it_ended(walk: Walk, sign: int) -> Reason:
    if walk.prober.is_neutral(walk.here.resident):
        return "no_selection"
    if walk.here.sign != sign:
        return "lost_in_noise"
    return "upper_bound" if walk.direction > 0 else "lower_bound"


def ended(prober: Prober, reason: Reason, resident: Resident, path: list[float]) -> Answer:
    """An answer that is not a singular strategy, with the attractor where it ended."""
    stock, task = prober.stock, prober.task
    resident = settle(stock, resident.strategy, resident, task, prober.patience)
    attractor = classify(stock, resident, task, prober.patience)
    return Answer(reason, resident, attractor, path=tuple(path))


def scan(prober: Prober, bounds: Bounds, direction: int) -> list[Singular]:
    """The singular strategies met on one pass through the range."""
    found: list[Singular] = []
    u = bounds[direction < 0]
    while bounds[0] <= u <= bounds[1]:
        walk = None
        try:
            walk = Walk(prober, bounds, direction, prober.fresh(u), report_progress=True)
            for crossing in walk.crossings():
                if crossing.singular:
                    found.append(crossing.singular)
            break
        except OutOfRange:
            u = (walk.here.strategy if walk else u) * 1.05**direction
    return [singular for singular in found if bounds[0] <= singular.strategy <= bounds[1]]
