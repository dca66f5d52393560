"""Export figures, their numbers, or a report."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.files.disk import check_writable
from shepherd_gui.files.exports import (
    FILM_TYPES,
    NUMBER_TYPES,
    PICTURE_TYPES,
    REPORT_TYPES,
    export_report,
    export_rows,
    figure_rows,
)
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.memo import Memo


def add_arguments(parser: ArgumentParser) -> None:
    common.add_project_arguments(parser, "all, as stacked rows")
    parser.add_argument(
        "--out",
        type=Path,
        required=True,
        help=".pdf, .svg or .png; .csv or .xlsx for the numbers; .gif for the compete page",
    )
    parser.add_argument(
        "--report", action="store_true", help="write the report, as .pdf, .docx or .html"
    )
    parser.add_argument(
        "--overlay", action="store_true", help="lay the scenarios' curves over each other"
    )
    parser.add_argument(
        "--page",
        metavar="NAME",
        help="such as strategy (default), yield, advice or sweep; a report takes a list",
    )
    parser.add_argument(
        "--plot",
        metavar="NAME",
        help="one plot of the page, such as pip, or a table such as options",
    )
    parser.add_argument(
        "--width-mm", type=float, metavar="MM", help="default: 175, two columns; one is 85"
    )
    parser.add_argument("--height-mm", type=float, metavar="MM", help="default: to suit")
    parser.add_argument("--dpi", type=int, help="default: 300")
    parser.add_argument("--font-size", type=float, metavar="PT", help="default: 7")
    parser.add_argument("--greyscale", "--grayscale", action="store_true")
    parser.add_argument(
        "--no-letters", dest="letters", action="store_false", help="leave out (a), (b), …"
    )
    parser.add_argument(
        "--no-basis", dest="basis", action="store_false", help="leave out the line that states it"
    )


def execute(options: Namespace) -> None:
    scenarios, setup = common.chosen_scenarios(options), common.from_flags(PageSetup, options)
    suffixes = [*REPORT_TYPES] if options.report else [*PICTURE_TYPES, *NUMBER_TYPES, *FILM_TYPES]
    if (suffix := options.out.suffix.lower()) not in suffixes:
        hint = f"; add --report for {suffix}" * (suffix in REPORT_TYPES)
        raise InputError(f"--out: {options.out} must end in {', '.join(suffixes)}{hint}")
    common.refuse_to_overwrite(options.out, options.file)
    check_writable(options.out)
    with common.terminal_task() as task:
        if options.report:
            pages = options.page.replace(",", " ").split() if options.page else []
            warning = export_report(options.file.stem, scenarios, options.out, task, Memo(), pages)
        else:
            rows = figure_rows(scenarios, options.page, options.plot, task, Memo(), options.overlay)
            warning = export_rows(rows, setup, options.out, task)
    if warning:
        print(warning, file=sys.stderr)
