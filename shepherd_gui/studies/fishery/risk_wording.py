"""The risk of each F in words and in JSON."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shepherd_gui.engine.fishery.risk import POOLED_YEARS, RiskProfile
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Noise
from shepherd_gui.model.risk import RiskSettings
from shepherd_gui.studies.sheet import Caution, Sheet
from shepherd_gui.studies.stock.cautions import beyond_data, lacks_life_table
from shepherd_gui.studies.wording import percentiles_json

_FEW_RUNS = 100


@dataclass(frozen=True)
class Assessed:
    scenario: EvolutionScenario
    settings: RiskSettings  # with nothing left blank that can be filled
    profile: RiskProfile
    noise: Noise
    strategy: float | None
    shares: dict[str, float] | None  # of a bootstrap


def _why_no_safe_f(profile: RiskProfile) -> str:
    if np.isnan(profile.risk[0]):
        return "There is no F_p05 until B_lim is given."
    if profile.risk[0] < 0.05:
        return (
            f"There is no F_p05: risk stays under 5 % all the way to F = {profile.fishing[-1]:.3g}."
        )
    where = (
        f"at the lowest F tried, {profile.fishing[0]:g}"
        if profile.fishing[0]
        else "with no fishing"
    )
    return (
        f"There is no F_p05: even {where}, the stock is below B_lim in {profile.risk[0]:.0%} of "
        "years."
    )


def _headline(found: Assessed) -> str:
    profile = found.profile
    peak, safe, advised = profile.peak, profile.crossing(0.05), profile.advised
    if lacks_life_table(found.scenario):
        return (
            "Stock and recruits alone cannot say how much fishing is safe: that needs a life table."
        )
    sentences = []
    if advised:
        why = (
            "which gives the largest median catch"
            if advised != safe
            else "the most that keeps the risk of falling below B_lim to 5 %"
        )
        sentences.append(f"In this model the advised F is {rounded(advised, 2)}, {why}.")
    if peak:
        low, high = (rounded(f, 2) if f else "beyond the range" for f in profile.near_peak)
        text = f"F_MSY is {rounded(peak[0], 2)} ({low} to {high})"
    else:
        text = (
            "F_MSY is not inside this range"
            if profile.catch[1].max() > 1e-100
            else "The stock dies out at every F"
        )
    if safe:
        half = profile.crossing(0.5)
        text += f"; risk reaches 5 % at F = {rounded(safe, 2)}" + (
            f" and 50 % at {rounded(half, 2)}" if half else ""
        )
    return " ".join([*sentences, f"{text}.", *([] if safe else [_why_no_safe_f(profile)])])


def _method(found: Assessed) -> str:
    settings = found.settings
    text = (
        f"{settings.runs:,} runs of {settings.years} years with seed {settings.seed}, pooling the "
        f"last {min(POOLED_YEARS, settings.years // 2)}. "
    )
    if found.shares:
        wins = ", ".join(f"{curve.title()} {share:.0%}" for curve, share in found.shares.items())
        text += (
            f"Each run takes the best curve, with its σ and ρ, for a resample of the data: {wins}."
        )
    else:
        text += f"Recruitment varies with σ = {found.noise.sigma:.3g} and ρ = {found.noise.rho:.3g}"
        text += f", and u is held at {found.strategy:.4g}." if found.strategy else "."
    error = f"cv = {settings.f_cv:g} and φ = {settings.f_phi:g}"
    return f"{text} " + (
        f"F misses its target with {error}." if settings.f_cv else "F always hits its target."
    )


def _cautions(found: Assessed) -> list[Caution]:
    scenario, settings, profile = found.scenario, found.settings, found.profile
    cautions = []
    if settings.b_lim and scenario.risk.b_lim is None:
        text = (
            "B_lim is only a suggestion, "
            f"{rounded(settings.b_lim, 3, scenario.model.units.biomass)}: the bend of the "
            "segmented curve. Enter the agreed value."
        )
        cautions.append(Caution("suggested_b_lim", text))
    if peak := profile.peak:
        stock = float(np.interp(peak[0], profile.fishing, profile.stock[1]))
        cautions += beyond_data(scenario, "The median stock at F_MSY", stock)
    elif profile.catch[1].max() > 1e-100:
        cautions.append(
            Caution(
                "range", "The median catch is largest at an end of the range of F. Widen the range."
            )
        )
    if peak and peak[0] - profile.fishing[0] < 2.5 * (profile.fishing[1] - profile.fishing[0]):
        cautions.append(
            Caution("range", "The values of F are too far apart to place F_MSY. Narrow the range.")
        )
    if settings.runs < _FEW_RUNS:
        cautions.append(
            Caution("few_runs", "With so few runs, chance moves these figures. Use 1,000.")
        )
    return cautions


def describe(found: Assessed) -> Sheet:
    profile, settings, model = found.profile, found.settings, found.scenario.model
    (f_msy, msy), (low, high) = profile.peak or (None, None), profile.near_peak
    inside = profile.fishing[0] <= model.fishing.F <= profile.fishing[-1] and settings.b_lim
    now = float(np.interp(model.fishing.F, profile.fishing, profile.risk)) if inside else None
    summary: dict[str, Any] = {
        "f_msy": f_msy,
        "f_msy_low": low,
        "f_msy_high": high,
        "msy": msy,
        "f_p05": profile.crossing(0.05),
        "f_p50": profile.crossing(0.5),
        "f_advised": profile.advised,
        "f_now": model.fishing.F,
        "risk_now": now,
        "curve_shares": found.shares,
        "settings": settings.plain(),
        "points": [
            {
                "F": f,
                "risk": risk,
                "catch": percentiles_json(catch),
                "stock": percentiles_json(stock),
            }
            for f, risk, catch, stock in zip(
                profile.fishing.tolist(),
                profile.risk.tolist(),
                profile.catch.T,
                profile.stock.T,
                strict=True,
            )
        ],
    }
    facts = (
        ("Advised F", rounded(profile.advised)),
        ("F_MSY", rounded(f_msy)),
        ("Median catch there", rounded(msy, 3, model.units.biomass)),
        ("F_p05", rounded(summary["f_p05"])),
        ("F_p50", rounded(summary["f_p50"])),
        *([] if now is None else [(f"Risk at F now ({model.fishing.F:.3g})", f"{now:.0%}")]),
    )
    meaning = (
        "Risk is the share of years in which the spawning stock is below B_lim; F_p05 and F_p50 "
        "make it 5 % and 50 %. The range of F_MSY gives 95 % of its catch."
    )
    return Sheet(
        _headline(found),
        facts,
        (meaning, _method(found)),
        summary=summary,
        cautions=tuple(_cautions(found)),
    )
