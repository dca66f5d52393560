"""An assessment's past, as the project keeps it, and its pairs of stock and recruits."""

from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.gaps import typical_ratio, unit_gap
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.totals import (
    modelled_catch,
    reported,
    reported_catches,
    source_of,
    spawning_stock,
)
from shepherd_gui.importing.findings import Findings
from shepherd_gui.model.field_data import YearlyRates

_WIDTH_OF_95 = 2 * 1.959964  # standard deviations


def _stated_or(stated: Floats | None, modelled: Floats | None) -> Floats | None:
    """The assessment's own figures, unless they are far from the tables'."""
    agrees = stated is not None and 0.5 < (typical_ratio(stated, modelled) or 1) < 2
    return stated if agrees else modelled


def _catches(aligned: Aligned, chosen: dict[str, Sorted]) -> tuple[Floats | None, Floats | None]:
    """The catch and the landings in each year."""
    modelled = modelled_catch(aligned.tables)
    whole, landed = reported_catches(chosen, aligned)
    if "landed_share" not in aligned.tables:
        catch = _stated_or(landed if whole is None else whole, modelled)
        if whole is None or landed is None or catch is not whole:
            return catch, None
        return catch, landed if (landed < 0.999 * whole).any() else None
    catch, landings = _stated_or(whole, modelled), modelled_catch(aligned.tables, landed=True)
    if catch is not None and landings is not None and modelled is not None:
        known = np.isfinite(aligned.given("landed_share")).any(axis=1)
        scale = np.divide(catch, modelled, out=np.ones(len(catch)), where=modelled > 0)
        landings = np.where(known, landings * scale, np.nan)
    return catch, _stated_or(landed, landings)


def _stock_sd(chosen: dict[str, Sorted], years: range) -> float | None:
    """Of ln S in the last year, or failing that the year before, from a 95 % interval."""
    summary = chosen["summary"].content if "summary" in chosen else None
    if not (summary and {"low", "high"} <= summary.extras.keys()):
        return None
    series = summary.extras["low"], summary.series["stock"], summary.extras["high"]
    rows = np.column_stack([data.in_years(years[-2:]) for data in series])
    widths = [np.log(high / low) for low, stock, high in rows if 0 < low < stock < high]
    return float(widths[-1] / _WIDTH_OF_95) if widths else None


def _listed(values: Floats | None, length: int) -> list[float | None]:
    return [None] * length if values is None else [v if v >= 0 else None for v in values.tolist()]


def _rows(values: Floats) -> list[list[float | None] | None]:
    return [_listed(row, len(row)) if np.isfinite(row).any() else None for row in values]


def add_history(
    aligned: Aligned,
    averaged: list[int],
    chosen: dict[str, Sorted],
    mean_fishing: Floats | None,
    lag: int | None,
    findings: Findings,
) -> None:
    """Adds the history and, where there are enough, the stock-recruit pairs."""
    tables, years, age = aligned.tables, aligned.years, aligned.ages[0]
    stock, recruits = reported(chosen, "stock", years), reported(chosen, "recruits", years)
    if "numbers" in tables:
        stock, recruits = spawning_stock(aligned), tables["numbers"][:, 0]
    assert stock is not None and recruits is not None
    catch, landings = _catches(aligned, chosen)
    if (factor := unit_gap(typical_ratio(catch, reported(chosen, "catch", years)))) != 1:
        findings.account.append(
            f"The catch in {source_of(chosen, 'catch')} is in another unit than the spawning "
            f"stock, so it is {'multiplied' if factor > 1 else 'divided'} by "
            f"{max(factor, 1 / factor):,.0f}."
        )
    history: dict[str, Any] = {
        "first_year": years[0],
        "first_age": age,
        "stock": _listed(stock, len(years)),
        "recruits": _listed(recruits, len(years)),
        "averaged": (years[averaged[0]], years[averaged[-1]]),
        "stock_sd": _stock_sd(chosen, years),
        "at_age": {
            role: _rows(aligned.given(role)) for role in YearlyRates.model_fields if role in tables
        },
    }
    fished = {"catch": _listed(catch, len(years)), "fishing": _listed(mean_fishing, len(years))}
    if landings is not None:
        fished["landings"] = _listed(landings, len(years))
    history |= fished
    if "fishing" in tables:
        # A year without F enters no mean, which is how the span keeps out those that were skipped.
        skipped = set(range(averaged[0], averaged[-1])) - set(averaged)
        history["fishing_at_age"] = [
            row.tolist() if np.isfinite(row).all() and i not in skipped else None
            for i, row in enumerate(tables["fishing"])
        ]
    for key in history.keys() & {*fished, "fishing_at_age"} if aligned.interim else ():
        history[key][-1] = None
    if "numbers" in tables:
        # The youngest age is often still to be estimated in the last year.
        last = np.flatnonzero(np.isfinite(tables["numbers"]).all(axis=1))[-1]
        history |= {"numbers": tables["numbers"][last].tolist(), "numbers_year": years[last]}
    findings.parts["history"] = history
    lag = age if lag is None else lag
    born = recruits[lag:]
    paired = np.flatnonzero((stock[: born.size] > 0) & (born > 0))
    if np.unique(stock[paired]).size >= 5:
        findings.parts["stock_recruit"] = {
            "source": "the assessment",
            "stock": stock[paired].tolist(),
            "recruits": born[paired].tolist(),
            "years": (years[0] + paired).tolist(),
        }
        findings.account.append(
            f"{paired.size} pairs of spawning stock and its recruits, counted {_later(lag)}."
        )
        if lag != age:
            findings.warnings.append(
                f"The curve is fitted to recruits counted {_later(lag)}, but the ages keep their "
                f"names, so the model's recruits of age {age} are counted {_later(age)}. "
                "Equilibria are the same; cycles and forecasts are not. To move the model's timing "
                f"too, give the first class the age {lag} instead (--recruit-age)."
            )


def _later(years: int) -> str:
    return f"{years} year{'s' * (years > 1)} later" if years else "in the same year"
