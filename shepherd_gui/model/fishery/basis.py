"""The basis: the choices that every fishery answer of a stock follows and states."""

import re
from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field

from shepherd_gui.model.base import Correlation, Frozen, NonNegative, Positive, did_you_mean
from shepherd_gui.model.field_data import CurveName, YearSpan
from shepherd_gui.model.field_data import Year as CalendarYear
from shepherd_gui.model.fishery.risk import ICES_ADVICE_ERROR, RiskSettings
from shepherd_gui.model.problems import refuse

FittedCurve = CurveName | Literal["segmented-at-b-lim"]
BasisCurve = Literal[CurveName, "segmented-at-b-lim", "editor"]
ALL_CURVES: tuple[CurveName, ...] = get_args(CurveName)
EDITOR: tuple[BasisCurve, ...] = ("editor",)
CURVE_TITLES: dict[str, str] = {
    **{curve: curve.title() for curve in ALL_CURVES},
    "segmented-at-b-lim": "Segmented, bent at B_lim",
    "editor": "The editor's curve",
}
LimitRule = Literal["bend", "lowest", "top-quarter"]
LIMIT_RULES: dict[str, str] = {
    "bend": "the bend of the segmented fit",
    "lowest": "the lowest stock observed",
    "top-quarter": "the lowest stock that gave a top-quarter year class",
}
LEAST_PAIRS = 10


def _curve_names(value: object) -> object:
    """Also from text such as "ricker,segmented"."""
    names = re.split(r"[,;\s]+", value.strip().lower()) if isinstance(value, str) else value
    if names in (["all"], ("all",)):
        return ALL_CURVES
    for name in names if isinstance(names, list | tuple) else ():
        if isinstance(name, str) and name not in CURVE_TITLES:
            raise refuse(f'"{name[:40]}" is no curve; {did_you_mean(name, CURVE_TITLES)}')
    return names


def _in_order(curves: tuple[BasisCurve, ...]) -> tuple[BasisCurve, ...]:
    if "editor" in curves and set(curves) != {"editor"}:
        raise refuse("the editor's curve is not fitted, so it cannot be weighed against others")
    return tuple(curve for curve in get_args(BasisCurve) if curve in curves)


_Curves = Annotated[
    tuple[BasisCurve, ...],
    Field(min_length=1),
    BeforeValidator(_curve_names),
    AfterValidator(_in_order),
]


class Basis(Frozen):
    curves: _Curves | None = None  # None: all four, or without data the editor's
    from_year: CalendarYear | None = None  # of spawning
    rate_years: YearSpan | None = None  # None: those that the import averaged
    # None: landings, where the life table tells them from the catch.
    measure: Literal["landings", "catch"] | None = Field(None, alias="yield")
    b_lim: Positive | None = None
    b_lim_rule: LimitRule = "bend"  # without a b_lim
    b_trigger: NonNegative | None = None  # None is B_pa, and 0 is no trigger
    stock_sd: Annotated[float, Field(strict=True, ge=0, le=3)] | None = None  # of ln S, for B_pa
    f_cv: Annotated[float, Field(strict=True, ge=0, le=2)] = ICES_ADVICE_ERROR["f_cv"]
    f_phi: Correlation = ICES_ADVICE_ERROR["f_phi"]

    @classmethod
    def implied_by(cls, risk: RiskSettings, has_data: bool) -> Self:
        """What a scenario that states no basis meant, as those of formats 1 and 2 do."""
        set_up = risk != RiskSettings.parse({})
        resampled = has_data and set_up and risk.bootstrap is not False
        error = {"f_cv": risk.f_cv, "f_phi": risk.f_phi} if set_up or not has_data else {}
        return cls.parse({"curves": ALL_CURVES if resampled else EDITOR, **error})
