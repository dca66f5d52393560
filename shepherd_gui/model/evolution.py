"""The evolution scenario: a stock, how to search for its strategy, and what to show."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import BaseScenario, Flag, Frozen, NonNegative, Whole
from shepherd_gui.model.compete import CompeteSettings, Year
from shepherd_gui.model.evidence.change import MAX_DRIVERS, ChangeSettings, Driver, what_if_of
from shepherd_gui.model.field_data import (
    Abruptness,
    History,
    ImportedTable,
    Observed,
    Placeholder,
    StockRecruit,
)
from shepherd_gui.model.fishery.advice import AdviceSettings
from shepherd_gui.model.fishery.averaging import averaged, waiting_classes
from shepherd_gui.model.fishery.basis import ALL_CURVES, EDITOR, LEAST_PAIRS, Basis
from shepherd_gui.model.fishery.forecast import ForecastSettings
from shepherd_gui.model.fishery.risk import RiskSettings
from shepherd_gui.model.population import (
    MAX_STRATEGY,
    MIN_STRATEGY,
    FishingMortality,
    Noise,
    Population,
    Strategy,
)
from shepherd_gui.model.problems import KeyPath, refuse
from shepherd_gui.model.sweep import OutcomeMap, Sweep

MAX_PIP_POINTS = 2001
MAX_IMPORTS = 100
SERIES_NAMES = {
    "newborns": "Newborns X",
    "recruits": "Successful recruits ψX",
    "adults": "Adults Σx",
    "total": "Total X + Σx",
}
_DEFAULT_START = 10.0
_CURVE_KEYS = "recruitment", "r", "newborn_survival", "K", "strategy"


def _check_rising(pair: tuple[float, float] | None, key: str) -> None:
    if pair and pair[0] >= pair[1]:
        raise refuse(f"must run from low to high, not from {pair[0]:g} to {pair[1]:g}", key)


class Search(Frozen):
    range: tuple[Strategy, Strategy] = (0.1, 100.0)
    start: Strategy = _DEFAULT_START
    method: Literal["adaptive", "published"] = "adaptive"

    @property
    def adaptive(self) -> Self:
        """Sweeps and maps carry attractors along, which the published procedure cannot."""
        return self.model_copy(update={"method": "adaptive"})

    @model_validator(mode="before")
    @classmethod
    def _default_start_inside_range(cls, data: Any) -> Any:
        match data:
            case {"range": [int() | float() as low, int() | float() as high]} if (
                "start" not in data and MIN_STRATEGY <= low < high <= MAX_STRATEGY
            ):
                return {**data, "start": min(max(_DEFAULT_START, low), high)}
        return data

    @model_validator(mode="after")
    def _check_start(self) -> Self:
        _check_rising(self.range, "range")
        low, high = self.range
        if not low <= self.start <= high:
            raise refuse(f"{self.start:g} lies outside the range {low:g} to {high:g}", "start")
        return self


class Selection(Frozen):
    """A singular strategy picked from a list or a sweep, with a point on its attractor."""

    strategy: Strategy
    state: tuple[NonNegative, ...]
    time: Annotated[Whole, Field(ge=0, le=2**53)] = 0


class ReferenceSettings(Frozen):
    # Percentages of the unfished spawning stock per recruit, beside 30 and 40.
    spr: Annotated[
        tuple[Annotated[float, Field(strict=True, gt=0, lt=100)], ...], Field(max_length=20)
    ] = ()


class EvolutionView(Frozen):
    """What the three panes show. None means: follow the answer."""

    page: Annotated[str, Field(strict=True, max_length=40)] | None = None  # to open on
    pip: Literal["invasion", "size", "mutual", "competition"] = "invasion"
    points: Annotated[Whole, Field(ge=3, le=MAX_PIP_POINTS)] = 101
    half_width: Annotated[float, Field(strict=True, ge=1e-6, le=MAX_STRATEGY)] = 0.5
    series: Literal["newborns", "recruits", "adults", "total"] = "newborns"
    series_steps: Annotated[Whole, Field(ge=2, le=10_000)] = 30
    staircase: Flag = False
    full_run: Flag = False
    all_strategies: Flag = False
    dynamics: Literal["lyapunov", "period", "yield", "spawning", "r0"] = "lyapunov"
    far_branches: Flag = False
    end_points: Flag = False  # on the Sweep page of a real stock, in place of selection now
    range: tuple[Strategy, Strategy] | None = None
    resident: Strategy | None = None
    contest: tuple[Strategy, Strategy] | None = None
    selected: Selection | None = None
    runs_at: FishingMortality | None = None  # the F whose runs the Risk page shows
    year: Year | None = None  # the Compete page's cursor
    path_on_pip: Flag = False  # on the Forecast page, in place of the policy
    adapted_to: FishingMortality = 0.0  # the F for which a button sets the trade-off

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        _check_rising(self.range, "range")
        return self


class EvolutionScenario(BaseScenario):
    kind: Literal["evolution"] = "evolution"
    model: Population
    search: Search = Field(default_factory=Search)
    sweep: Sweep = Field(default_factory=Sweep)
    map: OutcomeMap = Field(default_factory=OutcomeMap)
    stock_recruit: StockRecruit | None = None
    fitted_abruptness: Abruptness | None = None
    fitted_noise: Noise | None = None  # what the model's noise starts as when it is switched on
    basis: Basis | None = None  # read it through `stated_basis`
    advice: AdviceSettings = Field(default_factory=AdviceSettings)
    risk: RiskSettings = Field(default_factory=lambda: RiskSettings.parse({}))
    forecast: ForecastSettings = Field(default_factory=ForecastSettings)
    compete: CompeteSettings = Field(default_factory=lambda: CompeteSettings.parse({}))
    change: ChangeSettings = Field(default_factory=ChangeSettings)
    drivers: Annotated[tuple[Driver, ...], Field(max_length=MAX_DRIVERS)] = ()
    observed: Observed | None = None
    history: History | None = None
    placeholders: Annotated[tuple[Placeholder, ...], Field(max_length=20)] = ()
    reference: ReferenceSettings = Field(default_factory=ReferenceSettings)
    imports: Annotated[tuple[ImportedTable, ...], Field(max_length=MAX_IMPORTS)] = ()
    view: EvolutionView = Field(default_factory=EvolutionView)

    FLEETING = ("range", "resident", "contest", "selected")

    @property
    def stated_strategy(self) -> float | None:
        """The present u, where the user or a fit gives it."""
        if not self.model.has_strategy:
            return None
        if self.model.strategy is None and self.fitted_abruptness:
            fitted = min(max(self.fitted_abruptness.value, MIN_STRATEGY), MAX_STRATEGY)
            return fitted if self.model.recruitment == "shepherd" else None
        return self.model.strategy

    @property
    def stated_basis(self) -> Basis:
        """With its curves named. B_lim and the trigger may also stand in `risk`."""
        risk, has_data = self.risk, self.stock_recruit is not None
        basis = self.basis or Basis.implied_by(risk, has_data)
        values = {
            "curves": basis.curves or (ALL_CURVES if has_data else EDITOR),
            "b_lim": basis.b_lim or risk.b_lim,
            "b_trigger": risk.b_trigger if basis.b_trigger is None else basis.b_trigger,
        }
        return basis.model_copy(update=values)

    def shown(self) -> dict[str, Any]:
        return self.plain() | {"basis": self.stated_basis.plain()}

    def changed(self, changes: Mapping[KeyPath, object]) -> Self:
        """An implied basis is written out first, so that only what was changed changes."""
        if any(len(path) > 1 and path[0] in ("basis", "risk") for path in changes):
            moved: dict[KeyPath, object] = {("risk", "b_lim"): None, ("risk", "b_trigger"): None}
            changes = {("basis",): self.stated_basis.plain(), **moved, **changes}
        return super().changed(changes)

    def edited(self, changes: Mapping[KeyPath, object]) -> Self:
        """A curve that is edited by hand, rather than fitted, becomes the basis."""
        new = super().edited(changes)
        reshaped = any(getattr(new.model, key) != getattr(self.model, key) for key in _CURVE_KEYS)
        if reshaped and ("fitted_noise",) not in changes and new.stated_basis.curves != EDITOR:
            return new.changed({("basis", "curves"): EDITOR})
        return new

    @property
    def starting_year(self) -> int | None:
        """Of the assessment's last numbers at age, if they still fit the life table."""
        history = self.history
        fits = history and waiting_classes(self.model, history) is not None
        return history.numbers_year if history and fits else None

    @property
    def first_open_year(self) -> int:
        """Of a forecast, counted from 0: the first whose F the assessment does not give."""
        history, start = self.history, self.starting_year
        if not (history and history.fishing_at_age) or start is None or start not in history.years:
            return 0
        return int(bool(history.fishing_at_age[history.years.index(start)]))

    @property
    def stocks_observed(self) -> list[float]:
        seen = [*(self.stock_recruit.stock if self.stock_recruit else ())]
        return [*seen, *filter(None, self.history.stock if self.history else ())]

    @property
    def largest_stock(self) -> float | None:
        return max(self.stocks_observed, default=None)

    @property
    def varies(self) -> bool:
        """Whether anything says how recruitment varies, so that runs can be simulated."""
        return bool(self.stock_recruit or self.model.noise or self.fitted_noise)

    @property
    def seed(self) -> int:
        """Of the runs and resamples."""
        noise = self.model.noise
        return (noise.seed if noise else 0) if self.risk.seed is None else self.risk.seed

    @model_validator(mode="after")
    def _check_selection(self) -> Self:
        selected, classes = self.view.selected, self.model.ages[-1]
        if selected and (len(selected.state) != classes or not any(selected.state)):
            raise refuse("must give the numbers in each class", "view", "selected", "state")
        return self

    @model_validator(mode="after")
    def _check_basis(self) -> Self:
        basis, data = self.basis, self.stock_recruit
        if basis and data is None and basis.curves not in (None, EDITOR):
            raise refuse("need stock-recruit data to be fitted to", "basis", "curves")
        if basis is None or basis.from_year is None:
            return self
        if data is None or data.years is None:
            raise refuse("needs stock-recruit data with their years", "basis", "from_year")
        kept = data.since(basis.from_year)
        if kept is not data and (len(kept.stock) < LEAST_PAIRS or len(set(kept.stock)) < 3):
            cause = (
                f"{basis.from_year} leaves too few years: {len(kept.stock)} pairs of stock and "
                f"recruits, where {LEAST_PAIRS} are needed (they end in {max(data.years)})"
            )
            raise refuse(cause, "basis", "from_year")
        return self

    @model_validator(mode="wrap")
    @classmethod
    def _follow_level(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        """The model's what-if is worked out afresh, as the data or the driver may be new."""
        scenario = validate(data)
        what_if = what_if_of(scenario.stock_recruit, scenario.drivers, scenario.change)
        if what_if == scenario.model.what_if:
            return scenario
        model = scenario.model.model_copy(update={"what_if": what_if})
        return scenario.model_copy(update={"model": model})

    @model_validator(mode="wrap")
    @classmethod
    def _follow_rate_years(cls, data: Any, validate: Callable[[Any], Self]) -> Self:
        """The life table is averaged afresh whenever the basis names other years."""
        scenario = validate(data)
        history, span = scenario.history, scenario.basis and scenario.basis.rate_years
        if not span or (history and history.averaged == span):
            return scenario
        if history is None or history.at_age is None:
            cause = "needs the assessment's yearly tables; import the assessment again"
            raise refuse(cause, "basis", "rate_years")
        rows = zip(history.years, history.fishing_at_age or (), strict=False)
        assessed = [year for year, row in rows if row] or [history.first_year]
        if not assessed[0] <= span[0] <= span[1] <= assessed[-1]:
            cause = f"must lie within the years assessed, {assessed[0]} to {assessed[-1]}"
            raise refuse(cause, "basis", "rate_years")
        model = averaged(scenario.model, history, span)
        if model is None or not model["fishing"]["F"]:
            cause = "have no fishing at the life table's ages, so selectivity is unknown"
            raise refuse(cause, "basis", "rate_years")
        plain = scenario.plain()
        plain["model"], plain["history"]["averaged"] = model, span
        return validate(plain)
