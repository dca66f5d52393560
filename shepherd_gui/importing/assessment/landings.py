"""What part of the catch is landed, and what the landed fish weigh.

No table here can stop an import: one that does not fit is passed over, with a warning.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.importing.assessment.alignment import Aligned, has_body_weights, known_ages
from shepherd_gui.importing.assessment.gaps import Filled, fill_gaps, in_unit_of, thousandfold
from shepherd_gui.importing.assessment.roles import MOST_SHARE, ROLES
from shepherd_gui.importing.assessment.sorting import Sorted
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.forms.grids import AgeByYear

LANDINGS_ROLES = "landed_share", "landings", "discards", "landings_weight", "discard_weight"
_ROUNDING = 1e-3
# In the Lowestoft suite codes 1 to 3 are landings, 21 to 23 discards and 24 to 26 their sum.
_LANDED_CODES = {"catch": 2, "catch_weight": 3, "catch_total": 1}
_DISCARDS_CODE, _SUM_OFFSET = 22, 23


def _says(entry: Sorted, pattern: str) -> bool:
    return bool(entry.content and re.search(pattern, entry.content.title, re.I))


def _exceeds(discards: AgeByYear | None, catch: AgeByYear | None) -> bool:
    if not (discards and catch and discards.ages and catch.ages and catch.years):
        return False
    part, whole = (counts_on_ages(data, catch.years, catch.ages) for data in (discards, catch))
    return bool((part > MOST_SHARE * whole).sum() > max(1, 0.02 * (part > 0).sum()))


def recognise_landings(entries: list[Sorted], findings: Findings) -> None:
    """Beside discards, the files that are named as the catch may hold only its landed part."""
    discards = next((entry for entry in entries if entry.role == "discards"), None)
    if not (discards and discards.content):
        return
    contents = {entry: entry.content for entry in entries if entry.content}
    codes = {content.code for content in contents.values()}
    told = any(entry.role in ("landings", "landed_share") for entry in entries)
    suite = discards.content.code == _DISCARDS_CODE
    found: list[Sorted] = []
    for role, code in _LANDED_CODES.items():
        for entry, content in contents.items():
            if entry.role != role or entry.by_user or entry.table.role or content.series:
                continue
            coded = content.code == code
            if role == "catch":
                plain = suite and coded and not _says(entry, "catch|total")
                implied = not told and (plain or _exceeds(discards.data, entry.data))
            else:
                implied = coded and any(other.role == "catch" for other in found)
            titled = _says(entry, r"\bland(ed|ings?)\b") and not _says(entry, r"\bdiscard")
            if titled or implied or (coded and code + _SUM_OFFSET in codes):
                found.append(entry)
    for entry in found:
        entry.named_as_catch, entry.doubt = True, ""
        entry.role = {"catch": "landings", "catch_weight": "landings_weight"}.get(
            entry.role, entry.role
        )
    if found:
        findings.account.append(
            f"Beside {discards.name}, the catch in {listed(e.name for e in found)} is taken to be "
            "the landings alone (--file ROLE=NAME)."
        )


def counts_on_ages(data: AgeByYear, years: range, ages: range) -> Floats:
    """Numbers on those ages, with the older fish added to the last, and none at absent ages."""
    values, own = data.in_years(years), np.array(data.ages)
    counts = np.zeros((len(years), len(ages)))
    for column, age in enumerate(ages):
        parts = values[:, own >= age if age == ages[-1] else own == age]
        known = np.isfinite(parts if parts.size else values).any(axis=1)
        counts[:, column] = np.where(known, np.nansum(parts, axis=1), np.nan)
    return counts


def _ratio(part: Floats, whole: Floats) -> Floats:
    ratio: Floats = np.divide(part, whole, out=np.full(whole.shape, np.nan), where=whole > 0)
    return ratio


def _per_fish(data: AgeByYear, numbers: Sorted | None, aligned: Aligned) -> Floats:
    """A share or a weight on the stock's ages. Older ages are pooled by their `numbers`."""
    values, ages = data.in_years(aligned.years), aligned.ages
    if not data.ages:
        return values.repeat(len(ages), axis=1)
    result = np.full((len(values), len(ages)), np.nan)
    for column, age in enumerate(ages):
        if age in data.ages:
            result[:, column] = values[:, data.ages.index(age)]
    counts = numbers.data if numbers else None
    if ages[-1] in data.ages[:-1] and counts and counts.ages == data.ages:
        older = slice(data.ages.index(ages[-1]), None)
        fish = np.where(np.isfinite(values), counts.in_years(aligned.years), 0)[:, older]
        pooled = _ratio(np.nansum(fish * values[:, older], axis=1), np.nansum(fish, axis=1))
        result[:, -1] = np.where(np.isnan(pooled), result[:, -1], pooled)
    return result


def _share_from_counts(
    roles: tuple[str, str], first: AgeByYear, second: AgeByYear, aligned: Aligned
) -> Floats:
    # Tables that end early end in a plus group, but discards may simply stop.
    ends = [
        own[-1]
        for role, data in zip(roles, (first, second), strict=True)
        if (own := known_ages(data)) and (role != "discards" or data.plus_group)
    ]
    ages = range(aligned.ages[0], max(min([aligned.ages[-1], *ends]), aligned.ages[0]) + 1)
    part, other = (counts_on_ages(data, aligned.years, ages) for data in (first, second))
    share = _ratio(part, other if roles[1] == "catch" else part + other)
    if roles == ("landings", "catch"):
        # Some age is mostly landed, unless the two tables count in different units.
        landed = [np.median(column[column > 0]) for column in share.T if (column > 0).any()]
        share /= thousandfold(max(landed, default=1.0))
    share = 1 - share if roles[0] == "discards" else share
    return share[:, np.arange(len(aligned.ages)).clip(max=len(ages) - 1)]


def _shares(
    aligned: Aligned, chosen: dict[str, Sorted]
) -> Iterator[tuple[Floats, str, list[Sorted]]]:
    """Each way to the landed share, the most direct first, with its formula and its tables."""
    if (entry := chosen.get("landed_share")) and entry.data:
        share, entries = _per_fish(entry.data, chosen.get("catch"), aligned), [entry]
        if np.nanmax(share, initial=0) > 1.5:
            share /= 100
        if (catch := chosen.get("catch")) and catch.is_sure and catch.data and catch.data.ages:
            caught = counts_on_ages(catch.data, aligned.years, aligned.ages)
            listed_ages = np.isin(aligned.ages, catch.data.ages)
            share[(caught == 0) & listed_ages & (caught > 0).any(axis=1, keepdims=True)] = np.nan
            entries.append(catch)
        yield share, "that in {}", entries
    for roles, formula in (
        (("landings", "catch"), "{} / {}"),
        (("landings", "discards"), "{0} / ({0} + {1})"),
        (("discards", "catch"), "1 − {} / {}"),
    ):
        pair = [each for role in roles if (each := chosen.get(role)) and each.is_sure]
        data = [each.data for each in pair if each.data and each.data.ages]
        if len(data) == 2:
            yield _share_from_counts(roles, data[0], data[1], aligned), formula, pair


def _landed_share(
    aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> tuple[Floats, str] | None:
    for share, formula, entries in _shares(aligned, chosen):
        source = formula.format(*(entry.name for entry in entries))
        outside = (share > MOST_SHARE) | (share < 1 - MOST_SHARE)
        share[~(share > 0).any(axis=1)] = np.nan  # a year filled with zeros
        known = np.isfinite(share).sum()
        if not known or outside.sum() > 0.1 * known:
            why = (
                "lies outside 0 to 1" if outside.any() else "has none of the stock's years and ages"
            )
            findings.warnings.append(f"The landed share, {source}, {why}, so it is not used.")
            continue
        for entry in entries:
            entry.used = True
        return share.clip(0, 1), source
    return None


def _weights(
    role: str, numbers: str, aligned: Aligned, chosen: dict[str, Sorted], findings: Findings
) -> Floats | None:
    entry = chosen.get(role)
    if not (entry and entry.data):
        return None
    given = replace(entry.data, values=np.where(entry.data.values > 0, entry.data.values, np.nan))
    weights = _per_fish(given, chosen.get(numbers), aligned)
    if np.isnan(weights).all():
        if role == "landings_weight":
            findings.warnings.append(
                f"{entry.name} has no weight for the stock's years and ages, so it is not used."
            )
        return None
    stock = aligned.tables.get("weight") if has_body_weights(chosen) else None
    return weights if stock is None else in_unit_of(stock, weights, ROLES[role], findings)


def _catch_weights(
    aligned: Aligned,
    share: Floats | None,
    landed: Floats,
    discarded: Floats | None,
    chosen: dict[str, Sorted],
    findings: Findings,
) -> Filled:
    """For an assessment that gives none."""
    stock, source = aligned.tables.get("weight"), chosen["landings_weight"]
    source.used = True
    if share is None or discarded is None:
        findings.warnings.append(
            f"No table gives catch weights, so {source.name} stands in for them."
        )
        return fill_gaps(landed, stock)
    chosen["discard_weight"].used = True
    findings.account.append(
        f"Catch weights are worked out from {source.name}, {chosen['discard_weight'].name} and the "
        "landed share."
    )
    kept = fill_gaps(share).values
    weights = kept * fill_gaps(landed, stock).values + (1 - kept) * fill_gaps(discarded).values
    return Filled(weights, np.isnan(landed) & np.isnan(discarded))


def with_landings(aligned: Aligned, chosen: dict[str, Sorted], findings: Findings) -> Aligned:
    """With the landed share and landings weights, where they differ from the whole catch's."""
    share, source = _landed_share(aligned, chosen, findings) or (None, "")
    landed = _weights("landings_weight", "landings", aligned, chosen, findings)
    discarded = _weights("discard_weight", "discards", aligned, chosen, findings)
    if landed is not None and "catch_weight" not in aligned.tables:
        weights = _catch_weights(aligned, share, landed, discarded, chosen, findings)
        aligned = aligned.with_table("catch_weight", weights)
    caught = aligned.tables.get("catch_weight", aligned.tables.get("weight"))
    differ = (
        landed is not None
        and caught is not None
        and bool((abs(landed - caught) > _ROUNDING * caught).any())
    )
    if share is None:
        if differ or "discards" in chosen or "landings" in chosen:
            findings.warnings.append(
                "No table gives the share of the catch that is landed, so all of it counts as "
                "yield. What would serve: that share (lf.dat), or two of catch, landings and "
                "discards at age."
            )
        return aligned
    if not differ and np.nanmin(share) > 1 - _ROUNDING:
        findings.account.append(f"All the catch is landed: the share, {source}, is 1.")
        return aligned
    aligned = aligned.with_table("landed_share", fill_gaps(share))
    if landed is None:
        weighed = "Landed fish weigh the same as the catch."
    else:
        chosen["landings_weight"].used = True
        aligned = aligned.with_table("landings_weight", fill_gaps(landed, caught))
        weighed = f"Landings weights come from {chosen['landings_weight'].name}."
    findings.account.append(f"The landed share, by number, is {source}. {weighed}")
    return aligned
