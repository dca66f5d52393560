"""A report as one HTML file, which a word processor opens or takes from the clipboard."""

import base64
from collections.abc import Sequence
from html import escape

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.lettering import as_html
from shepherd_gui.figures.spec import Row, Table
from shepherd_gui.files.pictures import picture
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.studies.report.blocks import CAUTION_COLOUR, Block, Plots, Words

# Styles stand on each element, as word processors drop a style sheet when pasting.
_TAGS = {"title": "h1", "chapter": "h2", "section": "h3"}
_STYLES = {
    "lead": "font-weight:bold",
    "caution": f"color:{CAUTION_COLOUR}",
    "small": "font-size:9pt",
}
_KEPT = "page-break-after:avoid"
_WIDTH_MM = 160.0


def table_html(table: Table) -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        texts = (f'<{tag} align="left" valign="top">{as_html(cell)}</{tag}>' for cell in cells)
        return f"<tr>{''.join(texts)}</tr>"

    rows = "".join(line(row, "td") for row in table.rows)
    return (
        f'<p style="{_KEPT}"><b>{as_html(table.title)}</b></p>'
        '<table border="1" cellpadding="3" cellspacing="0" '
        'style="border-collapse:collapse;font-size:9pt">'
        f"<thead>{line(table.headings, 'th')}</thead><tbody>{rows}</tbody></table>"
    )


def _block(block: Block, task: Task) -> str:
    if isinstance(block, Words):
        tag = _TAGS.get(block.style, "p")
        text = (escape if block.is_users else as_html)(block.text).replace("\n", "<br>")
        style = ";".join(filter(None, (_STYLES.get(block.style), _KEPT * block.stays_with_next)))
        return f'<{tag} style="{style}">{text}</{tag}>'
    if isinstance(block, Plots):
        png = picture(
            [Row("", block.figures)], PageSetup(width_mm=_WIDTH_MM, dpi=220), ".png", task
        )
        return (
            f'<p style="{_KEPT}"><img width="{round(_WIDTH_MM / 25.4 * 96)}" '
            f'alt="{escape(block.caption)}" '
            f'src="data:image/png;base64,{base64.b64encode(png).decode()}"></p>'
            f'<p style="font-size:9pt">{as_html(block.caption)}</p>'
        )
    return table_html(block)


def report_html(title: str, blocks: Sequence[Block], task: Task) -> str:
    parts = []
    for done, block in enumerate(blocks):
        task.progress(done / len(blocks), "Drawing the report")
        parts.append(_block(block, task))
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}'
        '</title></head>\n<body style="font-family:sans-serif;font-size:10pt;max-width:170mm">\n'
        + "\n".join(parts)
        + "\n</body></html>\n"
    )
