"""One stock with yearly steps from the Report.sso of Stock Synthesis 3.30.

M is that of the fish present, and F the rest of their mortality, so that numbers follow from the
two. Maturity and catch weights are then those that give the run's own spawning output and catch.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.importing.assessment.alignment import NOT_A_WEIGHT
from shepherd_gui.importing.formats.ss_report import Report
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.native.stock import NativeStock
from shepherd_gui.importing.native.synthesis_run import Run, number
from shepherd_gui.importing.native.yields import catch_tables, ratio, weight_and_maturity
from shepherd_gui.model.problems import InputError

_GROUPS = 0, 1  # the axes of areas and morphs
_SAME = 1e-3  # a relative gap that is only the report's rounding
_RECENT_YEARS = 5


@dataclass
class _Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def claims(name: str, head: bytes) -> bool:
    """The other outputs of a run start as the report does."""
    name, head = name.lower(), head.replace(b"\0", b"")
    if name.endswith(".sso") and "report" in name:
        return not re.search(r"comp.?report|forecast.report|cumreport", name)
    return bool(re.search(rb"V\d\.\d\d", head[:400])) and b"Convergence_Level" in head


def read(path: Path, task: Task) -> list[Table]:
    report = Report(path, task)
    if report.version != "3.30":
        raise InputError(
            f"is a report of Stock Synthesis {report.version}, and Shepherd reads those of 3.30; "
            "convert the model with ss_trans, run it, and import the new Report.sso"
            if report.version
            else "does not start as a report of Stock Synthesis does; import the Report.sso that "
            "version 3.30 wrote"
        )
    # Every run's report has one name, so it is the folder that tells them apart.
    name = path.resolve().parent.name if path.stem.lower() == "report" else path.stem
    with np.errstate(all="ignore"):  # what overflows is refused as a missing value
        return _stock(Run(report), name or path.stem).tables(path.name)


def _stock(run: Run, name: str) -> NativeStock:
    catches, remarks = run.catches(), _Remarks()
    _describe(run, catches.fleets, remarks)
    natural, fishing = run.mortalities(catches.dead)
    present = run.numbers.sum(axis=_GROUPS)
    spared = (run.numbers * np.exp(-natural)).sum(axis=_GROUPS)
    left = (run.numbers * np.exp(-natural - fishing)).sum(axis=_GROUPS)
    seasonal = np.log(ratio(spared, left, 1.0))
    tables = {
        "numbers": present[:, 0].copy(),
        "fishing": seasonal.sum(axis=1),
        "mortality": np.log(ratio(present, spared, 1.0)).sum(axis=1),
    }
    first_age = 0 if present[..., 0].any() else 1
    recruits = run.stated("recruit_0").sum(axis=1)
    if first_age:
        remarks.notes.append("Recruits settle in the year after spawning, so ages start at 1.")
    else:
        _settle(tables, recruits, remarks)
    weight, is_biomass = _spawning(run, natural + fishing, seasonal, tables, remarks)
    share = ratio(catches.kept, catches.dead.sum(axis=(*_GROUPS, 3)), 1.0)
    tables |= catch_tables(tables, catches.weight, catches.landed_weight, share, weight)
    stated = {
        "stock": run.stated("spawnbio").sum(axis=1),
        "catch": run.stated(r"dead\(b\):_\d+").sum(axis=1),
    }
    if not first_age:
        stated["recruits"] = recruits
    if "landed_share" in tables:
        stated["landings"] = run.stated(r"retain\(b\):_\d+").sum(axis=1)
        remarks.notes.append(
            "The catch is landings and dead discards. Each fleet's weights at age are scaled to "
            "the report's totals of the two."
        )
    years = _data_years(run, remarks)
    kept = np.s_[: len(years), first_age:]
    _warn_of_assumed_recruits(run, years, remarks)
    landings = catches.landed_weight if catches.landed_weight.any() else catches.weight
    fbar_ages = _fbar_ages(run, landings[: len(years)], first_age, remarks)
    return NativeStock(
        "a Stock Synthesis report",
        name,
        {role: AgeByYear(years[0], first_age, values[kept]) for role, values in tables.items()},
        {key: dict(zip(years, values.tolist(), strict=False)) for key, values in stated.items()},
        fbar_ages=fbar_ages,
        units={"numbers": "thousands", "weight": "kg" if is_biomass else NOT_A_WEIGHT},
        stock_sd=_stock_sd(run, years[-1]),
        notes=tuple(remarks.notes),
        warnings=tuple(remarks.warnings),
    )


def _describe(run: Run, fleets: int, remarks: _Remarks) -> None:
    sexes, patterns = np.unique(run.sexes).size, np.unique(run.patterns).size
    counts = {
        "fleets": fleets,
        "sexes": sexes,
        "areas": run.shape[0],
        "growth patterns": patterns,
        "platoons or settlements": run.shape[1] // (sexes * patterns),
        "seasons": run.shape[3],
    }
    if combined := [f"{count} {name}" for name, count in counts.items() if count > 1]:
        remarks.notes.append(
            f"Combined into one stock: {', '.join(combined)}. Numbers and catches are sums; rates "
            "and weights are those of all the fish of an age together."
        )
    remarks.notes.append("The virgin, initial and forecast rows are not data, and are left out.")
    if abs((length := run.durations.sum()) - 1) > 0.01:
        remarks.warnings.append(
            f"This model's years last {12 * length:.3g} months, so every year, age and rate here "
            "counts in steps of that length."
        )


def _data_years(run: Run, remarks: _Remarks) -> range:
    last = (run.defined("Retro_year") or [np.nan])[0]
    if not run.years[0] < last < run.years[-1]:
        return run.years
    remarks.notes.append(f"This retrospective run fits no data after {last:.0f}, so it ends there.")
    return range(run.years[0], round(last) + 1)


def _settle(tables: dict[str, Floats], recruits: Floats, remarks: _Remarks) -> None:
    """Age 0 is the recruits as they settle, which need not be on the first of January."""
    numbers = tables["numbers"]
    if not (recruits > 0).all() or np.allclose(numbers[:, 0], recruits, rtol=_SAME, atol=0):
        return
    numbers[:, 0] = recruits
    natural = np.log(ratio(recruits[:-1], numbers[1:, 1], 1.0)) - tables["fishing"][:-1, 0]
    tables["mortality"][:, 0] = np.append(natural, natural[-1]).clip(0)
    remarks.notes.append(
        "Recruits settle during the year. Age 0 is their number then, and its M is that of the "
        "rest of the year."
    )


def _spawning(
    run: Run, total: Floats, seasonal: Floats, tables: dict[str, Floats], remarks: _Remarks
) -> tuple[Floats, bool]:
    """Adds the tables of spawning. Returns body weights, and whether the output is a biomass."""
    by_season = run.stated("spawnbio")
    season, stated = int(by_season.sum(axis=0).argmax()), by_season.sum(axis=1)
    if not (stated > 0).any():
        raise run.section("TIME_SERIES").damaged("has no spawning output")
    numbers, total = run.numbers[..., season, :], total[..., season, :]
    fecundity, weights = run.fecundity()[..., 0, :], run.weights()[..., season, :]
    is_biomass = _is_biomass(run, fecundity, weights)

    def spawned(part: float) -> tuple[Floats, str]:
        return _output(run, numbers * np.exp(-part * total), fecundity, weights, stated)

    part = min(
        _parts_of_season(run, season),
        key=lambda part: abs(ratio(spawned(part)[0].sum(axis=1), stated, 1.0) - 1).mean(),
    )
    output, how = spawned(part)
    time = (run.durations[:season].sum() + part * run.durations[season]) / run.durations.sum()
    time = min(time, 1.0)
    before = seasonal[:, :season].sum(axis=1) + part * seasonal[:, season]
    tables["fishing_before"] = ratio(before, tables["fishing"], time).clip(0, 1)
    tables["natural_before"] = np.full(before.shape, time)
    spawners = tables["numbers"] * np.exp(-before - time * tables["mortality"])
    biomass = (numbers * weights).sum(axis=_GROUPS)
    weight = ratio(biomass, numbers.sum(axis=_GROUPS), weights.mean(axis=_GROUPS))
    tables |= weight_and_maturity(ratio(output, spawners), weight)
    remarks.notes.append(
        f"Spawning is in month {1 + 12 * time:.3g}. Maturity is the spawning output of an age "
        f"over the weight of all its fish{', males included' * bool((run.sexes == 2).any())}.{how}"
    )
    if not is_biomass:
        remarks.warnings.append(
            "This run's spawning output is not in step with body weight, so it is taken to be "
            "eggs or the like. The spawning stock and its reference points are in that unit, and "
            "catches in tonnes."
        )
    return weight, is_biomass


def _parts_of_season(run: Run, season: int) -> list[float]:
    """How much of the season may pass before spawning. Releases count it in different ways."""
    length = run.durations[season]
    months = np.array(run.defined("Spawn_month")[:1] or np.arange(1, 13, 0.5))
    within = (months - 1) / 12 - run.durations[:season].sum()
    times = np.concatenate([within, run.defined("Spawn_timing_in_season")[:1]])
    return [part for part in (times / length).tolist() if 0 <= part < np.inf] or [0.0]


def _output(
    run: Run, spawners: Floats, fecundity: Floats, weights: Floats, stated: Floats
) -> tuple[Floats, str]:
    """By year and age. Two settings that scale it are not in the report, but show in its totals."""
    output = (spawners * fecundity).sum(axis=_GROUPS)
    males = (spawners * weights)[:, run.sexes == 2].sum(axis=_GROUPS)
    if np.allclose(output.sum(axis=1), stated, rtol=_SAME, atol=0):
        return output, ""
    if males.any():
        share = float(np.median(ratio(stated - output.sum(axis=1), males.sum(axis=1))))
        mended, how = output + share * males, f" It counts {share:.3g} of the males' weight."
    else:
        share = float(np.median(ratio(stated, output.sum(axis=1))))
        mended, how = output * share, f" It counts {share:.3g} of the fish as females."
    fits = 0 < share < 1 + _SAME and np.allclose(mended.sum(axis=1), stated, rtol=1e-4, atol=0)
    return (mended, how) if fits else (output, "")


def _is_biomass(run: Run, fecundity: Floats, weights: Floats) -> bool:
    if not 0.3 < np.median(ratio(fecundity, weights).max(axis=(*_GROUPS, 3))) < 2:
        return False
    section = run.report.section("BIOLOGY")
    if not section or any(run.defined("Empirical_wt_at_age(0,1)")):
        return True
    columns = section.columns("GP") or section.columns("Bin")
    places = [i for i, name in enumerate(columns) if name.startswith(("wt_", "fec"))]
    if len(places) < 2:
        return True
    # The females' weight at length comes first, and their fecundity last.
    rows = (row for row in section.rows(columns[0]) if len(row) == len(columns))
    return all(row[places[0]] == row[places[-1]] for row in rows)


def _fbar_ages(run: Run, catch: Floats, first_age: int, remarks: _Remarks) -> tuple[int, int]:
    """The report's own F is never passed on: it is weighted, apical or relative to a target."""
    recent = catch[catch.any(axis=1)][-_RECENT_YEARS:].sum(axis=0)
    section = run.report.section("DERIVED_QUANTITIES")
    basis = " ".join(" ".join(words) for words in section.lines(8)) if section else ""
    if stated := re.search(r"for_ages_([0-9]{1,3})_([0-9]{1,3})", basis):
        low, high = max(int(stated[1]), first_age), min(int(stated[2]), recent.size - 1)
        if recent[low : high + 1].any():
            remarks.notes.append(
                f"F̄ is the plain mean over ages {low} to {high}, for which the report gives its "
                "F. That F may be weighted by numbers, or relative to a target."
            )
            return low, high
    if not 0 < recent.sum() < np.inf:
        raise run.section("CATCH_AT_AGE").damaged("has no catch that weighs anything")
    low, high = np.searchsorted(recent.cumsum() / recent.sum(), [0.25, 0.75]).tolist()
    remarks.notes.append(
        f"The report names no ages for F̄, so they are {low} to {high}, which give the middle half "
        "of the recent landings by weight (--fbar). The report's own F is defined otherwise."
    )
    return low, high


def _stock_sd(run: Run, year: int) -> dict[int, float]:
    section = run.report.section("DERIVED_QUANTITIES")
    for words in section.lines() if section else ():
        if words[0] in (f"SSB_{year}", f"SPB_{year}") and len(words) > 2:
            value, sd = number(words[1]), number(words[2])
            return {year: sd / value} if 0 < sd < 10 * value < np.inf else {}
    return {}


def _warn_of_assumed_recruits(run: Run, years: range, remarks: _Remarks) -> None:
    """Outside its main period, a run takes recruits mostly or wholly from its own curve."""
    section = run.report.section("SPAWN_RECRUIT")
    lines = section.lines(len(run.years) + 200) if section else ()
    main = [year for words in lines if "Main" in words and (year := number(words[0])) in years]
    if main and (assumed := len(years) - len(main)) > len(years) / 5:
        remarks.warnings.append(
            f"Recruitment is freely estimated only for {main[0]:.0f} to {main[-1]:.0f}. In the "
            f"other {assumed} years it leans on the run's own curve, so a curve fitted to all "
            "years looks surer than it is. Fit it to those years (advice --from-year)."
        )
