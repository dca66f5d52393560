"""The controls of the Sweep, Yield and Map pages."""

from collections.abc import Callable

from shepherd_gui.model.population import RECRUITMENT_WITH_STRATEGY, Population
from shepherd_gui.model.sweep import Parameter
from shepherd_gui.ui.editor.controls import (
    Choice,
    Control,
    Data,
    Number,
    Switch,
    key_path,
    number_list,
)


def has_strategy(data: Data) -> bool:
    """With data, the Shepherd fit stands in for a curve that has none."""
    return data["model"]["recruitment"] in RECRUITMENT_WITH_STRATEGY or bool(data["stock_recruit"])


def _real(data: Data) -> bool:
    return bool(
        data["stock_recruit"] and data["model"]["weight"] and data["sweep"]["parameter"] == "F"
    )


def _end_points(data: Data) -> bool:
    return not _real(data) or data["view"]["end_points"]


def _evolves(data: Data) -> bool:
    return has_strategy(data) and data["sweep"]["parameter"] != "u"


def _parameters(with_strategy: bool) -> Callable[[Data], dict[str, str]]:
    def options(data: Data) -> dict[str, str]:
        available = Parameter.all_of(Population.parse(data["model"]))
        return {p.name: p.title for p in available if with_strategy or p.name != "u"}

    return options


def _span(path: str, label: str, tooltip: str) -> list[Control]:
    usual_range = {key_path(f"{path}.{end}"): None for end in ("low", "high")}
    return [
        Choice(
            f"{path}.parameter",
            label,
            tooltip,
            _parameters(path == "sweep"),
            lambda *_: usual_range,
        ),
        Number(
            f"{path}.low",
            "From",
            "The lowest value. Blank picks one to suit the model.",
            blank="auto",
        ),
        Number(
            f"{path}.high",
            "To",
            "The highest value. Blank picks one to suit the model.",
            blank="auto",
        ),
    ]


def _sweep() -> list[Control]:
    points = Number("sweep.points", "Points", "How many values to compute, up to 2001.")
    return [
        *_span(
            "sweep",
            "Sweep",
            "The parameter to vary. Sweeping u gives the plain bifurcation diagram.",
        ),
        points,
    ]


def sweep_controls() -> list[list[Control]]:
    measures = {
        "lyapunov": "Lyapunov exponent",
        "period": "Period",
        "yield": "Yield",
        "spawning": "Spawning stock",
        "r0": "R0",
    }
    held = (
        "The strategy of a stock that does not evolve. In a sweep of F, blank is the present one."
    )
    return [
        _sweep(),
        [
            Switch(
                "view.end_points",
                "Evolution's end points",
                "Show where evolution ends at each F, in place of selection on the stock as it is.",
            ).when(_real),
            Choice("view.dynamics", "Third plot", "What the third plot shows.", measures).when(
                _end_points
            ),
            Number("sweep.held_strategy", "Hold u at", held, blank="auto").when(_evolves),
            Switch(
                "view.far_branches",
                "Far branches",
                "Also show singular strategies far above evolution's path.",
            ).when(lambda data: _evolves(data) and _end_points(data)),
        ],
    ]


def yield_controls() -> list[list[Control]]:
    tooltip = (
        "Also find the F that leaves these percentages of the unfished spawning stock per recruit."
    )
    return [[number_list("reference.spr", "Further SPR %", tooltip, "such as 35 50")]]


def map_controls() -> list[list[Control]]:
    points = Number("map.points", "Points a side", "Cells along each side, up to 200.")
    return [
        [*_span("map.x", "Across", "The parameter on the horizontal axis."), points],
        _span("map.y", "Upward", "The parameter on the vertical axis."),
    ]
