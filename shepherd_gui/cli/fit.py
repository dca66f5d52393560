"""Fit a stock-recruit curve."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import get_args

from shepherd_gui.cli import common
from shepherd_gui.cli.import_ import add_table_arguments
from shepherd_gui.files.disk import naming
from shepherd_gui.files.importing.findings import Findings
from shepherd_gui.files.importing.forms.reader import Reader
from shepherd_gui.files.importing.forms.series import stock_recruit_pairs
from shepherd_gui.files.importing.forms.survey import survey_table
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.tables.table import read_table
from shepherd_gui.files.project import SUFFIXES
from shepherd_gui.model.field_data import CurveName, StockRecruit
from shepherd_gui.model.problems import InputError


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


def _data(options: Namespace, findings: Findings) -> StockRecruit:
    if options.file.suffix.lower() in SUFFIXES:
        scenario = common.evolution_scenario(options)
        if scenario.stock_recruit is None:
            raise InputError(f'{options.file}: "{scenario.name}" has no stock-recruit data')
        return scenario.stock_recruit
    columns = [(role, name) for role in ("stock", "recruits") if (name := getattr(options, role))]
    settings = common.from_flags(ImportOptions, options, columns=columns)
    table = read_table(options.file, settings.sheet)
    with naming(options.file):
        return stock_recruit_pairs(Reader(survey_table(table, settings), settings, findings))


def execute(options: Namespace) -> None:
    findings = Findings()
    data = _data(options, findings)
    with common.terminal_task(needs_kernels=False) as task:
        from shepherd_gui.engine.fishery.fits import fit
        from shepherd_gui.studies.stock.cautions import bound_cautions
        from shepherd_gui.studies.stock.fit_wording import fit_json, fit_text, fit_warnings

        result = fit(options.curve, data, task, options.bounded)
    warnings, cautions = findings.warnings + fit_warnings(result), bound_cautions(result)
    if options.json:
        said = {
            "warnings": warnings,
            "account": findings.account,
            "cautions": list(map(vars, cautions)),
        }
        common.print_json({**fit_json(result), **said})
    else:
        warnings += [caution.text for caution in cautions]
        print(*findings.account, fit_text(result), *(f"Warning: {w}" for w in warnings), sep="\n")
