"""One curve fitted to a table or to a project's data, for the command line and scripts."""

from pathlib import Path
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.arrange import Reading, arrange, form_of
from shepherd_gui.importing.findings import Findings, flag_of
from shepherd_gui.importing.forms.series import stock_recruit_pairs
from shepherd_gui.importing.interpret import interpret_reading
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.stocks import chosen_stock
from shepherd_gui.importing.tables.layouts import blocks, widened
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import survey_table
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.problems import InputError

_Doubts = list[dict[str, Any]]
_OF_A_TABLE = "form", "columns", "sheet", "decimal", "recruit_age", "lag", "rows", "only"


def fit_source(
    source: Path | EvolutionScenario | StockRecruit,
    options: ImportOptions,
    bounded: bool,
    task: Task,
) -> dict[str, Any]:
    findings, is_table = Findings(), isinstance(source, Path)
    for key in options.given:
        if key != "curve" and not (is_table and key in _OF_A_TABLE):
            raise InputError(
                f"{flag_of(key)} does not apply to a fit{' of stored pairs' * (not is_table)}"
            )
    data, doubts = _pairs(source, options, findings, task)
    from shepherd_gui.engine.fishery.fits import fit
    from shepherd_gui.studies.stock.cautions import bound_cautions
    from shepherd_gui.studies.stock.fit_wording import fit_json, fit_text, fit_warnings

    result = fit(options.curve, data, task, bounded)
    return {
        **fit_json(result),
        "answer": fit_text(result),
        "warnings": findings.warnings + fit_warnings(result),
        "account": findings.account,
        "cautions": [*doubts, *map(vars, bound_cautions(result))],
    }


def _pairs(
    source: Path | EvolutionScenario | StockRecruit,
    options: ImportOptions,
    findings: Findings,
    task: Task,
) -> tuple[StockRecruit, _Doubts]:
    if isinstance(source, StockRecruit):
        return source, []
    if isinstance(source, EvolutionScenario):
        if source.stock_recruit is None:
            raise InputError(f'"{source.name}" has no stock-recruit data')
        doubts = source.history.doubts if source.history else ()
        return source.stock_recruit, [doubt.plain() for doubt in doubts]
    found = gather([source], options.sheet, task)
    sheets = chosen_stock(found, options)
    stated = source.is_dir() or any(sheet.role for sheet in sheets)
    tables = [] if stated else [part for sheet in sheets for part in blocks(sheet)]
    series = [table for table in tables if form_of(table) == "stock-recruit"]
    if len(series) > 1:
        findings.warnings.append(
            f"There are {len(series)} series; the first, {series[0].name}, is fitted."
        )
    if stated or not (series or options.columns):
        reading = arrange(found, options, task)
        if reading.entries is not None:
            return _assessed(source, reading, options, findings, task)
        tables = tables or list(reading.tables[-1:])
    with naming(source):
        survey = survey_table(widened((series or tables)[0]), options)
        return stock_recruit_pairs(Reader(survey, options, findings)), []


def _assessed(
    source: Path, reading: Reading, options: ImportOptions, findings: Findings, task: Task
) -> tuple[StockRecruit, _Doubts]:
    """The pairs that importing the assessment would give."""
    # With r given, the import fits no curve of its own.
    imported = interpret_reading(reading, options.model_copy(update={"r": 1.0}), task)
    if "stock_recruit" not in imported.data:
        lines = [f"{source}: gives no pairs of stock and recruits.", *imported.warnings]
        raise InputError("\n".join(lines))
    findings.account += imported.account
    findings.warnings += [text for text in imported.warnings if "(--fbar)" not in text]
    doubts = imported.data.get("history", {}).get("doubts", [])
    return StockRecruit.parse(imported.data["stock_recruit"]), doubts
