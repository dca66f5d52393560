"""Where a report's pages end. All are chosen together, so that none is left half empty."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

# The costs of a page's end, as the square of the millimetres that are better left empty.
MID_SECTION, AVOID, NEVER = 50.0**2, 70.0**2, 1000.0**2
_PAGE_COST = 30.0**2
_SQUEEZE_WEIGHT = 0.25  # a figure that is smaller than it could be is no great loss


@dataclass(frozen=True)
class Piece:
    """A line, a table's row or a figure with its caption, measured in millimetres."""

    height: float
    draw: Callable[[float, float], None]  # given its top and its height
    stretch: float = 0.0  # how much taller it would like to be
    above: float = 0.0  # space, except at the top of a page
    end_cost: float = 0.0  # of ending the page after it
    start_cost: float = MID_SECTION  # of starting a page with it
    head: "Piece | None" = None  # repeated above it at the top of a page


class Placed(NamedTuple):
    piece: Piece
    top: float
    height: float


def _placed(pieces: Sequence[Piece], room: float) -> list[Placed]:
    pieces = [pieces[0].head, *pieces] if pieces[0].head else pieces
    spare = room + pieces[0].above - sum(piece.above + piece.height for piece in pieces)
    share = min(1.0, max(spare, 0) / (sum(piece.stretch for piece in pieces) or 1))
    placed, top = [], -pieces[0].above
    for piece in pieces:
        placed.append(Placed(piece, top + piece.above, piece.height + share * piece.stretch))
        top += piece.above + placed[-1].height
    return placed


def paged(pieces: Sequence[Piece], room: float) -> list[list[Placed]]:
    """The division into pages `room` tall that costs least."""
    count = len(pieces)
    best = [(0.0, count)] * (count + 1)  # from each piece on: the cost, and where its page ends
    for start in reversed(range(count)):
        first, stretch, choices = pieces[start], 0.0, list[tuple[float, int]]()
        spare = room + (-first.head.height if first.head else first.above)
        for end in range(start + 1, count + 1):
            last = pieces[end - 1]
            spare, stretch = spare - last.above - last.height, stretch + last.stretch
            if spare < 0 and choices:
                break
            cost = _PAGE_COST + _SQUEEZE_WEIGHT * max(stretch - spare, 0) ** 2
            if end < count:
                cost += max(spare - stretch, 0) ** 2 + last.end_cost + pieces[end].start_cost
            choices.append((cost + best[end][0], end))
        best[start] = min(choices)
    pages, start = [], 0
    while start < count:
        pages.append(_placed(pieces[start : best[start][1]], room))
        start = best[start][1]
    return pages
