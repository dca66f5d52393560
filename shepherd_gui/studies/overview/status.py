"""An assessment's last F and spawning stock against the reference points, in words."""

from collections.abc import Sequence
from typing import NamedTuple

from shepherd_gui.figures.stock.history import Lines
from shepherd_gui.model.number_text import rounded
from shepherd_gui.studies.stock.status import against


class Latest(NamedTuple):
    year: int
    value: float


def latest(years: Sequence[int], values: Sequence[float | None]) -> Latest | None:
    known = (Latest(y, value) for y, value in zip(years, values, strict=True) if value is not None)
    return max(known, default=None)


def fishing_fact(fishing: Latest, lines: Lines) -> str:
    if lines.f_msy and fishing.value:
        return against(fishing.value, lines.f_msy, "F_MSY")
    return rounded(fishing.value) + " (no F_MSY)" * (not lines.f_msy)


def _stock_marks(lines: Lines) -> list[tuple[float, str]]:
    upper = (lines.b_trigger, "B_trigger") if lines.b_trigger else (lines.b_pa, "B_pa")
    return sorted((value, name) for value, name in ((lines.b_lim, "B_lim"), upper) if value)


def stock_fact(stock: Latest, lines: Lines, unit: str) -> str:
    """Against B_lim if it is below that, and otherwise against the highest mark."""
    marks = _stock_marks(lines)
    if not (marks and stock.value):
        return rounded(stock.value, 3, unit)
    if lines.b_lim and stock.value < lines.b_lim:
        return against(stock.value, lines.b_lim, "B_lim")
    return against(stock.value, *marks[-1])


def _fishing_clause(fishing: Latest, lines: Lines) -> str:
    opening = f"fishing in {fishing.year} was"
    if not lines.f_msy:
        return "there is no F_MSY to judge fishing by"
    side = "above" if fishing.value > lines.f_msy else "below"
    if against(fishing.value, lines.f_msy, "").startswith("about"):
        side = "at about"
    if lines.f_lim and fishing.value > lines.f_lim:
        return f"{opening} {side} F_MSY {'and' if side == 'above' else 'but above'} F_lim"
    return f"{opening} {side} F_MSY"


def _stock_clause(stock: Latest, lines: Lines, unit: str) -> str:
    opening, marks = f"the spawning stock in {stock.year} was", _stock_marks(lines)
    if not marks:
        return f"{opening} {rounded(stock.value, 3, unit)}"
    if lines.b_lim and stock.value < lines.b_lim:
        return f"{opening} below B_lim"
    if stock.value >= marks[-1][0]:
        return f"{opening} above {marks[-1][1]}"
    return f"{opening} {'above B_lim but ' * bool(lines.b_lim)}below {marks[-1][1]}"


def headline(
    fishing: Latest | None, stock: Latest | None, lines: Lines, unit: str, suggested: bool = False
) -> str:
    """`suggested` says that B_lim is Shepherd's, so that the status is not taken as agreed."""
    clauses = [_fishing_clause(fishing, lines)] if fishing else []
    clauses += [_stock_clause(stock, lines, unit)] if stock else []
    if not clauses:
        return "The assessment gives neither F nor the spawning stock, so the status is unknown."
    text = ", and ".join(clauses).replace("B_lim", "the suggested " * suggested + "B_lim")
    return f"On this basis {text}." if any(lines) else f"{text[0].upper()}{text[1:]}."
