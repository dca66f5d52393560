"""A survey from the stocks that were found, each imported as it would be alone."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shepherd_gui.engine.task import Cancelled, Task
from shepherd_gui.files.project import SUFFIXES, load_project
from shepherd_gui.importing.arrange import arrange
from shepherd_gui.importing.findings import Findings, flag_of, listed, without_flags
from shepherd_gui.importing.formats.cells import key_of
from shepherd_gui.importing.formats.table import Table
from shepherd_gui.importing.forms.series import by_year_class, stated_age
from shepherd_gui.importing.interpret import Imported, interpret_reading
from shepherd_gui.importing.many.listing import Listing, account_of, read_listing
from shepherd_gui.importing.many.units import Found, Unit, find_stocks
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.sources import gather
from shepherd_gui.importing.tables.layouts import widened
from shepherd_gui.importing.tables.reader import Reader
from shepherd_gui.importing.tables.survey import survey_table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.evidence.survey import MAX_STOCKS, Member, Skipped, SurveyScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.problems import InputError

# ICES's standard graphs give recruits in the year in which they are counted.
_STANDARD_GRAPHS = {"fishstock", "stockkeylabel", "assessmentkey"}
_NO_LIFE_TABLE = "The series holds no life table"


class WhichRows(InputError):
    """Recruits have an age, and nothing says in which year they stand."""


@dataclass
class _Draft:
    options: ImportOptions = field(default_factory=ImportOptions)
    listing: Listing = field(default_factory=Listing)
    asks: bool = False
    members: dict[str, Member] = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)
    series: set[str] = field(default_factory=set)  # the files that hold stock and recruits alone
    ageless: set[str] = field(default_factory=set)  # those of them that name no recruit age
    used: set[str] = field(default_factory=set)  # the options that did something
    unshifted: int = 0  # series whose listed recruit age moved nothing, for want of `rows`

    def add(self, member: Member) -> None:
        name, copy = member.stock.name, 1
        while name in self.members:
            copy += 1
            name = f"{member.stock.name[:190]} ({copy})"
        stock = member.stock.model_copy(update={"name": name})
        self.members[name] = member.model_copy(update={"stock": stock})

    def skip(self, name: str, reason: str) -> None:
        self.skipped.append(Skipped(name=name[:200] or "?", reason=reason[:2000]))

    def finished(self, name: str) -> SurveyScenario:
        listing, warnings = self.listing, []
        if self.unshifted:
            warnings.append(
                "Recruits are taken to stand in their spawning year already, so the recruit ages "
                f"of {listing.name} move none. If they stand in the year in which they are "
                "counted, survey again and say so (--rows calendar-years)."
            )
        missing = [stock for stock in self.members if listing.cells(stock) is None]
        if listing.name and missing:
            warnings.append(f"{listing.name} has no row for {listed(missing)}.")
        about = f"Surveyed from {name}. " + account_of(listing) * bool(listing.name)
        values = {"name": name[:200], "description": about.strip(), "warnings": warnings}
        stocks, skipped = tuple(self.members.values()), tuple(self.skipped)
        return SurveyScenario.parse(values).model_copy(
            update={"stocks": stocks, "skipped": skipped}
        )


def _member(stock: EvolutionScenario, about: dict[str, Any], **parts: Any) -> Member:
    limits = {key: about[key] for key in ("b_lim", "b_trigger") if key in about}
    if limits:
        stock = stock.changed({("basis", key): value for key, value in limits.items()})
    names = {key: about.get(key, "")[:200] for key in ("label", "group")}
    return Member(stock=stock, **names, **parts)


def _dated_age(table: Table, options: ImportOptions) -> int | None:
    """The recruit age that a series states, unless it also says that its rows are year classes."""
    reader = Reader(survey_table(widened(table), options), options, Findings())
    return None if by_year_class(reader) else stated_age(reader)


def _series_options(
    tables: Sequence[Table], about: dict[str, Any], draft: _Draft
) -> dict[str, Any]:
    """An age alone never moves recruits."""
    given, age = draft.options, about.get("recruit_age")
    values: dict[str, Any] = {"form": "stock-recruit"}
    if given.lag is not None or given.recruit_age is not None:
        age = None
    if age is not None and (age.is_integer() or given.rows == "calendar-years"):
        values["recruit_age"] = age
    if given.rows or given.lag is not None:
        return values
    table = tables[0].read()
    stated = None if table.name in draft.ageless else _dated_age(table, given)
    if stated is None and not any("age" in key_of(cell) for row in table.rows[:10] for cell in row):
        draft.ageless |= {table.name} & draft.series
    if stated and any(_STANDARD_GRAPHS & set(map(key_of, r)) for r in table.rows[:10]):
        return values | {"rows": "calendar-years"}
    if stated or (age and draft.asks):
        raise WhichRows(
            "Do the recruits already stand in their spawning year (--rows year-classes), or in "
            "the year in which they are counted (--rows calendar-years)?"
        )
    draft.unshifted += bool(age)
    return values | ({"rows": "year-classes"} if age else {})


def _imported(
    tables: Sequence[Table], about: dict[str, Any], draft: _Draft, task: Task
) -> Imported:
    given = {key: getattr(draft.options, key) for key in draft.options.given}
    file = tables[0].name if len(tables) == 1 and tables[0].stock else None
    if file not in draft.series:  # finding a form takes most of the time, so it is done once
        reading = arrange(tables, draft.options, task)
        if reading.form != "stock-recruit":
            fbar = {"fbar": about["fbar"]} if "fbar" in about else {}
            return interpret_reading(reading, ImportOptions.parse(given | fbar), task, fit=False)
        draft.series |= {file} if file else set()
    options = ImportOptions.parse(given | _series_options(tables, about, draft))
    return interpret_reading(arrange(tables, options, task), options, task, fit=False)


def _add_unit(unit: Unit, draft: _Draft, task: Task) -> None:
    about = draft.listing.about(unit.name)
    imported = _imported(unit.tables(), about, draft, task)
    if imported.scenario is None:
        raise InputError(" ".join(imported.warnings) or "it makes no model")
    draft.used |= set(draft.options.given) - imported.idle.keys()
    stock = imported.scenario.model_copy(update={"name": unit.name[:200], "imports": ()})
    warnings = (without_flags(w)[:2000] for w in imported.warnings if _NO_LIFE_TABLE not in w)
    draft.add(_member(stock, about, unfitted=True, warnings=tuple(warnings)))


def listing_for(found: Found, table: Path | None, group: str | None) -> Listing:
    """Without a table given, one that lies with the data serves if it has anything to give."""
    if table:
        return read_listing(gather([table])[0], group)
    listings = (read_listing(each, group) for each in found.lists)
    listing = next((each for each in listings if each.headings), Listing())
    if group and not listing.name:
        raise InputError("--group needs a table of stocks (--stocks)")
    return listing


def survey_of_found(
    name: str, found: Found, listing: Listing, options: ImportOptions, task: Task, ask: bool = False
) -> SurveyScenario:
    """With `ask`, listed recruit ages raise WhichRows, and otherwise they bring a warning."""
    if len(found.units) > MAX_STOCKS:
        raise InputError(f"{name}: holds {len(found.units):,} stocks; the limit is {MAX_STOCKS:,}")
    draft = _Draft(options, listing, ask)
    for done, unit in enumerate(found.units):
        task.progress(done / len(found.units), f"Reading {unit.name}")
        try:
            _add_unit(unit, draft, task.quiet())
        except (Cancelled, WhichRows):
            raise
        except InputError as error:
            draft.skip(unit.name, str(error))
        except Exception as error:  # one bad stock stops nothing
            draft.skip(unit.name, f"reading it failed unexpectedly ({error!r})")
    if not draft.members:
        reasons = (f"{each.name}: {each.reason}" for each in draft.skipped[:5])
        raise InputError("\n".join([f"{name}: holds no stock that can be read.", *reasons]))
    if idle := [key for key in options.given if key not in draft.used]:
        raise InputError(f"{flag_of(idle[0])} applies to none of these stocks")
    return draft.finished(name)


def survey_of_scenarios(
    name: str, scenarios: Sequence[BaseScenario], listing: Listing
) -> SurveyScenario:
    draft = _Draft(listing=listing)
    for scenario in scenarios:
        try:
            if not isinstance(scenario, EvolutionScenario):
                raise InputError(f"it is a {scenario.kind} scenario, and no stock")
            about = listing.about(scenario.name)
            draft.add(_member(scenario.model_copy(update={"imports": ()}), about))
        except InputError as error:
            draft.skip(scenario.name, str(error))
    if not draft.members:
        raise InputError(f"{name}: holds no evolution scenario to survey")
    return draft.finished(name)


def survey_of(
    source: Sequence[Path] | Sequence[BaseScenario],
    table: Path | None,
    group: str | None,
    options: ImportOptions,
    task: Task,
) -> SurveyScenario:
    """A project that holds a survey gives that, and any other its scenarios."""
    paths = [each for each in source if isinstance(each, Path)]
    name = paths[0].resolve().stem if len(paths) == 1 else "Survey"
    if paths and len(paths) < len(source):
        raise InputError("a survey takes files or scenarios, but not both at once")
    if paths and not all(path.suffix.lower() in SUFFIXES for path in paths):
        found = find_stocks(paths, options, task.part(0, 0.2))
        listing = listing_for(found, table, group)
        return survey_of_found(name, found, listing, options, task.part(0.2, 1))
    if options.given:
        raise InputError(f"{flag_of(options.given[0])} applies to tables, and not to a project")
    scenarios = [each for each in source if isinstance(each, BaseScenario)]
    scenarios += [each for path in paths for each in load_project(path).scenarios]
    if saved := next((each for each in scenarios if isinstance(each, SurveyScenario)), None):
        if table or group:
            raise InputError("--stocks and --group apply to a new survey, and this one is saved")
        return saved
    return survey_of_scenarios(name, scenarios, listing_for(Found(), table, group))
