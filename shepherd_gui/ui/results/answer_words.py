"""An answer as rich text: in brief, its details, or both."""

from dataclasses import dataclass
from html import escape

from shepherd_gui.figures.lettering import as_html
from shepherd_gui.figures.palette import Palette
from shepherd_gui.figures.spec import Table
from shepherd_gui.studies.meanings import caution_name, headline_terms, meaning
from shepherd_gui.studies.sheet import Sheet

_VERDICT_COLOURS = {"yes": "green", "no": "red", "undecided": "grey"}
_MOST_CAUTIONS_NAMED = 4


@dataclass(frozen=True)
class Ink:
    colours: Palette
    stale: bool = False

    def __call__(self, text: str, colour: str = "ink", link: str = "", tip: str = "") -> str:
        style = f"color:{self.colours.hex('grey' if self.stale else colour)}"
        if not link:
            return f'<span style="{style}">{as_html(text)}</span>'
        style += "; text-decoration:none"
        return f'<a href="{link}" title="{escape(escape(tip))}" style="{style}">{as_html(text)}</a>'


def _value(value: str, ink: Ink) -> str:
    return f"<b>{ink(value, _VERDICT_COLOURS.get(value, 'ink'))}</b>"


def _headline(sheet: Sheet, ink: Ink) -> str:
    text = ink(sheet.headline).replace(" %", "&nbsp;%")
    return f'<div style="font-size:large; font-weight:600">{text}</div>'


def _paragraph(html: str) -> str:
    return f'<div style="margin-top:7px">{html}</div>'


def _grid(rows: list[list[str]]) -> str:
    cells = ("".join(f'<td style="padding-right:10px">{c}</td>' for c in row) for row in rows)
    return f'<table style="margin-top:4px"><tr>{"</tr><tr>".join(cells)}</tr></table>'


def in_brief(sheet: Sheet, ink: Ink) -> str:
    """One sentence, the key facts, and the cautions in a line."""
    facts = []
    for name, value in sheet.key_facts:
        index, page = sheet.facts.index((name, value)), sheet.links.get(name)
        link = f"page:{page}" if page else f"fact:{index}" * bool(meaning(name))
        label = ink(name, "blue" if page else "grey", link, meaning(name))
        facts.append(f'<span style="white-space:nowrap">{label} {_value(value, ink)}</span>')
    names = {caution_name(caution.code): caution.text for caution in sheet.cautions}
    warnings = [ink(name, "red", "details:", text) for name, text in names.items()]
    if (more := len(warnings) - _MOST_CAUTIONS_NAMED) > 1:
        warnings[_MOST_CAUTIONS_NAMED:] = [ink(f"{more} more", "red", "details:")]
    lines = (
        "&nbsp;&nbsp;&nbsp;&nbsp; ".join(facts),
        ink("⚠ ", "red") + ink(" · ", "red").join(warnings) if warnings else "",
    )
    return _headline(sheet, ink) + "".join(
        f'<div style="margin-top:2px">{line}</div>' for line in lines if line
    )


def _table(table: Table, ink: Ink) -> str:
    rows = [[ink(text, "grey") for text in table.headings]]
    rows += [[ink(text) for text in row] for row in table.rows]
    return _paragraph(f"<b>{ink(table.title)}</b>") + _grid(rows)


def _particulars(sheet: Sheet, ink: Ink) -> str:
    facts = [
        [
            ink(name, "grey"),
            _value(value, ink),
            ink("?", "blue", f"fact:{i}", meaning(name)) if meaning(name) else "",
        ]
        for i, (name, value) in enumerate(sheet.facts)
    ]
    return "".join(
        [
            *(_paragraph(ink(f"⚠ {caution.text}", "red")) for caution in sheet.cautions),
            _grid(facts) if facts else "",
            *(_table(table, ink) for table in sheet.tables),
            *(_paragraph(ink(note)) for note in sheet.notes),
            _paragraph(ink(f"Basis: {sheet.basis}", "grey")) if sheet.basis else "",
        ]
    )


def in_detail(sheet: Sheet, ink: Ink) -> str:
    readings = [
        f"<b>{ink(figure.title, 'grey')}</b> {ink(f'{figure.caption} {figure.hint}', 'grey')}"
        for figure in sheet.figures
        if figure.caption
    ]
    terms = [ink(headline_terms(sheet), "grey")] * bool(headline_terms(sheet))
    return _particulars(sheet, ink) + "".join(map(_paragraph, terms + readings))


def in_full(sheet: Sheet, ink: Ink) -> str:
    return _headline(sheet, ink) + _particulars(sheet, ink)
