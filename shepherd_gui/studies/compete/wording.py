"""The Compete page in words."""

import math

from shepherd_gui.engine.evolution.results import Answer
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.compete.outcome import Outcome
from shepherd_gui.studies.sheet import Caution
from shepherd_gui.studies.wording import Facts

_MOST_NAMED = 3


def _listed(strategies: list[float]) -> str:
    *others, last = (rounded(u) for u in strategies[:_MOST_NAMED])
    return " and ".join(filter(None, [", ".join(others), last])) + ", among others" * (
        len(strategies) > _MOST_NAMED
    )


def disagrees(outcome: Outcome, search: Answer | None) -> bool:
    """Whether the crowd has come to an end that is not the search's."""
    if search is None or outcome.kind not in ("settled", "still", "split", "extinct"):
        return False
    if outcome.kind == "extinct" or search.singular is None:
        return (outcome.kind == "extinct") != (search.outcome == "extinct") or (
            search.outcome == "runaway"
        )
    if outcome.kind == "split":
        return search.singular.ess == "yes"
    return abs(math.log(search.singular.strategy / outcome.mean)) > outcome.width


def _searched(search: Answer) -> str:
    if search.singular:
        return f"ends at w = {rounded(search.singular.strategy, 4)}"
    return {"extinct": "finds no stock", "runaway": "runs off"}.get(search.outcome, "finds no end")


def _what_happened(outcome: Outcome, search: Answer | None) -> str:
    trial, near, mean = outcome.run.trial, outcome.near, rounded(outcome.mean)
    since = f"by about year {rounded(outcome.since, 2)}" if outcome.since else "from the start"
    name = "w" if near and search and near is search.singular else "the singular strategy u"
    match outcome.kind:
        case "extinct":
            return f"the stock dies out {since}"
        case "edge":
            end = trial.low if outcome.run.last[0] > outcome.run.last[-1] else trial.high
            return f"the crowd runs into the end of the range at {end:g}, which is no answer"
        case "split":
            count = "two" if len(outcome.peaks) == 2 else len(outcome.peaks)
            return f"the crowd splits into {count} {since}, around u = {_listed(outcome.peaks)}"
        case "settled" if near and near.ess == "no":
            point = rounded(near.strategy, 4)
            return f"the crowd reaches a branching point, {point}, {since}, and has not yet split"
        case "settled" if near:
            return f"the crowd settles near {name} = {rounded(near.strategy, 4)} {since}"
        case "still" if near and near.label != "undecided":
            return f"the crowd stays at u = {mean}, whose class is {near.label}"
        case "still":
            return f"the crowd stays near u = {mean}"
        case "alone":
            return f"u stays at {mean}, as there is no mutation and no rival"
        case "won":
            return f"u = {rounded(outcome.peaks[0], 4)} has won {since}"
        case "coexist":
            return f"u = {_listed(outcome.peaks)} live on together"
    return f"the crowd is still moving after {trial.years:,} years, and is near u = {mean}"


def headline(outcome: Outcome, search: Answer | None) -> str:
    text = f"In this model {_what_happened(outcome, search)}"
    if search and disagrees(outcome, search):
        text += f", but the search {_searched(search)}"
    return text + "."


def facts(outcome: Outcome) -> Facts:
    trial, alive = outcome.run.trial, outcome.kind != "extinct"
    return (
        ("Mean u at the end", rounded(outcome.mean if alive else None, 4)),
        ("Spread of ln u", rounded(outcome.spread if alive else None)),
        ("Started at u", rounded(trial.strategies[trial.place_of(trial.start)], 4)),
        ("Mutation (a what-if)", f"{trial.mutation:g}"),
        ("Strategies", f"{trial.points}, {trial.low:g} to {trial.high:g}"),
    )


def notes(outcome: Outcome, search: Answer | None) -> tuple[str, ...]:
    trial, found = outcome.run.trial, []
    if search:
        fishing = trial.fishing_in(trial.years - 1)
        found.append(f"At the last F, {fishing:.3g}, the search {_searched(search)}.")
    if disagrees(outcome, search):
        found.append(
            "The search follows one strategy at a time, from its own start. A crowd has a spread, "
            "so it can cross narrow valleys, and it feels the hill on both sides."
        )
    if outcome.kind == "edge":
        found.append("Widen the range of strategies to see where it goes.")
    found += [f"From year {year:,}, F = {fishing:.3g}." for year, fishing in trial.policy[:10]]
    for year, u in trial.rivals[:10]:
        nearest = rounded(trial.strategies[trial.place_of(u)], 4)
        found.append(f"In year {year:,}, a rival with u = {nearest} comes.")
    return tuple(found)


def cautions(outcome: Outcome) -> list[Caution]:
    trial, found = outcome.run.trial, []
    if trial.mutation:
        text = (
            f"The mutation rate is a what-if: {trial.mutation:g} of the recruits are born one step "
            "from their parent. With the size of that step it sets the speed, so the years are no "
            "forecast."
        )
        found.append(Caution("mutation_rate", text))
    if late := [year for year, _ in (*trial.policy, *trial.rivals) if year > trial.years]:
        text = f"What is set for year {min(late):,} and later lies beyond the last year run."
        found.append(Caution("past_horizon", text))
    return found
