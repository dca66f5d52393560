"""The commons scenario: the harvesting game of Bairagya et al. (2022)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import BaseScenario, Frozen, Whole
from shepherd_gui.model.problems import refuse

Incentive = Literal["L0", "H0", "L1", "H1"]
# Restraint is holding back on a depleted resource; a rush is harvesting a full one heavily.
INCENTIVE_NAMES: dict[Incentive, str] = {
    "L0": "Join restraint Δ_L0",
    "H0": "Lead restraint Δ_H0",
    "L1": "Lead a rush Δ_L1",
    "H1": "Join a rush Δ_H1",
}
# Each incentive sets one payoff: that payoff = the base payoff + sign × incentive.
INCENTIVE_TERMS: dict[Incentive, tuple[str, str, int]] = {
    "L0": ("T0", "R0", -1),
    "H0": ("P0", "S0", -1),
    "L1": ("T1", "R1", 1),
    "H1": ("P1", "S1", 1),
}
MAX_EVENTS = 1e10

_Payoff = Annotated[float, Field(strict=True, ge=-1000, le=1000)]
_Rate = Annotated[float, Field(strict=True, ge=0, le=1000)]


class Payoffs(Frozen):
    """Birth rates of a low (R, S) or a high (T, P) harvester who meets a low or a high one."""

    R0: _Payoff
    S0: _Payoff
    T0: _Payoff
    P0: _Payoff
    R1: _Payoff
    S1: _Payoff
    T1: _Payoff
    P1: _Payoff

    def incentives(self) -> dict[Incentive, float]:
        values = vars(self)
        return {
            name: sign * (values[own] - values[base]) + 0.0
            for name, (own, base, sign) in INCENTIVE_TERMS.items()
        }

    def with_incentives(self, incentives: dict[Incentive, float]) -> "Payoffs":
        terms = ((INCENTIVE_TERMS[name], value) for name, value in incentives.items())
        return self.model_copy(
            update={own: getattr(self, base) + sign * value for (own, base, sign), value in terms}
        )


class Incentives(Frozen):
    L0: _Payoff
    H0: _Payoff
    L1: _Payoff
    H1: _Payoff
    R: _Payoff = 5.0
    S: _Payoff = 5.0

    def payoffs(self) -> Payoffs:
        base = Payoffs(R0=self.R, R1=self.R, S0=self.S, S1=self.S, T0=0, T1=0, P0=0, P1=0)
        return base.with_incentives({name: getattr(self, name) for name in INCENTIVE_NAMES})


class Start(Frozen):
    n: Annotated[float, Field(strict=True, gt=0, le=1)] = 0.3
    x: Annotated[float, Field(strict=True, gt=0, lt=1)] = 0.4
    N: Annotated[float, Field(strict=True, ge=1, le=1e9)] = 100.0


class Stochastic(Frozen):
    runs: Annotated[Whole, Field(ge=1, le=10_000)] = 50
    seed: Annotated[Whole, Field(ge=0, le=2**53)] = 1
    resource_units: Annotated[Whole, Field(ge=2, le=10**9)] = 1000  # at n = 1


class CommonsModel(Frozen):
    payoffs: Payoffs | None = None
    incentives: Incentives | None = None
    death_rates: tuple[tuple[_Rate, _Rate], tuple[_Rate, _Rate]] | None = None
    r_b: _Rate = 1.0
    e_H: _Rate = 1.5
    e_L: _Rate = 0.5
    epsilon: Annotated[float, Field(strict=True, ge=1e-4, le=100)] = 0.2
    start: Start = Field(default_factory=Start)
    horizon: Annotated[float, Field(strict=True, ge=1e-3, le=1e5)] = 150.0
    stochastic: Stochastic | None = None

    @property
    def matrix(self) -> Payoffs:
        payoffs = self.incentives.payoffs() if self.incentives else self.payoffs
        assert payoffs is not None
        return payoffs

    @property
    def deaths(self) -> tuple[float, ...]:
        """d11, d12, d21 and d22."""
        return tuple(rate for row in self.death_rates or ((0.0, 0.0),) * 2 for rate in row)

    @property
    def finite(self) -> bool:
        return any(self.deaths)

    def modified_incentives(self) -> dict[Incentive, float]:
        """What decides stability at finite capacity. At infinite capacity, the plain incentives."""
        p, (d11, d12, d21, d22) = self.matrix, self.deaths
        low, high = (d21 / d11, d12 / d22) if self.finite else (1.0, 1.0)
        return {
            "L0": low * p.R0 - p.T0,
            "H0": p.S0 - high * p.P0,
            "L1": p.T1 - low * p.R1,
            "H1": high * p.P1 - p.S1,
        }

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.payoffs is None) == (self.incentives is None):
            raise refuse('give either "payoffs" or "incentives", and not both', "incentives")
        if self.e_L >= self.e_H:
            raise refuse(
                f"the low harvest rate, {self.e_L:g}, must be below e_H = {self.e_H:g}", "e_L"
            )
        if self.r_b <= self.e_L:
            raise refuse(
                f"{self.r_b:g} must be above e_L = {self.e_L:g}, or even restraint exhausts the "
                "resource and there is no game",
                "r_b",
            )
        for i in (0, 1):
            if self.finite and self.deaths[3 * i] < 1e-12:
                raise refuse(
                    "must be above 0, or harvesters of one type would grow without limit",
                    "death_rates",
                    i,
                    i,
                )
        if self.stochastic:
            self._check_stochastic(self.stochastic)
        return self

    def _check_stochastic(self, settings: Stochastic) -> None:
        if not self.finite:
            raise refuse(
                "needs a finite capacity: without deaths, births would never end", "stochastic"
            )
        payoffs = vars(self.matrix)
        if negative := [f"{name} = {value:g}" for name, value in payoffs.items() if value < 0]:
            raise refuse(
                "payoffs are birth rates in a stochastic run and cannot be negative, but "
                f"{', '.join(negative)}",
                "stochastic",
            )
        births, (d11, _, _, d22) = max(payoffs.values()), self.deaths
        harvesters = births * (1 / d11 + 1 / d22) / 2
        rate = 2 * births * harvesters + 2 * self.epsilon * self.r_b * settings.resource_units
        if (events := settings.runs * (rate * self.horizon + self.start.N)) > MAX_EVENTS:
            raise refuse(
                f"would take about {events:.0e} events, over the limit of {MAX_EVENTS:.0e}; use "
                "fewer runs, a shorter time or higher death rates",
                "stochastic",
                "runs",
            )


class IncentiveMap(Frozen):
    x: Incentive = "L0"
    y: Incentive = "H1"
    reach: Annotated[float, Field(strict=True, ge=1e-3, le=500)] = 8.0
    points: Annotated[Whole, Field(ge=2, le=401)] = 101

    @model_validator(mode="after")
    def _check_axes(self) -> Self:
        if self.x == self.y:
            raise refuse("the two axes need different incentives", "y")
        return self


class CommonsScenario(BaseScenario):
    kind: Literal["commons"] = "commons"
    model: CommonsModel
    map: IncentiveMap = Field(default_factory=IncentiveMap)
