"""A scenario's inputs, under the window's names for them or under their keys in the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.model.base import BaseScenario, Frozen, value_at
from shepherd_gui.model.commons import INCENTIVE_NAMES
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.basis import CURVE_TITLES, LIMIT_RULES
from shepherd_gui.model.number_text import number_text, rounded
from shepherd_gui.model.population import Population

# The window's labels, with their section where they would be ambiguous outside it.
_NAMES = {
    "model.structure": "Classes are",
    "model.first_age": "Age of the first class",
    "model.r": "Growth rate r",
    "change.driver": "Driver",
    "change.driver_lag": "Driver's lag",
    "change.level": "What-if level",
    "model.K": "Capacity K",
    "model.strategy": "Present strategy u",
    "model.newborn_survival": "Newborn survival s₀",
    "model.recruitment": "Recruitment curve",
    "model.initial_density": "Initial density X₀/K",
    "model.fishing.F": "Fishing F",
    "model.fishing.ages": "Ages of F̄",
    "model.spawning.fishing_before": "F before spawning",
    "model.spawning.natural_before": "M before spawning",
    "model.units.biomass": "Biomass unit",
    "model.units.numbers": "Numbers unit",
    "model.forcing.amplitude": "Amplitude d",
    "model.forcing.period": "Period T",
    "model.noise.sigma": "Noise σ",
    "model.noise.rho": "Correlation ρ",
    "model.noise.seed": "Seed of the noise",
    "model.trade_off.exponent": "Trade-off exponent β",
    "model.trade_off.reference": "Trade-off reference u₀",
    "search.method": "Search method",
    "search.start": "Starting strategy u₀",
    "search.range": "Lowest and highest u",
    "basis.curves": "Curves",
    "basis.from_year": "Recruitment from",
    "basis.rate_years": "Rates and weights",
    "basis.yield": "Yield is",
    "basis.b_lim": "B_lim",
    "basis.b_lim_rule": "Suggest B_lim as",
    "basis.b_trigger": "B_trigger",
    "basis.stock_sd": "Error of ln S",
    "basis.f_cv": "Advice error cv",
    "basis.f_phi": "Advice error correlation φ",
    "advice.interim_catch": "Interim catch",
    "advice.interim_f": "Interim F",
    "advice.options": "Own catch options",
    "reference.spr": "SPR % beside 30 and 40",
    "risk.from": "Risk: F from",
    "risk.to": "Risk: F to",
    "sweep.low": "Sweep: from",
    "sweep.high": "Sweep: to",
    "sweep.held_strategy": "Sweep: hold u at",
    "forecast.genetic_cv": "Genetic CV",
    "forecast.policy": "Fishing policy",
    "forecast.others": "Policies kept to compare",
    **{
        f"map.{axis}{key}": f"Map {way}{end}"
        for axis, way in (("x", "across"), ("y", "upward"))
        for key, end in (("", ""), (".parameter", ""), (".low", ": from"), (".high", ": to"))
    },
    "map.points": "Map: points a side",
    "map.reach": "Map: range ±",
    "stock_recruit": "Stock-recruit data",
    "history": "Assessment history",
    "observed": "Observed series",
    "fitted_abruptness": "Fitted abruptness",
    "fitted_noise": "Fitted noise",
    "model.policy": "Harvest",
    "model.effort": "Effort E",
    "model.quota": "Quota Y",
    "model.q": "Capacity q",
    "model.delay": "Delay T",
    "model.delay_shape": "Gamma shape",
    "model.initial": "Initial abundance",
    **{f"model.incentives.{key}": f"Incentive {name}" for key, name in INCENTIVE_NAMES.items()},
    **{f"model.incentives.{key}": f"Base payoff {key}" for key in "RS"},
    **{f"model.payoffs.{a}{b}": f"Payoff {a}{b}" for a in "RSTP" for b in "01"},
    "model.death_rates": "Deaths d11, d12; d21, d22",
    "model.r_b": "Growth rate r_b",
    "model.e_L": "Low harvest e_L",
    "model.e_H": "High harvest e_H",
    "model.epsilon": "Relative speed ε",
    "model.horizon": "Time shown",
    "model.start.n": "Resource n at the start",
    "model.start.x": "Low harvesters x at the start",
    "model.start.N": "Harvesters N at the start",
}
_COLUMNS = {
    "model.survival": "Survival",
    "model.duration": "Duration (years)",
    "model.fecundity": "Fecundity",
    "model.weight": "Stock weight",
    "model.catch_weight": "Catch weight",
    "model.landed_share": "Share landed",
    "model.landings_weight": "Landings weight",
    "model.maturity": "Maturity",
    "model.fishing.selectivity": "Selectivity",
    "model.spawning.fishing_before": "F before spawning",
    "model.spawning.natural_before": "M before spawning",
}
# Those that are no inputs, and those that the life table or the basis states.
_UNLISTED = {
    *("name", "kind", "description", "view", "imports", "placeholders"),
    "model.plus_group_survival",
    "model.what_if",
    *(f"risk.{key}" for key in ("b_lim", "b_trigger", "f_cv", "f_phi", "bootstrap")),
}


@dataclass(frozen=True)
class Column:
    """Of a life table."""

    values: tuple[float, ...]
    classes: tuple[str, ...] = field(compare=False)  # such as "age 3"


@dataclass(frozen=True)
class Described:
    """An input of several numbers, in a few words."""

    text: str
    exactly: str


def _years(years: list[float] | None) -> str:
    return f", {min(years):g}–{max(years):g}" if years else ""


def _policy(changes: list[dict[str, float]]) -> str:
    return "; ".join(f"F = {change['F']:g} from year {change['year']}" for change in changes)


_DESCRIPTIONS: dict[str, Callable[[Any], str]] = {
    "model.structure": lambda structure: f"{structure.title()}s",
    "model.recruitment": str.title,
    "model.fishing.ages": lambda ages: "{}–{}".format(*ages),
    "model.death_rates": lambda rows: "; ".join(f"{a:g}, {b:g}" for a, b in rows),
    "search.range": lambda ends: "{:g} to {:g}".format(*ends),
    "basis.curves": lambda curves: "; ".join(CURVE_TITLES[curve] for curve in curves),
    "basis.rate_years": lambda years: "{}–{}".format(*years),
    "basis.b_lim_rule": LIMIT_RULES.__getitem__,
    "advice.options": lambda options: "; ".join(
        f"{key} = {rounded(value, 6)}"
        for option in options
        for key, value in option.items()
        if value is not None
    ),
    "forecast.policy": _policy,
    "compete.policy": _policy,
    "compete.rivals": lambda rivals: "; ".join(
        "u = {strategy:g} in year {year}".format_map(rival) for rival in rivals
    ),
    "forecast.others": lambda others: "; ".join(other["name"] for other in others),
    "stock_recruit": lambda data: f"{len(data['stock'])} pairs{_years(data['years'])}",
    "history": lambda data: f"{len(data['stock'])} years from {data['first_year']}",
    "observed": lambda data: f"{len(data['years'])} points{_years(data['years'])}",
    "drivers": lambda drivers: "; ".join(driver["name"] for driver in drivers),
    "fitted_abruptness": lambda fit: rounded(fit["value"], 4),
    "fitted_noise": lambda fit: f"σ = {rounded(fit['sigma'])}, ρ = {rounded(fit['rho'])}",
}


def class_names(model: Population) -> list[str]:
    *younger, last = map(str, model.ages)
    return [*younger, last + "+" * bool(model.plus_group_survival)]


def life_columns(model: Population) -> dict[str, Column]:
    """Those that the model has, by name."""
    data = model.plain()
    if model.structure == "age":
        data["survival"].append(model.plus_group_survival)
    classes = tuple(f"{model.structure} {name}" for name in class_names(model))
    found = {name: value_at(data, tuple(path.split(".")[1:])) for path, name in _COLUMNS.items()}
    return {
        name: Column(tuple(values), classes)
        for name, values in found.items()
        if isinstance(values, list)
    }


def _name(path: str) -> str:
    """One that is not listed is called by its keys, as in "Forecast: years"."""
    words = path.removeprefix("model.").replace(".", ": ").replace("_", " ")
    return _NAMES.get(path, words[0].upper() + words[1:])


def _values(data: dict[str, Any], prefix: str) -> Iterator[tuple[str, object]]:
    for key, value in data.items():
        path = prefix + key
        if path in _UNLISTED or value in (None, "", []):
            continue
        if path in _DESCRIPTIONS:
            # Where data came from is no input, nor which of their years the life table shows.
            kept = value
            if isinstance(value, dict):
                kept = {k: v for k, v in value.items() if k not in ("source", "averaged")}
            yield _name(path), Described(_DESCRIPTIONS[path](value), repr(kept))
        elif isinstance(value, dict):
            yield from _values(value, f"{path}.")
        elif not isinstance(value, list):
            yield _name(path), value
        elif path not in _COLUMNS:
            yield _name(path), Described("; ".join(map(str, value)), repr(value))


def named_inputs(scenario: BaseScenario) -> dict[str, object]:
    """Every input that is set: a number, a text, a Column or a Described."""
    values = dict(_values(scenario.shown(), ""))
    if isinstance(scenario, EvolutionScenario):
        return {**life_columns(scenario.model), **values}
    return values


def inputs_text(section: Frozen, digits: int | None = 6) -> list[str]:
    """With `digits` None, numbers read back exactly."""

    def text(value: Any) -> str:
        if isinstance(value, list):
            return "[" + ", ".join(map(text, value)) + "]"
        if not isinstance(value, float):
            return str(value)
        return number_text(value) if digits is None else f"{value:.{digits}g}"

    def lines(data: dict[str, Any], prefix: str) -> Iterator[str]:
        for key, value in data.items():
            if isinstance(value, dict):
                yield from lines(value, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key} = {text(value)}"

    return list(lines(section.model_dump(mode="json", exclude_none=True), ""))
