"""An FLStock of FLR. Each slot is an array by age, year, unit, season, area and iteration."""

import re

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.dimensions import collapse
from shepherd_gui.importing.formats.r_data_objects import RObject
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.native.r_axes import ages_in, check_extent, fbar_ages, years_in
from shepherd_gui.importing.native.stock import NativeStock
from shepherd_gui.model.problems import InputError

_SLOTS = {
    "numbers": "stock.n",
    "fishing": "harvest",
    "mortality": "m",
    "maturity": "mat",
    "weight": "stock.wt",
    "catch_weight": "catch.wt",
    "fishing_before": "harvest.spwn",
    "natural_before": "m.spwn",
    "catch": "catch.n",
    "landings": "landings.n",
    "discards": "discards.n",
    "landings_weight": "landings.wt",
    "discard_weight": "discards.wt",
}
# The slot `stock` is left out: it holds total biomass in some files, and SSB in others.
_TOTALS = "catch", "landings"
_ZERO_IF_UNFILLED = "catch", "landings", "weight", "catch_weight", "landings_weight"
_WITH_UNITS = "numbers", "weight", "catch_weight", "landings_weight", "discard_weight"
_MOST_CELLS = 20_000_000  # of one slot, once all are spread over the same divisions


def is_stock(value: RObject) -> bool:
    """By its slots, since a subclass does not name its parent."""
    return {"stock.n", "harvest", "m", "mat"} <= value.attributes.keys()


def read_stock(value: RObject, name: str) -> NativeStock:
    numbers, harvest = value.attribute("stock.n"), value.attribute("harvest")
    for slot, what in (("stock.n", "stock numbers"), ("harvest", "fishing mortality")):
        if not (value.attribute(slot).numbers() > 0).any():
            raise InputError(
                f"is an FLStock with no {what} ({slot} is empty), as it is before an assessment; "
                "import the one that holds the results"
            )
    quant = numbers.attribute("dimnames").names[:1]
    if numbers.labels(0) == ["all"] or (quant and quant[0].lower().startswith("len")):
        raise InputError("is an FLStock by length or of biomass alone; one by age is needed")
    ages, years = ages_in(numbers.labels(0)), years_in(numbers.labels(1))
    if not (ages and years):
        raise InputError("is an FLStock whose ages or years are not consecutive whole numbers")
    check_extent(years, ages)
    slots, warnings = _slots(value, years, ages)
    if np.prod(np.max([each.shape for each in slots.values()], axis=0), dtype=float) > _MOST_CELLS:
        raise InputError(f"is an FLStock with more than the limit of {_MOST_CELLS:,} cells a slot")
    kind = _unit(harvest).lower()
    if kind not in ("f", "hr"):
        warnings.append(
            "The FLStock does not say whether its harvest is F or a harvest rate; it is read as F."
        )
    by_age, notes = collapse(slots, numbers.labels(2), harvest_rate=kind == "hr")
    limits = value.attribute("range")
    stated = dict(zip(limits.names, limits.numbers().tolist(), strict=False))
    totals = {key: found for key in _TOTALS if (found := _total(value.attribute(key)))}
    units = {role: _unit(value.attribute(_SLOTS[role])) for role in _WITH_UNITS}
    return NativeStock(
        "an FLStock",
        name,
        {role: AgeByYear(years[0], ages[0], values) for role, values in by_age.items()},
        totals,
        fbar_ages([stated.get(end, np.nan) for end in ("minfbar", "maxfbar")], ages),
        plus_group=stated.get("plusgroup", np.nan) <= ages[-1],
        units=units | {key: _unit(value.attribute(key)) for key in totals},
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _six_ways(slot: RObject) -> Floats | None:
    """Years first. The oldest FLCore had no iterations."""
    values = slot.shaped()
    if not 2 <= values.ndim <= 6:
        return None
    values = values.reshape(values.shape + (1,) * (6 - values.ndim)).swapaxes(0, 1)
    return np.where(np.isfinite(values), values, np.nan)


def _slots(stock: RObject, years: range, ages: range) -> tuple[dict[str, Floats], list[str]]:
    """Those that are filled, by role, and what was wrong with others."""
    slots, warnings = {}, []
    for role, name in _SLOTS.items():
        slot = stock.attribute(name)
        values = _six_ways(slot)
        if values is None or np.isnan(values).all():
            continue
        if role in _ZERO_IF_UNFILLED and not (values > 0).any():
            continue
        own = years_in(slot.labels(1)), ages_in(slot.labels(0))
        if own == (years, ages):
            slots[role] = values
        elif role in ("numbers", "fishing"):
            raise InputError("is an FLStock whose harvest and stock.n differ in years or ages")
        else:
            warnings.append(f"The slot {name} is not used: its years or ages are not stock.n's.")
    if not {"numbers", "fishing"} <= slots.keys():
        raise InputError("is an FLStock whose harvest or stock.n is not an array by age and year")
    return slots, warnings


def _total(slot: RObject) -> dict[int, float]:
    """With iterations, no total belongs to the medians at age."""
    values, years = _six_ways(slot), years_in(slot.labels(1))
    if values is None or not years or values.shape[1] > 1 or values.shape[5] > 1:
        return {}
    with np.errstate(over="ignore", invalid="ignore"):
        sums = np.nansum(values.reshape(len(years), -1), axis=1).tolist()
    return {year: total for year, total in zip(years, sums, strict=True) if total > 0}


def _unit(slot: RObject) -> str:
    """FLR writes "NA" for none, and "NA * NA" for what it computes from none."""
    text = " ".join(slot.attribute("units").text[:40].split())
    return "" if re.search(r"\bNA\b|[()]", text) or not text.isprintable() else text
