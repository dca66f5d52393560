"""The editor and page controls of an evolution scenario."""

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.model.evolution import SERIES_NAMES, EvolutionScenario
from shepherd_gui.model.population import Population
from shepherd_gui.ui.editor.controls import (
    Button,
    Changes,
    Choice,
    Control,
    Data,
    Number,
    Readout,
    Switch,
)
from shepherd_gui.ui.editor.life_table import LifeTable
from shepherd_gui.ui.editor.sections import Section
from shepherd_gui.ui.kinds.evolution_basis import advice_controls, basis_section
from shepherd_gui.ui.kinds.evolution_change import change_controls
from shepherd_gui.ui.kinds.evolution_compete import compete_controls
from shepherd_gui.ui.kinds.evolution_fishing import fishing_section
from shepherd_gui.ui.kinds.evolution_futures import (
    forecast_controls,
    noise_controls,
    risk_controls,
    trade_off_section,
)
from shepherd_gui.ui.kinds.evolution_sweeps import (
    has_strategy,
    map_controls,
    sweep_controls,
    yield_controls,
)
from shepherd_gui.ui.kinds.kind import Kind, description

_RECRUITMENT = {
    "shepherd": "Shepherd: r/(1 + (X/K)^u)",
    "hassell": "Hassell: r/(1 + X/K)^u",
    "cushing": "Cushing: r/(X/K)^u",
    "beverton-holt": "Beverton-Holt: r/(1 + X/K)",
    "ricker": "Ricker: exp(r(1 − X/K))",
    "segmented": "Segmented: r min(1, K/X)",
    "logistic": "Logistic: 1 + r(1 − X/K)",
    "exponential": "Exponential: r",
}
_PIP_VIEWS = {
    "invasion": "Invasion (sign)",
    "size": "Invasion (size)",
    "mutual": "Mutual invasibility",
    "competition": "Competition",
}


def _reproduction_number(data: Data) -> str:
    r0 = Stock.of(Population.parse(data["model"]).calm).reproduction_number
    return f"{r0:.5g}" + ("" if r0 > 1 else "  (cannot replace itself)")


def _restructured(data: Data, structure: str) -> Changes:
    model = data["model"]
    if structure == "stage":
        survival = [*model["survival"], model["plus_group_survival"]]
        duration = [1] * (len(survival) - 1) + [100 if survival[-1] else 1]
        values = {"survival": survival, "duration": duration, "plus_group_survival": 0}
        values["first_age"] = 1
    else:
        plus_group = min(model["survival"][-1], 0.99) if model["duration"][-1] > 1 else 0
        values = {
            "survival": model["survival"][:-1],
            "duration": None,
            "plus_group_survival": plus_group,
        }
    return {("model", key): value for key, value in values.items()}


def _forced(data: Data) -> bool:
    return data["model"]["forcing"] is not None


def _observed() -> list[Control]:
    def shown(data: Data) -> str | None:
        quantity = data["view"]["series"]
        return quantity if data["observed"] and data["observed"][quantity] else None

    divisors = [
        Number(
            f"observed.{quantity}.divisor",
            "Divide observed by",
            "Converts the observations to the model's units.",
            blank="none",
        ).when(lambda data, quantity=quantity: shown(data) == quantity)  # type: ignore[misc]
        for quantity in SERIES_NAMES
    ]
    shift = Number(
        "observed.shift",
        "Start model earlier by",
        "Moves the model's series along the observed years. Blank picks the closest match.",
        blank="auto",
    )
    match = Switch(
        "observed.match_means",
        "Scale observations to match",
        "Compares shapes where the units differ. A divisor overrules it.",
    )
    return [match.when(shown), *divisors, shift.when(shown)]


def _editor() -> list[Section]:
    stock = [
        Number(
            "model.r",
            "Growth rate r",
            "The most that a newborn's chance of recruiting is multiplied by, reached when the "
            "stock is sparse.",
            slider_to=2.5,
        ),
        Number(
            "model.fishing.F",
            "Fishing F",
            "Instantaneous fishing mortality per year: survival is multiplied by exp(−F × "
            "selectivity).",
            slider_to=1,
        ),
        Number(
            "model.strategy",
            "Present strategy u",
            "How abruptly recruitment falls with crowding in the stock as it is now. Blank: the "
            "fitted value, or else the strategy that the unfished stock evolves.",
            blank="auto",
        ).when(has_strategy),
        Readout(
            "R0",
            "Lifetime output R0",
            "Newborns per newborn in a sparse stock, after fishing. The stock persists above 1.",
            _reproduction_number,
        ),
    ]
    recruitment = [
        Choice(
            "model.recruitment",
            "Curve ψ",
            "How recruitment falls with the number of newborns X. Only curves with an exponent u "
            "have a strategy that can evolve.",
            _RECRUITMENT,
        ),
        Number(
            "model.newborn_survival",
            "Newborn survival s₀",
            "The share of successful recruits that reaches the first class. It is not fished.",
        ),
        Number(
            "model.K",
            "Capacity K",
            "The scale of X. It changes the units of the results and nothing else.",
        ),
        Switch(
            "model.forcing",
            "r follows a regular cycle",
            "Let the growth rate follow an environmental cycle: r + d sin(2πt/T).",
            lambda data: {"amplitude": float(f"{data['model']['r'] / 4:.2g}"), "period": 10},
        ),
        Number(
            "model.forcing.amplitude",
            "Amplitude d",
            "How far r swings either way. It must be less than r.",
        ).when(_forced),
        Number(
            "model.forcing.period", "Period T", "The length of the environmental cycle in years."
        ).when(_forced),
    ]
    numerical = [
        Choice(
            "search.method",
            "Method",
            "Adaptive follows selection in small steps. Published repeats the procedure of "
            "Erasmus and Makanda (2024).",
            {"adaptive": "Adaptive", "published": "Published"},
        ),
        Number("search.start", "Starting strategy u₀", "The strategy that evolution starts from."),
        Number("search.range.0", "Lowest u", "The lower end of the strategies searched."),
        Number("search.range.1", "Highest u", "The upper end of the strategies searched."),
        Number(
            "model.initial_density",
            "Initial density X₀/K",
            "The constant past that the stock starts from, as a fraction of K.",
        ),
        Number(
            "view.half_width",
            "Plot range w ±",
            "How far either side of w the landscape and the PIP reach, until you zoom.",
        ),
        Number("view.points", "PIP points", "Cells along each side of the PIP, up to 2001."),
        Number(
            "view.series_steps", "Years of series", "How many years the equilibrium series shows."
        ),
    ]
    return [
        Section("", stock),
        basis_section(),
        Section("Recruitment and noise", recruitment + noise_controls(), folded=True),
        trade_off_section(),
        fishing_section(),
        Section("Numerical settings", numerical, folded=True),
        description(),
    ]


def _strategy_controls() -> list[list[Control]]:
    recentre: Changes = {("view", key): None for key in EvolutionScenario.FLEETING}
    return [
        [
            Choice("view.series", "Series", "What the series counts.", SERIES_NAMES),
            Choice(
                "view.pip",
                "PIP",
                "What the plot of pairs of strategies shows.",
                _PIP_VIEWS,
            ).when(has_strategy),
            Switch(
                "view.full_run",
                "Full run",
                "Take all 50,000 steps of each contest, with no shortcut.",
            ).when(lambda data: has_strategy(data) and data["view"]["pip"] == "competition"),
            Switch(
                "view.staircase", "Search path", "Lay the search's staircase over the PIP."
            ).when(has_strategy),
            Switch(
                "view.all_strategies",
                "All singular strategies",
                "Scan the whole search range, and list every strategy at which selection vanishes.",
            ).when(has_strategy),
            Button(
                "recentre",
                "Recentre",
                "Undo zooming and dragging: centre the panes on the answer.",
                recentre,
            ).when(has_strategy),
            *_observed(),
        ]
    ]


def _data_controls() -> list[list[Control]]:
    tooltip = "Ages last one year each. Stages can last longer."
    structures = {"age": "Ages", "stage": "Stages"}
    return [[Choice("model.structure", "Classes are", tooltip, structures, _restructured)]]


KIND = Kind(
    "Evolution of a stock",
    {
        "name": "New stock",
        "model": {
            "newborn_survival": 0.25,
            "survival": [0.6, 0.7],
            "fecundity": [1.5, 2, 4],
            "r": 1.65,
        },
    },
    _editor,
    {
        "strategy": _strategy_controls,
        "compete": compete_controls,
        "sweep": sweep_controls,
        "reference": yield_controls,
        "outcome_map": map_controls,
        "data": _data_controls,
        "risk": risk_controls,
        "advice": advice_controls,
        "forecast": forecast_controls,
        "change": change_controls,
    },
    {"data": LifeTable},
)
