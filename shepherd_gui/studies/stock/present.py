"""The present strategy, and the selection that it is under now."""

from dataclasses import dataclass
from typing import Any

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.present import Pressure, pressure, reversals
from shepherd_gui.engine.fishery.doubt import Interval, central, gradients
from shepherd_gui.engine.fishery.reference import Equilibrium, crash_point
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.model.population import Population
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.stock.curves import held_strategy
from shepherd_gui.studies.stock.resamples import shepherd_refits
from shepherd_gui.studies.wording import Facts, estimate_text

# Only to put g into words; nobody has measured it.
_ILLUSTRATIVE_CV = 0.1


@dataclass(frozen=True)
class Present:
    strategy: float
    pressure: Pressure | None  # None where the stock does not last
    reversals: tuple[float, ...]
    fishing: float
    interval: Interval | None  # 90 %, from refits of resampled data

    @property
    def direction(self) -> str | None:
        if self.pressure is None:
            return None
        g, (low, high) = self.pressure.gradient, self.interval or (0.0, 0.0)
        if not g.sign or abs(g.value) < 1e-6 or min(g.sign * low, g.sign * high) < 0:
            return "undecided"
        return "more abrupt" if g.sign > 0 else "gentler"

    @property
    def interval_text(self) -> str:
        return " to ".join(map(signed, self.interval or ()))

    @property
    def json(self) -> dict[str, Any]:
        g = self.pressure.gradient if self.pressure else None
        return {
            "strategy": self.strategy,
            "gradient": g.value if g else None,
            "gradient_error": g.error if g else None,
            "gradient_low": self.interval and self.interval[0],
            "gradient_high": self.interval and self.interval[1],
            "direction": self.direction,
            "reverses_at": self.reversal,
        }

    @property
    def reversal(self) -> float | None:
        """The nearest to F now."""
        return min(self.reversals, key=lambda f: abs(f - self.fishing), default=None)

    def sentence(self, opening: str = "In this model") -> str:
        at = f"at F = {self.fishing:.3g} and u = {self.strategy:.3g}"
        if self.pressure is None:
            return f"{opening}, {at}, the population dies out."
        g = self.pressure.gradient
        size = f"g = {signed(g.value)}" + f", 90 % interval {self.interval_text}" * bool(
            self.interval
        )
        if self.direction == "undecided" and self.interval:
            return f"{opening}, {at}, the direction of selection is undecided ({size})."
        if self.direction == "undecided":
            return f"{opening}, {at}, there is no clear selection."
        return f"{opening}, {at}, selection favours {self.direction} regulation ({size})."

    def headline(self) -> str:
        """Without the numbers, which stand beside it as facts."""
        opening = f"In this model, at F = {self.fishing:.3g},"
        if self.direction == "undecided" and self.interval:
            return (
                f"{opening} the direction of selection is undecided: the data allow either a "
                "gentler or a more abrupt response to crowding."
            )
        if self.direction in (None, "undecided"):
            return self.sentence()
        how, way = ("less", "lower") if self.direction == "gentler" else ("more", "higher")
        return (
            f"{opening} selection favours {self.direction} regulation: recruitment that falls "
            f"{how} sharply as the stock gets crowded (a {way} u)."
        )

    def reversal_note(self) -> tuple[str, ...]:
        if self.reversal is None or self.pressure is None or not self.pressure.gradient.sign:
            return ()
        side = "below" if self.reversal < self.fishing else "above"
        other = "gentler" if self.pressure.gradient.sign > 0 else "more abrupt"
        text = f"The direction reverses {side} F = {self.reversal:.3g}, to {other}"
        return (text + (", on the best fit." if self.interval else "."),)

    def strength(self) -> tuple[str, ...]:
        if self.pressure is None or not self.pressure.gradient.sign:
            return ()
        change = rounded(100 * abs(self.pressure.gradient.value) * _ILLUSTRATIVE_CV**2, 2)
        return (
            "u is how sharply recruitment falls as the stock gets crowded, and g is the strength "
            f"of selection on it. If its genetic CV were {_ILLUSTRATIVE_CV:g}, u would change by "
            f"{change} % a year.",
        )

    def facts(self) -> Facts:
        g = estimate_text(self.pressure.gradient) if self.pressure else "none"
        return (
            ("Present strategy u", f"{self.strategy:.3g}"),
            ("Selection g", g.replace("-", "−")),
            *[("90 % interval of g", self.interval_text)] * bool(self.interval),
            ("Reverses at F", rounded(self.reversal)),
        )


def gradient_interval(model: Population, curves: Floats, task: Task, memo: Memo) -> Interval | None:
    key = "gradient interval", model, curves.tobytes()
    return memo.get(key, lambda: central(gradients(model, curves, task)))


def selection_now(scenario: EvolutionScenario, task: Task, memo: Memo) -> Present | None:
    model, u = scenario.model, held_strategy(scenario, task, memo)
    if u is None:
        return None
    unfished, curves = model.fished_at(0), shepherd_refits(scenario, task, memo)

    def scan() -> tuple[float, ...]:
        heaviest = crash_point(Equilibrium(unfished, u)) or 3.0
        return tuple(reversals(unfished, u, heaviest, task))

    felt = memo.get(("pressure", model, u), lambda: pressure(Stock.of(model), u, task))
    return Present(
        u,
        felt,
        # The w of the unfished stock is its own reversal.
        memo.get(("reversals", unfished, u), scan) if scenario.stated_strategy else (),
        model.fishing.F,
        None if curves is None or felt is None else gradient_interval(model, curves, task, memo),
    )
