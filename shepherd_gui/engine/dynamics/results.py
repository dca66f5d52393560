"""Estimates, and where a stock has settled. Plain data, importable without numba."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.kernels import layout

AttractorKind = Literal["fixed", "cycle", "quasi-periodic", "chaotic", "stochastic"]
SIGNIFICANCE = layout.SIGNIFICANCE


class Estimate(NamedTuple):
    value: float
    error: float  # one standard error

    @property
    def sign(self) -> int:
        """0 unless the value is clear of its noise."""
        if abs(self.value) > SIGNIFICANCE * self.error:
            return 1 if self.value > 0 else -1
        return 0


class Resident(NamedTuple):
    """A strategy, and a point on the attractor that a stock using it has reached."""

    strategy: float
    state: Floats  # (m,), in units of K; never written to
    time: int
    period: int  # 0 if no cycle was found


@dataclass(frozen=True)
class Attractor:
    kind: AttractorKind
    period: int | None
    lyapunov: float
    multiplier: complex | None = None  # the largest, for a fixed point or cycle
