"""One stock from the tables of its assessment."""

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned, align
from shepherd_gui.importing.assessment.history import add_history, reported, units
from shepherd_gui.importing.assessment.landings import (
    LANDINGS_ROLES,
    recognise_landings,
    with_landings,
)
from shepherd_gui.importing.assessment.last_catch import up_to_last_catch
from shepherd_gui.importing.assessment.roles import ROLES, role_by_name
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted, choose
from shepherd_gui.importing.findings import Findings, ages_text, listed
from shepherd_gui.importing.formats.foreign import foreign_format
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.forms.numbers_at_age import (
    CATCH_WARNING,
    cohort_survival,
    from_numbers,
    observed_numbers,
)
from shepherd_gui.importing.forms.schedule import Schedule, finish
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.problems import InputError

# What a stock needs, and what would serve.
_NEEDED = {
    "numbers": (
        "the assessment's estimated numbers at age by year (n.txt, natage.csv, SAM's ntable), or "
        "a summary with SSB and recruits"
    ),
    "fishing": "its estimated F at age by year (f.txt, fatage.csv, SAM's faytable)",
    "mortality": "a table of M by age (natmor.txt, nm.dat, natmort.csv)",
    "maturity": "a table of the share mature by age (matprop.txt, mo.dat, maturity.csv)",
    "weight": (
        "a table of weight by age (west.txt, sw.dat, wstock.csv), or the catch weights given "
        "that role"
    ),
}


def combine(entries: list[Sorted], whole: bool, options: ImportOptions, findings: Findings) -> None:
    """A `whole` assessment makes a model only if it has every table that is needed."""
    recognise_landings(entries, findings)
    chosen = choose(entries, findings)
    _check_unread(entries, chosen, findings)
    _substitute(chosen, whole and not options.partial, findings)
    _account_for(entries, chosen, findings)
    summary = chosen["summary"].content if "summary" in chosen else None
    summarised = summary and {"stock", "recruits"} <= summary.series.keys() and "fishing" in chosen
    findings.missing = [
        r for r in _NEEDED if r not in chosen and not (r == "numbers" and summarised)
    ]
    lacks = [
        f"No table gives {ROLES[role]}. What would serve: {_NEEDED[role]}."
        for role in findings.missing
    ]
    if not chosen.keys() & {"numbers", "mortality"} or (whole and lacks and not options.partial):
        if chosen.keys() == {"catch"}:
            findings.warnings.append(CATCH_WARNING)
        unread = (entry for entry in entries if entry.content is None and not entry.role)
        findings.warnings += lacks + [f"{entry.name} was {entry.remark}." for entry in unread][:8]
        if chosen.keys() & {"numbers", "mortality"}:
            findings.warnings.append(
                "Nothing was imported. You can go on with placeholders instead (--partial)."
            )
        return
    for role, entry in chosen.items():
        entry.used |= role in (*BY_AGE, "summary", "catch_total")
    if chosen.keys() & set(BY_AGE) == {"numbers"} and (numbers := chosen["numbers"].data):
        from_numbers(replace(numbers, plus_group=True), options, findings)
        return
    aligned = up_to_last_catch(align(chosen, findings), chosen, findings)
    aligned = with_landings(aligned, chosen, findings)
    if options.recruit_age is not None:
        aligned = replace(
            aligned, ages=range(options.recruit_age, options.recruit_age + len(aligned.ages))
        )
    _build(aligned, chosen, options, findings)
    findings.warnings += lacks


def _check_unread(entries: list[Sorted], chosen: dict[str, Sorted], findings: Findings) -> None:
    """A damaged table must not be quietly replaced by a default."""
    for entry in entries:
        if entry.content is None and not entry.role:
            role = role_by_name(entry.name)
            if role in BY_AGE and role not in chosen and not foreign_format(entry.name):
                raise InputError(
                    f"{entry.name} was {entry.remark}. Mend it, or leave it out (--file "
                    "ignore=NAME)."
                )
            role = "summary" if "summary" in entry.name.lower() else role
            if role in ("summary", *LANDINGS_ROLES) and role not in chosen:
                findings.warnings.append(f"{entry.name} was {entry.remark}.")


def _substitute(chosen: dict[str, Sorted], strict: bool, findings: Findings) -> None:
    for stand_in in () if strict else ("catch_weight", "landings_weight"):
        if "weight" not in chosen and stand_in in chosen:
            chosen["weight"] = chosen[stand_in]
            findings.warnings.append(
                f"No table gives stock weights, so {chosen[stand_in].name} stands in for them."
            )


def _account_for(entries: list[Sorted], chosen: dict[str, Sorted], findings: Findings) -> None:
    said = []
    for entry in entries:
        said.append(f"{entry.name}: {entry.description}.")
        if len(entries) == 1 and entry.data:
            last = (f"{value:.4g}" for value in entry.data.values[-1])
            said.append(f"Its last row: {listed(last, 20)}.")
        if entry.doubt:
            verdict = (
                f"is read as {entry.description.partition(',')[0]}, but"
                if entry.role
                else "is not used:"
            )
            findings.warnings.append(
                f"{entry.name} {verdict} {entry.doubt}. Give it another role if that is wrong "
                "(--file ROLE=NAME)."
            )
        if entry in chosen.values():
            said += [f"{entry.table.name}: {note}" for note in entry.notes.account]
            findings.warnings += [f"{entry.table.name} {note}" for note in entry.notes.warnings]
            entry.notes.warnings.clear()
    findings.account[:0] = said


def _build(
    aligned: Aligned, chosen: dict[str, Sorted], options: ImportOptions, findings: Findings
) -> None:
    tables, rows, first_age = aligned.tables, aligned.recent(options.recent_years), aligned.ages[0]
    recent = {role: aligned.mean(role, rows) for role in tables}
    if len(aligned.years) > 1:
        findings.account.append(
            "Rates, weights and maturity are means of "
            f"{listed(aligned.years[row] for row in rows)}, "
            "the last years that have them all (--recent-years)."
        )
    _name_stand_ins(aligned, rows, recent, findings)
    schedule = _mortality(aligned, recent, options, findings)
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
    schedule.extra["units"] = units(aligned, chosen)
    mean_fishing = _define_fishing(schedule, aligned, chosen, options, findings)
    if "numbers" in tables:
        findings.parts["observed"] = observed_numbers(_numbers(aligned))
    findings.lacking += [lack for lack in ("weight", "maturity") if lack not in tables]
    if {"weight", "maturity"} <= tables.keys():
        findings.account.append("Fecundity is maturity × weight, so X is the spawning biomass.")
        if "numbers" not in findings.missing:
            add_history(aligned, rows, chosen, mean_fishing, findings)
    if "stock_recruit" in findings.parts:
        schedule.extra["r"] = 1.0
    finish(schedule, options, findings)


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
    aligned: Aligned, recent: dict[str, Floats], options: ImportOptions, findings: Findings
) -> Schedule:
    """Natural survival and fishing kept apart, from whichever two of N, M and F there are."""
    tables, plus_group = aligned.tables, _has_plus_group(aligned, options, findings)
    natural, fishing = recent.get("mortality"), recent.get("fishing")
    if natural is None or (fishing is None and "numbers" in tables):
        observed = np.array(cohort_survival(_numbers(aligned), plus_group, findings))
        observed[-1] = observed[-2]
        total = -np.log(np.maximum(observed, 1e-12))
        if natural is not None:
            fishing = np.maximum(total - natural, 0)
            findings.warnings.append(
                "F is inferred from the decline of cohorts over all years, so it is not F now."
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


def _has_plus_group(aligned: Aligned, options: ImportOptions, findings: Findings) -> bool:
    """It is the convention, unless N, F and M show exactly that there is none."""
    tables, plus_group = aligned.tables, options.plus_group is not False
    if {"numbers", "fishing", "mortality"} <= tables.keys() and min(tables["numbers"].shape) > 2:
        survivors = (tables["numbers"] * np.exp(-tables["fishing"] - tables["mortality"]))[:-1]
        later = tables["numbers"][1:]

        def misfit(expected: Floats, found: Floats) -> float:
            both = (expected > 0) & (found > 0)
            return (
                float(np.median(abs(np.log(found[both] / expected[both]))))
                if both.any()
                else np.nan
            )

        if misfit(survivors[:, :-2], later[:, 1:-1]) > 0.2:
            findings.warnings.append(
                "The numbers do not dwindle at the rate that F and M give. Are all three from "
                "one assessment?"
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


def _define_fishing(
    schedule: Schedule,
    aligned: Aligned,
    chosen: dict[str, Sorted],
    options: ImportOptions,
    findings: Findings,
) -> Floats | None:
    """Make F the mean over the ages of F̄, if they are known. Returns F in each year."""
    if not schedule.fishing:
        return None
    ages, by_year = aligned.ages, aligned.tables.get("fishing")
    span = options.fbar or _summarised_ages(aligned, chosen, findings)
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
    schedule.fishing, schedule.fishing_ages = schedule.fishing * float(scale), span
    schedule.columns["selectivity"] = (selectivity / scale).tolist()
    findings.account.append(
        f"F is F̄, the mean over ages {span[0]} to {span[1]}: {schedule.fishing:.4g} now."
    )
    return None if by_year is None else by_year[:, columns].mean(axis=1)


def _summarised_ages(
    aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> tuple[int, int] | None:
    """The ages whose mean F reproduces the summary's F̄."""
    stated, by_year = reported(chosen, "fbar", aligned.years), aligned.tables.get("fishing")
    if stated is None or by_year is None:
        return None
    known = np.isfinite(stated + by_year.sum(axis=1))
    if not stated[known].any():
        return None
    summary, first = chosen["summary"], aligned.ages[0]
    totals = np.column_stack([np.zeros(known.sum()), by_year[known].cumsum(axis=1)])

    def misfit(span: tuple[int, int]) -> float:
        means = (totals[:, span[1] - first + 1] - totals[:, span[0] - first]) / (
            span[1] - span[0] + 1
        )
        return float(abs(means - stated[known]).mean() / stated[known].mean())

    spans = list(combinations_with_replacement(aligned.ages, 2))
    headed = [span for span in spans if summary.content and span == summary.content.fbar_ages]
    # Of equally good ranges, the widest: neighbouring ages often share one F.
    best = min(headed or spans, key=lambda span: (round(misfit(span), 6), span[0] - span[1]))
    if misfit(best) > 0.02 and not headed:
        findings.warnings.append(f"No range of ages reproduces the F̄ of {summary.name}.")
        return None
    findings.account.append(f"The ages of F̄ come from {summary.name}.")
    return best
