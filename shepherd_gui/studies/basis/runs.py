"""The simulated runs that a basis stands for, and the reference points that they give."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from shepherd_gui.engine.fishery.bootstrap import Refits, best_of
from shepherd_gui.engine.fishery.chain import Chain, chain
from shepherd_gui.engine.fishery.risk import Simulation
from shepherd_gui.engine.fishery.runs import Recruitment, model_curve
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import CurveName, History
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import Noise, Population
from shepherd_gui.studies.basis.terms import Terms
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import (
    bounded_fits,
    fit_in_use,
    held_strategy,
    noise_of,
    spawning_biomass,
)
from shepherd_gui.studies.stock.needs import lacking_strategy, lacking_variation
from shepherd_gui.studies.stock.resamples import refits


@dataclass(frozen=True, eq=False)
class Runs:
    terms: Terms
    model: Population  # whose catch is the basis's yield
    recruitment: Recruitment
    settings: RiskSettings  # with the basis's values, and the seed
    shares: dict[str, float] | None  # of the resamples that each curve wins
    strategy: float | None  # of the editor's curve

    @property
    def history(self) -> History | None:
        scenario = self.terms.scenario
        return None if scenario.starting_year is None else scenario.history

    @property
    def key(self) -> tuple[object, ...]:
        """All that the runs depend on. F now and the plots' range play no part."""
        recruitment, settings = self.recruitment, self.settings
        draws = settings.runs, settings.years, settings.seed, settings.f_cv, settings.f_phi
        curves = tuple(
            a.tobytes() for a in (recruitment.curves, recruitment.sigma, recruitment.rho)
        )
        return self.model.fished_at(0), self.history, draws, curves

    def simulation(self) -> Simulation:
        return Simulation(self.model.fished_at(0), self.recruitment, self.history, self.settings)


def _noise(scenario: EvolutionScenario, task: Task, memo: Memo) -> Noise:
    if scenario.model.noise:
        return scenario.model.noise
    if fits := bounded_fits(scenario, task, memo):
        same_curve = (each for each in fits if each.curve == scenario.model.recruitment)
        return noise_of(fit_in_use(scenario, fits) or next(same_curve, fits[0]))
    if scenario.fitted_noise:
        return scenario.fitted_noise
    raise lacking_variation("Risk")


def _refits(terms: Terms, curve: str, runs: int, task: Task, memo: Memo) -> Refits:
    if curve == "segmented-at-b-lim":
        return refits(terms.scenario, "segmented", runs, task, memo, terms.b_lim)
    return refits(terms.scenario, cast(CurveName, curve), runs, task, memo)


def _in_biomass(model: Population) -> Population:
    """A fitted curve takes the spawning stock, whatever the editor has for fecundity."""
    return model.model_copy(update={"fecundity": spawning_biomass(model) or model.fecundity})


def runs_of(terms: Terms, task: Task, memo: Memo, count: int | None = None) -> Runs:
    """`count` runs in place of the number in the scenario's risk settings."""
    scenario, basis, model = terms.scenario, terms.basis, terms.yielding.model.calm
    values = {
        "runs": count or scenario.risk.runs,
        "seed": scenario.seed,
        "b_lim": terms.b_lim,
        "b_trigger": terms.b_trigger,
        "f_cv": basis.f_cv,
        "f_phi": basis.f_phi,
        "bootstrap": terms.fitted,
    }
    settings = scenario.risk.model_copy(update=values)
    if terms.fitted:
        parts = np.linspace(0, 1, len(terms.curves) + 1).tolist()
        recruitment, won = best_of(
            [
                _refits(terms, curve, settings.runs, task.part(*parts[i : i + 2]), memo)
                for i, curve in enumerate(terms.curves)
            ]
        )
        shares = dict(zip(terms.curves, won, strict=True))
        return Runs(terms, _in_biomass(model), recruitment, settings, shares, None)
    noise, u = _noise(scenario, task, memo), held_strategy(scenario, task, memo)
    if model.has_strategy and u is None:
        raise lacking_strategy("Simulating good and bad years", scenario)
    own = Recruitment(model_curve(model, u), np.array([noise.sigma]), np.array([noise.rho]))
    return Runs(terms, model, own, settings, None, u)


def _bent(runs: Runs, task: Task, memo: Memo) -> Simulation:
    """For F_lim: the segmented curve bent at B_lim, or without data the editor's, and no error."""
    model, recruitment = runs.model, runs.recruitment
    if runs.terms.scenario.stock_recruit:
        fits = _refits(runs.terms, "segmented-at-b-lim", runs.settings.runs, task, memo)
        model, recruitment = _in_biomass(model), best_of([fits])[0]
    exact = runs.settings.model_copy(update={"f_cv": 0.0})
    return Simulation(model.fished_at(0), recruitment, runs.history, exact)


def _chain_key(runs: Runs, whole: bool) -> tuple[object, ...]:
    return "chain", runs.key, runs.terms.b_lim, runs.terms.b_trigger, whole


def points_of(runs: Runs, task: Task, memo: Memo, whole: bool = True) -> Chain:
    """Unless `whole` is asked for, the chain may end at F_MSY."""
    terms, whole = runs.terms, whole or _chain_key(runs, True) in memo
    bent = (lambda: _bent(runs, task.quiet(), memo)) if whole else None
    return memo.get(
        _chain_key(runs, whole),
        lambda: chain(runs.simulation(), bent, terms.b_lim, terms.b_trigger or 0.0, task),
    )
