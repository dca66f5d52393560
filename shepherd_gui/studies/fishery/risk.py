"""The Risk page: the long-run catch of each F in good and bad years, and how safe it is."""

from dataclasses import replace

import numpy as np

from shepherd_gui.engine.fishery.bootstrap import bootstrap
from shepherd_gui.engine.fishery.risk import Simulation, risk_profile
from shepherd_gui.engine.fishery.runs import Recruitment, model_curve, quantiles, starting_numbers
from shepherd_gui.engine.grids import evenly_spaced
from shepherd_gui.engine.task import Task
from shepherd_gui.figures import risk as plots
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.population import HEAVIEST_FISHING, Noise
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.risk import RiskSettings
from shepherd_gui.studies.fishery.reference import fishing_reach, held_strategy, reference
from shepherd_gui.studies.fishery.risk_wording import Assessed, describe
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet
from shepherd_gui.studies.stock.cautions import input_cautions
from shepherd_gui.studies.stock.curves import (
    bounded_fits,
    fit_in_use,
    noise_of,
    spawning_biomass,
    suggested_limit,
)

_QUICK_RUNS = 128  # ahead of the full answer, while a slider moves
_RUNS_OVER_TIME = 256


def _noise(scenario: EvolutionScenario, task: Task, memo: Memo) -> Noise:
    if scenario.model.noise:
        return scenario.model.noise
    if fits := bounded_fits(scenario, task, memo):
        same_curve = (each for each in fits if each.curve == scenario.model.recruitment)
        return noise_of(fit_in_use(scenario, fits) or next(same_curve, fits[0]))
    if scenario.fitted_noise:
        return scenario.fitted_noise
    raise InputError(
        "Risk needs to know how much recruitment varies from year to year. Switch on the noise "
        "and enter its σ (model.noise), or import stock-recruit data."
    )


def _filled_in(scenario: EvolutionScenario, task: Task, memo: Memo) -> RiskSettings:
    settings, noise = scenario.risk, scenario.model.noise
    if settings.bootstrap and scenario.stock_recruit is None:
        raise InputError("The bootstrap needs stock-recruit data, and this scenario has none.")
    reach = settings.to or max(
        fishing_reach(reference(scenario, task, memo), rivals=True),
        min(2 * settings.low, HEAVIEST_FISHING),
    )
    values = {
        "to": reach,
        "b_lim": settings.b_lim or suggested_limit(scenario, task, memo),
        "bootstrap": settings.bootstrap is not False and scenario.stock_recruit is not None,
        "seed": (noise.seed if noise else 0) if settings.seed is None else settings.seed,
    }
    return settings.model_copy(update=values)


def _assessed(
    scenario: EvolutionScenario, task: Task, memo: Memo, most_runs: int | None = None
) -> tuple[Assessed, Simulation]:
    model, noise, u = (
        scenario.model.calm,
        _noise(scenario, task, memo),
        held_strategy(scenario, task, memo),
    )
    settings, data = _filled_in(scenario, task, memo), scenario.stock_recruit
    if model.has_strategy and u is None and not settings.bootstrap:
        raise InputError(
            "Risk holds u at the stock's present strategy. Enter one (model.strategy), or fit it "
            "to stock and recruits."
        )
    seed, curve, shares = settings.seed or 0, model_curve(model, u), None
    recruitment = Recruitment(curve, np.array([noise.sigma]), np.array([noise.rho]))
    if settings.bootstrap and data:
        refits = memo.get(
            ("bootstrap", data, settings.runs, seed),
            lambda: bootstrap(data, settings.runs, seed, task.part(0, 0.5)),
        )
        recruitment, shares = refits.recruitment, refits.shares
        model = model.model_copy(update={"fecundity": spawning_biomass(model) or model.fecundity})
    settings = settings.model_copy(update={"runs": min(settings.runs, most_runs or settings.runs)})
    simulation = Simulation(
        model,
        recruitment,
        starting_numbers(
            model, None if scenario.starting_year is None else scenario.history, curve[:, 0]
        ),
        settings,
        seed,
    )
    values = evenly_spaced(settings.low, settings.to or 0, settings.points)
    profile = memo.get(
        ("risk", model, u, noise, settings, data, scenario.history),
        lambda: risk_profile(simulation, values, settings, task.part(0.5, 1)),
    )
    return Assessed(scenario, settings, profile, noise, u, shares), simulation


def _words(found: Assessed, task: Task, memo: Memo) -> Sheet:
    words = describe(found)
    standing = input_cautions(found.scenario, task, memo, trade_off=False)
    if found.shares:  # the model's own curve plays no part
        standing = tuple(c for c in standing if c.code not in ("not_fitted", "implausible_curve"))
    return replace(words, cautions=(*standing, *words.cautions))


def answer(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    return _words(_assessed(scenario, task, memo)[0], task, memo)


def _sheet(
    scenario: EvolutionScenario, task: Task, memo: Memo, most_runs: int | None = None
) -> Sheet:
    found, simulation = _assessed(scenario, task, memo, most_runs)
    model, settings, chosen = scenario.model, found.settings, scenario.view.runs_at
    fishing = model.fishing.F if chosen is None else chosen
    runs = simulation.run(fishing, settings.years, task, _RUNS_OVER_TIME)[0]
    figures = (
        *plots.against_fishing(found.profile, model, settings, fishing),
        plots.over_time(runs, quantiles(runs.T.copy()), model, settings, fishing),
    )
    return replace(_words(found, task, memo), figures=figures)


def compute(scenario: EvolutionScenario, task: Task, memo: Memo) -> Sheet:
    inputs = "risk drawn", scenario.model, scenario.risk, scenario.stock_recruit
    if task.on_partial and scenario.risk.runs > 2 * _QUICK_RUNS and inputs not in memo:
        rough = _sheet(scenario, task, memo, _QUICK_RUNS)
        task.publish(
            lambda: replace(rough, headline=f"From the first {_QUICK_RUNS} runs: {rough.headline}"),
            urgent=True,
        )
    sheet = _sheet(scenario, task, memo)
    memo.get(inputs, lambda: True)
    return sheet


def react(scenario: EvolutionScenario, sheet: Sheet, gesture: Gesture) -> Edit | None:
    if gesture.action == "click" and gesture.figure != "runs":
        return Edit({("view", "runs_at"): round(min(max(gesture.x, 0.0), HEAVIEST_FISHING), 3)})
    return Edit({("view", "runs_at"): None}) if gesture.action == "reset" else None
