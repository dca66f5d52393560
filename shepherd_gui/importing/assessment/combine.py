"""One stock from the tables of its assessment."""

from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned, align, known_ages
from shepherd_gui.importing.assessment.check import check
from shepherd_gui.importing.assessment.history import add_history, reported, source_of
from shepherd_gui.importing.assessment.landings import (
    LANDINGS_ROLES,
    recognise_landings,
    with_landings,
)
from shepherd_gui.importing.assessment.last_catch import up_to_last_catch, up_to_year
from shepherd_gui.importing.assessment.roles import ROLES, role_by_name
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted, choose
from shepherd_gui.importing.assessment.typed import TYPED, typed_table
from shepherd_gui.importing.assessment.units import in_stated_units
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
    "mortality": (
        "a table of M by age (natmor.txt, nm.dat, natmort.csv), or M typed in (--natural-mortality)"
    ),
    "maturity": (
        "a table of the share mature by age (matprop.txt, mo.dat, maturity.csv), or the shares "
        "typed in (--maturity)"
    ),
    "weight": (
        "a table of weight by age (west.txt, sw.dat, wstock.csv), or the catch weights given "
        "that role"
    ),
}


def combine(
    entries: list[Sorted], whole: bool, options: ImportOptions, findings: Findings
) -> list[Sorted]:
    """A `whole` assessment makes a model only if it has every table that is needed.

    Returns the tables that were used, with those that were typed.
    """
    recognise_landings(entries, findings)
    typed = [role for role, option in TYPED.items() if getattr(options, option)]
    chosen = choose([entry for entry in entries if entry.role not in typed], findings)
    for role in typed:
        given = (known_ages(d) for r in BY_AGE if r in chosen and (d := chosen[r].data))
        ages = next(filter(None, given), range(0))
        table, content = typed_table(role, getattr(options, TYPED[role]), ages)
        chosen[role] = Sorted(table.name, table, role, content, by_user=True)
        for entry in entries:
            if entry.role == role:
                entry.remark, entry.doubt = "passed over for what you typed", ""
    entries = [*entries, *(chosen[role] for role in typed)]
    _make_stock(entries, chosen, whole, options, findings)
    return [entry for entry in entries if entry.used]


def _make_stock(
    entries: list[Sorted],
    chosen: dict[str, Sorted],
    whole: bool,
    options: ImportOptions,
    findings: Findings,
) -> None:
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
        plus_group = numbers.plus_group or not chosen["numbers"].is_stated
        from_numbers(replace(numbers, plus_group=plus_group), options, findings)
        findings.idle |= dict.fromkeys(("fbar", "recent_years", "last_year"), "only N was read")
        return
    aligned = align(chosen, findings)
    if options.last_year is None:
        aligned = up_to_last_catch(aligned, chosen, findings)
    else:
        aligned = up_to_year(aligned, options.last_year, findings)
    aligned, units = in_stated_units(with_landings(aligned, chosen, findings), chosen, findings)
    _build(aligned, units, chosen, options, findings)
    if "history" in findings.parts:
        findings.parts["history"]["doubts"] = findings.doubts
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
            findings.doubt(
                "stand_in_weights",
                f"No table gives stock weights, so {chosen[stand_in].name} stands in for them. "
                "Import the stock weights, or give that table their role.",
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
            text = (
                f"{entry.name} {verdict} {entry.doubt}. Give it another role if that is wrong "
                "(--file ROLE=NAME)."
            )
            # A name that clearly says so outweighs a careless title or type code.
            unnamed = role_by_name(entry.name) != entry.role
            if unnamed and entry.role in BY_AGE and entry in chosen.values():
                findings.doubt("doubtful_role", text)
            else:
                findings.warnings.append(text)
        if entry in chosen.values():
            said += [f"{entry.table.name}: {note}" for note in entry.notes.account]
            findings.warnings += [f"{entry.table.name} {note}" for note in entry.notes.warnings]
            entry.notes.warnings.clear()
    findings.account[:0] = said


def _build(
    aligned: Aligned,
    units: dict[str, str],
    chosen: dict[str, Sorted],
    options: ImportOptions,
    findings: Findings,
) -> None:
    summarised = _summarised_ages(aligned, chosen, findings)
    check(aligned, chosen, summarised, findings)
    span, named = options.fbar or summarised, aligned.ages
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
    mean_fishing = _define_fishing(schedule, aligned, named, span, findings)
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


def _define_fishing(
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


def _summarised_ages(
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
