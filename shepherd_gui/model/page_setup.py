"""The physical form of an exported figure."""

from typing import Annotated

from pydantic import Field

from shepherd_gui.model.base import Flag, Frozen, Whole

ONE_COLUMN_MM, TWO_COLUMNS_MM = 85.0, 175.0


class PageSetup(Frozen):
    width_mm: Annotated[float, Field(strict=True, ge=40, le=1000)] = TWO_COLUMNS_MM
    height_mm: Annotated[float, Field(strict=True, ge=30, le=2000)] | None = None  # None: to suit
    dpi: Annotated[Whole, Field(ge=30, le=2400)] = 300
    font_size: Annotated[float, Field(strict=True, ge=4, le=36)] = 7.0
    greyscale: Flag = False
    letters: Flag = True
    basis: Flag = True  # whether it is printed under the plots
