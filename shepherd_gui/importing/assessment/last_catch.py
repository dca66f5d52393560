"""The years of an assessment after its last catch: an interim year, or a projection."""

from dataclasses import replace

import numpy as np

from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.forms.grids import AgeByYear

# A longer gap is more likely a catch table that ends early, unless something else says otherwise.
_SHORT_TERM = 3


def _catch_records(chosen: dict[str, Sorted]) -> dict[Sorted, AgeByYear]:
    records = {}
    for role in ("catch", "catch_total", "summary", "landings"):
        entry = chosen.get(role)
        # Landings count only where they are the Lowestoft suite's "catch" file.
        if entry and entry.content and (role != "landings" or entry.named_as_catch):
            data = entry.content.series.get("catch") or (entry.data if entry.is_sure else None)
            if data and data.years and (data.values > 0).any():
                records[entry] = data
    return records


def _last_year(data: AgeByYear) -> int:
    return data.years[int(np.flatnonzero((data.values > 0).any(axis=1))[-1])]


def _looks_assumed(aligned: Aligned, start: int) -> bool:
    """A projection repeats its recruits or its F, where estimates differ from year to year."""
    tables = aligned.tables
    series = [tables["numbers"][start:, :1]] if "numbers" in tables else []
    series += [tables["fishing"][start:]] if "fishing" in tables else []
    return any((values[1:] == values[:-1]).all(axis=1).mean() > 0.5 for values in series)


def _is_closed(aligned: Aligned, records: list[AgeByYear], start: int) -> bool:
    """Years of no catch and no F are a closure, not a projection."""
    fishing, years = aligned.tables.get("fishing"), aligned.years[start:]
    unfished = fishing is not None and bool((fishing[start:] < 0.01).all())
    return unfished and any((data.in_years(years) == 0).all() for data in records)


def up_to_last_catch(aligned: Aligned, chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    """With one later year marked as the interim year, or several taken off."""
    records = _catch_records(chosen)
    if not records:
        return aligned
    source = max(records, key=lambda entry: _last_year(records[entry]))
    last, source.used = _last_year(records[source]), True
    if last not in aligned.years[:-1]:
        return aligned
    count = aligned.years.index(last) + 1
    later, shortened = aligned.years[count:], aligned.first_years(count)
    if len(later) == 1 and shortened.recent(1):
        findings.account.append(
            f"{later[0]} has no catch, so it is the interim year: its numbers are kept, and its "
            "rates enter no mean."
        )
        return replace(aligned, interim=True)
    if len(later) > 1 and _is_closed(aligned, list(records.values()), count):
        return aligned
    left_blank = any(later[-1] in data.years for data in records.values())
    evident = len(later) > 1 and (left_blank or _looks_assumed(aligned, count))
    if not shortened.recent(1) or not (evident or len(later) <= _SHORT_TERM):
        findings.warnings.append(
            f"The catches in {source.name} end in {last}, but the assessment runs to {later[-1]}. "
            "The later years are taken as estimates; if they are a projection, delete their rows."
        )
        return aligned
    said = f"{listed(later, 12)} follow the last catch, so they are set aside as a projection."
    if evident:
        findings.account.append(said)
    else:
        findings.warnings.append(
            f"{said} If {source.name} merely ends early, leave it out (--file ignore=NAME)."
        )
    return shortened
