"""Contests between a resident and a mutant, run step by step as the paper does."""

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import HALF, LANES, lane_array
from shepherd_gui.engine.dynamics.attractors import chunk_steps
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels.contest import compete, compete_in_singles
from shepherd_gui.engine.kernels.layout import BASE, SHARE, SHIFT
from shepherd_gui.engine.kernels.steps import BLOCK
from shepherd_gui.engine.task import Task

CONTEST_STEPS, CONTEST_AVERAGED = 50_000, 1000
OUTCOMES = ("extinct", "tie", "resident_wins", "mutant_wins", "resident_leads", "mutant_leads")
RESIDENT_START, MUTANT_START = 0.8, 0.01
_DISPLACED = 0.01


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


def in_groups(values: Floats, singles: bool = False) -> Floats:
    """(…, pairs) as the kernels' (groups, …, lanes). The last pair fills the last group."""
    count, width = values.shape[-1], LANES if singles else HALF
    padded = values[..., np.minimum(np.arange(-(-count // width) * width), count - 1)]
    grouped = padded.reshape(-1, padded.shape[-1] // width, width).swapaxes(0, 1)
    grouped = grouped.reshape(-1, *values.shape[:-1], width)
    aligned = lane_array(*grouped.shape[:-1], width=HALF).view(np.float32 if singles else float)
    aligned[:] = grouped
    return aligned


def from_groups(values: Floats, count: int) -> Floats:
    rows = values.reshape(len(values), -1, values.shape[-1]).swapaxes(0, 1)
    return rows.reshape(*values.shape[1:-1], -1)[..., :count]


class Contests:
    """Pairs (2, n) of strategies, residents first. What is measured of them has that shape too.

    Before `singles_until` they run in single precision.
    """

    def __init__(self, stock: Stock, pairs: Floats, task: Task, singles_until: int = 0) -> None:
        self._stock, self._task, self._pairs, self._count = stock, task, pairs, pairs.shape[1]
        self.time, self._singles_until = 0, singles_until
        past = np.array([[RESIDENT_START], [MUTANT_START]])
        crowding = (stock.law[SHIFT] + past.sum()) ** pairs
        recruits = stock.newborn_survival * stock.model.r * past / (stock.law[BASE] + crowding)
        scaled = stock.births_per_recruit * recruits * stock.premium(pairs)
        self._hold(np.repeat(scaled[:, None], BLOCK + stock.classes, axis=1))

    def _hold(self, scaled: Floats) -> None:
        singles, table = self.time < self._singles_until, self._stock.table
        self._scaled, self._strategies = in_groups(scaled, singles), in_groups(self._pairs, singles)
        self._kernel = compete_in_singles if singles else compete
        self._table = (table * (table > 1e-12)).astype(self._scaled.dtype) if singles else table

    def run(self, steps: int) -> Floats:
        """Take these steps, and return the mean X over them."""
        stock, total, end = self._stock, np.zeros(self._pairs.shape), self.time + steps
        chunk = 4 * chunk_steps(stock, self._strategies.size // 2)
        while self.time < end:
            self._task.check()
            stop = min(end, self._singles_until) if self.time < self._singles_until else end
            some, sums = min(chunk, stop - self.time), np.zeros_like(self._strategies)
            self._kernel(
                self._table, stock.law, self._strategies, self._scaled, self.time, some, sums
            )
            total += from_groups(sums, self._count)
            self.time += some
            if self.time == self._singles_until:
                self._hold(from_groups(self._scaled, self._count))
        return total / max(steps, 1)

    @property
    def newborns(self) -> Floats:
        return from_groups(self._stock.table[SHARE] @ self._scaled[:, :, BLOCK:], self._count)

    def rescale(self, factors: Floats) -> None:
        self._scaled *= in_groups(factors)[:, :, None]


def _singles_until(steps: int, chaotic: bool) -> int:
    """Chaos magnifies any rounding, so little is lost. A winner's cycle is found again in time."""
    return max(steps - 2 * CONTEST_AVERAGED, 0) if chaotic else 0


def final_means(stock: Stock, pairs: Floats, steps: int, chaotic: bool, task: Task) -> Floats:
    contests = Contests(stock, pairs, task, _singles_until(steps, chaotic))
    contests.run(steps - CONTEST_AVERAGED)
    return contests.run(CONTEST_AVERAGED)


def window_means(stock: Stock, pair: Floats, window: int, chaotic: bool, task: Task) -> Floats:
    contest = Contests(stock, pair[:, None], task, _singles_until(CONTEST_STEPS, chaotic))
    return np.array([contest.run(window)[:, 0] for _ in range(CONTEST_STEPS // window)])
