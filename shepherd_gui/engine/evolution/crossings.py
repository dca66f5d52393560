"""What lies between two samples of opposite sign: a root, a zone of flickering signs, or a jump."""

import math
import statistics
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import classify, plain_chaos
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Attractor, Estimate
from shepherd_gui.engine.evolution.results import Sample, Singular
from shepherd_gui.engine.evolution.roots import (
    assess_smooth,
    classified,
    either_side,
    refine,
    secant,
)
from shepherd_gui.engine.evolution.selection import (
    FULL_EFFORT,
    SKETCH_EFFORT,
    Prober,
    as_row,
    from_row,
)
from shepherd_gui.engine.kernels.walk import ERROR, GRADIENT, LATTICE, PERIOD, RESOLUTION, STRATEGY

# In chaos, signs that flicker within this many lattice points are one root with an interval.
_ZONE_GAP, _SKETCHED_GAP = 12, 6
_WIDEST_ZONE = 160


@dataclass(frozen=True)
class Crossing:
    singular: Singular | None  # None at a jump between attractors, or a narrow window
    onward: Sample  # a sample beyond it, from which a walk can go on


def examine(prober: Prober, before: Sample, after: Sample) -> Crossing:
    """Find what changes the sign, keeping to the attractor that `before` is on."""
    chaos = (
        None if after.resident.period else plain_chaos(prober.stock, before.resident, prober.task)
    )
    if chaos is None or prober.most_effort > SKETCH_EFFORT:
        root = refine(prober, before, after, rough=chaos is not None)
        if root.sign == 0 and (singular := assess_smooth(prober, root)):
            return Crossing(singular, after)
        if root.sign and before.resident.period and after.resident.period and root.resident.period:
            return Crossing(None, after)
    if prober.at(before.strategy, after.resident, least=2).sign == after.sign:
        return Crossing(None, after)  # the stock does not come back: another attractor took over
    return _Zone(prober, before, after, chaos).crossing()


class _Zone:
    """A range of strategies in which a rough gradient hovers about zero.

    In plain chaos, a sketch asks only where the root is: to a lattice point, without verdicts.
    """

    def __init__(
        self, prober: Prober, before: Sample, after: Sample, chaos: Attractor | None
    ) -> None:
        self._prober, self._chaos, self._sign = prober, chaos, before.sign
        self._sketch = prober.most_effort <= SKETCH_EFFORT
        self._direction = 1 if after.strategy > before.strategy else -1
        self._first = round(math.log(before.strategy) / LATTICE)
        self._effort = prober.most_effort // 2
        gap = _SKETCHED_GAP if self._sketch else _ZONE_GAP
        span = math.ceil(abs(math.log(after.strategy) / LATTICE - self._first))
        # In the order of the walk, on consecutive lattice points.
        self._rows = self._along(as_row(*before), self._first, self._direction, 1 + span + gap)
        self._extend(gap, 0)
        self._roughness = self._measure_roughness()
        while len(self._rows) < _WIDEST_ZONE + span:
            signs = self._signs(2 * self._roughness)
            behind, ahead = gap - _run_length(signs), gap - _run_length(signs[::-1])
            if behind <= 0 and ahead <= 0:
                break
            self._extend(behind, ahead)

    def _along(self, source: Floats, first: int, direction: int, count: int) -> Floats:
        return self._prober.along_lattice(source, first, direction, count, self._effort)

    def _extend(self, behind: int, ahead: int) -> None:
        rows, direction = self._rows, self._direction
        earlier = self._along(rows[0], self._first - direction, -direction, behind)
        later = self._along(rows[-1], self._first + direction * len(rows), direction, ahead)
        self._first -= direction * len(earlier)
        self._rows = np.concatenate([earlier[::-1], rows, later])

    def _measure_roughness(self) -> float:
        """The scatter about a smooth curve, from the median second difference."""
        g = self._rows[:, GRADIENT]
        bends = abs(g[2:] - 2 * g[1:-1] + g[:-2]).tolist()
        return float(statistics.median(bends)) / (0.6745 * math.sqrt(6))

    def _signs(self, least: float = 0.0) -> list[int]:
        """1 for the sign that the walk came with, −1 for the other, and 0 for neither."""
        values = self._sign * self._rows[:, GRADIENT]
        clear = abs(values) > np.maximum(SIGNIFICANCE * self._rows[:, ERROR], least)
        signs: list[int] = (np.sign(values) * clear).astype(int).tolist()
        return signs

    def crossing(self) -> Crossing:
        rows, signs, firm = self._rows, self._signs(), self._signs(2 * self._roughness)
        if firm[0] == 1 and firm[-1] == -1:
            split = int(np.cumsum(signs).argmax())  # with the fewest samples on its wrong side
        else:
            starts = range(1, len(rows))
            runs = [i for i in starts if signs[i : i + RESOLUTION] == [-1] * RESOLUTION]
            if not runs and firm[-1] != -1:
                return Crossing(None, from_row(rows[-1]))
            split = (runs[0] if runs else len(rows) - 1) - 1
        edges = max(_run_length(firm) - 1, 0), -max(_run_length(firm[::-1]), 1)
        ends = [float(rows[edge, STRATEGY]) for edge in edges]
        return Crossing(self._assess(self._root_near(split, signs), ends), from_row(rows[-1]))

    def _root_near(self, split: int, signs: list[int]) -> Sample:
        before = next((i for i in range(split, -1, -1) if signs[i] == 1), None)
        after = next((i for i in range(split + 1, len(signs)) if signs[i] == -1), None)
        if before is None or after is None:
            return from_row(self._rows[split])
        if self._chaos and self._sketch:
            return from_row(self._rows[(before + after) // 2])
        ends = from_row(self._rows[before]), from_row(self._rows[after])
        return refine(self._prober, *ends, rough=self._sketch or self._chaos is not None)

    def _irregular_near(self, root: Sample) -> Sample:
        """A window this narrow says nothing about the zone as a whole."""
        if root.resident.period and len(irregular := self._rows[self._rows[:, PERIOD] == 0]):
            return from_row(irregular[abs(irregular[:, STRATEGY] - root.strategy).argmin()])
        return root

    def _thorough(self, sample: Sample) -> Sample:
        return self._prober.at(sample.strategy, sample.resident, least=FULL_EFFORT, bends=True)

    def _assess(self, root: Sample, edges: list[float]) -> Singular:
        prober, chaos = self._prober, self._chaos if self._sketch else None
        root = root if chaos else self._thorough(root)
        if (nearest := self._irregular_near(root)) is not root:
            root = nearest if chaos else self._thorough(nearest)
        w = root.strategy
        ends = [w * math.exp(-LATTICE), w * math.exp(LATTICE), *edges]
        low, high = min(ends), max(ends)
        if self._sketch and (
            chaos := chaos or plain_chaos(prober.stock, root.resident, prober.task)
        ):
            return classified(root, chaos, (low, high), [Estimate(0.0, math.inf)])
        h = min(max(w - low, high - w) + 0.005 * w, 0.2 * w)
        effort = prober.most_effort - 1
        pairs = [either_side(prober, root, h * k, effort) for k in (1, 1.5, 2)]
        slopes = [secant(*pair, self._roughness) for pair in pairs]
        attractor = classify(prober.stock, root.resident, prober.task, prober.patience)
        if any(slope.sign == self._sign * self._direction for slope in slopes):
            # The gradient crosses zero one way here and slopes the other way at large.
            slopes = [Estimate(slope.value, math.inf) for slope in slopes]
        return classified(root, attractor, (low, high), slopes)


def _run_length(signs: list[int]) -> int:
    """How many leading entries share one clear sign."""
    return next((i for i, sign in enumerate(signs) if sign == 0 or sign != signs[0]), len(signs))
