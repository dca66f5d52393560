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


_STOCK: tuple[str, ...] = (
    "model",
    "search",
    "fitted_abruptness",
    "stock_recruit",
    "history",
    "placeholders",
)
_STOCK += "basis", "risk", "fitted_noise"
# The first page of a kind is its main answer.
PAGES: dict[str, tuple[Page, ...]] = {
    "evolution": (
        Page("evolution.strategy", "Strategy", (*_STOCK, "observed"), "panes.md"),
        Page("fishery.reference", "Yield", (*_STOCK, "reference"), "yield.md"),
        Page("fishery.fits", "Fit", _STOCK, "fits.md", "stock_recruit"),
        Page("fishery.risk", "Risk", _STOCK, "risk.md", "risk"),
        Page("advice.page", "Advice", (*_STOCK, "advice"), "advice.md", "history"),
        Page("forecast.page", "Forecast", (*_STOCK, "forecast"), "forecast.md", "forecast"),
        Page("evolution.sweep", "Sweep", (*_STOCK, "sweep"), "sweeps.md"),
        Page("evolution.outcome_map", "Map", (*_STOCK, "map"), "sweeps.md", "map"),
    ),
    "harvest": (Page("harvest.page", "Harvest", guide="harvest.md"),),
    "commons": (Page("commons.page", "Commons", ("model", "map"), "commons.md"),),
}


def reported_pages(scenario: BaseScenario) -> list[Page]:
    """Those that a report has unless the user chooses."""
    chosen = scenario.model_dump(exclude_defaults=True)
    return [page for page in PAGES[scenario.kind] if not page.needs or page.needs in chosen]


def page_with_key(key: str) -> Page:
    return next(page for pages in PAGES.values() for page in pages if page.key == key)
