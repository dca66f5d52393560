"""The Change page in words. A step is never called evolution, nor a driver a cause."""

import math
from itertools import pairwise

from shepherd_gui.engine.change.pairs import LEVEL
from shepherd_gui.engine.change.step import LEAD
from shepherd_gui.figures.evidence.change import PARAMETER_NAMES
from shepherd_gui.figures.spec import Table
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.studies.change.evidence import DriverTest, Evidence
from shepherd_gui.studies.change.meaning import PastSelection
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.wording import Facts, p_text

_FEW_DRAWS = 199
_USUAL_CV = 0.3  # genetic CVs beyond it are seldom measured


def _either(names: list[str]) -> str:
    *others, last = (PARAMETER_NAMES[name] for name in names)
    return f"{', '.join(others)} or {last}" if others else last


def headline(evidence: Evidence) -> str:
    step, name = evidence.step, evidence.parameter
    if evidence.verdict == "undecided":
        return (
            f"Recruitment changed in about {step.year}, but the data do not say whether in "
            f"{_either(evidence.steps.contenders)}."
        )
    if evidence.verdict == "changed" and name:
        before, after = getattr(step.before, name), getattr(step.after, name)
        text = (
            f"The stock's {PARAMETER_NAMES[name]} {'rose' if after > before else 'fell'} in about "
            f"{step.year}, from about {rounded(before, 2)} to {rounded(after, 2)}"
        )
        return text + (", which is no proof that it evolved." if name == "c" else ".")
    power = f"a doubling of the strategy c would be found {100 * evidence.power:.0f} % of the time"
    if evidence.is_hinted:
        what = f" in {PARAMETER_NAMES[name]}" if name else ""
        return (
            f"No clear change was found: a step{what} in about {step.year} is borderline, and "
            f"{power}."
        )
    if evidence.drift.p <= LEVEL:
        return f"No sudden change was found, though productivity wanders; {power}."
    return f"No change was found; {power}."


def facts(evidence: Evidence, drivers: DriverTest) -> Facts:
    found = [
        ("Likeliest step", str(evidence.step.year)),
        ("p of the step", p_text(evidence.p)),
        ("p of drift", p_text(evidence.drift.p)),
    ]
    if (best := drivers.best) and drivers.p is not None:
        found.append(("p of the driver", p_text(drivers.p)))
        found.append(("Driver's effect γ", signed(best.slope)))
    return (
        *found,
        ("Power", f"{100 * evidence.power:.0f} %"),
        ("Drift D", f"{evidence.drift.statistic:.2f}"),
        ("Years tested", str(evidence.pairs.n)),
    )


def steps_table(evidence: Evidence) -> Table:
    rows = tuple(
        (
            PARAMETER_NAMES[name],
            f"{step.statistic:.2f}",
            str(step.year),
            *(rounded(getattr(curve, name)) for curve in (step.before, step.after)),
        )
        for name, step in evidence.steps.best.items()
    )
    headings = "Step in", "Evidence", "First year after", "Before", "After"
    return Table("The best step in each parameter", headings, rows, "steps")


def driver_notes(drivers: DriverTest, evidence: Evidence) -> list[str]:
    if (best := drivers.best) is None or drivers.p is None:
        return []
    years = f"{abs(best.lag)} year{'s' * (abs(best.lag) > 1)}"
    when = f" {years} {'before' if best.lag > 0 else 'after'} spawning" * bool(best.lag)
    spread = float(best.values.std(ddof=1))
    text = (
        f"Where {best.name}{when} is higher by {rounded(spread, 2)}, one standard deviation, "
        f"recruits per spawner are {rounded(math.exp(best.slope * spread))} times as many"
    )
    text += (
        ". That is an association, and no proof of a cause."
        if drivers.p <= LEVEL
        else ", which chance could well give."
    )
    if best.years.size < evidence.pairs.n:
        text += f" It covers {best.years.size} of the {evidence.pairs.n} years."
    if len(drivers.tried) > 1:
        text += f" It is the best of {len(drivers.tried)} tried, and p allows for that."
    return [text]


def selection_note(past: PastSelection) -> str:
    evidence, step = past.evidence, past.evidence.steps.best["c"]
    if step.before.c == step.after.c:
        return "No step in c improves the fit, so there is nothing for selection to explain."
    text = f"The best step in c, from {step.before.c:.2g} to {step.after.c:.2g} in {step.year}"
    if evidence.verdict == "none" or "c" not in evidence.steps.contenders:
        text += ", is not supported by the data. It"
    else:
        text += ","
    if (cv := past.needed_cv) is None:
        return f"{text} runs against selection, which pushed the other way."
    doubt = ", which is implausibly large" * (cv > _USUAL_CV)
    return (
        f"{text} would have needed a genetic CV of {cv:.2g}{doubt}. A step never proves evolution."
    )


def method_notes(evidence: Evidence) -> list[str]:
    null, years = evidence.null, evidence.pairs.years.tolist()
    gaps = [span_text(a + 1, b - 1) for a, b in pairwise(years) if b - a > 1]
    return [
        *[f"There are no pairs for {', '.join(gaps)}; the tests allow for that."] * bool(gaps),
        "Drift lets productivity wander from year to year. Runs of good and bad years look the "
        "same, and these data cannot tell the two apart.",
        f"The p of the step is the share of {null.largest.size:,} series with no change "
        f"(σ = {null.sigma:.2f}, ρ = {null.rho:.2f}) that show as large a step in any parameter. "
        f"A parameter is named only if its evidence leads the next by {LEAD:g}.",
    ]


def smooth_cautions(evidence: Evidence) -> list[Caution]:
    if (span := evidence.smooth_years) is None:
        return []
    text = (
        f"Within {span_text(*span)} recruitment hardly scatters, so the assessment probably "
        "imposed its own curve there. A change may be the assessment's, and not the stock's."
    )
    return [Caution("imposed_curve", text)]


def cautions(evidence: Evidence, drivers: DriverTest) -> list[Caution]:
    found = [Caution("driver_unusable", f"The driver {why}.") for why in drivers.refused[:5]]
    found += smooth_cautions(evidence)
    if evidence.null.largest.size < _FEW_DRAWS:
        found.append(Caution("few_runs", "With so few draws, chance moves p. Use 999."))
    return found
