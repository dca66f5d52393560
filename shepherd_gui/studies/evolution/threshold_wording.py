"""A sweep's thresholds and reference points in words."""

from shepherd_gui.engine.evolution.results import Answer, Singular
from shepherd_gui.engine.sweeps.thresholds import Peak, Threshold
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.evolution.wording import attractor_text
from shepherd_gui.studies.wording import Facts, with_uncertainty

# How a threshold is named among the facts, before the parameter's name.
THRESHOLD_NAMES = {
    "esnis_lost": "ESNIS lost at",
    "collapse": "Collapse at",
    "esnis_gained": "ESNIS gained at",
    "oscillation_begins": "Oscillation from",
    "chaos_begins": "Chaos from",
    "chaos_ends": "Chaos ends at",
    "r0_two": "R0 is 2 at",
}


def value_text(threshold: Threshold) -> str:
    if threshold.uncertainty > 1e-5:
        return with_uncertainty(threshold.value, threshold.uncertainty)
    return f"{threshold.value:.6g}"


def _at(name: str, threshold: Threshold) -> str:
    return f"{name} = {value_text(threshold)}"


def _successor(threshold: Threshold) -> Singular | None:
    """The ESNIS that takes over just beyond one that is lost."""
    singular = threshold.beyond.singular if threshold.beyond else None
    return singular if singular and singular.label == "ESNIS" else None


def why_esnis_ends(inside: Answer, beyond: Answer) -> str:
    singular = inside.singular
    assert singular is not None
    attractor, multiplier = attractor_text(singular.attractor), singular.attractor.multiplier
    if beyond.outcome == "extinct":
        return "the stock collapses"
    if beyond.outcome == "runaway" and beyond.attractor and beyond.attractor.kind == "stochastic":
        return f"u runs {'down' if beyond.reason == 'lower_bound' else 'up'} instead"
    if beyond.outcome == "neutral" or (
        beyond.attractor
        and beyond.attractor.kind == "fixed"
        and singular.resident.period > 1
        and multiplier
        and abs(multiplier) > 0.99
    ):
        return "the oscillation that supports it dies out"
    if (
        beyond.outcome == "runaway"
        and beyond.resident
        and abs(beyond.resident.strategy / singular.strategy - 1) < 0.01
    ):
        return "it leaves the search range"
    if multiplier and abs(multiplier) > 0.99:
        how = "period doubling" if multiplier.real < 0 else "a fold"
        how = "turning quasi-periodic" if abs(multiplier.imag) > 0.01 else how
        return f"its {attractor} loses stability by {how}"
    after = beyond.singular
    if after is None or abs(after.strategy / singular.strategy - 1) > 0.01:
        return "selection no longer vanishes there"
    if after.ess != "yes":
        return "it is no longer safe from invasion"
    if after.nis == "no":
        return "it can no longer invade its neighbours"
    return (
        "the attractor under it becomes "
        f"{_with_article(after.attractor.kind, attractor_text(after.attractor))}"
    )


def _with_article(kind: str, text: str) -> str:
    return f"a {text}" if kind in ("cycle", "fixed") else text


def threshold_sentence(name: str, threshold: Threshold) -> str:
    at, inside, beyond = _at(name, threshold), threshold.inside, threshold.beyond
    if threshold.kind in ("esnis_lost", "esnis_gained"):
        assert inside and inside.singular and beyond
        w = f"w = {inside.singular.strategy:.5g}"
        if threshold.kind == "esnis_gained":
            return f"An ESNIS appears at {at} ({w}, {attractor_text(inside.singular.attractor)})."
        sentence = f"The ESNIS is lost at {at} ({w}): {why_esnis_ends(inside, beyond)}."
        if other := _successor(threshold):
            sentence += (
                f" Just beyond, another takes over (w = {other.strategy:.5g}, "
                f"{attractor_text(other.attractor)})."
            )
        return sentence
    return {
        "r0_two": f"R0 crosses 2 at {at}.",
        "collapse": f"The stock collapses {'at' if threshold.rising else 'below'} {at}.",
        "oscillation_begins": f"The steady state gives way to oscillation at {at}.",
        "chaos_begins": f"Chaos begins at {at}.",
        "chaos_ends": f"Chaos ends at {at}.",
    }[threshold.kind]


def threshold_clause(name: str, threshold: Threshold) -> str:
    """In plain words, for a headline."""
    at, esnis = _at(name, threshold), "strategy that no near rival can invade"
    taken_over = ", though another takes over" * bool(_successor(threshold))
    return {
        "esnis_lost": f"the {esnis} (the ESNIS) is lost at {at}{taken_over}",
        "esnis_gained": f"a {esnis} (an ESNIS) appears at {at}",
        "r0_two": f"the young that a newborn leaves in a sparse stock (R0) cross 2 at {at}",
        "collapse": f"the stock collapses {'at' if threshold.rising else 'below'} {at}",
        "oscillation_begins": f"the steady stock begins to oscillate at {at}",
        "chaos_begins": f"the stock's numbers turn chaotic at {at}",
        "chaos_ends": f"the stock's numbers cease to be chaotic at {at}",
    }[threshold.kind]


def peak_facts(peak: Peak | None, whose: str) -> Facts:
    """`whose` ends each name."""
    name = f"F of peak yield{whose}"
    if peak is None:
        return ((name, "no catch"),)
    if peak.at_edge:
        return (name, "not in this range"), (f"Best F tried{whose}", f"{peak.value:.4g}")
    value = (
        f"{peak.value:.4f}"
        if peak.uncertainty < 1e-4
        else with_uncertainty(peak.value, peak.uncertainty)
    )
    return (name, value), (f"Peak yield{whose}", rounded(peak.catch.value, 4))
