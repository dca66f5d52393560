"""Yield and spawning stock, averaged over an attractor."""

from typing import NamedTuple

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import batch_mean, bump_weights, trace
from shepherd_gui.engine.dynamics.results import Estimate, Resident
from shepherd_gui.engine.dynamics.stock import Stock

_BATCHES, _BATCH_STEPS = 8, 2048
_SHOWN = 120


class Fishery(NamedTuple):
    """In the stock's own units: K and the weights are included."""

    catch: Estimate
    spawning_stock: Estimate
    newborns: Floats  # X over one cycle, or over a stretch of the attractor


def fishery(stock: Stock, resident: Resident) -> Fishery:
    steps = resident.period or _BATCHES * _BATCH_STEPS
    series = stock.model.K * trace(
        stock, resident, steps, stock.catch_weights, stock.spawning_weights
    )

    def mean(values: Floats) -> Estimate:
        if resident.period:
            return Estimate(float(values.mean()), 0.0)
        weights = bump_weights(_BATCH_STEPS)
        return batch_mean(values.reshape(_BATCHES, -1) @ weights / weights.sum())

    catch = series[:, 2] + stock.newborn_catch * series[:, 0]
    return Fishery(mean(catch), mean(series[:, 3]), series[-_SHOWN:, 1].copy())
