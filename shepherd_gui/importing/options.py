"""What the user can tell an import that the file does not say."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from shepherd_gui.model.base import Flag, Frozen, Positive, Whole
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.model.population import MAX_CLASSES, Age, age_range
from shepherd_gui.model.problems import refuse

Form = Literal[
    "life-table", "numbers-at-age", "matrix", "stock-recruit", "series", "drivers", "assessment"
]
FORM_NAMES: dict[Form, str] = {
    "life-table": "Life table",
    "numbers-at-age": "Numbers at age by year",
    "matrix": "Leslie or stage matrix",
    "stock-recruit": "Stock and recruits",
    "series": "Observed series to lay over the plot",
    "drivers": "Yearly drivers, such as temperature",
    "assessment": "Assessment files",
}
ROLE_NAMES = {
    "age": "Age or stage",
    "year": "Year",
    "survival": "Survival s_x",
    "survivorship": "Survivorship l_x",
    "count": "Head count",
    "death_share": "Share dying q_x",
    "mortality": "Natural mortality M",
    "total_mortality": "Total mortality Z",
    "fishing": "Fishing mortality F",
    "fecundity": "Fecundity",
    "duration": "Years in stage",
    "weight": "Weight",
    "catch_weight": "Catch weight",
    "maturity": "Maturity",
    "selectivity": "Selectivity",
    "stock": "Spawning stock",
    "recruits": "Recruits",
    "observed": "Observed value",
}


def _values(given: object) -> object:
    """One number or several, also as text such as "0.2", "0, 0.5, 1" or "0,4; 0,2"."""
    if not isinstance(given, str):
        return [given] if isinstance(given, int | float) else given
    words = [word.strip(",") for word in re.split(r"[;\s]+", given.strip("[]() "))]
    if "." not in given:
        words = [re.sub(r"^(\d+),(\d+)$", r"\1.\2", word) for word in words]
    try:
        return [float(part) for word in words for part in word.split(",") if part]
    except ValueError:
        raise refuse(f"must be one number or one for each age, not {given[:40]!r}") from None


def _not_all_zero(values: tuple[float, ...]) -> tuple[float, ...]:
    if not any(values):
        raise refuse("needs a value above 0")
    return values


_Rate = Annotated[float, Field(strict=True, ge=0, le=20)]
_Share = Annotated[float, Field(strict=True, ge=0, le=1)]
_Limited = Field(max_length=MAX_CLASSES)
_Read, _Checked = BeforeValidator(_values), AfterValidator(_not_all_zero)


class ImportOptions(Frozen):
    form: Form | None = None
    # (role, column): a column is its heading or its letter, and the role "" ignores it.
    columns: tuple[tuple[str, str], ...] = ()
    sheet: str | None = None
    decimal: Literal[".", ","] | None = None
    census: Literal["before", "after"] = "before"  # breeding
    recruit_age: Annotated[Whole, Field(ge=0, le=100)] | None = None
    past_fishing: Annotated[float, Field(ge=0, le=100)] = 0.0
    r: Positive | None = None
    plus_group: Flag | None = None
    recent_years: Annotated[Whole, Field(ge=1, le=1000)] = 5
    lag: Annotated[Whole, Field(ge=0, le=100)] | None = None
    rows: Literal["calendar-years", "year-classes"] | None = None  # of a stock-recruit table
    corner: Literal["births", "staying"] | None = None  # a matrix's top left cell
    table: Annotated[Whole, Field(ge=1, le=100)] | None = None  # of several on one sheet
    only: str | None = None
    files: tuple[tuple[str, str], ...] = ()  # (role, name) in an assessment
    fbar: Annotated[tuple[Age, Age], BeforeValidator(age_range)] | None = None
    curve: CurveName = "shepherd"
    # One value, or one for each age.
    natural_mortality: Annotated[tuple[_Rate, ...], _Limited, _Read, _Checked] | None = None
    maturity: Annotated[tuple[_Share, ...], _Limited, _Read, _Checked] | None = None
    last_year: Whole | None = None  # of data; later years are projections
    partial: Flag = False  # whether placeholders may stand in for an assessment's missing tables
    adult_survival: Annotated[float, Field(ge=0, lt=1)] = 0.0
    quantity: Literal["newborns", "recruits", "adults", "total"] = "recruits"

    @property
    def given(self) -> list[str]:
        """The options that someone set, even to their defaults."""
        unset = {"partial"} if not self.partial else set()
        named = self.model_fields_set - unset
        return [key for key, value in self if key in named and value not in (None, ())]


_MODELS: tuple[Form, ...] = "life-table", "numbers-at-age", "matrix", "stock-recruit", "assessment"
_TABLES: tuple[Form, ...] = "life-table", "numbers-at-age", "matrix", "stock-recruit", "series"
_TABLES += ("drivers",)
# The forms that each option means something for. Giving it with another is an error.
APPLIES_TO: dict[str, tuple[Form, ...]] = {
    "form": tuple(FORM_NAMES),
    "columns": _TABLES,
    "sheet": tuple(FORM_NAMES),
    "decimal": tuple(FORM_NAMES),
    "census": ("life-table", "numbers-at-age", "matrix"),
    "recruit_age": _MODELS,
    "past_fishing": ("life-table", "numbers-at-age", "matrix", "stock-recruit"),
    "r": _MODELS,
    "plus_group": ("life-table", "numbers-at-age", "assessment"),
    "recent_years": ("assessment",),
    "lag": ("stock-recruit", "assessment"),
    "rows": ("stock-recruit",),
    "corner": ("matrix",),
    "table": _TABLES,
    "only": ("stock-recruit", "series", "drivers", "assessment"),
    "files": ("assessment",),
    "fbar": ("assessment",),
    "curve": ("stock-recruit", "assessment"),
    "natural_mortality": ("assessment",),
    "maturity": ("assessment",),
    "last_year": ("assessment",),
    "partial": ("assessment",),
    "adult_survival": ("stock-recruit",),
    "quantity": ("series",),
}
