"""The Commons page: whether the harvesters will keep to the low rate."""

from dataclasses import replace
from typing import Any

from shepherd_gui.engine import commons
from shepherd_gui.engine.commons import FixedPoint, LimitCycle, MeanField
from shepherd_gui.engine.ensemble import Ensemble, ensemble
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import commons as panes
from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel, CommonsScenario, Incentive
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet

_OPENINGS = {
    "collapse": "The resource collapses",
    "component tragedy": (
        "The resource survives, but everyone harvests heavily (a component tragedy)"
    ),
    "partial prevention": "The tragedy is partly prevented",
    "full prevention": "The tragedy is fully prevented",
}


def _place(end: FixedPoint | LimitCycle) -> str:
    if isinstance(end, LimitCycle):
        n = end.orbit[:, 0]
        return f"n cycles from {n.min():.4g} to {n.max():.4g}, with period {end.period:.4g}"
    harvesters = "" if end.harvesters is None else f", N = {end.harvesters:.5g}"
    return f"n = {end.n:.5g}, x = {end.x:.5g}{harvesters}"


def _point_json(point: FixedPoint) -> dict[str, Any]:
    eigenvalues = [[value.real, value.imag] for value in point.eigenvalues]
    return {
        "n": point.n,
        "x": point.x,
        "N": point.harvesters,
        "outcome": point.outcome,
        "stability": point.stability,
        "eigenvalues": eigenvalues,
    }


def _words(model: CommonsModel, field: MeanField, runs: Ensemble | None) -> Sheet:
    end, cycle = field.end, field.cycle
    headline = (
        "Undecided: from this start the game approaches no attractor in the time followed, as "
        "happens at a bifurcation."
    )
    if end:
        opening = _OPENINGS[end.outcome if isinstance(end, FixedPoint) else "partial prevention"]
        headline = f"{opening}: {_place(end)}."
    others = [
        f"{p.outcome} ({_place(p)})"
        for p in field.points
        if p.stability == "stable" and p is not end
    ]
    others += [f"a limit cycle ({_place(cycle)})"] if cycle and cycle is not end else []
    if others:
        headline += f" Other starts end in {' or '.join(others)}."
    plain, modified = model.matrix.incentives(), model.modified_incentives()
    facts = [(INCENTIVE_NAMES[name], f"{value:.4g}") for name, value in plain.items()]
    facts += [
        (f"Modified {INCENTIVE_NAMES[name]}", f"{value:.4g}")
        for name, value in modified.items()
        if model.finite
    ]
    notes = []
    if isinstance(end, FixedPoint) and end.harvesters == 0:
        notes.append("The mean payoff there is negative, so the harvesters themselves die out.")
    if runs and model.stochastic:
        low, high = runs.collapse_interval
        notes.append(
            f"Chance of collapse by time {model.horizon:g}: {runs.collapse_chance:.0%} (95 % "
            f"interval {low:.0%} to {high:.0%}), from {len(runs.runs)} runs with seed "
            f"{model.stochastic.seed}."
        )
    n = cycle.orbit[:, 0] if cycle else None
    summary = {
        "outcome": field.outcome,
        "end": _point_json(end) if isinstance(end, FixedPoint) else None,
        "limit_cycle": {"period": cycle.period, "n_low": float(n.min()), "n_high": float(n.max())}
        if cycle and n is not None
        else None,
        "fixed_points": [_point_json(point) for point in field.points],
        "incentives": plain,
        "modified_incentives": modified,
        "stochastic": runs
        and {
            "collapse_chance": runs.collapse_chance,
            "interval": runs.collapse_interval,
            "runs": len(runs.runs),
        },
    }
    return Sheet(headline, tuple(facts), tuple(notes), summary=summary)


def _runs(model: CommonsModel, task: Task, memo: Memo) -> Ensemble | None:
    settings = model.stochastic
    return (
        memo.get(("ensemble", model), lambda: ensemble(model, settings, task), keep=True)
        if settings
        else None
    )


def answer(scenario: CommonsScenario, task: Task, memo: Memo) -> Sheet:
    model = scenario.model
    return _words(model, commons.mean_field(model, task), _runs(model, task, memo))


def compute(scenario: CommonsScenario, task: Task, memo: Memo) -> Sheet:
    model, settings = scenario.model, scenario.map
    field = commons.mean_field(model, task)
    times, path = commons.time_series(model, task)
    # Neither the start nor the two mapped incentives change the map.
    rest = model.matrix.with_incentives({settings.x: 0, settings.y: 0})
    map_key = "incentive map", commons.game_array(model, rest).tobytes(), settings
    basin_key = "basins", commons.game_array(model).tobytes(), model.start.N
    parts: dict[str, Any] = {"map": None, "basins": None, "runs": None}

    def sheet(**latest: object) -> Sheet:
        parts.update(latest)
        figures = (
            panes.portrait(model, field, path, parts["basins"], parts["runs"]),
            panes.series(model, times, path, parts["runs"]),
            panes.outcome_map(model, settings, parts["map"]),
        )
        return replace(_words(model, field, parts["runs"]), figures=figures)

    def stage(name: str, start: float, end: float) -> Task:
        return task.part(start, end).relay(lambda partial: sheet(**{name: partial}))

    def basins() -> None:
        parts["basins"] = memo.get(
            basin_key, lambda: commons.basins(model, stage("basins", 0, 0.2))
        )

    def outcomes() -> None:
        parts["map"] = memo.get(
            map_key,
            lambda: commons.incentive_map(model, settings, stage("map", 0.2, 0.6)),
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
    return Edit(changes, "Load map cell")
