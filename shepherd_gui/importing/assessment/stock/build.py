"""The life table of an assessment's recent years."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.roles import ROLES
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.stock.check import check
from shepherd_gui.importing.assessment.stock.fbar import define_fishing, summarised_ages
from shepherd_gui.importing.assessment.stock.history import add_history
from shepherd_gui.importing.findings import Findings, ages_text, listed
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.forms.numbers_at_age import (
    cohort_survival,
    observed_numbers,
)
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.problems import InputError


def build(
    aligned: Aligned,
    units: dict[str, str],
    chosen: dict[str, Sorted],
    options: ImportOptions,
    findings: Findings,
) -> None:
    summarised = summarised_ages(aligned, chosen, findings)
    span, named = options.fbar or summarised, aligned.ages
    usable = span if span and set(span) <= set(named) else None
    check(aligned, chosen, summarised or usable, findings)
    if options.recruit_age not in (None, named[0]):
        aligned = _renumbered(aligned, options.recruit_age or 0, findings)
    tables, rows, first_age = aligned.tables, aligned.recent(options.recent_years), aligned.ages[0]
    recent = {role: aligned.mean(role, rows) for role in tables}
    if len(aligned.years) > 1:
        findings.account.append(
            "Rates, weights and maturity are means of "
            f"{listed(aligned.years[row] for row in rows)}, "
            "the last years that have them all (--recent-years)."
        )
    _name_stand_ins(aligned, rows, recent, findings)
    schedule = _mortality(
        aligned, recent, _has_plus_group(aligned, chosen, options, findings), findings
    )
    schedule.columns |= {
        role: recent[role].tolist()
        for role in ("weight", "maturity", "catch_weight", "landed_share", "landings_weight")
        if role in recent
    }
    fecundity = np.ones(schedule.classes) * recent.get("weight", 1.0) * recent.get("maturity", 1.0)
    if first_age == 0 and "maturity" in recent and fecundity[0]:
        findings.warnings.append(
            "Age 0 is born of that year's spawning, so its maturity is left out."
        )
    fecundity[0] *= first_age > 0
    schedule.columns["fecundity"] = fecundity.tolist()
    schedule.columns |= {
        role: recent[role].tolist()
        for role in ("fishing_before", "natural_before")
        if role in recent
    }
    if not recent.keys() & {"fishing_before", "natural_before"}:
        findings.account.append(
            "No table gives the time of spawning, so it is the start of the year."
        )
    elif lone := next((r for r in ("fishing_before", "natural_before") if r not in recent), None):
        findings.warnings.append(f"No table gives the {ROLES[lone]}, so it is taken as 0.")
    schedule.extra["units"] = units
    mean_fishing = define_fishing(schedule, aligned, named, span, findings)
    if "numbers" in tables:
        findings.parts["observed"] = observed_numbers(_numbers(aligned))
    findings.lacking += [lack for lack in ("weight", "maturity") if lack not in tables]
    if {"weight", "maturity"} <= tables.keys():
        findings.account.append("Fecundity is maturity × weight, so X is the spawning biomass.")
        if "numbers" not in findings.missing:
            add_history(aligned, rows, chosen, mean_fishing, options.lag, findings)
    if "stock_recruit" in findings.parts:
        schedule.extra["r"] = 1.0
    finish(schedule, options, findings)


def _renumbered(aligned: Aligned, first_age: int, findings: Findings) -> Aligned:
    ages = range(first_age, first_age + len(aligned.ages))
    findings.account.append(
        f"The tables' ages {aligned.ages[0]} to {aligned.ages[-1]} are the model's {ages[0]} to "
        f"{ages[-1]}. F̄ stays the mean over the same fish."
    )
    return replace(aligned, ages=ages)


def _name_stand_ins(
    aligned: Aligned, rows: list[int], recent: dict[str, Floats], findings: Findings
) -> None:
    for role in aligned.filled:
        ages = aligned.ages_without(role, rows)
        if role == "landings_weight":  # which does not matter where nothing is landed
            ages = [age for age in ages if recent["landed_share"][aligned.ages.index(age)]]
        if values := [f"{recent[role][aligned.ages.index(age)]:.4g}" for age in ages]:
            findings.warnings.append(
                f"The years averaged give no {ROLES[role]} at {ages_text(ages)}, so the nearest "
                f"known values stand in: {listed(values)}."
            )


def _numbers(aligned: Aligned) -> AgeByYear:
    return AgeByYear(aligned.years[0], aligned.ages[0], aligned.tables["numbers"])


def _mortality(
    aligned: Aligned, recent: dict[str, Floats], plus_group: bool, findings: Findings
) -> Schedule:
    """Natural survival and fishing kept apart, from whichever two of N, M and F there are."""
    tables = aligned.tables
    natural, fishing = recent.get("mortality"), recent.get("fishing")
    if natural is None or (fishing is None and "numbers" in tables):
        observed = np.array(cohort_survival(_numbers(aligned), plus_group, findings))
        observed[-1] = observed[-2]
        total = -np.log(np.maximum(observed, 1e-12))
        if natural is not None:
            fishing = np.maximum(total - natural, 0)
            findings.doubt(
                "inferred_fishing",
                "F is inferred from the decline of cohorts over all years, so it is not F now. "
                "Import the assessment's own.",
            )
        elif fishing is not None:
            # The survival of cohorts is that of all years, so the F taken out of it must be too.
            natural = np.maximum(total - np.nanmedian(tables["fishing"], axis=0), 1e-3)
            findings.lacking.append("natural_mortality")
        else:
            natural = total
    survival = np.exp(-natural)
    survival[-1] *= plus_group
    schedule = Schedule(
        aligned.ages[0], {"survival": survival.tolist()}, real_fecundity=False, fishes_age_zero=True
    )
    schedule.includes_fishing = fishing is None and "mortality" not in tables
    if fishing is not None and fishing.max() == 0 and "fishing" in tables:
        raise InputError(
            "F is 0 in all the years averaged, so selectivity is unknown; average more "
            "(--recent-years)"
        )
    if fishing is not None and fishing.max() > 0:
        schedule.fishing = float(fishing.max())
        schedule.columns["selectivity"] = (fishing / fishing.max()).tolist()
    return schedule


def _has_plus_group(
    aligned: Aligned, chosen: dict[str, Sorted], options: ImportOptions, findings: Findings
) -> bool:
    """It is the convention, unless the format says, or N, F and M show, that there is none."""
    tables, plus_group = aligned.tables, options.plus_group is not False
    source = chosen.get("numbers") or chosen.get("fishing")
    if options.plus_group is None and source and source.is_stated and source.data:
        plus_group = source.data.plus_group
    elif {"numbers", "fishing", "mortality"} <= tables.keys() and min(tables["numbers"].shape) > 2:
        survivors = (tables["numbers"] * np.exp(-tables["fishing"] - tables["mortality"]))[:-1]
        later = tables["numbers"][1:]

        def misfit(expected: Floats, found: Floats) -> float:
            both = (expected > 0) & (found > 0)
            return (
                float(np.median(abs(np.log(found[both] / expected[both]))))
                if both.any()
                else np.nan
            )

        alone, pooled = survivors[:, -2], survivors[:, -2] + survivors[:, -1]
        if options.plus_group is None and misfit(alone, later[:, -1]) < 0.005 < 0.1 < misfit(
            pooled, later[:, -1]
        ):
            plus_group = False
    findings.account.append(
        f"The last age is {'' if plus_group else 'not '}taken as a plus group (--plus-group)."
    )
    return plus_group
