"""Many stocks, each kept whole, so that a survey needs its source files no more."""

from collections import Counter
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import BaseScenario, Flag, Frozen, Name, Seed, Text
from shepherd_gui.model.evidence.change import Draws
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import KeyPath, refuse

MAX_STOCKS = 5000


class Member(Frozen):
    stock: EvolutionScenario
    label: Text = ""  # a longer name
    group: Text = ""
    unfitted: Flag = False  # whether r, K and u are still to be fitted to its pairs
    warnings: tuple[Text, ...] = ()  # of its import


class Skipped(Frozen):
    name: Name
    reason: Text


class SurveyView(Frozen):
    filter: Text = ""
    selected: Text = ""


class SurveyScenario(BaseScenario):
    kind: Literal["survey"] = "survey"
    draws: Draws = 999
    seed: Seed = 0
    warnings: tuple[Text, ...] = ()  # about the source as a whole
    view: SurveyView = SurveyView()
    skipped: tuple[Skipped, ...] = ()
    stocks: Annotated[tuple[Member, ...], Field(max_length=MAX_STOCKS)] = ()

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        for name, count in Counter(each.stock.name for each in self.stocks).most_common(1):
            if count > 1:
                raise refuse(f'{count} are named "{name}"; rename all but one', "stocks")
        return self

    def shown(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude={"stocks", "skipped"})

    def changed(self, changes: Mapping[KeyPath, object]) -> Self:
        """A click must not have thousands of stocks validated again."""
        if not self.stocks or any(path[0] == "stocks" for path in changes):
            return super().changed(changes)
        rest = self.model_copy(update={"stocks": ()}).changed(changes)
        return rest.model_copy(update={"stocks": self.stocks})
