"""An assessment's tables on one set of years and ages."""

from dataclasses import dataclass, field, replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.gaps import Filled, fill_gaps, in_unit_of
from shepherd_gui.importing.assessment.roles import MOST_SHARE, ROLES
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted
from shepherd_gui.importing.findings import Findings, ages_text, listed
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.model.problems import InputError

# A table of these that starts at a later age means that the young have none.
_NONE_WHEN_YOUNG = "fishing", "maturity"


@dataclass(frozen=True)
class Aligned:
    years: range
    ages: range
    tables: dict[str, Floats]  # (years, ages), by role
    filled: dict[str, Filled] = field(default_factory=dict)  # those of them that had gaps
    interim: bool = False  # whether the last year follows the last catch

    def recent(self, count: int) -> list[int]:
        """The rows of the last years with a catch in which every table is complete."""
        complete = np.all(
            [np.isfinite(values).all(axis=1) for values in self.tables.values()], axis=0
        )
        complete[-1] &= not self.interim
        rows: list[int] = np.flatnonzero(complete)[-count:].tolist()
        return rows

    def given(self, role: str) -> Floats:
        """With NaN where a value only stands in."""
        values = self.tables[role]
        return np.where(self.filled[role].gaps, np.nan, values) if role in self.filled else values

    def mean(self, role: str, rows: list[int]) -> Floats:
        """By age. Stand-ins count only at an age that has nothing else in those years."""
        known = np.isfinite(self.given(role)[rows])
        means: Floats = self.tables[role][rows].mean(axis=0, where=known | ~known.any(axis=0))
        return means

    def ages_without(self, role: str, rows: list[int]) -> list[int]:
        """Those that have no value of their own in any of those years."""
        borrowed = self.filled[role].borrowed if role in self.filled else ()
        unknown = np.flatnonzero(np.isnan(self.given(role)[rows]).all(axis=0))
        return [age for i, age in enumerate(self.ages) if i in unknown or i in borrowed]

    def with_table(self, role: str, table: Filled) -> "Aligned":
        return replace(
            self, tables=self.tables | {role: table.values}, filled=self.filled | {role: table}
        )

    def first_years(self, count: int) -> "Aligned":
        filled = {
            role: Filled(table.values[:count], table.gaps[:count], table.borrowed)
            for role, table in self.filled.items()
        }
        tables = {role: values[:count] for role, values in self.tables.items()}
        return Aligned(self.years[:count], self.ages, tables, filled)


NOT_A_WEIGHT = "scaled to spawning output"  # as the unit of stock weights


def has_body_weights(chosen: dict[str, Sorted]) -> bool:
    """Stock weights that stand for eggs say nothing of the unit of other weights."""
    entry = chosen.get("weight")
    return bool(entry and not (entry.content and NOT_A_WEIGHT in entry.content.title))


def known_ages(data: AgeByYear) -> range:
    known = [
        age
        for age, column in zip(data.ages, data.values.T, strict=False)
        if np.isfinite(column).any()
    ]
    return range(known[0], known[-1] + 1) if known else range(0)


def align(chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    data = {role: d for role in BY_AGE if role in chosen and (d := chosen[role].data)}
    spans = [span for each in data.values() if (span := known_ages(each))]
    if not spans:
        raise InputError(
            f"none of {listed(chosen[role].name for role in data)} gives values by age"
        )
    ages = spans[0]
    if "mortality" in data and (natural := known_ages(data["mortality"])) and natural[0] in ages:
        ages = range(natural[0], ages.stop)
    dated = [each.years for each in data.values() if each.years] or [range(1)]
    years = dated[0]
    tables = {
        role: _on_ages(role, chosen[role].name, each, years, ages, findings)
        for role, each in data.items()
    }
    _mend(tables, chosen, findings)
    aligned = _with_weights_filled(Aligned(years, ages, tables), chosen, findings)
    if not aligned.recent(1):
        extents = (f"{chosen[role].name} ({each.extent})" for role, each in data.items())
        raise InputError(
            f"no year has a value for every age in all of {listed(extents, 10)}; are they of one "
            "stock?"
        )
    return aligned


def _on_ages(
    role: str, name: str, data: AgeByYear, years: range, ages: range, findings: Findings
) -> Floats:
    values, own = data.in_years(years), known_ages(data)
    if data.first_age is None:
        return values.repeat(len(ages), axis=1)
    if not own or own[-1] < ages[0] or own[0] > ages[-1]:
        raise InputError(
            f"{name} ({data.extent}) has none of the stock's ages, {ages[0]} to {ages[-1]}"
        )
    wanted = np.array(ages)
    values = values[:, wanted.clip(own[0], own[-1]) - data.first_age]
    if own[0] > ages[0]:
        none = role in _NONE_WHEN_YOUNG
        values[:, wanted < own[0]] *= not none
        findings.warnings.append(
            f"{name} starts at age {own[0]}, so younger fish get "
            f"{'none' if none else 'its values for that age'}."
        )
    if own[-1] < ages[-1]:
        findings.warnings.append(
            f"{name} ends at age {own[-1]}, so older fish get its values for that age."
        )
    elif own[-1] > ages[-1]:
        findings.warnings.append(
            f"{name} runs to age {own[-1]}, but the stock's last age is {ages[-1]}; it gets the "
            f"{ROLES[role]} of age {ages[-1]} alone."
        )
    return values


def _mend(tables: dict[str, Floats], chosen: dict[str, Sorted], findings: Findings) -> None:
    for role in tables.keys() & {"numbers", "mortality", "maturity", "weight", "catch_weight"}:
        tables[role][~(tables[role] > 0).any(axis=1)] = np.nan  # a year filled with zeros
    if "maturity" in tables and np.nanmax(tables["maturity"], initial=0) > 1.5:
        tables["maturity"] /= 100
        findings.account.append(f"{chosen['maturity'].name} is read as percentages.")
    for role in tables.keys() & {"maturity", "fishing_before", "natural_before"}:
        if (top := np.nanmax(tables[role], initial=0)) > MOST_SHARE:
            raise InputError(
                f"{chosen[role].name} holds values above 1, so it cannot be the {ROLES[role]}"
            )
        if top > 1.001:
            findings.account.append(
                f"{chosen[role].name} reaches {top:.4g}; values above 1 are taken as 1."
            )
        tables[role] = np.minimum(tables[role], 1)
    if "catch_weight" in tables and has_body_weights(chosen):
        tables["catch_weight"] = in_unit_of(
            tables["weight"], tables["catch_weight"], "catch weights", findings
        )


def _with_weights_filled(
    aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> Aligned:
    """An age that was not sampled in some year has a weight of 0, or in the catch none."""
    for role, other in (("weight", "catch_weight"), ("catch_weight", "weight")):
        if (weights := aligned.tables.get(role)) is None:
            continue
        gaps = weights == 0
        if role == "catch_weight":
            gaps |= np.isnan(weights) & (np.isfinite(weights).mean(axis=1, keepdims=True) > 0.5)
        else:
            # The youngest fish may weigh nothing yet, as age 0 does on the first of January.
            gaps &= (weights > 0).any(axis=0).cumsum() > 0
        if not gaps.any():
            continue
        table = fill_gaps(np.where(gaps, np.nan, weights), aligned.tables.get(other))
        values = np.where(gaps, table.values, weights)
        aligned = aligned.with_table(role, Filled(values, gaps & table.gaps, table.borrowed))
        years = [aligned.years[row] for row in np.flatnonzero(gaps.any(axis=1))]
        ages = [aligned.ages[column] for column in np.flatnonzero(gaps.any(axis=0))]
        findings.account.append(
            f"{chosen[role].name} has zero or no weight at {ages_text(ages)}"
            f"{f' in {listed(years)}' * (len(years) < len(weights))}. These are missing values: "
            "means pass over them, and a year's totals take the nearest years' weights."
        )
    return aligned
