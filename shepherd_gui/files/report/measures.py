"""The page of a report, in millimetres, and the widths of a table's columns on it."""

import numpy as np

from shepherd_gui.figures.paper.panel import text_width
from shepherd_gui.figures.spec import Table

WIDTH, HEIGHT, MARGIN = 210.0, 297.0, 18.0
TEXT_WIDTH, TEXT_HEIGHT = WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN
SMALL = 7.5  # points
CELL_GAP = 3.0
MOST_ROWS_KEPT_TOGETHER = 20


def column_widths(table: Table) -> list[float]:
    """Columns take what they need, and the widest give way. Use inside `print_style`."""
    needs = CELL_GAP + np.array(
        [
            max([text_width(top, SMALL, weight="bold"), *(text_width(c, SMALL) for c in rest)])
            for top, *rest in zip(table.headings, *table.rows, strict=True)
        ]
    )
    cap = needs.max()
    while np.minimum(needs, cap).sum() > TEXT_WIDTH:
        cap *= 0.98
    widths: list[float] = (np.minimum(needs, cap) + 0.01).tolist()
    return widths
