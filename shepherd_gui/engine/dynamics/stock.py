"""Ages, stages, fishing and forcing reduced to one set of arrays, in units of K."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.cohort import Cohort, Rates
from shepherd_gui.engine.dynamics.noise import luck
from shepherd_gui.engine.kernels.layout import (
    BEVERTON_HOLT,
    EXPONENT,
    EXPONENTIAL,
    LOGISTIC,
    NEWBORN_SURVIVAL,
    POWER,
    REFERENCE,
    RICKER,
    SEGMENTED,
    SIGMA,
)
from shepherd_gui.model.population import Population

_FORM_BASE_SHIFT = {
    "shepherd": (POWER, 1, 0),
    "hassell": (POWER, 0, 1),
    "cushing": (POWER, 0, 0),
    "beverton-holt": (BEVERTON_HOLT, 0, 0),
    "ricker": (RICKER, 0, 0),
    "segmented": (SEGMENTED, 0, 0),
    "logistic": (LOGISTIC, 0, 0),
    "exponential": (EXPONENTIAL, 0, 0),
}
_LONGEST_FORCING_CYCLE = 1000


@dataclass(frozen=True, eq=False)
class Stock:
    """x_1' = Q_1 x_1 + s0 ψ X and x_i' = Q_i x_i + P_(i-1) x_(i-1), with X = Σ b_i x_i.

    Age 0 lives within the year of its birth, so it is no class here: its survival is part of s0.
    """

    model: Population
    table: Floats  # (5, m): b, P and Q after fishing, and two rows that follow from them
    law: Floats
    per_recruit: Floats  # (m,): the steady numbers that one recruit a step maintains
    births_per_recruit: float
    forcing_cycle: int  # steps until the environment repeats; 0 if it never does
    spawning_weights: Floats  # (m,): each class's share of the spawning stock, per head
    catch_weights: Floats  # (m,): the catch per head
    newborn_catch: float  # the catch at age 0 for each unit of ψX

    @classmethod
    def of(cls, model: Population) -> "Stock":
        model = model.effective
        rates = Cohort.of(model).rates(model.fishing.F)
        survival, newborn_catch = model.newborn_survival, 0.0
        if model.first_age == 0:
            survival, newborn_catch = survival * rates.advance[0], survival * rates.catch[0]
            rates = Rates(*(values[1:] for values in rates))
        amplitude, period, cycle = _forcing(model)
        form, base, shift = _FORM_BASE_SHIFT[model.recruitment]
        per_recruit, noise = rates.per_recruit, model.noise
        trade = model.trade_off if model.has_strategy else None
        law = [form, survival, model.r, amplitude, period, base, shift]
        law += [trade.exponent, trade.reference] if trade else [0, 1]
        years = luck(noise.sigma, noise.rho, noise.seed) if noise and noise.sigma else np.empty(0)
        lifetime = float(rates.births @ per_recruit)
        steady = per_recruit / max(lifetime, 1e-200)
        return cls(
            model,
            np.array([rates.births, rates.advance, rates.stay, steady, rates.births * steady]),
            np.concatenate([law, [lifetime, noise.sigma if noise else 0.0], years]),
            per_recruit,
            lifetime,
            0 if years.size else cycle,
            rates.spawning,
            rates.catch,
            newborn_catch,
        )

    @property
    def classes(self) -> int:
        return self.per_recruit.size

    @property
    def newborn_survival(self) -> float:
        return float(self.law[NEWBORN_SURVIVAL])

    @property
    def noisy(self) -> bool:
        return bool(self.law[SIGMA])

    def premium(self, u: Any) -> Any:
        """r(u)/r under the trade-off, for one strategy or an array."""
        return (u / self.law[REFERENCE]) ** self.law[EXPONENT]

    @property
    def forced(self) -> bool:
        return self.forcing_cycle != 1

    @property
    def reproduction_number(self) -> float:
        """R0: newborns per newborn in a sparse stock, at the mean r and the trade-off's own u.

        Cushing recruitment has no limit in a sparse stock, so its R0 is taken at X = K.
        """
        psi = float(self.sparse_recruitment(self.model.r))
        return psi * self.newborn_survival * self.births_per_recruit

    def sparse_recruitment(self, r: float | Floats) -> float | Floats:
        """ψ as X goes to 0."""
        if self.model.recruitment == "ricker":
            return np.exp(r)
        return 1 + r if self.model.recruitment == "logistic" else r


def _forcing(model: Population) -> tuple[float, float, int]:
    """Amplitude, period, and the whole number of steps after which r(t) repeats."""
    if model.forcing is None or model.forcing.amplitude == 0:
        return 0.0, 1.0, 1
    period = model.forcing.period
    ratio = Fraction(period).limit_denominator(100)
    repeats = math.isclose(ratio, period, rel_tol=1e-14)
    if repeats and ratio.numerator <= 2:
        return 0.0, 1.0, 1  # the sine is zero at every whole step
    cycle = ratio.numerator if repeats and ratio.numerator <= _LONGEST_FORCING_CYCLE else 0
    return model.forcing.amplitude, period, cycle
