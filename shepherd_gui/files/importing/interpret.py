"""From tables to a scenario, with a plain account of what was done."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.files.importing.assessment import combine_assessment
from shepherd_gui.files.importing.life_tables import read_life_table
from shepherd_gui.files.importing.lowestoft import is_lowestoft, read_lowestoft
from shepherd_gui.files.importing.matrices import read_matrix
from shepherd_gui.files.importing.numbers_at_age import read_numbers_at_age
from shepherd_gui.files.importing.options import FORM_NAMES, Form, ImportOptions
from shepherd_gui.files.importing.reader import Findings, Reader, listed, without_flags
from shepherd_gui.files.importing.series import read_observed, read_stock_recruit
from shepherd_gui.files.importing.survey import is_data_row, survey_table
from shepherd_gui.files.importing.tables import Table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import ImportedTable, Observed
from shepherd_gui.model.problems import InputError, KeyPath

_READERS: dict[Form | None, Callable[[Reader], None]] = {
    "life-table": read_life_table,
    "numbers-at-age": read_numbers_at_age,
    "matrix": read_matrix,
    "stock-recruit": read_stock_recruit,
    "series": read_observed,
}


@dataclass(frozen=True)
class Imported:
    form: Form
    account: list[str]
    warnings: list[str]
    scenario: EvolutionScenario | None  # None if the data make no model
    data: dict[str, Any]  # series that an existing scenario can take, by their key in it
    tables: list[ImportedTable]

    def attached_to(self, scenario: EvolutionScenario) -> dict[KeyPath, object]:
        """The changes that add the series to a scenario, and leave its model alone."""
        names = {table.name for table in self.tables}
        kept = [table for table in scenario.imports if table.name not in names]
        changes: dict[KeyPath, object] = {(key,): value for key, value in self.data.items()}
        changes["imports",] = [table.plain() for table in (*kept, *self.tables)]
        if observed := self.data.get("observed"):
            changes["view", "series"] = next(
                key for key in observed if key not in ("source", "years")
            )
        return changes


def is_assessment(tables: Sequence[Table]) -> bool:
    return len(tables) > 1 or is_lowestoft(tables[0])


def interpret(tables: Sequence[Table], options: ImportOptions, task: Task) -> Imported:
    findings = Findings()
    form = (
        _read_assessment(tables, options, findings)
        if is_assessment(tables)
        else _read_table(tables[0], options, findings)
    )
    with naming(tables[0].name):
        stored = [ImportedTable.parse({"name": t.name[:200], "text": t.as_text()}) for t in tables]
        data = {key: value for key, value in findings.parts.items() if key != "model"}
        if "observed" in data:
            Observed.parse(data["observed"])
        scenario = _scenario(stored, findings, options, task) if "model" in findings.parts else None
    return Imported(form, findings.account, findings.warnings, scenario, data, stored)


def _read_assessment(tables: Sequence[Table], options: ImportOptions, findings: Findings) -> Form:
    files = []
    for table in tables:
        with naming(table.name):
            files.append(read_lowestoft(table, findings))
    combine_assessment(files, options, findings)
    return "assessment"


def _read_table(table: Table, options: ImportOptions, findings: Findings) -> Form:
    with naming(table.name):
        survey = survey_table(table, options)
        if not any(is_data_row(table.rows[row]) for row in survey.body):
            raise InputError("has no rows of numbers")
        if survey.form is None or survey.form not in _READERS:
            raise InputError(
                f"its columns ({listed(map(survey.heading, survey.columns), 12)}) are not enough "
                "to make a model. It needs "
                "columns of stock and recruits; or of survival and fecundity; or numbers at age "
                "by year; "
                "or a square matrix. If they are there under other names, say which is which "
                "(--column)"
            )
        findings.account.append(f"{table.name}: {FORM_NAMES[survey.form].lower()}.")
        _READERS[survey.form](Reader(survey, options, findings))
    return survey.form


def _scenario(
    tables: list[ImportedTable], findings: Findings, options: ImportOptions, task: Task
) -> EvolutionScenario:
    name = PurePath(tables[0].name).stem.strip() or "Imported stock"
    data = {"name": name, **findings.parts, "imports": [table.plain() for table in tables]}
    scenario = EvolutionScenario.parse(data)
    if scenario.stock_recruit and not options.r:
        from shepherd_gui.engine.fits import fit
        from shepherd_gui.studies.fits import carried, fit_text, fit_warnings

        result = fit("shepherd", scenario.stock_recruit, task)
        scenario = scenario.changed(carried(scenario, result))
        findings.account.append(f"r and K come from this fit. {fit_text(result)}")
        findings.warnings += fit_warnings(result)
    description = " ".join(
        [f"Imported from {listed(table.name for table in tables)}.", *findings.warnings]
    )
    return scenario.changed({("description",): without_flags(description)[:10_000]})
