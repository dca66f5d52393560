"""An import checked against whatever its source also states."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned
from shepherd_gui.importing.assessment.gaps import typical_ratio, unit_gap
from shepherd_gui.importing.assessment.landings import counts_on_ages
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.assessment.totals import (
    modelled_catch,
    reported,
    reported_catches,
    source_of,
    worked_out_stock,
)
from shepherd_gui.importing.findings import Comparison, Findings
from shepherd_gui.model.field_data import span_text

# The gap that is ordinary, as a difference of logarithms. Spawning stock and F̄ are sums of the
# tables. A model only fits its catch, and a state-space model lets cohorts stray.
_SUMMED, _FITTED, _STRAYING = 0.03, 0.2, 0.07
# A gap in survival that hardly varies is no straying, and counts from this size on.
_STEADY = 0.02
# A stretch of this many years may be this many times as far out as the whole.
_STRETCH, _LEEWAY = 5, 3.0
_ADVICE = {
    "stock": "Check the weights, maturity and spawning time, and import again.",
    "fbar": "Check the table of F and the ages of F̄, and import again.",
    "catch": "Check the catch weights, and whether discards are counted, and import again.",
    "cohorts": "Check that N, F and M are from one assessment, and import again.",
}


@dataclass(frozen=True)
class _Pair:
    key: str
    name: str
    source: str
    stated: Floats | None
    computed: Floats | None
    tolerance: float


def check(
    aligned: Aligned, chosen: dict[str, Sorted], fbar: tuple[int, int] | None, findings: Findings
) -> None:
    """`fbar` holds the ages that F̄ averages, if they are known."""
    years = aligned.years
    stock = _Pair(
        "stock",
        "Spawning stock",
        source_of(chosen, "stock"),
        reported(chosen, "stock", years),
        worked_out_stock(aligned, chosen),
        _SUMMED if "numbers" in aligned.tables else _FITTED,
    )
    pairs = stock, *_fbar(aligned, chosen, fbar), *_catch(aligned, chosen), *_cohorts(aligned)
    for pair in pairs:
        # The interim year's F is assumed, and so is all that follows from it.
        if comparison := _compare(pair, years[: len(years) - aligned.interim]):
            findings.checks.append(comparison)
            if comparison.agrees:
                findings.account.append(comparison.verdict)
            else:
                findings.doubt(f"{pair.key}_mismatch", f"{comparison.verdict} {_ADVICE[pair.key]}")


def _fbar(
    aligned: Aligned, chosen: dict[str, Sorted], span: tuple[int, int] | None
) -> Iterator[_Pair]:
    if (fishing := aligned.tables.get("fishing")) is not None:
        computed = fishing.max(axis=1)
        if span:
            computed = fishing[:, [aligned.ages.index(a) for a in range(span[0], span[1] + 1)]]
            computed = computed.mean(axis=1)
        stated = reported(chosen, "fbar", aligned.years)
        name = "F̄" if span else "F of the most fished age"
        yield _Pair("fbar", name, source_of(chosen, "fbar"), stated, computed, _SUMMED)


def _catch(aligned: Aligned, chosen: dict[str, Sorted]) -> Iterator[_Pair]:
    tables, source = aligned.tables, source_of(chosen, "catch")
    if (computed := modelled_catch(tables)) is None:
        return
    whole, landed = reported_catches(chosen, aligned)
    stated, name = (landed, "Landed catch") if whole is None else (whole, "Catch")
    if stated is None:
        entry, name = chosen.get("catch"), "Catch"
        if not (entry and entry.is_sure and entry.data and entry.data.ages):
            return
        caught = counts_on_ages(entry.data, aligned.years, aligned.ages)
        stated = (caught * tables.get("catch_weight", tables["weight"])).sum(axis=1)
        stated, source = stated / unit_gap(typical_ratio(stated, computed)), entry.name
    if "landed_share" in tables:
        # What is called the catch is often the landings alone.
        landings = modelled_catch(tables, landed=True)
        gaps = [abs(np.log(typical_ratio(each, stated) or 1)) for each in (computed, landings)]
        if name == "Landed catch" or (landings is not None and gaps[1] < _FITTED < gaps[0]):
            computed, name = landings, "Landed catch"
    yield _Pair("catch", name, source, stated, computed, _FITTED)


def _cohorts(aligned: Aligned) -> Iterator[_Pair]:
    """Each year's survival, as a geometric mean over the ages before the last two."""
    tables = aligned.tables
    if not {"numbers", "fishing", "mortality"} <= tables.keys():
        return
    before, after = tables["numbers"][:-1, :-2], tables["numbers"][1:, 1:-1]
    total = (tables["fishing"] + tables["mortality"])[:-1, :-2]
    known = (before > 0) & (after > 0) & np.isfinite(total)
    with np.errstate(all="ignore"):
        stated, computed = (
            np.append(np.exp(np.where(known, logs, 0).sum(axis=1) / known.sum(axis=1)), np.nan)
            for logs in (np.log(after / before), -total)
        )
    yield _Pair("cohorts", "Survival of cohorts", "the stock numbers", stated, computed, _STRAYING)


def _rounding(values: Floats) -> float:
    """Half of the last decimal place that is given."""
    places = next((n for n in range(6) if np.array_equal(values.round(n), values)), None)
    return 0.0 if places is None else 0.5 / 10.0**places


def _compare(pair: _Pair, years: range) -> Comparison | None:
    if pair.stated is None or pair.computed is None:
        return None
    stated, computed = pair.stated[: len(years)], pair.computed[: len(years)]
    both = (stated > 0) & (computed > 0) & np.isfinite(stated + computed)
    if not both.any():
        return None
    stated, computed, dates = stated[both], computed[both], np.array(years)[both].tolist()
    slack = _rounding(stated)
    gaps = np.log(computed / computed.clip(stated - slack, stated + slack))
    stretches = [slice(i, i + _STRETCH) for i in range(len(gaps) - _STRETCH + 1)]
    # An old stretch of a fitted series may stray; the recent years make the life table.
    stretches = stretches if pair.tolerance == _SUMMED else stretches[-1:]
    worst = max(stretches, key=lambda part: abs(np.median(gaps[part])), default=slice(None))
    overall = pair.tolerance
    if pair.key == "cohorts" and stretches:
        overall = min(overall, max(_STEADY, _LEEWAY * np.median(abs(gaps - np.median(gaps)))))
    limits = (slice(None), overall), (worst, _LEEWAY * pair.tolerance)
    part = next((part for part, limit in limits if abs(np.median(gaps[part])) > limit), None)
    subject = (
        f"{pair.name}, worked out from {'F and M' if pair.key == 'cohorts' else 'the tables'},"
    )
    if part is None:
        typical = np.median(abs(computed / stated - 1))
        verdict = f"{subject} agrees with {pair.source}: the typical gap is {100 * typical:.1f} %."
    else:
        ratio, span = (
            np.median((computed / stated)[part]),
            span_text(dates[part][0], dates[part][-1]),
        )
        verdict = f"{subject} is {ratio:.3g} times that in {pair.source} over {span}."
    series = tuple(dates), tuple(stated.tolist()), tuple(computed.tolist())
    return Comparison(pair.key, pair.name, *series, verdict, part is None)
