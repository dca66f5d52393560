"""What the evolutionary analysis returns. Plain data, importable without numba."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from shepherd_gui.engine.dynamics.results import (
    Attractor,
    Estimate,
    Resident,
)

Verdict = Literal["yes", "no", "undecided"]
Outcome = Literal["singular", "extinct", "runaway", "neutral", "unresolved"]
Reason = Literal[
    "singular",
    "cannot_replace_itself",
    "crashes",
    "lower_bound",
    "upper_bound",
    "no_selection",
    "no_strategy",
    "held",
    "unbounded",
    "lost_in_noise",
    "attractor_jump",
    "gave_up",
]
_OUTCOMES: dict[Reason, Outcome] = {
    "singular": "singular",
    "cannot_replace_itself": "extinct",
    "crashes": "extinct",
    "lower_bound": "runaway",
    "upper_bound": "runaway",
    "no_selection": "neutral",
    "no_strategy": "neutral",
}


def is_positive(*estimates: Estimate) -> Verdict:
    """Yes or no only if every estimate of the quantity says so."""
    signs = {estimate.sign for estimate in estimates}
    return "yes" if signs == {1} else "no" if signs == {-1} else "undecided"


class Sample(NamedTuple):
    """The selection that a resident is under."""

    resident: Resident
    gradient: Estimate  # λ_v
    curvature: Estimate  # λ_vv

    @property
    def strategy(self) -> float:
        return self.resident.strategy

    @property
    def sign(self) -> int:
        return self.gradient.sign


@dataclass(frozen=True)
class Singular:
    """A strategy at which the selection gradient changes sign."""

    resident: Resident
    attractor: Attractor
    interval: tuple[float, float] | None  # None where the method gives no error bound
    curvature_mutant: Estimate
    curvature_resident: Estimate
    ess: Verdict
    convergence_stable: Verdict
    nis: Verdict
    neighbours_coexist: Verdict
    global_ess: Verdict = "undecided"
    other_attractor: Attractor | None = None  # where a fresh start ends, if somewhere else

    @property
    def strategy(self) -> float:
        return self.resident.strategy

    @property
    def uncertainty(self) -> float | None:
        if self.interval is None:
            return None
        return max(self.strategy - self.interval[0], self.interval[1] - self.strategy)

    @property
    def is_sharp(self) -> bool:
        """Whether it is one clean root, rather than a zone of flickering signs."""
        return self.uncertainty is not None and self.uncertainty < 1e-3 * self.strategy

    @property
    def label(self) -> str:
        match self.ess, self.convergence_stable, self.nis:
            case "yes", "yes", "yes":
                return "ESNIS"
            case "yes", "yes", _:
                return "convergence-stable ESS"
            case "yes", "no", _:
                return "Garden of Eden"
            case "no", "yes", _:
                return "branching point"
            case "no", "no", _:
                return "repeller"
        return "undecided"


@dataclass(frozen=True)
class PublishedFigures:
    """The published procedure's own numbers, in its I = m λ."""

    moves: int
    gradient: float
    curvature_mutant: float
    resident_slope: float
    curvature_resident: float
    nis: bool


@dataclass(frozen=True)
class Answer:
    reason: Reason
    resident: Resident | None = None  # where the search ended
    attractor: Attractor | None = None
    singular: Singular | None = None
    path: tuple[float, ...] = ()  # the strategies that the search passed through
    published: PublishedFigures | None = None

    @property
    def outcome(self) -> Outcome:
        return _OUTCOMES.get(self.reason, "unresolved")

    @property
    def lasting(self) -> Resident | None:
        """Where the stock ends up, unless that is only where the search had to stop."""
        return None if self.outcome == "runaway" else self.resident

    @classmethod
    def at(cls, singular: Singular, path: tuple[float, ...] = ()) -> "Answer":
        return cls("singular", singular.resident, singular.attractor, singular, path)
