"""A report's contents: each scenario in the order of its pages, a comparison, and methods."""

import datetime
import platform
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from shepherd_gui import __version__
from shepherd_gui.engine.compiler.versions import library_versions
from shepherd_gui.figures.overlay import MOST_COMPARED
from shepherd_gui.figures.spec import Figure, Table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.studies.comparison import compared, differing_inputs
from shepherd_gui.studies.meanings import caution_name, headline_terms, meaning
from shepherd_gui.studies.pages import PAGES, Page
from shepherd_gui.studies.report.blocks import GLANCE, Block, Plots, Words, text_of
from shepherd_gui.studies.report.inputs import input_tables
from shepherd_gui.studies.report.methods import METHODS, references, settings
from shepherd_gui.studies.sheet import Caution, Sheet

Chapter = tuple[BaseScenario, list[tuple[Page, Sheet]]]
_FACT_TITLES = {
    "overview": "Further figures",
    "data": "The data in brief",
    "reference": "Reference points",
    "risk": "Risk",
    "advice": "The chain of reference points",
    "sweep": "Thresholds",
}
_LETTERS_ACROSS = 100
_MOUSE_WORDS = ("Click ", "Tick ", "Press ", "Switch on", "enter one")  # no use on paper


def _plots(figures: Sequence[Figure], subject: str) -> Iterator[Plots]:
    if drawn := tuple(figure for figure in figures if not figure.message):
        parts = [
            f"({chr(ord('a') + i)}) " * (len(drawn) > 1) + f"{figure.title}. {figure.caption}"
            for i, figure in enumerate(drawn)
        ]
        yield Plots(drawn, " ".join(part.strip() for part in (f"{subject}.", *parts)))


def _on_paper(notes: Sequence[str]) -> Iterator[Words]:
    for note in notes:
        kept = [s for s in note.split(". ") if not any(word in s for word in _MOUSE_WORDS)]
        if kept:
            yield Words(". ".join(kept).removesuffix(".") + ".")


def _cautions(cautions: Iterable[Caution], stated: dict[str, int]) -> Iterator[Words]:
    """Each is printed once in a chapter, and later recalled by its number in `stated`."""
    earlier = []
    for caution in dict.fromkeys(cautions):
        if caution.text in stated:
            earlier.append((stated[caution.text], caution_name(caution.code)))
        else:
            stated[caution.text] = len(stated) + 1
            yield Words(f"Caution {len(stated)}: {caution.text}", "caution")
    if earlier:
        listed = ", ".join(f"{number} ({name})" for number, name in sorted(set(earlier)))
        yield Words(f"See caution{'s' * (len(earlier) > 1)} {listed}.", "caution")


def _facts(title: str, facts: Iterable[tuple[str, str]]) -> Table:
    rows = tuple((name, value, meaning(name)) for name, value in facts)
    width = 3 if any(row[2] for row in rows) else 2
    return Table(title, ("Quantity", "Value", "Meaning")[:width], tuple(r[:width] for r in rows))


def _opening(name: str, page: Page, sheet: Sheet) -> Iterator[Block]:
    """The answer and its plots, which stay on one page."""
    insets = [figure for figure in sheet.extras if figure.key == "recruitment"]
    plots = list(_plots([*sheet.figures, *insets], name))
    yield Words(page.title, "section")
    yield Words(sheet.headline, "lead", kept=bool(plots or sheet.basis))
    if sheet.basis:
        yield Words(f"Basis: {sheet.basis}.", "small", kept=bool(plots))
    yield from plots


def _in_parts(stocks: Table, sheet: Sheet) -> Iterator[Table]:
    """A survey's table is too wide for paper, and there its cautions need a column."""
    codes = ([each["code"] for each in row["cautions"]] for row in sheet.summary["stocks"])
    names = ("; ".join(dict.fromkeys(map(caution_name, own))) for own in codes)
    first, *rest = [*zip(stocks.headings, *stocks.rows, strict=True), ("Cautions", *names)]
    parts = [[first]]
    for column in rest:
        if sum(max(map(len, each)) + 3 for each in (*parts[-1], column)) > _LETTERS_ACROSS:
            parts += [[first]] * (len(parts[-1]) > 1)
        parts[-1].append(column)
    for number, columns in enumerate(parts, 1):
        headings, *rows = zip(*columns, strict=True)
        yield Table(f"{stocks.title}, part {number}", headings, tuple(rows))


def _details(sheet: Sheet, stated: dict[str, int], facts: Table) -> Iterator[Block]:
    yield from _cautions(sheet.cautions, stated)
    yield from _on_paper(sheet.notes)
    yield Words(headline_terms(sheet), "small")
    for table in (facts, *sheet.all_tables):
        if table.picked is None:
            yield replace(table, headings=(table.headings[0] or "Case", *table.headings[1:]))
        else:
            yield from _in_parts(table, sheet)


def _summary(sheets: Sequence[tuple[Page, Sheet]], stated: dict[str, int]) -> Iterator[Block]:
    yield Words("Summary", "section")
    yield from (Words(f"{page.title}: {sheet.headline}") for page, sheet in sheets)
    yield from _cautions((c for _, sheet in sheets for c in sheet.cautions), stated)


def _chapter(scenario: BaseScenario, sheets: list[tuple[Page, Sheet]]) -> Iterator[Block]:
    keys, stated = [page.key for page, _ in sheets], dict[str, int]()
    inputs: list[Block] = [*input_tables(scenario)]
    inputs += [sheet.basis_table for _, sheet in sheets if sheet.basis_table][:1]
    yield Words(scenario.name, "chapter")
    if "overview" in keys:  # which needs the whole of the first page
        inputs.insert(0, Words(scenario.description, "own"))
    else:
        yield Words(scenario.description, "own")
        yield from _summary(sheets, stated) if len(sheets) > 1 else ()
    for page, sheet in sheets:
        yield from _opening(scenario.name, page, sheet)
        facts = sheet.facts
        if page.key == "overview":  # whose lesser figures are left to the pages that give them
            yield replace(_facts("The stock at a glance", sheet.key_facts), key=GLANCE)
            given = {fact for _, other in sheets if other is not sheet for fact in other.facts}
            facts = tuple(fact for fact in facts if fact not in given.union(sheet.key_facts))
        elif page.key == "data":
            yield from inputs
        title = _FACT_TITLES.get(page.key, f"The figures of the {page.title.lower()} answer")
        yield from _details(sheet, stated, _facts(title, facts))
    if "data" not in keys:
        yield from (Words("Inputs", "section"), *inputs)


def _comparisons(chapters: Sequence[Chapter]) -> Iterator[Block]:
    by_page: dict[Page, list[tuple[BaseScenario, Sheet]]] = {}
    for scenario, sheets in chapters:
        for page, sheet in sheets:
            by_page.setdefault(page, []).append((scenario, sheet))
    shared = {page: each for page, each in by_page.items() if 1 < len(each) <= MOST_COMPARED}
    if shared:
        yield Words("The scenarios compared", "chapter")
    for kind, pages in PAGES.items():
        own = [page for page in pages if page in shared]
        if not own:
            continue
        inputs = differing_inputs([each for each, _ in chapters if each.kind == kind])
        yield inputs if inputs.rows else Words("These scenarios have the same inputs.")
        for page in own:
            sheet = compared(page.title, [(each.name, sheet) for each, sheet in shared[page]])
            plain = [replace(figure, caption="") for figure in sheet.figures]
            yield Words(page.title, "section")
            yield from _plots(plain, f"{page.title}, with one curve for each scenario")
            yield from sheet.tables


def _methods(chapters: Sequence[Chapter]) -> Iterator[Block]:
    used = {page.key for _, sheets in chapters for page, _ in sheets}
    surveys = [sheet for _, sheets in chapters for page, sheet in sheets if page.key == "survey"]
    if surveys:
        advised = any(row["advice"] for s in surveys for row in s.summary.get("stocks", ()))
        used |= {"fits", "change", *["advice"] * advised}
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
    if cited := references(methods):
        yield Words("References", "chapter")
        yield from map(Words, cited)


def _has_content(block: Block) -> bool:
    return bool(block.rows if isinstance(block, Table) else text_of(block).strip())


def report_blocks(title: str, chapters: Sequence[Chapter]) -> list[Block]:
    blocks: list[Block] = [
        Words(title, "title"),
        Words(f"Shepherd {__version__} report, {datetime.date.today().isoformat()}", "small", True),
        *(block for chapter in chapters for block in _chapter(*chapter)),
        *_comparisons(chapters),
        *_methods(chapters),
    ]
    blocks = list(filter(_has_content, blocks))
    tables = figures = 0
    for i, block in enumerate(blocks):
        if isinstance(block, Table):
            tables += 1
            blocks[i] = replace(block, title=f"Table {tables}. {block.title}.")
        elif isinstance(block, Plots):
            figures += 1
            blocks[i] = replace(block, caption=f"Figure {figures}. {block.caption}")
    return blocks
