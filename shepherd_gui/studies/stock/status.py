"""Where a stock stands: F now with its years, and the last year of its assessment."""

from typing import NamedTuple

from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.fishery.averaging import years_of_fishing_now
from shepherd_gui.model.number_text import rounded


class FishingNow(NamedTuple):
    value: float
    span: tuple[int, int] | None  # the years of which it is the mean

    @property
    def years(self) -> str:
        if self.span is None:
            return "as entered"
        return ("that of " if self.span[0] == self.span[1] else "mean of ") + span_text(*self.span)


class Assessed(NamedTuple):
    year: int
    fishing: float
    stock: float


def fishing_now(scenario: EvolutionScenario) -> FishingNow:
    model, history = scenario.model, scenario.history
    return FishingNow(model.fishing.F, years_of_fishing_now(model, history) if history else None)


def fishing_now_name(scenario: EvolutionScenario) -> str:
    return f"F now ({fishing_now(scenario).years})" if scenario.history else "F now"


def last_assessed(scenario: EvolutionScenario) -> Assessed | None:
    """The last year with both F and spawning stock: the last point of the Kobe plot."""
    if history := scenario.history:
        rows = zip(history.years, history.mean_fishing(scenario.model), history.stock, strict=True)
        for year, fishing, stock in reversed(list(rows)):
            if fishing is not None and stock is not None:
                return Assessed(year, fishing, stock)
    return None


def against(value: float, target: float, name: str) -> str:
    ratio = value / target
    if abs(ratio - 1) < 0.02:
        return f"about {name}"
    if ratio > 1:
        return f"{rounded(ratio, 2 + (ratio < 1.1))} times {name}"
    return f"{rounded(100 * ratio, 2)} % of {name}"


def status_clause(scenario: EvolutionScenario, f_msy: float, b_msy: float) -> str:
    """The Kobe plot's last point in words, and F now where it has been set by hand."""
    now, last, clauses = fishing_now(scenario), last_assessed(scenario), []
    if last:
        clauses.append(
            f"in {last.year} F was {against(last.fishing, f_msy, 'F_MSY')} and the spawning stock "
            f"{against(last.stock, b_msy, 'B_MSY')}"
        )
    if now.span is None:
        entered = f"F now ({rounded(now.value)}) is {against(now.value, f_msy, 'F_MSY')}"
        clauses.append(entered if now.value else "the stock is not fished now")
    return "; ".join(clauses)
