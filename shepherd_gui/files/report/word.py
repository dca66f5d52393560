"""A report as a Word document, set with styles that a working group's template can change."""

import datetime
import io
import re
from collections.abc import Sequence
from typing import BinaryIO

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

from shepherd_gui import __version__
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.lettering import runs
from shepherd_gui.figures.paper.plate import Plate, print_style
from shepherd_gui.figures.spec import Row, Table
from shepherd_gui.files.pictures import picture
from shepherd_gui.files.report.measures import (
    CELL_GAP,
    HEIGHT,
    MARGIN,
    MOST_ROWS_KEPT_TOGETHER,
    SMALL,
    TEXT_WIDTH,
    WIDTH,
    column_widths,
)
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.report.blocks import CAUTION_COLOUR, Block, Plots, Words, text_of

# Each style's name in Word, its size, whether it is bold, and the points above and below it.
_STYLES: dict[str, tuple[str, float, bool, float, float]] = {
    "body": ("Normal", 9.5, False, 0, 4),
    "title": ("Title", 18, True, 0, 4),
    "chapter": ("Heading 1", 14, True, 12, 2),
    "section": ("Heading 2", 11.5, True, 10, 3),
    "lead": ("Answer", 9.5, True, 0, 4),
    "caution": ("Caution", 9.5, False, 0, 4),
    "small": ("Small", 8, False, 0, 4),
    "caption": ("Caption", 8, False, 6, 4),
    "figure": ("Figure", 9.5, False, 0, 0),
    "cell": ("Table Text", SMALL, False, 1, 1),
}
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ShepherdTable">
  <w:name w:val="Shepherd Table"/>
  <w:tblPr>
    <w:tblBorders><w:top w:val="single" w:sz="4"/><w:bottom w:val="single" w:sz="4"/></w:tblBorders>
    <w:tblCellMar>
      <w:left w:w="0" w:type="dxa"/><w:right w:w="{Mm(CELL_GAP / 2).twips}" w:type="dxa"/>
    </w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:rPr><w:b/></w:rPr>
    <w:tcPr><w:tcBorders><w:bottom w:val="single" w:sz="4"/></w:tcBorders></w:tcPr>
  </w:tblStylePr>
</w:style>"""
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBERED = re.compile(r"(Table|Figure) (\d+)(.*)", re.DOTALL)
_LONGEST_PROPERTY = 255
_DPI = 250


def _legal(text: str) -> str:
    return _NOT_XML.sub(" ", text.replace("\r\n", "\n"))


def _write(paragraph: Paragraph, text: str, as_typed: bool = False) -> None:
    for piece, low in [(text, False)] if as_typed else runs(text):
        if piece:
            run = paragraph.add_run(_legal(piece))
            if low:
                run.font.subscript = True


def _field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """A number that Word keeps up to date."""
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)


def _new_document(title: str) -> Document:
    document = docx.Document()
    about = document.core_properties
    about.title, about.comments = _legal(title)[:_LONGEST_PROPERTY], f"Shepherd {__version__}"
    about.author = about.last_modified_by = ""
    about.created = about.modified = datetime.datetime.now(datetime.UTC)
    for mode in document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # or Word opens it in Compatibility Mode
    styles = document.styles
    for key, (name, size, bold, above, below) in _STYLES.items():
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        font, spacing = styles[name].font, styles[name].paragraph_format
        for of_template in styles[name].element.xpath(".//w:rFonts | .//w:pBdr | .//w:color"):
            of_template.getparent().remove(of_template)
        font.name, font.size, font.bold = "Arial", Pt(size), bold or None
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(above), Pt(below), 1
        spacing.widow_control = True
        if key == "caution":
            font.color.rgb = RGBColor.from_string(CAUTION_COLOUR[1:])
    styles["Caption"].paragraph_format.keep_together = True
    styles.element.append(parse_xml(_TABLE_STYLE))
    page = document.sections[0]
    page.page_width, page.page_height, page.footer_distance = Mm(WIDTH), Mm(HEIGHT), Mm(9)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _field(footer, "PAGE", "1")
    return document


class _Writer:
    def __init__(self, document: Document, task: Task) -> None:
        self._document, self._task = document, task
        # Looked up once, as python-docx would search the styles for every cell.
        self._ids = {key: document.styles[name].style_id for key, (name, *_) in _STYLES.items()}
        self._after_table = False

    def _styled(self, paragraph: Paragraph, style: str, kept: bool) -> Paragraph:
        paragraph._p.style = self._ids.get(style)
        if kept:
            paragraph.paragraph_format.keep_with_next = True
        return paragraph

    def _paragraph(self, style: str, kept: bool) -> Paragraph:
        paragraph = self._styled(self._document.add_paragraph(), style, kept)
        if self._after_table and style not in ("chapter", "section"):
            paragraph.paragraph_format.space_before = Pt(9)  # a table has no space of its own
        self._after_table = False
        return paragraph

    def _caption(self, text: str, kept: bool) -> None:
        paragraph = self._paragraph("caption", kept)
        if numbered := _NUMBERED.fullmatch(text):
            kind, number, text = numbered.groups()
            paragraph.add_run(f"{kind} ")
            _field(paragraph, rf"SEQ {kind} \* ARABIC", number)
        _write(paragraph, text)

    def words(self, words: Words) -> None:
        _write(self._paragraph(words.style, words.stays_with_next), words.text, words.is_users)

    def plots(self, plots: Plots) -> None:
        rows, setup = [Row("", plots.figures)], PageSetup(width_mm=TEXT_WIDTH, dpi=_DPI)
        with print_style(setup.font_size, text_of(plots), self._task):
            # Word cannot fit a picture to the room that is left, so a low one wastes least.
            height = Plate(rows, setup).height_range[0]
        png = picture(rows, setup.changed({("height_mm",): height}), ".png", self._task)
        run = self._paragraph("figure", kept=True).add_run()
        shape = run.add_picture(io.BytesIO(png), width=Mm(TEXT_WIDTH))
        shape._inline.docPr.set("descr", _legal(plots.caption))
        self._caption(plots.caption, kept=False)

    def table(self, table: Table) -> None:
        self._caption(table.title, kept=True)
        with print_style(PageSetup().font_size, text_of(table), self._task):
            widths = column_widths(table)
        grid = self._document.add_table(0, len(widths), "Shepherd Table")
        grid.autofit = False
        for column, width in zip(grid.columns, widths, strict=True):
            column.width = Mm(width)
        count = len(table.rows)
        for i, texts in enumerate((table.headings, *table.rows)):
            row = grid.add_row()
            for setting in ["w:cantSplit"] + ["w:tblHeader"] * (i == 0):
                row._tr.get_or_add_trPr().append(OxmlElement(setting))
            kept = i < count and (count <= MOST_ROWS_KEPT_TOGETHER or i < 2)
            for cell, text in zip(row.cells, texts, strict=True):
                _write(self._styled(cell.paragraphs[0], "cell", kept), text)
        self._after_table = True


def write_docx(title: str, blocks: Sequence[Block], file: BinaryIO, task: Task) -> None:
    document = _new_document(title)
    writer = _Writer(document, task)
    for done, block in enumerate(blocks):
        task.progress(done / len(blocks), "Drawing the report")
        if isinstance(block, Words):
            writer.words(block)
        elif isinstance(block, Plots):
            writer.plots(block)
        else:
            writer.table(block)
    document.save(packed := io.BytesIO())  # a half-written archive would complain when collected
    file.write(packed.getbuffer())
