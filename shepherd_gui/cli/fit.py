"""Fit a stock-recruit curve."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.cli.import_ import add_table_arguments
from shepherd_gui.files.disk import naming
from shepherd_gui.files.importing.options import ImportOptions
from shepherd_gui.files.importing.reader import Findings, Reader
from shepherd_gui.files.importing.series import stock_recruit_pairs
from shepherd_gui.files.importing.survey import survey_table
from shepherd_gui.files.importing.tables import read_table


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("table", type=Path, metavar="TABLE")
    parser.add_argument("--stock", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument("--recruits", metavar="COL", help="its heading (default: guessed)")
    parser.add_argument(
        "--curve",
        type=str.lower,
        choices=("shepherd", "beverton-holt", "ricker"),
        default="shepherd",
    )
    add_table_arguments(parser)


def execute(options: Namespace) -> None:
    columns = [(role, name) for role in ("stock", "recruits") if (name := getattr(options, role))]
    settings, findings = common.from_flags(ImportOptions, options, columns=columns), Findings()
    table = read_table(options.table, settings.sheet)
    with naming(options.table):
        data = stock_recruit_pairs(Reader(survey_table(table, settings), settings, findings))
    with common.terminal_task(needs_kernels=False) as task:
        from shepherd_gui.engine.fits import fit
        from shepherd_gui.studies.fits import fit_json, fit_text, fit_warnings

        result = fit(options.curve, data, task)
    warnings = findings.warnings + fit_warnings(result)
    if options.json:
        common.print_json({**fit_json(result), "warnings": warnings, "account": findings.account})
    else:
        print(*findings.account, fit_text(result), *(f"Warning: {w}" for w in warnings), sep="\n")
