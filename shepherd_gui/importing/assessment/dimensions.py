"""Sexes, areas, seasons and iterations, reduced to one stock with one step a year."""

import warnings
from collections.abc import Sequence

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.findings import listed
from shepherd_gui.model.problems import InputError

Quantities = dict[str, Floats]

_UNIT, _SEASON, _AREA, _ITERATION = 2, 3, 4, 5
_BEFORE = {"fishing": "fishing_before", "mortality": "natural_before"}
_AT_SPAWNING = "weight", "maturity", *_BEFORE.values()
# Each is a mean over these fish.
_OF_THE_CAUGHT = {
    "catch_weight": "catch",
    "landed_share": "catch",
    "landings_weight": "landings",
    "discard_weight": "discards",
}
_MEANS = *_BEFORE, *_AT_SPAWNING, *_OF_THE_CAUGHT
_MOST_HARVESTED = 0.999  # taking every fish would be an infinite F
_ROUNDS = 30  # of Newton's method, which nears the root from below


def collapse(
    quantities: Quantities, unit_names: Sequence[str], harvest_rate: bool = False
) -> tuple[Quantities, list[str]]:
    """From (years, ages, units, seasons, areas, iterations) to (years, ages), with notes.

    The keys are an assessment's roles. Any other is an amount, which is summed, except that
    "stock" and "recruits" come from one season. An axis of length 1 holds for all, but a rate or
    an amount that has one season is the whole year's, and an amount that has one unit is the total.
    """
    found = {role: np.asarray(values, dtype=float) for role, values in quantities.items()}
    sizes = [max((each.shape[axis] for each in found.values()), default=1) for axis in range(6)]
    for role, values in found.items():
        if any(size not in (1, most) for size, most in zip(values.shape, sizes, strict=True)):
            raise InputError(f"its {role} and its other tables are not divided in the same way")
    notes = []
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # an empty cell stays empty
        if sizes[_ITERATION] > 1:
            found = {r: np.nanmedian(v, _ITERATION, keepdims=True) for r, v in found.items()}
            notes.append(
                f"Each value is the median of {sizes[_ITERATION]} iterations; their spread is not "
                "used."
            )
        if harvest_rate and "fishing" in found:
            found |= _from_harvest_rate(found, notes)
        for role in found.keys() & _BEFORE.keys():
            if found[role].shape[_SEASON] == 1:
                found[role] = found[role].repeat(sizes[_SEASON], _SEASON) / sizes[_SEASON]
        if sizes[_UNIT] > 1 or sizes[_AREA] > 1:
            notes += _pooling_notes(found, unit_names, sizes)
            found = _pooled(found)
        if sizes[_SEASON] > 1:
            found = _yearly(found, sizes[_SEASON], notes)
    return {role: values[:, :, 0, 0, 0, 0] for role, values in found.items()}, notes


def _from_harvest_rate(found: Quantities, notes: list[str]) -> Quantities:
    """It is catch over numbers, unless the cohorts show that it was taken all at once."""
    if np.nanmax(found["fishing"], initial=0) > 1:
        raise InputError("its harvest is given as a share of the fish (hr), but passes 1")
    share, natural = np.minimum(found["fishing"], _MOST_HARVESTED), found.get("mortality", 0.0)
    steady = pulse = -np.log1p(-share)
    for _ in range(_ROUNDS):
        total = steady + natural
        kept = -np.expm1(-total)
        slope = (natural * kept / total + steady * (1 - kept)) / total
        steady = np.where(share > 0, steady + (share - steady * kept / total) / slope, share)

    def misfit(fishing: Floats) -> float:
        numbers = found.get("numbers", np.ones((1,) * 6))
        numbers, left = np.broadcast_arrays(numbers, numbers * np.exp(-fishing - natural))
        return float(np.nanmedian(abs(np.log(numbers[1:, 1:-1] / left[:-1, :-2]))))

    if "mortality" in found and not misfit(pulse) < misfit(steady) / 2:
        notes.append(
            "The harvest is a rate, catch over numbers, so it is turned into the F that takes "
            "that catch."
        )
        return {"fishing": steady}
    notes.append("The harvest is a rate h, taken at once, so it is turned into F = −ln(1 − h).")
    if (before := found.get("fishing_before")) is None:
        return {"fishing": pulse}
    return {"fishing": pulse, "fishing_before": _ratio(-np.log1p(-share * before), pulse, before)}


def _ratio(above: Floats, below: Floats, otherwise: Floats | float) -> Floats:
    return np.where(below > 0, above / below, otherwise)


def _total(values: Floats, axes: tuple[int, ...]) -> Floats:
    known = np.isfinite(values).any(axes, keepdims=True)
    return np.where(known, np.nansum(values, axes, keepdims=True), np.nan)


def _mean(values: Floats, weights: Floats, axes: tuple[int, ...]) -> Floats:
    """Plain where nothing has weight, and exact where all agree."""
    values, weights = np.broadcast_arrays(values, weights)
    weights = np.where(np.isfinite(values), weights, 0)
    plain = np.nanmean(values, axes, keepdims=True)
    mean = _ratio(_total(values * weights, axes), _total(weights, axes), plain)
    low, high = np.nanmin(values, axes, keepdims=True), np.nanmax(values, axes, keepdims=True)
    return np.asarray(np.clip(mean, low, high))


def _dying(found: Quantities) -> Floats:
    """The deaths for each unit of F or M, by Baranov's equation."""
    total = np.asarray(sum(found.get(role, 0.0) for role in _BEFORE))
    return _ratio(-np.expm1(-total), total, 1.0) * found.get("numbers", 1.0)


def _means_of_the_caught(found: Quantities, axes: tuple[int, ...]) -> Quantities:
    caught = found.get("catch", _dying(found) * found.get("fishing", 1.0))
    share = found.get("landed_share")
    fish = {"catch": caught}
    if share is not None:
        fish |= {"landings": caught * share, "discards": caught * (1 - share)}
    return {
        role: _mean(found[role], found.get(of, fish.get(of, caught)), axes)
        for role, of in _OF_THE_CAUGHT.items()
        if role in found
    }


def _reaching_spawning(found: Quantities) -> Floats:
    lost = (found.get(rate, 0.0) * found.get(share, 0.0) for rate, share in _BEFORE.items())
    return np.asarray(np.exp(-np.nan_to_num(sum(lost))))


def _shares_one_stock(found: Quantities) -> bool:
    """Whether the areas are fleets, as FLR often uses them."""
    numbers, fishing = found.get("numbers"), found.get("fishing")
    if numbers is None or fishing is None:
        return False
    return bool(numbers.shape[_AREA] == 1 < fishing.shape[_AREA])


def _pooling_notes(found: Quantities, unit_names: Sequence[str], sizes: list[int]) -> list[str]:
    names = f" ({listed(unit_names)})" if len(unit_names) > 1 else ""
    sexes = {name.lower()[:1] for name in unit_names} == {"f", "m"}
    parts = [f"{sizes[_UNIT]} {'sexes' if sexes else 'units'}{names}"] * (sizes[_UNIT] > 1)
    parts += [f"{sizes[_AREA]} areas"] * (sizes[_AREA] > 1)
    how = (
        "numbers are summed, and rates and weights are averaged so as to keep the survivors, the "
        "catch and the spawning stock"
        if "numbers" in found
        else "with no stock numbers to weight them by, rates and weights are plain means"
    )
    notes = [f"The {' and '.join(parts)} are combined: {how}."]
    if _shares_one_stock(found):
        notes.append("The areas share one stock, as fleets do, so their F is summed.")
    return notes


def _pooled(found: Quantities) -> Quantities:
    axes = _UNIT, _AREA
    if _shares_one_stock(found):
        fleets = _means_of_the_caught(found, (_AREA,))
        found = found | fleets | {"fishing": _total(found["fishing"], (_AREA,))}
    pooled = {role: _total(values, axes) for role, values in found.items() if role not in _MEANS}
    pooled |= _means_of_the_caught(found, axes)
    numbers = found.get("numbers", np.ones((1,) * 6))
    if rates := [role for role in _BEFORE if role in found]:
        total = np.asarray(sum(found[role] for role in rates))
        means = {role: _mean(found[role], _dying(found), axes) for role in rates}
        # The survivors fix Z, and the deaths from each cause divide it.
        kept = -np.log(_mean(np.exp(-total), numbers, axes))
        scale = _ratio(kept, np.asarray(sum(means.values())), 1.0)
        exact = np.isfinite(scale) & (abs(scale - 1) > 1e-12) & ("numbers" in found)
        pooled |= {role: mean * np.where(exact, scale, 1) for role, mean in means.items()}
    pooled |= {r: _mean(found[r], numbers, axes) for r in _BEFORE.values() if r in found}
    reaching = _reaching_spawning(found)
    if "maturity" in found:
        biomass = numbers * reaching * found.get("weight", 1.0)
        pooled["maturity"] = _mean(found["maturity"], biomass, axes)
    if "weight" in found:
        scale = _mean(reaching, numbers, axes) / _reaching_spawning(pooled)
        pooled["weight"] = _mean(found["weight"], numbers * reaching, axes) * scale
    return pooled


def _spawning_season(found: Quantities, seasons: int) -> int:
    """The first with mature fish, unless the shares before spawning point to another."""

    def by_season(role: str, otherwise: float) -> Floats:
        values = found.get(role, np.full((1,) * 6, otherwise))
        return np.broadcast_to(np.nanmean(values, (0, 1, _UNIT, _AREA, _ITERATION)), seasons)

    mature, before = by_season("maturity", 1) > 0, by_season("natural_before", 0)
    choices = mature & (before > 0) & (before < 1), mature & (before < 1), mature
    return next((int(each.argmax()) for each in choices if each.any()), 0)


def _yearly(found: Quantities, seasons: int, notes: list[str]) -> Quantities:
    axes, spawning = (_SEASON,), _spawning_season(found, seasons)
    order = np.arange(seasons).reshape(1, 1, 1, -1, 1, 1)

    def entry(values: Floats) -> np.ndarray:
        return np.asarray((values > 0).argmax(_SEASON, keepdims=True))

    yearly = {role: _total(values, axes) for role, values in found.items() if role not in _MEANS}
    yearly |= _means_of_the_caught(found, axes)
    for role in found.keys() & {"numbers", "recruits", "stock"}:
        yearly[role] = np.take_along_axis(found[role], entry(found[role]), _SEASON)
    for role in found.keys() & {*_AT_SPAWNING, *["stock"] * ("maturity" in found)}:
        yearly[role] = found[role].take([min(spawning, found[role].shape[_SEASON] - 1)], _SEASON)
    first = entry(found.get("numbers", np.ones((1,) * 6)))
    for rate, share in _BEFORE.items():
        if rate not in found:
            continue
        suffered = np.where(order >= first, found[rate], 0)
        # A year that lacks a season has no yearly rate.
        yearly[rate] = suffered.sum(_SEASON, keepdims=True)
        if share in found and found[share].shape[_SEASON] == 1:
            continue  # it is a share of the year already
        if spawning or share in found:
            within = np.nan_to_num(yearly.get(share, 0.0))
            passed = np.clip(spawning + within - order, 0, 1)
            before = (suffered * passed).sum(_SEASON, keepdims=True)
            yearly[share] = _ratio(before, yearly[rate], (spawning + within) / seasons)
    notes.append(
        f"The {seasons} seasons make one year: F, M and the catch are summed, numbers are those "
        f"at its start, and weights and maturity are those of season {spawning + 1}, taken as the "
        "time of spawning."
    )
    if first.any():
        notes.append("Fish that enter in a later season are counted when they enter.")
    return yearly
