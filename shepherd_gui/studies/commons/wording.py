"""A commons scenario's answer in words and in JSON."""

from typing import Any

from shepherd_gui.engine.commons.ensemble import Ensemble
from shepherd_gui.engine.commons.mean_field import FixedPoint, LimitCycle, MeanField
from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel
from shepherd_gui.studies.sheet import Sheet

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
        return (
            f"the resource cycles from {_share(n.min())} to {_share(n.max())} of full, with "
            f"period {end.period:.4g}"
        )
    harvesters = "" if end.harvesters is None else f"{end.harvesters:,.0f} "
    return (
        f"the resource is {_share(end.n)} full, and {_share(end.x)} of the {harvesters}harvesters "
        "hold back"
    )


def _share(value: float) -> str:
    return f"{round(100 * value, 1) + 0:g} %"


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
    facts = [
        (f"Incentive {INCENTIVE_NAMES[name]}", f"{value:.4g}") for name, value in plain.items()
    ]
    if isinstance(end, FixedPoint):
        facts += [("Resource n", f"{end.n:.5g}"), ("Holding back x", f"{end.x:.5g}")]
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
