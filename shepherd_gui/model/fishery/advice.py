"""The inputs of next year's catch options."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from shepherd_gui.model.base import Frozen, NonNegative
from shepherd_gui.model.population import FishingMortality
from shepherd_gui.model.problems import refuse

MAX_OPTIONS = 100


class CatchOption(Frozen):
    """One of the user's own: an F, or a catch."""

    F: FishingMortality | None = None
    catch: NonNegative | None = None

    @model_validator(mode="after")
    def _check_one(self) -> Self:
        if (self.F is None) == (self.catch is None):
            raise refuse('needs either "F" or "catch"')
        return self


class AdviceSettings(Frozen):
    """With neither of its two keys, the interim year is fished at F now."""

    interim_catch: NonNegative | None = None
    interim_f: FishingMortality | None = None
    recruits: NonNegative | None = None  # None: their geometric mean
    options: Annotated[tuple[CatchOption, ...], Field(max_length=MAX_OPTIONS)] = ()

    @model_validator(mode="after")
    def _check_interim(self) -> Self:
        if self.interim_catch is not None and self.interim_f is not None:
            raise refuse("cannot be given with an interim catch, which decides F", "interim_f")
        return self
