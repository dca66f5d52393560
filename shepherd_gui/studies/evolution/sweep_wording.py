"""A sweep in words and in JSON."""

from typing import Any

from shepherd_gui.engine.sweeps.sweep import Point, SweepResult
from shepherd_gui.engine.sweeps.thresholds import Peak
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.evolution.answer_json import answer_json, singular_json
from shepherd_gui.studies.evolution.threshold_wording import peak_text, threshold_sentence
from shepherd_gui.studies.sheet import Sheet


def evolves(scenario: EvolutionScenario) -> bool:
    return scenario.model.has_strategy and scenario.sweep.parameter != "u"


def describe(scenario: EvolutionScenario, result: SweepResult, collapse: dict[str, Any]) -> Sheet:
    name, points = scenario.sweep.parameter, result.points
    if result.thresholds is None:
        return Sheet(
            f"Swept {len(points)} of {scenario.sweep.points} values of {name}; thresholds come "
            "last."
        )
    sentences = [threshold_sentence(name, threshold) for threshold in result.thresholds]
    kinds = [threshold.kind for threshold in result.thresholds]
    leading = [kinds.index(kind) for kind in ("esnis_lost", "collapse") if kind in kinds] or list(
        range(len(kinds))
    )[:1]
    headline = [sentences[i] for i in leading] or [
        f"No threshold lies between {name} = {points[0].step.value:g} and "
        f"{points[-1].step.value:g}."
    ]
    notes = [sentence for i, sentence in enumerate(sentences) if i not in leading]
    if collapse and "collapse" not in kinds:
        headline.append(collapse["reason"])
    facts, peak = [], result.peak
    runs_away = any(point.step.answer.outcome == "runaway" for point in points)
    bounded = name == "F" and runs_away and (peak is None or peak.beside_runaway)
    if name == "F":
        label = "F of peak yield" + ", stock evolving" * evolves(scenario)
        facts.append((label, "none: u runs away" if bounded else peak_text(peak)))
        if result.held_strategy is not None:
            facts.append(
                (
                    f"F of peak yield, u held at {result.held_strategy:.4g}",
                    peak_text(result.held_peak),
                )
            )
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
        " ".join(headline), tuple(facts), (" ".join(notes),) if notes else (), summary=summary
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
