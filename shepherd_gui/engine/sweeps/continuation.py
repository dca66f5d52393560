"""Carrying a stock, with its attractor, from one value of a parameter to the next."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import OutOfRange, fresh_start
from shepherd_gui.engine.dynamics.results import Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.invasion import sparse_growth
from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.engine.evolution.search import ended
from shepherd_gui.engine.evolution.selection import FULL_EFFORT, SKETCH_EFFORT, Prober
from shepherd_gui.engine.evolution.solve import reach
from shepherd_gui.engine.fishery.averages import Fishery, fishery
from shepherd_gui.engine.task import Result, Task
from shepherd_gui.model.evolution import Search
from shepherd_gui.model.population import Population
from shepherd_gui.model.sweep import Parameter


@dataclass(frozen=True)
class Step:
    value: float
    stock: Stock
    answer: Answer

    @cached_property
    def fishery(self) -> Fishery:
        if self.answer.lasting:
            return fishery(self.stock, self.answer.lasting)
        if self.answer.outcome == "extinct":
            return Fishery(Estimate(0.0, 0.0), Estimate(0.0, 0.0), np.zeros(1))
        return Fishery(Estimate(math.nan, 0.0), Estimate(math.nan, 0.0), np.empty(0))


@dataclass(frozen=True)
class Course:
    """A parameter to vary, with the strategy evolving or held."""

    model: Population
    search: Search
    parameter: Parameter
    task: Task
    held: float | None = None
    effort: int = FULL_EFFORT - 1
    known: dict[Hashable, Any] | None = None  # what an interrupted run has already worked out

    def recalled(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        if self.known is None:
            return compute()
        if (result := self.known.get(key)) is None:
            result = self.known[key] = compute()
        return result

    def with_effort(self, effort: int) -> "Course":
        return replace(self, effort=effort)

    def stock_at(self, value: float) -> Stock:
        return Stock.of(self.parameter.applied(self.model, value))

    def step(self, value: float, previous: Step | None = None) -> Step:
        source = previous.answer.lasting if previous else None
        origin = source and (source.strategy, source.state.tobytes(), source.time)
        key = value, self.held, self.effort, origin
        return self.recalled(key, lambda: self._step(value, source))

    def _step(self, value: float, source: Resident | None) -> Step:
        stock = self.stock_at(value)
        prober = Prober(stock, self.task, self.effort)
        u = value if self.parameter.name == "u" else self.held
        if u is None:
            return Step(value, stock, replace(reach(prober, self.search, source), path=()))
        if sparse_growth(stock, self.task, u) <= 0:
            return Step(value, stock, Answer("cannot_replace_itself"))
        try:
            start = source._replace(strategy=u) if source else fresh_start(stock, u)
            return Step(value, stock, ended(prober, "held", start, []))
        except OutOfRange:
            return Step(value, stock, Answer("unbounded"))


def evolving_yield(
    model: Population,
    search: Search,
    values: Floats,
    task: Task,
    known: dict[Hashable, Any] | None = None,
) -> Floats:
    """(3, values): F, then yield and spawning stock where evolution ends at a strategy."""
    course = Course(
        model, search, Parameter.named("F"), task.quiet(), effort=SKETCH_EFFORT, known=known
    )
    out, step = np.array([values, *np.full((2, values.size), np.nan)]), None
    for i, value in enumerate(values.tolist()):
        task.progress(i / values.size, "Following evolution at each F")
        step = course.step(value, step)
        if step.answer.singular:
            catch, stock, _ = step.fishery
            out[1:, i] = catch.value, stock.value
            task.publish(out.copy)
    return out
