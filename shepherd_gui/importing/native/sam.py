"""A fit of SAM, the state-space assessment model of the R package stockassessment."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.formats.r_data_objects import RObject
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.native.r_axes import ages_in, check_extent, fbar_ages, years_in
from shepherd_gui.importing.native.stock import NativeStock
from shepherd_gui.model.problems import InputError

_INPUTS = {
    "mortality": "natMor",
    "maturity": "propMat",
    "weight": "stockMeanWeight",
    "natural_before": "propM",
    "fishing_before": "propF",
    "catch_weight": "catchMeanWeight",
    "landed_share": "landFrac",
    "landings_weight": "landMeanWeight",
    "discard_weight": "disMeanWeight",
}
# Where its switch is on, SAM works with its own estimate in place of the input.
_MODELLED = {
    "mortality": ("mortalityModel", "logNM", "natural mortality"),
    "maturity": ("matureModel", "logitMO", "maturity"),
    "weight": ("stockWeightModel", "logSW", "stock weights"),
    "catch_weight": ("catchWeightModel", "logCW", "catch weights"),
}
_REPORTED = {
    "stock": "logssb",
    "recruits": "logR",
    "fbar": "logfbar",
    "catch": "logCatch",
    "landings": "logLand",
}
_MOST_FLEETS = 100


def is_fit(value: RObject) -> bool:
    return len(value["pl"]["logN"]) > 0 and len(value["data"]) > 0


def is_inputs(value: RObject) -> bool:
    return len(value["fleetTypes"]) > 0 and len(value["natMor"]) > 0


def read_fit(fit: RObject, name: str) -> NativeStock:
    conf, log_numbers = fit["conf"], fit["pl"]["logN"].shaped().T
    years = years_in([f"{year:g}" for year in fit["data"]["years"].numbers()[:5000]])
    youngest = ages_in([f"{age:g}" for age in conf["minAge"].numbers()[:1]])
    if not (years and youngest and log_numbers.ndim == 2 and len(log_numbers) == len(years)):
        raise InputError("is a SAM fit whose years and ages do not match its stock numbers")
    ages = range(youngest[0], youngest[0] + log_numbers.shape[1])
    check_extent(years, ages)
    with np.errstate(all="ignore"):
        fleets = _fishing_by_fleet(fit, years, ages)
        inputs, notes = _inputs(fit, years, ages)
        by_age = {"numbers": np.exp(log_numbers), "fishing": fleets.sum(axis=2)}
        by_age |= _over_fleets(inputs, fleets)
        reported = {key: _reported(fit, "value", own, years) for key, own in _REPORTED.items()}
        by_year = {
            key: {year: float(np.exp(value)) for year, value in logs.items()}
            for key, logs in reported.items()
            if logs
        }
    if fleets.shape[2] > 1:
        notes.append(
            f"The {fleets.shape[2]} fleets are combined: their F is summed, and their weights and "
            "landed shares are averaged by what each catches."
        )
    spread = _reported(fit, "sd", "logssb", years) if "stock" in by_year else {}
    failed = (fit["opt"]["convergence"].numbers() > 0).any()
    return NativeStock(
        "a SAM fit",
        name,
        {role: AgeByYear(years[0], ages[0], values) for role, values in by_age.items()},
        by_year,
        fbar_ages(conf["fbarRange"].numbers().tolist(), ages),
        # Later versions give one for each fleet, and the first is the stock's.
        plus_group=not (conf["maxAgePlusGroup"].numbers()[:1] == 0).any(),
        stock_sd={year: sd for year, sd in spread.items() if 0 < sd < 100},
        notes=tuple(notes),
        warnings=("SAM reports that this fit did not converge.",) if failed else (),
    )


def _fishing_by_fleet(fit: RObject, years: range, ages: range) -> Floats:
    """(years, ages, fleets). A key names the row of logF for a fleet and age, or is −1."""
    keys, logs = fit["conf"]["keyLogFsta"].shaped(), fit["pl"]["logF"].shaped()
    if (
        keys.shape[1:] != (len(ages),)
        or logs.shape[1:] != (len(years),)
        or not (keys < len(logs)).all()
        or not 0 < (keys >= 0).any(axis=1).sum() <= _MOST_FLEETS
    ):
        raise InputError("is a SAM fit whose F does not match its years, ages and fleets")
    keys = keys[(keys >= 0).any(axis=1)].T
    return np.where(keys >= 0, np.exp(logs.T[:, keys.clip(min=0).astype(int)]), 0)


def _inputs(fit: RObject, years: range, ages: range) -> tuple[dict[str, Floats], list[str]]:
    """Each as (years, ages, fleets), with NaN in the years that it lacks."""
    found, estimated = {}, []
    for role, own in _INPUTS.items():
        source = fit["data"][own]
        values, first = source.shaped(), (years_in(source.labels(0)) or years)[0]
        switch, parameter, words = _MODELLED.get(role, ("", "", ""))
        if switch and (fit["conf"][switch].numbers() > 0).any():
            logs = fit["pl"][parameter].shaped()
            # The estimates run on into years that have no catch.
            logs = logs[: len(values)] if role == "catch_weight" else logs
            values = 1 / (1 + np.exp(-logs)) if role == "maturity" else np.exp(logs)
            estimated.append(words)
        if values.ndim not in (2, 3) or values.shape[1] != len(ages):
            continue
        values = np.atleast_3d(values)[max(years[0] - first, 0) :, :, :_MOST_FLEETS]
        placed = np.full((len(years), *values.shape[1:]), np.nan)
        rows = placed[max(first - years[0], 0) :][: len(values)]
        rows[:] = values[: len(rows)]
        found[role] = placed
    notes = [f"SAM's own estimates are used for {', '.join(estimated)}."]
    return found, notes if estimated else []


def _over_fleets(inputs: dict[str, Floats], fleets: Floats) -> dict[str, Floats]:
    """Fleets fish one stock, so each one's catch at an age is in proportion to its F."""
    count = fleets.shape[2]
    # Some inputs also have a layer for each survey, after those of the fleets.
    inputs = {role: values[:, :, :count] for role, values in inputs.items()}
    if any(values.shape[2] not in (1, count) for values in inputs.values()):
        raise InputError("is a SAM fit whose inputs do not match its fleets")
    landed = inputs.get("landed_share", 1.0)
    fish = {"landings_weight": fleets * landed, "discard_weight": fleets * (1 - landed)}
    means = {}
    for role, values in inputs.items():
        weights = fish.get(role, fleets)
        total = weights.sum(axis=2)
        mean = np.where(weights > 0, values * weights, 0).sum(axis=2) / total
        mean = np.where((total > 0) & (values.shape[2] > 1), mean, values.mean(axis=2))
        if np.isfinite(mean).any():
            means[role] = mean
    return means


def _reported(fit: RObject, part: str, name: str, years: range) -> dict[int, float]:
    """A series of the report. That of the catch ends early where the last year has none."""
    report = fit["sdrep"]
    series = zip(report["value"].attribute("names").strings, report[part].numbers(), strict=False)
    values = [float(value) for own, value in series if own == name]
    return dict(zip(years, values, strict=False)) if len(values) <= len(years) else {}
