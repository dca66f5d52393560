"""A page's plots through time, as an animated GIF."""

import io
from dataclasses import replace
from typing import BinaryIO

from PIL import Image

from shepherd_gui.engine.task import Task
from shepherd_gui.figures.spec import Row
from shepherd_gui.files.pictures import picture
from shepherd_gui.model.page_setup import PageSetup

_MOST_PIXELS = 1200  # across, which suits a projector
_FRAME_MS, _LAST_MS = 200, 2000


def write_gif(row: Row, setup: PageSetup, file: BinaryIO, task: Task) -> None:
    assert row.film is not None
    dpi = min(setup.dpi, round(_MOST_PIXELS * 25.4 / setup.width_mm))
    setup, keys, frames = setup.model_copy(update={"dpi": dpi}), [f.key for f in row.figures], []
    for figures in row.film(task):
        shown = replace(row, figures=tuple(figure for figure in figures if figure.key in keys))
        with Image.open(io.BytesIO(picture([shown], setup, ".png", task.quiet()))) as image:
            frames.append(image.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE))
    durations = [*[_FRAME_MS] * (len(frames) - 1), _LAST_MS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0)
