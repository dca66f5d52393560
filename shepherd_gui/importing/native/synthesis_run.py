"""A Stock Synthesis run as arrays, still by area, morph (sex, growth and platoon) and season."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import prod

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.formats.ss_report import AtAge, Report, Section
from shepherd_gui.importing.native.yields import ratio
from shepherd_gui.model.population import MAX_CLASSES
from shepherd_gui.model.problems import InputError

MAX_CELLS = 10_000_000  # areas × morphs × years × seasons × ages
_AXES = "area", "morph", "yr", "seas"
_MOST_YEARS, _MOST_MORPHS, _MOST_PERIODS = 2000, 2000, 100_000
_PREDATOR = "4"  # the type of a fleet whose kill is natural mortality


@dataclass(frozen=True)
class Catches:
    """Of all fleets. Only `dead` keeps areas, morphs and seasons; the rest are (years, ages)."""

    fleets: int
    dead: Floats  # numbers
    kept: Floats  # numbers
    weight: Floats
    landed_weight: Floats


def number(word: str) -> float:
    try:
        return float(word)
    except ValueError:  # "_" and "NA" mark what does not apply
        return np.nan


class Run:
    """Arrays are (areas, morphs, years, seasons, ages), with 1 for an axis that does not apply."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self._definitions = list(self.section("DEFINITIONS").lines(2000))
        self.durations = np.array(self.defined("Season_Durations"))
        if not (self.durations.size and ((self.durations > 0) & (self.durations < 10)).all()):
            raise self.section("DEFINITIONS").damaged("gives no Season_Durations")
        self._section = self.section("TIME_SERIES")
        self.uses_pope = "pope" in self._section.title.lower()
        self._columns = self._section.columns("Area")
        self._series = self._time_series()
        section = self.section("NUMBERS_AT_AGE")
        rows = section.at_age("Area", (*_AXES, "sex", "bio_pattern"), beg_mid="B", era="TIME")
        self._labels = {axis: np.unique(rows.keys[axis]) for axis in _AXES}
        self.shape = (*(len(labels) for labels in self._labels.values()), rows.values.shape[1])
        self.years = self._checked_years(section)
        self.numbers = self._grid(section, rows)
        morphs = np.unique(rows.keys["morph"], return_index=True)[1]
        self.sexes, self.patterns = rows.keys["sex"][morphs], rows.keys["bio_pattern"][morphs]

    def section(self, *names: str) -> Section:
        if section := self.report.section(*names):
            return section
        raise InputError(
            f"has no section {names[0]}. It is cut short, or Stock Synthesis wrote a brief report: "
            "run it again with detailed output set to 1 in starter.ss"
        )

    def defined(self, name: str) -> list[float]:
        lines = (words for words in self._definitions if words[0].rstrip(":") == name)
        return [number(word) for word in next(lines, [""])[1:]]

    def stated(self, pattern: str) -> Floats:
        """The columns of TIME_SERIES that match, summed with the areas: (years, seasons)."""
        places = [i for i, name in enumerate(self._columns) if re.fullmatch(pattern, name)]
        year, season = (self._series[:, self._columns.index(axis)] for axis in ("yr", "seas"))
        inside = np.isin(year, self._labels["yr"]) & np.isin(season, self._labels["seas"])
        at = self._place("yr", year[inside]), self._place("seas", season[inside])
        totals = np.zeros(self.shape[2:4])
        np.add.at(totals, at, np.nansum(self._series[:, places][inside], axis=1))
        return totals

    def fecundity(self) -> Floats:
        """Spawning output of a fish: (1, morphs, years, 1, ages). Males have none."""
        section = self.section("AGE_SELEX")
        rows = section.at_age("Factor", ("morph", "yr"), "Fecund")
        return self._grid(section, rows, self.sexes[:, None, None, None] == 1)

    def weights(self) -> Floats:
        """At the start of each season."""
        section = self.report.section("MEAN_BODY_WT(Begin)", "MEAN_BODY_WT(begin)")
        if not section:
            section = self.section("BIOMASS_AT_AGE")
            rows = section.at_age("Area", _AXES, beg_mid="B", era="TIME")
            return ratio(self._grid(section, rows), self.numbers)
        rows = section.at_age("Morph", ("morph", "yr", "seas"))
        weights = self._grid(section, rows, False)
        # Unless growth varies, early releases list only the first year.
        known = np.asarray(weights.any(axis=(0, 1, 3, 4)))
        if not known[0]:
            raise section.damaged(f"has no weights for {self.years[0]}")
        return weights[:, :, np.maximum.accumulate(np.arange(known.size) * known)]

    def mortalities(self, dead: Floats) -> tuple[Floats, Floats]:
        """M and F over each season, not as yearly rates. F is that which takes the dead catch."""
        taken = ratio(dead, self.numbers)
        natural = self._natural(taken)
        if self.uses_pope:
            return natural, -np.log1p(-np.minimum(taken * np.exp(natural / 2), 1 - 1e-9))
        fishing = taken.copy()
        for _ in range(60):  # Newton's method rises to the root of Baranov's concave equation
            total = np.maximum(fishing + natural, 1e-12)
            dying = -np.expm1(-total)
            slope = natural / total**2 * dying + fishing / total * (1 - dying)
            step = ratio(taken - fishing / total * dying, slope)
            fishing = (fishing + step).clip(0, 20)
            if not (abs(step[fishing < 20]) > 1e-10).any():
                break
        return natural, fishing

    def catches(self) -> Catches:
        section, selex = self.section("CATCH_AT_AGE"), self.section("AGE_SELEX")
        rows = section.at_age("Area", ("fleet", *_AXES), era="TIME", type="dead")
        weights = selex.at_age("Factor", ("fleet", *_AXES[1:]), "bodywt")
        selected = [
            selex.at_age("Factor", ("fleet", "morph", "seas"), label)
            for label in ("sel*ret_nums", "dead_nums")
        ]
        discarding = self.report.section("DISCARD_AT_AGE")
        retained = None
        if discarding and "type" in discarding.columns("Area"):
            retained = discarding.at_age("Area", ("fleet", *_AXES), era="TIME", type="ret")
        dead, fleets = np.zeros(self.shape), 0
        totals = np.zeros((3, *self.shape[2:]))
        for fleet in self._fishing_fleets(rows):
            own = self._grid(section, _of(fleet, rows), False)
            if not own.any():
                continue
            dead += own
            fleets += 1
            own = own.sum(axis=0, keepdims=True)
            if discarding and retained and (listed := _of(fleet, retained)).values.any():
                kept = self._grid(discarding, listed, False).sum(axis=0, keepdims=True)
            else:  # early releases and Pope's method leave only the retention of the forecast
                keeps, kills = (self._grid(selex, _of(fleet, each), False) for each in selected)
                kept = own * ratio(keeps, kills, 1.0)
            totals += self._split(fleet, own, kept, self._grid(selex, _of(fleet, weights), own > 0))
        if not fleets:
            raise section.damaged("has no catch in any year")
        return Catches(fleets, dead, *totals.sum(axis=2))

    def _split(self, fleet: int, dead: Floats, kept: Floats, weights: Floats) -> Floats:
        """Numbers kept, catch weight and landed weight: (3, years, seasons, ages)."""
        caught, landed = (
            self.stated(rf"{fate}\(b\):_{fleet}")[..., None] for fate in ("dead", "retain")
        )
        kept, whole = np.minimum(kept, dead), landed >= caught * (1 - 1e-6)
        some, every = (fish.sum(axis=(0, 1, 4))[..., None] for fish in (kept, dead))
        untold = (some == 0) | (some == every) | (landed == 0)
        kept = np.where(whole, dead, np.where(untold, dead * ratio(landed, caught), kept))
        landings, discards = ((fish * weights).sum(axis=(0, 1)) for fish in (kept, dead - kept))
        if not whole.all():
            # Small fish of an age are discarded, but the report has one weight for each age.
            landings *= ratio(landed, landings.sum(axis=-1, keepdims=True))
            discards *= ratio((caught - landed).clip(0), discards.sum(axis=-1, keepdims=True))
        return np.array([kept.sum(axis=(0, 1)), landings + discards, landings])

    def _fishing_fleets(self, rows: AtAge) -> Iterator[int]:
        predators: set[str] = set()
        for place, words in enumerate(self._definitions):
            if words[:2] == ["Fleet", "fleet_type"]:
                predators = {w[0] for w in self._definitions[place:] if w[1:2] == [_PREDATOR]}
        present = set(np.unique(rows.keys["fleet"]).tolist())
        for column in dict.fromkeys(self._columns):
            found = re.fullmatch(r"dead\(b\):_([0-9]{1,3})", column)
            if found and found[1] not in predators and int(found[1]) in present:
                yield int(found[1])

    def _natural(self, taken: Floats) -> Floats:
        section = self.report.section("Natural_Mortality")
        if section and "yr" in section.columns("Area"):
            rows = section.at_age("Area", _AXES, beg_mid="B", era="TIME")
            # Of the platoons that share an M, only the middle one is listed.
            listed = np.isin(self._labels["morph"], rows.keys["morph"])
            if not listed.any():
                raise section.damaged("has no rows")
            places = np.flatnonzero(listed)
            nearest = places[abs(np.arange(listed.size)[:, None] - places).argmin(axis=1)]
            rates = self._grid(section, rows, (self.numbers > 0) & listed[:, None, None, None])
            return np.asarray(rates[:, nearest] * self.durations[:, None])
        # Earlier releases do not list M by year, but the numbers in mid-season show it.
        section = self.section("NUMBERS_AT_AGE")
        middle = self._grid(section, section.at_age("Area", _AXES, beg_mid="M", era="TIME"))
        total: Floats = -2 * np.log(ratio(middle, self.numbers, 1.0).clip(1e-9, 1))
        if self.uses_pope:  # which takes the catch just after they are counted
            return total
        return (total * (1 - ratio(taken, -np.expm1(-total)))).clip(0)

    def _time_series(self) -> Floats:
        columns, rows = self._columns, []
        if not {"yr", "era", "seas", "spawnbio"} <= set(columns[:8]):
            raise self._section.damaged("lacks Yr, Era, Seas or SpawnBio")
        for words in self._section.rows("Area"):
            if len(words) < 8:
                raise self._section.damaged("has too few values", words)
            if words[columns.index("era")] == "TIME":
                row = np.full(len(columns), np.nan)
                row[: len(words)] = [number(word) for word in words[: len(columns)]]
                rows.append(row)
            if len(rows) > _MOST_PERIODS or len(rows) * len(columns) > MAX_CELLS:
                raise self._section.damaged("is longer than any assessment's")
        return np.array(rows).reshape(-1, len(columns))

    def _checked_years(self, section: Section) -> range:
        years = self._labels["yr"]
        if not (1 < years.size <= _MOST_YEARS and 0 <= years[0] < 9999):
            raise section.damaged("has no run of years")
        if (years != round(years[0]) + np.arange(years.size)).any():
            raise section.damaged("skips a year")
        if self.shape[3] != self.durations.size:
            raise section.damaged("has other seasons than DEFINITIONS")
        if not 2 < self.shape[4] <= MAX_CLASSES:
            raise InputError(f"has {self.shape[4]} ages, and a model can have 3 to {MAX_CLASSES}")
        if self.shape[1] > _MOST_MORPHS or prod(self.shape) > MAX_CELLS:
            raise InputError(f"has more than the limit of {MAX_CELLS:,} numbers at age")
        return range(int(years[0]), int(years[-1]) + 1)

    def _place(self, axis: str, labels: Floats) -> np.ndarray:
        return np.searchsorted(self._labels[axis], labels)

    def _grid(self, section: Section, rows: AtAge, needed: np.ndarray | bool = True) -> Floats:
        """Rows of other years are dropped. One that is absent is 0, unless it is `needed`."""
        if rows.values.shape[1] != self.shape[4]:
            raise section.damaged("has other ages than NUMBERS_AT_AGE")
        axes = [axis for axis in _AXES if axis in rows.keys]
        inside = np.logical_and.reduce([np.isin(rows.keys[a], self._labels[a]) for a in axes])
        values = rows.values[inside]
        if not (np.isfinite(values) & (values > -1e-9)).all():
            raise InputError(
                f"has missing or negative values in {section.name}; did the run converge?"
            )
        shape = [len(self._labels[axis]) if axis in axes else 1 for axis in _AXES]
        grid = np.full((*shape, self.shape[4]), np.nan)
        at = [self._place(a, rows.keys[a][inside]) if a in axes else 0 for a in _AXES]
        grid[tuple(at)] = values.clip(0)
        if (lacking := np.isnan(grid) & needed).any():
            year = self.years[lacking.any(axis=(0, 1, 3, 4)).argmax()]
            raise section.damaged(f"lacks a row for {year}")
        grid[np.isnan(grid)] = 0
        return grid


def _of(fleet: int, rows: AtAge) -> AtAge:
    own = rows.keys["fleet"] == fleet
    return AtAge({name: keys[own] for name, keys in rows.keys.items()}, rows.values[own])
