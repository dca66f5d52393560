"""An assessment's past: spawning stock, recruits, F̄ and catch, and the units that they are in."""

import re
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.findings import Findings
from shepherd_gui.model.field_data import YearlyRates

_COUNTS = {
    "thousands": (1e3, r"thousand|'?\b000s?\b|\b1,?000s?\b|10\s*(\^|\*\*)\s*-?3|\b1e\+?0?3"),
    "millions": (1e6, r"million|10\s*(\^|\*\*)\s*-?6|\b1e\+?0?6"),
    "billions": (1e9, r"billion|10\s*(\^|\*\*)\s*-?9|\b1e\+?0?9"),
}
_KILOGRAMS = {
    r"\bkgs?\b|kilogram": 1.0,
    r"[(\[] ?g ?[)\]]|\bin g\b|\bgram": 1e-3,
    r"\btonne|[(\[]t[)\]]": 1e3,
}
_WIDTH_OF_95 = 2 * 1.959964  # standard deviations
_BIOMASS = {-3: "g", 0: "kg", 3: "t", 6: "kt", 9: "Mt"}


def reported(chosen: dict[str, Sorted], quantity: str, years: range) -> Floats | None:
    """A series as the assessment itself gives it."""
    for role in ("summary", "catch_total"):
        if role in chosen and (content := chosen[role].content):
            data = content.series.get(quantity) or (content.data if quantity == "catch" else None)
            if data:
                return data.in_years(years)[:, 0]
    return None


def spawning_stock(aligned: Aligned) -> Floats:
    tables = aligned.tables
    spawners = tables["numbers"] * tables["weight"] * tables["maturity"]
    for share, rate in (("fishing_before", "fishing"), ("natural_before", "mortality")):
        if share in tables and rate in tables and np.nanmax(tables[share]) > 0:
            spawners = spawners * np.exp(-tables[share] * tables[rate])
    immature = (tables["maturity"] == 0) | (np.array(aligned.ages) == 0)
    total: Floats = np.where(immature, 0.0, spawners).sum(axis=1)
    return np.where(total > 0, total, np.nan)


def _modelled_catch(tables: dict[str, Floats], landed: bool = False) -> Floats | None:
    if not {"numbers", "fishing", "mortality", "weight"} <= tables.keys():
        return None
    total = np.maximum(tables["fishing"] + tables["mortality"], 1e-12)
    caught = tables["numbers"] * tables["fishing"] / total * -np.expm1(-total)
    weights = tables.get("catch_weight", tables["weight"])
    if landed:
        weights = tables["landed_share"] * tables.get("landings_weight", weights)
    catch: Floats = (caught * weights).sum(axis=1)
    return catch


def _reported_catches(
    chosen: dict[str, Sorted], years: range
) -> tuple[Floats | None, Floats | None]:
    """The whole catch and the landings, as far as the assessment gives each."""
    whole = landed = None
    for entry in filter(None, map(chosen.get, ("catch_total", "summary"))):
        assert entry.content
        catch = entry.content.series.get("catch") or entry.data
        landings = entry.content.extras.get("landings")
        named = re.search(r"\bla(nd(ed|ings?)|ton)\b", f"{entry.name} {entry.content.title}", re.I)
        if entry.data and (entry.named_as_catch or named):
            landings = catch
        landed = landings or landed
        whole = whole if catch is None or catch is landings else catch
    first, second = (data.in_years(years)[:, 0] if data else None for data in (whole, landed))
    return first, second


def _stated_or(stated: Floats | None, modelled: Floats | None) -> Floats | None:
    """The assessment's own figures, unless they are in another unit."""
    agrees = stated is not None and 0.5 < (_typical_ratio(stated, modelled) or 1) < 2
    return stated if agrees else modelled


def _catches(aligned: Aligned, chosen: dict[str, Sorted]) -> tuple[Floats | None, Floats | None]:
    """The catch and the landings in each year."""
    modelled = _modelled_catch(aligned.tables)
    whole, landed = _reported_catches(chosen, aligned.years)
    if "landed_share" not in aligned.tables:
        catch = _stated_or(landed if whole is None else whole, modelled)
        if whole is None or landed is None or catch is not whole:
            return catch, None
        return catch, landed if (landed < 0.999 * whole).any() else None
    catch, landings = _stated_or(whole, modelled), _modelled_catch(aligned.tables, landed=True)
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


def _typical_ratio(a: Floats | None, b: Floats | None) -> float | None:
    if a is None or b is None or not (both := (a > 0) & (b > 0)).any():
        return None
    return float(np.median(a[both] / b[both]))


def _listed(values: Floats | None, length: int) -> list[float | None]:
    return [None] * length if values is None else [v if v >= 0 else None for v in values.tolist()]


def _rows(values: Floats) -> list[list[float | None] | None]:
    return [_listed(row, len(row)) if np.isfinite(row).any() else None for row in values]


def add_history(
    aligned: Aligned,
    averaged: list[int],
    chosen: dict[str, Sorted],
    mean_fishing: Floats | None,
    findings: Findings,
) -> None:
    """Adds the history and, where there are enough, the stock-recruit pairs."""
    tables, years, age = aligned.tables, aligned.years, aligned.ages[0]
    stock, recruits = reported(chosen, "stock", years), reported(chosen, "recruits", years)
    if "numbers" in tables:
        stated, stock, recruits = stock, spawning_stock(aligned), tables["numbers"][:, 0]
        ratio = _typical_ratio(stock, stated)
        if ratio and abs(ratio / 1000.0 ** round(np.log10(ratio) / 3) - 1) > 0.03:
            findings.warnings.append(
                f"The spawning stock worked out from the tables is {ratio:.3g} times that in "
                f"{chosen['summary'].name}. Check the weights, maturity and spawning time."
            )
    assert stock is not None and recruits is not None
    catch, landings = _catches(aligned, chosen)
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
    born = recruits[age:]
    paired = np.flatnonzero((stock[: born.size] > 0) & (born > 0))
    if np.unique(stock[paired]).size >= 5:
        findings.parts["stock_recruit"] = {
            "source": "the assessment",
            "stock": stock[paired].tolist(),
            "recruits": born[paired].tolist(),
            "years": (years[0] + paired).tolist(),
        }
        later = f"{age} year{'s' * (age > 1)} later" if age else "in the same year"
        findings.account.append(
            f"{paired.size} pairs of spawning stock and its recruits, counted {later}."
        )


def units(aligned: Aligned, chosen: dict[str, Sorted]) -> dict[str, str]:
    """From the tables' titles, where they say."""

    def text(role: str) -> str:
        entry = chosen.get(role)
        return f"{entry.name} {entry.content.title}".lower() if entry and entry.content else ""

    numbers = next(
        (name for name, (_, sign) in _COUNTS.items() if re.search(sign, text("numbers"))), ""
    )
    weight = next((kg for sign, kg in _KILOGRAMS.items() if re.search(sign, text("weight"))), None)
    if numbers and weight:
        return {
            "numbers": numbers,
            "biomass": _BIOMASS.get(round(np.log10(_COUNTS[numbers][0] * weight)), ""),
        }
    ratio = _typical_ratio(
        reported(chosen, "catch", aligned.years), _modelled_catch(aligned.tables)
    )
    in_tonnes = re.search(
        r"(?<!thousand )(?<!000 )tonne|\(t\)", text("catch_total") + text("summary")
    )
    return {"numbers": numbers, "biomass": "t" if in_tonnes and ratio and 0.5 < ratio < 2 else ""}
