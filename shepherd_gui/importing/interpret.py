"""From tables to a scenario, with a plain account of what was done."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from shepherd_gui.engine.task import Task
from shepherd_gui.files.disk import naming
from shepherd_gui.importing.arrange import Reading, arrange
from shepherd_gui.importing.assessment.combine import combine
from shepherd_gui.importing.assessment.landings import LANDINGS_ROLES
from shepherd_gui.importing.assessment.roles import (
    DESCRIPTIONS,
    aside_by_name,
    cohort_doubt,
    role_by_name,
)
from shepherd_gui.importing.assessment.sorting import sort_tables
from shepherd_gui.importing.findings import Comparison, Findings, listed, without_flags
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.life_tables import read_life_table
from shepherd_gui.importing.forms.matrices import read_matrix
from shepherd_gui.importing.forms.numbers_at_age import CATCH_WARNING, read_numbers_at_age
from shepherd_gui.importing.forms.series import (
    read_drivers,
    read_observed,
    read_stock_recruit,
    stock_recruit_pairs,
)
from shepherd_gui.importing.options import APPLIES_TO, FORM_NAMES, Form, ImportOptions
from shepherd_gui.importing.tables.non_data import is_data_row
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.stored import stored_texts
from shepherd_gui.importing.tables.survey import survey_table
from shepherd_gui.model.evolution import MAX_IMPORTS, EvolutionScenario
from shepherd_gui.model.field_data import ImportedTable, Observed, Placeholder
from shepherd_gui.model.problems import InputError, KeyPath

_READERS: dict[Form | None, Callable[[Reader], None]] = {
    "life-table": read_life_table,
    "numbers-at-age": read_numbers_at_age,
    "matrix": read_matrix,
    "stock-recruit": read_stock_recruit,
    "series": read_observed,
    "drivers": read_drivers,
}


def adding_drivers(
    scenario: EvolutionScenario, new: list[dict[str, Any]], choose: bool
) -> dict[KeyPath, object]:
    """They replace those of the same name."""
    named = [driver["name"] for driver in new]
    kept = [driver.plain() for driver in scenario.drivers if driver.name not in named]
    changes: dict[KeyPath, object] = {("drivers",): kept + new, ("change", "level"): None}
    return changes | ({("change", "driver"): named} if choose else {})


@dataclass(frozen=True)
class Imported:
    form: Form
    account: list[str]
    warnings: list[str]
    scenario: EvolutionScenario | None  # None if the data make no model
    data: dict[str, Any]  # series that an existing scenario can take, by their key in it
    tables: list[ImportedTable]
    missing: list[str]  # the roles that an assessment has no table for
    checks: Sequence[Comparison] = ()
    idle: dict[str, str] = field(default_factory=dict)  # options that could do nothing, and why

    @property
    def is_empty(self) -> bool:
        return self.scenario is None and not self.data

    def attached_to(self, scenario: EvolutionScenario) -> dict[KeyPath, object]:
        """The changes that add the series to a scenario, and leave its model alone."""
        names = {table.name for table in self.tables}
        room = MAX_IMPORTS - len(self.tables)
        kept = [table for table in scenario.imports if table.name not in names][:room]
        changes: dict[KeyPath, object] = {(key,): value for key, value in self.data.items()}
        changes["imports",] = [table.plain() for table in (*kept, *self.tables)]
        if observed := self.data.get("observed"):
            changes["view", "series"] = next(
                key for key in observed if key not in ("source", "years")
            )
        if new := self.data.get("drivers"):
            changes |= adding_drivers(scenario, new, choose=self.form == "drivers")
        if "stock_recruit" in self.data:  # a level may mean nothing for the new pairs
            changes["change", "level"] = None
        if history := self.data.get("history"):
            # The scenario's life table is not the mean of these years.
            # It stays as it is, and so do the doubts about it.
            earlier = scenario.history.doubts if scenario.history else ()
            doubts = {each.code: each.plain() for each in earlier}
            doubts |= {each["code"]: each for each in history["doubts"]}
            changes["history",] = {**history, "averaged": None, "doubts": [*doubts.values()]}
        if scenario.basis:
            basis = scenario.basis.plain() | ({"rate_years": None} if history else {})
            try:
                scenario.changed(changes | {("basis",): basis})
            except InputError:  # too few of the new pairs are that recent
                basis = basis | {"from_year": None}
            changes["basis",] = basis
        return changes


def interpret(tables: Sequence[Table], options: ImportOptions, task: Task) -> Imported:
    return interpret_reading(arrange(tables, options, task), options, task)


def interpret_reading(
    reading: Reading, options: ImportOptions, task: Task, fit: bool = True
) -> Imported:
    """Without `fit`, r and K are left for the caller to fit to any pairs."""
    findings, tables, first = Findings(), reading.tables, reading.tables[0]
    form: Form = "assessment"
    roles: dict[str, dict[str, None]] = {}
    if reading.entries is None:
        for series in tables[1:]:
            _read_series_for_life_table(series, options, findings)
        form = _read_table(first, options, findings)
        if reading.passed_over:
            findings.warnings.append(
                f"Not read, from the same sheet: {listed(reading.passed_over)} (--table N reads "
                "another)."
            )
    else:
        if not first.collection:  # a file that was picked by hand must not fail quietly
            for entry in reading.entries:
                # Landings beside other tables get a warning instead.
                spare = len(reading.entries) > 1 and role_by_name(entry.name) in LANDINGS_ROLES
                if entry.content is None and not entry.role and not spare:
                    raise InputError(
                        f"{entry.name}: "
                        f"{entry.remark.removeprefix('not read: ').removeprefix('it ')}"
                    )
        used = combine(reading.entries, bool(first.collection), options, findings)
        tables = [table.read() for table in {e.table.name: e.table for e in used}.values()]
        for entry in used:
            roles.setdefault(entry.table.name, {})[entry.role] = None
    _pass_on_notes(reading, tables, findings)
    with naming(first.collection or first.name):
        stored = [
            ImportedTable.parse(
                {
                    "name": t.name[-200:],
                    "text": text,
                    "role": ", ".join(roles.get(t.name, ())) or None,
                }
            )
            for t, text in zip(tables, stored_texts(tables, findings), strict=True)
        ]
        data = {key: value for key, value in findings.parts.items() if key != "model"}
        if "observed" in data:
            Observed.parse(data["observed"])
        name = (
            first.collection
            or PurePath(first.name.partition(": ")[0]).stem.strip()
            or "Imported stock"
        )
        scenario = (
            _scenario(name[:200], stored, findings, options, task if fit else None)
            if "model" in findings.parts
            else None
        )
    return Imported(
        form,
        findings.account,
        findings.warnings,
        scenario,
        data,
        stored,
        findings.missing,
        findings.checks,
        _idle_options(form, tables, options, findings),
    )


def _pass_on_notes(reading: Reading, used: Sequence[Table], findings: Findings) -> None:
    """What the readers had to tell, once each. A stock's first table speaks for them all."""
    stocks = {table.stock for table in used}
    # If nothing could be used, a reader's warning may be the reason.
    others = (t for t in reading.tables if not used or (t.stock and t.stock in stocks))
    tables = [*used, *others]
    findings.account[:0] = dict.fromkeys(note for table in tables for note in table.notes)
    findings.warnings[:0] = dict.fromkeys(text for table in tables for text in table.warnings)


def _idle_options(
    form: Form, tables: Sequence[Table], options: ImportOptions, findings: Findings
) -> dict[str, str]:
    forms, has_pairs = {form}, "stock_recruit" in findings.parts
    if "fecundity" in findings.lacking and form == "assessment":  # of stock numbers alone
        forms.add("numbers-at-age")
    why = f'the data were read as "{FORM_NAMES[form].lower()}"'
    idle = {key: why for key, wanted in APPLIES_TO.items() if forms.isdisjoint(wanted)}
    if not has_pairs:
        idle = dict.fromkeys(("lag", "curve"), "there are no pairs of stock and recruits") | idle
    elif form != "assessment":  # a series may stand beside a life table
        idle = {k: v for k, v in idle.items() if k not in ("lag", "rows", "only", "curve")}
    if options.r:
        idle.setdefault("curve", "no curve is fitted when r is given")
    if not any(table.sheets for table in tables):
        idle["sheet"] = "no workbook was read"
    if all(table.role for table in tables):
        idle["decimal"] = "this format has no decimal mark"
    return findings.idle | idle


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
        if survey.form == "matrix" and not options.form and (kind := aside_by_name(table.name)):
            raise InputError(
                f"is named like a {DESCRIPTIONS[kind]}; if it is a matrix, say so (--form matrix)"
            )
        findings.account.append(f"{table.name}: {FORM_NAMES[survey.form].lower()}.")
        if survey.form == "numbers-at-age" and options.form is None and not options.columns:
            _read_if_stock_numbers(Reader(survey, options, findings))
        else:
            _READERS[survey.form](Reader(survey, options, findings))
    return survey.form


def _read_if_stock_numbers(reader: Reader) -> None:
    """Every quantity of an assessment is a table of years by ages."""
    entries = sort_tables([reader.survey.table], reader.options, Task())
    entry = max(entries, key=lambda each: each.role == "numbers")
    named = entry.role == "numbers" and entry.score > 1.25
    override = "If they are stock numbers, set the form yourself (--form numbers-at-age)."
    if entry.role in ("catch", "landings", "discards"):
        reader.warn(f"{CATCH_WARNING} {override}")
    elif entry.role not in ("", "numbers"):
        reader.warn(
            f"This is not stock numbers ({DESCRIPTIONS[entry.role]}), and makes no model alone. "
            f"Import the assessment's whole folder. {override}"
        )
    elif (
        not named
        and entry.data
        and (doubt := entry.doubt * (not entry.role) or cohort_doubt(entry.data))
    ):
        raise InputError(
            f"what does this table of years by ages hold? It may not be stock numbers: {doubt}. "
            f"{override}"
        )
    else:
        read_numbers_at_age(reader)
        if not named:
            reader.warn(
                "Only its values say that this table holds stock numbers. Catches or survey "
                "indices would give wrong survival rates."
            )


def _read_series_for_life_table(table: Table, options: ImportOptions, findings: Findings) -> None:
    settings = options.model_copy(update={"columns": ()})
    with naming(table.name):
        findings.account.append(f"{table.name}: stock and recruits.")
        reader = Reader(survey_table(table, settings), settings, findings)
        findings.parts["stock_recruit"] = stock_recruit_pairs(reader).plain()
    findings.warnings.append(
        "The life table's fecundities must be in the units of the series' stock."
    )


def _scenario(
    name: str,
    tables: list[ImportedTable],
    findings: Findings,
    options: ImportOptions,
    task: Task | None,
) -> EvolutionScenario:
    data = {"name": name, **findings.parts, "imports": [table.plain() for table in tables]}
    if "stock_recruit" in data:
        curve = "editor" if options.r else options.curve
        data["basis"] = {} if curve == "shepherd" else {"curves": [curve]}
    scenario = EvolutionScenario.parse(data)
    if task and scenario.stock_recruit and not options.r:
        from shepherd_gui.engine.fishery.fits import fit
        from shepherd_gui.studies.stock.curves import carried
        from shepherd_gui.studies.stock.fit_wording import fit_text, fit_warnings

        result = fit(options.curve, scenario.stock_recruit, task, bounded=True)
        scenario = scenario.changed(carried(scenario, result))
        findings.account.append(f"r and K come from this fit. {fit_text(result)}")
        findings.warnings += fit_warnings(result)
    description = " ".join([f"Imported from {listed(t.name for t in tables)}.", *findings.warnings])
    placeholders = [Placeholder.of(lack, scenario.model).plain() for lack in findings.lacking]
    return scenario.changed(
        {("description",): without_flags(description)[:10_000], ("placeholders",): placeholders}
    )
