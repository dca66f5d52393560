"""Figures as PDF, SVG and PNG."""

import base64
import html
import io
import logging
import re
from collections.abc import Sequence

from matplotlib import font_manager
from matplotlib.figure import Figure as Canvas
from matplotlib.font_manager import FontProperties

from shepherd_gui import __version__
from shepherd_gui.engine.task import Task
from shepherd_gui.figures.paper.plate import FONT, Plate, new_canvas, print_style
from shepherd_gui.figures.spec import Row
from shepherd_gui.model.page_setup import PageSetup
from shepherd_gui.model.problems import InputError

_MOST_PIXELS = 100_000_000
_LONGEST_SIDE_MM = 5000  # PDF readers stop at 200 inches


def canvas_of(rows: Sequence[Row], setup: PageSetup, task: Task) -> Canvas:
    with print_style(setup.font_size, "".join(row.text for row in rows), task):
        plate = Plate(rows, setup)
        canvas = new_canvas(setup.width_mm, plate.height)
        plate.draw(canvas, 0, 0, task)
    return canvas


def picture(rows: Sequence[Row], setup: PageSetup, suffix: str, task: Task) -> bytes:
    output = io.BytesIO()
    with print_style(setup.font_size, "".join(row.text for row in rows), task):
        plate = Plate(rows, setup)
        if plate.height > _LONGEST_SIDE_MM:
            raise InputError(
                f"The figure would be {plate.height / 1000:.1f} m tall; choose fewer scenarios."
            )
        if (
            suffix == ".png"
            and setup.width_mm * plate.height * (setup.dpi / 25.4) ** 2 > _MOST_PIXELS
        ):
            raise InputError(
                "The picture would exceed the limit of 100 million pixels; lower the DPI."
            )
        canvas = new_canvas(setup.width_mm, plate.height)
        plate.draw(canvas, 0, 0, task)
        credit = {"Software" if suffix == ".png" else "Creator": f"Shepherd {__version__}"}
        canvas.savefig(output, format=suffix[1:], dpi=setup.dpi, metadata=credit)
        return (
            _with_fonts(output.getvalue().decode()).encode()
            if suffix == ".svg"
            else output.getvalue()
        )


def _with_fonts(svg: str) -> str:
    """Embed the glyphs that the text uses, so that it stays text and still looks the same."""
    from fontTools import subset

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    text = html.unescape("".join(re.findall(r">([^<]*)</(?:text|tspan)>", svg)))
    faces = []
    for weight, style in (("normal", "normal"), ("bold", "normal"), ("normal", "italic")):
        options, data = subset.Options(flavor="woff"), io.BytesIO()
        path = font_manager.findfont(FontProperties(family=FONT, style=style, weight=weight))  # type: ignore[arg-type]
        with subset.load_font(str(path), options) as font:
            subsetter = subset.Subsetter(options)
            subsetter.populate(text=text)
            subsetter.subset(font)
            subset.save_font(font, data, options)
        source = f"url(data:font/woff;base64,{base64.b64encode(data.getvalue()).decode()})"
        faces.append(
            f"@font-face{{font-family:'{FONT}';font-weight:{weight};font-style:{style};src:{source}}}"
        )
    return svg.replace("</style>", "".join(faces) + "</style>", 1)
