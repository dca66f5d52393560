"""Making one stock of tables by sex, season, area or iteration, once their roles are known."""

import re
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.contents import Content
from shepherd_gui.importing.assessment.dimensions import collapse
from shepherd_gui.importing.assessment.roles import ROLES
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.forms.layers import Layers, frame_of, levels_of, stacked, window
from shepherd_gui.importing.tables.headings import words_of
from shepherd_gui.model.problems import InputError

_WHOLE = "", "", "", ""
_HARVEST_RATE = re.compile(r"\b(hr|(harvest|exploitation) rates?)\b")


def pooled(entries: list[Sorted]) -> list[Sorted]:
    """The entries with one value for each year and age, and any that the seasons add."""
    usable = [e for e in entries if e.data and e.role in ROLES.keys() - {"ignore", "summary"}]
    layers = {e: e.content.layers or {_WHOLE: e.data} for e in usable if e.content and e.data}
    if not any(len(layers[entry]) > 1 or _is_harvest_rate(entry) for entry in usable):
        return entries
    at_age = [entry for entry in usable if entry.role != "catch_total"]
    best = {e.role: e for e in sorted(at_age, key=lambda e: (e.by_user, e.score))}
    grids, notes = _collapsed(best, layers) if best else ({}, [])
    for entry in usable:
        # A rival for its role is weighted by the same fish.
        company = (best if entry in at_age else {}) | {entry.role: entry}
        own = grids if entry in best.values() else _collapsed(company, layers)[0]
        if entry.content:
            entry.content = replace(entry.content, data=own[entry.role], layers={})
    if lead := best.get("numbers") or best.get("fishing") or next(iter(best.values()), None):
        # The quantities of one table share their notes.
        lead.notes = Findings(lead.notes.account + notes, lead.notes.warnings)
        for role in sorted(grids.keys() - best.keys()):
            content = Content(f"{lead.table.name}: {ROLES[role]}", data=grids[role])
            added = Sorted(content.name, lead.table, role, content, lead.score)
            entries = [*entries, replace(added, remark="from the seasons")]
    return entries


def _is_harvest_rate(entry: Sorted) -> bool:
    if entry.role != "fishing" or entry.table.role or not entry.content:
        return False
    own_name = entry.name.rpartition(": ")[2].rpartition("/")[2]
    return bool(_HARVEST_RATE.search(" ".join(words_of(f"{own_name} {entry.content.title}"))))


def _collapsed(
    entries: dict[str, Sorted], layers: dict[Sorted, Layers]
) -> tuple[dict[str, AgeByYear], list[str]]:
    own = {role: frame_of(layers[entry].values()) for role, entry in entries.items()}
    frame = frame_of(own.values())
    levels = levels_of(place for entry in entries.values() for place in layers[entry])
    cubes = {role: stacked(layers[entry], levels, frame) for role, entry in entries.items()}
    for role, cube in cubes.items():
        known = np.asarray(np.isfinite(cube).any((0, 1, 3, 5), keepdims=True))
        if role == "maturity":  # given for females alone, it makes the spawning stock theirs
            cubes[role] = np.where(known, cube, 0)
        elif role in ("numbers", "mortality") and not known.any(4).all():
            raise InputError(
                f"{entries[role].name} has no values for {levels[0][known.any(4).argmin()]}, "
                "which other tables have"
            )
    rate = "fishing" in entries and _is_harvest_rate(entries["fishing"])
    values, notes = collapse(cubes, levels[0], rate)
    return {r: _cropped(v, own.get(r, frame), frame) for r, v in values.items()}, notes


def _cropped(values: Floats, grid: AgeByYear, frame: AgeByYear) -> AgeByYear:
    """To its own years and ages. What was the same in all of them may no longer be."""
    values, first_year, first_age = values[window(grid, frame)], grid.first_year, grid.first_age
    if first_year is None:
        same = np.allclose(values, values[:1], atol=0, equal_nan=True)
        values, first_year = (values[:1], None) if same else (values, frame.first_year)
    if first_age is None:
        same = np.allclose(values, values[:, :1], atol=0, equal_nan=True)
        values, first_age = (values[:, :1], None) if same else (values, frame.first_age)
    return AgeByYear(first_year, first_age, values, plus_group=grid.plus_group)
