"""The controls of a stock's basis, and of the Advice page."""

from shepherd_gui.model.field_data import span_text
from shepherd_gui.model.fishery.basis import CURVE_TITLES, EDITOR, LIMIT_RULES
from shepherd_gui.model.fishery.risk import ICES_ADVICE_ERROR
from shepherd_gui.ui.editor.controls import (
    Button,
    Changes,
    Choice,
    Control,
    Data,
    Entry,
    Number,
    Ticks,
)
from shepherd_gui.ui.editor.sections import Section

_ON_THE_BASIS = "overview", "reference", "risk", "advice", "forecast"


def _has_data(data: Data) -> bool:
    return data["stock_recruit"] is not None


def varies(data: Data) -> bool:
    return bool(data["stock_recruit"] or data["model"]["noise"] or data["fitted_noise"])


def _curves_name(curves: list[str]) -> str:
    if curves == list(CURVE_TITLES)[:4]:
        return "All four"
    return CURVE_TITLES[curves[0]] if len(curves) == 1 else f"{len(curves)} curves"


class _RateYears(Entry):
    """Shows the years that the import averaged until the basis names others."""

    def load(self, data: Data) -> None:
        if not self.is_typed_in:
            span = data["history"]["averaged"]
            self.field.setText(span_text(*span) if span else "")


def basis_section() -> Section:
    ices: Changes = {("basis", key): value for key, value in ICES_ADVICE_ERROR.items()}
    short_rules = dict(zip(LIMIT_RULES, ("the bend", "the lowest", "top quarter"), strict=True))
    controls: list[Control] = [
        Number(
            "basis.b_lim",
            "B_lim",
            "The spawning stock to stay above. Enter the agreed value; blank suggests one.",
            blank="suggest",
        ),
        Choice(
            "basis.b_lim_rule",
            "Suggest",
            "B_lim as " + "; or ".join(LIMIT_RULES.values()) + ".",
            short_rules,
        ).when(lambda data: _has_data(data) and data["basis"]["b_lim"] is None),
        Number(
            "basis.b_trigger",
            "B_trigger",
            "Below this spawning stock, the advice rule cuts F in proportion. 0 is no trigger.",
            blank="B_pa",
        ).when(varies),
        Ticks(
            "basis.curves",
            "Curves",
            "Each run takes the best of these for a resample of the data. The editor's curve is "
            "taken as it stands.",
            CURVE_TITLES,
            _curves_name,
            alone=EDITOR[0],
        ).when(_has_data),
        Number(
            "basis.from_year",
            "Recruitment from",
            "The first year of spawning whose recruits count. At least 10 years are needed.",
            blank="all years",
        ).when(lambda data: _has_data(data) and data["stock_recruit"]["years"]),
        _RateYears(
            "basis.rate_years",
            "Rates and weights",
            "The years that the life table and F now are the mean of, such as 2014-2016. "
            "Changing them rewrites the life table.",
        ).when(lambda data: data["history"] and data["history"]["at_age"]),
        Choice(
            "basis.yield",
            "Yield is",
            "Landings leave out the fish that are discarded.",
            {None: "Landings", "catch": "Catch, with discards"},
        ).when(lambda data: data["model"]["landed_share"] or data["model"]["landings_weight"]),
        Number(
            "basis.stock_sd",
            "Error of ln S",
            "The assessment's standard deviation of the last ln S, which puts B_pa above B_lim. "
            "Blank takes the assessment's, or 0.2 if that is more.",
            blank="auto",
        ).when(varies),
        Number("basis.f_cv", "Advice error cv", "How far each year's F misses its target.").when(
            varies
        ),
        Number(
            "basis.f_phi", "Its correlation φ", "How much of one year's miss carries into the next."
        ).when(varies),
        Button("ices", "Error as ICES", "Use ICES's usual cv = 0.212 and φ = 0.423.", ices).when(
            lambda data: varies(data) and any(data["basis"][k[1]] != v for k, v in ices.items())
        ),
    ]
    return Section("Basis", controls, folded=True, open_on=_ON_THE_BASIS)


def advice_controls() -> list[list[Control]]:
    def assessed(data: Data) -> bool:
        return bool(data["history"] and data["history"]["numbers"])

    controls = [
        Number(
            "advice.interim_catch",
            "Interim catch",
            "The catch of the year between the assessment and the advice, discards included.",
            blank="by F",
            clears="advice.interim_f",
        ),
        Number(
            "advice.interim_f",
            "or its F",
            "The F of that year, in place of a catch.",
            blank="F now",
            clears="advice.interim_catch",
        ),
        Number(
            "advice.recruits",
            "Recruits",
            "Of each new year class. Blank is their geometric mean, less the last two years.",
            blank="mean",
        ),
    ]
    return [[control.when(assessed) for control in controls]]
