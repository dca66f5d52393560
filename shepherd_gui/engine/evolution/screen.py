"""Which contests can be hurried, judged from what each strategy does on its own."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.engine.arrays import Floats, Indices
from shepherd_gui.engine.dynamics.attractors import (
    OutOfRange,
    classify,
    fresh_start,
    plain_chaos,
    settle,
    trace,
)
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.task import Task

_DECAY = 14.0  # a transient is given time to shrink by e to this power
_LONGEST_PERIOD = 64
_MODERATE = 1e3  # X within this factor of K is safe in single precision


class _Alone(NamedTuple):
    period: int = 0  # of a short cycle that attracts firmly
    wait: int = 0  # the steps that a transient lasts
    chaotic: bool = False
    moderate: bool = False


@dataclass(frozen=True)
class Screen:
    """Each array is (mutants, residents)."""

    periods: Indices  # that all strategies between the two share, as a mixture is much like those
    waits: Indices  # the longest among them
    chaotic: NDArray[np.bool_]

    @classmethod
    def of(cls, stock: Stock, strategies: Floats, longest_wait: int, task: Task) -> "Screen":
        """With no time to wait, nothing is hurried."""
        usable = longest_wait > 0 and not stock.noisy
        alone = [
            _alone(stock, u, longest_wait, task) if usable else _Alone()
            for u in strategies.tolist()
        ]
        periods, waits, chaotic, moderate = map(np.array, zip(*alone, strict=True))
        periods, waits = periods.astype(np.int16), waits.astype(np.int32)  # grids can be huge
        stretch = np.cumsum(np.diff(periods, prepend=-1) != 0)
        waits = np.maximum.accumulate(np.triu(np.tile(waits, (len(alone), 1))), axis=1)
        shared = np.where(stretch == stretch[:, None], periods, 0)
        return cls(shared, np.maximum(waits, waits.T), chaotic & moderate & moderate[:, None])


def _alone(stock: Stock, u: float, longest_wait: int, task: Task) -> _Alone:
    try:
        resident = settle(stock, u, fresh_start(stock, u), task, longest_wait // 2)
        chaotic = plain_chaos(stock, resident, task) is not None
    except OutOfRange:
        return _Alone()
    newborns = trace(stock, resident, resident.period or 512)[:, 1]
    moderate = bool(newborns.min() > 1 / _MODERATE and newborns.max() < _MODERATE)
    generations = 16 * stock.classes  # in which mutants settle into their own age structure
    if 0 < resident.period <= _LONGEST_PERIOD and generations <= longest_wait:
        rate = max(-classify(stock, resident, task).lyapunov, 1e-9)
        wait = max(math.ceil(_DECAY / rate), generations)
        if wait <= longest_wait:
            return _Alone(resident.period, wait, moderate=moderate)
    return _Alone(chaotic=chaotic, moderate=moderate)
