"""A sweep of one parameter: the strategy's branches, the attractor, yield, and thresholds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.evolution.results import Singular
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT, Prober
from shepherd_gui.engine.evolution.solve import reach, same_root, singular_strategies
from shepherd_gui.engine.fishery.averages import Fishery
from shepherd_gui.engine.sweeps.continuation import Course, Step
from shepherd_gui.engine.sweeps.thresholds import Peak, Threshold, find_thresholds, peak_yield
from shepherd_gui.engine.task import Task

_SCANS = 5  # values at which the whole range of strategies is searched for other branches
_BRANCH_REACH = 1.2  # a branch that moves by more than this factor in one step is lost


class Branched(NamedTuple):
    branch: int  # 0 is the one that evolution follows
    singular: Singular


@dataclass(frozen=True)
class Point:
    step: Step
    fishery: Fishery
    held: Fishery | None
    strategies: tuple[Branched, ...]


@dataclass(frozen=True)
class SweepResult:
    points: tuple[Point, ...]
    held_strategy: float | None
    thresholds: tuple[Threshold, ...] | None = None  # None until they have been located
    peak: Peak | None = None
    held_peak: Peak | None = None


def sweep(course: Course, values: Floats, held: float | None, task: Task) -> SweepResult:
    """`course` evolves; beside it runs the same stock with its strategy at `held`."""
    course = replace(course, task=task.quiet())
    held_course = replace(course, held=held)
    branching = course.parameter.name != "u" and course.model.has_strategy
    scanned = np.unique(np.linspace(0, values.size - 1, _SCANS).round().astype(int)).tolist()
    scans = [partial(_scan, course, float(values[index])) for index in scanned if branching]
    # The main branch is carried from value to value, so the other threads scan meanwhile.
    with task.meanwhile(scans) as finish_scans:
        points, held_steps = _main_branch(course, held_course, values, task.part(0, 0.5))
        task.publish(lambda: SweepResult(tuple(points), held), urgent=True)
        task.progress(0.5, "Locating thresholds")
        steps = [point.step for point in points]
        result = SweepResult(tuple(points), held, tuple(find_thresholds(course, steps, task)))
        if course.parameter.name == "F":
            held_catches = [point.held.catch for point in points if point.held]
            result = replace(
                result,
                peak=peak_yield(course, steps, [point.fishery.catch for point in points]),
                held_peak=peak_yield(held_course, held_steps, held_catches) if held_steps else None,
            )
        if branching:
            task.publish(lambda: result, urgent=True)
            task.progress(0.6, "Following other branches")
            found = dict(zip(scanned, finish_scans(), strict=True))
            for _ in _add_branches(course, points, found, task.part(0.6, 1)):
                task.publish(lambda: replace(result, points=tuple(points)))
    return replace(result, points=tuple(points))


def _main_branch(
    course: Course, held: Course, values: Floats, task: Task
) -> tuple[list[Point], list[Step]]:
    points: list[Point] = []
    held_steps: list[Step] = []
    for value in values.tolist():
        step = course.step(value, points[-1].step if points else None)
        if held.held is not None:
            held_steps.append(held.step(value, held_steps[-1] if held_steps else None))
        main = (Branched(0, step.answer.singular),) if step.answer.singular else ()
        points.append(
            Point(step, step.fishery, held_steps[-1].fishery if held_steps else None, main)
        )
        task.progress(len(points) / values.size, f"Sweeping: {course.parameter.name} = {value:.4g}")
        task.publish(lambda: SweepResult(tuple(points), held.held))
    return points, held_steps


def _scan(course: Course, value: float) -> tuple[Singular, ...]:
    return course.recalled(
        ("scan", value),
        lambda: singular_strategies(
            course.stock_at(value), course.search, course.task, DRAFT_EFFORT
        ),
    )


def _add_branches(
    course: Course, points: list[Point], scans: dict[int, tuple[Singular, ...]], task: Task
) -> Iterator[None]:
    """Add the other singular strategies to `points`, yielding after each scan's branches."""

    def is_new(index: int, singular: Singular) -> bool:
        return not any(same_root(singular, known.singular) for known in points[index].strategies)

    def follow(job: tuple[int, Singular, int]) -> list[tuple[int, Singular]]:
        """The branch from a seed, one way, until it is lost or meets a known one."""
        index, singular, direction = job
        found = []
        while 0 <= (index := index + direction) < len(points):
            onward = _next_on_branch(course, points[index].step, singular)
            if onward is None or not is_new(index, onward):
                break
            singular = onward
            found.append((index, singular))
        return found

    branch = 0
    for done, (index, found) in enumerate(scans.items(), 1):
        seeds = [(index, singular) for singular in found if is_new(index, singular)]
        ways = list(task.map(follow, [(*seed, way) for seed in seeds for way in (-1, 1)]))
        for seed, back, forth in zip(seeds, ways[::2], ways[1::2], strict=True):
            branch += 1
            for at, singular in (seed, *back, *forth):
                if is_new(at, singular):
                    strategies = (*points[at].strategies, Branched(branch, singular))
                    points[at] = replace(points[at], strategies=strategies)
        task.progress(done / len(scans), "Following other branches")
        yield


def _next_on_branch(course: Course, step: Step, singular: Singular) -> Singular | None:
    if singular.convergence_stable == "undecided" and not singular.resident.period:
        return None
    w, (low, high) = singular.strategy, course.search.range
    bounds = max(low, w / _BRANCH_REACH), min(high, w * _BRANCH_REACH)
    nearby = course.search.model_copy(update={"range": bounds})
    prober = Prober(step.stock, course.task, DRAFT_EFFORT)
    uphill = singular.convergence_stable != "no"
    return reach(prober, nearby, singular.resident, uphill).singular
