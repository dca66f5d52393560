"""Has the stock changed? Drift, a step in its curve, and drivers."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.cli.import_ import add_table_arguments
from shepherd_gui.files.disk import naming
from shepherd_gui.files.project import SUFFIXES
from shepherd_gui.importing.as_stock import stock_from, with_drivers
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.problems import InputError, KeyPath
from shepherd_gui.studies.scripted import change_answer

_SETTINGS = "driver", "driver_lag", "level", "draws", "seed"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE_OR_TABLE", help="a project, a table or an assessment"
    )
    parser.add_argument("--scenario", metavar="NAME", help="of a project (default: the first)")
    parser.add_argument("--stock", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument("--recruits", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument(
        "--driver", action="append", metavar="COL", help="a yearly series to try; may be repeated"
    )
    parser.add_argument(
        "--driver-table", type=Path, metavar="TABLE", help="years and drivers, if they stand apart"
    )
    parser.add_argument(
        "--driver-lag",
        action="append",
        type=int,
        metavar="N",
        help="years before spawning (default: 0); may be repeated",
    )
    parser.add_argument("--level", type=float, metavar="Z", help="of the driver, as a what-if")
    parser.add_argument("--draws", type=int, metavar="N", help="default: 999")
    parser.add_argument("--seed", type=int, metavar="N", help="default: 0")
    add_table_arguments(parser)


def execute(options: Namespace) -> None:
    columns = [(role, name) for role in ("stock", "recruits") if (name := getattr(options, role))]
    settings = common.from_flags(ImportOptions, options, columns=columns)
    is_project = options.file.suffix.lower() in SUFFIXES
    if options.scenario is not None and not is_project:
        raise InputError("--scenario applies to a project; --only picks a stock from a table")
    source = common.evolution_scenario(options) if is_project else options.file
    flags: dict[KeyPath, str] = {("change", key): f"--{key.replace('_', '-')}" for key in _SETTINGS}
    with common.terminal_task() as task:
        scenario, warnings = stock_from(source, settings, task)
        if options.driver_table:
            scenario = with_drivers(scenario, options.driver_table, task)
        with naming(options.file), common.blaming_flags(flags):
            sheet = change_answer(scenario, {k: getattr(options, k) for k in _SETTINGS}, task)
    if options.json:
        common.print_json({"name": scenario.name, **sheet.json, "warnings": warnings})
    else:
        print(scenario.name, sheet.as_text(), *(f"Warning: {text}" for text in warnings), sep="\n")
