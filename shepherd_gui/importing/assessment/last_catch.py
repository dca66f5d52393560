"""The years of an assessment after its last catch: an interim year, or a projection."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.gaps import Mask
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.totals import reported
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.model.problems import InputError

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
    series = [tables["numbers"][:, :1]] if "numbers" in tables else []
    series += [tables["fishing"]] if "fishing" in tables else []

    def repeats(values: Floats) -> bool:
        return len(values) > 1 and (values[1:] == values[:-1]).all(axis=1).mean() > 0.5

    # A series that always repeated tells nothing.
    return any(repeats(values[start:]) and not repeats(values[:start]) for values in series)


def _is_closed(aligned: Aligned, records: list[AgeByYear], start: int) -> bool:
    """Years of no catch and no F are a closure, not a projection."""
    fishing, years = aligned.tables.get("fishing"), aligned.years[start:]
    unfished = fishing is not None and bool((fishing[start:] < 0.01).all())
    return unfished and any((data.in_years(years) == 0).all() for data in records)


def _last_record(aligned: Aligned, records: dict[Sorted, AgeByYear]) -> Sorted:
    """The one that goes on longest, unless its later catches are those of a projection."""
    ordered = sorted(records, key=lambda entry: _last_year(records[entry]))
    for entry in ordered:
        last = _last_year(records[entry])
        if last in aligned.years[:-2] and _looks_assumed(aligned, aligned.years.index(last) + 1):
            return entry
    return ordered[-1]


def up_to_year(aligned: Aligned, last: int, findings: Findings) -> Aligned:
    """The user's word on where the data end overrules the catches."""
    years = aligned.years
    if last not in years or not aligned.first_years(years.index(last) + 1).recent(1):
        complete = aligned.recent(len(years))
        raise InputError(
            f"the last year of data must lie from {years[complete[0]]} to {years[-1]}, not {last} "
            "(--last-year)"
        )
    if later := years[years.index(last) + 1 :]:
        findings.account.append(f"Set aside as a projection, as you said: {listed(later, 12)}.")
    return aligned.first_years(years.index(last) + 1)


def _without_repeats(aligned: Aligned, chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    """Where no catch tells, a projection shows by last years with one recruitment and one F."""
    tables, years = aligned.tables, aligned.years
    recruits = (
        tables["numbers"][:, 0] if "numbers" in tables else reported(chosen, "recruits", years)
    )
    if recruits is None or "fishing" not in tables:
        return aligned

    def repeats(same: Mask) -> int:
        """How many last years are like the last. A series that was always so tells nothing."""
        count = int(same[::-1].cumprod().sum())
        return count if same.sum() == count < len(years) / 2 else 0

    level = repeats(recruits == recruits[-1])
    steady = (tables["fishing"] == tables["fishing"][-1]).all(axis=1)
    count = min(level, int(steady[::-1].cumprod().sum()))
    if count > 1 and (shortened := aligned.first_years(len(years) - count)).recent(1):
        findings.warnings.append(
            f"{listed(years[-count:], 12)} repeat one recruitment and one F, so they are set aside "
            "as a projection. If they are data, give the last year (--last-year)."
        )
        return shortened
    if level >= _SHORT_TERM:
        findings.doubt(
            "doubtful_years",
            f"{listed(years[-level:], 12)} have the same recruitment, as a projection would. If "
            "they are one, import again with the last year of data (--last-year).",
        )
    return aligned


def up_to_last_catch(aligned: Aligned, chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    """With one later year marked as the interim year, or several taken off."""
    records = _catch_records(chosen)
    if not records:
        return _without_repeats(aligned, chosen, findings)
    source = _last_record(aligned, records)
    last, source.used = _last_year(records[source]), True
    if last not in aligned.years[:-1]:
        return _without_repeats(aligned, chosen, findings)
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
        findings.doubt(
            "doubtful_years",
            f"The catches in {source.name} end in {last}, but the assessment runs to {later[-1]}. "
            "The later years are taken as estimates; if they are a projection, import again with "
            "the last year of data (--last-year).",
        )
        return aligned
    said = f"{listed(later, 12)} follow the last catch, so they are set aside as a projection."
    if evident:
        findings.account.append(said)
    else:
        findings.warnings.append(
            f"{said} If {source.name} merely ends early, give the last year of data (--last-year)."
        )
    return shortened
