"""The editor and page controls of a commons scenario."""

from shepherd_gui.model.commons import INCENTIVE_NAMES, CommonsModel, Payoffs
from shepherd_gui.ui.editor.controls import Button, Changes, Choice, Control, Data, Number, Switch
from shepherd_gui.ui.editor.sections import Section
from shepherd_gui.ui.kinds.kind import Kind, description

_INCENTIVES = {
    "L0": ("The incentive to hold back when others do, on a depleted resource (R0 − T0)."),
    "H0": ("The incentive to hold back when others do not, on a depleted resource (S0 − P0)."),
    "L1": ("The incentive to harvest heavily when others hold back, on a full resource (T1 − R1)."),
    "H1": ("The incentive to harvest heavily when others do, on a full resource (P1 − S1)."),
}
_MEETINGS = {
    "R": "low meets low",
    "S": "low meets high",
    "T": "high meets low",
    "P": "high meets high",
}


def _as_payoffs(data: Data) -> Changes:
    payoffs = CommonsModel.parse(data["model"]).matrix.plain()
    return {("model", "payoffs"): payoffs, ("model", "incentives"): None}


def _as_incentives(data: Data) -> Changes:
    payoffs = Payoffs.parse(data["model"]["payoffs"])
    return {
        ("model", "incentives"): {**payoffs.incentives(), "R": payoffs.R0, "S": payoffs.S0},
        ("model", "payoffs"): None,
    }


def _given(key: str, *controls: Control) -> list[Control]:
    return [control.when(lambda data: data["model"][key] is not None) for control in controls]


def _editor() -> list[Section]:
    incentives = _given(
        "incentives",
        *(
            Number(f"model.incentives.{key}", name, _INCENTIVES[key])
            for key, name in INCENTIVE_NAMES.items()
        ),
        *(
            Number(
                f"model.incentives.{key}",
                f"{_MEETINGS[key].capitalize()} {key}",
                f"The base payoff: the birth rate when {_MEETINGS[key]}. It matters only at "
                "finite capacity.",
            )
            for key in "RS"
        ),
        Button("as_payoffs", "Enter as payoffs", "Edit all eight payoffs instead.", _as_payoffs),
    )
    payoffs = _given(
        "payoffs",
        *(
            Number(
                f"model.payoffs.{key}",
                f"{_MEETINGS[key[0]].replace(' meets ', '–').capitalize()}, "
                f"{'full' if key[1] == '1' else 'empty'} {key}",
                f"The first harvester's birth rate when {_MEETINGS[key[0]]} and the resource is "
                f"{'full' if key[1] == '1' else 'depleted'}.",
            )
            for key in Payoffs.model_fields
        ),
        Button(
            "as_incentives",
            "Enter as incentives",
            "Edit the four incentives instead. R1 and S1 become R0 and S0.",
            _as_incentives,
        ),
    )
    resource = [
        Number("model.r_b", "Regrowth r_b", "The resource's birth rate. It must be above e_L."),
        Number(
            "model.e_L",
            "Low harvest e_L",
            "The rate at which restrained harvesters take the resource.",
        ),
        Number("model.e_H", "High harvest e_H", "The rate at which the others take it."),
        Number(
            "model.epsilon",
            "Resource speed ε",
            "How fast the resource changes, compared with the harvesters.",
        ),
    ]
    capacity = [
        Switch(
            "model.death_rates",
            "Finite capacity",
            "Let harvesters die of crowding, so that their number N is limited.",
            lambda _: [[0.01, 0.01], [0.01, 0.01]],
        ),
        *_given(
            "death_rates",
            *(
                Number(
                    f"model.death_rates.{i // 2}.{i % 2}",
                    f"Deaths {meeting.replace(' meets ', '–')}",
                    f"d{i // 2 + 1}{i % 2 + 1}: the death rate for each harvester present, "
                    f"when {meeting}.",
                )
                for i, meeting in enumerate(_MEETINGS.values())
            ),
        ),
        Switch(
            "model.stochastic",
            "Runs with chance",
            "Simulate every birth and death, and lay these stochastic runs over the average.",
            lambda _: {},
        ),
        *_given(
            "stochastic",
            Number("model.stochastic.runs", "Runs", "How many runs give the chance of collapse."),
            Number("model.stochastic.seed", "Seed", "The same seed gives the same runs."),
            Number(
                "model.stochastic.resource_units",
                "Resource units",
                "How many units make a full resource. Fewer mean more chance.",
            ),
        ),
    ]
    start = [
        Number("model.start.n", "Resource n", "At the start, as a share of its greatest level."),
        Number(
            "model.start.x",
            "Holding back x",
            "The share that harvests at the low rate at the start.",
        ),
        *_given(
            "death_rates", Number("model.start.N", "Harvesters N", "Their number at the start.")
        ),
        Number(
            "model.horizon", "Time shown", "The length of the time series and of stochastic runs."
        ),
    ]
    return [
        Section("The game", incentives + payoffs),
        Section("Resource", resource),
        Section("Harvesters", capacity),
        Section("Start", start),
        description(),
    ]


def _controls() -> list[list[Control]]:
    names = {str(key): name for key, name in INCENTIVE_NAMES.items()}
    return [
        [
            Choice("map.x", "Map across", "The incentive on the map's horizontal axis.", names),
            Choice("map.y", "upward", "The incentive on the map's vertical axis.", names),
            Number("map.reach", "range ±", "How far the map reaches either side of zero."),
            Number("map.points", "points a side", "Cells along each side of the map, up to 401."),
        ]
    ]


KIND = Kind(
    "Commons game",
    {"name": "New commons", "model": {"incentives": {"L0": 4, "H0": 1, "L1": 1, "H1": 0.2}}},
    _editor,
    {"commons": _controls},
)
