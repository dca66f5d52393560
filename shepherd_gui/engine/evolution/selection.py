"""Measuring the selection gradient at a resident, with as much effort as its sign needs."""

import math
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES, lane_array
from shepherd_gui.engine.dynamics.attractors import (
    THOROUGH,
    OutOfRange,
    batch_mean,
    chunk_steps,
    fresh_start,
    settle,
)
from shepherd_gui.engine.dynamics.noise import sequences
from shepherd_gui.engine.dynamics.results import Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.results import Sample
from shepherd_gui.engine.kernels import selection
from shepherd_gui.engine.kernels.layout import BIRTHS, EXPONENT, SHIFT
from shepherd_gui.engine.task import Task

# Steps that each of the independent orbits takes, at each level of effort.
_STEPS = (256, 1024, 4096, 16_384, 65_536)
_NOISY_STEPS = (1024, 4096, 16_384, 32_768, 65_536 - 4096)
FULL_EFFORT = len(_STEPS) - 1
DRAFT_EFFORT = 2
SKETCH_EFFORT = 1  # also walks in strides twice as long
_ROUNDING = 1e-15


def lane_mean(values: Floats) -> Estimate:
    mean = batch_mean(values)
    return mean._replace(error=mean.error + 1e-13)


@dataclass(frozen=True)
class Prober:
    stock: Stock
    task: Task
    most_effort: int = FULL_EFFORT

    @property
    def patience(self) -> int:
        """Steps to wait for a cycle, or to average, before naming an attractor."""
        return THOROUGH >> 2 * (FULL_EFFORT - max(self.most_effort, DRAFT_EFFORT))

    def fresh(self, u: float) -> Sample:
        """The selection on the attractor that the scenario's initial density leads to."""
        start = fresh_start(self.stock, u)
        return self.at(u, settle(self.stock, u, start, self.task, self.patience // 8))

    def at(self, u: float, source: Resident, least: int = 0, most: int = DRAFT_EFFORT) -> Sample:
        """Carry `source` to u. Effort rises from `least` to `most` until the sign is clear."""
        most = min(max(least, most), self.most_effort)
        for effort in range(min(least, most), most + 1):
            if self.stock.noisy:
                sample: Sample | None = self.in_noise(u, source, effort)[0]
                if sample and (sample.sign or effort == most):
                    return sample
                continue
            source = settle(self.stock, u, source, self.task, _STEPS[effort] // 2)
            sample = self._on_cycle(source) if source.period else None
            if sample:
                return sample
            sample = self._on_orbits(source, _STEPS[effort])
            if sample.sign:
                break
        assert sample is not None
        return sample

    def is_neutral(self, resident: Resident) -> bool:
        """A steady stock at X = K, where ψ is the same for every strategy."""
        if resident.period != 1 or self.stock.law[EXPONENT]:
            return False
        newborns = float(self.stock.table[BIRTHS] @ resident.state)
        return not self.stock.law[SHIFT] and abs(math.log(newborns)) * resident.strategy < 1e-6

    def _on_cycle(self, resident: Resident) -> Sample | None:
        """Exact but for rounding; None where the life table mixes its cohorts too slowly."""
        gradient, curvature, change = selection.on_cycle(
            self.stock.table, self.stock.law, *resident
        )
        if not change < 1e-13 * max(1.0, abs(curvature)):
            return None
        error = change + _ROUNDING
        if abs(gradient) * resident.strategy < 1e-6 and self.is_neutral(resident):
            gradient = 0.0
        return Sample(resident, Estimate(gradient, error), Estimate(curvature, 10 * error))

    def in_noise(self, u: float, source: Resident, effort: int) -> tuple[Sample, Floats]:
        """Also the gradient in each sequence of years, which is the same for every u."""
        start = source._replace(strategy=u, period=0)
        sums, y = self._averaged(start, _NOISY_STEPS[effort] // selection.BLOCK, halves=1)
        with np.errstate(invalid="ignore"):
            gradients, curvatures = sums[0, 1:] / sums[0, 0]
        if not np.isfinite(gradients + curvatures).all() or not 1e-250 < y[0, :, 0].sum() < 1e200:
            raise OutOfRange(crashed=False)
        carried = start._replace(state=y[0, :, 0].copy(), time=0)
        return Sample(carried, lane_mean(gradients), lane_mean(curvatures)), gradients

    def _averaged(self, resident: Resident, blocks: int, halves: int) -> tuple[Floats, Floats]:
        """The sums of `on_orbits` for each half, and the final states."""
        stock, u = self.stock, resident.strategy
        y, phases, sums = lane_array(3, stock.classes), lane_array(2), lane_array(halves, 3)
        gap = 7 if blocks < 128 or stock.noisy else 37
        selection.spread(
            stock.table, stock.law, u, resident.state.copy(), resident.time, gap, y, phases
        )
        noise = stock.model.noise
        draws = sequences(noise.rho, noise.seed) if noise and stock.noisy else phases
        burn_in = max(16, stock.classes) if stock.noisy else max(4, blocks // 4)
        chunk, done = chunk_steps(stock, LANES) // selection.BLOCK, 0
        for half, first in enumerate((-burn_in, 0)[:halves]):
            for start in range(first, blocks, chunk):
                self.task.check()
                stop = min(start + chunk, blocks)
                selection.on_orbits(
                    stock.table,
                    stock.law,
                    u,
                    y,
                    phases,
                    draws,
                    done,
                    start,
                    stop,
                    blocks,
                    sums[half],
                )
                done += stop - start
        return sums, y

    def _on_orbits(self, resident: Resident, steps: int) -> Sample:
        """Weighted averages over LANES orbits, in two halves that expose any leftover drift."""
        blocks = steps * (1 + self.stock.classes // 50) // (2 * selection.BLOCK)
        sums, _ = self._averaged(resident, blocks, halves=2)
        gradient, curvature = (Estimate(*selection.summarise(sums, row)) for row in (1, 2))
        if not math.isfinite(gradient.value + curvature.value):
            raise OutOfRange(crashed=False)
        return Sample(resident, gradient, curvature)
