"""The Fit page: three curves through stock-recruit data, and carrying one into the model."""

import math
from typing import Any

from shepherd_gui.engine.fits import FORMULAS, Fit, fit
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.fits import fit_figures
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.wording import interval_text


def _shown_names(result: Fit) -> list[str]:
    return ["a", "b"] if result.curve == "ricker" else list(result.parameters)


def fit_text(result: Fit) -> str:
    estimates = ", ".join(
        f"{name} = {result.parameters[name]:.4g} ({interval_text(*result.intervals[name])})"
        for name in _shown_names(result)
    )
    return (
        f"{result.curve.title()}, {FORMULAS[result.curve]}: {estimates}; RSS {result.rss:.5g}, "
        f"AIC {result.aic:.1f}."
    )


def fit_warnings(result: Fit) -> list[str]:
    names = [name for name in _shown_names(result) if name in result.unidentified]
    if not names:
        return []
    subject = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    verb = "is" if len(names) == 1 else "are"
    return [
        f"{result.curve.title()}: {subject} {verb} not identifiable from these data; "
        "the 95 % interval has an open end."
    ]


def fit_json(result: Fit) -> dict[str, Any]:
    return {**vars(result), "formula": FORMULAS[result.curve], "warnings": fit_warnings(result)}


def carried(scenario: EvolutionScenario, result: Fit) -> dict[KeyPath, object]:
    """The changes that make the model this curve: r s0 = a, with X as the spawning stock."""
    model, a = scenario.model, result.parameters["a"]
    newborn_survival, capacity = model.newborn_survival, result.parameters["K"]
    r = a / newborn_survival
    if result.curve == "ricker":  # exp(r(1 − X/K)) needs r > 0
        newborn_survival = min(newborn_survival, a / math.e)
        r = math.log(a / newborn_survival)
        capacity *= r
    values: dict[str, object] = {
        "recruitment": result.curve,
        "r": r,
        "K": capacity,
        "newborn_survival": newborn_survival,
    }
    if model.weight and model.maturity:
        values["fecundity"] = [w * m for w, m in zip(model.weight, model.maturity, strict=True)]
    if model.forcing:
        values["forcing"] = {
            "amplitude": model.forcing.amplitude * r / model.r,
            "period": model.forcing.period,
        }
    changes: dict[KeyPath, object] = {("model", key): value for key, value in values.items()}
    changes["fitted_abruptness",] = None
    if c := result.parameters.get("c"):
        low, high = result.intervals["c"]
        changes["fitted_abruptness",] = {"value": c, "low": low, "high": high}
        changes["search", "start"] = min(max(c, scenario.search.range[0]), scenario.search.range[1])
    return changes


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    data = scenario.stock_recruit
    if data is None:
        how = (
            "Use File ▸ Import data with a table that has a column of spawning stock and one of "
            "recruits."
        )
        return Sheet("This scenario has no stock-recruit data to fit.", notes=(how,))
    fits = memo.get(("fits", data), lambda: [fit(curve, data, task) for curve in FORMULAS])
    best, second, _ = sorted(fits, key=lambda result: result.aic)
    gap = second.aic - best.aic
    headline = f"{best.curve.title()} fits the {best.n} pairs best, by {gap:.1f} AIC units"
    headline += "." if gap >= 2 else f": too little to prefer it to {second.curve.title()}."
    warnings = " ".join(warning for result in fits for warning in fit_warnings(result))
    notes = (
        *map(fit_text, fits),
        *filter(None, [warnings]),
        "Errors are lognormal; brackets hold 95 % profile-likelihood intervals.",
    )
    actions = tuple(
        Edit(carried(scenario, result), f"Use {result.curve.title()} fit", page="strategy")
        for result in fits
    )
    summary = {"fits": [fit_json(result) for result in fits]}
    return Sheet(headline, (), notes, fit_figures(data, fits), summary, actions=actions)


answer = compute


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    return None
