"""A harvest scenario's answer in words and in JSON."""

import math

from shepherd_gui.engine.harvest import continuous, delay
from shepherd_gui.engine.harvest.continuous import Prospects
from shepherd_gui.engine.harvest.delay import Cycle
from shepherd_gui.model.harvest import HarvestModel
from shepherd_gui.studies.sheet import Sheet


def _catch(model: HarvestModel, outlook: Prospects) -> float:
    if outlook.destination is None or model.policy == "none":
        return 0.0
    return model.quota if model.policy == "quota" else model.effort * outlook.destination.abundance


def _logistic(model: HarvestModel, outlook: Prospects) -> str:
    end, most = outlook.destination, outlook.maximum_yield
    if end is None and model.policy == "effort":
        return (
            f"the stock dwindles, never quite vanishing: an effort of {model.effort:g} takes at "
            f"least as much as it can regrow (r = {model.r:g})"
        )
    if end is None:
        why = (
            f"it starts below the tipping point, {outlook.equilibria[0].abundance:.4g}"
            if outlook.equilibria
            else f"the quota exceeds the maximum sustainable yield, {most:.4g}"
        )
        return f"the stock is extinct at time {outlook.extinction_time:.4g}: {why}"
    if end.recovery_time is None:
        return (
            f"the stock balances at {end.abundance:.4g}, on the very edge: under this quota any "
            "loss at all leads to extinction"
        )
    catch = _catch(model, outlook)
    text = f"the stock settles at {end.abundance:.4g}"
    text += f", yielding {catch:.4g} ({catch / most:.0%} of the maximum)" if catch else ""
    if outlook.tipping_shock:
        return (
            f"{text}, but a loss of more than {-outlook.tipping_shock:.4g} "
            f"({-outlook.tipping_shock / end.abundance:.0%} of it) tips it into extinction"
        )
    return f"{text}, and recovers from any shock short of total loss"


def _budworm(outlook: Prospects) -> str:
    end, shock = outlook.destination, outlook.tipping_shock
    assert end is not None
    if shock is None:
        return f"the budworm settles at a density of {end.abundance:.4g}, its only lasting state"
    if end.recovery_time is None:
        return (
            f"the budworm balances at a density of {end.abundance:.4g}, on the threshold between "
            "refuge and outbreak"
        )
    state, change, other = (
        ("scarce (its refuge)", "rise", "an outbreak")
        if shock > 0
        else ("abundant (an outbreak)", "fall", "its refuge")
    )
    return (
        f"the budworm stays {state}, at a density of {end.abundance:.4g}, but a {change} of "
        f"more than {abs(shock):.4g} tips it into {other}"
    )


def _delayed(model: HarvestModel, cycle: Cycle | None) -> str:
    rt, limit = model.r * model.delay, delay.stability_limit(model.delay_shape)
    if rt < limit:
        why = (
            "an exponentially fading delay never destabilises it"
            if math.isinf(limit)
            else f"crowding acts soon enough to prevent cycles (rT = {rt:.4g} is below {limit:.4g})"
        )
        return f"the stock settles at its capacity, K = {model.K:.4g}: {why}"
    if cycle is None:
        return (
            f"the stock oscillates, but rT = {rt:.6g} is so close to {limit:.6g} that the size of "
            "its cycle is undecided"
        )
    return (
        f"the stock booms and busts with period {cycle.period * model.delay:.5g}, as crowding "
        f"acts too late to hold it steady (rT = {rt:.4g} is above {limit:.4g})"
    )


def describe(model: HarvestModel, outlook: Prospects, cycle: Cycle | None) -> Sheet:
    end, shock = outlook.destination, outlook.tipping_shock
    recovery = end.recovery_time if end else None
    facts = [
        ("Maximum sustainable yield", f"{outlook.maximum_yield:.4g}"),
        ("Recovery time", f"{recovery:.4g}" if recovery else "does not return"),
        ("Tipping shock", "none" if shock is None else f"{shock:+.4g}"),
        (
            "Time to extinction",
            f"{outlook.extinction_time:.4g}" if outlook.extinction_time else "never",
        ),
    ]
    if cycle:
        facts[:0] = [
            ("Period", f"{cycle.period:.5g} delays"),
            ("Trough", f"{cycle.low:.3g} K"),
            ("Peak", f"{cycle.high:.5g} K"),
        ]
    listed = ", ".join(f"{e.abundance:.7g} ({e.stability})" for e in outlook.equilibria)
    notes = [f"Equilibria: {listed or 'none'}."]
    folds = continuous.budworm_folds(model.q) if model.growth == "budworm" else None
    if folds:
        notes.append(
            f"An outbreak begins when r rises above {folds[1]:.4g}, and ends only when it falls "
            f"below {folds[0]:.4g}."
        )
    if model.growth == "logistic":
        clause = _logistic(model, outlook)
        notes.append(
            f"The maximum is reached at an effort of {model.r / 2:.4g}. Unharvested, the recovery "
            f"time is {1 / model.r:.4g}."
        )
    else:
        clause = _budworm(outlook) if model.growth == "budworm" else _delayed(model, cycle)
    cycling = model.growth == "delay" and recovery is None
    summary = {
        "outcome": "extinct" if end is None else "cycle" if cycling else "steady",
        "abundance": end.abundance if end and not cycling else None,
        "yield": _catch(model, outlook),
        "maximum_sustainable_yield": outlook.maximum_yield,
        "recovery_time": recovery,
        "tipping_shock": shock,
        "time_to_extinction": outlook.extinction_time,
        "equilibria": [
            {"abundance": e.abundance, "stability": e.stability} for e in outlook.equilibria
        ],
        "hysteresis": folds,
        "cycle": cycle
        and {
            "period": cycle.period * model.delay,
            "low": cycle.low * model.K,
            "high": cycle.high * model.K,
        },
    }
    return Sheet(f"In this model {clause}.", tuple(facts), tuple(notes), summary=summary)
