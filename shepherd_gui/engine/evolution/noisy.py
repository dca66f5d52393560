"""The search under noise. Every strategy meets the same years, so the gradient is smooth in u."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from scipy.optimize import brentq

from shepherd_gui.engine.dynamics.attractors import OutOfRange, classify
from shepherd_gui.engine.evolution.results import Answer, Reason, Sample, Singular
from shepherd_gui.engine.evolution.roots import classified
from shepherd_gui.engine.evolution.search import Bounds, ended
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT, Prober, lane_mean

CONFIDENCE = 0.95
_STUDENT = 2.04  # for that confidence, with 32 sequences
_STRIDE = 0.03  # in ln u

_STENCILS = 0.005, 0.02, 0.06


@dataclass
class _Walk:
    prober: Prober
    bounds: Bounds
    here: Sample
    path: list[float] = field(default_factory=list)

    def brackets(self, direction: int) -> Iterator[tuple[Sample, Sample]]:
        """Each pair of neighbouring clear signs that differ."""
        last, doubt, bound = self.here if self.here.sign else None, 0, self.bounds[direction > 0]
        while (bound - self.here.strategy) * direction > 0:
            u = self.here.strategy * math.exp(direction * _STRIDE * min(max(doubt - 1, 1), 8))
            self.prober.task.progress(0, f"Following selection: u = {u:.4g}")
            self.here = self.prober.at(
                min(max(u, self.bounds[0]), self.bounds[1]), self.here.resident
            )
            self.path.append(self.here.strategy)
            doubt = 0 if self.here.sign else doubt + 1
            if self.here.sign:
                if last and last.sign != self.here.sign:
                    yield last, self.here
                last = self.here


def evolve_in_noise(prober: Prober, start: Sample, bounds: Bounds, uphill: bool = True) -> Answer:
    walk = _Walk(prober, bounds, start, [start.strategy])
    # From a start with no sign, back away to where there is one, and approach from there.
    for strides in (-1, 1, -2, 2, -4, 4, -8, 8):
        if not walk.here.sign:
            u = min(max(start.strategy * math.exp(strides * _STRIDE), bounds[0]), bounds[1])
            walk.here = prober.at(u, start.resident)
    sign = walk.here.sign
    direction = sign if uphill else -sign
    if sign and (bracket := next(walk.brackets(direction), None)):
        singular = _assess(prober, *bracket)
        path = [u for u in walk.path if (u - singular.strategy) * direction < 0] or [start.strategy]
        return Answer.at(singular, (*path, singular.strategy))
    reason: Reason = "lost_in_noise"
    # Selection can fade as u falls, without ever turning.
    if sign and sign * walk.here.gradient.value > -_STUDENT * walk.here.gradient.error:
        reason = "upper_bound" if direction > 0 else "lower_bound"
    return ended(prober, reason, walk.here.resident, walk.path)


def scan_in_noise(prober: Prober, bounds: Bounds) -> list[Singular]:
    found: list[Singular] = []
    try:
        # Downwards, as the gentlest strategies can take the stock out of range.
        walk = _Walk(prober, bounds, prober.fresh(bounds[1]))
        for bracket in walk.brackets(-1):
            found.append(_assess(prober, *bracket))
    except OutOfRange:
        pass
    return found


def _assess(prober: Prober, before: Sample, after: Sample) -> Singular:
    """A root of the quick gradient, then one Newton step on the thorough one."""
    effort, source = prober.most_effort, before.resident
    known = {before.strategy: before, after.strategy: after}

    def gradient(u: float) -> float:
        if u not in known:
            known[u] = prober.in_noise(u, source, min(effort, DRAFT_EFFORT))[0]
        value, error = known[u].gradient
        return 0.0 if abs(value) < 0.3 * error else value

    w = brentq(gradient, before.strategy, after.strategy, rtol=1e-7, maxiter=10, disp=False)
    root = prober.in_noise(w, source, effort)[0]
    for h in _STENCILS:
        below, above = (prober.in_noise(w * (1 + side * h), source, effort)[1] for side in (-1, 1))
        slope = lane_mean((above - below) / (2 * h * w))
        if slope.error < 0.04 * abs(slope.value):
            break
    interval = min(before.strategy, after.strategy), max(before.strategy, after.strategy)
    if slope.sign == before.sign * (1 if before.strategy > after.strategy else -1):
        step = -root.gradient.value / slope.value
        reach = _STUDENT * math.hypot(root.gradient.error, step * slope.error) / abs(slope.value)
        w = min(max(w + step, interval[0]), interval[1])
        root = root._replace(resident=root.resident._replace(strategy=w))
        interval = w - max(reach, 1e-7 * w), w + max(reach, 1e-7 * w)
    else:  # the slope here does not bear out the change of sign
        slope = slope._replace(error=math.inf)
    attractor = classify(prober.stock, root.resident, prober.task, prober.patience)
    return classified(root, attractor, interval, [slope])
