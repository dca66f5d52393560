"""Several scenarios side by side: the inputs in which they differ, and their answers to a page."""

from collections.abc import Sequence

from shepherd_gui.figures.overlay import MOST_COMPARED, overlaid
from shepherd_gui.figures.spec import Row, Table
from shepherd_gui.model.base import BaseScenario
from shepherd_gui.model.number_text import rounded
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.inputs import Column, Described, named_inputs
from shepherd_gui.studies.sheet import Caution, Sheet

_MOST_LISTED = 4  # of a column's values, or of the inputs named in the headline


def check_count(count: int) -> None:
    if count > MOST_COMPARED:
        raise InputError(f"At most {MOST_COMPARED} scenarios can be laid over each other.")


def _column_text(column: Column, others: Sequence[object], digits: int) -> str:
    """The classes that differ, if they are few; or else its ends."""
    texts = [rounded(value, digits) for value in column.values]
    columns = [other for other in others if isinstance(other, Column)]
    if all(len(other.values) == len(texts) for other in columns):
        places = [i for i in range(len(texts)) if len({c.values[i] for c in columns}) > 1]
        if 0 < len(places) <= _MOST_LISTED:
            return "; ".join(f"{column.classes[i]}: {texts[i]}" for i in places)
    if len(texts) > _MOST_LISTED:
        return f"{texts[0]}; {texts[1]} … {texts[-1]} ({len(texts)} values)"
    return "; ".join(texts)


def _text(value: object, others: Sequence[object], digits: int) -> str:
    match value:
        case None | "":
            return "not set"
        case bool():
            return "on" if value else "off"
        case float():
            return rounded(value, digits)
        case Column():
            return _column_text(value, others, digits)
        case Described():
            return value.text
    return str(value)


def _cells(values: Sequence[object]) -> list[str]:
    """Values that differ never read the same: they get more digits, or else a letter each."""
    distinct = list(dict.fromkeys(values))
    for digits in (4, 6, 9, 12, 17):
        texts = [_text(value, values, digits) for value in values]
        if len(set(texts)) == len(distinct):
            return texts
    return [
        f"{_text(value, values, 4)}, version {chr(ord('A') + distinct.index(value))}"
        for value in values
    ]


def differing_inputs(scenarios: Sequence[BaseScenario]) -> Table:
    """Of scenarios of one kind. It has no rows if they are the same."""
    inputs = [named_inputs(scenario) for scenario in scenarios]
    rows = tuple(
        (name, *_cells(values))
        for name in dict.fromkeys(name for each in inputs for name in each)
        if len(set(values := [each.get(name) for each in inputs])) > 1
    )
    return Table("The inputs that differ", ("Input", *(each.name for each in scenarios)), rows)


def _answers_table(page: str, sheets: Sequence[tuple[str, Sheet]]) -> Table:
    facts = [dict(sheet.facts) for _, sheet in sheets]
    rows = [("Answer", *(sheet.headline for _, sheet in sheets))]
    if any(sheet.basis for _, sheet in sheets):
        rows.append(("Basis", *(sheet.basis or "–" for _, sheet in sheets)))
    rows += [
        (name, *(each.get(name, "–") for each in facts))
        for name in dict.fromkeys(name for each in facts for name in each)
    ]
    return Table(f"{page}, compared", ("Result", *(name for name, _ in sheets)), tuple(rows))


def _difference(inputs: Table) -> str:
    names = [row[0] for row in inputs.rows]
    if not names:
        return "with the same inputs"
    if len(names) > _MOST_LISTED:
        return f"that differ in {len(names)} inputs"
    return f"that differ in: {'; '.join(names)}"


def compared(
    page: str, sheets: Sequence[tuple[str, Sheet]], scenarios: Sequence[BaseScenario] = ()
) -> Sheet:
    """`sheets` are by scenario name. Given the scenarios, it starts with how they differ."""
    headline = f"{page}, for {len(sheets)} scenario{'s' * (len(sheets) != 1)}"
    inputs = differing_inputs(scenarios)
    return Sheet(
        f"{headline} {_difference(inputs)}" if scenarios else headline,
        figures=overlaid([Row(name, sheet.figures) for name, sheet in sheets]),
        tables=(inputs,) * bool(inputs.rows) + (_answers_table(page, sheets),),
        cautions=tuple(
            Caution(caution.code, f"{name}: {caution.text}")
            for name, sheet in sheets
            for caution in sheet.cautions
        ),
    )
