"""The trade-off between r and u that would explain a stock as it is."""

import math

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.model.population import Population, TradeOff
from shepherd_gui.model.problems import InputError


def adapted_trade_off(model: Population, u: float, fishing: float) -> TradeOff:
    """The one under which a steady stock with strategy u is under no selection at this F."""
    r0 = Stock.of(model.calm.fished_at(fishing)).reproduction_number
    least = 2 if model.recruitment == "shepherd" else 1
    if not model.has_strategy:
        raise InputError(f"{model.recruitment.title()} recruitment has no strategy to trade off.")
    if r0 <= least:
        raise InputError(
            f"At F = {fishing:g}, R0 is {r0:.3g}. No cost of gentler regulation can hold u where "
            f"it is unless R0 is above {least}: choose a lower F."
        )
    exponent = (1 - 1 / r0) * math.log(r0 - 1) if least == 2 else math.log(r0)
    return TradeOff.parse({"exponent": exponent, "reference": u})
