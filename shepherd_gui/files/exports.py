"""Exports from scenarios to files. A failed one leaves an existing file as it was."""

from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.overlay import overlaid
from shepherd_gui.figures.spec import Row
from shepherd_gui.files.disk import naming, replacing
from shepherd_gui.files.numbers import write_csv, write_xlsx
from shepherd_gui.model.base import BaseScenario, did_you_mean
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.comparison import check_count
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES, Page, main_page, reported_pages
from shepherd_gui.studies.report.blocks import Block, Plots, text_of
from shepherd_gui.studies.report.document import Chapter, report_blocks
from shepherd_gui.studies.sheet import Sheet

PICTURE_TYPES = {".pdf": "PDF", ".svg": "SVG", ".png": "PNG"}
FILM_TYPES = {".gif": "Animated GIF"}
REPORT_TYPES = {".pdf": "PDF", ".docx": "Word document", ".html": "Web page"}
NUMBER_TYPES = {".xlsx": "Excel workbook", ".csv": "CSV"}


def sheets_of(work: list[tuple[BaseScenario, Page]], task: Task, memo: Memo) -> list[Sheet]:
    silent, sheets = task.unwatched(), []
    for done, (scenario, page) in enumerate(work):
        part = silent.part(done / len(work), (done + 1) / len(work))
        with naming(f'"{scenario.name}"'):
            sheets.append(page.study.compute(scenario, part, memo))
    return sheets


def named_page(scenario: BaseScenario, title: str | None) -> Page:
    pages = {page.title.lower(): page for page in PAGES[scenario.kind]}
    if title and title.lower() not in pages:
        raise InputError(f'"{scenario.name}" has no page "{title}"; {did_you_mean(title, pages)}')
    return pages[title.lower()] if title else main_page(scenario.kind)


def figure_rows(
    scenarios: Sequence[BaseScenario],
    page: str | None,
    plot: str | None,
    task: Task,
    memo: Memo,
    overlay: bool = False,
) -> list[Row]:
    """One row for each scenario: the figures of a page (by default the first), or one of them."""
    check_count(len(scenarios) * overlay)
    sheets = sheets_of(
        [(scenario, named_page(scenario, page)) for scenario in scenarios], task, memo
    )
    rows = []
    for scenario, sheet in zip(scenarios, sheets, strict=True):
        every = (*sheet.figures, *sheet.extras)
        keyed = [table for table in sheet.all_tables if table.key]
        figures = tuple(f for f in every if f.key == plot) if plot else sheet.figures
        tables = tuple(table for table in keyed if plot in (None, table.key))
        if not sheet.figures:
            raise InputError(f'"{scenario.name}" has nothing to draw: {sheet.headline}')
        if plot and not (figures or tables):
            keys = [*(figure.key for figure in every), *(table.key for table in keyed)]
            raise InputError(f'"{scenario.name}" has no plot "{plot}"; {did_you_mean(plot, keys)}')
        rows.append(Row(scenario.name, figures, sheet.basis, tables, sheet.film))
    if not overlay:
        return rows
    if not overlaid(rows):
        raise InputError("Only plots of curves can be laid over each other.")
    bases = {row.basis for row in rows}
    each = "; ".join(f"{row.heading}: {row.basis}" for row in rows if row.basis)
    return [Row("", overlaid(rows), each if len(bases) > 1 else bases.pop())]


def export_rows(rows: Sequence[Row], setup: PageSetup, path: Path, task: Task) -> str:
    """The file's suffix chooses between the picture and its numbers. Returns any warning."""
    suffix = path.suffix.lower()
    if suffix in FILM_TYPES and not (len(rows) == 1 and rows[0].film):
        raise InputError("An animation is made of the Compete page, for one scenario at a time.")
    with replacing(path) as file:
        if suffix in FILM_TYPES:
            from shepherd_gui.files.film import write_gif

            write_gif(rows[0], setup, file, task)
        elif suffix in PICTURE_TYPES:
            from shepherd_gui.files.pictures import picture

            file.write(picture(rows, setup, suffix, task))
        else:
            (write_xlsx if suffix == ".xlsx" else write_csv)(rows, file, task)
        task.check()
    return print_warning(rows) if suffix in PICTURE_TYPES else ""


def print_warning(rows: Sequence[Row]) -> str:
    from shepherd_gui.figures.paper.plate import lettering_warning

    # A lone row is printed without its heading.
    printed = rows if len(rows) > 1 else [Row("", row.figures, row.basis) for row in rows]
    return lettering_warning("".join(row.text for row in printed))


def report_contents(
    title: str, scenarios: Sequence[BaseScenario], pages: Sequence[str], task: Task, memo: Memo
) -> list[Block]:
    """`pages` are titles. Without any, each scenario has the pages that its user has set up."""
    wanted = [page.lower() for page in pages]
    known = {page.title.lower() for scenario in scenarios for page in PAGES[scenario.kind]}
    if unknown := [page for page in wanted if page not in known]:
        raise InputError(f'There is no page "{unknown[0]}"; {did_you_mean(unknown[0], known)}')
    chapters: list[Chapter] = []
    for done, scenario in enumerate(scenarios):
        own = [page for page in PAGES[scenario.kind] if page.title.lower() in wanted]
        own = own if wanted else reported_pages(scenario)
        whole = task.unwatched().part(done / len(scenarios), (done + 1) / len(scenarios))
        chapters.append((scenario, []))
        for i, page in enumerate(own):
            try:
                sheet = page.study.compute(
                    scenario, whole.part(i / len(own), (i + 1) / len(own)), memo
                )
            except InputError as error:
                sheet = Sheet(f"Not computed: {error.in_words}")
            chapters[-1][1].append((page, sheet))
    return report_blocks(title, chapters)


def _write_report(
    suffix: str, title: str, blocks: Sequence[Block], file: BinaryIO, task: Task
) -> None:
    if suffix == ".docx":
        from shepherd_gui.files.report.word import write_docx

        write_docx(title, blocks, file, task)
    elif suffix == ".html":
        from shepherd_gui.files.report.html import report_html

        file.write(report_html(title, blocks, task).encode())
    else:
        from shepherd_gui.files.report.pdf import write_pdf

        write_pdf(title, blocks, file, task)


def export_report(
    title: str,
    scenarios: Sequence[BaseScenario],
    path: Path,
    task: Task,
    memo: Memo,
    pages: Sequence[str] = (),
) -> str:
    """The file's suffix chooses the form. Returns any warning."""
    from shepherd_gui.figures.paper.plate import lettering_warning

    suffix = path.suffix.lower()
    with replacing(path) as file:
        blocks = report_contents(title, scenarios, pages, task.part(0, 0.8), memo)
        _write_report(suffix, title, blocks, file, task.part(0.8, 1))
        task.check()
    if suffix in (".docx", ".html"):  # whose text is set by the reader's own program
        blocks = [Plots(block.figures, "") for block in blocks if isinstance(block, Plots)]
    return lettering_warning("".join(map(text_of, blocks)))
