"""The present strategy, and the selection that it is under now."""

from dataclasses import dataclass
from typing import Any

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.engine.evolution.present import Pressure, pressure, reversals
from shepherd_gui.engine.evolution.selection import Prober
from shepherd_gui.engine.evolution.solve import reach
from shepherd_gui.engine.fishery.reference import Equilibrium, crash_point
from shepherd_gui.engine.task import Task
from shepherd_gui.model.evolution import EvolutionScenario, Search
from shepherd_gui.model.number_text import rounded, signed
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.wording import Facts, estimate_text

# Only to put g into words; nobody has measured it.
_ILLUSTRATIVE_CV = 0.1


@dataclass(frozen=True)
class Present:
    strategy: float
    pressure: Pressure | None  # None where the stock does not last
    reversals: tuple[float, ...]
    fishing: float

    @property
    def json(self) -> dict[str, Any]:
        g = self.pressure.gradient if self.pressure else None
        return {
            "strategy": self.strategy,
            "gradient": g.value if g else None,
            "gradient_error": g.error if g else None,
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
        if not g.sign or abs(g.value) < 1e-6:
            return f"{opening}, {at}, there is no clear selection."
        way, other = ("more abrupt", "gentler")[:: g.sign]
        text = f"{opening}, {at}, selection favours {way} regulation (g = {signed(g.value)})."
        if (reversal := self.reversal) is None:
            return text
        side = "below" if reversal < self.fishing else "above"
        return f"{text} The direction reverses {side} F = {reversal:.3g}, to {other}."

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
        return (
            ("Present strategy u", f"{self.strategy:.3g}"),
            ("Selection g", estimate_text(self.pressure.gradient) if self.pressure else "none"),
            ("Reverses at F", rounded(self.reversal)),
        )


def unfished_key(scenario: EvolutionScenario) -> tuple[object, ...]:
    return "unfished", scenario.model.calm.fished_at(0), scenario.search.start


def present_strategy(scenario: EvolutionScenario, task: Task, memo: Memo) -> float | None:
    """The stated or fitted u, else the unfished stock's w, whatever the search's range."""
    if scenario.stated_strategy or not scenario.model.has_strategy:
        return scenario.stated_strategy
    unfished, start = scenario.model.calm.fished_at(0), scenario.search.start
    low, high = Search().range
    search = Search(start=start, range=(min(low, start), max(high, start)))
    answer = memo.get(
        unfished_key(scenario),
        lambda: reach(Prober(Stock.of(unfished), task.quiet()), search),
        keep=unfished.classes > 30,
    )
    return answer.singular.strategy if answer.singular else None


def selection_now(scenario: EvolutionScenario, task: Task, memo: Memo) -> Present | None:
    model, u = scenario.model, present_strategy(scenario, task, memo)
    if u is None:
        return None
    unfished = model.fished_at(0)

    def scan() -> tuple[float, ...]:
        heaviest = crash_point(Equilibrium(unfished, u)) or 3.0
        return tuple(reversals(unfished, u, heaviest, task))

    return Present(
        u,
        memo.get(("pressure", model, u), lambda: pressure(Stock.of(model), u, task)),
        # The w of the unfished stock is its own reversal.
        memo.get(("reversals", unfished, u), scan) if scenario.stated_strategy else (),
        model.fishing.F,
    )
