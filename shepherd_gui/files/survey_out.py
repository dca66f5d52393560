"""Everything that a survey can be written as, by the file's suffix."""

from dataclasses import replace
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Row
from shepherd_gui.files.disk import check_writable
from shepherd_gui.files.exports import NUMBER_TYPES, REPORT_TYPES, export_report, export_rows
from shepherd_gui.files.project import save_project
from shepherd_gui.model.evidence.survey import SurveyScenario
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.model.project import Project
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.sheet import Sheet

_SUFFIXES = *NUMBER_TYPES, *REPORT_TYPES, ".svg", ".png", ".shepherd"


def check_target(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path} must end in {', '.join(_SUFFIXES)}")
    check_writable(path)


def write_survey(survey: SurveyScenario, sheet: Sheet, path: Path, task: Task, memo: Memo) -> str:
    """Returns any warning."""
    suffix = path.suffix.lower()
    if suffix == ".shepherd":
        save_project(Project((survey,)), path)
        return ""
    if suffix in REPORT_TYPES:
        return export_report(survey.name, [survey], path, task, memo)
    row = Row(survey.name, (), "", sheet.all_tables)
    if suffix not in NUMBER_TYPES:
        row = replace(row, figures=sheet.figures, basis=sheet.basis)
    return export_rows([row], PageSetup(), path, task)
