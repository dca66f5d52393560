"""A stock-recruit fit in words and in JSON."""

from typing import Any

from shepherd_gui.engine.fishery.fits import FORMULAS, Fit
from shepherd_gui.model.number_text import rounded


def interval_text(low: float | None, high: float | None) -> str:
    if low is None:
        return "any value" if high is None else f"below {rounded(high)}"
    return f"above {rounded(low)}" if high is None else f"{rounded(low)} to {rounded(high)}"


def _shown_names(result: Fit) -> list[str]:
    return ["a", "b"] if result.curve == "ricker" else list(result.parameters)


def estimates_text(result: Fit) -> str:
    return ", ".join(
        f"{name} = {rounded(result.parameters[name], 4)} ({interval_text(*result.intervals[name])})"
        for name in _shown_names(result)
    )


def fit_text(result: Fit) -> str:
    return (
        f"{result.curve.title()}, {FORMULAS[result.curve]}: {estimates_text(result)}; "
        f"RSS {result.rss:.5g}, AIC {result.aic:.1f}, σ = {result.sigma:.3g}, ρ = {result.rho:.3g}."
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
