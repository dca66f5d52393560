"""Shepherd for scripts and notebooks. Everything in `__all__` keeps working in later releases.

A stock is the path of a project file (with `scenario` to pick one by name; by default the first),
or a scenario as the dict that a project file holds. Arguments left as None take the scenario's own
settings. Bad input raises InputError, with the message that a bad project file would get.
"""

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from shepherd_gui.engine.task import Task
from shepherd_gui.files import project as project_file
from shepherd_gui.files.disk import check_name, check_writable, naming
from shepherd_gui.files.examples import load_example
from shepherd_gui.files.exports import REPORT_TYPES, export_report, figure_rows
from shepherd_gui.files.survey_out import check_target, write_survey
from shepherd_gui.importing.arrange import arrange
from shepherd_gui.importing.as_stock import bare_stock, stock_from, with_drivers
from shepherd_gui.importing.fitting import fit_source
from shepherd_gui.importing.interpret import interpret_reading
from shepherd_gui.importing.many.build import survey_of
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.importing.outcome import import_json, refusal, refuse_idle_options
from shepherd_gui.importing.sources import gather
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.evolution import EvolutionScenario
from shepherd_gui.model.field_data import StockRecruit
from shepherd_gui.model.fishery.advice import AdviceSettings
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.model.project import parse_scenario, parse_scenarios
from shepherd_gui.results import Result, plain_data, result_of, table_of
from shepherd_gui.studies.evolution.settings import with_pip, with_sweep
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import main_page
from shepherd_gui.studies.scripted import change_answer, scripted_answer
from shepherd_gui.studies.sheet import Sheet
from shepherd_gui.studies.survey.helpers import helpers
from shepherd_gui.studies.survey.table import flat_columns

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = [
    "InputError",
    "Result",
    "advice",
    "change",
    "compete",
    "example",
    "figure",
    "fit",
    "forecast",
    "import_data",
    "load_project",
    "pip",
    "reference_points",
    "report",
    "risk",
    "save_project",
    "solve",
    "survey",
    "sweep",
]

_RANGE_KEYS = {"low": "from", "high": "to"}
_Path = str | os.PathLike[str]
_Stock = _Path | Mapping[str, Any]


def load_project(path: _Path) -> list[dict[str, Any]]:
    """The project's scenarios, as dicts that can be changed and passed back."""
    return [each.plain() for each in project_file.load_project(_path(path)).scenarios]


def example(name: str) -> list[dict[str, Any]]:
    """The scenarios of an example that ships with Shepherd, such as "sardine" or "herring"."""
    return [each.plain() for each in load_example(str(name)).scenarios]


def save_project(scenarios: Mapping[str, Any] | Sequence[Mapping[str, Any]], path: _Path) -> None:
    """Write one scenario or several. An existing file is replaced only by a complete one."""
    entries = plain_data([scenarios] if isinstance(scenarios, Mapping) else scenarios)
    project_file.save_project(parse_scenarios(entries), _path(path))


def import_data(source: _Path | Sequence[_Path], **options: Any) -> Result:
    """Read a table, or an assessment's folder or files. The stock is the result's `scenario`.

    Options are the flags of `shepherd import`, such as `fbar=(2, 5)`. `files` and `columns` map
    roles to names.
    """
    paths = [
        _path(each)
        for each in (source if isinstance(source, list | tuple) and source else [source])
    ]
    settings, task = _import_options(options), Task()
    reading = arrange(gather(paths, settings.sheet), settings, task)
    imported = interpret_reading(reading, settings, task)
    refuse_idle_options(settings, imported)
    if imported.is_empty:
        raise InputError(f"{paths[0]}: {refusal(reading, imported)}")
    scenario = imported.scenario.plain() if imported.scenario else None
    return result_of(import_json(reading, imported, task), scenario=scenario)


def fit(
    data: _Stock,
    curve: str = "shepherd",
    *,
    bounded: bool = False,
    scenario: str | None = None,
    **options: Any,
) -> Result:
    """Fit a table, a stock's own data, or a dict of `stock`, `recruits` and perhaps `years`."""
    settings = _import_options({**options, "curve": curve})
    return result_of(fit_source(_data_source(data, scenario), settings, bool(bounded), Task()))


def change(
    data: _Stock,
    *,
    driver: str | Sequence[str] | None = None,
    drivers: _Path | Mapping[str, Mapping[int, float]] | None = None,
    driver_lag: int | Sequence[int] | None = None,
    level: float | None = None,
    draws: int | None = None,
    seed: int | None = None,
    scenario: str | None = None,
    **options: Any,
) -> Result:
    """Drift, a step and a driver's effect, in any `data` that `fit` takes, with years.

    `driver` names the series to try. `drivers` brings new ones: a table, or values by name and
    year. `options` are those of `import_data`, and `stock` and `recruits` for headings.
    """
    named = {role: options.pop(role) for role in ("stock", "recruits") if role in options}
    source, task = _data_source(data, scenario), Task()
    if isinstance(source, StockRecruit):
        source = bare_stock(source)
    settings = _import_options({"columns": named, **options} if named else options)
    chosen, import_warnings = stock_from(source, settings, task)
    if drivers is not None:
        given = drivers if isinstance(drivers, Mapping) else _path(drivers)
        chosen = with_drivers(chosen, given, task)
    values = {"driver": driver, "driver_lag": driver_lag, "level": level, "draws": draws}
    sheet = change_answer(chosen, plain_data(values | {"seed": seed}), task)
    return result_of({"name": chosen.name, **sheet.json, "warnings": import_warnings})


def survey(
    source: _Stock | Sequence[_Stock],
    stocks: _Path | None = None,
    *,
    draws: int | None = None,
    seed: int | None = None,
    group: str | None = None,
    out: _Path | None = None,
    **options: Any,
) -> Result:
    """Many stocks at once. `pandas.DataFrame(result)` has a row for each.

    `source` is a path, or a list of paths or of scenarios. `stocks` is a table by stock, and
    `options` are those of `import_data`, such as `rows`.
    """
    given = source if isinstance(source, list | tuple) and source else [source]
    sources: Any = [_scenario(e, None) if isinstance(e, Mapping) else _path(e) for e in given]
    target, task, memo = None if out is None else _path(out), Task(), Memo()
    if target:
        check_target(target)
    table = None if stocks is None else _path(stocks)
    settings: dict[KeyPath, object] = {("draws",): draws, ("seed",): seed}
    with helpers(task.threads):
        chosen = survey_of(sources, table, group and str(group), _import_options(options), task)
        chosen = chosen.changed({k: plain_data(v) for k, v in settings.items() if v is not None})
        sheet = main_page(chosen.kind).study.answer(chosen, task, memo)
    if target and (warning := write_survey(chosen, sheet, target, task, memo)):
        warnings.warn(warning, stacklevel=2)
    return table_of(flat_columns(sheet.summary.get("stocks", [])), sheet.json)


def solve(stock: _Stock, *, scenario: str | None = None, all_strategies: bool = False) -> Result:
    """Selection now, and where evolution ends; or the answer of another kind of scenario."""
    chosen = _scenario(stock, scenario)
    if isinstance(chosen, EvolutionScenario):
        chosen = chosen.changed({("view",): {"all_strategies": all_strategies}})
    return _result(chosen, main_page(chosen.kind).study.answer(chosen, Task(), Memo()))


def compete(stock: _Stock, *, scenario: str | None = None, **settings: Any) -> Result:
    """Many strategies through time. `settings` are the project's `compete` keys, such as `start`.

    `low` and `high` stand for `from` and `to`. `policy` may map years to F, and `rivals` to u.
    """
    values = {_RANGE_KEYS.get(key, key): value for key, value in settings.items()}
    values |= _by_year(values, "policy", "F") | _by_year(values, "rivals", "strategy")
    return _scripted(_evolution(stock, scenario), "compete", _changes("compete", values), True)


def pip(
    stock: _Stock,
    view: str = "invasion",
    *,
    centre: float | None = None,
    half_width: float = 0.5,
    points: int = 101,
    full_run: bool = False,
    scenario: str | None = None,
) -> Result:
    """A pairwise invasibility plot: `invasion` or `competition`, as (mutants, residents) arrays."""
    chosen = with_pip(
        _evolution(stock, scenario), *plain_data([view, centre, half_width, points, full_run])
    )
    from shepherd_gui.files.pip_table import pip_arrays
    from shepherd_gui.studies.evolution.strategy import pip_grid

    return Result(pip_arrays(pip_grid(chosen, Task(), Memo()), chosen.model.K))


def sweep(
    stock: _Stock,
    parameter: str | None = None,
    low: float | None = None,
    high: float | None = None,
    *,
    points: int | None = None,
    held_strategy: float | None = None,
    basis: bool = False,
    scenario: str | None = None,
) -> Result:
    """The answer at each value of a parameter, and the thresholds between them."""
    values = {
        "parameter": parameter,
        "low": low,
        "high": high,
        "points": points,
        "held_strategy": held_strategy,
    }
    chosen = with_sweep(_evolution(stock, scenario), plain_data(values))
    from shepherd_gui.studies.evolution.sweep import answer, curve_answer

    return _result(chosen, (answer if basis else curve_answer)(chosen, Task(), Memo()))


def advice(stock: _Stock, *, scenario: str | None = None, **settings: Any) -> Result:
    """The chain of reference points, and next year's catch options.

    `settings` are the flags of `shepherd advice`, such as `b_lim`, `curves` and `yield_`.
    `options` is a list such as `[{"F": 0.26}, {"catch": 14467}]`.
    """
    sections = dict.fromkeys(AdviceSettings.model_fields, "advice")
    sections |= dict.fromkeys(("runs", "seed"), "risk")
    changes = {
        path: value
        for key, given in settings.items()
        for path, value in _changes(sections.get(key, "basis"), {key: given}).items()
    }
    return _scripted(_evolution(stock, scenario), "advice", changes, True)


def reference_points(
    stock: _Stock,
    *,
    spr: float | Sequence[float] | None = None,
    yield_: str | None = None,
    basis: bool = False,
    scenario: str | None = None,
) -> Result:
    """F_MSY and its kin at equilibrium, for the model and for each curve fitted to its data.

    Here and in `risk` and `forecast`, `yield_` may be "landings", and `basis` gives what the
    window shows.
    """
    percentages = plain_data(spr)
    percentages = [percentages] if isinstance(percentages, int | float) else percentages
    changes = _changes("reference", {"spr": percentages, "yield": yield_})
    return _scripted(_evolution(stock, scenario), "reference", changes, basis)


def risk(
    stock: _Stock,
    b_lim: float | None = None,
    *,
    basis: bool = False,
    scenario: str | None = None,
    **settings: Any,
) -> Result:
    """Long-run catch and risk against F. `settings` are the project's `risk` keys, such as `runs`.

    `low` and `high` stand for `from` and `to`.
    """
    values = {
        "b_lim": b_lim,
        **{_RANGE_KEYS.get(key, key): value for key, value in settings.items()},
    }
    return _scripted(_evolution(stock, scenario), "risk", _changes("risk", values), basis)


def forecast(
    stock: _Stock, *, basis: bool = False, scenario: str | None = None, **settings: Any
) -> Result:
    """Stock, catch and strategy by year. `settings` are the project's `forecast` keys.

    `policy` may also map years to F, as in `{0: 0.4, 20: 0}` or `{2030: 0}`.
    """
    settings |= _by_year(settings, "policy", "F")
    return _scripted(_evolution(stock, scenario), "forecast", _changes("forecast", settings), basis)


def figure(
    stock: _Stock,
    page: str | None = None,
    plot: str | None = None,
    *,
    scenario: str | None = None,
    **setup: Any,
) -> "Figure":
    """A page's plots, or one of them. `setup` takes `width_mm`, `font_size`, `greyscale`, …"""
    chosen, page_setup, task = (
        _scenario(stock, scenario),
        PageSetup.parse(plain_data(setup)),
        Task(),
    )
    rows = figure_rows([chosen], page and str(page), plot and str(plot), task, Memo())
    from shepherd_gui.files.pictures import canvas_of

    return canvas_of(rows, page_setup, task)


def report(
    stock: _Stock | Sequence[_Stock],
    path: _Path,
    *,
    title: str | None = None,
    pages: str | Sequence[str] | None = None,
    scenario: str | None = None,
) -> None:
    """Write the report of a project, a stock or a list of stocks, as .pdf, .docx or .html.

    `pages` are names such as "overview" and "advice"; by default, those that are set up.
    """
    target = _path(path)
    if target.suffix.lower() not in REPORT_TYPES:
        raise InputError(f"{target} must end in {', '.join(REPORT_TYPES)}")
    check_writable(target)
    scenarios: Sequence[BaseScenario]
    if isinstance(stock, list | tuple) and stock:
        scenarios = [_scenario(each, scenario) for each in stock]
    elif isinstance(stock, Mapping) or scenario is not None:
        scenarios = [_scenario(cast(_Stock, stock), scenario)]
    else:
        scenarios = project_file.load_project(_path(stock)).scenarios
    named = pages if isinstance(pages, list | tuple) else str(pages or "").replace(",", " ").split()
    heading = target.stem if title is None else str(title)
    if warning := export_report(heading, scenarios, target, Task(), Memo(), [*map(str, named)]):
        warnings.warn(warning, stacklevel=2)


def _path(value: object) -> Path:
    if not isinstance(value, str | os.PathLike) or "\0" in str(value):
        raise InputError(f"expected the path of a file, not {value!r:.60}")
    return check_name(Path(value))


def _import_options(options: dict[str, Any]) -> ImportOptions:
    pairs = {
        key: list(v.items())
        for key in ("files", "columns")
        if isinstance(v := options.get(key), Mapping)
    }
    return ImportOptions.parse(plain_data(options | pairs))


def _scenario(stock: _Stock, name: str | None) -> BaseScenario:
    if isinstance(stock, Result) and "scenario" in stock:
        stock = stock["scenario"] or {}
    if isinstance(stock, Mapping):
        return parse_scenario({"name": "Stock", **plain_data(stock)})
    project = project_file.load_project(_path(stock))
    with naming(stock):
        return project.scenarios[0] if name is None else project.named(str(name))


def _evolution(stock: _Stock, name: str | None) -> EvolutionScenario:
    chosen = _scenario(stock, name)
    if not isinstance(chosen, EvolutionScenario):
        raise InputError(
            f'"{chosen.name}" is a {chosen.kind} scenario, and this needs an evolution scenario'
        )
    return chosen


def _data_source(data: _Stock, name: str | None) -> Path | EvolutionScenario | StockRecruit:
    if hasattr(data, "columns") and hasattr(data, "to_dict"):  # a data frame
        data = data.to_dict("list")
    if isinstance(data, Mapping):
        is_stock = "model" in data or "scenario" in data
        return _evolution(data, name) if is_stock else StockRecruit.parse(plain_data(data))
    path = _path(data)
    return _evolution(path, name) if path.suffix.lower() in project_file.SUFFIXES else path


def _by_year(settings: Mapping[str, Any], key: str, name: str) -> dict[str, Any]:
    if not isinstance(given := settings.get(key), Mapping):
        return {}
    return {key: [{"year": year, name: value} for year, value in given.items()]}


def _changes(section: str, values: Mapping[str, object]) -> dict[KeyPath, object]:
    return {
        ("basis", "yield") if key in ("yield", "yield_") else (section, key): plain_data(value)
        for key, value in values.items()
        if value is not None
    }


def _scripted(
    scenario: EvolutionScenario, page_key: str, changes: Mapping[KeyPath, object], basis: bool
) -> Result:
    return _result(scenario, scripted_answer(scenario, page_key, changes, bool(basis), Task()))


def _result(scenario: BaseScenario, sheet: Sheet) -> Result:
    return result_of({"name": scenario.name, **sheet.json})
