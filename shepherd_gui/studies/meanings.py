"""What the terms of an answer mean, each in a plain sentence."""

import re

from shepherd_gui.studies.sheet import Sheet

_OF_HEADLINES = {
    r"\bu\b|\bw =": "The strategy u is how abruptly recruitment falls as the stock gets crowded.",
    r"\bw =": "w is the u at which selection stops.",
    "ESNIS": "An ESNIS is an end point that no near rival can invade, and that invades them all.",
    "Garden of Eden": "A Garden of Eden is safe once reached, but evolution leads away from it.",
    "branching point": "At a branching point, the stock is drawn in and then splits in two.",
    "repeller": "Evolution leads away from a repeller.",
}
_OF_FACTS = {
    "Evolved strategy w": "The abruptness of density regulation at which selection stops.",
    "Strategy w": "The same strategy, to all the digits that are known.",
    "Stock numbers": "What the stock does in the long run, under that strategy.",
    "Fishing mortality F": "The rate at which the stock is fished, per year.",
    "ESS": "Evolutionarily stable: once the stock is at w, no similar mutant can spread.",
    "Convergence stable": "Evolution in small steps leads to w from either side.",
    "NIS": "Neighbourhood invader: w can spread in a stock that has a similar strategy.",
    "Global ESS": "No mutant anywhere in the search range can spread in a stock at w.",
    "Neighbours coexist": "Strategies just above and just below w can live side by side.",
    "λ_vv": "λ is a rare mutant's growth per year. If this curvature is below 0, w is an ESS.",
    "λ_uu": "λ is a rare mutant's growth per year. If this curvature is above 0, w is a NIS.",
    "Lifetime output R0": "Young per newborn in a sparse stock. Below 1 the stock dies out.",
    "Attractor": "What the stock's numbers do in the long run: hold steady, cycle or wander.",
    "Lyapunov exponent": "Below 0 a disturbance dies away. Above 0 the stock is chaotic.",
    "Predictors hint": "The cycle lengths that the life table suggests. It is no verdict.",
    "Selection": "The push on ln u each year, for each unit of genetic variance.",
    "Reverses at F": "The fishing mortality at which selection on u changes direction.",
    "Present": "The abruptness of density regulation in the stock as it is now.",
    "90 % interval of g": "Where g lies for 90 % of Shepherd curves fitted to resampled data.",
    "F_MSY": "The fishing mortality that gives the most yield in the long run, if that is safe.",
    "Range of F_MSY": "Where the median yield is at least 95 % of that at F_MSY, up to F_p05.",
    "On other bases": "The least and greatest F_MSY with other curves or years: the real doubt.",
    "F_peak": "The F with the largest median yield, whatever the risk.",
    "F_lim": "The F that leaves the stock below B_lim in half of all years, with no trigger.",
    "B_lim": "The spawning stock below which recruitment is taken to be impaired.",
    "B_pa": "B_lim with a margin for the error of the assessment.",
    "B_trigger": "The spawning stock below which the advice rule cuts F.",
    "Equilibrium": "On that one curve, with every year average.",
    "F now": "The fishing mortality that the other pages take as the present one.",
    "Advised catch": "The catch under the advice rule, discards included.",
    "Evolution adds": "Evolving against u held, in the forecast's last years.",
    "90 % interval of evolution": "From Shepherd curves fitted to resampled data.",
    "Change in u": "Above 0, regulation has become more abrupt; below 0, gentler.",
    "ESNIS": "An ESNIS is a strategy that no near rival can invade, and that invades them all.",
    "Best curve": "The one with the lowest AIC, which weighs misfit against parameters.",
    "Plausible curves": "Those that fit nearly as well as the best, which is counted too.",
    "Scatter": "The standard deviation of log recruits about the best curve.",
    "MSY": "Maximum sustainable yield: the long-run yield at F_MSY.",
    "B_MSY": "The long-run spawning stock at F_MSY.",
    "F_crash": "The fishing mortality beyond which the stock cannot replace itself.",
    "F0.1": "The F at which yield per recruit rises a tenth as steeply as it does at F = 0.",
    "F_max": "The F that gives the most yield per recruit.",
    r"F[\d.]+%": "The F that leaves this share of the unfished spawning stock per recruit.",
    "Advised F": "F_MSY, cut where the stock is below B_trigger or would fall below B_lim.",
    "F_p05": "The F at which the stock is below B_lim in 5 % of years.",
    "F_p50": "The F at which the stock is below B_lim in half of all years.",
    "Risk at": "The share of years in which the spawning stock is below B_lim.",
    "Maximum sustainable yield": "The most that could be taken for ever.",
    "Recovery time": "The time for a small disturbance to shrink to 37 % of its size.",
    "Tipping shock": "The smallest sudden change that sends the stock somewhere else.",
    "Join restraint": "What holding back gains against one who holds back, when depleted.",
    "Lead restraint": "What holding back gains against a heavy harvester, when depleted.",
    "Lead a rush": "What heavy harvesting gains against one who holds back, when full.",
    "Join a rush": "What heavy harvesting gains against a heavy harvester, when full.",
    "With crowding": "The modified incentive, once deaths from crowding are counted.",
    "Resource left": "The resource at the end, as a share of its greatest level.",
    "Holding back": "The share of harvesters who take the low rate at the end.",
    "Other endings": "How many other outcomes the same game has, from other starts.",
    "Chance of collapse": "The share of runs with chance in which the resource is lost.",
}
CAUTION_NAMES = {
    "above_f_lim": "F_MSY above F_lim",
    "b_lim_outside": "B_lim outside the data",
    "beyond_data": "beyond the data",
    "catch_mismatch": "catch differs from the source",
    "cohorts_mismatch": "numbers do not follow F and M",
    "curves_disagree": "curves disagree",
    "doubtful_role": "a table's role in doubt",
    "doubtful_years": "may include a projection",
    "editor_unused": "typed curve not used",
    "fbar_mismatch": "F̄ differs from the source",
    "few_runs": "too few runs",
    "few_years": "too few years",
    "genetic_cv": "evolution's speed assumed",
    "history_unused": "assessed numbers not used",
    "implausible_curve": "another curve fits better",
    "inferred_fishing": "F only inferred",
    "interim_f": "interim F doubtful",
    "mean_environment": "average conditions only",
    "msy_at_collapse": "peak yield at collapse",
    "no_ceiling": "recruitment never levels off",
    "no_fbar_ages": "F not averaged over ages",
    "no_landings": "no landings data",
    "no_life_table": "no life table",
    "no_present_strategy": "present strategy unknown",
    "not_computed": "part not computed",
    "not_fitted": "curve not as fitted",
    "not_viable": "dies out even unfished",
    "options_unused": "catch options not used",
    "parameter_on_bound": "curve's shape uncertain",
    "past_fishing": "survival includes past fishing",
    "past_horizon": "policy outlasts the forecast",
    "placeholder": "placeholder inputs",
    "range": "range of F unsuitable",
    "stand_in_weights": "catch weights stand in",
    "stock_mismatch": "stock differs from the source",
    "suggested_b_lim": "B_lim only suggested",
    "trade_off": "trade-off assumed",
    "unreachable": "option out of reach",
    "unstable_equilibrium": "stock would oscillate",
}


def meaning(fact: str) -> str:
    return next((text for name, text in _OF_FACTS.items() if re.match(name, fact)), "")


def caution_name(code: str) -> str:
    """A few words that stand for a caution in the answer's line."""
    return CAUTION_NAMES.get(code, code.replace("_", " "))


def headline_terms(sheet: Sheet) -> str:
    if any(note.startswith("u is how") for note in sheet.notes):
        return ""
    return " ".join(text for term, text in _OF_HEADLINES.items() if re.search(term, sheet.headline))
