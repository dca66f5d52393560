"""The Harvest page: which harvest rule is safe."""

import math
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.harvest import continuous, delay
from shepherd_gui.engine.harvest.continuous import Equilibrium, Prospects
from shepherd_gui.engine.harvest.delay import Cycle
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import harvest as panes
from shepherd_gui.figures.spec import Figure
from shepherd_gui.model.harvest import (
    MAX_FIXED_DELAY,
    MAX_SPREAD_DELAY,
    MAX_STARTS,
    HarvestModel,
    HarvestScenario,
)
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.studies.harvest.wording import describe
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet

_CURVE_POINTS = 20


def _cycle(rt: float, shape: int | None, task: Task, memo: Memo) -> Cycle | None:
    if rt <= delay.stability_limit(shape):
        return None
    return memo.get(("delay cycle", rt, shape), lambda: delay.limit_cycle(rt, shape, task))


def _outlook(model: HarvestModel, task: Task, memo: Memo) -> tuple[Prospects, Cycle | None]:
    if model.growth != "delay":
        return continuous.prospects(model), None
    rt = model.r * model.delay
    steady = Equilibrium(model.K, delay.leading_root(rt, model.delay_shape).real / model.delay)
    outlook = Prospects((Equilibrium(0.0, model.r), steady), steady, model.r * model.K / 4)
    return outlook, _cycle(rt, model.delay_shape, task, memo)


def answer(scenario: HarvestScenario, task: Task, memo: Memo) -> Sheet:
    return describe(scenario.model, *_outlook(scenario.model, task, memo))


def _paths(
    scenario: HarvestScenario, outlook: Prospects, cycle: Cycle | None, task: Task
) -> tuple[list[tuple[Floats, Floats]], float]:
    model = scenario.model
    starts = [model.start, *(model.capacity * fraction for fraction in scenario.view.starts)]
    if model.growth != "delay":
        recovery = (outlook.destination and outlook.destination.recovery_time) or 4 / model.r
        horizon = (
            1.25 * outlook.extinction_time
            if outlook.extinction_time
            else min(5 * recovery + 5 / model.r, 200 / model.r)
        )
        return [continuous.trajectory(model, start, horizon) for start in starts], horizon
    rt = model.r * model.delay
    delays = min(math.ceil(5 * cycle.period if cycle else max(25, 10 / rt)), 2000)
    stride = math.ceil(delays * delay.POINTS_PER_DELAY / 4000)
    levels = [
        model.K * delay.history(rt, model.delay_shape, start / model.K, delays, task)[::stride]
        for start in starts
    ]
    times = np.arange(levels[0].size) * stride * model.delay / delay.POINTS_PER_DELAY
    return [(times, each) for each in levels], delays * model.delay


def compute(scenario: HarvestScenario, task: Task, memo: Memo) -> Sheet:
    model, view = scenario.model, scenario.view
    outlook, cycle = _outlook(model, task, memo)
    words = describe(model, outlook, cycle)
    first_two = (
        panes.growth(model, outlook),
        panes.trajectories(model, outlook, *_paths(scenario, outlook, cycle, task)),
    )

    def sheet(policy: Figure) -> Sheet:
        caption = panes.POLICY_CAPTIONS[getattr(view, model.growth)]
        figures = (*first_two, replace(policy, caption=caption))
        return replace(words, figures=figures, main="trajectories")

    if model.growth == "logistic":
        return sheet(panes.logistic_policy(model, outlook, view.logistic))
    if model.growth == "budworm":
        return sheet(panes.budworm_policy(model, outlook, view.budworm))
    rt, shape = model.r * model.delay, model.delay_shape
    limit, most = (
        delay.stability_limit(shape),
        MAX_FIXED_DELAY if shape is None else MAX_SPREAD_DELAY,
    )
    reach = min(float(math.ceil(max(1.7 * min(limit, 4), 1.05 * rt))), most)
    cycles: list[tuple[float, Cycle]] = []

    def so_far() -> Sheet:
        return sheet(
            panes.delay_policy(
                rt, cycle, limit, sorted(cycles, key=lambda c: c[0]), reach, view.delay
            )
        )

    # From the far end, as cycles near the limit are the slowest to settle.
    for done, share in enumerate(
        np.linspace(1, 0.12, _CURVE_POINTS).tolist() if limit < reach else []
    ):
        task.progress(done / _CURVE_POINTS, "Cycles against rT")
        task.publish(so_far)
        value = limit + share**2 * (reach - limit)
        if found := _cycle(value, shape, task, memo):
            cycles.append((value, found))
    return so_far()


def _policy_changes(scenario: HarvestScenario, x: float, y: float) -> dict[str, object]:
    model, view = scenario.model, scenario.view
    if model.growth == "delay":
        return {"delay": x / model.r}
    if model.growth == "budworm":
        return {"q": x, "r": y} if view.budworm == "cusp" else {"r": x}
    if view.logistic == "effort":
        return {"policy": "effort", "effort": x}
    if model.policy == "quota":
        return {"quota": x * model.r * model.K / 4}
    overfished = y > 2 if view.logistic == "recovery" else y < 0.5
    root = math.sqrt(max(1 - x, 0))
    return {"policy": "effort", "effort": model.r * (1 + (root if overfished else -root)) / 2}


def react(scenario: HarvestScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action != "click":
        return None
    changes: dict[KeyPath, object]
    if gesture.figure == "policy":
        values = _policy_changes(scenario, gesture.x, gesture.y).items()
        changes = {
            ("model", key): float(f"{v:.3g}") if isinstance(v, float) else v for key, v in values
        }
    else:
        start = (gesture.x if gesture.figure == "growth" else gesture.y) / scenario.model.capacity
        changes = {("view", "starts"): (*scenario.view.starts, start)[-MAX_STARTS:]}
    try:
        scenario.edited(changes)
    except InputError:  # a click in the margin, outside the valid values
        return None
    label = ", ".join(f"{path[-1]} = {value}" for path, value in changes.items())
    return Edit(changes, label, previewed=gesture.figure == "policy")
