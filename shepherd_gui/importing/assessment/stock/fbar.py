"""The ages that F̄ averages, and F in those terms."""

from itertools import combinations_with_replacement

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.totals import reported, source_of
from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.forms.schedule import Schedule
from shepherd_gui.model.problems import InputError


def define_fishing(
    schedule: Schedule,
    aligned: Aligned,
    ages: range,
    span: tuple[int, int] | None,
    findings: Findings,
) -> Floats | None:
    """Make F the mean over the ages of F̄, if they are known. Returns F in each year.

    `ages` and `span` are as the tables name them.
    """
    if not schedule.fishing:
        findings.idle["fbar"] = "no table gives F"
        return None
    by_year, shift = aligned.tables.get("fishing"), aligned.ages[0] - ages[0]
    selectivity = np.array(schedule.selectivity)
    if span is None:
        findings.warnings.append(
            f"F = {schedule.fishing:.4g} is that of the most fished age, "
            f"{ages[selectivity.argmax()]}. "
            "To work in the assessment's F̄, give the ages that it averages (--fbar)."
        )
        return None if by_year is None else by_year[:, selectivity.argmax()]
    if not (span[0] in ages and span[1] in ages):
        raise InputError(
            f"the ages of F̄, {span[0]} to {span[1]}, must lie within the stock's, {ages[0]} to "
            f"{ages[-1]} (--fbar)"
        )
    columns = slice(span[0] - ages[0], span[1] - ages[0] + 1)
    if (scale := selectivity[columns].mean()) == 0:
        raise InputError(
            f"ages {span[0]} to {span[1]} are not fished, so they cannot be those of F̄ (--fbar)"
        )
    schedule.fishing *= float(scale)
    schedule.fishing_ages = span[0] + shift, span[1] + shift
    schedule.columns["selectivity"] = (selectivity / scale).tolist()
    findings.account.append(
        f"F is F̄, the mean over ages {span[0]} to {span[1]}: {schedule.fishing:.4g} now."
    )
    return None if by_year is None else by_year[:, columns].mean(axis=1)


def summarised_ages(
    aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> tuple[int, int] | None:
    """The ages whose mean F reproduces the summary's F̄."""
    stated, by_year = reported(chosen, "fbar", aligned.years), aligned.tables.get("fishing")
    if stated is None or by_year is None:
        return None
    known, first = np.isfinite(stated + by_year.sum(axis=1)), aligned.ages[0]
    content, name = chosen["summary"].content, source_of(chosen, "fbar")
    spans = list(combinations_with_replacement(aligned.ages, 2))
    if headed := [span for span in spans if content and span == content.fbar_ages]:
        findings.account.append(f"The ages of F̄ come from {name}.")
        return headed[0]
    if not stated[known].any():
        return None
    totals = np.column_stack([np.zeros(known.sum()), by_year[known].cumsum(axis=1)])

    def misfit(span: tuple[int, int]) -> float:
        means = (totals[:, span[1] - first + 1] - totals[:, span[0] - first]) / (
            span[1] - span[0] + 1
        )
        return float(abs(means - stated[known]).mean() / stated[known].mean())

    # Of equally good ranges, the widest: neighbouring ages often share one F.
    best = min(spans, key=lambda span: (round(misfit(span), 6), span[0] - span[1]))
    if misfit(best) > 0.02:
        findings.warnings.append(f"No range of ages reproduces the F̄ of {name}.")
        return None
    findings.account.append(f"The ages of F̄ come from {name}.")
    return best
