"""Read field data, and derive a life table from it."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path
from typing import Any

from shepherd_gui.cli import common
from shepherd_gui.files.importing.interpret import interpret
from shepherd_gui.files.importing.options import FORM_NAMES, ROLE_NAMES, ImportOptions
from shepherd_gui.files.importing.tables import read_table
from shepherd_gui.files.project import save_project
from shepherd_gui.model.population import Population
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
    parser.add_argument(
        "--only", metavar="GROUP", help="use only the rows of one group, such as a basin"
    )


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "tables",
        nargs="+",
        type=Path,
        metavar="TABLE",
        help="one table, or the files of one assessment",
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
    parser.add_argument("--recruit-age", type=int, metavar="AGE", help="the age of the first class")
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


def _life_table(model: Population) -> dict[str, Any]:
    """One value for each class, with survival counted on the way into it."""
    survival = [model.newborn_survival, *model.survival][: model.classes]
    return {
        "survival": survival,
        "fecundity": model.fecundity,
        "plus_group_survival": model.plus_group_survival,
    }


def execute(options: Namespace) -> None:
    if bad := [text for text in options.column if "=" not in text]:
        raise InputError(f'--column: "{bad[0]}" must be ROLE=HEADING, such as survival=sx')
    columns = [text.split("=", 1) for text in options.column]
    settings = common.from_flags(ImportOptions, options, columns=columns)
    with common.terminal_task(needs_kernels=False) as task:
        imported = interpret(
            [read_table(path, settings.sheet) for path in options.tables], settings, task
        )
    scenario = imported.scenario
    if options.out:
        if scenario is None:
            raise InputError(
                " ".join([f"{options.tables[0]}: makes no model to save.", *imported.warnings])
            )
        common.refuse_to_overwrite(options.out, *options.tables)
        save_project(Project((scenario,)), options.out)
    if options.json:
        model = scenario.model if scenario else None
        common.print_json(
            {
                "form": imported.form,
                "account": imported.account,
                "warnings": imported.warnings,
                "life_table": _life_table(model) if model else None,
                "model": model.model_dump(mode="json", exclude_none=True) if model else None,
                **imported.data,
            }
        )
        return
    print(*imported.account, *(f"Warning: {warning}" for warning in imported.warnings), sep="\n")
    if scenario:
        print("\n" + "\n".join(inputs_text(scenario.model)))
