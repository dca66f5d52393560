"""How each page's answer was reached, with its settings and its sources."""

from collections.abc import Mapping

from shepherd_gui import __version__
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.studies.sheet import Sheet

METHODS = {
    "strategy": (
        "The stock is the age- or stage-structured model of Ellis (2013) and Erasmus and Makanda "
        "(2024), in which the exponent u of the recruitment curve (Shepherd 1982) evolves. "
        "Invasion fitness λ(v, u) is the long-run log growth per year of a rare mutant v among "
        "residents u (Geritz et al. 1998). The search follows the selection gradient in steps of "
        "at most 1 % of u and refines its zero by Brent's method. On cycles the derivatives are "
        "exact; elsewhere they are averages over many orbits or sequences of years, and a verdict "
        "needs four standard errors."
    ),
    "reference": (
        "Equilibrium reference points come from yield and spawning stock per recruit "
        "and the recruitment curve (Sissenwine and Shepherd 1987), with u held at the present "
        "strategy. Catch follows Baranov's equation."
    ),
    "fits": (
        "Stock-recruit curves are fitted by least squares on log recruits, with K between the "
        "smallest stock observed and ten times the largest, and abruptness from 1 to 10."
    ),
    "risk": (
        "Risk follows the long-run simulation used for ICES advice (EqSim). Recruits are "
        "multiplied by exp(ε), a stationary AR(1) process clipped at ±3σ, and u is held."
    ),
    "advice": (
        "The chain of reference points follows ICES's working groups (EqSim). F_peak maximises the "
        "median yield without a trigger, F_p05 gives 5 % risk with it, and F_MSY is the smaller. "
        "F_lim gives 50 % risk on a segmented curve bent at B_lim. Catch options project the last "
        "numbers at age with mean rates and no noise. The result is not ICES's advice."
    ),
    "change": (
        "Drift is the Ricker curve with a random walk in ln a (Peterman et al. 2003), by "
        "restricted likelihood. A step lets one of the Shepherd curve's a, K and c take two values "
        "on a fixed grid, with ten pairs on each side. Its p, and a driver's, come from series "
        "with AR(1) noise and no change, and allow for every year, parameter and lag tried."
    ),
    "forecast": (
        "In a forecast each class carries its mean ln u. Recruits are born with the spawners' "
        "mean plus the genetic variance times the slope of log recruitment in ln u."
    ),
    "sweep": (
        "A sweep carries the attractor upwards from its lowest value, and brackets each "
        "threshold. Yield is averaged over the attractor."
    ),
    "outcome_map": "Each cell of a map evolves on its own from the starting strategy.",
    "harvest": (
        "Harvest models follow Murray (2002), with closed forms for equilibria, recovery and "
        "extinction. A fixed delay is integrated by the method of steps, and a gamma-distributed "
        "one as a chain of lags."
    ),
    "compete": (
        "In the competition, strategies evenly spaced in ln u share one stock, whose summed "
        "newborns set everyone's crowding. A fixed share of each one's recruits is born one step "
        "away; that rate is an assumption."
    ),
    "survey": (
        "Each stock of the survey is analysed by itself. The interval of c is a 95 % profile "
        "likelihood interval of the bounded fit. q is the p adjusted for the number of stocks "
        "tested (Benjamini and Hochberg 1995)."
    ),
    "commons": (
        "The commons game follows Bairagya et al. (2022). Stability is judged by the "
        "Routh-Hurwitz conditions, and stochastic runs use Gillespie's direct method."
    ),
}
# By the words with which a method cites them.
REFERENCES = {
    "Bairagya": (
        "Bairagya, J. D., Mondal, S. S., Chowdhury, D. and Chakraborty, S. (2022). "
        "Eco-evolutionary games for harvesting self-renewing common resource. arXiv:2205.04877."
    ),
    "Benjamini": (
        "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false discovery rate. Journal of "
        "the Royal Statistical Society B 57, 289–300."
    ),
    "Ellis": (
        "Ellis, M. H. (2013). Adaptive dynamics for an age-structured population model with a "
        "Shepherd recruitment function. PhD thesis, University of the Free State."
    ),
    "Erasmus": (
        "Erasmus, M. M. and Makanda, G. (2024). Coding optimization for an ecological non-linear "
        "age-structured fish population model with a Shepherd recruitment function."
    ),
    "Geritz": (
        "Geritz, S. A. H., Kisdi, É., Meszéna, G. and Metz, J. A. J. (1998). Evolutionarily "
        "singular strategies and the adaptive growth and branching of the evolutionary tree. "
        "Evolutionary Ecology 12, 35–57."
    ),
    "EqSim": "ICES. EqSim, in the R package msy. github.com/ices-tools-prod/msy.",
    "Murray": "Murray, J. D. (2002). Mathematical Biology I: An Introduction, 3rd ed. Springer.",
    "Peterman": (
        "Peterman, R. M., Pyper, B. J. and MacGregor, B. W. (2003). Use of the Kalman filter to "
        "reconstruct historical trends in productivity of Bristol Bay sockeye salmon. Canadian "
        "Journal of Fisheries and Aquatic Sciences 60, 809–824."
    ),
    "Shepherd 1982": (
        "Shepherd, J. G. (1982). A versatile new stock-recruitment relationship for fisheries, "
        "and the construction of sustainable yield curves. Journal du Conseil 40, 67–75."
    ),
    "Sissenwine": (
        "Sissenwine, M. P. and Shepherd, J. G. (1987). An alternative perspective on recruitment "
        "overfishing and biological reference points. Canadian Journal of Fisheries and Aquatic "
        "Sciences 44, 913–918."
    ),
}


def references(methods: str) -> list[str]:
    return [entry for cited, entry in REFERENCES.items() if cited in methods]


def settings(scenario: BaseScenario, pages: Mapping[str, Sheet]) -> str:
    """Those that the pages use, as sentences."""
    if not isinstance(scenario, EvolutionScenario):
        return ""
    model, search, risk, forecast = (
        scenario.model,
        scenario.search,
        scenario.risk,
        scenario.forecast,
    )
    seed, said = model.noise.seed if model.noise else 0, []
    if model.has_strategy:
        said.append(
            f"The {search.method} search started at u = {search.start:g}, within "
            f"{search.range[0]:g} to {search.range[1]:g}, from a density of "
            f"{model.initial_density:g} K."
        )
    if model.noise:
        said.append(f"The noise had seed {seed}.")
    if scenario.varies and pages.keys() & {"reference", "risk", "advice"}:
        said.append(
            f"The reference points come from {risk.runs:,} runs of {risk.years:,} years with seed "
            f"{scenario.seed}."
        )
    if "change" in pages:
        change = scenario.change
        said.append(f"The tests for change drew {change.draws:,} series with seed {change.seed}.")
    if "forecast" in pages:
        first = scenario.starting_year or 0
        policy = ", ".join(f"F = {c.F:g} from year {first + c.year}" for c in forecast.policy)
        runs = f", in {forecast.runs:,} runs" * bool(model.noise or scenario.stock_recruit)
        said.append(
            f"The forecast ran {forecast.years:,} years with a genetic CV of "
            f"{forecast.genetic_cv:g} and {policy or 'the present F'}{runs}."
        )
    if "sweep" in pages and (points := pages["sweep"].summary.get("points")):
        said.append(
            f"The sweep took {len(points)} values of {scenario.sweep.swept.name} from "
            f"{points[0]['value']:g} to {points[-1]['value']:g}."
        )
    if "outcome_map" in pages:
        said.append(f"The map has {scenario.map.points} cells a side.")
    return " ".join(said)


def citation() -> str:
    """The program, and the sources of its model. CITATION.cff says the same."""
    program = (
        "The Shepherd project (2026). Shepherd: the evolution of density regulation in fished "
        f"stocks. Version {__version__}."
    )
    return "\n\n".join(
        [program, *(REFERENCES[key] for key in ("Erasmus", "Ellis", "Shepherd 1982"))]
    )
