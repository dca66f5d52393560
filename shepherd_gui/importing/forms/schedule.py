"""From rates by age to a model: census timing, the age of recruits, past fishing and r."""

import math
from dataclasses import dataclass, field
from typing import Any

from shepherd_gui.engine.dynamics.stock import Stock
from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.population import Population
from shepherd_gui.model.problems import InputError

# Where the data say nothing about r: R0 a little below 2, where an ESNIS is most often found.
_PLACEHOLDER_R0 = 1.8
# What a class before recruitment has in these columns. It has 0 in the others.
_WAITING = {"survival": 1.0, "duration": 1.0}
_SPAWNING = "fishing_before", "natural_before"


@dataclass
class Schedule:
    """Columns of one value for each class. The last survival of ages is the plus group's."""

    first_age: int
    columns: dict[str, list[float]]
    fishing: float = 0.0
    newborn_survival: float = 1.0
    real_fecundity: bool = True
    includes_fishing: bool = False
    complete: bool = False  # whether the rates leave nothing for r to stand for
    fishing_ages: tuple[int, int] | None = None
    fishes_age_zero: bool = False  # then age 0 stays in the table
    extra: dict[str, Any] = field(default_factory=dict)

    @property
    def classes(self) -> int:
        return len(self.columns["survival"])

    @property
    def selectivity(self) -> list[float]:
        return self.columns.setdefault("selectivity", [1.0] * self.classes)


def finish(schedule: Schedule, options: ImportOptions, findings: Findings) -> None:
    """Put the model into `findings`."""
    _remove_past_fishing(schedule, options, findings)
    # One share stands for all ages, the waiting ones too.
    spawning: dict[str, object] = {
        key: schedule.columns.pop(key)[0]
        for key in _SPAWNING
        if len(set(schedule.columns.get(key, ()))) == 1
    }
    _place_recruits(schedule, options, findings)
    columns = dict(schedule.columns)
    spawning |= {key: columns.pop(key) for key in _SPAWNING if key in columns}
    model: dict[str, Any] = {
        "structure": "stage" if "duration" in columns else "age",
        "newborn_survival": schedule.newborn_survival,
        "fishing": {
            "F": schedule.fishing,
            "selectivity": columns.pop("selectivity", None),
            "ages": schedule.fishing_ages,
        },
        "spawning": spawning,
        "r": 1.0,
        **columns,
        **schedule.extra,
    }
    if "duration" not in columns:
        *model["survival"], model["plus_group_survival"] = columns["survival"]
    try:
        r0 = Stock.of(Population.parse(model)).reproduction_number
    except InputError as error:
        raise InputError(f"does not make a valid model: {error}") from None
    if options.r:
        model["r"] = options.r
    elif "r" not in schedule.extra and "stock_recruit" not in findings.parts:
        if schedule.real_fecundity and r0 > 1:
            findings.account.append(
                f"r = 1, so the table's own rates are those of a sparse stock: R0 = {r0:.4g}."
            )
        elif schedule.complete:
            findings.warnings.append(
                f"With these rates the stock cannot replace itself (R0 = {r0:.3g}). If they are "
                "those of a crowded stock, raise r above 1."
            )
        else:
            model["r"] = float(f"{_PLACEHOLDER_R0 / r0:.4g}")
            findings.lacking.append("r")
            why = (
                f"At r = 1 the stock cannot replace itself (R0 = {r0:.3g})"
                if schedule.real_fecundity
                else "The data do not give the rate of reproduction"
            )
            findings.warnings.append(
                f"{why}, so r = {model['r']:g} is a placeholder that makes R0 = "
                f"{_PLACEHOLDER_R0}. Set r, or fit it, before you trust the answer."
            )
    findings.parts["model"] = model


def _remove_past_fishing(schedule: Schedule, options: ImportOptions, findings: Findings) -> None:
    if schedule.fishing:
        findings.idle["past_fishing"] = "the table gives its own F"
    if options.past_fishing and not schedule.fishing:
        survival = schedule.columns["survival"]
        for i, exposure in enumerate(schedule.selectivity):
            if schedule.first_age + i > 0 and survival[i] > 0:  # newborns are not fished
                survival[i] *= math.exp(min(options.past_fishing * exposure, 700))
                if survival[i] > 1:
                    raise InputError(
                        f"past fishing of {options.past_fishing:g} is more than all the mortality "
                        f"at age {schedule.first_age + i}"
                    )
        schedule.fishing = options.past_fishing
        findings.account.append(
            f"Past fishing, F = {options.past_fishing:g}, was taken out of the survival rates and "
            "set as the model's F, so it counts once."
        )
    elif schedule.includes_fishing:
        findings.lacking.append("past_fishing")
        findings.warnings.append(
            "These survival rates include past fishing. The model's F is 0, and any F you set "
            "comes on top of that fishing; to separate the two, give the past F (--past-fishing)."
        )


def _place_recruits(schedule: Schedule, options: ImportOptions, findings: Findings) -> None:
    columns, age, say = schedule.columns, schedule.first_age, findings.account.append
    if age == 0 and schedule.fishes_age_zero and schedule.classes > 1:
        schedule.extra["first_age"] = 0
        say("Recruits enter at age 0, in the year of their birth, and can be fished in it.")
        return
    if options.census == "after":
        schedule.selectivity[0] = 0.0
        say(
            "Census just after breeding: the first class is the newborns, which are not fished, "
            "and each fecundity already includes the parent's survival to the next breeding."
        )
        return
    say("Census just before breeding: fecundity counts the newborns of those alive at that age.")
    if age == 0 and (
        columns["fecundity"][0] or schedule.classes == 1 or columns.get("duration", [1])[0] != 1
    ):
        findings.warnings.append(
            "Age 0 breeds or lasts over a year, so it is kept as the first class: its young join "
            "it a year later. If the census came after breeding, say so (--census)."
        )
    elif age == 0:
        schedule.newborn_survival = columns["survival"][0]
        schedule.columns = {name: values[1:] for name, values in columns.items()}
        say(
            f"Age 0 gives the newborn survival, {schedule.newborn_survival:.4g}, which is not "
            "fished. Recruits enter at age 1."
        )
    elif age == 1:
        say(
            "Recruits enter at age 1."
            + (
                " Survival from birth to then is part of r."
                if schedule.newborn_survival == 1
                else ""
            )
        )
    else:
        columns["selectivity"] = schedule.selectivity
        schedule.columns = {
            name: [_WAITING.get(name, 0.0)] * (age - 1) + values for name, values in columns.items()
        }
        say(
            f"Recruits enter at age {age}; the ages before are classes with survival 1, no births "
            "and no fishing."
        )
