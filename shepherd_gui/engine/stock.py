"""Ages, stages, fishing and forcing reduced to one set of arrays, in units of K."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.model.population import Population

Floats = NDArray[np.float64]

# Rows of Stock.table.
BIRTHS, ADVANCE, STAY = range(3)
# Entries of Stock.law. The laws with a strategy are all r / (BASE + (SHIFT + X)^u).
FORM, NEWBORN_SURVIVAL, RATE, AMPLITUDE, PERIOD, BASE, SHIFT = range(7)
POWER, BEVERTON_HOLT, RICKER, LOGISTIC, EXPONENTIAL = range(5)

_FORM_BASE_SHIFT = {
    "shepherd": (POWER, 1, 0),
    "hassell": (POWER, 0, 1),
    "cushing": (POWER, 0, 0),
    "beverton-holt": (BEVERTON_HOLT, 0, 0),
    "ricker": (RICKER, 0, 0),
    "logistic": (LOGISTIC, 0, 0),
    "exponential": (EXPONENTIAL, 0, 0),
}
_LONGEST_FORCING_CYCLE = 1000


@dataclass(frozen=True, eq=False)
class Stock:
    """x_1' = Q_1 x_1 + s0 ψ X and x_i' = Q_i x_i + P_(i-1) x_(i-1), with X = Σ b_i x_i."""

    model: Population
    table: Floats  # (3, m): b, P and Q after fishing
    law: Floats
    per_recruit: Floats  # (m,): the steady numbers that one recruit a step maintains
    births_per_recruit: float
    forcing_cycle: int  # steps until r(t) repeats; 0 if it never does

    @classmethod
    def of(cls, model: Population) -> "Stock":
        advance, stay = _natural_transitions(model)
        escape = np.exp(-_fishing_mortality(model))
        table = np.array([model.fecundity, advance * escape, stay * escape])
        inflow = np.concatenate([[1.0], table[ADVANCE, :-1]])
        per_recruit = np.cumprod(inflow / (1 - table[STAY]))
        amplitude, period, cycle = _forcing(model)
        form, base, shift = _FORM_BASE_SHIFT[model.recruitment]
        law = np.array([form, model.newborn_survival, model.r, amplitude, period, base, shift])
        return cls(model, table, law, per_recruit, float(table[BIRTHS] @ per_recruit), cycle)

    @property
    def classes(self) -> int:
        return self.model.classes

    @property
    def forced(self) -> bool:
        return self.forcing_cycle != 1

    @property
    def reproduction_number(self) -> float:
        """R0: newborns per newborn in a sparse stock, at the mean r.

        Cushing recruitment has no limit in a sparse stock, so its R0 is taken at X = K.
        """
        psi = float(self.sparse_recruitment(self.model.r))
        return psi * self.model.newborn_survival * self.births_per_recruit

    def sparse_recruitment(self, r: float | Floats) -> float | Floats:
        """ψ as X goes to 0."""
        if self.model.recruitment == "ricker":
            return np.exp(r)
        return 1 + r if self.model.recruitment == "logistic" else r

    @property
    def weights(self) -> Floats:
        return np.array(self.model.weight or np.ones(self.classes))

    @property
    def spawning_weights(self) -> Floats:
        """(m,): each class's share of the spawning stock, per head."""
        mature: Floats = np.array(self.model.maturity or self.table[BIRTHS] > 0, float)
        return self.weights * mature

    @property
    def catch_weights(self) -> Floats:
        """(m,): Baranov's catch per head, weight (F/Z)(1 − e^−Z)."""
        survival = sum(_natural_transitions(self.model), np.zeros(self.classes))
        if survival[-1] == 0:
            # With no class before it to borrow from, fishing is a lone class's only mortality.
            survival[-1] = survival[-2] if self.classes > 1 else 1.0
        fishing = _fishing_mortality(self.model)
        with np.errstate(divide="ignore", invalid="ignore"):
            total = fishing - np.log(survival)
            caught = np.where(fishing > 0, -fishing / total * np.expm1(-total), 0.0)
        return self.weights * caught


def _natural_transitions(model: Population) -> tuple[Floats, Floats]:
    """P and Q before fishing."""
    if model.duration is None:
        stay = np.zeros(model.classes)
        stay[-1] = model.plus_group_survival
        return np.array([*model.survival, 0.0]), stay
    advance = np.array(list(map(_graduating, model.survival, model.duration)))
    return advance, np.maximum(np.array(model.survival) - advance, 0.0)


def _graduating(survival: float, duration: float) -> float:
    """f^w / (1 + f + … + f^(w−1)), in a form that also holds for fractional w."""
    if duration == 1 or survival == 0:
        return survival
    if survival == 1:
        return 1 / duration
    return float(survival**duration * (survival - 1) / math.expm1(duration * math.log(survival)))


def _fishing_mortality(model: Population) -> Floats:
    selectivity: Floats = np.array(model.fishing.selectivity or np.ones(model.classes))
    return model.fishing.F * selectivity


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
