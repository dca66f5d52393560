"""An assessment's yearly totals, as it states them and as its tables give them."""

import re
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.gaps import typical_ratio, unit_gap
from shepherd_gui.importing.assessment.sorting import Sorted


def reported(chosen: dict[str, Sorted], quantity: str, years: range) -> Floats | None:
    """A series as the assessment itself gives it."""
    for role in ("summary", "catch_total"):
        if role in chosen and (content := chosen[role].content):
            data = content.series.get(quantity) or (content.data if quantity == "catch" else None)
            if data:
                return data.in_years(years)[:, 0]
    return None


def source_of(chosen: dict[str, Sorted], quantity: str) -> str:
    """The name of the table that reports it."""
    summary = chosen.get("summary")
    if summary and summary.content and quantity in summary.content.series:
        return summary.joined.get(quantity, summary.name)
    return chosen["catch_total"].name if "catch_total" in chosen else ""


def worked_out_stock(aligned: Aligned, chosen: dict[str, Sorted]) -> Floats | None:
    """From numbers at age; without them, from the summary's recruits as they dwindle."""
    tables, recruits = aligned.tables, reported(chosen, "recruits", aligned.years)
    if not {"weight", "maturity"} <= tables.keys():
        return None
    if "numbers" in tables:
        return spawning_stock(aligned)
    if recruits is None or not {"fishing", "mortality"} <= tables.keys():
        return None
    survival = np.exp(-tables["fishing"] - tables["mortality"])
    numbers = np.zeros(survival.shape)
    numbers[:, 0] = recruits
    followed, start = np.zeros(len(numbers), bool), 0
    for year in range(1, len(numbers)):
        alive = numbers[year - 1] * survival[year - 1]
        if np.isnan(alive).any():
            start = year
            continue
        numbers[year, 1:] = alive[:-1]
        numbers[year, -1] += alive[-1]
        # The first years lack the older fish, and the plus group fills slowly.
        followed[year] = year - start >= len(aligned.ages) + 2
    stock = spawning_stock(replace(aligned, tables=tables | {"numbers": numbers}))
    return np.where(followed, stock, np.nan)


def spawning_stock(aligned: Aligned) -> Floats:
    tables = aligned.tables
    spawners = tables["numbers"] * tables["weight"] * tables["maturity"]
    for share, rate in (("fishing_before", "fishing"), ("natural_before", "mortality")):
        if share in tables and rate in tables and np.nanmax(tables[share]) > 0:
            spawners = spawners * np.exp(-tables[share] * tables[rate])
    immature = (tables["maturity"] == 0) | (np.array(aligned.ages) == 0)
    total: Floats = np.where(immature, 0.0, spawners).sum(axis=1)
    return np.where(total > 0, total, np.nan)


def modelled_catch(tables: dict[str, Floats], landed: bool = False) -> Floats | None:
    if not {"numbers", "fishing", "mortality", "weight"} <= tables.keys():
        return None
    total = np.maximum(tables["fishing"] + tables["mortality"], 1e-12)
    caught = tables["numbers"] * tables["fishing"] / total * -np.expm1(-total)
    weights = tables.get("catch_weight", tables["weight"])
    if landed:
        weights = tables["landed_share"] * tables.get("landings_weight", weights)
    catch: Floats = (caught * weights).sum(axis=1)
    return catch


def reported_catches(
    chosen: dict[str, Sorted], aligned: Aligned
) -> tuple[Floats | None, Floats | None]:
    """The whole catch and the landings, as far as each is given, in the tables' unit."""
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
    modelled = modelled_catch(aligned.tables)
    given = (data.in_years(aligned.years)[:, 0] if data else None for data in (whole, landed))
    first, second = (v if v is None else v / unit_gap(typical_ratio(v, modelled)) for v in given)
    return first, second
