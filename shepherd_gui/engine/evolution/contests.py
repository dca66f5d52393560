"""Contests between a resident and a mutant, run step by step as the paper does."""

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compiler.lanes import HALF, lane_array
from shepherd_gui.engine.dynamics.attractors import chunk_steps
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels.contest import compete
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


def in_groups(values: Floats) -> Floats:
    """(…, pairs) as the kernels' (groups, …, HALF). The last pair fills the last group."""
    count = values.shape[-1]
    padded = values[..., np.arange(-(-count // HALF) * HALF).clip(max=count - 1)]
    return np.moveaxis(padded.reshape(*values.shape[:-1], -1, HALF), -2, 0).copy()


def from_groups(values: Floats, count: int) -> Floats:
    return np.moveaxis(values, 0, -2).reshape(*values.shape[1:-1], -1)[..., :count]


class Contests:
    """Pairs (2, n) of strategies, residents first. What is measured of them has that shape too."""

    def __init__(self, stock: Stock, pairs: Floats, task: Task) -> None:
        self._stock, self._task, self._count = stock, task, pairs.shape[1]
        self._strategies = strategies = in_groups(pairs)
        self.time = 0
        past = np.array([[RESIDENT_START], [MUTANT_START]])
        crowding = (stock.law[SHIFT] + past.sum()) ** strategies
        recruits = stock.newborn_survival * stock.model.r * past / (stock.law[BASE] + crowding)
        self._scaled = lane_array(len(strategies), 2, BLOCK + stock.classes, width=HALF)
        self._scaled[:] = (stock.births_per_recruit * recruits * stock.premium(strategies))[
            :, :, None
        ]

    def run(self, steps: int) -> Floats:
        """Take these steps, and return the mean X over them."""
        stock, sums = self._stock, np.zeros(self._strategies.shape)
        chunk, end = 4 * chunk_steps(stock, len(sums) * HALF), self.time + steps
        while self.time < end:
            self._task.check()
            some = min(chunk, end - self.time)
            compete(stock.table, stock.law, self._strategies, self._scaled, self.time, some, sums)
            self.time += some
        return from_groups(sums, self._count) / max(steps, 1)

    @property
    def newborns(self) -> Floats:
        return from_groups(self._stock.table[SHARE] @ self._scaled[:, :, BLOCK:], self._count)

    def rescale(self, factors: Floats) -> None:
        self._scaled *= in_groups(factors)[:, :, None]


def final_means(stock: Stock, pairs: Floats, steps: int, task: Task) -> Floats:
    contests = Contests(stock, pairs, task)
    contests.run(steps - CONTEST_AVERAGED)
    return contests.run(CONTEST_AVERAGED)


def contest_history(
    stock: Stock, resident: float, mutant: float, window: int, task: Task
) -> Floats:
    """(windows, 2): the mean X/K of resident and mutant over each `window` steps."""
    contest = Contests(stock, np.array([[resident], [mutant]]), task)
    return np.array([contest.run(window)[:, 0] for _ in range(CONTEST_STEPS // window)])
