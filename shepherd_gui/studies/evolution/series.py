"""The equilibrium series, with observations laid over it."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import trace
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.figures import strategy as panes
from shepherd_gui.figures.spec import Curve, Figure
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import Observed, ObservedValues

_BAND_YEARS = 8000


def series_figure(scenario: EvolutionScenario, stock: Stock, resident: Resident) -> Figure:
    view, observed = scenario.view, scenario.observed
    column: ObservedValues | None = getattr(observed, view.series, None)
    lead, steps = max(resident.period, stock.forcing_cycle), view.series_steps
    if observed and column:
        steps = max(steps, int(max(observed.years) - min(observed.years)) + max(lead, 1))
    length = lead + steps + _BAND_YEARS * stock.noisy
    recruits, newborns, adults = trace(stock, resident, length, np.ones(stock.classes)).T
    # Start at a fixed phase, so that the picture holds still while a slider moves.
    start = -resident.time % max(stock.forcing_cycle, 1)
    if resident.period and not stock.forced:
        start = int(newborns[:lead].argmax())
    with np.errstate(over="ignore"):
        values = {
            "newborns": newborns,
            "recruits": recruits,
            "adults": adults,
            "total": newborns + adults,
        }
        shown = stock.model.K * values[view.series][start : start + steps]
    shown[~(shown < 1e200)] = np.nan
    overlays = _overlay(observed, column, np.nan_to_num(shown)) if observed and column else ()
    band = stock.model.K * np.quantile(values[view.series], [0.05, 0.95]) if stock.noisy else None
    u = resident.strategy if stock.model.has_strategy else None
    return panes.series(shown, view.series, u, overlays, band)


def _overlay(observed: Observed, column: ObservedValues, model: Floats) -> tuple[Curve, ...]:
    order = np.argsort(observed.years)
    offsets = np.array(observed.years)[order] - min(observed.years)
    values = np.array(column.values, float)[order]
    known = np.isfinite(values)
    if not (values[known].any() and model.any()):
        return ()
    divisor = column.divisor or float(values[known].mean() / model.mean())
    values, shift = values / divisor, observed.shift
    if shift is None:
        at = offsets[known].astype(int)
        misfits = [abs(model[at + s] - values[known]).sum() for s in range(model.size - at.max())]
        shift = int(np.argmax(np.array(misfits) <= min(misfits) * (1 + 1e-9)))
    label = f"observed ÷ {divisor:.3g}, {min(observed.years):g} at year {1 + shift:g}"
    return (Curve(offsets + 1 + shift, values, label, "red", "dashed", "square"),)
