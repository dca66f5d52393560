"""The equilibrium series, with observations laid over it."""

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.attractors import trace
from shepherd_gui.engine.dynamics.results import Resident
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.fishery.runs import model_curve, recruits_of
from shepherd_gui.figures.evolution import strategy as panes
from shepherd_gui.figures.spec import Curve, Figure, with_unit
from shepherd_gui.model.evolution import SERIES_NAMES, EvolutionScenario
from shepherd_gui.model.field_data import Observed, ObservedValues
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.population import Population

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
    first_year, overlays = (
        _overlay(observed, column, np.nan_to_num(shown)) if observed and column else (1, ())
    )
    band = stock.model.K * np.quantile(values[view.series], [0.05, 0.95]) if stock.noisy else None
    u = resident.strategy if stock.model.has_strategy else None
    return panes.series(shown, _axis_label(stock.model, view.series), first_year, u, overlays, band)


def _axis_label(model: Population, quantity: str) -> str:
    """Where fecundity is weight times maturity, X is the spawning biomass."""
    units = {"newborns": model.units.biomass * bool(model.weight), "adults": model.units.numbers}
    return with_unit(SERIES_NAMES[quantity], units.get(quantity, ""))


def recruitment_figure(model: Population, strategies: dict[str, float | None]) -> Figure:
    """The curve at each named strategy."""
    newborns = np.linspace(0, 3 * model.K, 121)[1:]
    recruits = {
        name: recruits_of(model_curve(model, u)[:, 0], newborns) for name, u in strategies.items()
    }
    y_label = with_unit("Recruits", model.units.numbers)
    return panes.recruitment(newborns, recruits, _axis_label(model, "newborns"), y_label)


def _overlay(
    observed: Observed, column: ObservedValues, model: Floats
) -> tuple[float, tuple[Curve, ...]]:
    """The calendar year in which the model's series starts, and the observations."""
    order = np.argsort(observed.years)
    offsets = np.array(observed.years)[order] - min(observed.years)
    values = np.array(column.values, float)[order]
    known = np.isfinite(values)
    if not (values[known].any() and model.any()):
        return min(observed.years), ()
    matching, shift = float(values[known].mean() / model.mean()), observed.shift
    divisor = column.divisor or (matching if observed.match_means else 1.0)
    if shift is None:
        at = offsets[known].astype(int)
        misfits = [
            abs(model[at + s] - values[known] / (column.divisor or matching)).sum()
            for s in range(model.size - at.max())
        ]
        shift = int(np.argmax(np.array(misfits) <= min(misfits) * (1 + 1e-9)))
    label, first = "observed" + f" ÷ {rounded(divisor)}" * (divisor != 1), min(observed.years)
    return first - shift, (
        Curve(first + offsets, values / divisor, label, "red", "dashed", "square"),
    )
