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
            f"The stock dwindles towards zero: an effort of {model.effort:g} is not below r = "
            f"{model.r:g}. It never quite vanishes."
        )
    if end is None:
        why = (
            f"it starts below the tipping point, {outlook.equilibria[0].abundance:.4g}"
            if outlook.equilibria
            else f"the quota exceeds the maximum sustainable yield, {most:.4g}"
        )
        return f"The stock is extinct at time {outlook.extinction_time:.4g}: {why}."
    if end.recovery_time is None:
        return (
            f"The stock balances at {end.abundance:.4g}, on the very edge: under this quota any "
            "loss at all leads to extinction."
        )
    catch = _catch(model, outlook)
    text = f"The stock settles at {end.abundance:.4g}"
    text += f", yielding {catch:.4g}, which is {catch / most:.0%} of the maximum." if catch else "."
    if outlook.tipping_shock:
        return (
            f"{text} A loss of more than {-outlook.tipping_shock:.4g} "
            f"({-outlook.tipping_shock / end.abundance:.0%} of it) tips it into extinction."
        )
    return f"{text} It recovers from any shock short of total loss."


def _budworm(outlook: Prospects) -> str:
    end, shock = outlook.destination, outlook.tipping_shock
    assert end is not None
    if shock is None:
        return f"The budworm settles at u = {end.abundance:.4g}, its only lasting state."
    if end.recovery_time is None:
        return (
            f"The budworm balances at u = {end.abundance:.4g}, on the threshold between refuge "
            "and outbreak."
        )
    state, change, other = (
        ("refuge", "rise", "an outbreak") if shock > 0 else ("outbreak", "fall", "the refuge")
    )
    return (
        f"The budworm settles in its {state} at u = {end.abundance:.4g}. A {change} of more than "
        f"{abs(shock):.4g} tips it into {other}."
    )


def _delayed(model: HarvestModel, cycle: Cycle | None) -> str:
    rt, limit = model.r * model.delay, delay.stability_limit(model.delay_shape)
    if rt < limit:
        why = (
            "an exponentially fading delay never destabilises it"
            if math.isinf(limit)
            else f"rT = {rt:.4g} is below {limit:.4g}"
        )
        return f"The stock settles at K = {model.K:.4g}: {why}."
    if cycle is None:
        return (
            f"The stock oscillates, but rT = {rt:.6g} is so close to {limit:.6g} that the size of "
            "its cycle is undecided."
        )
    return (
        f"The stock cycles with period {cycle.period * model.delay:.5g} ({cycle.period:.5g} T), "
        "between "
        f"{cycle.low:.3g} K and {cycle.high:.5g} K: rT = {rt:.4g} is above {limit:.4g}."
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
    listed = ", ".join(f"{e.abundance:.7g} ({e.stability})" for e in outlook.equilibria)
    notes = [f"Equilibria: {listed or 'none'}."]
    folds = continuous.budworm_folds(model.q) if model.growth == "budworm" else None
    if folds:
        notes.append(
            f"An outbreak begins when r rises above {folds[1]:.4g}, and ends only when it falls "
            f"below {folds[0]:.4g}."
        )
    if model.growth == "logistic":
        headline = _logistic(model, outlook)
        notes.append(
            f"The maximum is reached at an effort of {model.r / 2:.4g}. Unharvested, the recovery "
            f"time is {1 / model.r:.4g}."
        )
    else:
        headline = _budworm(outlook) if model.growth == "budworm" else _delayed(model, cycle)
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
    return Sheet(headline, tuple(facts), tuple(notes), summary=summary)
