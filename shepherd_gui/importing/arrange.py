"""Deciding what a set of tables is: an assessment, or one or two tables of the simpler forms."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.assessment.lowestoft import lowestoft_header
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted, sort_tables
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import Form, ImportOptions
from shepherd_gui.importing.stocks import chosen_stock
from shepherd_gui.importing.tables.layouts import blocks, widened
from shepherd_gui.importing.tables.survey import survey_table
from shepherd_gui.model.problems import InputError

MODEL_FORMS = "life-table", "matrix", "numbers-at-age"


@dataclass(frozen=True)
class Reading:
    tables: Sequence[Table]  # outside an assessment, the first gives the model
    entries: list[Sorted] | None = None  # the roles, if it is an assessment
    passed_over: Sequence[str] = ()  # other tables on the sheet


def form_of(table: Table) -> Form | None:
    with suppress(InputError):
        table = table.read()
        return (
            "assessment"
            if lowestoft_header(table)
            else survey_table(widened(table), ImportOptions()).form
        )
    return None


def _is_assessment(entries: list[Sorted]) -> bool:
    roles = {entry.role for entry in entries if entry.score > 1.25} & set(BY_AGE)
    dated = {entry.role for entry in entries if entry.data and entry.data.years} & roles
    return len(dated) > 1 or ("numbers" in dated and len(roles) > 1)


def arrange(tables: Sequence[Table], options: ImportOptions, task: Task) -> Reading:
    """Raises WhichStock if there are several stocks, and `options.only` chooses none."""
    tables = chosen_stock(tables, options)
    first = tables[0]
    workbook = len(first.sheets) > 1 and all(table.sheets == first.sheets for table in tables)
    several = not workbook and (len(tables) > 1 or first.collection)
    if several and len(tables) == 2 and not options.files:
        forms = [form_of(table) for table in tables]
        if "stock-recruit" in forms and {"life-table", "matrix"} & set(forms):
            return _simple([replace(table.read(), collection="") for table in tables], options)
    if several or options.files or options.form == "assessment" or lowestoft_header(first):
        parts = [first] if several or len(tables) > 1 or lowestoft_header(first) else blocks(first)
        return Reading(tables, sort_tables(parts if len(parts) > 1 else tables, options, task))
    parts = blocks(first)
    if options.form is None and not options.columns and not options.table:
        entries = sort_tables([*parts, *tables[1:]], options, task)
        if _is_assessment(entries):
            return Reading(tables, entries)
    # Any other workbook is read by its first sheet.
    name = first.name.partition(": ")[0] if workbook else first.name
    return _simple(
        [replace(p, name=p.name.replace(first.name, name, 1), collection="") for p in parts],
        options,
    )


def _simple(tables: list[Table], options: ImportOptions) -> Reading:
    """A life table and a stock-recruit series go together; otherwise one table is read."""
    if options.table and options.table > len(tables):
        raise InputError(
            f"{tables[0].name}: there is no table {options.table}; the sheet has {len(tables)}"
        )
    chosen = tables[(options.table or 1) - 1 :][:1]
    if len(tables) > 1 and not options.table:
        forms = [form_of(table) for table in tables]
        wanted = [(options.form,)] if options.form else [MODEL_FORMS, ("stock-recruit",)]
        firsts = (
            next((t for t, f in zip(tables, forms, strict=True) if f in each), None)
            for each in wanted
        )
        chosen = [table for table in firsts if table] or chosen
    others = [table.name for table in tables if not any(table is each for each in chosen)]
    with naming(chosen[0].name):
        return Reading(list(map(widened, chosen)), passed_over=() if options.table else others)
