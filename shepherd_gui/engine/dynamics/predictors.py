"""The period predictors of Ellis (2013), table 3.1. They are hints, not results."""

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.kernels.layout import BIRTHS

_NEAR_TWO = 0.2  # the thesis says only "near"


def predicted_periods(stock: Stock) -> list[str] | None:
    """None where they do not apply: they are for unforced Shepherd ages without a plus group."""
    model = stock.model
    if (
        model.duration
        or model.plus_group_survival
        or stock.forced
        or model.trade_off
        or model.recruitment != "shepherd"
    ):
        return None
    r, lags = model.r, stock.newborn_survival * stock.table[BIRTHS] * stock.per_recruit
    odd, even = lags[::2].sum(), lags[1::2].sum()
    d, e, f = (lags[start::3].sum() for start in range(3))
    ordered = d > e > f or (e > d > f and r * (d * (e - d) + f * (e - f)) < e - f)
    hints = {
        "period 2": r * even < 1 and odd > even,
        "period 3": r * f < 1 and e * e > d * f and d * d > e * f and ordered,
        "quasi-periodic": abs(r * lags.sum() - 2) <= _NEAR_TWO,
    }
    return [name for name, holds in hints.items() if holds]
