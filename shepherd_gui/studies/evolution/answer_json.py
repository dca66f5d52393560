"""An evolutionary answer as JSON."""

from typing import Any

from shepherd_gui.engine.dynamics.predictors import predicted_periods
from shepherd_gui.engine.dynamics.results import Attractor
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.noisy import CONFIDENCE
from shepherd_gui.engine.evolution.results import Answer, Singular


def _attractor_json(attractor: Attractor | None) -> dict[str, Any] | None:
    if attractor is None:
        return None
    return {"kind": attractor.kind, "period": attractor.period, "lyapunov": attractor.lyapunov}


def singular_json(singular: Singular | None) -> dict[str, Any]:
    """The same keys with or without a strategy."""
    names = ("ess", "convergence_stable", "nis", "global_ess", "neighbours_coexist")
    return {
        **{name: getattr(singular, name, None) for name in ("strategy", "uncertainty")},
        **{name: getattr(singular, name, "undecided") for name in names},
        "confidence": CONFIDENCE if singular and singular.attractor.kind == "stochastic" else None,
        "curvature_mutant_error": singular and singular.curvature_mutant.error,
        "curvature_resident_error": singular and singular.curvature_resident.error,
        "class": singular and singular.label,
        "curvature_mutant": singular and singular.curvature_mutant.value,
        "curvature_resident": singular and singular.curvature_resident.value,
        "attractor": _attractor_json(singular.attractor if singular else None),
        "other_attractor": _attractor_json(singular.other_attractor if singular else None),
    }


def answer_json(answer: Answer, stock: Stock) -> dict[str, Any]:
    attractor = _attractor_json(answer.attractor)
    if attractor and not answer.lasting:
        attractor["lyapunov"] = None  # it would depend on the search's bound
    return {
        "outcome": answer.outcome,
        "reason": answer.reason,
        **singular_json(answer.singular),
        "attractor": attractor,
        "ended_at": answer.resident.strategy
        if answer.resident and stock.model.has_strategy
        else None,
        "R0": stock.reproduction_number,
        "predicted_periods": predicted_periods(stock),
        "published": answer.published and vars(answer.published),
    }
