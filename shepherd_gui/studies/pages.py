"""The pages of each kind of scenario. Their modules load on first use, as they import numba."""

import importlib
from dataclasses import dataclass
from typing import Any, Protocol, cast

from shepherd_gui.engine.task import Task
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Edit, Gesture, Sheet


class Study(Protocol):
    """What a page's module defines."""

    def answer(self, scenario: Any, task: Task, memo: Memo) -> Sheet:
        """Words and numbers alone."""

    def compute(self, scenario: Any, task: Task, memo: Memo) -> Sheet:
        """The same with figures, publishing rougher sheets on the way."""

    def react(self, scenario: Any, sheet: Sheet, gesture: Gesture) -> Edit | None: ...


@dataclass(frozen=True)
class Page:
    key: str  # also the name of its module
    title: str
    inputs: tuple[str, ...] = ("model",)  # the parts of the scenario that its answer depends on

    @property
    def study(self) -> Study:
        return cast(Study, importlib.import_module(f"shepherd_gui.studies.{self.key}"))


# The first page of a kind is its main answer.
PAGES: dict[str, tuple[Page, ...]] = {
    "evolution": (
        Page("strategy", "Strategy", ("model", "search")),
        Page("sweep", "Sweep", ("model", "search", "sweep")),
        Page("fishery", "Yield", ("model", "search", "sweep")),
        Page("outcome_map", "Map", ("model", "search", "map")),
    ),
}
