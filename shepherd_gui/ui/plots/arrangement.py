"""Where a page's panes go: the main one large, and the others in rows beside it."""

import math
from collections.abc import Iterator
from functools import lru_cache

Box = tuple[int, int, int, int]  # left, top, width, height

LEAST_ASPECT = 0.86  # of a plot's width to its height
_WIDEST = 3.0  # beyond this aspect, more width shows no more
_GAP, _AXES = 4, (80, 68)  # the second is what a pane spends on its title and axes
_MAIN_LEAD = 1.5  # times the area of any other plot
_LEAST_TABLE, _MOST_TABLE = 0.42, 0.58  # shares of the width, and of the height
_OVER_ROSTER = 0.64  # of the height
_LEAST_MAIN = 340  # pixels of width


def _rows(area: Box, counts: list[int]) -> list[Box]:
    left, top, width, height = area
    down = (height + _GAP) / len(counts)
    return [
        (round(left + i * across), round(top + row * down), int(across) - _GAP, int(down) - _GAP)
        for row, count in enumerate(counts)
        for across in [(width + _GAP) / count]
        for i in range(count)
    ]


def _splits(area: Box, panes: int) -> Iterator[list[Box]]:
    for rows in range(1, panes + 1):
        yield _rows(area, [panes // rows + (row < panes % rows) for row in range(rows)])


def _useful_area(box: Box, square: bool = False) -> float:
    width, height = max(box[2] - _AXES[0], 1), max(box[3] - _AXES[1], 1)
    if square:
        return min(width, height) ** 2
    return min(width, _WIDEST * height) * min(height, width / LEAST_ASPECT)


def _worth(boxes: list[Box], square: bool) -> float:
    main, others = _useful_area(boxes[0], square), list(map(_useful_area, boxes[1:]))
    lead = min(main / (_MAIN_LEAD * max(others)), 1)
    return len(others) * math.log(main * lead**3) + sum(map(math.log, others))


def _quarters(width: int, height: int) -> list[Box]:
    across, down = round(0.59 * width), round(0.6 * height)
    columns = (0, across), (across + _GAP, width - across - _GAP)
    rows = (0, down), (down + _GAP, height - down - _GAP)
    return [(left, top, wide, high) for top, high in rows for left, wide in columns]


@lru_cache(maxsize=64)
def plot_boxes(width: int, height: int, count: int, square: bool) -> list[Box]:
    """The main pane's comes first. `square` is of its plot."""
    if count <= 1:
        return [(0, 0, width, height)] * count
    options = [
        [(0, 0, edge, height), *others]
        for edge in (width * percent // 100 for percent in range(36, 68, 2))
        for others in _splits((edge + _GAP, 0, width - edge - _GAP, height), count - 1)
    ]
    options += [_quarters(width, height)] * (count == 4)
    return max(options, key=lambda boxes: _worth(boxes, square))


def boxes_over_roster(width: int, height: int, count: int) -> tuple[Box, list[Box]]:
    """A table with many columns takes the whole width, under the plots."""
    down = round(_OVER_ROSTER * height) if count else 0
    return (0, down, width, height - down), plot_boxes(width, down - _GAP, count, False)


def fits_beside(width: int, table_width: int) -> bool:
    return width - table_width >= _LEAST_MAIN


def boxes_with_table(
    width: int, height: int, count: int, wanted: tuple[int, int], table_first: bool
) -> tuple[Box, list[Box]]:
    """The table stands beside the main pane, and over the others. Short of room, over all."""
    if not count:
        return (0, 0, width, height), []
    if not fits_beside(width, wanted[0]):
        down = min(wanted[1], height // 2)
        plots = plot_boxes(width, height - down - _GAP, count, False)
        return (0, 0, width, down), [(x, y + down + _GAP, w, h) for x, y, w, h in plots]
    across = max(wanted[0], round(_LEAST_TABLE * width))
    down = min(wanted[1], round(_MOST_TABLE * height)) if count > 1 else height
    left, main_left = (0, across + _GAP) if table_first else (width - across, 0)
    below = left, down + _GAP, across, height - down - _GAP
    others = max(_splits(below, count - 1), key=lambda b: _useful_area(b[0]), default=[])
    return (left, 0, across, down), [(main_left, 0, width - across - _GAP, height), *others]
