"""A commons scenario's answer in words and in JSON."""

from typing import Any

from shepherd_gui.engine.commons.ensemble import Ensemble
from shepherd_gui.engine.commons.mean_field import FixedPoint, LimitCycle, MeanField
from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.wording import Facts

_KEY_NAMES = (
    "Resource left n",
    "Holding back x",
    "Cycle length",
    "Chance of collapse",
    "Harvesters N",
    "Other endings",
)
_UNDECIDED = (
    "In this model the outcome is undecided: from this start the game does not settle in the "
    "time followed, as happens between two outcomes (at a bifurcation)."
)


def _ending(end: FixedPoint | LimitCycle) -> str:
    if isinstance(end, LimitCycle):
        return (
            "harvesters keep switching between restraint and overuse, so the resource booms and "
            "busts but survives (partial prevention, on a limit cycle)"
        )
    full = f"{_share(end.n)} full"
    return {
        "collapse": "the resource collapses (the tragedy of the commons)",
        "component tragedy": (
            f"everyone harvests heavily, yet the resource survives, {full} (a component tragedy)"
        ),
        "partial prevention": (
            f"{_share(end.x)} of the harvesters hold back, which keeps the resource {full} (the "
            "tragedy is partly prevented)"
        ),
        "full prevention": (
            "every harvester holds back, and the resource stays full (the tragedy is fully "
            "prevented)"
        ),
    }[end.outcome]


def _end_facts(end: FixedPoint | LimitCycle | None) -> Facts:
    if isinstance(end, LimitCycle):
        n, x = (f"{_share(each.min())} to {_share(each.max())}" for each in end.orbit.T[:2])
        return ("Resource left n", n), ("Holding back x", x), ("Cycle length", f"{end.period:.4g}")
    if end is None:
        return ()
    facts = ("Resource left n", _share(end.n, 3)), ("Holding back x", _share(end.x, 3))
    return facts if end.harvesters is None else (*facts, ("Harvesters N", f"{end.harvesters:,.0f}"))


def _place(end: FixedPoint | LimitCycle) -> str:
    if isinstance(end, LimitCycle):
        n = end.orbit[:, 0]
        return (
            f"the resource cycles from {_share(n.min())} to {_share(n.max())} of full, with "
            f"period {end.period:.4g}"
        )
    harvesters = "" if end.harvesters is None else f"{end.harvesters:,.0f} "
    return (
        f"the resource is {_share(end.n)} full, and {_share(end.x)} of the {harvesters}harvesters "
        "hold back"
    )


def _share(value: float, decimals: int = 1) -> str:
    return f"{round(100 * value, decimals) + 0:g} %"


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


def describe(model: CommonsModel, field: MeanField, runs: Ensemble | None) -> Sheet:
    end, cycle = field.end, field.cycle
    others = [
        f"{p.outcome} ({_place(p)})"
        for p in field.points
        if p.stability == "stable" and p is not end
    ]
    others += [f"a limit cycle ({_place(cycle)})"] if cycle and cycle is not end else []
    headline = (
        f"In this model {_ending(end)}{', but other starts end differently' * bool(others)}."
        if end
        else _UNDECIDED
    )
    plain, modified = model.matrix.incentives(), model.modified_incentives()
    facts = [*_end_facts(end), ("Other endings", str(len(others) or "none"))]
    facts += [("Chance of collapse", f"{runs.collapse_chance:.0%}")] if runs else []
    facts += [(INCENTIVE_NAMES[name], f"{value:.4g}") for name, value in plain.items()]
    facts += [
        (f"With crowding: {INCENTIVE_NAMES[name]}", f"{value:.4g}")
        for name, value in modified.items()
        if model.finite
    ]
    notes = [f"Other starts end in {' or '.join(others)}."] * bool(others)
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
    return Sheet(headline, tuple(facts), tuple(notes), summary=summary, key_names=_KEY_NAMES)
