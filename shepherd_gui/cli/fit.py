"""Fit a stock-recruit curve."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from shepherd_gui.cli import common
from shepherd_gui.cli.import_ import add_table_arguments
from shepherd_gui.files.project import SUFFIXES
from shepherd_gui.importing.fitting import fit_source
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.field_data import CurveName


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="TABLE", help="or a project with such data")
    parser.add_argument("--scenario", metavar="NAME", help="of a project (default: the first)")
    parser.add_argument("--stock", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument("--recruits", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument(
        "--curve",
        type=str.lower,
        choices=get_args(CurveName),
        default="shepherd",
    )
    parser.add_argument(
        "--bounded",
        action="store_true",
        help="keep K near the data and c from 1 to 10, as a model does",
    )
    add_table_arguments(parser)


def execute(options: Namespace) -> None:
    columns = [(role, name) for role in ("stock", "recruits") if (name := getattr(options, role))]
    settings = common.from_flags(ImportOptions, options, columns=columns)
    source = (
        common.evolution_scenario(options)
        if options.file.suffix.lower() in SUFFIXES
        else options.file
    )
    with common.terminal_task() as task:
        result = fit_source(source, settings, options.bounded, task)
    if options.json:
        common.print_json(result)
    else:
        print(*result["account"], result["answer"], *common.doubts(result), sep="\n")
