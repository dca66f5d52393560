"""Turning a change of sign of the selection gradient into a classified singular strategy."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from shepherd_gui.engine.dynamics.attractors import classify, settle
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Attractor, Estimate
from shepherd_gui.engine.evolution.results import Sample, Singular, is_positive
from shepherd_gui.engine.evolution.selection import FULL_EFFORT, Prober

# Strategies are sampled at exp(k · LATTICE), wherever a search began, so that two searches
# through the same chaotic range meet the same periodic windows.
LATTICE = 0.00125
# In chaos, signs that flicker within this many lattice points are one root with an interval,
_ZONE_GAP = 12
_WIDEST_ZONE = 160
# and a reversal narrower than this is passed over: there is no end to such windows.
RESOLUTION = 4


@dataclass(frozen=True)
class Crossing:
    """What lay between two samples of opposite sign."""

    singular: Singular | None  # None at a jump between attractors, or a narrow window
    onward: Sample  # a sample beyond it, from which a walk can go on


def lattice_index(u: float) -> float:
    return math.log(u) / LATTICE


def lattice_point(index: int) -> float:
    return math.exp(index * LATTICE)


def examine(prober: Prober, before: Sample, after: Sample) -> Crossing:
    """Find what changes the sign, keeping to the attractor that `before` is on."""
    root = _refine(prober, before, after, most=min(3, prober.most_effort))
    if root.sign == 0 and (singular := assess_smooth(prober, root)):
        return Crossing(singular, after)
    if root.sign and before.resident.period and after.resident.period and root.resident.period:
        return Crossing(None, after)
    if prober.at(before.strategy, after.resident, least=2).sign == after.sign:
        return Crossing(None, after)  # the stock does not come back: another attractor took over
    return _Zone(prober, before, after).crossing()


class _Found(Exception):
    def __init__(self, sample: Sample) -> None:
        self.sample = sample


def _refine(prober: Prober, before: Sample, after: Sample, most: int) -> Sample:
    """Brent's method, stopped at the first sample that cannot be told from zero."""
    known = {before.strategy: before, after.strategy: after}
    source = before

    def gradient(u: float) -> float:
        nonlocal source
        if u not in known:
            known[u] = prober.at(u, source.resident, least=1, most=most)
            if known[u].sign == 0:
                raise _Found(known[u])
            if known[u].sign == before.sign:
                source = known[u]
        return known[u].gradient.value

    try:
        root = brentq(gradient, before.strategy, after.strategy, xtol=1e-14, rtol=1e-13, disp=False)
    except _Found as found:
        return found.sample
    sample = known[root]
    scale = abs(before.gradient.value) + abs(after.gradient.value)
    if abs(sample.gradient.value) < 1e-6 * scale:  # a true zero, short only of the last digits
        return sample._replace(gradient=Estimate(0.0, abs(sample.gradient.value)))
    return sample


def assess_smooth(prober: Prober, root: Sample) -> Singular | None:
    """Classify a root on a cycle or a torus; None if it lies in or beside chaos."""
    stock, task, w = prober.stock, prober.task, root.strategy
    resident = root.resident
    if not resident.period:
        resident = settle(stock, w, resident, task, prober.patience // 4)
    attractor = classify(stock, resident, task, prober.patience)
    if attractor.kind == "chaotic":
        return None
    if resident.period:
        root = root if root.resident.period else prober.at(w, resident)
        if _in_narrow_window(prober, root):
            return None
        slopes, offset = _slopes_on_cycle(prober, root), 0.0
    else:
        root = prober.at(w, resident, least=FULL_EFFORT)
        pairs = [_either_side(prober, root, w * h, FULL_EFFORT) for h in (0.0005, 0.001)]
        slopes = [_secant(*pair) for pair in pairs]
        # Near a resonance the gradient ripples, and the neighbours put the root elsewhere.
        offset = abs(sum(sample.gradient.value for sample in pairs[0]))
    if not all(slope.sign for slope in slopes):
        return None
    residual = abs(root.gradient.value) + SIGNIFICANCE * root.gradient.error + offset
    reach = max(residual / abs(slopes[0].value), 1e-10 * w)
    return classified(root, attractor, (w - reach, w + reach), slopes)


def _in_narrow_window(prober: Prober, root: Sample) -> bool:
    """Whether chaos lies close by on both sides."""
    for side in (-1, 1):
        u = root.strategy * math.exp(side * LATTICE * RESOLUTION / 2)
        near = settle(prober.stock, u, root.resident, prober.task, prober.patience // 16)
        if near.period or classify(prober.stock, near, prober.task, 8000).kind != "chaotic":
            return False
    return True


def _slopes_on_cycle(prober: Prober, root: Sample) -> list[Estimate]:
    """dλ_v/du along the root's own cycle, which may end very close by."""
    for relative_step in (1e-5, 1e-7, 1e-9):
        pair = _either_side(prober, root, root.strategy * relative_step, 3)
        on_cycle = [s if s.resident.period == root.resident.period else root for s in pair]
        if on_cycle[0] is not on_cycle[1]:
            slope = _secant(on_cycle[0], on_cycle[1])
            if slope.sign:
                return [slope]
            break
    return [_secant(*_either_side(prober, root, root.strategy * 0.001, FULL_EFFORT))]


def _either_side(prober: Prober, root: Sample, h: float, effort: int) -> tuple[Sample, Sample]:
    below, above = (prober.at(root.strategy + step, root.resident, effort) for step in (-h, h))
    return below, above


def _secant(below: Sample, above: Sample, roughness: float = 0) -> Estimate:
    width = above.strategy - below.strategy
    noise = math.hypot(below.gradient.error, above.gradient.error, roughness, roughness)
    return Estimate((above.gradient.value - below.gradient.value) / width, noise / width)


def classified(
    root: Sample, attractor: Attractor, interval: tuple[float, float], slopes: list[Estimate]
) -> Singular:
    """λ(u, u) = 0 for all u gives λ_uu = λ_vv − 2 s, where s is the slope of the gradient."""
    mutant = root.curvature

    def combined(mutant_share: float, slope_share: float) -> list[Estimate]:
        return [
            Estimate(
                mutant_share * mutant.value + slope_share * slope.value,
                math.hypot(mutant_share * mutant.error, slope_share * slope.error),
            )
            for slope in slopes
        ]

    def pooled(estimates: list[Estimate]) -> Estimate:
        """A curvature that depends on the stencil is uncertain by at least that much."""
        values = [estimate.value for estimate in estimates]
        error = max(max(values) - min(values), *(estimate.error for estimate in estimates))
        return Estimate(values[0], error)

    resident = pooled(combined(1, -2))
    return Singular(
        resident=root.resident,
        attractor=attractor,
        interval=interval,
        curvature_mutant=mutant,
        curvature_resident=resident,
        ess=is_positive(*combined(-1, 0)),
        convergence_stable=is_positive(*combined(0, -1)),
        nis=is_positive(resident),
        neighbours_coexist=is_positive(pooled(combined(2, -2))),
    )


class _Zone:
    """A range of strategies in which a rough gradient hovers about zero."""

    def __init__(self, prober: Prober, before: Sample, after: Sample) -> None:
        self._prober = prober
        self._sign = before.sign
        self._direction = 1 if after.strategy > before.strategy else -1
        self._first = round(lattice_index(before.strategy))
        self._effort = prober.most_effort // 2
        # In the order of the walk, on consecutive lattice points.
        self._samples = [prober.at(lattice_point(self._first), before.resident, self._effort)]
        span = math.ceil(abs(lattice_index(after.strategy) - self._first))
        self._extend(_ZONE_GAP, span + _ZONE_GAP)
        self._roughness = self._measure_roughness()
        while len(self._samples) < _WIDEST_ZONE + span:
            signs = self._signs()
            behind, ahead = _ZONE_GAP - _run_length(signs), _ZONE_GAP - _run_length(signs[::-1])
            if behind <= 0 and ahead <= 0:
                break
            self._extend(behind, ahead)

    def _extend(self, behind: int, ahead: int) -> None:
        for _ in range(behind):
            self._first -= self._direction
            self._samples.insert(0, self._probe(self._first, self._samples[0]))
        for _ in range(ahead):
            index = self._first + self._direction * len(self._samples)
            self._samples.append(self._probe(index, self._samples[-1]))

    def _probe(self, index: int, source: Sample) -> Sample:
        return self._prober.at(lattice_point(index), source.resident, self._effort, self._effort)

    def _measure_roughness(self) -> float:
        """The scatter about a smooth curve, from the median second difference."""
        bends = np.diff([sample.gradient.value for sample in self._samples], 2)
        return float(np.median(abs(bends))) / (0.6745 * math.sqrt(6))

    def _signs(self) -> list[int]:
        return [
            sample.sign if abs(sample.gradient.value) > 2 * self._roughness else 0
            for sample in self._samples
        ]

    def crossing(self) -> Crossing:
        samples, signs = self._samples, self._signs()
        against = [sample.sign == -self._sign for sample in samples]
        if signs[0] == self._sign and signs[-1] == -self._sign:
            # The point with the fewest samples on its wrong side.
            split = int(np.argmin(np.cumsum([-s.sign * self._sign for s in samples])))
        else:
            starts = range(1, len(samples))
            runs = [i for i in starts if sum(against[i : i + RESOLUTION]) == RESOLUTION]
            if not runs and signs[-1] != -self._sign:
                return Crossing(None, samples[-1])
            split = (runs[0] if runs else len(samples) - 1) - 1
        edges = samples[max(_run_length(signs) - 1, 0)], samples[-max(_run_length(signs[::-1]), 1)]
        return Crossing(self._assess(self._root_near(split), edges), samples[-1])

    def _root_near(self, split: int) -> Sample:
        samples = self._samples
        before = next((s for s in samples[split::-1] if s.sign == self._sign), None)
        after = next((s for s in samples[split + 1 :] if s.sign == -self._sign), None)
        if before is None or after is None:
            return samples[split]
        return _refine(self._prober, before, after, most=min(3, self._prober.most_effort))

    def _assess(self, root: Sample, edges: tuple[Sample, Sample]) -> Singular:
        prober = self._prober
        root = prober.at(root.strategy, root.resident, least=FULL_EFFORT)
        irregular = [sample for sample in self._samples if not sample.resident.period]
        if root.resident.period and irregular:
            # A window this narrow says nothing about the zone as a whole.
            nearest = min(irregular, key=lambda sample: abs(sample.strategy - root.strategy))
            root = prober.at(nearest.strategy, nearest.resident, least=FULL_EFFORT)
        w = root.strategy
        ends = [w * math.exp(-LATTICE), w * math.exp(LATTICE), *(edge.strategy for edge in edges)]
        low, high = min(ends), max(ends)
        h = min(max(w - low, high - w) + 0.005 * w, 0.2 * w)
        effort = prober.most_effort - 1
        pairs = [_either_side(prober, root, h * k, effort) for k in (1, 1.5, 2)]
        slopes = [_secant(*pair, self._roughness) for pair in pairs]
        attractor = classify(prober.stock, root.resident, prober.task, prober.patience)
        if any(slope.sign == self._sign * self._direction for slope in slopes):
            # The gradient crosses zero one way here and slopes the other way at large.
            slopes = [Estimate(slope.value, math.inf) for slope in slopes]
        return classified(root, attractor, (low, high), slopes)


def _run_length(signs: list[int]) -> int:
    """How many leading entries share one clear sign."""
    return next((i for i, sign in enumerate(signs) if sign == 0 or sign != signs[0]), len(signs))
