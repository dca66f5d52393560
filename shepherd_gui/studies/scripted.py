"""Answers for commands and scripts, which keep their own defaults unless they ask for the basis.

Bad input is refused before numba is imported.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from shepherd_gui.engine.task import Task
from shepherd_gui.model.evidence.change import effects, why_untestable
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.basis import ALL_CURVES, EDITOR, LIMIT_RULES, Basis
from shepherd_gui.model.problems import InputError, KeyPath, Problem
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import page_with_key
from shepherd_gui.studies.sheet import Sheet

if TYPE_CHECKING:
    from shepherd_gui.studies.basis.terms import Terms

_RISK_KEYS_OF_THE_BASIS = "b_lim", "b_trigger", "f_cv", "f_phi"
_FIRST_CALENDAR_YEAR = 1000


def on_basis(scenario: EvolutionScenario, changes: Mapping[KeyPath, object]) -> EvolutionScenario:
    """With each change where the basis takes it, as if it had been made in the window."""
    moved: dict[KeyPath, object] = {}
    for path, value in changes.items():
        if path == ("risk", "bootstrap"):
            moved["basis", "curves"] = ALL_CURVES if value else EDITOR
        elif path[1:] == ("b_lim",) and isinstance(value, str) and value in LIMIT_RULES:
            moved |= {("basis", "b_lim"): None, ("basis", "b_lim_rule"): value}
        elif path[0] == "risk" and path[1] in _RISK_KEYS_OF_THE_BASIS:
            moved["basis", path[1]] = value
        else:
            moved[path] = value
    interim: dict[KeyPath, object] = {
        ("advice", key): None for key in ("interim_catch", "interim_f")
    }
    return scenario.edited(interim | moved if interim.keys() & moved.keys() else moved)


def _counted(
    scenario: EvolutionScenario, policy: object, horizon: int, *place: str | int
) -> object:
    """A policy's calendar years as years of the forecast. Other years count from 0 already."""
    start, history = scenario.starting_year, scenario.history
    if not (history and start and start >= _FIRST_CALENDAR_YEAR and isinstance(policy, list)):
        return policy

    def counted(index: int, change: object) -> object:
        year = change.get("year") if isinstance(change, dict) else None
        if not isinstance(change, dict) or not isinstance(year, int | float):
            return change
        if max(history.first_year, horizon + 1) <= year < start:
            cause = f"{year:g} is before the forecast starts, in {start}"
            raise InputError.of([Problem((*place, index, "year"), cause)])
        return {**change, "year": year - start} if year >= start else change

    return [counted(index, change) for index, change in enumerate(policy)]


def _with_counted_years(
    scenario: EvolutionScenario, changes: Mapping[KeyPath, object]
) -> dict[KeyPath, object]:
    changes, own, kept = dict(changes), ("forecast", "policy"), ("forecast", "others")
    years = changes.get(("forecast", "years"))
    horizon = years if isinstance(years, int) else scenario.forecast.years
    if own in changes:
        changes[own] = _counted(scenario, changes[own], horizon, *own)
    if isinstance(others := changes.get(kept), list):
        changes[kept] = [
            {**each, "policy": _counted(scenario, each.get("policy"), horizon, *kept, i, "policy")}
            if isinstance(each, dict)
            else each
            for i, each in enumerate(others)
        ]
    return changes


def _own_terms(scenario: EvolutionScenario, measure: object) -> "Terms":
    """What the scenario's risk settings say, and no more."""
    from shepherd_gui.studies.basis.terms import Terms

    risk, stated = scenario.risk, scenario.stated_basis
    values = {
        "curves": ALL_CURVES if risk.bootstrap else EDITOR,
        "yield": measure or "catch",
        "b_lim": risk.b_lim or stated.b_lim,
        "b_trigger": risk.b_trigger or stated.b_trigger or 0,
        "f_cv": risk.f_cv,
        "f_phi": risk.f_phi,
    }
    basis = scenario.changed({("basis",): values}).basis if measure else Basis.parse(values)
    assert basis is not None
    return Terms(scenario, basis, basis.b_lim)


def _check_risk(terms: "Terms", task: Task, memo: Memo) -> None:
    from shepherd_gui.studies.stock.curves import suggested_limit

    if terms.b_lim is None:
        bend = suggested_limit(terms.scenario, task, memo)
        hint = f"; the segmented curve bends at {bend:g}" if bend else ""
        cause = f"is required: the spawning stock to stay above{hint}"
        raise InputError.of([Problem(("risk", "b_lim"), cause)])
    if terms.fitted and terms.scenario.stock_recruit is None:
        raise InputError("The bootstrap needs stock-recruit data, and this scenario has none.")


def _basis_note(key: str, terms: "Terms", task: Task, memo: Memo) -> tuple[str, ...]:
    from shepherd_gui.studies.basis.terms import terms_of

    scenario = terms.scenario
    try:
        stated = terms_of(scenario, task, memo)
    except InputError as error:
        return (f"The window's basis would not answer: {error}.",)
    simulated = {
        "reference": scenario.varies,
        "risk": (stated.json | {"text": ""}) != (terms.json | {"text": ""}),
        "forecast": scenario.stock_recruit is not None
        or (scenario.varies and stated.basis.f_cv > 0),
    }[key]
    text = f"The window's basis ({stated.line}) would answer otherwise: add --basis for that."
    return (text,) * (simulated or stated.landed != terms.landed)


def change_answer(scenario: EvolutionScenario, settings: Mapping[str, object], task: Task) -> Sheet:
    """`settings` are keys of `change`. A driver that was asked for must be one that can be used."""
    given = {key: value for key, value in settings.items() if value is not None}
    cleared = {"level": None} if "driver" in given else {}
    data = scenario.stock_recruit
    if data and not why_untestable(data):  # otherwise the page says why, which comes first
        scenario = scenario.changed({("change", k): v for k, v in (cleared | given).items()})
        _check_drivers(scenario, given)
    return page_with_key("change").study.answer(scenario, task, Memo())


def _check_drivers(scenario: EvolutionScenario, given: Mapping[str, object]) -> None:
    if "driver_lag" in given and not scenario.change.driver:
        raise InputError.of([Problem(("change", "driver_lag"), "needs a driver")])
    if "driver" in given and scenario.stock_recruit:
        fitted, refused = effects(scenario.stock_recruit, scenario.drivers, scenario.change)
        if refused and not fitted:
            raise InputError.of([Problem(("change", "driver"), cause) for cause in refused])


def scripted_answer(
    scenario: EvolutionScenario,
    key: str,
    changes: Mapping[KeyPath, object],
    basis: bool,
    task: Task,
) -> Sheet:
    """Of the page with this key. `changes` are the caller's own values, by their place."""
    memo, changes = Memo(), _with_counted_years(scenario, changes)
    if basis:
        return page_with_key(key).study.answer(on_basis(scenario, changes), task, memo)
    measure = changes.get(("basis", "yield"))
    scenario = scenario.changed({p: v for p, v in changes.items() if p[0] != "basis"})
    terms = _own_terms(scenario, measure)
    if key == "risk":
        _check_risk(terms, task, memo)
        from shepherd_gui.studies.fishery.risk import grid_answer as answer
    elif key == "forecast":
        from shepherd_gui.studies.forecast.page import curve_answer as answer
    else:
        from shepherd_gui.studies.fishery.reference import equilibrium_answer as answer
    sheet = answer(terms, task, memo)
    return replace(sheet, notes=(*sheet.notes, *_basis_note(key, terms, task, memo)))
