"""The results of ASAP 3, from the .rdat file of a run."""

import re
from pathlib import Path

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import decode, read_bytes
from shepherd_gui.importing.assessment.alignment import NOT_A_WEIGHT
from shepherd_gui.importing.formats.foreign import foreign_format
from shepherd_gui.importing.formats.limits import MAX_TABLE_BYTES
from shepherd_gui.importing.formats.r_source import Value, parse
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.native.stock import NativeStock
from shepherd_gui.importing.native.yields import catch_tables, ratio, weight_and_maturity
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError

_MOST_YEARS, _MOST_FLEETS = 2000, 200
_WEIGHTINGS = {2: "numbers", 3: "biomass"}  # of Freport.wtopt; 1 is the plain mean


def claims(name: str, head: bytes) -> bool:
    written = re.match(rb"\W{0,8}This file written with ADMB2R", head)
    return name.lower().endswith(".rdat") or bool(written)


def read(path: Path, task: Task) -> list[Table]:
    data = read_bytes(path, MAX_TABLE_BYTES)
    if refusal := foreign_format("", data):
        raise InputError(refusal)
    results = parse(decode(data)[0], task)
    _check_program(results)
    with np.errstate(all="ignore"):  # what overflows is refused as a missing value
        return _stock(_Run(results), path.stem).tables(path.name)


def _check_program(results: Value) -> None:
    if results.get("t.series").items:
        raise InputError(
            "holds the results of the Beaufort Assessment Model (BAM), not of ASAP; in R, save "
            "its t.series with write.csv, and import the years, SSB and recruits from that"
        )
    if not (results.get("parms").items and results.get("WAA.mats").items):
        raise InputError(
            "is not the .rdat file of an ASAP 3 run, as it has no parms or no WAA.mats"
        )


class _Run:
    """The items of the results, each checked as it is fetched."""

    def __init__(self, results: Value) -> None:
        self._results = results
        first = self.whole("parms", "styr", 0, 9999)
        self.years = range(first, self.whole("parms", "endyr", first, first + _MOST_YEARS) + 1)
        self.ages = self.whole("parms", "nages", 2, MAX_CLASSES)
        self.fleets = self.whole("parms", "nfleets", 1, _MOST_FLEETS)

    def number(self, group: str, name: str, low: float, high: float) -> float:
        numbers = self._results.get(group, name).numbers
        if numbers.size != 1 or not low <= numbers[0] <= high:
            raise InputError(f"is damaged: {group}${name} is not a number from {low} to {high}")
        return float(numbers[0])

    def whole(self, group: str, name: str, low: int, high: int) -> int:
        return round(self.number(group, name, low, high))

    def at_age(self, *path: str) -> Floats:
        value, shape = self._results.get(*path), (len(self.years), self.ages)
        name = "$".join(path)
        if self._shape(value) != shape or value.numbers.size != shape[0] * shape[1]:
            raise InputError(f"has no {name} of {shape[0]} years by {shape[1]} ages")
        if not (np.isfinite(value.numbers) & (value.numbers >= 0)).all():
            raise InputError(f"has missing or negative values in {name}; did the run converge?")
        return value.numbers.reshape(shape, order="F")

    def by_year(self, *names: str) -> dict[int, float]:
        """Summed over the names and the fleets. Empty if one of them is not there."""
        total, count = np.zeros(len(self.years)), len(self.years)
        for value in map(self._results.get, names):
            if value.numbers.size not in (count, count * self.fleets):
                return {}
            by_fleet = self._shape(value) == (self.fleets, count)
            total += value.numbers.reshape(count, -1, order="C" if by_fleet else "F").sum(axis=1)
        return dict(zip(self.years, total.tolist(), strict=True))

    @staticmethod
    def _shape(value: Value) -> tuple[float, ...]:
        return tuple(value.attributes.get("dim", Value()).numbers[:3].tolist())


def _stock(run: _Run, name: str) -> NativeStock:
    tables = {
        "numbers": run.at_age("N.age"),
        "fishing": run.at_age("F.age"),
        "mortality": run.at_age("M.age"),
    }
    weight, maturity = run.at_age("WAA.mats", "WAA.ssb"), run.at_age("maturity")
    notes = ["ASAP counts ages from 1, whatever the true age of its recruits."]
    warnings = []
    if in_eggs := run.whole("options", "isfecund", 0, 1):
        tables |= weight_and_maturity(maturity, weight)
        warnings.append(
            "This run gives fecundity in place of maturity, so the spawning stock is in its unit "
            "of fecundity, not a weight."
        )
    else:
        tables |= {"weight": weight, "maturity": maturity}
    before = np.full(weight.shape, run.number("options", "frac.yr.spawn", 0, 1))
    tables |= {"fishing_before": before, "natural_before": before} | _catches(run, tables)
    discards = "landed_share" in tables
    if run.fleets > 1 or discards:
        fleets = f"{run.fleets} fleets" if run.fleets > 1 else "one fleet"
        notes.append(
            f"F is the sum over {fleets}{', landings and dead discards together' * discards}, "
            "and catch weights are means over the fish caught."
        )
    notes.append("Catches are those that ASAP fitted, which differ a little from those reported.")
    by_year = {
        "stock": run.by_year("SSB"),
        "catch": run.by_year("catch.pred", "discard.pred"),
        "landings": run.by_year("catch.pred") if discards else {},
    }
    youngest = run.whole("options", "Freport.agemin", 1, run.ages)
    ages = youngest, run.whole("options", "Freport.agemax", youngest, run.ages)
    if weighting := _WEIGHTINGS.get(run.whole("options", "Freport.wtopt", 1, 3)):
        warnings.append(
            f"ASAP's own F for ages {ages[0]} to {ages[1]} is weighted by {weighting}. F̄ here is "
            "their plain mean, so the two differ."
        )
    else:
        by_year["fbar"] = run.by_year("F.report")
    return NativeStock(
        "ASAP's results",
        name,
        {role: AgeByYear(run.years[0], 1, values) for role, values in tables.items()},
        {key: values for key, values in by_year.items() if values},
        fbar_ages=ages,
        units={"weight": NOT_A_WEIGHT} if in_eggs else {},
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _catches(run: _Run, tables: dict[str, Floats]) -> dict[str, Floats]:
    total = tables["fishing"] + tables["mortality"]
    exposed = tables["numbers"] * ratio(-np.expm1(-total), total)
    kept, lost, landings, discards = np.zeros((4, *total.shape))
    for fleet in range(1, run.fleets + 1):
        directed = run.at_age("fleet.FAA", f"FAA.directed.fleet{fleet}")
        discarded = run.at_age("fleet.FAA", f"FAA.discarded.fleet{fleet}")
        kept += directed
        lost += discarded
        landings += exposed * directed * run.at_age("WAA.mats", f"WAA.catch.fleet{fleet}")
        discards += exposed * discarded * run.at_age("WAA.mats", f"WAA.discard.fleet{fleet}")
    share, uncaught = ratio(kept, kept + lost, 1.0), run.at_age("WAA.mats", "WAA.catch.all")
    return catch_tables(tables, landings + discards, landings, share, uncaught)
