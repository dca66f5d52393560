"""What an import did, under the keys that the command line and scripts see."""

from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.arrange import Reading
from shepherd_gui.importing.findings import flag_of
from shepherd_gui.importing.interpret import Imported
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.population import Population
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.memo import Memo


def _life_table(model: Population) -> dict[str, Any]:
    """One value for each class, with survival counted on the way into it."""
    skipped = 1 - model.first_age  # age 0 counts as the way into age 1
    return {
        "survival": [model.newborn_survival, *model.survival][skipped : model.classes],
        "fecundity": model.fecundity[skipped:],
        "plus_group_survival": model.plus_group_survival,
    }


def import_json(reading: Reading, imported: Imported, task: Task) -> dict[str, Any]:
    scenario, cautions = imported.scenario, []
    if scenario:
        from shepherd_gui.studies.stock.cautions import input_cautions

        cautions = list(map(vars, input_cautions(scenario, task, Memo())))
    return {
        "form": imported.form,
        "account": imported.account,
        "warnings": imported.warnings,
        "life_table": _life_table(scenario.model) if scenario else None,
        "model": scenario.model.model_dump(mode="json", exclude_none=True) if scenario else None,
        "files": [entry.json for entry in reading.entries or ()],
        "missing": imported.missing,
        "checks": list(map(vars, imported.checks)),
        "cautions": cautions,
        **imported.data,
    }


def refusal(reading: Reading, imported: Imported) -> str:
    """Why there is no scenario, with each file's role if there were several."""
    roles = imported.account if reading.entries else []
    return "\n".join(["makes no model to save.", *roles, *imported.warnings])


def refuse_idle_options(options: ImportOptions, imported: Imported) -> None:
    """Nothing that was asked for is silently ignored. An empty import has a greater fault."""
    idle = [key for key in options.given if key in imported.idle]
    if idle and not imported.is_empty:
        lines = (f"{flag_of(key)} does not apply: {imported.idle[key]}" for key in idle)
        raise InputError("\n".join(lines))
