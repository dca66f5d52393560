"""A scenario's bounded fits, and the model that each would make."""

import math
from dataclasses import dataclass

from shepherd_gui.engine.fishery.fits import FORMULAS, PLAUSIBLE_AIC, Fit, fit
from shepherd_gui.engine.fishery.reference import Equilibrium, YieldPoints, yield_points
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.model.population import Noise, Population
from shepherd_gui.model.problems import KeyPath
from shepherd_gui.studies.memo import Memo


@dataclass(frozen=True)
class Rival:
    """One fitted curve on the scenario's life table."""

    fit: Fit
    delta_aic: float
    equilibrium: Equilibrium
    points: YieldPoints

    @property
    def plausible(self) -> bool:
        return self.delta_aic <= PLAUSIBLE_AIC


def bounded_fits(
    scenario: EvolutionScenario, task: Task, memo: Memo, intervals: bool = False
) -> list[Fit]:
    data = scenario.stock_recruit
    if data is None:
        return []
    if intervals:
        return [fit_with_intervals(scenario, curve, task, memo) for curve in FORMULAS]
    return memo.get(("fits", data), lambda: [fit(c, data, task, True, "") for c in FORMULAS])


def curve_values(model: Population, result: Fit) -> dict[str, object]:
    """The model's keys that make it this curve: r s0 = a, with X as the spawning stock."""
    a, capacity = result.parameters["a"], result.parameters["K"]
    newborn_survival = model.newborn_survival
    r = a / newborn_survival
    if result.curve == "ricker":  # exp(r(1 − X/K)) needs r > 0
        newborn_survival = min(newborn_survival, a / math.e)
        r = math.log(a / newborn_survival)
        capacity *= r
    values: dict[str, object] = {
        "recruitment": result.curve,
        "r": r,
        "K": capacity,
        "newborn_survival": newborn_survival,
        "strategy": result.parameters.get("c"),
    }
    if biomass := spawning_biomass(model):
        values["fecundity"] = biomass
    if model.forcing:
        amplitude = model.forcing.amplitude * r / model.r
        values["forcing"] = model.forcing.model_copy(update={"amplitude": amplitude})
    return values


def spawning_biomass(model: Population) -> tuple[float, ...] | None:
    """Maturity × weight, where the life table has both."""
    if not (model.weight and model.maturity):
        return None
    columns = zip(model.weight, model.maturity, model.ages, strict=True)
    biomass = tuple(weight * mature * (age > 0) for weight, mature, age in columns)
    return biomass if any(biomass) else None


def noise_of(result: Fit) -> Noise:
    return Noise(
        sigma=round(min(result.sigma, 5), 4), rho=round(min(max(result.rho, -0.99), 0.99), 4)
    )


def carried(scenario: EvolutionScenario, result: Fit) -> dict[KeyPath, object]:
    """The changes that make the scenario's model this fit."""
    values = curve_values(scenario.model, result)
    changes: dict[KeyPath, object] = {("model", key): value for key, value in values.items()}
    changes["fitted_abruptness",] = None
    changes["fitted_noise",] = noise_of(result).plain()
    if c := result.parameters.get("c"):
        low, high = result.intervals["c"]
        changes["fitted_abruptness",] = {"value": c, "low": low, "high": high}
        changes["search", "start"] = min(max(c, scenario.search.range[0]), scenario.search.range[1])
    return changes


def fit_with_intervals(
    scenario: EvolutionScenario, curve: CurveName, task: Task, memo: Memo
) -> Fit:
    data = scenario.stock_recruit
    assert data is not None
    return memo.get(("fit", data, curve), lambda: fit(curve, data, task, bounded=True))


def refitted(
    scenario: EvolutionScenario, curve: CurveName, task: Task, memo: Memo
) -> EvolutionScenario:
    """With the model's curve fitted to its data. A choice in its view stays."""
    return scenario.changed(carried(scenario, fit_with_intervals(scenario, curve, task, memo)))


def held_strategy(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    """The present strategy. numba is imported only if it has to be searched for."""
    if scenario.stated_strategy or not scenario.model.has_strategy:
        return scenario.stated_strategy
    from shepherd_gui.studies.stock.unfished import unfished_strategy

    return unfished_strategy(scenario, task, memo)


def fit_in_use(scenario: EvolutionScenario, fits: list[Fit]) -> Fit | None:
    """The fit that the model is, to the digits that a person would type."""
    model = scenario.model
    for result in fits:
        if result.curve == model.recruitment:
            fitted = model.model_copy(update=curve_values(model, result))
            pairs = zip(
                _shape(model, scenario.stated_strategy),
                _shape(fitted, fitted.strategy),
                strict=True,
            )
            return result if all(math.isclose(*pair, rel_tol=5e-3) for pair in pairs) else None
    return None


def _shape(model: Population, strategy: float | None) -> tuple[float, float, float]:
    if model.recruitment == "ricker":
        return math.exp(model.r) * model.newborn_survival, model.K / model.r, 1.0
    return model.r * model.newborn_survival, model.K, strategy or 1.0


def rivals(scenario: EvolutionScenario, fits: list[Fit], memo: Memo) -> list[Rival]:
    best = min((result.aic for result in fits), default=0.0)

    def rival(result: Fit) -> Rival:
        unfished = scenario.model.calm.fished_at(0)
        model = unfished.model_copy(update=curve_values(unfished, result))
        equilibrium = Equilibrium(model, model.strategy)
        points = memo.get(("yield points", model), lambda: yield_points(equilibrium))
        return Rival(result, result.aic - best, equilibrium, points)

    return list(map(rival, fits))


def suggested_limit(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    """For B_lim: the stock below which the segmented fit's recruitment falls."""
    fits = bounded_fits(scenario, task, memo)
    return next((float(f"{f.parameters['K']:.3g}") for f in fits if f.curve == "segmented"), None)
