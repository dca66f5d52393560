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
    "Strategy w": "The abruptness of density regulation at which selection stops.",
    "ESS": "Evolutionarily stable: once the stock is at w, no similar mutant can spread.",
    "Convergence stable": "Evolution in small steps leads to w from either side.",
    "NIS": "Neighbourhood invader: w can spread in a stock that has a similar strategy.",
    "Global ESS": "No mutant anywhere in the search range can spread in a stock at w.",
    "Neighbours coexist": "Strategies just above and just below w can live side by side.",
    "λ_vv": "λ is a rare mutant's growth per year. If this curvature is below 0, w is an ESS.",
    "λ_uu": "λ is a rare mutant's growth per year. If this curvature is above 0, w is a NIS.",
    "R0": "Young per newborn over its life in a sparse stock. Below 1 the stock dies out.",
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
    "What evolution adds": "Evolving against u held, on the Shepherd curve, with a 90 % interval.",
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
    "Incentive Δ_L0": "What holding back gains against one who holds back, when depleted.",
    "Incentive Δ_H0": "What holding back gains against a heavy harvester, when depleted.",
    "Incentive Δ_L1": "What heavy harvesting gains against one who holds back, when full.",
    "Incentive Δ_H1": "What heavy harvesting gains against a heavy harvester, when full.",
    "Modified": "The incentive once deaths from crowding are counted.",
    "Resource n": "The resource at the end, as a share of its greatest level.",
    "Holding back x": "The share of harvesters who take the low rate at the end.",
}


def meaning(fact: str) -> str:
    return next((text for name, text in _OF_FACTS.items() if re.match(name, fact)), "")


def caution_name(code: str) -> str:
    """A few words that stand for a caution in the answer's line."""
    return code.replace("_", " ")


def headline_terms(sheet: Sheet) -> str:
    if any(note.startswith("u is how") for note in sheet.notes):
        return ""
    return " ".join(text for term, text in _OF_HEADLINES.items() if re.search(term, sheet.headline))
