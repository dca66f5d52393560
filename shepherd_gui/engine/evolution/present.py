"""Selection on a stock as it is now, rather than where evolution will leave it."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from shepherd_gui.engine.dynamics.attractors import OutOfRange
from shepherd_gui.engine.dynamics.results import Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.invasion import sparse_growth
from shepherd_gui.engine.evolution.selection import DRAFT_EFFORT, FULL_EFFORT, Prober
from shepherd_gui.engine.task import Task
from shepherd_gui.model.population import Population

_SCAN_POINTS = 16


class Pressure(NamedTuple):
    gradient: Estimate  # g = u ∂λ/∂v: ln u changes by g times its genetic variance each year
    resident: Resident


def pressure(stock: Stock, u: float, task: Task, effort: int = FULL_EFFORT - 1) -> Pressure | None:
    """None where the stock does not last."""
    if sparse_growth(stock, task, u) <= 0:
        return None
    prober = Prober(stock, task, effort)
    try:
        sample = prober.fresh(u)
        if not sample.resident.period:
            sample = prober.at(u, sample.resident, least=effort)
    except OutOfRange:
        return None
    return Pressure(Estimate(*(u * value for value in sample.gradient)), sample.resident)


def reversals(model: Population, u: float, heaviest: float, task: Task) -> list[float]:
    """Each F up to `heaviest` at which selection at u changes direction."""

    def at(fishing: float) -> Pressure | None:
        return pressure(Stock.of(model.fished_at(fishing)), u, task, DRAFT_EFFORT)

    def gradient(fishing: float) -> float:
        found = at(fishing)
        return found.gradient.value if found else 0.0

    values = (heaviest * np.linspace(0, 0.999, _SCAN_POINTS)).tolist()
    signed = [(f, found) for f in values if (found := at(f)) and found.gradient.sign]
    return [
        brentq(gradient, low, high, xtol=1e-9 if a.resident.period and b.resident.period else 1e-3)
        for (low, a), (high, b) in pairwise(signed)
        if a.gradient.sign != b.gradient.sign
    ]
