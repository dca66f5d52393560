"""Several scenarios' answers to the same page, side by side."""

from collections.abc import Sequence

from shepherd_gui.figures.overlay import MOST_COMPARED, overlaid
from shepherd_gui.figures.spec import Row, Table
from shepherd_gui.model.problems import InputError
from shepherd_gui.studies.sheet import Caution, Sheet


def check_count(count: int) -> None:
    if count > MOST_COMPARED:
        raise InputError(f"At most {MOST_COMPARED} scenarios can be laid over each other.")


def compared(page: str, sheets: Sequence[tuple[str, Sheet]]) -> Sheet:
    """`sheets` are by scenario name."""
    facts = [dict(sheet.facts) for _, sheet in sheets]
    rows = [("Answer", *(sheet.headline for _, sheet in sheets))]
    if any(sheet.basis for _, sheet in sheets):
        rows.append(("Basis", *(sheet.basis or "–" for _, sheet in sheets)))
    rows += [
        (name, *(each.get(name, "–") for each in facts))
        for name in dict.fromkeys(name for each in facts for name in each)
    ]
    return Sheet(
        f"{page}, for {len(sheets)} scenario{'s' * (len(sheets) != 1)}",
        figures=overlaid([Row(name, sheet.figures) for name, sheet in sheets]),
        tables=(Table(f"{page}, compared", ("", *(name for name, _ in sheets)), tuple(rows)),),
        cautions=tuple(
            Caution(caution.code, f"{name}: {caution.text}")
            for name, sheet in sheets
            for caution in sheet.cautions
        ),
    )
