"""What became of a crowd of strategies."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from shepherd_gui.engine.arrays import Floats
from shepherd_gui.engine.compete.crowd import Run
from shepherd_gui.engine.evolution.results import Singular

Kind = Literal["extinct", "edge", "split", "settled", "moving", "still", "alone", "won", "coexist"]
_PRESENT = 0.01  # the least share that counts
_RECENT, _EARLIER = 0.05, 0.75  # of the years: the end, and what it is compared with


def hills(shares: Floats) -> list[tuple[int, float]]:
    """Each one's top and whole share. A valley parts two only if it is under half the lower."""
    padded = np.pad(shares, 1)
    tops = np.flatnonzero((shares > padded[:-2]) & (shares >= padded[2:])).tolist()
    kept, cuts = tops[:1], [0]
    for top in tops[1:]:
        valley = kept[-1] + int(shares[kept[-1] : top].argmin())
        if shares[valley] < min(shares[kept[-1]], shares[top]) / 2:
            kept, cuts = [*kept, top], [*cuts, valley]
        elif shares[top] > shares[kept[-1]]:
            kept[-1] = top
    sizes = np.add.reduceat(shares, cuts).tolist()
    return [(top, size) for top, size in zip(kept, sizes, strict=False) if size >= _PRESENT]


@dataclass(frozen=True, eq=False)
class Outcome:
    run: Run
    singulars: Sequence[Singular] = ()  # at the last year's F

    @cached_property
    def logs(self) -> Floats:
        return np.log(self.run.trial.strategies)

    @cached_property
    def means(self) -> Floats:
        """Of ln u in each frame."""
        frames = self.run.frames
        return np.where(frames.any(axis=1), frames @ self.logs, np.nan)

    def _shares_by(self, part: float) -> Floats:
        frames = self.run.frames
        end = max(round(part * len(frames)), 1)
        shares: Floats = frames[max(end - round(_RECENT * len(frames)) - 1, 0) : end].mean(axis=0)
        return shares

    @property
    def mean(self) -> float:
        """exp(mean ln u) in the last year."""
        return float(np.exp(self.run.last @ self.logs))

    @property
    def spread(self) -> float:
        return float(np.sqrt(self.run.last @ (self.logs - np.log(self.mean)) ** 2))

    @property
    def width(self) -> float:
        """In ln u: how near counts as there."""
        return max(self.spread, float(self.logs[1] - self.logs[0]))

    @property
    def peaks(self) -> list[float]:
        return [float(self.run.trial.strategies[i]) for i in self._parties(self.run.last)]

    def _parties(self, shares: Floats) -> list[int]:
        if self.run.trial.mutation:
            return [top for top, _ in hills(shares)]
        return [int(place) for place in np.flatnonzero(shares >= _PRESENT)]

    @property
    def near(self) -> Singular | None:
        def distance(singular: Singular) -> float:
            return abs(float(np.log(singular.strategy / self.mean)))

        nearest = min(self.singulars, key=distance, default=None)
        return nearest if nearest and distance(nearest) < self.width else None

    @cached_property
    def kind(self) -> Kind:
        run, trial = self.run, self.run.trial
        if run.gone_in is not None:
            return "extinct"
        now, before = self._shares_by(1), self._shares_by(_EARLIER)
        if not trial.mutation:
            return self._of_contest(now, before)
        if max(now[0], now[-1]) > _PRESENT:
            return "edge"
        if len(self.peaks) > 1:
            least = [min((size for _, size in hills(s)), default=0) for s in (now, before)]
            fading = len(hills(before)) > 1 and least[0] < 0.8 * least[1]
            return "moving" if fading or self._just_disturbed else "split"
        moved = abs((now - before) @ self.logs) / self.width
        if self._just_disturbed or len(run.frames) < 1 / _RECENT:
            return "moving"
        if self.near and self.near.convergence_stable == "yes" and moved < 0.5:
            return "settled"
        return "still" if moved < 0.02 else "moving"

    @property
    def _just_disturbed(self) -> bool:
        trial = self.run.trial
        events = (*trial.rivals, *trial.policy)
        return any((1 - 2 * _RECENT) * trial.years < year < trial.years for year, _ in events)

    def _of_contest(self, now: Floats, before: Floats) -> Kind:
        trial = self.run.trial
        entered = {trial.place_of(u) for year, u in trial.rivals if year <= trial.years}
        if entered <= {trial.place_of(trial.start)}:
            return "alone"
        rising = (now > 1.05 * before + 1e-300) & (now < 0.5)
        if rising.any() or self._just_disturbed:
            return "moving"
        if len(self.peaks) == 1:
            return "won"
        return "coexist" if (now > 0.95 * before)[now > _PRESENT].all() else "moving"

    @property
    def since(self) -> int | None:
        """The year from which it has been as it ends."""
        run = self.run
        if self.kind == "settled":
            other = abs(self.means - self._shares_by(1) @ self.logs) > self.width / 2
        elif self.kind in ("split", "won"):
            other = np.array([len(self._parties(f)) != len(self.peaks) for f in run.frames])
            other |= (run.frames.argmax(axis=1) != run.last.argmax()) & (self.kind == "won")
        else:
            return run.gone_in
        return int(run.edges[np.flatnonzero(other).max(initial=-1) + 1])
