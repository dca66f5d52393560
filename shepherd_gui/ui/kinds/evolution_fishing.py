"""The editor's section on how F is defined, when spawning happens, and units."""

from contextlib import suppress

from shepherd_gui.model.population import Population
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.ui.editor.controls import Button, Changes, Choice, Control, Data, Entry, Number
from shepherd_gui.ui.editor.sections import Section

_SHARES = {"fishing_before": "F", "natural_before": "M"}


def _redefined(data: Data, text: str) -> Changes:
    """New ages change what F is called, and leave each age's mortality as it was."""
    changes: dict[KeyPath, object] = {("model", "fishing", "ages"): text.strip() or None}
    before = Population.parse(data["model"])
    with suppress(InputError):  # the form reports it
        after = before.changed({("fishing", "ages"): text.strip() or None})
        scale = after.mean_selectivity / before.mean_selectivity
        changes["model", "fishing", "F"] = before.fishing.F * scale
    return changes


def _by_age(data: Data) -> bool:
    return any(isinstance(share, list) for share in data["model"]["spawning"].values())


def _spread(data: Data) -> Changes:
    model = data["model"]
    return {
        ("model", "spawning", k): [v] * len(model["fecundity"])
        for k, v in model["spawning"].items()
    }


def _pooled(data: Data) -> Changes:
    shares = data["model"]["spawning"].items()
    return {("model", "spawning", k): v[-1] if isinstance(v, list) else v for k, v in shares}


def _renumbered(data: Data, first_age: int) -> Changes:
    shift = first_age - data["model"]["first_age"]
    ages = data["model"]["fishing"]["ages"]
    return {("model", "fishing", "ages"): ages and [age + shift for age in ages]}


def fishing_section() -> Section:
    shares: list[Control] = [
        Number(
            f"model.spawning.{key}",
            f"{symbol} before spawning",
            f"The share of the year's {key.partition('_')[0]} mortality that comes before "
            "spawning. 0 means spawning at the start of the year.",
        ).when(lambda data, key=key: not isinstance(data["model"]["spawning"][key], list))  # type: ignore[misc]
        for key, symbol in _SHARES.items()
    ]
    controls = [
        Entry(
            "model.fishing.ages",
            "Ages of F̄",
            "F is the mean fishing mortality of these ages, such as 2-4. Blank: F is that of an "
            "age with selectivity 1.",
            "none",
            _redefined,
            lambda ages: "{}-{}".format(*ages) if ages else "",
        ),
        *shares,
        Button(
            "shares_by_age", "Spawning time by age", "Add both shares to the life table.", _spread
        ).when(lambda data: not _by_age(data)),
        Button(
            "one_share", "One spawning time", "Use the last class's shares for all.", _pooled
        ).when(_by_age),
        Choice(
            "model.first_age",
            "First class is",
            "Age 0 is born, and can be fished, in the year of spawning. It has no births.",
            {1: "Age 1", 0: "Age 0"},
            _renumbered,
        ).when(lambda data: data["model"]["structure"] == "age"),
        Entry("model.units.biomass", "Biomass unit", "For labels, such as t. It converts nothing."),
        Entry("model.units.numbers", "Numbers unit", "For labels, such as thousands."),
    ]
    return Section("Spawning, F̄ and units", controls, folded=True, open_on=("data",))
