"""The life of one recruit under any fishing mortality: its survival, spawning and catch."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.model.population import Population


class Rates(NamedTuple):
    """Per head at the start of the year, each of shape (*F.shape, m)."""

    births: Floats
    advance: Floats
    stay: Floats
    spawning: Floats  # its share of the spawning stock
    catch: Floats

    @property
    def per_recruit(self) -> Floats:
        """The steady numbers that one entrant to the first class each year maintains."""
        inflow = np.ones_like(self.advance)
        inflow[..., 1:] = self.advance[..., :-1]
        return np.cumprod(inflow / (1 - self.stay), axis=-1, dtype=np.float64)


@dataclass(frozen=True, eq=False)
class Cohort:
    """The life table before fishing, each array (m,)."""

    advance: Floats
    stay: Floats
    mortality: Floats  # M, which is infinite for a class that nobody survives
    exposure: Floats  # fishing mortality for each unit of F
    fishing_before: Floats
    births: Floats  # after the natural mortality that comes before spawning
    spawning: Floats  # the same
    catch_weight: Floats

    @classmethod
    def of(cls, model: Population) -> "Cohort":
        ones = np.ones(model.classes)
        advance, stay = _natural_transitions(model)
        survival = advance + stay
        if survival[-1] == 0:
            # With no class before it to borrow from, fishing is a lone class's only mortality.
            survival[-1] = survival[-2] if model.classes > 1 else 1.0
        with np.errstate(divide="ignore"):
            mortality = -np.log(np.minimum(survival, 1))
        fecundity, weight = np.array(model.fecundity), np.array(model.weight or ones)
        mature = np.array(model.maturity or fecundity > 0, float)
        mature[0] *= model.first_age
        alive = survival ** np.array(model.spawning.natural_before)
        return cls(
            advance,
            stay,
            mortality,
            exposure=np.array(model.fishing.selectivity or ones) / model.mean_selectivity,
            fishing_before=ones * model.spawning.fishing_before,
            births=fecundity * alive,
            spawning=weight * mature * alive,
            catch_weight=np.array(model.catch_weight or weight),
        )

    def rates(self, fishing: float | Floats) -> Rates:
        """Catch is Baranov's: weight (F/Z)(1 − e^−Z)."""
        by_class = np.multiply.outer(fishing, self.exposure)
        escape, to_spawn = np.exp(-by_class), np.exp(-by_class * self.fishing_before)
        total = by_class + self.mortality
        caught = by_class / np.maximum(total, 1e-300) * -np.expm1(-total)
        return Rates(
            self.births * to_spawn,
            self.advance * escape,
            self.stay * escape,
            self.spawning * to_spawn,
            self.catch_weight * caught,
        )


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


def generation_time(model: Population, fishing: float = 0.0) -> float | None:
    """The mean age at which a cohort gives birth. None if it never does."""
    rates = Cohort.of(model).rates(fishing)
    # A class that keeps a share Q of its members makes them, and all after them, Q/(1 − Q) older.
    ages = np.array(model.ages) + np.cumsum(rates.stay / (1 - rates.stay))
    births = rates.per_recruit * rates.births
    return float(ages @ births / births.sum()) if births.any() else None
