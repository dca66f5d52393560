"""A report's contents, in order: summary, scenarios, comparison, methods and references."""

import datetime
import platform
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shepherd_gui import __version__
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.figures.overlay import MOST_COMPARED
from shepherd_gui.figures.spec import Figure, Table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.studies.comparison import compared
from shepherd_gui.studies.meanings import headline_terms, meaning
from shepherd_gui.studies.pages import Page
from shepherd_gui.studies.report.blocks import Block, Plots, Words
from shepherd_gui.studies.report.inputs import input_tables
from shepherd_gui.studies.report.methods import METHODS, references, settings
from shepherd_gui.studies.sheet import Sheet

Chapter = tuple[BaseScenario, list[tuple[Page, Sheet]]]
_FACT_TITLES = {
    "reference": "Reference points",
    "risk": "Risk",
    "advice": "The chain of reference points",
    "sweep": "Thresholds",
}
_MOUSE_WORDS = ("Click ", "Tick ", "Press ", "Switch on", "enter one")  # no use on paper


def _plots(figures: Sequence[Figure], subject: str) -> Iterator[Plots]:
    if drawn := tuple(figure for figure in figures if not figure.message):
        parts = [
            f"({chr(ord('a') + i)}) " * (len(drawn) > 1) + f"{figure.title}. {figure.caption}"
            for i, figure in enumerate(drawn)
        ]
        yield Plots(drawn, " ".join([f"{subject}.", *parts]))


def _on_paper(notes: Sequence[str]) -> Iterator[Words]:
    for note in notes:
        kept = [s for s in note.split(". ") if not any(word in s for word in _MOUSE_WORDS)]
        if kept:
            yield Words(". ".join(kept).removesuffix(".") + ".")


def _summary(chapters: Sequence[Chapter]) -> Iterator[Block]:
    yield Words("Summary", "chapter")
    for scenario, sheets in chapters:
        yield Words(scenario.name, "section")
        yield from (Words(f"{page.title}: {sheet.headline}") for page, sheet in sheets)
        bases = (sheet.basis for _, sheet in sheets if "basis" in sheet.summary and sheet.basis)
        yield from (Words(f"Basis: {basis}.", "small") for basis in dict.fromkeys(bases))
        cautions = dict.fromkeys(c.text for _, sheet in sheets for c in sheet.cautions)
        yield from (Words(f"Caution: {text}", "caution") for text in cautions)
    every = Sheet(" ".join(sheet.headline for _, sheets in chapters for _, sheet in sheets))
    if terms := headline_terms(every):
        yield Words(terms, "small")


def _chapter(scenario: BaseScenario, sheets: list[tuple[Page, Sheet]]) -> Iterator[Block]:
    yield Words(scenario.name, "chapter")
    if scenario.description:
        yield Words(scenario.description, "own")
    yield from input_tables(scenario)
    yield from [sheet.basis_table for _, sheet in sheets if sheet.basis_table][:1]
    for page, sheet in sheets:
        yield Words(page.title, "section")
        yield Words(sheet.headline, "lead")
        yield from [Words(f"Basis: {sheet.basis}.", "small")] * bool(sheet.basis)
        yield from _on_paper(sheet.notes)
        if sheet.facts:
            rows = tuple((name, value, meaning(name)) for name, value in sheet.facts)
            width = 3 if any(row[2] for row in rows) else 2
            title = _FACT_TITLES.get(page.key, f"The figures of the {page.title.lower()} answer")
            headings = ("Quantity", "Value", "Meaning")[:width]
            yield Table(title, headings, tuple(row[:width] for row in rows))
        yield from sheet.all_tables
        insets = [figure for figure in sheet.extras if figure.key == "recruitment"]
        yield from _plots([*sheet.figures, *insets], scenario.name)


def _comparisons(chapters: Sequence[Chapter]) -> Iterator[Block]:
    by_page: dict[Page, list[tuple[str, Sheet]]] = {}
    for scenario, sheets in chapters:
        for page, sheet in sheets:
            by_page.setdefault(page, []).append((scenario.name, sheet))
    shared = {page: sheets for page, sheets in by_page.items() if 1 < len(sheets) <= MOST_COMPARED}
    if shared:
        yield Words("The scenarios compared", "chapter")
    for page, named in shared.items():
        sheet = compared(page.title, named)
        yield from (replace(table, rows=table.rows[1:] or table.rows) for table in sheet.tables)
        plain = [replace(figure, caption="") for figure in sheet.figures]
        yield from _plots(plain, f"{page.title}, with one curve for each scenario")


def _methods(chapters: Sequence[Chapter]) -> Iterator[Block]:
    used = {page.key for _, sheets in chapters for page, _ in sheets}
    if used - {"harvest", "commons"}:
        used.add("strategy")
    methods = " ".join(text for key, text in METHODS.items() if key in used)
    yield Words("Methods", "chapter")
    yield Words(methods)
    for scenario, sheets in chapters:
        if text := settings(scenario, {page.key: sheet for page, sheet in sheets}):
            yield Words(f"{scenario.name}: {text}", "own")
    yield Words(
        f"Computed with Shepherd {__version__}, using {library_versions()} on {platform.system()} "
        f"{platform.machine()}. Inputs are printed to six digits; the project file holds them in "
        "full. In chaos another processor can change the last digits of a result."
    )
    yield Words("References", "chapter")
    yield from map(Words, references(methods))


def report_blocks(title: str, chapters: Sequence[Chapter]) -> list[Block]:
    blocks: list[Block] = [
        Words(title, "title"),
        Words(f"Shepherd {__version__} report, {datetime.date.today().isoformat()}", "small"),
        *_summary(chapters),
        *(block for chapter in chapters for block in _chapter(*chapter)),
        *_comparisons(chapters),
        *_methods(chapters),
    ]
    tables = figures = 0
    for i, block in enumerate(blocks):
        if isinstance(block, Table):
            tables += 1
            blocks[i] = replace(block, title=f"Table {tables}. {block.title}.")
        elif isinstance(block, Plots):
            figures += 1
            blocks[i] = replace(block, caption=f"Figure {figures}. {block.caption}")
    return blocks
