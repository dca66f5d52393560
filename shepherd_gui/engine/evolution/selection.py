"""Measuring the selection gradient at a resident, with as much effort as its sign needs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import LANES, QUARTER, lane_array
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
from shepherd_gui.engine.kernels import averages, cycles, walk
from shepherd_gui.engine.kernels.layout import STEADY
from shepherd_gui.engine.kernels.steps import BLOCK
from shepherd_gui.engine.task import Task

# Steps that each of the independent orbits takes under noise, at each level of effort.
_NOISY_STEPS = (1024, 4096, 16_384, 32_768, 65_536 - 4096)
FULL_EFFORT = len(_NOISY_STEPS) - 1
DRAFT_EFFORT = 2
SKETCH_EFFORT = 1  # also walks in strides twice as long
_GROUPS = LANES // QUARTER
_SMOOTH = 1e-6  # orbits that agree this closely are on a torus, where a few are enough
_CONVERGED = 1e-13
_UNKNOWN = Estimate(math.nan, math.inf)


def lane_mean(values: Floats) -> Estimate:
    mean = batch_mean(values)
    return mean._replace(error=mean.error + 1e-13)


def as_row(
    resident: Resident, gradient: Estimate = _UNKNOWN, curvature: Estimate = _UNKNOWN
) -> Floats:
    """As the kernels hold a sample."""
    u, state, t, period = resident
    row = np.empty(walk.STATE + state.size)
    row[: walk.STATE], row[walk.STATE :] = (u, t, period, *gradient, *curvature), state
    return row


def from_row(row: Floats) -> Sample:
    u, t, period, gradient, error, curvature, curvature_error = row[: walk.STATE].tolist()
    resident = Resident(u, row[walk.STATE :].copy(), int(t), int(period))
    return Sample(resident, Estimate(gradient, error), Estimate(curvature, curvature_error))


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

    def at(
        self,
        u: float,
        source: Resident,
        least: int = 0,
        most: int = DRAFT_EFFORT,
        bends: bool = False,
    ) -> Sample:
        """Carry `source` to u. Effort rises from `least` to `most` until the sign is clear.

        Off cycles, the curvature is measured only with `bends`.
        """
        stock, most = self.stock, min(max(least, most), self.most_effort)
        least = min(least, most)
        if stock.noisy:
            for effort in range(least, most + 1):
                sample = self.in_noise(u, source, effort)[0]
                if sample.sign:
                    break
            return sample
        self.task.check()
        row = as_row(source)
        row[walk.STRATEGY] = u
        status, _ = walk.probe(stock.table, stock.law, stock.forcing_cycle, row, least, most, bends)
        return self.finished(row, status, most, bends)

    def finished(self, row: Floats, status: int, most: int, bends: bool = False) -> Sample:
        """What a kernel's probe measured, or else the rest of its work in double precision."""
        sample = from_row(row)
        if sample.resident.period < 0:
            raise OutOfRange(crashed=sample.resident.period == cycles.CRASHED)
        if status == walk.MEASURED:
            return sample
        for effort in range(status, most + 1):
            sample = self.precisely(sample.strategy, sample.resident, effort, bends)
            if sample.sign or sample.gradient.error < _CONVERGED:
                break
        return sample

    def along_lattice(
        self, source: Floats, first: int, direction: int, count: int, effort: int
    ) -> Floats:
        """Carry a row through `count` consecutive lattice points, with a row for each."""
        stock, done = self.stock, 0
        rows = np.empty((1 + max(count, 0), source.size))
        rows[0] = source
        while done < count:
            self.task.check()
            index = first + direction * done
            last, status = walk.survey(
                stock.table, stock.law, stock.forcing_cycle, rows[done:], index, direction, effort
            )
            done += last
            if status != walk.MEASURED:
                rows[done] = as_row(*self.finished(rows[done], status, effort))
        return rows[1:]

    def precisely(self, u: float, source: Resident, effort: int, bends: bool = False) -> Sample:
        """In double precision throughout, as a root on a torus needs."""
        stock, effort = self.stock, min(effort, self.most_effort)
        resident = settle(stock, u, source, self.task, walk.orbit_steps(effort) // 2)
        row = as_row(resident)
        if resident.period and walk.measure_on_cycle(stock.table, stock.law, row):
            return from_row(row)
        if effort > DRAFT_EFFORT:  # most tori need less
            sample = self._on_orbits(resident, effort - 1, bends, groups=1)
            if max(sample.gradient.error, sample.curvature.error if bends else 0) < _CONVERGED:
                return sample
        return self._on_orbits(resident, effort, bends, _GROUPS)

    def is_neutral(self, resident: Resident) -> bool:
        u, state, _, period = resident
        return walk.is_neutral(self.stock.table, self.stock.law, u, state, period)

    def in_noise(self, u: float, source: Resident, effort: int) -> tuple[Sample, Floats]:
        """Also the gradient in each sequence of years, which is the same for every u."""
        start, stock = source._replace(strategy=u, period=0), self.stock
        blocks, burn_in = _NOISY_STEPS[effort] // BLOCK, max(16, stock.classes)
        runs = list(self._averaged(start, 7, blocks, (burn_in,), bends=True))
        sums = np.concatenate([each[0] for each, _ in runs], axis=1)
        state = runs[0][1] * stock.table[STEADY]
        with np.errstate(invalid="ignore"):
            gradients, curvatures = (
                sums[[averages.GRADIENT, averages.CURVATURE]] / sums[averages.WEIGHT]
            )
        if not np.isfinite(gradients + curvatures).all() or not 1e-250 < state.sum() < 1e200:
            raise OutOfRange(crashed=False)
        carried = start._replace(state=state, time=0)
        return Sample(carried, lane_mean(gradients), lane_mean(curvatures)), gradients

    def _averaged(
        self, resident: Resident, gap: int, blocks: int, burn_ins: tuple[int, ...], bends: bool
    ) -> Iterator[tuple[Floats, Floats]]:
        """For each group of orbits: its sums after each burn-in, and a final scaled state."""
        stock, (u, state, t, _) = self.stock, resident
        starts, all_phases = np.empty((stock.classes, LANES)), np.zeros((2, LANES))
        averages.spread(stock.table, stock.law, u, state, t, gap, starts, all_phases)
        noise = stock.model.noise
        draws = sequences(noise.rho, noise.seed) if noise and stock.noisy else all_phases
        chunk = chunk_steps(stock, QUARTER // 2) // BLOCK
        for group in range(_GROUPS):
            y = lane_array(3, BLOCK + stock.classes, width=QUARTER)
            y[0, BLOCK:], phases = starts[:, group::_GROUPS], all_phases[:, group::_GROUPS].copy()
            sums, done = np.zeros((len(burn_ins), 4, QUARTER)), 0
            for burn_in, total in zip(burn_ins, sums, strict=True):
                for start in range(-burn_in, blocks, chunk):
                    self.task.check()
                    stop = min(start + chunk, blocks)
                    place = group, done, start, stop, blocks
                    averages.in_doubles(
                        stock.table, stock.law, u, y, phases, draws, *place, bends, total
                    )
                    done += stop - start
            yield sums, y[0, BLOCK:, 0]

    def _on_orbits(self, resident: Resident, effort: int, bends: bool, groups: int) -> Sample:
        """Weighted averages over many orbits, in two halves that expose any leftover drift."""
        gap, blocks = walk.orbit_plan(effort, self.stock.classes)
        runs = self._averaged(resident, gap, blocks, (max(4, blocks // 4), 0), bends)
        sums = next(runs)[0]
        if not averages.summarise(sums, averages.GRADIENT)[1] < _SMOOTH:
            sums = np.concatenate([sums, *(each for each, _ in islice(runs, groups - 1))], axis=2)
        gradient = Estimate(*averages.summarise(sums, averages.GRADIENT))
        curvature = Estimate(*averages.summarise(sums, averages.CURVATURE))
        if not math.isfinite(gradient.value + curvature.value):
            raise OutOfRange(crashed=False)
        return Sample(resident, gradient, curvature if bends else _UNKNOWN)
