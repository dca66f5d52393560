"""Deciding what a set of tables is: an assessment, or one or two tables of the simpler forms."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.assessment.lowestoft import lowestoft_header
from shepherd_gui.importing.assessment.roles import role_named
from shepherd_gui.importing.assessment.sorting import BY_AGE, Sorted, sort_tables
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.options import Form, ImportOptions
from shepherd_gui.importing.pooling import pooled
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

    @property
    def form(self) -> Form | None:
        return form_of(self.tables[0]) if self.entries is None else "assessment"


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
    tables, aside = _results_first(
        chosen_stock(_without_ignored(tables, options), options), options
    )
    reading = _arranged(tables, options, task)
    if reading.entries is None:
        return reading
    if options.only and not tables[0].stock:
        raise InputError(
            f"{tables[0].collection or tables[0].name}: holds one stock, so there is no "
            f'"{options.only}" to choose (--only)'
        )
    return replace(reading, entries=pooled(reading.entries) + aside)


def _is_among(table: Table, names: Iterable[str]) -> bool:
    """Whether one of the names is that of the table's file."""
    file = PurePosixPath(table.name.partition(": ")[0].lower())
    return any(
        name in (str(file), file.name, file.stem) or name.endswith(f"/{file}")
        for name in (name.strip().lower().replace("\\", "/") for name in names)
    )


def _without_ignored(tables: Sequence[Table], options: ImportOptions) -> Sequence[Table]:
    """Ignoring a program's file ignores every table in it."""
    ignored = [name for role, name in options.files if role_named(role) == "ignore"]
    kept, files = [], {}
    for table in tables:
        if table.role and _is_among(table, ignored):
            file = table.name.partition(": ")[0]
            files[file] = Table(file, [[""]], "", collection=table.collection)
        else:
            kept.append(table)
    return [*kept, *files.values()]


def _results_first(
    tables: Sequence[Table], options: ImportOptions
) -> tuple[Sequence[Table], list[Sorted]]:
    """A program's own results are the whole stock, so what lies beside them is set aside."""
    results = [table for table in tables if table.role and table.stock]
    if not results:
        return tables, []
    beside = [table for table in tables if not (table.role and table.stock)]
    named = [name.partition(": ")[0] for _, name in options.files]
    given = [table for table in beside if _is_among(table, named)]
    why = f"set aside, as {results[0].name.partition(': ')[0]} holds the results"
    return [*results, *given], [
        Sorted(table.name, table, "ignore", remark=" ".join(table.warnings) or why)
        for table in beside
        if not _is_among(table, named)
    ]


def _arranged(tables: Sequence[Table], options: ImportOptions, task: Task) -> Reading:
    first = tables[0]
    workbook = len(first.sheets) > 1 and all(table.sheets == first.sheets for table in tables)
    several = not workbook and (len(tables) > 1 or first.collection)
    if (
        several
        and len(tables) <= 2
        and not (first.role or options.files or options.form == "assessment")
    ):
        forms = [form_of(table) for table in tables]
        models = sum(form in ("life-table", "matrix") for form in forms)
        if forms == ["stock-recruit"] or ("stock-recruit" in forms and models):
            return _simple([replace(table.read(), collection="") for table in tables], options)
    if (
        several
        or first.role
        or options.files
        or options.form == "assessment"
        or lowestoft_header(first)
    ):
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
