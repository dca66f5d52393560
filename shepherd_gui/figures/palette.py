"""Colours by name. The hues are Okabe and Ito's, which the colour-blind can tell apart.

Fills that share a plot differ in lightness too, so that they survive printing in grey.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from shepherd_gui.figures.spec import Curve, Figure, Image

Rgb = tuple[int, int, int]

_LIGHT = {
    "paper": "#ffffff",
    "ink": "#1b1f24",
    "grey": "#7a828c",
    "blue": "#0072b2",
    "red": "#d55e00",
    "green": "#009e73",
    "purple": "#b3568c",
    "orange": "#e69f00",
    # Fills, from dark to light, and what is drawn over them. The same in every theme.
    "black": "#14171a",
    "navy fill": "#17405f",
    "brown fill": "#6e4420",
    "purple fill": "#8a4f8f",
    "olive fill": "#8f9a3a",
    "blue fill": "#2f7fb8",
    "red fill": "#d9772e",
    "green fill": "#4dba9a",
    "grey fill": "#b9bdc2",
    "sky fill": "#a9d7f2",
    "sand fill": "#f8e2a6",
    "white": "#f8f8f6",
}
_DARK = {
    **_LIGHT,
    "paper": "#1e2227",
    "ink": "#e4e7eb",
    "grey": "#98a1ac",
    "blue": "#56b4e9",
    "red": "#f58a3c",
    "green": "#35c79c",
    "purple": "#dc8fb9",
}
# Lightness rises all the way from negative to positive.
DIVERGING = ("navy fill", "blue fill", "grey fill", "sand fill", "white")


@dataclass(frozen=True)
class Palette:
    dark: bool = False
    grey: bool = False
    spread: tuple[str, ...] = ()  # fills that share the greys evenly, from dark to light

    def fitted_to(self, figure: Figure) -> "Palette":
        """In grey, the categories of one picture get the widest steps that there is room for."""
        fills = {each.colour for each in figure.image.categories_present} if figure.image else ()
        if not self.grey or len(fills) < 3:
            return self
        return replace(self, spread=tuple(sorted(sorted(fills), key=self.rgb)))

    def rgb(self, name: str) -> Rgb:
        if name in self.spread and name != "black":
            level = round(np.linspace(45, 250, len(self.spread))[self.spread.index(name)])
            return level, level, level
        red, green, blue = bytes.fromhex((_DARK if self.dark else _LIGHT)[name][1:])
        if self.grey:
            red = green = blue = round(0.299 * red + 0.587 * green + 0.114 * blue)
        return red, green, blue

    def marker(self, curve: Curve) -> tuple[str, str]:
        """Outline and fill. Black marks lie on fills and on paper alike, so they carry white."""
        if curve.colour == "black":
            return ("black", "white") if curve.marker == "ring" else ("white", "black")
        return curve.colour, "paper" if curve.marker == "ring" else curve.colour

    def hex(self, name: str) -> str:
        return "#" + bytes(self.rgb(name)).hex()

    def pixels(self, image: Image) -> NDArray[np.uint8]:
        """(rows, columns, 4): RGBA, transparent where the image is blank."""
        if image.categories:
            table = [(*self.rgb(category.colour), 255) for category in image.categories]
            indices = image.values
        else:
            table = self.ramp()
            position = np.nan_to_num(127.5 * (image.values / image.scale + 1), nan=-1.0)
            indices = np.clip(position, -1, 255).astype(np.int16)
        pixels: NDArray[np.uint8] = np.array([*table, (0, 0, 0, 0)], np.uint8)[indices]
        return pixels

    def ramp(self) -> list[tuple[int, int, int, int]]:
        """256 colours of the diverging scale."""
        stops = np.array([self.rgb(name) for name in DIVERGING])
        at = np.linspace(0, len(stops) - 1, 256)
        channels = [np.interp(at, np.arange(len(stops)), channel) for channel in stops.T]
        return [(round(r), round(g), round(b), 255) for r, g, b in zip(*channels, strict=True)]
