"""The next three years of an assessed stock, without noise: what each catch would leave."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.cohort import Cohort, Rates
from shepherd_gui.model.population import Population

# No fishery reaches this, and beyond it catch creeps up to a limit that it never meets.
HEAVIEST_OPTION = 20.0


class Outcome(NamedTuple):
    F: float
    catch: float
    landings: float
    stock: float  # at spawning, under this F
    stock_next: float  # the year after, with F kept


class Year:
    """The numbers at the start of one year, from the recruits' age on."""

    def __init__(self, model: Population, numbers: Floats, recruits: float) -> None:
        self._model, self.numbers, self._recruits = model, numbers, recruits
        self._ages = slice(model.classes - numbers.size, None)
        self._caught, self._landed = Cohort.of(model), Cohort.of(model.landed)

    def _rates(self, cohort: Cohort, fishing: float) -> Rates:
        return Rates(*(values[self._ages] for values in cohort.rates(fishing)))

    def _survivors(self, rates: Rates) -> Floats:
        arriving = np.append(self._recruits, (rates.advance * self.numbers)[:-1])
        later: Floats = arriving + rates.stay * self.numbers
        return later

    def following(self, fishing: float, model: Population | None = None) -> "Year":
        """The next year, with other rates if a model is given."""
        later = self._survivors(self._rates(self._caught, fishing))
        return Year(model or self._model, later, self._recruits)

    def at(self, fishing: float) -> Outcome:
        rates, numbers = self._rates(self._caught, fishing), self.numbers
        landed = self._rates(self._landed, fishing).catch
        amounts = rates.catch @ numbers, landed @ numbers, rates.spawning @ numbers
        return Outcome(fishing, *map(float, (*amounts, rates.spawning @ self._survivors(rates))))

    def _where(self, excess: Callable[[Outcome], float], most: float) -> Outcome | None:
        """The F up to `most` at which a rising `excess` is zero."""
        if excess(self.at(0.0)) > 0 or excess(self.at(most)) < 0:
            return None
        return self.at(float(brentq(lambda f: excess(self.at(f)), 0, most, xtol=1e-12)))

    def catching(self, catch: float) -> Outcome | None:
        return self._where(lambda each: each.catch - catch, HEAVIEST_OPTION)

    def leaving(self, stock: float) -> Outcome | None:
        """So that next year's spawning stock is this."""
        return self._where(lambda each: stock - each.stock_next, HEAVIEST_OPTION)

    def under_rule(self, f_msy: float, trigger: float) -> Outcome:
        """F = F_MSY min(1, S/B_trigger), where S itself can depend on F."""
        if not trigger:
            return self.at(f_msy)
        found = self._where(lambda each: each.F - f_msy * min(1, each.stock / trigger), f_msy)
        return found or self.at(f_msy)
