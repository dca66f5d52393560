"""The parts of a report."""

from dataclasses import dataclass
from typing import Literal

from shepherd_gui.figures.spec import Figure, Row, Table


@dataclass(frozen=True)
class Words:
    text: str
    style: Literal["title", "chapter", "section", "body", "lead", "caution", "own", "small"] = (
        "body"
    )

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
