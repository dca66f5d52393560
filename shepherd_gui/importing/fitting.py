"""One curve fitted to a table or to a project's data, for the command line and scripts."""

from pathlib import Path
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.arrange import form_of
from shepherd_gui.importing.findings import Findings
from shepherd_gui.importing.formats.table import read_table
from shepherd_gui.importing.forms.series import stock_recruit_pairs
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.tables.layouts import blocks, widened
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import survey_table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.problems import InputError


def fit_source(
    source: Path | EvolutionScenario | StockRecruit,
    options: ImportOptions,
    bounded: bool,
    task: Task,
) -> dict[str, Any]:
    findings = Findings()
    data = _pairs(source, options, findings)
    from shepherd_gui.engine.fishery.fits import fit
    from shepherd_gui.studies.stock.cautions import bound_cautions
    from shepherd_gui.studies.stock.fit_wording import fit_json, fit_text, fit_warnings

    result = fit(options.curve, data, task, bounded)
    return {
        **fit_json(result),
        "answer": fit_text(result),
        "warnings": findings.warnings + fit_warnings(result),
        "account": findings.account,
        "cautions": list(map(vars, bound_cautions(result))),
    }


def _pairs(
    source: Path | EvolutionScenario | StockRecruit, options: ImportOptions, findings: Findings
) -> StockRecruit:
    if isinstance(source, StockRecruit):
        return source
    if isinstance(source, EvolutionScenario):
        if source.stock_recruit is None:
            raise InputError(f'"{source.name}" has no stock-recruit data')
        return source.stock_recruit
    sheets = gather([source], options.sheet) if not source.is_dir() else [read_table(source)]
    tables = [part for sheet in sheets for part in blocks(sheet)]
    series = [table for table in tables if len(tables) > 1 and form_of(table) == "stock-recruit"]
    if len(series) > 1:
        findings.warnings.append(
            f"There are {len(series)} series; the first, {series[0].name}, is fitted."
        )
    with naming(source):
        return stock_recruit_pairs(
            Reader(survey_table(widened((series or tables)[0]), options), options, findings)
        )
