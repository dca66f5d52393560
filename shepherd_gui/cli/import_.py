"""Read an assessment's folder or other field data, and make a stock of it."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import get_args

from shepherd_gui.cli import common
from shepherd_gui.files.project import SUFFIXES, save_project
from shepherd_gui.importing.arrange import arrange
from shepherd_gui.importing.assessment.roles import ROLES
from shepherd_gui.importing.findings import without_flags
from shepherd_gui.importing.interpret import interpret_reading
from shepherd_gui.importing.options import FORM_NAMES, ROLE_NAMES, ImportOptions
from shepherd_gui.importing.outcome import import_json, refusal, refuse_idle_options
from shepherd_gui.importing.sources import gather, listed_files
from shepherd_gui.model.field_data import CurveName
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import Project
from shepherd_gui.studies.inputs import inputs_text


def add_table_arguments(parser: ArgumentParser) -> None:
    common.add_json_argument(parser)
    parser.add_argument("--sheet", metavar="NAME", help="default: the first with numbers")
    parser.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help=". or , where the file leaves it open"
    )
    parser.add_argument(
        "--lag",
        type=int,
        metavar="YEARS",
        help="pair stock with the recruits of this many years later",
    )
    parser.add_argument("--recruit-age", type=int, metavar="AGE", help="the age of the first class")
    parser.add_argument(
        "--rows", choices=("calendar-years", "year-classes"), help="of a stock-recruit table"
    )
    parser.add_argument(
        "--only", metavar="GROUP", help="use only the rows of one group, such as a basin"
    )


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tables",
        nargs="+",
        type=Path,
        metavar="FOLDER_OR_FILES",
        help="one table, or the folder, files or workbook of one assessment",
    )
    parser.add_argument("--scenario", metavar="NAME", help="what to call it (default: its source)")
    parser.add_argument(
        "--fbar", metavar="2-4", help="the ages of F̄ (default: from a summary table)"
    )
    parser.add_argument(
        "--curve", type=str.lower, choices=get_args(CurveName), help="default: shepherd"
    )
    parser.add_argument(
        "--file",
        action="append",
        default=[],
        metavar="ROLE=NAME",
        help="roles: " + ", ".join(ROLES),
    )
    parser.add_argument(
        "--partial", action="store_true", help="go on with placeholders if a folder lacks a table"
    )
    parser.add_argument(
        "--natural-mortality", metavar="M", help="one value, or one for each age: 0.4,0.3,0.2"
    )
    parser.add_argument("--maturity", metavar="SHARES", help="one for each age: 0,0.5,1")
    parser.add_argument(
        "--last-year", type=int, metavar="Y", help="of data; later years are set aside"
    )
    add_table_arguments(parser)
    parser.add_argument("--out", type=Path, metavar="FILE", help="save the scenario as a project")
    parser.add_argument("--form", choices=FORM_NAMES, help="default: guessed")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADING",
        help="roles: " + ", ".join(ROLE_NAMES),
    )
    parser.add_argument("--census", choices=("before", "after"), help="breeding (default: before)")
    parser.add_argument("--corner", choices=("births", "staying"), help="a matrix's top left cell")
    parser.add_argument("--table", type=int, metavar="N", help="of several tables on one sheet")
    parser.add_argument(
        "--past-fishing", type=float, metavar="F", help="the F that the survival rates include"
    )
    parser.add_argument(
        "--plus-group", action=BooleanOptionalAction, help="whether the last age is one"
    )
    parser.add_argument(
        "--recent-years",
        type=int,
        metavar="N",
        help="years of an assessment to average (default: 5)",
    )
    parser.add_argument(
        "--adult-survival", type=float, metavar="S", help="for a stock-recruit series (default: 0)"
    )
    parser.add_argument(
        "--r", type=float, help="the growth rate (default: fitted, 1, or a placeholder)"
    )


def _pairs(texts: list[str], flag: str, form: str) -> list[list[str]]:
    if bad := [text for text in texts if "=" not in text]:
        raise InputError(f'{flag}: "{bad[0]}" must be {form}')
    return [text.split("=", 1) for text in texts]


def execute(options: Namespace) -> None:
    columns = _pairs(options.column, "--column", "ROLE=HEADING, such as survival=sx")
    files = _pairs(options.file, "--file", "ROLE=NAME, such as mortality=nm.dat")
    settings = common.from_flags(ImportOptions, options, columns=columns, files=files)
    with common.terminal_task() as task:
        reading = arrange(gather(options.tables, settings.sheet), settings, task)
        imported = interpret_reading(reading, settings, task)
        refuse_idle_options(settings, imported)
        result, scenario = import_json(reading, imported, task), imported.scenario
    if options.scenario is not None and scenario is None and not imported.is_empty:
        raise InputError("--scenario does not apply: the data make no scenario to name")
    if scenario and options.scenario is not None:
        with common.blaming_flags({("name",): "--scenario"}):
            scenario = scenario.changed({("name",): options.scenario})
    if options.out:
        if scenario is None:
            raise InputError(f"{options.tables[0]}: {refusal(reading, imported)}")
        sources = (path for _, path in listed_files(options.tables) if path.suffix not in SUFFIXES)
        common.refuse_to_overwrite(options.out, *options.tables, *sources)
        save_project(Project((scenario,)), options.out)
    if options.json:
        common.print_json(result)
    else:
        lasting = {caution["text"] for caution in result["cautions"]}
        warnings = [text for text in imported.warnings if without_flags(text) not in lasting]
        print(*imported.account, *common.doubts(result | {"warnings": warnings}), sep="\n")
        if scenario:
            print("\n" + "\n".join(inputs_text(scenario.model)))
    if imported.is_empty:
        raise InputError(f"{options.tables[0]}: nothing was imported")
