"""The risk of each F in words and in JSON."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shepherd_gui.engine.fishery.chain import ACCEPTED_RISK, Chain
from shepherd_gui.engine.fishery.risk import RiskProfile
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.basis.runs import Runs
from shepherd_gui.studies.basis.wording import (
    absence_notes,
    absences,
    chain_cautions,
    chain_facts,
    chain_json,
    method_note,
)
from shepherd_gui.studies.sheet import Caution, Sheet
from shepherd_gui.studies.stock.cautions import beyond_data, lacks_life_table
from shepherd_gui.studies.stock.status import fishing_now_name
from shepherd_gui.studies.wording import no_f_msy, percentiles_json

NO_LIFE_TABLE = (
    "Stock and recruits alone cannot say how much fishing is safe: that needs a life table."
)
_RISK = "Risk is the share of years in which the spawning stock is below B_lim"


@dataclass(frozen=True)
class Profiles:
    runs: Runs
    steady: RiskProfile  # F is the same whatever the stock
    ruled: RiskProfile  # with the trigger, if there is one

    def risk_now(self, profile: RiskProfile) -> float | None:
        now, values = self.runs.model.fishing.F, profile.fishing
        known = values[0] <= now <= values[-1] and self.runs.settings.b_lim
        return float(np.interp(now, values, profile.risk)) if known else None

    @property
    def advised(self) -> float | None:
        """The smaller of the grid's peak and its F_p05. One above the range is the larger."""
        peak, safe = self.steady.peak, self.ruled.crossing(ACCEPTED_RISK)
        falling = peak is None and self.steady.catch[1].argmax() == 0
        if falling or not self.ruled.risk[0] < ACCEPTED_RISK:
            return None
        return min(filter(None, [peak and peak[0], safe]), default=None)

    @property
    def under_trigger(self) -> str:
        terms = self.runs.terms
        return f" with the trigger at {terms.limit_text(terms.b_trigger)}" * bool(terms.b_trigger)


def _points_json(found: Profiles, amounts: RiskProfile) -> list[dict[str, Any]]:
    def at(profile: RiskProfile, i: int) -> dict[str, Any]:
        sizes = {
            name: percentiles_json(getattr(profile, name)[:, i]) for name in ("catch", "stock")
        }
        return {"risk": float(profile.risk[i]), **sizes}

    return [
        {
            "F": fishing,
            **at(amounts, i),
            "risk": float(found.ruled.risk[i]),
            "constant_f": at(found.steady, i),
            "with_trigger": at(found.ruled, i),
        }
        for i, fishing in enumerate(found.steady.fishing.tolist())
    ]


def _shared_json(found: Profiles, amounts: RiskProfile) -> dict[str, Any]:
    """`amounts` is the profile whose catch, stock and risk now lead."""
    return {
        "f_p50": found.ruled.crossing(0.5),
        "f_now": found.runs.model.fishing.F,
        "risk_now": found.risk_now(amounts),
        "yield": found.runs.terms.measure,
        "curve_shares": found.runs.shares,
        "settings": found.runs.settings.plain(),
        "points": _points_json(found, amounts),
    }


def _risk_now_fact(found: Profiles, profile: RiskProfile) -> list[tuple[str, str]]:
    name, now = fishing_now_name(found.runs.terms.scenario), found.risk_now(profile)
    return [] if now is None else [(f"Risk at {name}", f"{now:.0%}")]


def describe(found: Profiles, points: Chain) -> Sheet:
    """On the basis, whose points do not depend on the values of F that are drawn."""
    terms, peak, safe = found.runs.terms, points.peak.value, points.safe.value
    top = f"yield peaks at F = {rounded(peak)}" if peak else "yield has no peak"
    risk = f"the risk of too small a stock reaches 5 % at F = {rounded(safe)}"
    risk += " with the trigger" * bool(terms.b_trigger)
    headline = f"On this basis {top} and {risk if safe else absences(points)['F_p05']}"
    headline += f", so F_MSY is {rounded(points.f_msy)}."
    if points.f_msy is None:
        headline = no_f_msy(absences(points)["F_MSY"])
    named = dict(chain_facts(terms, points))
    facts = [(name, named.pop(name)) for name in ("F_MSY", "F_peak", "F_p05")]
    now = _risk_now_fact(found, found.steady)
    facts += [*now, *named.items()]
    if half := found.ruled.crossing(0.5):
        facts.append(("F_p50", rounded(half)))
    meaning = (
        f"{_RISK}; F_p05 and F_p50 make it 5 % and 50 %. F_MSY is the smaller of F_peak and "
        "F_p05, and its range gives 95 % of its yield. F now is taken without the trigger."
    )
    summary = chain_json(found.runs, points) | _shared_json(found, found.steady)
    return Sheet(
        NO_LIFE_TABLE if lacks_life_table(terms.scenario) else headline,
        () if lacks_life_table(terms.scenario) else tuple(facts),
        (*absence_notes(points), meaning, method_note(found.runs)),
        summary=summary | {"f_advised": points.f_msy},
        cautions=tuple(chain_cautions(terms, points)),
        key_names=("F_MSY", "F_p05", *dict(now), "B_lim", "MSY"),
    )


def _why_no_safe_f(profile: RiskProfile) -> str:
    lowest, highest = profile.fishing[[0, -1]]
    if profile.risk[0] < ACCEPTED_RISK:
        return f"There is no F_p05: risk stays under 5 % all the way to F = {highest:.3g}."
    where = f"at the lowest F tried, {lowest:g}" if lowest else "with no fishing"
    return (
        f"There is no F_p05: even {where}, the stock is below B_lim in {profile.risk[0]:.0%} of "
        "years."
    )


def _grid_headline(found: Profiles) -> str:
    steady, ruled, advised = found.steady, found.ruled, found.advised
    peak, safe, sentences = steady.peak, ruled.crossing(ACCEPTED_RISK), []
    if lacks_life_table(found.runs.terms.scenario):
        return NO_LIFE_TABLE
    if advised:
        why = (
            f"which gives the largest median {found.runs.terms.measure}"
            if advised != safe
            else "the most that keeps the risk of falling below B_lim to 5 %"
        )
        sentences.append(f"In this model the advised F is {rounded(advised, 2)}, {why}.")
    text = "F_MSY is not inside this range"
    if peak:
        low, high = (rounded(f, 2) if f else "beyond the range" for f in steady.near_peak)
        text = f"F_MSY is {rounded(peak[0], 2)} ({low} to {high})"
    elif steady.catch[1].max() <= 1e-100:
        text = "The stock dies out at every F"
    if safe:
        half = ruled.crossing(0.5)
        text += f"; risk reaches 5 % at F = {rounded(safe, 2)}"
        text += f" and 50 % at {rounded(half, 2)}" * bool(half) + found.under_trigger
    return " ".join([*sentences, f"{text}.", *([] if safe else [_why_no_safe_f(ruled)])])


def _grid_cautions(found: Profiles) -> list[Caution]:
    profile, cautions = found.steady, []
    if peak := profile.peak:
        stock = float(np.interp(peak[0], profile.fishing, profile.stock[1]))
        cautions += beyond_data(found.runs.terms.scenario, "The median stock at F_MSY", stock)
        if peak[0] - profile.fishing[0] < 2.5 * (profile.fishing[1] - profile.fishing[0]):
            text = "The values of F are too far apart to place F_MSY. Narrow the range."
            cautions.append(Caution("range", text))
    elif profile.catch[1].max() > 1e-100:
        text = "The median catch is largest at an end of the range of F. Widen the range."
        cautions.append(Caution("range", text))
    return cautions


def describe_grid(found: Profiles) -> Sheet:
    """Here F_MSY is the peak of yield, and the advised F is the smaller of that and F_p05."""
    (f_msy, msy), (low, high) = found.steady.peak or (None, None), found.steady.near_peak
    terms, safe = found.runs.terms, found.ruled.crossing(ACCEPTED_RISK)
    summary = {"f_msy": f_msy, "f_msy_low": low, "f_msy_high": high, "msy": msy, "f_p05": safe}
    summary |= {"f_advised": found.advised, **_shared_json(found, found.ruled)}
    facts = (
        ("Advised F", rounded(found.advised)),
        ("F_MSY", rounded(f_msy)),
        (f"Median {terms.measure} there", terms.amount(msy)),
        ("F_p05", rounded(safe)),
        ("F_p50", rounded(summary["f_p50"])),
        *_risk_now_fact(found, found.ruled),
    )
    meaning = (
        f"{_RISK}, {terms.limit_text(terms.b_lim)}; F_p05 and F_p50 make it 5 % and 50 %. The "
        f"range of F_MSY gives 95 % of its yield, which is {terms.measure_text}."
    )
    notes, cautions = (meaning, method_note(found.runs)), tuple(_grid_cautions(found))
    return Sheet(_grid_headline(found), facts, notes, summary=summary, cautions=cautions)
