"""A scenario's inputs as tables, under the names that the window gives them."""

from shepherd_gui.figures.spec import Table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.commons import CommonsModel, CommonsScenario
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.harvest import HarvestModel, HarvestScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Population
from shepherd_gui.studies.inputs import class_names, life_columns
from shepherd_gui.studies.stock.status import fishing_now_name

_Values = dict[str, object]


def _text(value: object) -> str:
    return rounded(value, 6) if isinstance(value, int | float) else str(value)


def _life_table(model: Population) -> Table:
    columns = life_columns(model)
    rows = zip(class_names(model), *(map(_text, c.values) for c in columns.values()), strict=True)
    headings = "Age" if model.structure == "age" else "Stage", *columns
    return Table("The life table, before fishing", headings, tuple(rows))


def _stock(scenario: EvolutionScenario) -> _Values:
    model, shares = scenario.model, scenario.model.spawning
    ages = (
        "" if model.fishing.ages is None else ", mean of ages {} to {}".format(*model.fishing.ages)
    )
    values: _Values = {
        "Recruitment curve": model.recruitment.title(),
        "Growth rate r": model.r,
        "Capacity K": model.K,
        "Newborn survival": model.newborn_survival,
        "Present strategy u": scenario.stated_strategy,
        f"{fishing_now_name(scenario)}, per year{ages}": model.fishing.F,
        "Unit of biomass": model.units.biomass or None,
        "Unit of numbers": model.units.numbers or None,
    }
    for name, share in (("F", shares.fishing_before), ("M", shares.natural_before)):
        if share and not isinstance(share, tuple):
            values[f"Share of {name} before spawning"] = share
    if forcing := model.forcing:
        values |= {"Amplitude of r": forcing.amplitude, "Its period (years)": forcing.period}
    if noise := model.noise:
        values |= {"Recruitment noise σ": noise.sigma, "Its correlation ρ": noise.rho}
    if cost := model.trade_off:
        values |= {"Assumed trade-off β": cost.exponent, "Its reference strategy": cost.reference}
    return values


def _harvest(model: HarvestModel) -> _Values:
    delayed = model.growth == "delay"
    return {
        "Growth": "Delayed logistic" if delayed else model.growth.title(),
        "Growth rate r": model.r,
        "Capacity": model.capacity,
        "Effort E": model.effort if model.policy == "effort" else None,
        "Quota Y": model.quota if model.policy == "quota" else None,
        "Delay T": model.delay if delayed else None,
        "Gamma shape of the delay": model.delay_shape if delayed else None,
        "Initial abundance": model.initial,
    }


def _commons(model: CommonsModel) -> _Values:
    values: _Values = {f"Payoff {name}": value for name, value in model.matrix}
    for i, row in enumerate(model.death_rates or (), 1):
        values |= {f"Death rate d{i}{j}": rate for j, rate in enumerate(row, 1)}
    return values | {
        "Resource growth rate r_b": model.r_b,
        "Low harvest e_L": model.e_L,
        "High harvest e_H": model.e_H,
        "Relative speed ε": model.epsilon,
        "Resource at the start": model.start.n,
        "Share holding back at the start": model.start.x,
        "Harvesters at the start": model.start.N if model.finite else None,
        "Time followed": model.horizon,
        "Units in a full resource": model.stochastic and model.stochastic.resource_units,
    }


def input_tables(scenario: BaseScenario) -> list[Table]:
    tables = []
    if isinstance(scenario, EvolutionScenario):
        values, tables = _stock(scenario), [_life_table(scenario.model)]
    elif isinstance(scenario, SurveyScenario):
        values = {"Stocks": len(scenario.stocks), "Draws": scenario.draws, "Seed": scenario.seed}
    elif isinstance(scenario, HarvestScenario):
        values = _harvest(scenario.model)
    else:
        assert isinstance(scenario, CommonsScenario)
        values = _commons(scenario.model)
    rows = tuple((name, _text(value)) for name, value in values.items() if value is not None)
    return [*tables, Table("The model's parameters", ("Parameter", "Value"), rows)]
