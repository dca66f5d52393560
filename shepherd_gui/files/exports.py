"""Exports from scenarios to files. A failed one leaves an existing file as it was."""

from collections.abc import Sequence
from pathlib import Path

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Row
from shepherd_gui.files.disk import naming, replacing
from shepherd_gui.files.numbers import write_csv, write_xlsx
from shepherd_gui.model.base import BaseScenario, did_you_mean
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES, Page, reported_pages
from shepherd_gui.studies.sheet import Sheet

PICTURE_TYPES = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
NUMBER_TYPES = {".xlsx": "Excel workbook", ".csv": "CSV"}


def _sheets(work: list[tuple[BaseScenario, Page]], task: Task, memo: Memo) -> list[Sheet]:
    silent, sheets = task.unwatched(), []
    for done, (scenario, page) in enumerate(work):
        part = silent.part(done / len(work), (done + 1) / len(work))
        with naming(f'"{scenario.name}"'):
            sheets.append(page.study.compute(scenario, part, memo))
    return sheets


def _page(scenario: BaseScenario, title: str | None) -> Page:
    pages = {page.title.lower(): page for page in PAGES[scenario.kind]}
    if title and title.lower() not in pages:
        raise InputError(f'"{scenario.name}" has no page "{title}"; {did_you_mean(title, pages)}')
    return pages[title.lower()] if title else PAGES[scenario.kind][0]


def figure_rows(
    scenarios: Sequence[BaseScenario], page: str | None, plot: str | None, task: Task, memo: Memo
) -> list[Row]:
    """One row for each scenario: the figures of a page (by default the first), or one of them."""
    sheets = _sheets([(scenario, _page(scenario, page)) for scenario in scenarios], task, memo)
    rows = []
    for scenario, sheet in zip(scenarios, sheets, strict=True):
        every = (*sheet.figures, *sheet.extras)
        figures = tuple(f for f in every if f.key == plot) if plot else sheet.figures
        if not sheet.figures:
            raise InputError(f'"{scenario.name}" has nothing to draw: {sheet.headline}')
        if plot and not figures:
            keys = (figure.key for figure in every)
            raise InputError(f'"{scenario.name}" has no plot "{plot}"; {did_you_mean(plot, keys)}')
        rows.append(Row(scenario.name, figures))
    return rows


def export_rows(rows: Sequence[Row], setup: PageSetup, path: Path, task: Task) -> None:
    """The file's suffix chooses between the picture and its numbers."""
    suffix = path.suffix.lower()
    with replacing(path) as file:
        if suffix in PICTURE_TYPES:
            from shepherd_gui.files.pictures import picture

            file.write(picture(rows, setup, suffix, task))
        else:
            (write_xlsx if suffix == ".xlsx" else write_csv)(rows, file, task)
        task.check()


def export_report(
    title: str, scenarios: Sequence[BaseScenario], path: Path, task: Task, memo: Memo
) -> None:
    from shepherd_gui.files.report import write_report

    with replacing(path) as file:
        work = [(scenario, page) for scenario in scenarios for page in reported_pages(scenario)]
        sheets = iter(_sheets(work, task.part(0, 0.8), memo))
        chapters = [(s, [(page, next(sheets)) for page in reported_pages(s)]) for s in scenarios]
        write_report(title, chapters, file, task.part(0.8, 1))
        task.check()
