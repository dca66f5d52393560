"""A sweep in words and in JSON."""

from typing import Any

from shepherd_gui.engine.sweeps.sweep import Point, SweepResult
from shepherd_gui.engine.sweeps.thresholds import Peak, Threshold
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.evolution.answer_json import answer_json, singular_json
from shepherd_gui.studies.evolution.threshold_wording import (
    THRESHOLD_NAMES,
    peak_facts,
    threshold_clause,
    threshold_sentence,
    value_text,
)
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.wording import Facts


def evolves(scenario: EvolutionScenario) -> bool:
    return scenario.model.has_strategy and scenario.sweep.parameter != "u"


def _headline(name: str, result: SweepResult, collapse: dict[str, Any]) -> str:
    first = _first_of_each_kind(result)
    leading = [first[kind] for kind in ("esnis_lost", "collapse") if kind in first]
    clauses = [threshold_clause(name, each) for each in leading or [*first.values()][:1]]
    if not clauses:
        low, high = (result.points[i].step.value for i in (0, -1))
        clauses.append(f"no threshold lies between {name} = {low:g} and {high:g}")
    if collapse and "collapse" not in first:
        clauses.append(_collapse_words(collapse)[0])
    return f"In this model {'; '.join(clauses)}."


def _first_of_each_kind(result: SweepResult) -> dict[str, Threshold]:
    first: dict[str, Threshold] = {}
    for threshold in result.thresholds or ():
        first.setdefault(threshold.kind, threshold)
    return first


def _collapse_words(collapse: dict[str, Any]) -> tuple[str, str]:
    """A clause and a fact's value, for a collapse that is not among the thresholds."""
    if collapse["possible"] is None:
        return "without a life table, its collapse is unknown", "unknown"
    if not collapse["possible"]:
        return "no amount of fishing collapses the stock", "never"
    if not collapse["value"]:
        return "the stock cannot persist even unfished", "0"
    value = f"{collapse['value']:.6g}"
    return f"the stock collapses at F = {value}", value


def _threshold_facts(name: str, result: SweepResult, collapse: dict[str, Any]) -> Facts:
    values = {kind: value_text(each) for kind, each in _first_of_each_kind(result).items()}
    if collapse:
        values.setdefault("collapse", _collapse_words(collapse)[1])
    return tuple(
        (f"{words} {name}", values[kind])
        for kind, words in THRESHOLD_NAMES.items()
        if kind in values
    )


def describe(scenario: EvolutionScenario, result: SweepResult, collapse: dict[str, Any]) -> Sheet:
    name, points = scenario.sweep.parameter, result.points
    if result.thresholds is None:
        return Sheet(
            f"Swept {len(points)} of {scenario.sweep.points} values of {name}; thresholds come "
            "last."
        )
    sentences = [threshold_sentence(name, threshold) for threshold in result.thresholds]
    notes = list(sentences)
    if collapse and "collapse" not in _first_of_each_kind(result):
        notes.append(collapse["reason"])
    facts, peak = list(_threshold_facts(name, result, collapse)), result.peak
    key_names = [*dict(facts)]
    runs_away = any(point.step.answer.outcome == "runaway" for point in points)
    bounded = name == "F" and runs_away and (peak is None or peak.beside_runaway)
    if name == "F":
        peaks = peak_facts(peak, ", stock evolving" * evolves(scenario))
        facts += [(peaks[0][0], "none: u runs away")] if bounded else peaks
        key_names += [peaks[0][0]] * (len(key_names) < 3)  # its long name takes the room of two
        if result.held_strategy is not None:
            facts += peak_facts(result.held_peak, f", u held at {result.held_strategy:.4g}")
    if runs_away:
        notes.append("Where u runs away, evolution has no end point, so nothing is drawn for it.")
    summary = {
        "parameter": name,
        "points": [_point_json(point, name) for point in points],
        "thresholds": [
            {
                "kind": t.kind,
                "value": t.value,
                "uncertainty": t.uncertainty,
                "description": sentence,
            }
            for t, sentence in zip(result.thresholds, sentences, strict=True)
        ],
        "collapse": collapse or None,
        "held_strategy": result.held_strategy,
        "msy": {
            "evolving": _peak_json(result.peak),
            "held": _peak_json(result.held_peak),
            "evolving_at_bound": bounded,
        },
    }
    return Sheet(
        _headline(name, result, collapse),
        tuple(facts),
        (" ".join(notes),) if notes else (),
        summary=summary,
        key_names=tuple(key_names),
    )


def _point_json(point: Point, name: str) -> dict[str, Any]:
    held = point.held
    return {
        "value": point.step.value,
        **answer_json(point.step.answer, point.step.stock),
        **({"outcome": None} if name == "u" and point.step.answer.resident else {}),
        "singular_strategies": [
            {"branch": s.branch, **singular_json(s.singular)} for s in point.strategies
        ],
        "newborns": point.fishery.newborns.tolist(),
        "yield": point.fishery.catch.value,
        "spawning_stock": point.fishery.spawning_stock.value,
        "held_yield": held.catch.value if held else None,
        "held_spawning_stock": held.spawning_stock.value if held else None,
    }


def _peak_json(peak: Peak | None) -> dict[str, Any] | None:
    if peak is None or peak.at_edge:
        return None
    return {"F": peak.value, "uncertainty": peak.uncertainty, "yield": peak.catch.value}
