"""Reasons to doubt an answer, derived afresh from the scenario and its result."""

import numpy as np

from shepherd_gui.engine.fishery.fits import BOUNDED_C, PLAUSIBLE_AIC, Fit
from shepherd_gui.engine.fishery.reference import YieldPoints
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import Lack
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.stock.curves import Rival, bounded_fits, fit_in_use, spawning_biomass
from shepherd_gui.studies.stock.stepped import change_cautions, what_if_cautions

# Plausible curves disagree when their F_MSY differ by more than this factor.
DISAGREEMENT = 1.5

_PLACEHOLDERS: dict[Lack, Caution] = {
    "fecundity": Caution(
        "placeholder",
        "The fecundities are placeholders, so the answer is only an illustration. Enter the real "
        "ones in the life table.",
    ),
    "r": Caution(
        "placeholder",
        "The growth rate r is a placeholder, so the answer is only an illustration. Enter r, or "
        "fit it to stock and recruits.",
    ),
    "weight": Caution(
        "placeholder", "A placeholder weight of 1 stands in at every age. Import the stock weights."
    ),
    "maturity": Caution(
        "placeholder", "Every age counts as mature, as a placeholder. Import the maturities."
    ),
    "natural_mortality": Caution(
        "placeholder",
        "Natural mortality is a placeholder, inferred from the decline of cohorts. Import the "
        "assessment's own.",
    ),
    "past_fishing": Caution(
        "past_fishing",
        "The survival rates include past fishing, so the model's F comes on top of it. Import "
        "again with the past F, or enter natural survival.",
    ),
}


def lacks_life_table(scenario: EvolutionScenario) -> bool:
    """A bare stock-recruit series makes one class of spawners, after any years of waiting."""
    model = scenario.model
    bare = model.weight is None and set(model.survival) <= {1} and not any(model.fecundity[:-1])
    return scenario.stock_recruit is not None and bare


def is_illustrative(scenario: EvolutionScenario) -> bool:
    """Whether inputs that decide the answer are not the stock's own."""
    standing = (each for each in scenario.placeholders if each.stands_in(scenario.model))
    return lacks_life_table(scenario) or any(each.lacking != "past_fishing" for each in standing)


def supported_digits(scenario: EvolutionScenario) -> int | None:
    """How many digits of an answer mean anything. None where the inputs are taken as exact."""
    return 2 if is_illustrative(scenario) else 3 if scenario.stock_recruit else None


def standing_cautions(scenario: EvolutionScenario) -> list[Caution]:
    """Doubts about the life table and its source, which stand beside every answer."""
    model = scenario.model
    found = [_PLACEHOLDERS[each.lacking] for each in scenario.placeholders if each.stands_in(model)]
    if scenario.history:
        found += [Caution(doubt.code, doubt.text) for doubt in scenario.history.doubts]
    if lacks_life_table(scenario):
        text = (
            "There is no life table: spawners are one class with an assumed survival of "
            f"{model.plus_group_survival:g}, so nothing here shows what fishing does to the real "
            "stock. Import its assessment, or enter survival, weight and maturity by age."
        )
        found.append(Caution("no_life_table", text))
    return found + what_if_cautions(scenario)


def input_cautions(
    scenario: EvolutionScenario, task: Task, memo: Memo, trade_off: bool = True
) -> tuple[Caution, ...]:
    """Of an answer from the model's own curve. `trade_off` says whether it honours one."""
    model, found = scenario.model, standing_cautions(scenario)
    if trade_off and model.trade_off and model.has_strategy:
        text = (
            f"The trade-off (β = {model.trade_off.exponent:.3g}) is an assumption that no data "
            "fix. It lets r rise with u, so it can hide a collapse: read this answer as a "
            "what-if."
        )
        found.append(Caution("trade_off", text))
    found += change_cautions(scenario, task, memo)
    return (*found, *fit_cautions(scenario, bounded_fits(scenario, task, memo)))


def fit_cautions(scenario: EvolutionScenario, fits: list[Fit]) -> list[Caution]:
    if used := fit_in_use(scenario, fits):
        return bound_cautions(used) + _rival_cautions(scenario, used, fits)
    text = (
        "The model's recruitment is not one of the curves fitted to its data. The Fit page can "
        "make it one."
    )
    return [Caution("not_fitted", text)] * bool(fits)


def bound_cautions(result: Fit) -> list[Caution]:
    def bound(name: str) -> str:
        if name == "c" and result.bounded:
            return (
                "c is on its bound of "
                f"{min(BOUNDED_C, key=lambda c: abs(c - result.parameters['c'])):g}"
            )
        return f"{'b' if result.curve == 'ricker' and name == 'K' else name} is on its bound"

    if not result.on_bound:
        return []
    text = (
        f"In the {result.curve.title()} fit {' and '.join(map(bound, result.on_bound))}: the data "
        "do not fix the curve's shape. Compare the other curves."
    )
    return [Caution("parameter_on_bound", text)]


def _rival_cautions(scenario: EvolutionScenario, used: Fit, fits: list[Fit]) -> list[Caution]:
    found, best = [], min(fits, key=lambda result: result.aic)
    if used.aic - best.aic > PLAUSIBLE_AIC:
        text = (
            f"{best.curve.title()} fits the data better than this model's curve, by "
            f"{used.aic - best.aic:.1f} AIC units. Read its answer with that in mind."
        )
        found.append(Caution("implausible_curve", text))
    biomass = spawning_biomass(scenario.model)
    if biomass and not np.allclose(biomass, scenario.model.fecundity, rtol=5e-3):
        text = (
            "Fecundity is no longer maturity × weight, which the fitted curve assumes. Use the "
            "fit again to restore it."
        )
        found.append(Caution("not_fitted", text))
    return found


def msy_range(rivals: list[Rival]) -> tuple[float, float] | None:
    values = [rival.points.f_msy for rival in rivals if rival.plausible and rival.points.f_msy]
    return (min(values), max(values)) if values else None


def disagreement(rivals: list[Rival]) -> list[Caution]:
    spread = msy_range(rivals)
    if spread is None or spread[1] <= DISAGREEMENT * spread[0]:
        return []
    text = (
        f"Plausible curves put the equilibrium F_MSY anywhere from {spread[0]:.2g} to "
        f"{spread[1]:.2g}. Quote a range rather than one figure."
    )
    return [Caution("curves_disagree", text)]


def beyond_data(scenario: EvolutionScenario, name: str, stock: float | None) -> list[Caution]:
    """`name` says which spawning stock this is."""
    largest, unit = scenario.largest_stock, scenario.model.units.biomass
    if stock is None or largest is None or stock <= largest:
        return []
    text = (
        f"{name} ({rounded(stock, 3, unit)}) lies beyond the largest spawning stock observed "
        f"({rounded(largest, 3, unit)}), where the curve is an extrapolation. Treat it as a guess."
    )
    return [Caution("beyond_data", text)]


def point_cautions(
    scenario: EvolutionScenario, strategy: float | None, points: YieldPoints
) -> list[Caution]:
    """Of one curve's equilibrium."""
    model, own = scenario.model, "the equilibrium " * scenario.varies
    name = f"{own.capitalize()}B_MSY"
    found = beyond_data(scenario, name, points.b_msy)
    data = scenario.stock_recruit
    if data and points.b_msy and points.b_msy < min(data.stock):
        text = f"{name} lies below the smallest spawning stock observed. Treat it as a guess."
        found.append(Caution("beyond_data", text))
    if model.has_strategy and strategy is None:
        text = (
            "Yield depends on how abruptly this stock is regulated now, and nothing says so. Enter "
            "a present strategy u, or fit one to stock and recruits."
        )
        found.append(Caution("no_present_strategy", text))
    elif model.has_strategy and strategy is not None and strategy < 1:
        text = (
            f"With u = {strategy:.3g}, below 1, recruitment never levels off, so the stock at "
            "light "
            "fishing can be absurdly large. Check the present strategy."
        )
        found.append(Caution("no_ceiling", text))
    if points.f_crash == 0:
        text = "In this model the stock cannot replace itself even unfished. Check r and the units."
        found.append(Caution("not_viable", text))
    if not points.stable:
        text = (
            "The equilibrium of peak yield is unstable: the stock would oscillate, and its "
            "mean yield differs. The Sweep page averages over it."
        )
        found.append(Caution("unstable_equilibrium", text))
    if points.at_cliff:
        text = (
            f"Yield rises all the way to the collapse, so {own}F_MSY is F_crash. Do not use it "
            "as a target."
        )
        found.append(Caution("msy_at_collapse", text))
    if model.forcing and model.forcing.amplitude:
        text = "These points are for r at its mean. The Sweep page includes its fluctuation."
        found.append(Caution("mean_environment", text))
    return found


def fishing_cautions(scenario: EvolutionScenario) -> list[Caution]:
    text = (
        "F is that of the most fished age. To compare with an assessment's F̄, set the ages that "
        "it averages."
    )
    return [Caution("no_fbar_ages", text)] * bool(
        scenario.history and not scenario.model.fishing.ages
    )
