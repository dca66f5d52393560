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
    group: str = ""  # its place in the navigation: one of GROUPS, or none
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
_STOCK += "basis", "risk", "fitted_noise", "change"
GROUPS = {
    "Evolution": "Where does evolution lead?",
    "Fishery": "How much can be caught?",
    "Evidence": "What do the data show?",
}


def _stock_page(module: str, title: str, group: str, own: str, guide: str, needs: str = "") -> Page:
    """`own` are the parts of the scenario that it reads beyond the stock's."""
    return Page(module, title, group, (*_STOCK, *own.split()), f"{guide}.md", needs)


# In the order of the navigation and of the report.
PAGES: dict[str, tuple[Page, ...]] = {
    "evolution": (
        _stock_page("overview.page", "Overview", "", "advice reference", "overview"),
        _stock_page("evolution.strategy", "Strategy", "Evolution", "observed", "panes"),
        _stock_page(
            "compete.page", "Compete", "Evolution", "compete forecast", "compete", "compete"
        ),
        _stock_page("evolution.sweep", "Sweep", "Evolution", "sweep", "sweeps"),
        _stock_page("evolution.outcome_map", "Map", "Evolution", "map", "sweeps", "map"),
        _stock_page("fishery.reference", "Yield", "Fishery", "reference", "yield"),
        _stock_page("fishery.risk", "Risk", "Fishery", "", "risk", "risk"),
        _stock_page("advice.page", "Advice", "Fishery", "advice", "advice", "history"),
        _stock_page("forecast.page", "Forecast", "Fishery", "forecast", "forecast", "forecast"),
        _stock_page("fishery.fits", "Fit", "Evidence", "", "fits", "stock_recruit"),
        _stock_page("change.page", "Change", "Evidence", "drivers", "change", "stock_recruit"),
        _stock_page("data.page", "Data", "", "observed imports", "data", "history"),
    ),
    "harvest": (Page("harvest.page", "Harvest", guide="harvest.md"),),
    "commons": (Page("commons.page", "Commons", "", ("model", "map"), "commons.md"),),
    "survey": (Page("survey.page", "Survey", "", ("stocks", "draws", "seed"), "survey.md"),),
}


def main_page(kind: str) -> Page:
    """The one whose answer stands for a scenario of this kind."""
    return page_with_key("strategy") if kind == "evolution" else PAGES[kind][0]


def page_named(kind: str, name: str) -> Page | None:
    """By its title in any case, or its key."""
    return next((p for p in PAGES[kind] if name.lower() in (p.title.lower(), p.key)), None)


def reported_pages(scenario: BaseScenario) -> list[Page]:
    """Those that a report has unless the user chooses."""
    chosen = scenario.model_dump(exclude_defaults=True)
    return [page for page in PAGES[scenario.kind] if not page.needs or page.needs in chosen]


def page_with_key(key: str) -> Page:
    return next(page for pages in PAGES.values() for page in pages if page.key == key)
