"""The stock, its catch and its strategy over the years, and the policy behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.forecast import Future
from shepherd_gui.figures.fishery.reference import fishing_name
from shepherd_gui.figures.fishery.risk import from_zero
from shepherd_gui.figures.spec import Axis, Band, Curve, Dash, Figure, Guide, Layer, with_unit
from shepherd_gui.model.evolution import EvolutionScenario

_MOST_POINTS = 300  # beyond this, years are drawn as means
_OTHER_STYLES: tuple[tuple[str, Dash], ...] = (
    ("purple", "dash-dot"),
    ("orange", "solid"),
    ("green", "dotted"),
    ("grey", "dash-dot"),
)


@dataclass(frozen=True)
class Line:
    """A future, as far as the model means anything."""

    future: Future
    stop: int | None
    name: str = ""

    @property
    def end(self) -> int:
        return self.future.fishing.size - 1 if self.stop is None else self.stop


class Effects(NamedTuple):
    """Of evolution, as shares of the stock and catch with u held, over refits of the curve."""

    by_year: Floats  # (2, 3, years): percentiles for the stock and for the catch
    stock: tuple[float, float] | None  # 90 % intervals in the late years
    catch: tuple[float, float] | None


def late_years(end: int) -> slice:
    """An even number of them where possible, so that a cycle's phase does not pass for a change."""
    return slice(end + 1 - max(1, min(end // 10 * 2, 200)), end + 1)


@dataclass(frozen=True)
class Timelines:
    scenario: EvolutionScenario
    evolving: Line
    held: Line
    slower: Line
    faster: Line
    others: Sequence[Line]
    b_lim: float | None
    measure: str
    effects: Effects | None = None
    expected: Sequence[Line] = ()  # on the basis: under this policy, then under each that is kept

    @property
    def main(self) -> Line:
        return self.expected[0] if self.expected else self.evolving

    @property
    def compared_until(self) -> int:
        return min(self.evolving.end, self.held.end)

    @property
    def _block(self) -> int:
        """Even, so that a two-year cycle averages out."""
        years = self.scenario.forecast.years
        return 1 if years <= _MOST_POINTS else 2 * -(-years // (2 * _MOST_POINTS))

    def _thinned(self, values: Floats) -> tuple[Floats, Floats]:
        """The years, and each row of `values`, as means of blocks of years."""
        rows = np.vstack([np.arange(values.shape[1]) + (self.scenario.starting_year or 0), values])
        block = min(self._block, rows.shape[1])
        whole = rows[:, : rows.shape[1] // block * block]
        means = whole.reshape(len(rows), -1, block).mean(axis=2)
        return means[0], means[1:]

    def _series(self, line: Line, name: str) -> tuple[Floats, Floats]:
        """The basis's lines go on beyond the data, as nothing in them runs away."""
        end = None if any(line is each for each in self.expected) else line.end + 1
        return self._thinned(getattr(line.future, name)[:, :end])

    def _median(
        self, line: Line, name: str, label: str, colour: str, dash: Dash, width: float = 1.0
    ) -> Curve:
        years, values = self._series(line, name)
        return Curve(years, values[1], label, colour, dash, width=width, in_legend=bool(label))

    def _past(self, values: Sequence[float | None]) -> list[Layer]:
        history = self.scenario.history
        if history is None or self.scenario.starting_year is None:
            return []
        return [
            Curve(
                np.array(history.years, float), np.array(values, float), "history", "ink", width=0.7
            )
        ]

    @property
    def _axis(self) -> Axis:
        start, history = self.scenario.starting_year, self.scenario.history
        first = history.first_year if history and start is not None else 0
        return Axis("Year", (float(first), float((start or 0) + self.scenario.forecast.years)))

    def _spread(self, main: Line, others: Sequence[Line], name: str, label: str) -> list[Layer]:
        years, values = self._series(main, name)
        layers: list[Layer] = []
        if (values[2] > values[0]).any():
            layers.append(Band(years, values[0], values[2], "5 to 95 %"))
        layers += [
            self._median(line, name, line.name, *style)
            for line, style in zip(others, _OTHER_STYLES, strict=False)
        ]
        layers.append(Curve(years, values[1], label, main=True))
        if main.stop is not None:
            year = (self.scenario.starting_year or 0) + main.stop
            beyond = "out of range" if main is self.evolving else "twice the largest seen"
            layers.append(Guide("x", year, beyond, "ink"))
        return layers

    def _lines(self, name: str) -> list[Layer]:
        evolves = self.scenario.model.has_strategy
        layers = self._spread(
            self.evolving, self.others, name, "evolving" if evolves else "projection"
        )
        return layers + [self._median(self.held, name, "u held", "red", "dashed")] * evolves

    def _shares(self, name: str) -> Floats:
        """(3, years): what evolution changes, over the refits or else on the curve itself."""
        if self.effects:
            shares: Floats = self.effects.by_year[("stock", "catch").index(name)]
            return shares
        evolved, held = (getattr(line.future, name)[1] for line in (self.evolving, self.held))
        ratio = (evolved + 1e-100) / (held + 1e-100)
        return np.tile(ratio[: self.compared_until + 1] - 1, (3, 1))

    def _expected(self, name: str) -> list[Layer]:
        layers = self._spread(self.expected[0], self.expected[1:], name, "median")
        model = self.scenario.model
        if model.has_strategy and self.scenario.forecast.genetic_cv:
            added = self._shares(name)[1]
            median = getattr(self.main.future, name)[1, : added.size]
            years, (values,) = self._thinned((median * (1 + added))[None])
            label = f"with evolution ({model.recruitment.title()} curve)"
            layers.append(Curve(years, values, label, "red", "dashed"))
        return layers

    def amount(self, name: str) -> Figure:
        history, title = self.scenario.history, "Spawning stock"
        label, past = title, getattr(history, "stock", ())
        if name == "catch":
            title = self.measure.title()
            label, past = f"{title} per year", getattr(history, self.measure, ())
        layers = self._expected(name) if self.expected else self._lines(name)
        layers += self._past(past) if past else []
        if name == "stock" and self.b_lim:
            layers.append(Guide("y", self.b_lim, "B_lim", "orange", "dashed"))
        y = from_zero(with_unit(label, self.scenario.model.units.biomass), layers)
        caption = "The gap between the solid and the dashed line is what evolution does."
        caption *= self.scenario.model.has_strategy
        caption += f" Each point is the mean of {self._block} years." * (self._block > 1)
        return Figure(name, title, self._axis, y, tuple(layers), caption=caption.strip())

    def effect(self) -> Figure:
        layers: list[Layer] = [Guide("y", 0.0)]
        styles: list[tuple[str, str, str, Dash]] = [
            ("stock", "spawning stock", "blue", "solid"),
            ("catch", self.measure, "red", "dashed"),
        ]
        for name, label, colour, dash in styles:
            years, (low, middle, high) = self._thinned(100 * self._shares(name))
            layers += [Band(years, low, high, colour=colour)] * bool(self.effects)
            layers.append(Curve(years, middle, label, colour, dash))
        caption = "Evolving against u held. Bands hold 90 % of the Shepherd refits."
        y = Axis("Change (%)")
        return Figure(
            "effect", "What evolution adds", Axis("Year"), y, tuple(layers), "", "", caption
        )

    def strategy(self) -> Figure:
        if not self.scenario.model.has_strategy:
            return Figure.blank(
                "strategy", "Strategy", "This recruitment curve has no strategy to evolve."
            )
        layers = self._lines("strategy") + [
            self._median(line, "strategy", label, "blue", "dotted", 0.6)
            for line, label in ((self.slower, "half and double the CV"), (self.faster, ""))
        ]
        start = float(self.scenario.starting_year or 0)
        x = Axis("Year", (start, start + self.scenario.forecast.years))
        caption = "How abruptly recruitment falls with crowding. Its speed of change is a what-if."
        return Figure("strategy", "Strategy", x, Axis("Strategy u"), tuple(layers), caption=caption)

    def policy(self) -> Figure:
        scenario, start = self.scenario, self.scenario.starting_year or 0

        def steps(line: Line, label: str, colour: str, dash: Dash) -> Curve:
            fishing = line.future.fishing
            at = np.flatnonzero(np.diff(fishing, prepend=-1))
            years = np.append(at, fishing.size - 1).repeat(2)[1:-1]
            return Curve(start + years.astype(float), fishing[at].repeat(2), label, colour, dash)

        changes = np.array(
            [(start + c.year, c.F) for c in scenario.forecast.policy], float
        ).reshape(-1, 2)
        layers = self._past(
            scenario.history.mean_fishing(scenario.model) if scenario.history else ()
        )
        layers += [
            steps(line, line.name, *style)
            for line, style in zip(self.others, _OTHER_STYLES, strict=False)
        ]
        layers.append(replace(steps(self.evolving, "this policy", "blue", "solid"), main=True))
        layers.append(
            Curve(changes[:, 0], changes[:, 1], "", "blue", "none", "circle", draggable=True)
        )
        top = 1.25 * max(float(np.nanmax(c.y, initial=0.2)) for c in layers if isinstance(c, Curve))
        y = Axis(f"Fishing mortality {fishing_name(scenario.model)}", (-0.04 * top, top))
        hint = "Click to add a change of F. Drag a ring to move one."
        return Figure(
            "policy",
            "Fishing policy",
            self._axis,
            y,
            tuple(layers),
            hint=hint,
            caption="The fishing mortality of each year.",
        )
