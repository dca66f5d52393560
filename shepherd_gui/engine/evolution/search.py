"""The adaptive search: small steps along the selection gradient, carrying the attractor."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import OutOfRange, classify, settle
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.evolution.crossings import Crossing, examine
from shepherd_gui.engine.evolution.results import Answer, Reason, Sample, Singular
from shepherd_gui.engine.evolution.roots import assess_smooth
from shepherd_gui.engine.evolution.selection import (
    DRAFT_EFFORT,
    SKETCH_EFFORT,
    Prober,
    as_row,
    from_row,
)
from shepherd_gui.engine.kernels import walk as kernels
from shepherd_gui.engine.kernels.walk import LATTICE

Bounds = tuple[float, float]

_MOST_STRIDES = 128  # in one call of the kernel
_TRAIL = 20  # samples back that a walk looks for one whose sign holds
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
        bound, sign = self.bounds[self.direction > 0], self.here.sign
        trail = [as_row(*self.here)]  # the steps before `here`, and then `here`
        while (bound - self.here.strategy) * self.direction > 0:
            self._report()
            self._stride(trail, bound, sign)
            if sign and self.here.sign == -sign:
                self.here = self._confirmed(self.here)
            trail.append(as_row(*self.here))
            if self.here.sign == 0:
                if sign and self.prober.is_neutral(self.here.resident):
                    return
            elif self.here.sign == -sign:
                if before := self._last_confirmed(trail[:-1], sign):
                    crossing = examine(self.prober, before, self.here)
                    yield crossing
                    self.here, trail = crossing.onward, [as_row(*crossing.onward)]
                sign, trail = self.here.sign, trail[-2:]
            else:
                sign = self.here.sign

    def _stride(self, trail: list[Floats], bound: float, sign: int) -> None:
        """Move `here` on while nothing happens, and add the steps on the way to `trail`."""
        prober, stock = self.prober, self.prober.stock
        rows = np.zeros((2 + _MOST_STRIDES, trail[-1].size))
        rows[0], rows[1] = trail[-2] if len(trail) > 1 else 0.0, trail[-1]
        coarseness = 2 if prober.most_effort == SKETCH_EFFORT else 1
        most = min(DRAFT_EFFORT, prober.most_effort)
        last, status = kernels.stride(
            stock.table, stock.law, stock.forcing_cycle, rows, bound, coarseness, most, sign
        )
        trail.extend(rows[2:last].copy())
        self.path += rows[2:last, kernels.STRATEGY].tolist()
        if last > 2:
            self.here = from_row(rows[last - 1])  # in case the next is out of range
        self.here = prober.finished(rows[last], status, most)
        self.path.append(self.here.strategy)

    def _confirmed(self, sample: Sample) -> Sample:
        """A quick estimate can lag behind the attractor, so a change of sign is measured again."""
        if sample.resident.period:
            return sample
        return self.prober.at(sample.strategy, sample.resident, least=2, most=3)

    def _last_confirmed(self, trail: list[Floats], sign: int) -> Sample | None:
        signed = (sample for sample in map(from_row, reversed(trail)) if sample.sign == sign)
        again = map(self._confirmed, islice(signed, _TRAIL))
        return next((sample for sample in again if sample.sign == sign), None)

    def _report(self) -> None:
        u, (low, high) = self.here.strategy, self.bounds
        if self.report_progress:
            covered = math.log(u / low) / math.log(high / low)
            done = covered if self.direction > 0 else 1 - covered
            self.prober.task.progress(done, "Scanning the range for singular strategies")
        else:
            self.prober.task.progress(0, f"Following selection: u = {u:.4g}")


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
