"""Giving every table its role, and choosing one where several could serve."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import PurePosixPath

import numpy as np

from shepherd_gui.engine.task import Task
from shepherd_gui.importing.assessment.contents import Content, read_contents
from shepherd_gui.importing.assessment.roles import (
    DESCRIPTIONS,
    ROLES,
    aside_by_name,
    judge,
    role_named,
    titled_as_survey,
)
from shepherd_gui.importing.assessment.typed import ageless, headed_by_name
from shepherd_gui.importing.findings import Findings, listed
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.grids import AgeByYear
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.tables.headings import words_of
from shepherd_gui.model.base import did_you_mean
from shepherd_gui.model.problems import InputError

# The model is built from these; a choice between equals is the user's.
BY_AGE = (
    "numbers",
    "fishing",
    "mortality",
    "maturity",
    "weight",
    "catch_weight",
    "fishing_before",
    "natural_before",
)
_STATED = 20.0  # the score of a role that the format states
_SIDE_COPIES = {
    "raw",
    "full",
    "old",
    "orig",
    "original",
    "backup",
    "bak",
    "copy",
    "fit",
    "prev",
    "previous",
    "report",
    "bootstrap",
    "boot",
    "initial",
}


@dataclass(eq=False)
class Sorted:
    """One table, or one quantity of a table that holds several."""

    name: str
    table: Table
    role: str = ""  # "" where it could not be told or read
    content: Content | None = None
    score: float = 0.0
    by_user: bool = False
    remark: str = ""
    doubt: str = ""
    used: bool = False
    named_as_catch: bool = False  # though it holds the landings alone
    notes: Findings = field(default_factory=Findings)
    joined: dict[str, str] = field(default_factory=dict)  # the sources of a summary's added series

    @property
    def is_stated(self) -> bool:
        """Whether its format gives its role, and with that its units and plus group."""
        return self.score == _STATED

    @property
    def data(self) -> AgeByYear | None:
        return self.content.data if self.content else None

    @property
    def is_sure(self) -> bool:
        """Whether more than a default type code gives its role, and it is no survey."""
        survey = self.content is not None and titled_as_survey(self.content.title)
        return self.by_user or self.named_as_catch or (self.score > 1.25 and not survey)

    @property
    def description(self) -> str:
        role = DESCRIPTIONS.get(self.role, "not recognised")
        return ", ".join(filter(None, [role, self.data.extent if self.data else "", self.remark]))

    @property
    def json(self) -> dict[str, object]:
        return {
            "name": self.name,
            "role": self.role or None,
            "used": self.used,
            "description": self.description,
        }


def _spellings(name: str) -> list[str]:
    file, _, part = name.lower().partition(": ")
    path = PurePosixPath(file)
    return [name.lower(), *([part, f"{path.name}: {part}"] if part else [path.name, path.stem])]


def _is_called(name: str, wanted: str) -> bool:
    wanted = wanted.strip().lower().replace("\\", "/")
    return wanted in _spellings(name) or wanted.endswith("/" + name.lower())


def sort_tables(tables: Sequence[Table], options: ImportOptions, task: Task) -> list[Sorted]:
    chosen = [(role_named(role), name) for role, name in options.files]
    entries: list[Sorted] = []
    for done, table in enumerate(tables):
        task.progress(done / len(tables), "Sorting the files")
        kind = "" if table.role else aside_by_name(table.name)
        if kind and not any(_is_called(table.name, name) for _, name in chosen):
            entries.append(Sorted(table.name, table, kind, remark="set aside by name"))
        else:
            entries += _read(table, options)
    for role, name in chosen:
        matches = [e for e in entries if e.name == name] or [
            e for e in entries if _is_called(e.name, name)
        ]
        if len(matches) > 1:
            raise InputError(
                f'"{name}" could be {listed(e.name for e in matches)}; give its whole name'
            )
        if not matches:
            raise InputError(
                f'there is no file "{name}"; {did_you_mean(name, (e.name for e in entries))}'
            )
        entry = matches[0]
        given = replace(entry, role=role, by_user=True, doubt="", remark="as you said")
        if role != "ignore" and not (
            entry.content
            and (
                entry.content.series
                if role == "summary"
                else entry.data or (role == "catch_total" and "catch" in entry.content.series)
            )
        ):
            raise InputError(
                f"{entry.name} cannot serve as {ROLES[role]}: "
                f"{entry.remark or 'it has another shape'}"
            )
        # One table can serve twice, as weights often do.
        entries.insert(entries.index(entry) + 1, given)
        if not entry.by_user or "ignore" in (role, entry.role):
            entries.remove(entry)
    return entries


def _contents(table: Table, options: ImportOptions, notes: Findings) -> list[Content]:
    if headed := headed_by_name(table):
        with suppress(InputError):  # an error should name the file's own cells
            return read_contents(headed, options, notes)
    try:
        return read_contents(table, options, notes)
    except InputError:
        if content := ageless(table):
            return [content]
        raise


def _read(table: Table, options: ImportOptions) -> list[Sorted]:
    notes = Findings()
    try:
        contents = _contents(table.read(), options, notes)
    except InputError as error:
        return [
            Sorted(
                table.name,
                table,
                remark=f"not read: it {error}".replace("it line", "line").replace(
                    "it cell", "cell"
                ),
            )
        ]
    entries = []
    for content in contents:
        entry = Sorted(content.name, table, content=content, notes=notes)
        if content.data and np.isnan(content.data.values).all():
            entry.remark = "holds no values"
        elif table.role:
            entry.role, entry.score = table.role, _STATED
        elif content.data is None:
            entry.role = "catch_total" if content.series.keys() == {"catch"} else "summary"
            entry.score = len(content.series)
        elif kind := aside_by_name(content.name):
            entry.role, entry.remark = kind, "set aside by name"
        else:
            verdict = judge(content.name, content.title, content.code, content.data)
            entry.role, entry.score, entry.doubt = verdict.role, verdict.score, verdict.doubt
        entries.append(entry)
    return entries


def choose(entries: list[Sorted], findings: Findings) -> dict[str, Sorted]:
    """The table for each role. Numbers go first, as the others should have their ages."""
    chosen: dict[str, Sorted] = {}
    for role in ROLES:
        candidates = [entry for entry in entries if entry.role == role and role != "ignore"]
        if not candidates:
            continue
        anchor = next(iter(chosen.values()), None)
        ranked = sorted(candidates, key=lambda entry: _merits(entry, anchor), reverse=True)
        best = chosen[role] = ranked[0]
        rivals = [other for other in ranked[1:] if not _same(best, other)]
        if role in BY_AGE and rivals and _merits(rivals[0], anchor) == _merits(best, anchor):
            raise InputError(
                f"{best.name} and {rivals[0].name} could both be the {ROLES[role]}. Say which to "
                f"use (--file {role}=NAME)."
            )
        for other in ranked[1:]:
            other.remark = f"passed over for {best.name}"
            if role == "summary" and _join(best, other):
                other.remark, other.used = f"joined to {best.name}", True
        if rivals and role in BY_AGE and not best.by_user:
            place = next(
                i
                for i, (a, b) in enumerate(
                    zip(_merits(best, anchor), _merits(rivals[0], anchor), strict=True)
                )
                if a != b
            )
            (findings.account if _WHY[place] == _WHY[2] else findings.warnings).append(
                f"For {ROLES[role]}, {best.name} was chosen over {listed(e.name for e in rivals)}: "
                f"{_WHY[place]} (--file {role}=NAME chooses another)."
            )
    return chosen


def _join(summary: Sorted, other: Sorted) -> bool:
    """Give a summary the series that only the other has. Returns whether there were any."""
    own, more = summary.content, other.content
    if not (own and more) or summary.is_stated:
        return False
    added = {key: data for key, data in more.series.items() if key not in own.series}
    parents = {"landings": "catch", "low": "stock", "high": "stock"}
    extras = {key: data for key, data in more.extras.items() if parents.get(key) in added}
    summary.joined |= dict.fromkeys(added, other.name)
    summary.content = replace(
        own,
        title=f"{own.title} {more.title}" if added else own.title,
        series=own.series | added,
        extras=own.extras | extras,
        fbar_ages=more.fbar_ages if "fbar" in added else own.fbar_ages,
    )
    return other.name in summary.joined.values()


_WHY = (
    "you chose it",
    "more than its values say what it is",
    "its ages are those of the stock",
    "the other is named like a side copy",
    "it lies nearer the other tables",
    "its name and header say so more clearly",
    "it gives each year",
)


def _merits(entry: Sorted, anchor: Sorted | None) -> tuple[float, ...]:
    """In the order of _WHY."""
    data, path = entry.data, PurePosixPath(entry.name)
    ages = anchor.data.ages if anchor and anchor.data else None
    beside = anchor is not None and PurePosixPath(anchor.name).parent == path.parent
    return (
        entry.by_user,
        data is None or entry.score > 1.25,
        data is None or ages is None or not data.ages or data.ages == ages,
        -len(_SIDE_COPIES & set(words_of(entry.name))),
        beside - len(path.parts) / 10,
        round(entry.score),
        bool(data and data.years),
    )


def _same(a: Sorted, b: Sorted) -> bool:
    """Equal but for rounding."""
    if (
        a.data is None
        or b.data is None
        or (a.data.years, a.data.ages) != (b.data.years, b.data.ages)
    ):
        return False
    return np.allclose(a.data.values, b.data.values, rtol=2e-3, atol=6e-4, equal_nan=True)
