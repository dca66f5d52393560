"""The pages of each kind of scenario. Their modules load on first use, as they import numba."""

import importlib
from dataclasses import dataclass
from typing import Any, Protocol, cast

from shepherd_gui.engine.task import Task
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet


class Study(Protocol):
    """What a page's module defines."""

    def answer(self, scenario: Any, task: Task, memo: Memo) -> Sheet:
        """Words and numbers alone."""

    def compute(self, scenario: Any, task: Task, memo: Memo) -> Sheet:
        """The same with figures, publishing rougher sheets on the way."""


@dataclass(frozen=True)
class Page:
    module: str  # below this package
    title: str
    inputs: tuple[str, ...] = ("model",)  # the parts of the scenario that its answer depends on
    guide: str = "index.md"  # its page in docs/
    needs: str = ""  # a report has this page only if the user has filled in that part
    kernels: bool = True  # whether it must wait for them before it can begin

    @property
    def key(self) -> str:
        return self.module.removesuffix(".page").rpartition(".")[2]

    @property
    def study(self) -> Study:
        return cast(Study, importlib.import_module(f"shepherd_gui.studies.{self.module}"))

    def react(self, scenario: Any, sheet: Sheet, gesture: Gesture) -> Edit | None:
        """A module whose plots answer the mouse defines `react`, with these arguments."""
        react = getattr(self.study, "react", None)
        return cast(Edit | None, react and react(scenario, sheet, gesture))


_STOCK = "model", "search", "fitted_abruptness", "stock_recruit", "history", "placeholders"
# The first page of a kind is its main answer.
PAGES: dict[str, tuple[Page, ...]] = {
    "evolution": (
        Page("evolution.strategy", "Strategy", (*_STOCK, "observed"), "panes.md"),
        Page("fishery.reference", "Yield", (*_STOCK, "reference"), "yield.md", kernels=False),
        Page("fishery.fits", "Fit", _STOCK, "fits.md", "stock_recruit", kernels=False),
        Page("fishery.risk", "Risk", (*_STOCK, "risk", "fitted_noise"), "risk.md", "risk"),
        Page(
            "fishery.forecast", "Forecast", (*_STOCK, "forecast", "risk"), "forecast.md", "forecast"
        ),
        Page("evolution.sweep", "Sweep", (*_STOCK, "sweep"), "sweeps.md"),
        Page("evolution.outcome_map", "Map", (*_STOCK, "map"), "sweeps.md", "map"),
    ),
    "harvest": (Page("harvest.page", "Harvest", guide="harvest.md", kernels=False),),
    "commons": (Page("commons.page", "Commons", ("model", "map"), "commons.md"),),
}
# For the report.
METHODS = {
    "evolution": (
        "Classes x produce X = Σ b x newborns a year, of which s0 ψ(u, X) X recruit; fishing "
        "multiplies survival by exp(−F × selectivity). "
        "Invasion fitness λ(v, u) is the long-run log growth per year of a rare mutant v on the "
        "attractor of resident u. "
        "The adaptive search follows the selection gradient in steps of at most 1 % of u, "
        "carrying the attractor, and refines its zero by Brent's method. "
        "Cycles are polished by Newton's method and their derivatives are exact; on other "
        "attractors they are weighted averages over 32 orbits, and a verdict needs four standard "
        "errors. "
        "The published method is that of Erasmus and Makanda (2024). Sweeps carry the attractor "
        "upwards from the lowest value and bracket each threshold; yield is Baranov's catch, "
        "averaged over the attractor. "
        "Stock-recruit curves are fitted by least squares on log recruits, with K between the "
        "smallest stock observed and ten times the largest, and c from 1 to 10. Reference points "
        "are those of the equilibrium, per recruit, with u held at the present strategy. "
        "Noise multiplies recruits by exp(ε), a stationary AR(1) clipped at ±3σ; under it, "
        "selection is averaged over 32 sequences of years that all strategies share. Risk follows "
        "the long-run simulation of ICES advice (EqSim). In a forecast each class carries its "
        "mean ln u, and recruits are born with the spawners' mean plus the genetic variance "
        "times ∂ln ψ/∂ln u."
    ),
    "harvest": (
        "Harvest scenarios use closed forms for equilibria, recovery and extinction, and LSODA "
        "for trajectories. A fixed delay is integrated by the method of steps, and a "
        "gamma-distributed one as a chain of lags."
    ),
    "commons": (
        "Commons scenarios follow Bairagya et al. (2022). Stability is judged by the "
        "Routh-Hurwitz conditions, orbits are integrated in ln n and logit x, and stochastic "
        "runs use Gillespie's direct method with the stated seed."
    ),
}


def reported_pages(scenario: BaseScenario) -> list[Page]:
    chosen = scenario.model_dump(exclude_defaults=True)
    return [page for page in PAGES[scenario.kind] if not page.needs or page.needs in chosen]


def page_with_key(key: str) -> Page:
    return next(page for pages in PAGES.values() for page in pages if page.key == key)
