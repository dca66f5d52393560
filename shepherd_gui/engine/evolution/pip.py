"""Pairwise invasibility plots: invasion fitness, and the paper's competition."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.compiler.lanes import LANES, lane_array
from shepherd_gui.engine.dynamics.attractors import (
    PATIENT,
    OutOfRange,
    chunk_steps,
    fresh_start,
    settle,
)
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.invasion import ROUNDING, fitness
from shepherd_gui.engine.grids import coarse_to_fine, stand_ins
from shepherd_gui.engine.kernels.contest import compete
from shepherd_gui.engine.kernels.layout import BASE, SHIFT
from shepherd_gui.engine.task import Task

ROUGH_STEPS, FINE_STEPS = 1024, 32_768
CONTEST_STEPS, CONTEST_AVERAGED = 50_000, 1000
OUTCOMES = ("extinct", "tie", "resident_wins", "mutant_wins", "resident_leads", "mutant_leads")
_RESIDENT_START, _MUTANT_START, _DISPLACED = 0.8, 0.01, 0.01


@dataclass(frozen=True)
class InvasionGrid:
    """values[i, j] is λ(strategies[i], strategies[j]): mutants down, residents across.

    A column is NaN where the resident's numbers leave the range of floating point.
    """

    strategies: Floats
    values: Floats
    errors: Floats
    pending: NDArray[np.bool_] | None = None  # the cells that a neighbour stands in for

    @property
    def signs(self) -> Floats:
        """0 where λ cannot be told from zero."""
        clear = abs(self.values) > SIGNIFICANCE * self.errors
        signs: Floats = np.sign(self.values) * clear
        return signs


@dataclass(frozen=True)
class CompetitionGrid:
    """Mean X/K at the end of each contest: mutants down, residents across."""

    strategies: Floats
    resident_means: Floats
    mutant_means: Floats
    pending: NDArray[np.bool_] | None = None

    @property
    def outcomes(self) -> NDArray[np.int8]:
        return contest_outcomes(self.resident_means, self.mutant_means)


def contest_outcomes(resident: Floats, mutant: Floats) -> NDArray[np.int8]:
    """Indices into OUTCOMES, tested in that order; −1 where a mean is missing."""
    with np.errstate(invalid="ignore"):
        tests = [
            ~np.isfinite(resident + mutant),
            (resident < _DISPLACED) & (mutant < _DISPLACED),
            abs(resident - mutant) < _DISPLACED,
            mutant < _DISPLACED,
            resident < _DISPLACED,
            resident > mutant,
        ]
    return np.select(tests, [np.int8(code) for code in range(-1, 5)], np.int8(5))


def resident_at(stock: Stock, u: float, anchor: Resident | None, task: Task) -> Resident:
    """The attractor at u that is reached from `anchor`, or from a fresh start."""
    return settle(stock, u, anchor or fresh_start(stock, u), task, PATIENT)


def invasion_grid(
    stock: Stock,
    anchor: Resident | None,
    strategies: Floats,
    task: Task,
    steps: int = FINE_STEPS,
    rough: InvasionGrid | None = None,
) -> InvasionGrid:
    """Each column is one resident orbit that all its mutants share. Refines `rough` in place."""
    n = strategies.size
    values = rough.values.copy() if rough else np.full((n, n), np.nan)
    errors = rough.errors.copy() if rough else np.full((n, n), np.inf)
    order = coarse_to_fine(n)
    order = order[(errors[:, order] > ROUNDING).any(axis=0)]  # exact columns are final
    done = np.full(n, rough is not None)
    quiet = task.quiet()

    def column(j: int) -> tuple[Floats, Floats] | None:
        try:
            resident = resident_at(stock, float(strategies[j]), anchor, quiet)
            return fitness(stock, resident, strategies, steps, quiet)
        except OutOfRange:
            return None

    def so_far() -> InvasionGrid:
        shown = stand_ins(done)
        return InvasionGrid(strategies, values[:, shown], errors[:, shown], np.tile(~done, (n, 1)))

    # On a cycle a column is too little work to pay for handing it to a thread.
    light = anchor is not None and anchor.period > 0 and rough is None and n * stock.classes < 3000
    columns = (quiet if light else task).map(column, order)
    for count, (j, result) in enumerate(zip(order, columns, strict=True), 1):
        if result:
            values[:, j], errors[:, j] = result
        done[j] = True
        task.progress(count / order.size, "Invasion fitness")
        task.publish(so_far)
    return InvasionGrid(strategies, values, errors)


def competition_grid(
    stock: Stock, strategies: Floats, task: Task, steps: int = CONTEST_STEPS
) -> CompetitionGrid:
    n = strategies.size
    means = np.full((2, n * n), np.nan)
    done = np.zeros((n, n), bool)
    order = coarse_to_fine(n, n)
    starts = range(0, n * n, LANES)

    def contests(start: int) -> tuple[Indices, Floats]:
        cells = order[start : start + LANES]
        pairs = strategies[np.array([cells % n, cells // n])]
        windows = [steps - CONTEST_AVERAGED, CONTEST_AVERAGED]
        return cells, _contest_means(stock, pairs, windows, task)[-1]

    def so_far() -> CompetitionGrid:
        resident, mutant = means[:, stand_ins(done)]
        return CompetitionGrid(strategies, resident, mutant, ~done)

    for count, (cells, result) in enumerate(task.map(contests, starts), 1):
        means[:, cells], done.flat[cells] = result, True
        task.progress(count / len(starts), "Competition")
        # Huge grids cost more to redraw than to extend.
        if count % (1 + n * n // 20_000) == 0:
            task.publish(so_far)
    return CompetitionGrid(strategies, *means.reshape(2, n, n))


def contest_history(
    stock: Stock, resident: float, mutant: float, window: int, task: Task
) -> Floats:
    """(windows, 2): the mean X/K of resident and mutant over each `window` steps."""
    pair = np.array([[resident], [mutant]])
    return _contest_means(stock, pair, [window] * (CONTEST_STEPS // window), task)[:, :, 0]


def _contest_means(stock: Stock, pairs: Floats, windows: list[int], task: Task) -> Floats:
    """(windows, 2, pairs): mean X over successive windows, for up to LANES pairs (2, pairs)."""
    count = pairs.shape[1]
    strategies, x = lane_array(2), lane_array(2, stock.classes)
    strategies[:] = pairs[:, :1]
    strategies[:, :count] = pairs
    past = np.array([[_RESIDENT_START], [_MUTANT_START]])
    crowding = (stock.law[SHIFT] + past.sum()) ** strategies
    recruits = stock.newborn_survival * stock.model.r * past / (stock.law[BASE] + crowding)
    x[:] = (recruits * stock.premium(strategies))[:, None] * stock.per_recruit[:, None]
    sums = lane_array(len(windows), 2)
    t, chunk = 0, 4 * chunk_steps(stock, LANES)
    for window, total in zip(windows, sums, strict=True):
        for start in range(0, window, chunk):
            task.check()
            steps = min(chunk, window - start)
            compete(stock.table, stock.law, strategies, x, t + start, steps, total)
        t += window
    means: Floats = sums[:, :, :count] / np.array(windows)[:, None, None]
    return means
