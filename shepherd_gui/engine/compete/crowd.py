"""A stock of many strategies, run through time."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.compiler.lanes import HALF, lane_array
from shepherd_gui.engine.dynamics.attractors import bump_weights
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.contests import MUTANT_START, RESIDENT_START
from shepherd_gui.engine.kernels import crowd as kernel
from shepherd_gui.engine.kernels.layout import (
    ADVANCE,
    AMPLITUDE,
    BASE,
    BIRTHS,
    LUCK,
    NOISE_YEARS,
    PERIOD,
    RATE,
    SHIFT,
    STAY,
)
from shepherd_gui.engine.task import Task
from shepherd_gui.model.population import Population

_FRAMES, _CHECKPOINTS = 200, 20
_CHUNK = 4_000_000  # strategies × classes × years: a few milliseconds
_FITNESS_YEARS = 400
GONE = 1e-9  # of K: newborns that stay below this are no stock


@dataclass(frozen=True)
class Trial:
    model: Population
    low: float
    high: float
    points: int
    start: float
    mutation: float
    years: int
    policy: tuple[tuple[int, float], ...] = ()  # from this year, this F
    rivals: tuple[tuple[int, float], ...] = ()  # in this year, this strategy

    @cached_property
    def strategies(self) -> Floats:
        return np.geomspace(self.low, self.high, self.points)

    def place_of(self, u: float) -> int:
        return int(abs(np.log(self.strategies / u)).argmin())

    def fishing_in(self, year: int) -> float:
        earlier = (fishing for since, fishing in reversed(self.policy) if since <= year)
        return next(earlier, self.model.fishing.F)


class Crowd:
    """Its state in one year, after that year's rivals have come."""

    def __init__(self, trial: Trial, year: int = 0, numbers: Floats | None = None) -> None:
        self.trial, self.year = trial, year
        self.stock = stock = Stock.of(trial.model.fished_at(trial.fishing_in(year)))
        groups, u = -(-trial.points // HALF), trial.strategies
        self._centre = float(np.log(trial.start))
        self._traits = lane_array(3, groups, width=HALF).reshape(3, -1)
        self._traits[:, : u.size] = u, stock.premium(u), np.log(u) - self._centre
        self._work = lane_array(4, groups + 2, width=HALF).reshape(4, -1)
        self._x = lane_array(groups, stock.classes, width=HALF)
        self._events = sorted({year for year, _ in (*trial.policy, *trial.rivals)})
        self._hold(self._constant_past() if numbers is None else numbers)

    def copy(self) -> "Crowd":
        return Crowd(self.trial, self.year, self.numbers)

    def _constant_past(self) -> Floats:
        """Rivals of year 0 start as the paper's mutant does, and in a contest its resident too."""
        trial, stock = self.trial, self.stock
        past, u = np.zeros(trial.points), trial.strategies
        contest = trial.points == 2 and not trial.mutation and trial.rivals
        past[trial.place_of(trial.start)] = (
            RESIDENT_START if contest else stock.model.initial_density
        )
        for year, strategy in trial.rivals:
            past[trial.place_of(strategy)] += MUTANT_START * (year == 0)
        return np.outer(stock.per_recruit, past * self._survival(u, past.sum(), stock.law[RATE]))

    def _survival(self, u: Floats, newborns: float | Floats, r: float | Floats) -> Floats:
        """s0 ψ."""
        law, entering = self.stock.law, self.stock.newborn_survival * self.stock.premium(u)
        with np.errstate(divide="ignore"):
            power = np.exp((u * np.log(law[SHIFT] + newborns)).clip(-600, 600))
        survival: Floats = entering * r / (law[BASE] + power)
        return survival

    @property
    def numbers(self) -> Floats:
        """(classes, strategies)."""
        return self._x.swapaxes(0, 1).reshape(self.stock.classes, -1)[:, : self.trial.points].copy()

    @property
    def newborns(self) -> Floats:
        return self._work[kernel.NEWBORNS, : self.trial.points].copy()

    def _hold(self, numbers: Floats) -> None:
        padded = np.zeros((len(numbers), len(self._x) * HALF))
        padded[:, : self.trial.points] = numbers
        self._x[:] = padded.reshape(len(numbers), -1, HALF).swapaxes(0, 1)
        self._work[kernel.NEWBORNS, : padded.shape[1]] = self.stock.table[BIRTHS] @ padded

    def moments(self) -> Floats:
        newborns, logs = self.newborns, self._traits[kernel.LOG, : self.trial.points]
        return np.array([[newborns.sum(), newborns @ logs, newborns @ logs**2]])

    def described(self, moments: Floats) -> Floats:
        """(3, years): X, exp(mean ln u) and the sd of ln u. Those two are NaN without a stock."""
        with np.errstate(invalid="ignore", divide="ignore"):
            mean, square = moments[:, 1:].T / moments[:, 0]
        spread = np.sqrt((square - mean**2).clip(0))
        return np.array([moments[:, 0], np.exp(self._centre + mean), spread])

    def _step(self, years: int) -> Floats:
        trial, stock, moments = self.trial, self.stock, np.empty((years, 3))
        inputs = stock.table, stock.law, self._traits, trial.points, trial.mutation
        kernel.breed(*inputs, self._x, self.year, self._work, moments)
        self.year += years
        return moments

    def _meet_events(self) -> None:
        trial, numbers = self.trial, self.numbers
        self.stock = Stock.of(trial.model.fished_at(trial.fishing_in(self.year)))
        few = MUTANT_START * numbers.sum(axis=1)
        for year, strategy in trial.rivals:
            numbers[:, trial.place_of(strategy)] += few * (year == self.year)
        self._hold(numbers)

    def advance(self, end: int, task: Task) -> Iterator[Floats]:
        """The moments of each year up to `end`, in pieces."""
        while self.year < end:
            task.check()
            coming = self._events[bisect_right(self._events, self.year) :][:1]
            moments = self._step(min(end, self.year + _CHUNK // self._x.size, *coming) - self.year)
            if self.year in coming:
                self._meet_events()
                moments[-1:] = self.moments()
            yield moments

    def take_summed(self) -> Floats:
        """Each strategy's newborns since this was last called."""
        summed = self._work[kernel.SUMMED, : self.trial.points].copy()
        self._work[kernel.SUMMED] = 0
        return summed

    def fitness(self) -> Floats:
        """Each strategy's yearly log growth in the years that would follow, if nothing were done.

        The weights make the mean exact on a cycle. This moves the crowd on.
        """
        table, law = self.stock.table, self.stock.law
        years = self.year + np.arange(_FITNESS_YEARS)
        crowding = np.append(self.newborns.sum(), self._step(_FITNESS_YEARS - 1)[:, 0])
        r = law[RATE] + law[AMPLITUDE] * np.sin(2 * np.pi * years / law[PERIOD])
        r = r * law[LUCK + years % NOISE_YEARS] if self.stock.noisy else r
        survival = self._survival(self.trial.strategies, crowding[:, None], r[:, None])
        ageing = np.diag(table[STAY]) + np.diag(table[ADVANCE, :-1], -1)
        x, growth = np.outer(self.stock.per_recruit, np.ones(self.trial.points)), survival.copy()
        for year, entering in enumerate(survival):
            recruits = entering * (table[BIRTHS] @ x)
            x = ageing @ x
            x[0] += recruits
            growth[year] = x.sum(axis=0) + 1e-300
            x /= growth[year]
        fitness: Floats = np.average(np.log(growth), 0, bump_weights(_FITNESS_YEARS))
        return fitness


def shares_of(newborns: Floats) -> Floats:
    shares: Floats = newborns / np.maximum(newborns.sum(axis=-1, keepdims=True), 1e-300)
    return shares


@dataclass(frozen=True, eq=False)
class Run:
    """Its size does not grow with the years, unless `yearly` was asked for."""

    trial: Trial
    edges: Indices  # the years between frames
    frames: Floats  # (frames, strategies): shares of each frame's newborns
    last: Floats  # the shares in the last year
    highest: float  # X
    gone_in: int | None
    stops: Indices  # the years of the checkpoints
    checkpoints: Floats
    yearly: Floats | None  # as `Crowd.described`, from year 0

    def crowd_in(self, year: int, task: Task) -> Crowd:
        place = bisect_right(self.stops, year) - 1
        crowd = Crowd(self.trial, int(self.stops[place]), self.checkpoints[place])
        for _ in crowd.advance(year, task):
            pass
        return crowd


def run(trial: Trial, task: Task, yearly: bool = False) -> Run:
    crowd, count = Crowd(trial), min(_FRAMES, trial.years)
    edges = np.linspace(0, trial.years, count + 1).round().astype(np.intp)
    frames, kept, pieces = np.empty((count, trial.points)), {}, [crowd.moments()]
    highest, last_seen = 0.0, 0
    for frame, end in enumerate(edges[1:].tolist()):
        task.progress(frame / count, "Letting the strategies compete")
        if frame % -(-count // _CHECKPOINTS) == 0:
            kept[crowd.year] = crowd.numbers
        for moments in crowd.advance(end, task):
            pieces += [moments] * yearly
            highest = max(highest, most := moments[:, 0].max())
            if most > GONE:
                last_seen = crowd.year - int((moments[::-1, 0] > GONE).argmax())
        frames[frame] = crowd.take_summed()
    # A wild cycle may dip that low, but its older fish are still there.
    gone = last_seen < trial.years and crowd.numbers.sum() < GONE
    frames[edges[:-1] > last_seen] *= not gone
    described = crowd.described(np.concatenate(pieces))
    described[1:, last_seen + 1 if gone else len(described[0]) :] = np.nan
    return Run(
        trial,
        edges,
        shares_of(frames),
        shares_of(crowd.newborns * (not gone)),
        float(highest),
        last_seen + 1 if gone else None,
        np.array([*kept]),
        np.array([*kept.values()]),
        described if yearly else None,
    )
