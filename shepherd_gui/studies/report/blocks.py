"""The parts of a report."""

from dataclasses import dataclass
from typing import Literal

from shepherd_gui.figures.spec import Figure, Row, Table

CAUTION_COLOUR = "#a33f00"

GLANCE = "glance"  # the key of the table that belongs on the page of the overview's plots


@dataclass(frozen=True)
class Words:
    text: str
    style: Literal["title", "chapter", "section", "body", "lead", "caution", "own", "small"] = (
        "body"
    )
    kept: bool = False  # on the same page as the next block, as a heading always is

    @property
    def stays_with_next(self) -> bool:
        return self.kept or self.style in ("title", "chapter", "section")

    @property
    def is_users(self) -> bool:
        """Then it is printed exactly as typed."""
        return self.style in ("title", "chapter", "own")


@dataclass(frozen=True)
class Plots:
    figures: tuple[Figure, ...]
    caption: str


Block = Words | Table | Plots


def text_of(block: Block) -> str:
    if isinstance(block, Words):
        return block.text
    if isinstance(block, Plots):
        return Row(block.caption, block.figures).text
    return block.as_text()
