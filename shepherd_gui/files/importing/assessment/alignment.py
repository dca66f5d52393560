"""An assessment's tables on one set of years and ages."""

from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.files.importing.assessment.roles import ROLES
from shepherd_gui.files.importing.assessment.sorting import BY_AGE, Sorted
from shepherd_gui.files.importing.findings import Findings, listed
from shepherd_gui.files.importing.forms.grids import AgeByYear
from shepherd_gui.model.problems import InputError

# A table of these that starts at a later age means that the young have none.
_NONE_WHEN_YOUNG = "fishing", "maturity"


@dataclass(frozen=True)
class Aligned:
    years: range
    ages: range
    tables: dict[str, Floats]  # (years, ages), by role

    def recent(self, count: int) -> list[int]:
        """The rows of the last years in which every table is complete."""
        complete = np.all(
            [np.isfinite(values).all(axis=1) for values in self.tables.values()], axis=0
        )
        rows: list[int] = np.flatnonzero(complete)[-count:].tolist()
        return rows


def _known_ages(data: AgeByYear) -> range:
    known = [
        age
        for age, column in zip(data.ages, data.values.T, strict=False)
        if np.isfinite(column).any()
    ]
    return range(known[0], known[-1] + 1) if known else range(0)


def align(chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    data = {role: d for role in BY_AGE if role in chosen and (d := chosen[role].data)}
    spans = [span for each in data.values() if (span := _known_ages(each))]
    if not spans:
        raise InputError(
            f"none of {listed(chosen[role].name for role in data)} gives values by age"
        )
    ages = spans[0]
    if "mortality" in data and (natural := _known_ages(data["mortality"])) and natural[0] in ages:
        ages = range(natural[0], ages.stop)
    dated = [each.years for each in data.values() if each.years] or [range(1)]
    years = dated[0]
    tables = {
        role: _on_ages(role, chosen[role].name, each, years, ages, findings)
        for role, each in data.items()
    }
    _mend(tables, chosen, findings)
    aligned = Aligned(years, ages, tables)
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
    values, own = data.in_years(years), _known_ages(data)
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
        if np.nanmax(tables[role], initial=0) > 1.001:
            raise InputError(
                f"{chosen[role].name} holds values above 1, so it cannot be the {ROLES[role]}"
            )
        tables[role] = np.minimum(tables[role], 1)
    if not {"weight", "catch_weight"} <= tables.keys():
        return
    stock, catch = tables["weight"], tables["catch_weight"]
    both = (stock > 0) & (catch > 0)
    power = round(np.log10(np.median(catch[both] / stock[both])) / 3) if both.any() else 0
    if power:
        catch /= 1000.0**power
        findings.warnings.append(
            f"The catch weights are about {1000.0**power:g} times the stock weights, so they were "
            "converted to the stock weights' unit."
        )
    # An age that was not caught in some year has no catch weight.
    gaps = np.isnan(catch) & (np.isfinite(catch).mean(axis=1, keepdims=True) > 0.5)
    catch[gaps] = stock[gaps]
