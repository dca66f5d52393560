"""A report's order and contents, and its PDF and Word forms."""

import io
from itertools import pairwise

import docx
import pytest

from shepherd_gui import api
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Band, Table
from shepherd_gui.files.examples import load_example
from shepherd_gui.files.report import pdf
from shepherd_gui.files.report.measures import TEXT_HEIGHT
from shepherd_gui.files.report.word import write_docx
from shepherd_gui.studies.memo import Memo
from shepherd_gui.studies.pages import PAGES
from shepherd_gui.studies.report.blocks import Plots, Words, text_of
from shepherd_gui.studies.report.document import report_blocks
from tests.assessments import discarding_stock

STOCK = discarding_stock().changed(
    {
        ("name",): "F_MSY <b>&amp; cod\x07",
        ("description",): "One\x00 & two\nB_lim < 3",
        ("view", "points"): 5,
        ("search",): {"range": [1, 4]},
        ("sweep", "points"): 3,
        ("risk",): {"runs": 100, "years": 60},
    }
)
HEADINGS = "chapter", "section"


@pytest.fixture(scope="module")
def sheets():
    memo, pages = Memo(), [page for page in PAGES["evolution"] if page.key != "outcome_map"]
    return [(page, page.study.compute(STOCK, Task(), memo)) for page in pages]


@pytest.fixture(scope="module")
def blocks(sheets):
    return report_blocks("Report", [(STOCK, sheets)])


@pytest.fixture(scope="module")
def document(blocks):
    write_docx("T\x01" * 200, blocks, file := io.BytesIO(), Task())
    return docx.Document(file)


def style(block):
    return block.style if isinstance(block, Words) else type(block).__name__


def sections(blocks):
    return [block.text for block in blocks if style(block) == "section"]


def test_it_follows_the_window_and_each_answer_leads_to_its_figure(sheets, blocks):
    assert sections(blocks) == [page.title for page, _ in sheets]
    for page, sheet in sheets:
        start = blocks.index(Words(page.title, "section"))
        following = next(
            block for block in blocks[start:] if not getattr(block, "stays_with_next", 0)
        )
        assert isinstance(following, Plots) and following.figures[0] in sheet.figures


def test_the_life_table_is_printed_once_beside_its_schedules(blocks):
    (place,) = [i for i, b in enumerate(blocks) if style(b) == "Table" and "Survival" in b.headings]
    assert sections(blocks[:place])[-1] == "Data"
    assert [style(block) for block in blocks[place - 2 : place]] == ["Plots", "own"]


def test_nothing_of_a_page_is_lost(sheets, blocks):
    text = "\n".join(map(text_of, blocks))
    tables = [block for block in blocks if isinstance(block, Table)]
    facts = {row[:2] for table in tables for row in table.rows}
    for _, sheet in sheets:
        assert sheet.headline in text and set(sheet.facts) <= facts
        assert all(text.count(f": {caution.text}") == 1 for caution in sheet.cautions)
        assert all(own.rows in [table.rows for table in tables] for own in sheet.all_tables)
        for sentence in (part for note in sheet.notes for part in note.split(". ")):
            assert sentence in text or sentence.startswith(("Click", "Tick", "Press", "Switch"))


def test_every_answer_with_cautions_has_them_beside_it(sheets, blocks):
    cautioned = {sections(blocks[:i])[-1] for i, b in enumerate(blocks) if style(b) == "caution"}
    assert cautioned == {page.title for page, sheet in sheets if sheet.cautions} != set()


def test_without_the_overview_a_summary_comes_first_and_the_inputs_last(sheets):
    chosen = [(page, sheet) for page, sheet in sheets if page.key in ("reference", "fits")]
    assert sections(report_blocks("R", [(STOCK, chosen)])) == ["Summary", "Yield", "Fit", "Inputs"]


def test_no_heading_is_empty_and_the_comparison_says_what_differs(sheets):
    other = STOCK.changed({("name",): "Other", ("model", "r"): 77})
    pageless = load_example("harvest").scenarios[0]
    blocks = report_blocks("", [(STOCK, sheets), (other, sheets), (pageless, [])])
    assert all(text_of(block).strip() for block in blocks)
    assert all(all(block.headings) and block.rows for block in blocks if isinstance(block, Table))
    for above, below in pairwise([*map(style, blocks), "chapter"]):
        assert below not in HEADINGS or above not in (below, "section")
    inputs = blocks[blocks.index(Words("The scenarios compared", "chapter")) + 1]
    assert [(row[0], row[2]) for row in inputs.rows] == [("Growth rate r", "77")]


def test_bands_stay_inside_their_axes(sheets):
    wild = STOCK.changed(
        {("basis", "curves"): ["editor"], ("model", "noise"): {"sigma": 2.5, "rho": 0.8}}
    )
    pages = [page for page, _ in sheets if page.key in ("risk", "forecast")]
    every = [sheet for _, sheet in sheets] + [p.study.compute(wild, Task(), Memo()) for p in pages]
    bands = [
        (layer, figure.ranges()[1])
        for sheet in every
        for figure in sheet.figures
        for layer in figure.layers
        if isinstance(layer, Band) and layer.label == "5 to 95 %"
    ]
    assert len(bands) >= 10
    assert all(low <= band.low.min() and band.high.max() <= high for band, (low, high) in bands)


def test_the_pdf_opens_with_the_whole_overview_and_fills_its_pages(sheets, blocks, monkeypatch):
    pages, used, put_text, write_page = [], [], pdf.put_text, pdf._Setter.write_page

    def record_page(setter, page, file):
        pages.append([])
        used.append((page[-1].top + page[-1].height) / TEXT_HEIGHT)
        write_page(setter, page, file)

    def record_text(canvas, left, top, text, **settings):
        pages[-1].append(text)
        put_text(canvas, left, top, text, **settings)

    monkeypatch.setattr(pdf._Setter, "write_page", record_page)
    monkeypatch.setattr(pdf, "put_text", record_text)
    pdf.write_pdf("Report", blocks, io.BytesIO(), Task())
    texts = ["".join(page) for page in pages]
    assert f"Caution {len(sheets[0][1].cautions)}:" in texts[0]
    assert "The stock at a glance" in texts[0]
    for number, (page, _) in enumerate(sheets, 1):
        assert page.title in pages[next(i for i, t in enumerate(texts) if f"Figure {number}." in t)]
    assert min(used[:-1]) > 0.6 and max(used) <= 1 + 1e-9


def test_word_has_real_headings_tables_and_subscripts(blocks, document):
    def styled(name):
        return [paragraph for paragraph in document.paragraphs if paragraph.style.name == name]

    assert [paragraph.text for paragraph in styled("Heading 2")] == sections(blocks)
    tables = [block for block in blocks if isinstance(block, Table)]
    for written, table in zip(document.tables, tables, strict=True):
        cells = [[cell.text.replace("_", "") for cell in row.cells] for row in written.rows]
        assert cells == [[t.replace("_", "") for t in row] for row in (table.headings, *table.rows)]
    assert "MSY" in {
        run.text for each in styled("Answer") for run in each.runs if run.font.subscript
    }


def test_word_keeps_each_picture_with_its_answer_and_its_caption(blocks, document):
    paragraphs = document.paragraphs
    places = [i for i, paragraph in enumerate(paragraphs) if paragraph.style.name == "Figure"]
    assert len(places) == len(document.inline_shapes) == [*map(style, blocks)].count("Plots")
    for number, i in enumerate(places, 1):
        assert all(each.paragraph_format.keep_with_next for each in paragraphs[i - 2 : i + 1])
        caption = "".join(paragraphs[i + 1]._p.xpath(".//w:t/text()"))
        assert caption.startswith(f"Figure {number}. ")


def test_word_keeps_the_users_text_as_text(document):
    texts = [paragraph.text for paragraph in document.paragraphs]
    assert "F_MSY <b>&amp; cod " in texts and "One  & two\nB_lim < 3" in texts


def test_the_api_writes_a_report_of_a_project_or_of_stocks(tmp_path):
    first = api.example("harvest")[0]
    api.save_project(both := [first, first | {"name": "Twin"}], project := tmp_path / "p.shepherd")
    for source, settings, count in (
        (project, {}, 3),
        (both, {}, 3),
        (project, {"scenario": "Twin"}, 1),
    ):
        api.report(source, path := tmp_path / "r.DOCX", title="Ours", **settings)
        texts = [paragraph.text for paragraph in docx.Document(path).paragraphs]
        assert (texts[0], texts.count("Harvest")) == ("Ours", count) and "Twin" in texts
    with pytest.raises(api.InputError, match=r"must end in \.pdf, \.docx, \.html"):
        api.report(first, tmp_path / "r.doc")
    with pytest.raises(api.InputError, match='did you mean "harvest"'):
        api.report(first, path, pages="harvst")
    assert docx.Document(path).paragraphs[0].text == "Ours"
