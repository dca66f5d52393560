"""Fit, test and advise on many stocks at once."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from shepherd_gui.cli import common
from shepherd_gui.files.exports import NUMBER_TYPES
from shepherd_gui.files.survey_out import check_target, write_survey
from shepherd_gui.importing.many.build import survey_of
from shepherd_gui.importing.options import ImportOptions
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.survey.helpers import helpers


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "source",
        type=Path,
        nargs="+",
        metavar="SOURCE",
        help="a table with a column of stocks, a folder of assessments, R data or a project",
    )
    parser.add_argument(
        "--stocks", type=Path, metavar="TABLE", help="names, groups, ages and limits by stock"
    )
    parser.add_argument("--group", metavar="COL", help="the column of that table to group by")
    parser.add_argument(
        "--rows",
        choices=("year-classes", "calendar-years"),
        help="whether recruits stand in their spawning year, or in the year they are counted",
    )
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook")
    parser.add_argument("--decimal", choices=(".", ","), help="default: guessed")
    parser.add_argument("--draws", type=int, metavar="N", help="default: 999")
    parser.add_argument("--seed", type=int, metavar="N", help="default: 0")
    parser.add_argument(
        "--out",
        type=Path,
        action="append",
        default=[],
        help=".xlsx or .csv; a report as .pdf, .docx or .html; .png or .svg; or a .shepherd "
        "project; may be repeated",
    )
    common.add_json_argument(parser)


def execute(options: Namespace) -> None:
    settings = common.from_flags(ImportOptions, options)
    given = {
        key: value for key in ("draws", "seed") if (value := getattr(options, key)) is not None
    }
    common.from_flags(SurveyScenario, Namespace(**given), name="Survey")
    for path in options.out:
        inputs = filter(None, [*options.source, options.stocks])
        common.refuse_to_overwrite(path, *filter(Path.exists, inputs))
        check_target(path)
    memo, stopped, warnings = Memo(), False, []
    with common.terminal_task() as task, helpers(task.threads):
        reading = task.part(0, 0.1)
        survey = survey_of(options.source, options.stocks, options.group, settings, reading)
        survey = survey.changed({(key,): value for key, value in given.items()})
        from shepherd_gui.studies.survey.page import answer, so_far

        try:
            sheet = answer(survey, task.part(0.1, 1), memo)
        except KeyboardInterrupt:
            sheet, stopped = so_far(survey, memo), True
        for path in options.out:
            if not stopped or path.suffix.lower() in (*NUMBER_TYPES, ".shepherd"):
                warnings.append(write_survey(survey, sheet, path, task.quiet(), memo))
    print(*filter(None, warnings), sep="\n", end="\n" * any(warnings), file=sys.stderr)
    common.print_sheet(survey, sheet, options)
    if stopped:
        raise KeyboardInterrupt
