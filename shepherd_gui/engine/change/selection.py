"""Selection along a stock's history, and the genetic variation that a step in c would need."""

import math

import numpy as np
from scipy.special import expit

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.change.pairs import Dated
from shepherd_gui.engine.change.step import Candidate


def along(stock: Floats, u: float, capacity: float, generation: float) -> Floats:
    """g in each year: −u ln(S/K) q/((1 + q) T), with q = (S/K)^u."""
    crowding = u * np.log(stock / capacity)
    gradient: Floats = -crowding * expit(crowding) / generation
    return gradient


def summed(pairs: Dated, gradient: Floats, split: int) -> float:
    """Between the middles of the two periods. Years without a pair take their neighbours' g."""
    first, last = (side[side.size // 2] for side in np.split(pairs.years, [split]))
    return float(np.interp(np.arange(first, last), pairs.years, gradient).sum())


def needed_cv(step: Candidate, selection: float) -> float | None:
    """None where selection pushed the other way, or c did not move."""
    change = math.log(step.after.c / step.before.c)
    return math.sqrt(change / selection) if change * selection > 0 else None
