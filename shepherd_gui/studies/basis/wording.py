"""The chain of reference points in words and in JSON."""

from typing import Any

from shepherd_gui.engine.fishery.chain import HIGHEST_F, Chain, Point
from shepherd_gui.engine.fishery.risk import pooled_years
from shepherd_gui.model.fishery.basis import CURVE_TITLES
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.basis.runs import Runs
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.stock.cautions import beyond_data
from shepherd_gui.studies.wording import Facts


def _cause(point: Point, risk: str = "") -> str:
    return {
        "no_b_lim": "B_lim is not given",
        "unfished": (
            f"even with no fishing, the stock is below B_lim in {point.unfished_risk or 0:.0%} of "
            "years"
        ),
        "never": f"risk stays under {risk} all the way to F = {HIGHEST_F:g}",
        "no_yield": "the stock dies out, or gives no yield, at every F",
        "rising": f"yield does not fall again, all the way to F = {HIGHEST_F:g}",
        None: "",
    }[point.absence]


def absences(points: Chain) -> dict[str, str]:
    """Why each point that does not exist does not, by its name."""
    causes = {
        "F_peak": _cause(points.peak),
        "F_p05": _cause(points.safe, "5 %"),
        "F_lim": _cause(points.limit, "50 %"),
    }
    if points.f_msy is None:
        unsafe = points.safe.absence == "unfished" and points.peak.absence != "no_yield"
        causes["F_MSY"] = causes["F_p05" if unsafe else "F_peak"]
    return {name: cause for name, cause in causes.items() if cause}


def absence_notes(points: Chain) -> tuple[str, ...]:
    causes = absences(points).items()
    return tuple(f"There is no {name}: {cause}." for name, cause in causes if name != "F_MSY")


def limited_by(points: Chain) -> str | None:
    if points.f_msy is None:
        return None
    return "risk" if points.f_msy == points.safe.value else "yield"


def limit_clause(points: Chain) -> str:
    """What decides F_MSY, to follow its value."""
    if limited_by(points) == "risk":
        return "limited by risk, which reaches 5 % before yield peaks"
    return "limited by yield, which peaks" + " while risk is under 5 %" * (
        points.safe.absence != "no_b_lim"
    )


def range_text(points: Chain) -> str:
    if points.f_msy is None:
        return "none"
    return " to ".join(rounded(end) if end else "no end" for end in (points.low, points.high))


def chain_facts(terms: Terms, points: Chain) -> Facts:
    return (
        ("F_MSY", rounded(points.f_msy)),
        ("Range of F_MSY", range_text(points)),
        ("F_peak", rounded(points.peak.value)),
        ("F_p05", rounded(points.safe.value)),
        ("F_lim", rounded(points.limit.value)),
        ("MSY", terms.amount(points.msy)),
        ("B_MSY", terms.amount(points.b_msy)),
        ("B_lim", terms.limit_text(terms.b_lim)),
        ("B_pa", terms.amount(terms.b_pa)),
        ("B_trigger", terms.limit_text(terms.b_trigger)),
    )


def chain_json(runs: Runs, points: Chain) -> dict[str, Any]:
    terms = runs.terms
    return {
        "b_lim": terms.b_lim,
        "b_pa": terms.b_pa,
        "b_trigger": terms.b_trigger,
        "f_peak": points.peak.value,
        "f_p05": points.safe.value,
        "f_msy": points.f_msy,
        "f_msy_low": points.low,
        "f_msy_high": points.high,
        "f_lim": points.limit.value,
        "msy": points.msy,
        "b_msy": points.b_msy,
        "f_now": terms.scenario.model.fishing.F,
        "limited_by": limited_by(points),
        "absent": {name.lower(): cause for name, cause in absences(points).items()},
        "curve_shares": runs.shares,
    }


def chain_cautions(terms: Terms, points: Chain) -> list[Caution]:
    found = beyond_data(terms.scenario, "B_MSY", points.b_msy)
    if points.f_msy and points.limit.value and points.f_msy > points.limit.value:
        text = (
            f"F_MSY ({rounded(points.f_msy)}) is above F_lim ({rounded(points.limit.value)}): it "
            "is safe only if the fitted curves are right about small stocks. Try the segmented "
            "curve bent at B_lim."
        )
        found.append(Caution("above_f_lim", text))
    return found


def method_note(runs: Runs) -> str:
    settings, recruitment = runs.settings, runs.recruitment
    text = (
        f"{settings.runs:,} runs of {settings.years} years with seed {settings.seed}, pooling the "
        f"last {pooled_years(settings)}. "
    )
    if runs.shares:
        wins = ", ".join(f"{CURVE_TITLES[name]} {share:.0%}" for name, share in runs.shares.items())
        text += "Each run takes the best curve, with its σ and ρ, for a resample of the data: "
        text += f"{wins}." + " The editor's noise is not used." * bool(
            runs.terms.scenario.model.noise
        )
    else:
        sigma, rho = recruitment.sigma[0], recruitment.rho[0]
        text += f"Recruitment varies with σ = {sigma:.3g} and ρ = {rho:.3g}"
        text += f", and u is held at {runs.strategy:.4g}." if runs.strategy else "."
    error = f"F misses its target with cv = {settings.f_cv:g} and φ = {settings.f_phi:g}."
    text += " " + (error if settings.f_cv else "F always hits its target.")
    if trigger := runs.terms.b_trigger:
        text += (
            f" For F_p05 alone, F falls in proportion to the stock below the trigger, "
            f"{runs.terms.limit_text(trigger)}."
        )
    return text
