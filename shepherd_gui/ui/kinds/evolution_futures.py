"""The controls for noise and the trade-off, and those of the Risk and Forecast pages."""

from shepherd_gui.engine.dynamics.trade_off import adapted_trade_off
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.fishery.forecast import MAX_OTHERS
from shepherd_gui.ui.editor.controls import Button, Changes, Control, Data, Number, Readout, Switch
from shepherd_gui.ui.editor.policy_table import PolicyTable
from shepherd_gui.ui.editor.sections import Section
from shepherd_gui.ui.kinds.evolution_sweeps import has_strategy


def _noisy(data: Data) -> bool:
    return data["model"]["noise"] is not None


def _traded(data: Data) -> bool:
    return has_strategy(data) and data["model"]["trade_off"] is not None


def noise_controls() -> list[Control]:
    return [
        Switch(
            "model.noise",
            "Good and bad years (noise)",
            "Multiply each year's recruits by a random factor. It starts with the σ and ρ of the "
            "fit, if there is one.",
            lambda data: data["fitted_noise"] or {},
        ),
        Number(
            "model.noise.sigma",
            "Noise σ",
            "The standard deviation of log recruits. Real stocks have 0.3 to 0.8.",
            slider_to=1,
        ).when(_noisy),
        Number(
            "model.noise.rho",
            "Correlation ρ",
            "How much one year's luck carries into the next, between −1 and 1.",
        ).when(_noisy),
        Number("model.noise.seed", "Seed", "The same seed gives the same years.").when(_noisy),
    ]


def _present(data: Data) -> tuple[EvolutionScenario, float]:
    scenario = EvolutionScenario.parse(data)
    return scenario, scenario.stated_strategy or scenario.search.start


def _adapted(data: Data) -> Changes:
    scenario, u = _present(data)
    trade_off = adapted_trade_off(scenario.model, u, scenario.view.adapted_to)
    return {("model", "trade_off"): trade_off.plain()}


def trade_off_section() -> Section:
    controls = [
        Readout(
            "assumption",
            "",
            "",
            lambda _: (
                "An assumption: no data say that gentler regulation costs growth. Reference "
                "points and risk ignore it."
            ),
        ),
        Switch(
            "model.trade_off",
            "r rises with u: r (u/u₀)^β",
            "Give gentler regulation a cost, so that evolution can have an end point.",
            lambda data: {"exponent": 1, "reference": _present(data)[1]},
        ),
        Number("model.trade_off.exponent", "Exponent β", "How steeply r rises with u.").when(
            _traded
        ),
        Number(
            "model.trade_off.reference", "Reference u₀", "The strategy at which r is as entered."
        ).when(_traded),
        Number(
            "view.adapted_to",
            "Adapted to F",
            "The fishing that the stock is taken to have evolved under.",
        ),
        Button(
            "adapt",
            "Set β for that F",
            "Choose β so that the present strategy is where evolution ends at that F.",
            _adapted,
        ),
    ]
    return Section("Trade-off (an assumption)", controls, folded=True)


def _kept(data: Data) -> Changes:
    scenario = EvolutionScenario.parse(data)
    policy, start = scenario.forecast.policy, scenario.starting_year or 0
    name = ", ".join(f"F = {c.F:g} from {start + c.year}" for c in policy[:2]) + "…" * (
        len(policy) > 2
    )
    # The F that holds before the first change is part of what is kept.
    rows = data["forecast"]["policy"]
    rows = (
        rows
        if policy and policy[0].year <= scenario.first_open_year
        else [{"year": scenario.first_open_year, "F": scenario.model.fishing.F}, *rows]
    )
    other = {"name": name or f"F = {scenario.model.fishing.F:.3g}", "policy": rows}
    return {("forecast", "others"): [*data["forecast"]["others"], other][-MAX_OTHERS:]}


def forecast_controls() -> list[list[Control]]:
    return [
        [
            PolicyTable(),
            Number("forecast.years", "Years", "How far ahead; up to 20,000."),
            Number(
                "forecast.genetic_cv",
                "Genetic CV",
                "How much u varies by inheritance, which sets the speed of evolution. Nobody has "
                "measured it: this is a what-if.",
            ).when(has_strategy),
            Number("forecast.runs", "Runs", "How many runs give the band.").when(
                lambda data: _noisy(data) or data["stock_recruit"]
            ),
            Button(
                "keep",
                "Keep to compare",
                "Leave this policy on the plots while you try another.",
                _kept,
            ),
            Button(
                "clear_kept",
                "Clear kept",
                "Take the kept policies off the plots.",
                {("forecast", "others"): []},
            ).when(lambda data: data["forecast"]["others"]),
            Switch(
                "view.path_on_pip",
                "Path on the PIP",
                "In place of the policy, lay the path of u over the pairwise invasibility plot.",
            ).when(has_strategy),
        ]
    ]


def risk_controls() -> list[list[Control]]:
    return [
        [
            Number("risk.from", "F from", "The lowest F that is drawn."),
            Number("risk.to", "F to", "The highest. Blank shows every point.", blank="auto"),
            Number("risk.runs", "Runs", "More runs give steadier figures; up to 50,000."),
            Number("risk.years", "Years", "The length of each run; up to 2,000."),
            Number("risk.seed", "Seed", "The same seed gives the same runs.", blank="auto"),
        ],
    ]
