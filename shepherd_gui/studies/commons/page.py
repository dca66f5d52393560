"""The Commons page: whether the harvesters will keep to the low rate."""

from dataclasses import replace
from typing import Any

from shepherd_gui.engine.commons import mean_field
from shepherd_gui.engine.commons.ensemble import Ensemble, ensemble
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import commons as panes
from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel, CommonsScenario, Incentive
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.commons.wording import describe
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet


def _runs(model: CommonsModel, task: Task, memo: Memo) -> Ensemble | None:
    settings = model.stochastic
    return (
        memo.get(("ensemble", model), lambda: ensemble(model, settings, task), keep=True)
        if settings
        else None
    )


def answer(scenario: CommonsScenario, task: Task, memo: Memo) -> Sheet:
    model = scenario.model
    return describe(model, mean_field.mean_field(model, task), _runs(model, task, memo))


def compute(scenario: CommonsScenario, task: Task, memo: Memo) -> Sheet:
    model, settings = scenario.model, scenario.map
    field = mean_field.mean_field(model, task)
    times, path = mean_field.time_series(model, task)
    # Neither the start nor the two mapped incentives change the map.
    rest = model.matrix.with_incentives({settings.x: 0, settings.y: 0})
    map_key = "incentive map", mean_field.game_array(model, rest).tobytes(), settings
    basin_key = "basins", mean_field.game_array(model).tobytes(), model.start.N
    parts: dict[str, Any] = {"map": None, "basins": None, "runs": None}

    def sheet(**latest: object) -> Sheet:
        parts.update(latest)
        figures = (
            panes.portrait(model, field, path, parts["basins"], parts["runs"]),
            panes.series(model, times, path, parts["runs"]),
            panes.outcome_map(model, settings, parts["map"]),
        )
        return replace(describe(model, field, parts["runs"]), figures=figures)

    def stage(name: str, start: float, end: float) -> Task:
        return task.part(start, end).relay(lambda partial: sheet(**{name: partial}))

    def basins() -> None:
        parts["basins"] = memo.get(
            basin_key, lambda: mean_field.basins(model, stage("basins", 0, 0.2))
        )

    def outcomes() -> None:
        parts["map"] = memo.get(
            map_key,
            lambda: mean_field.incentive_map(model, settings, stage("map", 0.2, 0.6)),
            keep=True,
        )

    # A map that is already known goes first, so that it stays on screen.
    for step in (outcomes, basins) if map_key in memo else (basins, outcomes):
        step()
    return sheet(runs=_runs(model, stage("runs", 0.6, 1), memo))


def react(scenario: CommonsScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action != "click":
        return None
    changes: dict[KeyPath, object]
    if gesture.figure == "portrait":
        n, x = (round(min(max(value, 0.001), 0.999), 3) for value in (gesture.x, gesture.y))
        return Edit({("model", "start", "n"): n, ("model", "start", "x"): x}, "Move the start")
    image = sheet.figure("map").image
    cell = image.cell_at(gesture.x, gesture.y) if image and gesture.figure == "map" else None
    if image is None or cell is None:
        return None
    chosen: dict[Incentive, float] = {
        scenario.map.x: float(image.x[cell[1]]),
        scenario.map.y: float(image.y[cell[0]]),
    }
    if scenario.model.incentives:
        changes = {("model", "incentives", name): value for name, value in chosen.items()}
    else:
        changes = {("model", "payoffs"): scenario.model.matrix.with_incentives(chosen).plain()}
    label = ", ".join(f"{INCENTIVE_NAMES[name]} = {value:.4g}" for name, value in chosen.items())
    return Edit(changes, label, previewed=True)
