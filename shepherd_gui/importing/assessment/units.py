"""One unit for an assessment's stock, catch and model, and its name."""

import re
from dataclasses import replace

import numpy as np

from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.gaps import typical_ratio, unit_gap
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.totals import (
    modelled_catch,
    reported,
    source_of,
    worked_out_stock,
)
from shepherd_gui.importing.findings import Findings

_COUNTS = {
    "thousands": (1e3, r"thousand|'?\b000s?\b|\b1,?000s?\b|10\s*(\^|\*\*)\s*-?3|\b1e\+?0?3"),
    "millions": (1e6, r"million|10\s*(\^|\*\*)\s*-?6|\b1e\+?0?6|\b1000000\b"),
    "billions": (1e9, r"billion|10\s*(\^|\*\*)\s*-?9|\b1e\+?0?9"),
}
_KILOGRAMS = {
    r"\bkgs?\b|kilogram": 1.0,
    r"[(\[] ?g ?[)\]]|\bin g\b|\bgram": 1e-3,
    r"\btonne|[(\[]m?t[)\]]": 1e3,
}
_BIOMASS = {-3: "g", 0: "kg", 3: "t", 6: "kt", 9: "Mt"}
_SPELLINGS = {
    "t": r"m?t|(metric )?ton(ne)?s?",
    "kt": r"kt|('?000s?|1,?000|thousand) ?(t|ton(ne)?s)",
    "kg": "kg",
}
_WEIGHTS = "weight", "catch_weight", "landings_weight"


def in_stated_units(
    aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> tuple[Aligned, dict[str, str]]:
    """The tables in the unit of the stated spawning stock, or else catch; and the units' names."""
    years, tables = aligned.years, aligned.tables
    quantity, name, stock = "stock", "spawning stock", worked_out_stock(aligned, chosen)
    ratio = typical_ratio(stock, reported(chosen, "stock", years))
    if ratio is None:
        quantity = name = "catch"
        ratio = typical_ratio(modelled_catch(tables), reported(chosen, "catch", years))
    if (factor := unit_gap(ratio)) == 1:
        return aligned, _names(aligned, chosen, 1.0, 1.0)
    recruits = tables["numbers"][:, 0] if "numbers" in tables else None
    counted = unit_gap(typical_ratio(recruits, reported(chosen, "recruits", years))) == factor
    for role in tables.keys() & (("numbers",) if counted else _WEIGHTS):
        values = tables[role] / factor
        aligned = replace(aligned, tables=aligned.tables | {role: values})
        if role in aligned.filled:
            aligned = aligned.with_table(role, aligned.filled[role]._replace(values=values))
    findings.account.append(
        f"The tables give the {name} in another unit than {source_of(chosen, quantity)}, so the "
        f"{'numbers' if counted else 'weights'} are {'divided' if factor > 1 else 'multiplied'} by "
        f"{max(factor, 1 / factor):,.0f}. Stock, catch and the model are in that table's unit."
    )
    return aligned, _names(aligned, chosen, factor if counted else 1.0, factor)


def _names(
    aligned: Aligned, chosen: dict[str, Sorted], per_count: float, per_biomass: float
) -> dict[str, str]:
    """From the titles, where they say. Each new unit is so many of the tables' own."""

    def text(role: str) -> str:
        entry = chosen.get(role)
        if not (entry and entry.content):
            return ""
        return f"{entry.name * (not entry.is_stated)} {entry.content.title}".lower()

    count = next((n for n, sign in _COUNTS.values() if re.search(sign, text("numbers"))), None)
    weight = next((kg for sign, kg in _KILOGRAMS.items() if re.search(sign, text("weight"))), None)
    sizes = {round(np.log10(size)): name for name, (size, _) in _COUNTS.items()}
    numbers = sizes.get(round(np.log10(count * per_count)), "") if count else ""
    if headed := re.search(r"\b(?:ssb|spawning \w+) ?[(\[](.{1,20}?)[)\]]", text("summary")):
        known = (name for name, sign in _SPELLINGS.items() if re.fullmatch(sign, headed[1]))
        if biomass := next(known, headed[1] * chosen["summary"].is_stated):
            return {"numbers": numbers, "biomass": biomass}
    if count and weight:
        power = round(np.log10(count * weight * per_biomass))
        return {"numbers": numbers, "biomass": _BIOMASS.get(power, "")}
    ratio = typical_ratio(reported(chosen, "catch", aligned.years), modelled_catch(aligned.tables))
    in_tonnes = re.search(
        r"(?<!thousand )(?<!000 )tonne|\(t\)", text("catch_total") + text("summary")
    )
    return {"numbers": numbers, "biomass": "t" if in_tonnes and ratio and 0.5 < ratio < 2 else ""}
