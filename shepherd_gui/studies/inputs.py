"""Inputs as lines of text, under the keys that they have in the project file."""

from collections.abc import Iterator
from typing import Any

from shepherd_gui.model.base import Frozen
from shepherd_gui.model.number_text import number_text


def inputs_text(section: Frozen, digits: int | None = 6) -> list[str]:
    """With `digits` None, numbers read back exactly."""

    def text(value: Any) -> str:
        if isinstance(value, list):
            return "[" + ", ".join(map(text, value)) + "]"
        if not isinstance(value, float):
            return str(value)
        return number_text(value) if digits is None else f"{value:.{digits}g}"

    def lines(data: dict[str, Any], prefix: str) -> Iterator[str]:
        for key, value in data.items():
            if isinstance(value, dict):
                yield from lines(value, f"{prefix}{key}.")
            else:
                yield f"{prefix}{key} = {text(value)}"

    return list(lines(section.model_dump(mode="json", exclude_none=True), ""))
