"""The stock, its catch and its strategy over the years, and the policy behind them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.fishery.forecast import Future
from shepherd_gui.figures.reference import fishing_name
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


@dataclass(frozen=True)
class Timelines:
    scenario: EvolutionScenario
    evolving: Line
    held: Line
    slower: Line
    faster: Line
    others: Sequence[Line]
    b_lim: float | None

    @property
    def _block(self) -> int:
        """Even, so that a two-year cycle averages out."""
        years = self.scenario.forecast.years
        return 1 if years <= _MOST_POINTS else 2 * -(-years // (2 * _MOST_POINTS))

    def _series(self, line: Line, name: str) -> tuple[Floats, Floats]:
        values = getattr(line.future, name)[:, : None if line.stop is None else line.stop + 1]
        rows = np.vstack([np.arange(values.shape[1]) + (self.scenario.starting_year or 0), values])
        block = min(self._block, rows.shape[1])
        means = rows[:, : rows.shape[1] // block * block].reshape(4, -1, block).mean(axis=2)
        return means[0], means[1:]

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

    def _lines(self, name: str) -> list[Layer]:
        evolves, layers = self.scenario.model.has_strategy, list[Layer]()
        years, values = self._series(self.evolving, name)
        if (values[2] > values[0]).any():
            layers.append(Band(years, values[0], values[2], "5 to 95 %"))
        layers += [
            self._median(line, name, line.name, *style)
            for line, style in zip(self.others, _OTHER_STYLES, strict=False)
        ]
        layers.append(
            self._median(
                self.evolving, name, "evolving" if evolves else "projection", "blue", "solid"
            )
        )
        layers += [self._median(self.held, name, "u held", "red", "dashed")] * evolves
        if self.evolving.stop is not None:
            layers.append(
                Guide(
                    "x",
                    (self.scenario.starting_year or 0) + self.evolving.stop,
                    "out of range",
                    "ink",
                )
            )
        return layers

    def amount(self, name: str, title: str, label: str) -> Figure:
        history = self.scenario.history
        layers = self._lines(name) + self._past(getattr(history, name, ()))
        if name == "stock" and self.b_lim:
            layers.append(Guide("y", self.b_lim, "B_lim", "orange", "dashed"))
        drawn = [
            each.y if isinstance(each, Curve) else each.high
            for each in layers
            if isinstance(each, Curve | Band)
        ]
        top = max(float(np.nanmax(values, initial=0)) for values in drawn)
        y = Axis(with_unit(label, self.scenario.model.units.biomass), (0.0, 1.06 * top or 1.0))
        means = f" Each point is the mean of {self._block} years." * (self._block > 1)
        caption = f"The gap between the solid and the dashed line is what evolution does.{means}"
        return Figure(
            name,
            title,
            self._axis,
            y,
            tuple(layers),
            caption=caption if self.scenario.model.has_strategy else means.strip(),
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
        layers.append(steps(self.evolving, "this policy", "blue", "solid"))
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
