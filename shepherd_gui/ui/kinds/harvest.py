"""The editor and page controls of a harvest scenario."""

from collections.abc import Callable

from shepherd_gui.model.harvest import MAX_FIXED_DELAY
from shepherd_gui.ui.editor.controls import Button, Changes, Choice, Control, Data, Number, Readout
from shepherd_gui.ui.editor.sections import Section
from shepherd_gui.ui.kinds.kind import Kind, description

_GROWTH = {"logistic": "Logistic", "budworm": "Spruce budworm", "delay": "Delayed logistic"}
_EQUATIONS = {
    "none": "N' = rN(1 − N/K)",
    "effort": "N' = rN(1 − N/K) − EN",
    "quota": "N' = rN(1 − N/K) − Y",
    "budworm": "u' = ru(1 − u/q) − u²/(1 + u²)",
    "delay": "N' = rN(1 − N(t − T)/K)",
}
_VIEWS = {
    "logistic": {
        "recovery": "Recovery time",
        "stock": "Equilibrium stock",
        "effort": "Yield against effort",
    },
    "budworm": {"cusp": "Cusp", "hysteresis": "Hysteresis"},
    "delay": {"amplitude": "Amplitude", "period": "Period"},
}


def _is(key: str, *values: str) -> Callable[[Data], bool]:
    return lambda data: data["model"][key] in values


def _regrown(data: Data, growth: str) -> Changes:
    model = data["model"]
    delay = (
        model["delay"] if 1e-3 <= model["r"] * model["delay"] <= MAX_FIXED_DELAY else 1 / model["r"]
    )
    return {("model", "policy"): "none", ("model", "initial"): None, ("model", "delay"): delay}


def _equation(data: Data) -> str:
    model = data["model"]
    return _EQUATIONS[model["policy" if model["growth"] == "logistic" else "growth"]]


def _editor() -> list[Section]:
    stock = [
        Choice("model.growth", "Growth", "The model of the stock.", _GROWTH, _regrown),
        Readout("equation", "Equation", "The model as it stands.", _equation),
        Number("model.r", "Growth rate r", "The rate of increase of a sparse stock.", slider_to=2),
        Number("model.K", "Capacity K", "The abundance that the stock reaches if left alone.").when(
            _is("growth", "logistic", "delay")
        ),
        Number(
            "model.q",
            "Capacity q",
            "The forest's capacity, in units of the density at which birds eat at half their most.",
            slider_to=30,
        ).when(_is("growth", "budworm")),
        Number(
            "model.delay",
            "Delay T",
            "How long ago the abundance that limits growth was; the mean, if the delay is spread.",
            slider_to=5,
        ).when(_is("growth", "delay")),
        Number(
            "model.delay_shape",
            "Gamma shape",
            "Spread the delay by a gamma kernel of this shape, from 1 (wide) to 50 (narrow). "
            "Blank is a fixed delay.",
            blank="fixed",
        ).when(_is("growth", "delay")),
        Number(
            "model.initial",
            "Initial abundance",
            "Blank is the capacity for a harvested stock, and a tenth of it otherwise.",
            blank="auto",
        ),
        Choice(
            "model.policy",
            "Harvest",
            "Effort takes a fixed share of the stock; a quota takes a fixed amount.",
            {"none": "None", "effort": "Constant effort", "quota": "Constant quota"},
        ).when(_is("growth", "logistic")),
        Number(
            "model.effort",
            "Effort E",
            "The share of the stock taken per unit of time.",
            slider_to=1,
        ).when(_is("policy", "effort")),
        Number("model.quota", "Quota Y", "The amount taken per unit of time.", slider_to=0.5).when(
            _is("policy", "quota")
        ),
    ]
    return [Section("", stock), description()]


def _controls() -> list[list[Control]]:
    views = [
        Choice(f"view.{growth}", "Policy view", "What the third plot shows.", options).when(
            _is("growth", growth)
        )
        for growth, options in _VIEWS.items()
    ]
    return [
        [
            *views,
            Button(
                "clear_starts",
                "Clear starts",
                "Remove the starts added by clicking the first two panes.",
                {("view", "starts"): []},
            ),
        ]
    ]


KIND = Kind(
    "Harvesting policy",
    {"name": "New harvest", "model": {"r": 1, "policy": "quota", "quota": 0.2, "effort": 0.3}},
    _editor,
    {"harvest": _controls},
)
