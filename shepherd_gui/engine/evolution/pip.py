"""Pairwise invasibility plots: invasion fitness, and the paper's competition."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.compiler.lanes import HALF, LANES
from shepherd_gui.engine.dynamics.attractors import (
    PATIENT,
    OutOfRange,
    fresh_start,
    settle,
)
from shepherd_gui.engine.dynamics.results import SIGNIFICANCE, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.contests import (
    CONTEST_STEPS,
    contest_outcomes,
    final_means,
    window_means,
)
from shepherd_gui.engine.evolution.invasion import ROUNDING, filled_in, fitness, worked_columns
from shepherd_gui.engine.evolution.screen import Screen
from shepherd_gui.engine.evolution.shortcut import longest_wait, shortcut_means
from shepherd_gui.engine.grids import coarse_to_fine, stand_ins
from shepherd_gui.engine.task import Task

ROUGH_STEPS, FINE_STEPS = 1024, 32_768
_SHORTCUTS_AT_ONCE = 512
_FIRST_PICTURE = 144  # cells, which hold the coarsest grid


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
    if stock.noisy:
        order = order[np.isin(order, worked := worked_columns(strategies))]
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
    if stock.noisy and worked.size < n:
        filled_in(strategies, worked, values, errors)
    return InvasionGrid(strategies, values, errors)


def competition_grid(
    stock: Stock, strategies: Floats, task: Task, steps: int = CONTEST_STEPS, full_run: bool = False
) -> CompetitionGrid:
    """Unless `full_run`, contests on a cycle take the shortcut, and chaotic ones fewer digits."""
    n = strategies.size
    means, done = np.full((2, n * n), np.nan), np.zeros((n, n), bool)
    order, quiet = coarse_to_fine(n, n), task.quiet()

    def pairs(cells: Indices) -> Floats:
        return np.array([strategies[cells % n], strategies[cells // n]])

    def so_far() -> CompetitionGrid:
        resident, mutant = means[:, stand_ins(done)]
        return CompetitionGrid(strategies, resident, mutant, ~done)

    def fill(work: Callable[[Indices], Floats], batches: list[Indices], final: bool) -> None:
        for count, (cells, result) in enumerate(zip(batches, task.map(work, batches), strict=True)):
            means[:, cells], done.flat[cells] = result, final | ~np.isnan(result[0])
            task.progress(np.count_nonzero(done) / done.size, "Competition")
            # Huge grids cost more to redraw than to extend.
            if count % (1 + n * n // 20_000) == 0:
                task.publish(so_far)

    def in_full(cells: Indices) -> Floats:
        return final_means(stock, pairs(cells), steps, bool(chaotic[cells[0]]), quiet)

    def by_shortcut(cells: Indices) -> Floats:
        period, wait = int(periods[cells[0]]), int(waits[cells].max())
        return shortcut_means(stock, pairs(cells), steps, period, wait, quiet)

    screen = Screen.of(stock, strategies, 0 if full_run else longest_wait(steps), quiet)
    periods, waits, chaotic = screen.periods.ravel(), screen.waits.ravel(), screen.chaotic.ravel()
    for tier in np.split(order, [_FIRST_PICTURE]):
        fill(by_shortcut, _alike(tier, periods, waits), final=False)
        rest = tier[~done.flat[tier]]
        for cells, size in ((rest[chaotic[rest]], LANES), (rest[~chaotic[rest]], HALF)):
            fill(in_full, [cells[i : i + size] for i in range(0, cells.size, size)], final=True)
    return CompetitionGrid(strategies, *means.reshape(2, n, n))


def contest_history(
    stock: Stock, pair: tuple[float, float], window: int, task: Task, full_run: bool = False
) -> Floats:
    """(windows, 2): the mean X/K of resident and mutant over each `window` steps of their cell."""
    screen = Screen.of(stock, np.array(pair), 0 if full_run else longest_wait(CONTEST_STEPS), task)
    return window_means(stock, np.array(pair), window, bool(screen.chaotic[1, 0]), task)


def _alike(among: Indices, periods: Indices, waits: Indices) -> list[Indices]:
    """Batches of cells with one period and similar waits."""
    batches = []
    for period in sorted(set(periods[among].tolist()) - {0}):
        cells = among[periods[among] == period]
        cells = cells[np.argsort(waits[cells], kind="stable")]
        batches += np.array_split(cells, -(-cells.size // _SHORTCUTS_AT_ONCE))
    return batches
